package pattern

import (
	"fmt"
	"math"

	"orbitcat/catalogue/graphlet"
)

// triads has the names of Holland and Leinhardt (1970) for the directed graphs on three
// vertices, by their mfinder numbers. The digits count mutual, single and absent arcs.
var triads = map[uint64]string{
	0: "003", 2: "012", 10: "102", 6: "021D", 36: "021U", 12: "021C", 74: "111D", 14: "111U",
	38: "030T", 98: "030C", 78: "201", 108: "120D", 46: "120U", 102: "120C", 110: "210", 238: "300",
}

// A Namer gives directed forms the names that they have in the literature, without
// regard to their colours. It is for one goroutine, and its zero value is ready.
type Namer struct {
	canoniser graphlet.Canoniser
	bare      graphlet.Form
	known     map[string]uint64
}

// Names returns a form's name as a triad, such as 030T, or "" unless its order is 3. It
// also returns its number in mfinder (Milo and others, 2002), such as 38: the least that
// its adjacency matrix can be, read row by row as a binary number.
func (n *Namer) Names(f graphlet.Form) (triad string, mfinder uint64) {
	const mostKnown = 1 << 16
	order := f.Order(true)
	n.bare = n.bare[:0]
	for _, entry := range f {
		n.bare = append(n.bare, min(entry, 1))
	}
	for v := range order {
		n.bare[graphlet.Index(v, v, true)] = 0
	}
	n.bare = n.canoniser.Canonical(n.bare, n.bare, true, graphlet.Graphlet)
	key := n.bare.String()
	mfinder, ok := n.known[key]
	if !ok {
		if n.known == nil || len(n.known) == mostKnown {
			n.known = make(map[string]uint64)
		}
		mfinder = leastMatrix(n.bare.Matrix(true), []int{0, 1, 2, 3, 4, 5, 6, 7}[:order], 0, math.MaxUint64)
		n.known[key] = mfinder
	}
	if order == 3 {
		triad = triads[mfinder]
	}
	return triad, mfinder
}

// leastMatrix returns the least number, up to a bound, of a matrix of zeros and ones over
// the orders of its vertices that start with the first few of those given.
func leastMatrix(matrix [][]uint16, vertices []int, placed int, bound uint64) uint64 {
	// No order does better for a placed row than to move its other ones to the end.
	var number uint64
	for _, u := range vertices[:placed] {
		var ones uint64
		for i, v := range vertices {
			number <<= 1
			if i < placed {
				number |= uint64(matrix[u][v])
			} else if matrix[u][v] != 0 {
				ones = ones<<1 | 1
			}
		}
		number |= ones
	}
	number <<= len(vertices) * (len(vertices) - placed)
	if number >= bound || placed == len(vertices) {
		return min(number, bound)
	}
	for i := placed; i < len(vertices); i++ {
		vertices[placed], vertices[i] = vertices[i], vertices[placed]
		bound = leastMatrix(matrix, vertices, placed+1, bound)
		vertices[placed], vertices[i] = vertices[i], vertices[placed]
	}
	return bound
}

// triadWords returns the pattern that has a triad's name, if it is one.
func triadWords(name string) (words string, ok bool) {
	for mfinder, triad := range triads {
		if triad != name {
			continue
		}
		words = "A, B, C"
		for cell := range 9 {
			if mfinder>>(8-cell)&1 == 1 {
				words += fmt.Sprintf(", %c -> %c", 'A'+cell/3, 'A'+cell%3)
			}
		}
		return words, true
	}
	return "", false
}
