package sampling

import (
	"math/bits"
	"slices"
)

// A generator is SplitMix64 (Steele, Lea and Flood, 2014). Unlike those of
// math/rand, it lives in a register, and costs nothing to seed.
type generator uint64

func (g generator) next() (generator, uint64) {
	g += 0x9e3779b97f4a7c15
	x := uint64(g)
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return g, x ^ x>>31
}

// stream returns the i-th of the generators that derive from g.
func (g generator) stream(i uint64) generator {
	_, x := g.next()
	_, x = generator(x ^ i).next()
	return generator(x)
}

// unit turns random bits into a number from 0 up to 1.
func unit(x uint64) float64 { return float64(int64(x>>12)) * 0x1p-52 }

// An aliasTable chooses among weighted items in constant time (Walker, 1977).
// A cell holds the chance of its own item, in 32 bits, above another item.
type aliasTable []uint64

func (t aliasTable) choose(random uint64) uint32 {
	i, fraction := bits.Mul64(random, uint64(len(t)))
	return resolve(t[i], uint32(i), uint32(fraction>>32))
}

// resolve returns a cell's own item or its other, by a uniform fraction.
func resolve(cell uint64, own, fraction uint32) uint32 {
	keep := uint32((uint64(fraction) - cell>>32) >> 32) // all ones or 0, without a branch
	return uint32(cell) ^ (uint32(cell)^own)&keep
}

// fill returns the table of some weights, in t's memory, and their sum. It
// spoils the weights. If all are 0, so that no choice can matter, any is made.
func (t aliasTable) fill(weights []float64) (_ aliasTable, sum float64) {
	t = slices.Grow(t[:0], len(weights))[:len(weights)]
	for i, w := range weights {
		t[i], sum = uint64(i), sum+w
	}
	if sum == 0 {
		return t, 0
	}
	mean := sum / float64(len(weights))
	scale := 0x1p32 / mean
	// Each item below the mean is filled up from one above it, which may then
	// fall below the mean itself. What is left at the end is at the mean.
	large := 0
	for next := range weights {
		for small := next; weights[small] < mean; {
			for large < len(weights) && weights[large] < mean {
				large++
			}
			if large == len(weights) {
				return t, sum
			}
			t[small] = min(uint64(int64(weights[small]*scale)), 1<<32-1)<<32 | uint64(large)
			weights[large] -= mean - weights[small]
			if small = large; small >= next {
				break
			}
		}
	}
	return t, sum
}
