package tally

import "math"

// Rounded returns the count that is nearest to the estimate of a pattern that
// was found, and so at least 1.
func (e Estimate) Rounded() (Count, error) {
	x := max(1, math.Round(e.Value))
	if !(x < 0x1p128) {
		return Count{}, ErrOverflow
	}
	return Count{Lo: uint64(math.Mod(x, 0x1p64)), Hi: uint64(x / 0x1p64)}, nil
}
