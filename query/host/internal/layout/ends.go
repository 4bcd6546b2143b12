package layout

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// Two columns are akin if they share this part of their names. With enough rows,
// what holds of them all is no longer chance.
const (
	akin   = 0.3
	enough = 8
)

// usualList is the edge list whose ends the header names, or else are its first two
// columns. Its rows have one shape, and its ends are not measurements or bits.
func (t *survey) usualList() reading {
	r := reading{fit: plain, what: "edges between " + t.ends(t.Source, max(t.Target, 0)), format: "edges"}
	fractions := func(i int) bool {
		return len(t.set(i)) > 2 && all(t.Rows, i, text.IsNumber) && !all(t.Rows, i, func(s string) bool { return !isFraction(s) })
	}
	switch shapes := t.shapes(); {
	case t.KONECT() != nil, t.Header != nil && hasHeader(table.Row{Fields: t.Header}):
		r.fit = marked
	case t.named:
	case t.Header == nil && shapes > 2 && t.opts.Format == "" && (t.Delimiter == table.Blanks || t.every(func(r table.Row) bool { return naturals(r.Fields) })):
		r.fit, r.what = unfit, fmt.Sprintf("the rows have %d different numbers of fields", shapes)
	case t.Width > 3 && len(t.Rows) > 2 && all(t.Rows, t.Source, isBit) && all(t.Rows, t.Target, isBit) && loops(t.Rows, t.Source, t.Target) > 0 && t.opts.Format == "":
		r.fit, r.what = unfit, t.ends(t.Source, t.Target)+" hold only zeros and ones, as those of a matrix would"
	case (fractions(t.Source) || fractions(t.Target)) && (t.kinship(t.Source, t.Target) == 0 || 2*loops(t.Rows, t.Source, t.Target) > len(t.Rows)):
		r.fit = possible
	}
	return r
}

// triples: the middle of three columns holds a few words of its own, between two
// columns of one kind.
func (t *survey) triples() fit {
	if t.Header != nil && !t.Commented || t.named || len(t.Rows) == 0 ||
		slices.ContainsFunc(t.Rows, func(r table.Row) bool { return len(r.Fields) != 3 || text.IsNumber(r.Fields[1]) }) {
		return unfit
	}
	relations, tails := len(t.set(1)), len(t.set(2))
	switch {
	case relations > tails || t.kinship(1, 0) > 0 || t.kinship(1, 2) > 0:
		return unfit
	case all(t.Rows, 2, text.IsNumber):
		return when(all(t.Rows, 0, text.IsInteger) && all(t.Rows, 2, text.IsInteger) && relations < tails, better)
	}
	return when(t.kinship(0, 2) > 0 || relations <= tails/2 && tails >= 20, better)
}

// multiplex: "layer vertex vertex [weight]" or "vertex layer vertex layer [weight]".
// The layers are few, no edge is a loop or repeated within a layer, and joining the
// first two columns would make loops and repeats.
func (t *survey) multiplex() fit {
	switch {
	case t.named || t.Width < 3 || len(t.Rows) == 0:
		return unfit
	case t.Header != nil:
		return when(isLayerWord(t.Header[0]) || t.layerOfEachEnd(), better)
	case t.Width > 5 || t.isAttribute(2):
		return unfit
	case t.layerOfEachEnd():
		return sure(t.kinship(0, 2) > 0 && len(t.Rows) > 4)
	case t.Width > 4 || !all(t.Rows, 0, isNatural) || !all(t.Rows, 1, isNatural) || !all(t.Rows, 2, isNatural):
		return unfit
	}
	layers, flaws := len(t.set(0)), len(t.Rows)-pairs(t.Rows, 0, 1)+loops(t.Rows, 0, 1)
	if 2*layers > min(len(t.set(1)), len(t.set(2))) || 5*flaws < len(t.Rows) || t.kinship(1, 2) == 0 || 20*loops(t.Rows, 1, 2) > len(t.Rows) ||
		!steps(t.Rows, 0, func(step int64) bool { return step >= 0 }) {
		return unfit
	}
	return sure(t.Width == 4 && len(t.Rows) >= enough && loops(t.Rows, 0, 1) > 0 && 50*loops(t.Rows, 1, 2) <= len(t.Rows))
}

// layerOfEachEnd reports whether columns 2 and 4 hold a few layers, which in most
// rows are the same or couple a vertex with itself.
func (t *survey) layerOfEachEnd() bool {
	if t.Width < 4 || t.Header != nil {
		return t.Width >= 4 && strings.Contains(table.Word(t.Header[1]), "layer") && strings.Contains(table.Word(t.Header[3]), "layer")
	}
	return len(t.Rows) > 2 && max(len(t.set(1)), len(t.set(3))) < min(len(t.set(0)), len(t.set(2))) && !t.set(3)[""] &&
		3*(loops(t.Rows, 1, 3)+loops(t.Rows, 0, 2)) > 2*len(t.Rows)
}

func (t *survey) takeLayers() {
	t.Source, t.Target, t.Layers = 1, 2, [2]int{0, None}
	if t.layerOfEachEnd() || t.Header == nil && t.Width == 5 {
		t.Source, t.Layers = 0, [2]int{1, 3}
	}
}

// bipartite: the header has people at one end and things at the other, and both are
// numbered, so that one number may be two vertices.
func (t *survey) bipartite() fit {
	if t.Header == nil || t.Joined || !all(t.Rows, t.Source, isNatural) || !all(t.Rows, t.Target, isNatural) {
		return unfit
	}
	return when(namesTwoKinds(t.Header[t.Source], t.Header[t.Target]), possible)
}

// otherEnds is the edge list whose ends come after a record's number, a time or a
// keyword, or have a column between them.
func (t *survey) otherEnds(explained bool) reading {
	best, source, target := unfit, 0, 0
	for gap := 1; gap <= 2 && !t.named && !explained && len(t.Rows) > 0; gap++ {
		for i := t.Target + 1 - gap; i+gap < min(t.Width, enough); i++ {
			if f := t.endsAt(i, i+gap); f > best && !t.isAttribute(i) && !t.isAttribute(i+gap) {
				best, source, target = f, i, i+gap
			}
		}
	}
	return reading{fit: best, what: "edges between " + t.ends(source, target), format: "edges", flags: endFlags(source, target),
		take: func() { t.Source, t.Target = source, target }}
}

// endsAt weighs two columns against the usual ends. Neighbouring ones win if the header
// pairs them, or if they share far more names, without loops. Any two are possible if
// they are of one kind where the usual ends are not, and those are oddly made.
func (t *survey) endsAt(i, j int) fit {
	usual, later, rows := t.kinship(t.Source, t.Target), t.kinship(i, j), len(t.Rows)
	if 2*loops(t.Rows, t.Source, t.Target) > rows {
		usual = 0 // a column and its copy
	}
	numbers := func(i int) bool { return all(t.Rows, i, text.IsNumber) }
	words := func(i int) bool { return all(t.Rows, i, func(s string) bool { return s != "" && !text.IsNumber(s) }) }
	records := rows > 2 && steps(t.Rows, t.Source, func(step int64) bool { return step > 0 })
	times := steps(t.Rows, t.Source, func(step int64) bool { return step >= 0 })
	next := i == t.Target && j == i+1 // the usual ends would split this pair
	switch paired := j == i+1 && pairedEnds(t.Header) == i && (i+3 > t.Width || !isSeries(t.Header[i:i+3])); {
	case !all(t.Rows, i, func(s string) bool { return s != "" && !isFraction(s) }):
		return unfit
	case paired && (next || usual < akin && later > 0 && 5*loops(t.Rows, i, j) <= rows):
		return sure(next || records)
	case 20*loops(t.Rows, i, j) > rows:
		return unfit
	case next && (numbers(t.Source) && words(i) && words(j) && later > 0 ||
		rows > 2 && len(t.set(t.Source)) == 1 && words(t.Source) && numbers(i) && numbers(j) && (later >= akin || t.spreadAlike(i, j))):
		return better
	case min(len(t.set(i)), len(t.set(j))) < 3:
		return unfit
	case j > i+1 || later <= usual || later < akin:
		distinct := pairs(t.Rows, t.Source, t.Target)
		odd := records || next && times && (usual == 0 || len(t.set(t.Source)) < 3) || distinct < rows || 2*len(t.set(t.Target)) < len(t.set(t.Source))
		return when(odd && rows >= enough && usual < akin && !t.spreadAlike(t.Source, t.Target) &&
			(later >= akin || i <= t.Target && t.spreadAlike(i, j)) && (next || pairs(t.Rows, i, j) >= distinct), possible)
	case later > 2*usual && rows >= enough:
		return sure(loops(t.Rows, i, j) == 0 && (next && (times || usual == 0 && words(i)) || records && usual == 0))
	}
	return when(records || next && usual == 0 && len(t.set(t.Source)) == 1, possible)
}

// sure returns the fit of a reading that explains all, by whether its signs are beyond chance.
func sure(beyondChance bool) fit { return max(possible, when(beyondChance, better)) }

// isAttribute reports whether a flag takes a column for an attribute.
func (t *survey) isAttribute(i int) bool {
	return slices.ContainsFunc(t.opts.Attributes, func(name string) bool {
		return name == strconv.Itoa(i+1) || strings.EqualFold(name, t.Name(i))
	})
}
