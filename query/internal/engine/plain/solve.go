package plain

import (
	"math/bits"

	"orbitcat/query/internal/engine/shape"
)

// correction gives the assembly the offsets of the fields.
type correction = shape.Correction

// solveLanes is System.Solve for the first few lanes, modulo 2^64.
func solveLanes(sys *shape.System, x *lanes, size int) {
	subtractMultiples(x, sys.Merged, size)
	for i, symmetry := range sys.Symmetries {
		if symmetry == 1 {
			continue
		}
		// The division is exact: a shift, and a product with the inverse of the odd part.
		shift := bits.TrailingZeros64(symmetry) & 63
		odd := symmetry >> shift
		inverse := odd // right in 3 bits, and each of Newton's steps doubles them
		for inverse*odd != 1 {
			inverse *= 2 - odd*inverse
		}
		row := x.of(i)[:size]
		for j := range row {
			row[j] = row[j] >> shift * inverse
		}
	}
	subtractMultiples(x, sys.Spanned, size)
}
