package sets

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// leastSum returns the least of x[i]+y[i], for an even number of lanes.
func leastSum(x, y []uint64) uint64 {
	if len(x) == 6 {
		x, y := (*[6]uint64)(x), (*[6]uint64)(y)
		return min(min(x[0]+y[0], x[1]+y[1], x[2]+y[2]), min(x[3]+y[3], x[4]+y[4], x[5]+y[5]))
	}
	y = y[:len(x)]
	if vectors(len(x)) {
		return leastSumVector(x, y)
	}
	even, odd := uint64(math.MaxUint64), uint64(math.MaxUint64)
	for i := 1; i < len(x); i += 2 {
		even, odd = min(even, x[i-1]+y[i-1]), min(odd, x[i]+y[i])
	}
	return min(even, odd)
}

// leastLanes is leastSum for up to 128 lanes, and lists the n that have that sum.
func leastLanes(tied *[256]uint8, x, y []uint64) (least uint64, n uint8) {
	y = y[:len(x)]
	least = leastSum(x, y)
	if !vectors(len(x)) {
		for lane := range x {
			tied[n] = uint8(lane)
			if x[lane]+y[lane] == least {
				n++
			}
		}
		return least, n
	}
	var equal [16]byte
	equalSumsVector(&equal, x, y, least)
	for first := 0; first < len(x); first += 64 {
		for set := binary.LittleEndian.Uint64(equal[first/8:]); set != 0; set &= set - 1 {
			tied[n] = uint8(first + bits.TrailingZeros64(set))
			n++
		}
	}
	return least, n
}
