package builder

import (
	"math/bits"

	"orbitcat/catalogue/graphlet"
)

// An extender finds all canonical extensions of a parent at once.
//
// A form is canonical if no order of its vertices gives a smaller one. The
// extender runs that search once per parent, with the last vertex's entries left
// unknown. Each branch carries the set of extensions for which its order ties with
// the form so far. A comparison that involves an unknown splits the set three
// ways with two masks: where the branch is smaller the extensions are rejected,
// where it is larger they leave the branch, and the rest go on. As the sets
// shrink fast, they are kept as lists of their non-zero words.
type extender struct {
	*masks
	roots int
	last  int // the new vertex

	// entry is the matrix: a colour, or the complement of a digit's position.
	entry [maxOrder][maxOrder]int32
	cells [][2]uint8      // the row and column of each entry of a form
	place [maxOrder]uint8 // the vertex at each position of the branch

	accepted []uint64
	ties     [maxOrder][]word // room for the set at each position
	scratch  []uint64         // for the masks of a digit that has no tables
}

const maxOrder = graphlet.MaxOrder

// A word is 64 extensions of a sparse set.
type word struct {
	bits uint64
	at   int
}

func newExtender(m *masks, kind graphlet.Kind) *extender {
	e := &extender{masks: m, roots: int(kind), last: m.order - 1}
	e.cells = make([][2]uint8, graphlet.FormLen(m.order, m.directed))
	for i := range m.order {
		e.ties[i] = make([]word, m.words)
		for j := range m.order {
			at := graphlet.Index(i, j, m.directed)
			e.cells[at] = [2]uint8{uint8(i), uint8(j)}
			if max(i, j) == e.last {
				e.entry[i][j] = ^int32(at - graphlet.FormLen(e.last, m.directed))
			}
		}
	}
	return e
}

// extend sets accepted to the extensions that make a canonical form of the
// parent, which must itself be canonical.
func (e *extender) extend(parent graphlet.Form, accepted []uint64) {
	for at, colour := range parent {
		i, j := e.cells[at][0]%maxOrder, e.cells[at][1]%maxOrder
		e.entry[i][j] = int32(colour)
		if !e.directed {
			e.entry[j][i] = int32(colour)
		}
	}
	e.accepted = accepted
	copy(accepted, e.all)
	if e.roots == int(graphlet.EdgeOrbit) && e.order == 2 {
		e.requireEdge()
	}
	e.searchParent(0, 1<<e.order-1, true)
}

// requireEdge rejects the extensions that leave two roots apart.
func (e *extender) requireEdge() {
	colour := e.digits[1]
	for c := range colour.radix {
		x := c * colour.stride
		e.accepted[x/64] &^= 1 << (x % 64)
	}
}

// candidates returns the free vertices that may take position p.
func (e *extender) candidates(p int, free uint) uint {
	if p < e.roots {
		return free & (1<<e.roots - 1)
	}
	return free
}

// searchParent continues a branch that has placed p of the parent's vertices and
// ties whatever the extension. As the parent is canonical, no such branch is
// smaller. identity says that no vertex has moved.
func (e *extender) searchParent(p int, free uint, identity bool) {
	if p == e.last && identity {
		return
	}
	for rest := e.candidates(p, free); rest != 0; rest &= rest - 1 {
		v := bits.TrailingZeros(rest)
		e.place[p] = uint8(v)
		switch {
		case v == e.last:
			if tied := e.compareRow(p, e.stillAccepted(p)); len(tied) > 0 && p < e.last {
				e.search(p+1, free&^(1<<v), tied)
			}
		case identity && v == p:
			e.searchParent(p+1, free&^(1<<v), true)
		case e.sameRow(p):
			e.searchParent(p+1, free&^(1<<v), false)
		}
	}
}

// sameRow reports whether the vertex at position p gives the parent's own entries.
func (e *extender) sameRow(p int) bool {
	v := e.place[p] % maxOrder
	for i, u := range e.place[:p+1] {
		u %= maxOrder
		if e.entry[u][v] != e.entry[i][p] || e.entry[v][u] != e.entry[p][i] {
			return false
		}
	}
	return true
}

func (e *extender) stillAccepted(p int) []word {
	set, n := e.ties[p], 0
	for at, w := range e.accepted {
		set[n] = word{w, at}
		if w != 0 {
			n++
		}
	}
	return set[:n]
}

// search continues a branch that has placed p vertices, the new one among them,
// and ties for the given extensions.
func (e *extender) search(p int, free uint, tied []word) {
	for rest := e.candidates(p, free); rest != 0; rest &= rest - 1 {
		v := bits.TrailingZeros(rest)
		e.place[p] = uint8(v)
		if next := e.compareRow(p, tied); len(next) > 0 && p < e.last {
			e.search(p+1, free&^(1<<v), next)
		}
	}
}

// compareRow compares the entries that position p adds to the branch with the
// form's own, in order, and returns the extensions that still tie.
func (e *extender) compareRow(p int, tied []word) []word {
	from, to := graphlet.FormLen(p, e.directed), graphlet.FormLen(p+1, e.directed)
	for _, cell := range e.cells[from:to] {
		i, j := cell[0]%maxOrder, cell[1]%maxOrder
		moved, own := e.entry[e.place[i]%maxOrder][e.place[j]%maxOrder], e.entry[i][j]
		var smaller, larger []uint64
		switch {
		case moved == own:
			continue
		case moved >= 0 && own >= 0:
			if moved < own {
				for _, w := range tied {
					e.accepted[w.at] &^= w.bits
				}
			}
			return nil
		case moved < 0 && own < 0:
			a, b, n := int(^moved), int(^own), len(e.digits)
			smaller, larger = e.less[a*n+b], e.less[b*n+a]
		default:
			d, colour := &e.digits[^min(moved, own)], int(max(moved, own))
			if d.below != nil {
				smaller, larger = d.below[colour*e.words:], d.above[colour*e.words:]
			} else {
				smaller, larger = e.around(d, colour)
			}
			if own < 0 {
				smaller, larger = larger, smaller
			}
		}
		if tied = split(e.ties[p], tied, e.accepted, smaller, larger); len(tied) == 0 {
			break
		}
	}
	return tied
}

// around returns the extensions in which a digit that has no tables is below c,
// and above it.
func (e *extender) around(d *digit, c int) (below, above []uint64) {
	if e.scratch == nil {
		e.scratch = make([]uint64, 2*e.words)
	}
	clear(e.scratch)
	below, above = e.scratch[:e.words], e.scratch[e.words:]
	e.setValues(below, d, 0, c)
	e.setValues(above, d, c+1, d.radix)
	return below, above
}

// split rejects the tied extensions that are in smaller, and puts those in
// neither mask into dst, which may start where tied does.
func split(dst, tied []word, accepted, smaller, larger []uint64) []word {
	smaller, larger = smaller[:len(accepted)], larger[:len(accepted)]
	n := 0
	for _, w := range tied {
		left := accepted[w.at] &^ (w.bits & smaller[w.at])
		accepted[w.at] = left
		w.bits &= left &^ larger[w.at]
		dst[n] = w
		if w.bits != 0 {
			n++
		}
	}
	return dst[:n]
}
