package order6

import (
	"math"
	"math/big"

	"orbitcat/query/internal/engine/tally"
)

// A modulus is 0, for 2^64, or a prime below 2^31. Cells are kept below a prime
// between steps, so that a sum of up to 2^32 of them does not wrap.
type modulus uint64

// moduli are taken in turn until their product exceeds the number of maps.
var moduli = [...]modulus{0, 1<<31 - 1, 1<<31 - 19}

func (m modulus) bits() float64 {
	if m == 0 {
		return 64
	}
	return math.Log2(float64(m))
}

func (m modulus) reduce(x uint64) uint64 {
	if m == 0 {
		return x
	}
	return x % uint64(m)
}

func (m modulus) mul(a, b uint64) uint64 { return m.reduce(a * b) }

func (m modulus) reduceAll(cells []uint64) {
	if m != 0 {
		for i := range cells {
			cells[i] %= uint64(m)
		}
	}
}

func (m modulus) dot(a, b []uint64) (sum uint64) {
	if m == 0 {
		return dot(a, b)
	}
	for i := range a {
		sum += m.mul(a[i], b[i])
	}
	return m.reduce(sum)
}

// pushWeighted is gather or scatter with a weight on each arc.
func (m modulus) pushWeighted(dst, src, weights []uint64, arcs *adjacency, gathers bool) {
	for i, r := range arcs.rows {
		row := arcs.heads[r.first:r.end]
		own := weights[:len(row)]
		weights = weights[len(row):]
		switch {
		case gathers && m == 0:
			dst[i] = dotAt(own, src, row)
		case m == 0:
			addMultipleAt(dst, row, own, src[i])
		case gathers:
			dst[i] = 0
			for j, head := range row {
				dst[i] += m.mul(own[j], src[head])
			}
		default:
			for j, head := range row {
				dst[head] += m.mul(own[j], src[i])
			}
		}
	}
}

// A radix extends a number that is known modulo the product of the earlier
// moduli by its residue modulo one more, as in Garner's algorithm.
type radix struct {
	modulus
	product tally.Count
	inverse uint64 // of the product
}

// radices returns the radix of each modulus but the first.
func radices() (all [len(moduli)]radix) {
	product := tally.Count{Hi: 1}
	for i, m := range moduli[1:] {
		inverse := new(big.Int).ModInverse(product.Big(), big.NewInt(int64(m)))
		all[i+1], product = radix{m, product, inverse.Uint64()}, product.Mul(tally.Of(uint64(m)))
	}
	return all
}

func (r *radix) extend(known tally.Count, residue uint64) tally.Count {
	_, have := known.Div(uint64(r.modulus))
	return known.Add(r.product.Mul(tally.Of(r.mul(residue+uint64(r.modulus)-have, r.inverse))))
}
