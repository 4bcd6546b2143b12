package compare

import "math"

const (
	// A value of the kernel is a whole number of 2^-kernelBits. Its sums are then
	// exact in any sequence: equal sets are at 0, whatever the threads.
	kernelBits = 52
	// kernelBlock values fit a word.
	kernelBlock = 256

	sigma = 30 // as graph generators are scored
)

// addSquares adds to each of dst the squared distance from (x, y, z) to its point of xs, ys and zs.
func addSquares(dst, xs, ys, zs []float64, x, y, z float64) {
	xs, ys, zs = xs[:len(dst)], ys[:len(dst)], zs[:len(dst)]
	for i := range dst {
		a, b, c := xs[i]-x, ys[i]-y, zs[i]-z
		dst[i] += a*a + b*b + c*c
	}
}

// addMagnitudes is addSquares for the L1 distance.
func addMagnitudes(dst, xs, ys, zs []float64, x, y, z float64) {
	xs, ys, zs = xs[:len(dst)], ys[:len(dst)], zs[:len(dst)]
	for i := range dst {
		dst[i] += math.Abs(xs[i]-x) + math.Abs(ys[i]-y) + math.Abs(zs[i]-z)
	}
}

// A kernel gives exp(-d²/2σ²), several times as fast as math.Exp would. With the
// exponent counted in steps of ln 2 / 256, the whole halvings are a shift, the
// other whole steps a look-up, and the rest a short series.
type kernel struct {
	squares bool // it is given d, and not d²
	steps   [256]float64
}

func newKernel(squares bool) *kernel {
	k := &kernel{squares: squares}
	for i := range k.steps {
		k.steps[i] = math.Exp2(kernelBits - float64(i)/256)
	}
	return k
}

// sum returns the sum over at most kernelBlock distances.
func (k *kernel) sum(distances []float64) (sum uint64) {
	const step = math.Ln2 / 256
	for _, d := range distances {
		if k.squares {
			d *= d
		}
		if x := d * (1 / (2 * sigma * sigma * step)); x < 256*(kernelBits+1) {
			whole := int64(x)
			r := float64(whole) - x
			rest := 1 + r*(step+r*(step*step/2+r*(step*step*step/6+r*(step*step*step*step/24))))
			sum += uint64(int64(k.steps[uint8(whole)]*rest) >> (whole >> 8 & 63))
		}
	}
	return sum
}
