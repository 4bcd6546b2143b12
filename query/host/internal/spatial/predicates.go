package spatial

import (
	"math"
	"math/big"
)

// predicates answers the triangulation's two questions exactly. Each is the sign of a
// determinant. Floating point settles it if the value exceeds its rounding error, by the
// bounds of Shewchuk (1997), or if nothing was rounded. Big integers settle the rest.
type predicates struct {
	whole bool // all coordinates are whole numbers

	offsets          [4][2]big.Int
	sum, lift, cross big.Int
	term             big.Int
}

const (
	epsilon      = 0x1p-53
	turnError    = 4 * epsilon
	circleError  = 11 * epsilon
	underflow    = 0x1p-300 // more than products too small for a float64 can add up to
	largestExact = 0x1p53
)

// turnsLeft reports whether a, b and c are in anticlockwise order, and not on one line.
func (e *predicates) turnsLeft(a, b, c *Point) bool {
	left, right := (a.At[0]-c.At[0])*(b.At[1]-c.At[1]), (a.At[1]-c.At[1])*(b.At[0]-c.At[0])
	det, size := left-right, math.Abs(left)+math.Abs(right)
	if math.Abs(det) > turnError*size+underflow || e.whole && size < largestExact {
		return det > 0
	}
	e.setOffsets(a, b, c)
	return e.crossOf(0, 1).Sign() > 0
}

// inCircle reports whether d is strictly inside the circle through a, b and c, which
// are in anticlockwise order.
func (e *predicates) inCircle(a, b, c, d *Point) bool {
	ax, ay := a.At[0]-d.At[0], a.At[1]-d.At[1]
	bx, by := b.At[0]-d.At[0], b.At[1]-d.At[1]
	cx, cy := c.At[0]-d.At[0], c.At[1]-d.At[1]
	aa, bb, cc := ax*ax+ay*ay, bx*bx+by*by, cx*cx+cy*cy
	det := aa*(bx*cy-by*cx) + bb*(cx*ay-cy*ax) + cc*(ax*by-ay*bx)
	size := aa*(math.Abs(bx*cy)+math.Abs(by*cx)) + bb*(math.Abs(cx*ay)+math.Abs(cy*ax)) + cc*(math.Abs(ax*by)+math.Abs(ay*bx))
	if math.Abs(det) > circleError*size+underflow || e.whole && size < largestExact {
		return det > 0
	}
	e.setOffsets(a, b, c, d)
	e.sum.SetInt64(0)
	for i := range 3 {
		x, y := &e.offsets[i][0], &e.offsets[i][1]
		e.lift.Add(e.lift.Mul(x, x), e.term.Mul(y, y))
		cross := e.crossOf((i+1)%3, (i+2)%3)
		e.sum.Add(&e.sum, e.term.Mul(&e.lift, cross))
	}
	return e.sum.Sign() > 0
}

// setOffsets sets the offsets to the points' coordinates less those of the last point,
// all multiplied by one power of two that makes them integers.
func (e *predicates) setOffsets(points ...*Point) {
	var exponents [4][2]int
	lowest := math.MaxInt
	for i, p := range points {
		for axis := range 2 {
			fraction, exponent := math.Frexp(p.At[axis])
			e.offsets[i][axis].SetInt64(int64(fraction * largestExact))
			exponents[i][axis], lowest = exponent, min(lowest, exponent)
		}
	}
	last := len(points) - 1
	for i := last; i >= 0; i-- {
		for axis := range 2 {
			x := &e.offsets[i][axis]
			x.Lsh(x, uint(exponents[i][axis]-lowest))
			if i != last {
				x.Sub(x, &e.offsets[last][axis])
			}
		}
	}
}

// crossOf returns the cross product of two offsets.
func (e *predicates) crossOf(i, j int) *big.Int {
	a, b := &e.offsets[i], &e.offsets[j]
	return e.cross.Sub(e.cross.Mul(&a[0], &b[1]), e.term.Mul(&a[1], &b[0]))
}
