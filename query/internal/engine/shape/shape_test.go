package shape

import (
	"math/bits"
	"slices"
	"testing"

	"orbitcat/query/internal/engine/tally"
)

// The numbers of connected graphlets and of their vertex orbits are Pržulj's;
// those of edge orbits, which have no direction, are ORCA's.
func TestConnectedSizes(t *testing.T) {
	want := [][3]int{1: {1, 1, 0}, {1, 1, 1}, {2, 3, 2}, {6, 11, 10}, {21, 58, 56}, {112, 407, 0}}
	for order := 1; order <= MaxOrder; order++ {
		got := [3]int{len(Connected(order, 0)), len(Connected(order, 1))}
		for _, s := range Connected(order, 2) {
			if s.Number() <= s.Reverse().Number() {
				got[2]++
			}
		}
		if order == 6 { // ORCA has no edge orbits there
			got[2] = 0
		}
		if got != want[order] {
			t.Errorf("order %d: got %v, want %v", order, got, want[order])
		}
	}
}

func TestCanonicalIsTheSmallestRelabelling(t *testing.T) {
	for roots := range 3 {
		for s := range (Shape{5, roots, Complete(5)}).Spanning() {
			smallest := s.Edges
			for _, m := range Permutations(s.Order, roots) {
				smallest = min(smallest, s.Relabel(m).Edges)
			}
			got, m := s.Canonical()
			if got.Edges != smallest || s.Relabel(m) != got || got.Relabel(m.Inverse(s.Order)) != s {
				t.Fatalf("%v: got %v by %v, want edges %v", s, got, m, smallest)
			}
			if want := len(s.Automorphisms()); s.Symmetry() != want {
				t.Fatalf("%v: symmetry %d, want %d", s, s.Symmetry(), want)
			}
		}
	}
}

func TestPairsReadAndPrint(t *testing.T) {
	const text = "01 02 12 03 13 23 04 14 24 34"
	if s := Parse(1, text); s != (Shape{5, 1, Complete(5)}) || s.Edges.String() != text || s.Neighbours(2) != 0b11011 {
		t.Errorf("got %v", s)
	}
}

// maps counts the homomorphisms from s to host that keep the pairs in apart
// distinct.
func maps(s, host Shape, apart Pairs, image []int) (n int) {
	v := len(image)
	if v == s.Order {
		return 1
	}
	for x := range host.Order {
		fits := true
		for u, y := range image {
			fits = fits && (!s.Has(u, v) || host.Has(x, y)) && (!apart.Has(u, v) || x != y)
		}
		if fits {
			n += maps(s, host, apart, append(slices.Clip(image), x))
		}
	}
	return n
}

func TestQuotientsRelateHomomorphismsAndInjections(t *testing.T) {
	host, apart := Parse(0, "01 02 12 13 23 34 04 14 25 35"), ParsePairs("02 14")
	for _, s := range Connected(MaxOrder, 0) {
		kept := 0
		for _, q := range s.Quotients(apart) {
			kept += maps(q.To, host, Complete(MaxOrder), nil)
		}
		if want := maps(s, host, apart, nil); kept != want {
			t.Errorf("%v: %d maps keep %v apart, want %d", s, kept, apart, want)
		}
	}
}

// The system must give, from homomorphisms, the subsets of a host by shape.
func TestSystemGivesInducedCounts(t *testing.T) {
	host := Parse(0, "01 02 12 13 23 34 04 14 25 35")
	var shapes []Shape
	var got []tally.Count
	for order := 1; order <= MaxOrder; order++ {
		for _, s := range Connected(order, 1) {
			shapes, got = append(shapes, s), append(got, tally.Of(uint64(maps(s, host, 0, []int{0}))))
		}
	}
	sys := NewSystem(shapes, make([]Pairs, len(shapes)))
	sys.Solve(got)
	want := make([]tally.Count, len(shapes))
	for set := 1; set < 1<<host.Order; set += 2 {
		place := func(v int) int { return bits.OnesCount(uint(set & (1<<v - 1))) }
		s := Shape{Order: place(host.Order), Roots: 1}
		for i, j := range host.Edges.All() {
			if set>>i&(set>>j)&1 == 1 {
				s.Edges |= Pair(place(i), place(j))
			}
		}
		if s, _ = s.Canonical(); s.Connected() {
			want[slices.Index(shapes, s)].Lo++
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
