package shape

import "orbitcat/query/internal/engine/tally"

// A System turns the numbers of maps from each shape into counts of subgraphs,
// in three steps. The first two give the non-induced counts.
//
//  1. Maps in which vertices coincide are injections of a quotient, which is
//     smaller. Taking them away, from the smallest shape up, leaves injections.
//  2. Each copy of a shape has one injection for each automorphism.
//  3. A copy is induced or spans an induced copy of a denser shape. Taking those
//     away, from the densest shape down, leaves the induced counts.
//
// The arithmetic wraps. That is exact as long as no number of injections does.
type System struct {
	Merged     []Correction
	Symmetries []uint64
	Spanned    []Correction
}

// A Correction takes a multiple of one unknown from another.
type Correction struct{ From, Of, Times uint16 }

// NewSystem takes all connected shapes up to some order, by order and then by
// form, and the pairs that the maps counted for each keep apart. In that order a
// shape comes after its quotients and after its spanning subshapes.
func NewSystem(shapes []Shape, apart []Pairs) (sys System) {
	var first [MaxOrder + 1]int
	times := make([]uint16, len(shapes))
	for i, s := range shapes {
		first[s.Order] = i - s.Number()
		sys.Symmetries = append(sys.Symmetries, uint64(s.Symmetry()))
		clear(times)
		for _, q := range s.Quotients(apart[i])[1:] {
			times[first[q.To.Order]+q.To.Number()]++
		}
		for j, n := range times {
			if n != 0 {
				sys.Merged = append(sys.Merged, Correction{uint16(i), uint16(j), n})
			}
		}
	}
	for i := len(shapes) - 1; i >= 0; i-- {
		clear(times)
		for sub := range shapes[i].Spanning() {
			if number := sub.Number(); number >= 0 {
				times[first[sub.Order]+number]++
			}
		}
		for j := i - 1; j >= 0; j-- {
			if times[j] != 0 {
				sys.Spanned = append(sys.Spanned, Correction{uint16(j), uint16(i), times[j]})
			}
		}
	}
	return sys
}

// Solve replaces the numbers of maps by the induced counts.
func (sys *System) Solve(x []tally.Count) {
	subtract(x, sys.Merged)
	for i, symmetry := range sys.Symmetries {
		x[i], _ = x[i].Div(symmetry)
	}
	subtract(x, sys.Spanned)
}

func subtract(x []tally.Count, corrections []Correction) {
	for _, c := range corrections {
		if of := x[c.Of]; !of.IsZero() {
			x[c.From] = x[c.From].Sub(of.Mul(tally.Of(uint64(c.Times))))
		}
	}
}
