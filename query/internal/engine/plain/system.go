package plain

import (
	"math/bits"

	"orbitcat/query/internal/engine/shape"
	"orbitcat/query/internal/engine/tally"
)

// A system turns the numbers of maps from each shape into induced counts, in
// three steps.
//
//  1. Maps in which vertices coincide are injections of a quotient, which is
//     smaller. Taking them away, from the smallest shape up, leaves injections.
//  2. Each copy of a shape has one injection for each automorphism.
//  3. A copy is induced or spans an induced copy of a denser shape. Taking those
//     away, from the densest shape down, leaves the induced counts.
//
// The arithmetic wraps. That is exact because no number of injections does.
type system struct {
	merged, spanned []correction
	symmetries      []divisor
}

// A correction takes a multiple of one unknown from another.
type correction struct {
	from, of uint8
	times    uint16
}

// A divisor divides its multiples by a shift and a multiplication.
type divisor struct {
	value   uint64
	shift   uint8
	inverse uint64 // of its odd part, modulo 2^64
}

func newDivisor(value uint64) divisor {
	shift := bits.TrailingZeros64(value)
	odd := value >> shift
	inverse := odd // right in 3 bits, and each of Newton's steps doubles them
	for range 5 {
		inverse *= 2 - odd*inverse
	}
	return divisor{value, uint8(shift), inverse}
}

// deriveSystem takes the shapes, by order and then by form, and the pairs that
// the maps counted for each keep apart. In that order a shape comes after its
// quotients and after its spanning subgraphs.
func deriveSystem(shapes []shape.Shape, apart []shape.Pairs) (sys system) {
	var first [shape.MaxOrder + 1]int
	for i, s := range shapes {
		first[s.Order] = i - s.Number()
		sys.symmetries = append(sys.symmetries, newDivisor(uint64(s.Symmetry())))
	}
	times := make([]uint16, len(shapes))
	for i, s := range shapes {
		clear(times)
		for _, q := range s.Quotients(apart[i])[1:] {
			times[first[q.Shape.Order]+q.Shape.Number()]++
		}
		for j, n := range times {
			if n != 0 {
				sys.merged = append(sys.merged, correction{uint8(i), uint8(j), n})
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
				sys.spanned = append(sys.spanned, correction{uint8(j), uint8(i), times[j]})
			}
		}
	}
	return sys
}

// solve solves for the first few lanes.
func (sys *system) solve(x *lanes, size int) {
	subtractMultiples(x, sys.merged, size)
	for i, d := range sys.symmetries {
		if d.value == 1 {
			continue
		}
		row := x.of(i)[:size]
		for j := range row {
			row[j] = row[j] >> (d.shift & 63) * d.inverse
		}
	}
	subtractMultiples(x, sys.spanned, size)
}

// solveWide solves for one root.
func (sys *system) solveWide(x []tally.Count) {
	subtractWide(x, sys.merged)
	for i, d := range sys.symmetries {
		x[i], _ = x[i].Div(d.value)
	}
	subtractWide(x, sys.spanned)
}

func subtractWide(x []tally.Count, corrections []correction) {
	for _, c := range corrections {
		if of := x[c.of]; !of.IsZero() {
			x[c.from] = x[c.from].Sub(of.Mul(tally.Of(uint64(c.times))))
		}
	}
}
