package order6

import (
	"cmp"
	"slices"

	"orbitcat/query/internal/engine/shape"
	"orbitcat/query/internal/engine/tally"
)

// A solver is a shape.System with the corrections grouped by the unknown that
// they take away. At most vertices most of the 480 unknowns are zero, and each
// of those skips its group.
type solver struct {
	merged, spanned [][]shape.Correction
	symmetries      []uint64
}

func newSolver(sys shape.System) solver {
	slices.SortStableFunc(sys.Merged, func(a, b shape.Correction) int { return cmp.Compare(a.Of, b.Of) })
	return solver{group(sys.Merged), group(sys.Spanned), sys.Symmetries}
}

func group(corrections []shape.Correction) (groups [][]shape.Correction) {
	first := 0
	for i, c := range corrections {
		if i+1 == len(corrections) || corrections[i+1].Of != c.Of {
			groups, first = append(groups, corrections[first:i+1]), i+1
		}
	}
	return groups
}

// maxShapes bounds the unknowns by a power of two, which spares checks of bounds.
const maxShapes = 512

type narrowRow [maxShapes]uint64

// solveNarrow is solve for numbers of maps below 2^64, which no later number exceeds.
func (s *solver) solveNarrow(x *narrowRow) {
	subtractNarrow(x, s.merged)
	for i, symmetry := range s.symmetries {
		if symmetry > 1 && x[i] != 0 {
			x[i] /= symmetry
		}
	}
	subtractNarrow(x, s.spanned)
}

//go:noinline
func subtractNarrow(x *narrowRow, groups [][]shape.Correction) {
	for _, group := range groups {
		if of := x[group[0].Of]; of != 0 {
			for _, c := range group {
				x[c.From%maxShapes] -= of * uint64(c.Times)
			}
		}
	}
}

// solve replaces the numbers of maps by the induced counts.
func (s *solver) solve(x []tally.Count) {
	subtractGroups(x, s.merged)
	for i, symmetry := range s.symmetries {
		if symmetry > 1 && !x[i].IsZero() {
			x[i], _ = x[i].Div(symmetry)
		}
	}
	subtractGroups(x, s.spanned)
}

func subtractGroups(x []tally.Count, groups [][]shape.Correction) {
	for _, group := range groups {
		if of := x[group[0].Of]; !of.IsZero() {
			for _, c := range group {
				x[c.From] = x[c.From].Sub(of.Mul(tally.Of(uint64(c.Times))))
			}
		}
	}
}
