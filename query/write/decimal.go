package write

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"orbitcat/query/internal/engine/tally"
)

// countRoom is the room that putCount needs: the 39 digits of 2^128 - 1, and
// what it may scribble past them.
const countRoom = 48

const asciiZeros = 0x3030303030303030

// digits returns the eight decimal digits of x < 10^8, one in each byte, the
// first in the lowest. It halves all the groups of digits at once, dividing by
// multiplication: 10486/2^20 for 1/100, and 103/2^10 for 1/10, are exact enough
// for the groups' ranges.
func digits(x uint32) uint64 {
	v := uint64(x/10000) | uint64(x%10000)<<32
	high := v * 10486 >> 20 & 0x7f0000007f
	v = high | (v-high*100)<<16
	high = v * 103 >> 10 & 0xf000f000f000f
	return high | (v-high*10)<<8
}

// putDigits writes the result of digits at b[at:] without its leading zeros,
// and returns the end. It needs eight bytes of room. There is no branch on the
// length, which the processor could not predict.
func putDigits(b []byte, at int, d uint64) int {
	skip := bits.TrailingZeros64(d|1<<56) & 56
	binary.LittleEndian.PutUint64(b[at:at+8:at+8], (d|asciiZeros)>>skip)
	return at + 8 - skip>>3
}

// putUint writes x in decimal at b[at:], and returns the end.
func putUint(b []byte, at int, x uint64) int {
	if x < 1e8 {
		return putDigits(b, at, digits(uint32(x)))
	}
	at = putUint(b, at, x/1e8)
	binary.LittleEndian.PutUint64(b[at:], digits(uint32(x%1e8))|asciiZeros)
	return at + 8
}

// putCount is putUint for a count.
func putCount(b []byte, at int, c tally.Count) int {
	if c.Hi == 0 {
		return putUint(b, at, c.Lo)
	}
	high, low := c.Div(1e8)
	at = putCount(b, at, high)
	binary.LittleEndian.PutUint64(b[at:], digits(uint32(low))|asciiZeros)
	return at + 8
}

// whole returns b[:at] with all its capacity as length, and at least room more.
func whole(b []byte, at, room int) []byte {
	b = slices.Grow(b[:at], room)
	return b[:cap(b)]
}
