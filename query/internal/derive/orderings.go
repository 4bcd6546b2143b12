package derive

import (
	"math/bits"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/sorter"
	"orbitcat/query/internal/engine/tally"
)

// orderings finds the canonical forms of all choices among a form's colours, many
// times as quickly as a search for each would. A form's key is a sum with a term
// for each entry, so a change of colour is one addition for each ordering of the
// vertices, and the canonical form is the least of the keys. The few orderings that
// can ever give the least are picked out first.
type orderings struct {
	units [][]shortKey // by ordering and entry: the key of the colour 1 there
	flips []uint64     // by ordering: 1 if it starts an edge orbit with its second vertex

	image      graphlet.Form
	choices    []choice
	candidates [][]shortKey // of units
	keys       []shortKey   // for each choice that is made, a key for each candidate
}

// A shortKey is a sorter's key of one or two words.
type shortKey [2]uint64

func (k shortKey) plus(unit shortKey, colour uint16) shortKey {
	return shortKey{k[0] + unit[0]*uint64(colour), k[1] + unit[1]*uint64(colour)}
}

func (k shortKey) less(other shortKey) bool {
	_, borrow := bits.Sub64(k[1], other[1], 0)
	_, borrow = bits.Sub64(k[0], other[0], borrow)
	return borrow != 0
}

// newOrderings returns nil if a search for each image is the better way.
func newOrderings(l *sorter.Layout, kind graphlet.Kind) *orderings {
	const mostFree = 5 // vertices that are not roots
	order, directed, roots := l.Type.Order, l.Type.Directed, int(kind)
	if l.Words > len(shortKey{}) || order-roots > mostFree || order < roots {
		return nil
	}
	o := new(orderings)
	var extend func(vertices []int)
	extend = func(vertices []int) {
		for v := range order {
			if (v < roots) == (len(vertices) < roots) && !slices.Contains(vertices, v) {
				extend(append(vertices, v))
			}
		}
		if len(vertices) < order {
			return
		}
		units := make([]shortKey, len(l.Fields))
		for i, u := range vertices {
			for j, v := range vertices {
				field := l.Fields[graphlet.Index(i, j, directed)]
				units[graphlet.Index(u, v, directed)][field.Word] = 1 << (field.Shift & 63)
			}
		}
		var flip uint64
		if kind == graphlet.EdgeOrbit {
			flip = uint64(vertices[0])
		}
		o.units, o.flips = append(o.units, units), append(o.flips, flip)
	}
	extend(nil)
	return o
}

// addChoices adds a count to each image of f.
func (o *orderings) addChoices(to *imageSums, r *Recolour, s Space, f graphlet.Form, count tally.Count) {
	o.image, o.choices = r.lowest(o.image[:0], o.choices[:0], s, f)
	var room [maxEntries]uint8
	coloured := room[:0]
	for entry, colour := range o.image {
		if colour != 0 {
			coloured = append(coloured, uint8(entry))
		}
	}
	// No choice has a canonical key above the least of the keys of the highest colours.
	bound := shortKey{1<<64 - 1, 1<<64 - 1}
	o.keys, o.candidates = o.keys[:0], o.candidates[:0]
	for i, units := range o.units {
		var low shortKey
		for _, entry := range coloured {
			low = low.plus(units[entry], o.image[entry])
		}
		low[to.layout.Words-1] |= o.flips[i]
		if bound.less(low) {
			continue
		}
		high := low
		for _, c := range o.choices {
			high = high.plus(units[c.entry], c.colours[len(c.colours)-1]-c.colours[0])
		}
		if high.less(bound) {
			bound = high
		}
		o.keys, o.candidates = append(o.keys, low), append(o.candidates, units)
	}
	kept := 0
	for i, low := range o.keys {
		if !bound.less(low) {
			o.keys[kept], o.candidates[kept] = low, o.candidates[i]
			kept++
		}
	}
	o.candidates = o.candidates[:kept]
	size := kept * (len(o.choices) + 1)
	o.keys = slices.Grow(o.keys[:kept], size)[:size]
	o.choose(to, o.keys, o.choices, count)
}

// choose makes the choices in every way. The keys so far are at the start of keys.
func (o *orderings) choose(to *imageSums, keys []shortKey, choices []choice, count tally.Count) {
	n := len(o.candidates)
	if len(choices) == 0 {
		least := keys[0]
		for _, key := range keys[1:n] {
			if key.less(least) {
				least = key
			}
		}
		to.add(least[:to.layout.Words], count)
		return
	}
	c, next := choices[0], keys[n:]
	for _, colour := range c.colours {
		for i, units := range o.candidates {
			next[i] = keys[i].plus(units[c.entry], colour-c.colours[0])
		}
		o.choose(to, next, choices[1:], count)
		if to.err != nil {
			return
		}
	}
}
