package derive

import (
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/sorter"
	"orbitcat/query/internal/engine/tally"
)

// orderings finds the canonical forms of all choices among a form's colours, many
// times as quickly as a search for each would. A form's key is a sum with a term
// for each entry, so a change of colour is one addition for each ordering of the
// vertices, and the canonical form is the least of the keys. The few orderings that
// can ever give the least are picked out first, by the keys' first words.
type orderings struct {
	words int
	// By word and entry, for each ordering: the key of the colour 1 at that entry.
	units [2][][]uint64
	// By word, for each ordering: the key of a form of zeros, which has the bit for flipping.
	zeros [2][]uint64

	low, high  []uint64 // for each ordering: the first word with the lowest colours, and with the highest
	candidates []int
	keys       []shortKey // for each choice that is made, a key for each candidate
}

// A shortKey is a sorter's key of one or two words.
type shortKey [2]uint64

// newOrderings returns nil if a search for each image is the better way.
func newOrderings(l *sorter.KeyLayout, kind graphlet.Kind) *orderings {
	const mostFree = 5 // vertices that are not roots
	order, directed, roots := l.Type.Order, l.Type.Directed, int(kind)
	if l.Words > len(shortKey{}) || order-roots > mostFree || order < roots {
		return nil
	}
	var all [][]int
	var extend func(vertices []int)
	extend = func(vertices []int) {
		if len(vertices) == order {
			all = append(all, slices.Clone(vertices))
		}
		for v := range order {
			if (v < roots) == (len(vertices) < roots) && !slices.Contains(vertices, v) {
				extend(append(vertices, v))
			}
		}
	}
	extend(nil)
	o := &orderings{words: l.Words, low: make([]uint64, len(all)), high: make([]uint64, len(all))}
	for word := range o.units {
		o.zeros[word] = make([]uint64, len(all))
		for range l.Fields {
			o.units[word] = append(o.units[word], make([]uint64, len(all)))
		}
	}
	for at, vertices := range all {
		for i, u := range vertices {
			for j, v := range vertices {
				field := l.Fields[graphlet.Index(i, j, directed)]
				o.units[field.Word][graphlet.Index(u, v, directed)][at] = 1 << (field.Shift & 63)
			}
		}
		if kind == graphlet.EdgeOrbit {
			o.zeros[l.Words-1][at] = uint64(vertices[0])
		}
	}
	return o
}

func addTimes(keys, units []uint64, colour uint16) {
	for i, unit := range units[:len(keys)] {
		keys[i] += unit * uint64(colour)
	}
}

// add adds a count to the form that each way to make some choices gives. Image has their lowest colours.
func (o *orderings) add(to *imageSums, image graphlet.Form, choices []choice, count tally.Count) {
	copy(o.low, o.zeros[0])
	for entry, colour := range image {
		if colour != 0 {
			addTimes(o.low, o.units[0][entry], colour)
		}
	}
	copy(o.high, o.low)
	for _, c := range choices {
		addTimes(o.high, o.units[0][c.entry], c.colours[len(c.colours)-1]-c.colours[0])
	}
	// No choice has a canonical key above the least of the keys of the highest colours.
	bound := slices.Min(o.high)
	o.keys, o.candidates = o.keys[:0], o.candidates[:0]
	for at, low := range o.low {
		if low > bound {
			continue
		}
		key := shortKey{low, o.zeros[1][at]}
		for entry := 0; o.words > 1 && entry < len(image); entry++ {
			key[1] += o.units[1][entry][at] * uint64(image[entry])
		}
		o.keys, o.candidates = append(o.keys, key), append(o.candidates, at)
	}
	size := len(o.keys) * (len(choices) + 1)
	o.keys = slices.Grow(o.keys, size)[:size]
	if len(choices) == 0 { // a choice of one colour changes nothing
		choices = noChoice[:]
	}
	o.choose(to, o.keys, choices, count)
}

var noChoice = [1]choice{{colours: []uint16{0}}}

// choose makes the choices in every way. The keys so far are at the start of keys.
func (o *orderings) choose(to *imageSums, keys []shortKey, choices []choice, count tally.Count) {
	c, next := choices[0], keys[len(o.candidates):]
	first, second := o.units[0][c.entry], o.units[1][c.entry]
	for _, colour := range c.colours {
		rise, least := uint64(colour-c.colours[0]), shortKey{1<<64 - 1, 1<<64 - 1}
		for i, at := range o.candidates {
			key := shortKey{keys[i][0] + first[at]*rise, keys[i][1] + second[at]*rise}
			if len(choices) > 1 {
				next[i] = key
			} else if key[0] < least[0] || key[0] == least[0] && key[1] < least[1] {
				least = key
			}
		}
		if len(choices) == 1 {
			to.add(least[:o.words], count)
		} else if to.err == nil {
			o.choose(to, next, choices[1:], count)
		}
	}
}
