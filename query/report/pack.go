package report

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/picture"
)

// A packing is the part of the profiles that fits on the page, in the JSON
// that page.js reads:
//
//	vertices  [name, colour, degree, orbits, total, " orbit count orbit count ..."]
//	orbits    [number, form, [piece, ...]]
//	pieces    SVG elements; layouts are few, so pictures share most of theirs
//
// Counts and numbers are strings, as they may be too large for a script's numbers.
// An estimate is followed by "~" and its margin in percent.
type packing struct {
	*profiles
	artist *picture.Artist
	room   int // in bytes

	vertices       [][]byte // each without its closing `"]`
	orbits, pieces [][]byte
	orbitAt        []int // by place in forms: the place in orbits plus 1, or 0
	pieceAt        map[string]int
	depth          int // the most orbits in any profile
}

// pack fills room bytes: with the first few orbits of as many vertices as will
// fit, and then with one more orbit for all of those at a time.
func (all *profiles) pack(artist *picture.Artist, room int) *packing {
	p := &packing{profiles: all, artist: artist, room: room, depth: leastOrbits,
		orbitAt: make([]int, all.forms.Len()), pieceAt: map[string]int{}}
	for _, profile := range all.list {
		orbits, pieces, v := len(p.orbits), len(p.pieces), profile.vertex
		text := fmt.Appendf(nil, `[%s,%d,%d,%d,"%v","`, quoted(all.host.Name(v)), all.host.Colour(v),
			len(all.host.Neighbours(v)), profile.orbits, profile.total)
		for _, e := range profile.entries[:min(len(profile.entries), leastOrbits)] {
			text = p.appendEntry(text, e)
		}
		if p.room -= len(text) + len(`"],`); p.room < 0 {
			p.orbits, p.pieces = p.orbits[:orbits], p.pieces[:pieces]
			return p
		}
		p.vertices = append(p.vertices, text)
	}
	for p.deepen() {
		p.depth++
	}
	return p
}

// deepen adds the next orbit to every profile that has one, and reports
// whether there were any and all fitted. If not, it adds none, and the packing
// can take no more.
func (p *packing) deepen() bool {
	orbits, pieces := len(p.orbits), len(p.pieces)
	longer := map[int][]byte{}
	for i, text := range p.vertices {
		if entries := p.list[i].entries; len(entries) > p.depth {
			longer[i] = p.appendEntry(text, entries[p.depth])
			if p.room -= len(longer[i]) - len(text); p.room < 0 {
				p.orbits, p.pieces = p.orbits[:orbits], p.pieces[:pieces]
				return false
			}
		}
	}
	for i, text := range longer {
		p.vertices[i] = text
	}
	return len(longer) > 0
}

// appendEntry appends an entry, and takes room for its orbit if that is new.
func (p *packing) appendEntry(text []byte, e entry) []byte {
	if p.orbitAt[e.orbit] == 0 {
		form, number := p.forms.Form(e.orbit), ""
		if !p.byForm {
			number = strconv.FormatUint(p.numbers[e.orbit], 10)
		}
		orbit := fmt.Appendf(nil, `["%s","%v",[`, number, form)
		for _, mark := range p.artist.Marks(p.artist.Lay(form, graphlet.VertexOrbit)) {
			orbit = append(strconv.AppendInt(orbit, int64(p.piece(mark.SVG())), 10), ',')
		}
		orbit = append(orbit[:len(orbit)-1], "]]"...)
		p.orbits, p.room = append(p.orbits, orbit), p.room-len(orbit)-1
		p.orbitAt[e.orbit] = len(p.orbits)
	}
	text = strconv.AppendInt(append(text, ' '), int64(p.orbitAt[e.orbit]-1), 10)
	text = e.count.Append(append(text, ' '))
	if p.estimated {
		text = append(append(text, '~'), rounded(float64(e.margin))...)
	}
	return text
}

func (p *packing) piece(element string) int {
	i, known := p.pieceAt[element]
	if !known {
		i = len(p.pieces)
		p.pieceAt[element] = i
		p.pieces = append(p.pieces, quoted(strings.ReplaceAll(element, `"`, "'")))
		p.room -= len(p.pieces[i]) + 1
	}
	return i
}

// quoted returns a JSON string that cannot end a script, as it has no "<".
func quoted(text string) []byte {
	b, _ := json.Marshal(text) // every string can be marshalled
	return b
}

func (p *packing) json() string {
	var b strings.Builder
	list := func(name string, items [][]byte, closing string) {
		b.WriteString(`,"` + name + `":[`)
		for i, item := range items {
			if i > 0 {
				b.WriteByte(',')
			}
			b.Write(item)
			b.WriteString(closing)
		}
		b.WriteByte(']')
	}
	fmt.Fprintf(&b, `{"absent":%d,"estimated":%v`, p.host.Len()-len(p.vertices), p.estimated)
	list("vertices", p.vertices, `"]`)
	list("orbits", p.orbits, "")
	list("pieces", p.pieces, "")
	return b.String() + "}"
}

// leftOut says what did not fit.
func (p *packing) leftOut() []string {
	var sentences []string
	if absent := p.host.Len() - len(p.vertices); absent > 0 {
		sentences = append(sentences, fmt.Sprintf("The profiles of %s of the %s vertices: those of least degree.",
			grouped(absent), grouped(p.host.Len())))
	}
	cut, depth := 0, 0
	for _, profile := range p.list[:len(p.vertices)] {
		if shown := min(len(profile.entries), p.depth); shown < profile.orbits {
			cut, depth = cut+1, shown
		}
	}
	if cut > 0 {
		sentences = append(sentences, fmt.Sprintf("Orbits after the %d most frequent at a vertex, which shortens %s of the profiles.", depth, grouped(cut)))
	}
	return sentences
}
