package order6

import (
	"math"
	"math/bits"
)

// The loops in this file wrap at 2^64.

func multiply(dst, a, b []uint64) {
	a, b = a[:len(dst)], b[:len(dst)]
	if vectors {
		multiplyVectors(dst, a, b)
		return
	}
	for i := range dst {
		dst[i] = a[i] * b[i]
	}
}

func dot(a, b []uint64) (sum uint64) {
	b = b[:len(a)]
	if vectors {
		return dotVectors(a, b)
	}
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}

//go:noinline
func pick(dst, src []uint64, places []uint32) {
	dst = dst[:len(places)]
	for i, place := range places {
		dst[i] = src[place]
	}
}

func addMultiple(sums, cells []uint64, factor uint64) {
	sums = sums[:len(cells)]
	if vectors {
		addMultipleVectors(sums, cells, factor)
		return
	}
	for i, cell := range cells {
		sums[i] += cell * factor
	}
}

//go:noinline
func addMultipleAt(sums []uint64, places []uint32, cells []uint64, factor uint64) {
	cells = cells[:len(places)]
	for i, place := range places {
		sums[place] += cells[i] * factor
	}
}

// gather sets each tail to the sum of its heads.
func gather(tails, heads []uint64, arcs *adjacency) {
	for i, r := range arcs.rows {
		var sum uint64
		for _, head := range arcs.heads[r.first:r.end] {
			sum += heads[head]
		}
		tails[i] = sum
	}
}

// scatter adds each tail to its heads.
func scatter(heads, tails []uint64, arcs *adjacency) {
	for i, r := range arcs.rows {
		if cell := tails[i]; cell != 0 {
			for _, head := range arcs.heads[r.first:r.end] {
				heads[head] += cell
			}
		}
	}
}

// bitValues holds each bit of a word.
var bitValues = func() (values [64]uint64) {
	for i := range values {
		values[i] = 1 << i
	}
	return values
}()

// setBits adds to the heads of up to 64 rows a bit for each.
func setBits(heads []uint64, arcs *adjacency) {
	if vectors {
		scatterVectors(bitValues[:], heads, nil, arcs, 1)
	} else {
		scatter(heads, bitValues[:], arcs)
	}
}

// commonBits sets each arc to the number of bits that its ends share.
func commonBits(counts []uint64, arcs *adjacency, tails, heads []uint64) {
	if vectors {
		commonBitsVectors(tails, heads, counts, arcs)
		return
	}
	clear(counts)
	addCommonBits(counts, arcs, tails, heads, math.MaxUint64, 0)
}

// addCommonBits adds to each arc the number of bits that its ends share with a
// mask, shifted left.
func addCommonBits(counts []uint64, arcs *adjacency, tails, heads []uint64, mask uint64, shift uint) {
	for i, r := range arcs.rows {
		row := arcs.heads[r.first:r.end]
		own := counts[:len(row)]
		counts = counts[len(row):]
		if tail := tails[i] & mask; tail != 0 {
			for j, head := range row {
				own[j] += uint64(bits.OnesCount64(tail&heads[head])) << (shift & 63)
			}
		}
	}
}

//go:noinline
func dotAt(weights, cells []uint64, places []uint32) (sum uint64) {
	weights = weights[:len(places)]
	for i, place := range places {
		sum += weights[i] * cells[place]
	}
	return sum
}
