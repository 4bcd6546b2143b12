package tally

import (
	"errors"
	"math/big"
	"math/bits"
	"strconv"
)

// ErrOverflow reports a count that does not fit in a Count.
var ErrOverflow = errors.New("a count is too large: the limit is 2^128 - 1")

// A Count is an unsigned 128-bit integer. Its arithmetic wraps, so sums with
// negative terms come out right whenever the result fits; whoever sums must
// bound the result beforehand.
type Count struct{ Lo, Hi uint64 }

// Of returns x as a Count.
func Of(x uint64) Count { return Count{Lo: x} }

// Signed returns x modulo 2^128.
func Signed(x int64) Count { return Count{uint64(x), uint64(x >> 63)} }

// IsZero reports whether c is 0.
func (c Count) IsZero() bool { return c.Lo|c.Hi == 0 }

// Add returns c + d.
func (c Count) Add(d Count) Count {
	lo, carry := bits.Add64(c.Lo, d.Lo, 0)
	hi, _ := bits.Add64(c.Hi, d.Hi, carry)
	return Count{lo, hi}
}

// Sub returns c - d.
func (c Count) Sub(d Count) Count {
	lo, borrow := bits.Sub64(c.Lo, d.Lo, 0)
	hi, _ := bits.Sub64(c.Hi, d.Hi, borrow)
	return Count{lo, hi}
}

// Mul returns c × d.
func (c Count) Mul(d Count) Count {
	hi, lo := bits.Mul64(c.Lo, d.Lo)
	return Count{lo, hi + c.Lo*d.Hi + c.Hi*d.Lo}
}

// Div returns the quotient and remainder of c by d.
func (c Count) Div(d uint64) (Count, uint64) {
	if c.Hi == 0 {
		return Count{Lo: c.Lo / d}, c.Lo % d
	}
	lo, rem := bits.Div64(c.Hi%d, c.Lo, d)
	return Count{lo, c.Hi / d}, rem
}

// Big returns c as a big integer.
func (c Count) Big() *big.Int {
	x := new(big.Int).SetUint64(c.Hi)
	return x.Or(x.Lsh(x, 64), new(big.Int).SetUint64(c.Lo))
}

// Append appends c in decimal.
func (c Count) Append(dst []byte) []byte {
	if c.Hi == 0 {
		return strconv.AppendUint(dst, c.Lo, 10)
	}
	return c.Big().Append(dst, 10)
}

func (c Count) String() string { return string(c.Append(nil)) }
