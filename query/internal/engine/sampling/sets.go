package sampling

import (
	"math/bits"
	"sync"
)

// A set of a pattern's vertices is a byte, and a setFamily has a bit for each such set.
type setFamily [4]uint64

// subsets returns the subsets of each set, by size.
var subsets = sync.OnceValue(func() *[1 << maxOrder][maxOrder + 1][]uint8 {
	var subsets [1 << maxOrder][maxOrder + 1][]uint8
	for set := range subsets {
		for part := set; part != 0; part = (part - 1) & set {
			size := bits.OnesCount(uint(part))
			subsets[set][size] = append(subsets[set][size], uint8(part))
		}
	}
	return &subsets
})

type setTables struct {
	meeting [1 << maxOrder]setFamily // the sets that share a vertex with each
	sized   [maxOrder + 1]setFamily
	members [1 << maxOrder]uint64 // of each set, a byte each
}

var setFamilies = sync.OnceValue(func() *setTables {
	var t setTables
	for set := range 1 << maxOrder {
		t.sized[bits.OnesCount(uint(set))][set/64] |= 1 << (set % 64)
		for left := set; left != 0; left &= left - 1 {
			t.members[set] = t.members[set]<<8 | uint64(bits.TrailingZeros(uint(left)))
		}
		for other := range t.meeting {
			t.meeting[other][set/64] |= uint64(min(set&other, 1)) << (set % 64)
		}
	}
	return &t
})

// largestIndependent returns the largest independent sets among some vertices, and
// their size. neighbours has a byte for each vertex.
func (t *setTables) largestIndependent(neighbours uint64, among uint8) (sets setFamily, size int) {
	x := &t.meeting[^among]
	a, b, c, d := x[0], x[1], x[2], x[3] // the sets that will not do
	for left := among; left != 0; left &= left - 1 {
		x, y := &t.meeting[left&-left], &t.meeting[uint8(neighbours>>(8*bits.TrailingZeros8(left)%64))]
		a, b, c, d = a|x[0]&y[0], b|x[1]&y[1], c|x[2]&y[2], d|x[3]&y[3]
	}
	for size = bits.OnesCount8(among); ; size-- {
		x := &t.sized[size]
		if sets = (setFamily{x[0] &^ a, x[1] &^ b, x[2] &^ c, x[3] &^ d}); sets[0]|sets[1]|sets[2]|sets[3] != 0 {
			return sets, size
		}
	}
}

const lowBits = 0x0101010101010101 // of each byte

// setOf and marksOf turn a set between the low bits of a word's bytes and the bits of one byte.
func setOf(marks uint64) uint8 { return uint8(marks * 0x0102040810204080 >> 56) }

func marksOf(set uint8) uint64 {
	return (uint64(set)*lowBits&uint64(identity) + 0x7f*lowBits) >> 7 & lowBits
}
