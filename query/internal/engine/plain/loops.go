package plain

import (
	"math/bits"

	"orbitcat/query/internal/bulk"
)

// The loops in this file gain most from vector instructions. Each has a twin in
// assembly that is used where the processor has them.

// A span is some consecutive arcs.
type span struct{ first, size uint32 }

// concatenate copies spans of src, of the given total size, to one list. It
// reuses dst if it can.
func concatenate(dst, src []uint32, spans []span, total int) []uint32 {
	const slack = 64 // vectors are stored whole
	dst = bulk.Resize(dst, total+slack)
	if vectors() {
		concatenateVectors(dst, src, spans)
		return dst[:total]
	}
	at := 0
	for _, s := range spans {
		at += copy(dst[at:], src[s.first:][:s.size])
	}
	return dst[:total]
}

// sweepRatio returns how many cells drainAll does in the time of one of drain's.
func sweepRatio() int { return 1 + 7*oneIf(vectors()) }

// drainAll is drain for every count.
func drainAll(sums []uint64, counts []uint32) {
	done, sums := 0, sums[:len(counts)]
	if vectors() {
		done = len(counts) &^ 15
		drainVectors(sums, counts[:done])
	}
	for i := done; i < len(counts); i++ {
		count := uint64(counts[i])
		sums[i] += count * (count - 1)
		counts[i] = 0
	}
}

// spread adds each weight to the sums at the bits of its mask.
func spread(sums *[64]uint64, masks, weights []uint64) {
	weights = weights[:len(masks)]
	if vectors() {
		spreadVectors(sums, masks, weights)
		return
	}
	for i, mask := range masks {
		for weight := weights[i]; mask != 0; mask &= mask - 1 {
			sums[bits.TrailingZeros64(mask)%64] += weight
		}
	}
}

// overlap counts the bits that sets[i] shares with rows[b], for each bit b of
// each masks[i], and adds them to both sums[b] and totals[i]. These two may be
// the same memory.
func overlap(sums, rows *[64]uint64, masks, sets, totals []uint64) {
	sets, totals = sets[:len(masks)], totals[:len(masks)]
	if vectors() {
		overlapVectors(sums, rows, masks, sets, totals)
		return
	}
	for i, mask := range masks {
		var total uint64
		for set := sets[i]; mask != 0 && set != 0; mask &= mask - 1 {
			b := bits.TrailingZeros64(mask) % 64
			count := uint64(bits.OnesCount64(rows[b] & set))
			sums[b] += count
			total += count
		}
		totals[i] += total
	}
}

// subtractMultiples applies corrections to the first size lanes at least.
func subtractMultiples(x *lanes, corrections []correction, size int) {
	if vectors() {
		subtractVectors(x.cells, corrections, size, x.stride)
		return
	}
	for _, c := range corrections {
		from, times := x.of(int(c.From))[:size], uint64(c.Times)
		for i, of := range x.of(int(c.Of))[:size] {
			from[i] -= times * of
		}
	}
}
