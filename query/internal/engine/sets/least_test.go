package sets

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// Multiples of 8 lanes take the vector code, where there is any.
func TestLeastLanes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for lanes := 2; lanes <= 128; lanes += 2 {
		x, y, sums := make([]uint64, lanes), make([]uint64, lanes), make([]uint64, lanes)
		for i := range sums {
			x[i], y[i] = random.Uint64N(4)<<62, random.Uint64N(3)
			sums[i] = x[i] + y[i]
		}
		var want []uint8
		for i, sum := range sums {
			if sum == slices.Min(sums) {
				want = append(want, uint8(i))
			}
		}
		var tied [256]uint8
		if least, n := leastLanes(&tied, x, y); least != slices.Min(sums) || !slices.Equal(tied[:n], want) {
			t.Errorf("%x: got %x in lanes %v", sums, least, tied[:n])
		}
	}
}
