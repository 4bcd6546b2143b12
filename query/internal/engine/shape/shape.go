// Package shape describes the graphs of up to six vertices without colours or
// directions, and derives the relations between them that the engines rest on:
// which vertices may coincide, symmetries, and spanning subshapes.
package shape

import (
	"iter"
	"math/bits"
	"strconv"
	"strings"
)

// MaxOrder is the largest number of vertices in a shape.
const MaxOrder = 6

const maxPairs = MaxOrder * (MaxOrder - 1) / 2

// Pairs is a set of pairs of vertices. The pair that comes first in a form has
// the highest bit, so the edges of shapes of one order compare as forms do.
type Pairs uint16

// Pair returns the set that holds the pair of two different vertices.
func Pair(i, j int) Pairs {
	if i > j {
		i, j = j, i
	}
	return 1 << (maxPairs - 1) >> (j*(j-1)/2 + i)
}

// Complete returns all pairs of the first order vertices.
func Complete(order int) Pairs {
	n := order * (order - 1) / 2
	return (1<<n - 1) << (maxPairs - n)
}

// ParsePairs reads pairs of digits separated by spaces, such as "01 12". It is
// for literals in code, not for input.
func ParsePairs(text string) (p Pairs) {
	for i := 0; i < len(text); i += 3 {
		p |= Pair(int(text[i]-'0'), int(text[i+1]-'0'))
	}
	return p
}

// Has reports whether the set holds the pair of i and j.
func (p Pairs) Has(i, j int) bool { return i != j && p&Pair(i, j) != 0 }

// Len returns the number of pairs.
func (p Pairs) Len() int { return bits.OnesCount16(uint16(p)) }

// All yields each pair, smaller vertex first, in the order of a form.
func (p Pairs) All() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		const smaller, larger = "432103210210100", "555554444333221" // by bit
		for p != 0 {
			bit := bits.Len16(uint16(p)) - 1
			p &^= 1 << bit
			if !yield(int(smaller[bit]-'0'), int(larger[bit]-'0')) {
				return
			}
		}
	}
}

// String returns the pairs as ParsePairs reads them.
func (p Pairs) String() string {
	var words []string
	for i, j := range p.All() {
		words = append(words, strconv.Itoa(i)+strconv.Itoa(j))
	}
	return strings.Join(words, " ")
}

// A Shape is a simple graph on the vertices 0..Order-1. Its first Roots
// vertices (0, 1 or 2) are roots, which no relabelling moves: two roots are an
// ordered pair, and Reverse exchanges them.
type Shape struct {
	Order, Roots int
	Edges        Pairs
}

// Parse returns the shape with the edges that ParsePairs reads from text, and
// as many vertices as they and the roots need.
func Parse(roots int, text string) Shape {
	s := Shape{Order: max(roots, 1), Roots: roots, Edges: ParsePairs(text)}
	for _, j := range s.Edges.All() {
		s.Order = j + 1
	}
	return s
}

// Has reports whether i and j are adjacent.
func (s Shape) Has(i, j int) bool { return s.Edges.Has(i, j) }

// Neighbours returns the neighbours of v, with bit i for vertex i.
func (s Shape) Neighbours(v int) (set uint8) {
	for i := range s.Order {
		if s.Has(v, i) {
			set |= 1 << i
		}
	}
	return set
}

// Component returns the vertices that v reaches, with bit i for vertex i.
func (s Shape) Component(v int) uint8 {
	set, before := uint8(1)<<v, uint8(0)
	for set != before {
		before = set
		for i, j := range s.Edges.All() {
			if ends := uint8(1<<i | 1<<j); set&ends != 0 {
				set |= ends
			}
		}
	}
	return set
}

// Connected reports whether the shape is connected.
func (s Shape) Connected() bool { return s.Component(0) == 1<<s.Order-1 }

// Spanning yields every shape on the same vertices whose edges are among s's,
// connected or not, from s itself down to the edgeless one.
func (s Shape) Spanning() iter.Seq[Shape] {
	return func(yield func(Shape) bool) {
		for sub := s; yield(sub) && sub.Edges != 0; {
			sub.Edges = (sub.Edges - 1) & s.Edges
		}
	}
}
