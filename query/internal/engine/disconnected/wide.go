package disconnected

import (
	"math/bits"

	"orbitcat/query/internal/engine/tally"
)

// A wide is a 256-bit integer, lowest word first, whose arithmetic wraps. Eight
// vertices can be chosen from 2^31 in fewer than 2^248 ways, so every count and
// product of counts fits, and a count that is too large to report is known to be.
type wide [4]uint64

func widen(c tally.Count) wide { return wide{c.Lo, c.Hi} }

func (x *wide) narrow() (c tally.Count, fits bool) {
	return tally.Count{Lo: x[0], Hi: x[1]}, x[2]|x[3] == 0
}

func (x *wide) isZero() bool { return x[0]|x[1]|x[2]|x[3] == 0 }

// addProduct adds y × z to x.
func (x *wide) addProduct(y, z *wide) {
	for i, factor := range y {
		if factor == 0 {
			continue
		}
		var carry uint64
		for j := range len(x) - i {
			hi, lo := bits.Mul64(factor, z[j])
			lo, c := bits.Add64(lo, carry, 0)
			hi += c
			x[i+j], c = bits.Add64(x[i+j], lo, 0)
			carry = hi + c
		}
	}
}

func (x *wide) subtract(y *wide) {
	var borrow uint64
	x[0], borrow = bits.Sub64(x[0], y[0], 0)
	x[1], borrow = bits.Sub64(x[1], y[1], borrow)
	x[2], borrow = bits.Sub64(x[2], y[2], borrow)
	x[3], _ = bits.Sub64(x[3], y[3], borrow)
}

func (x *wide) divide(d uint64) {
	var remainder uint64
	for i := len(x) - 1; i >= 0; i-- {
		x[i], remainder = bits.Div64(remainder, x[i], d)
	}
}
