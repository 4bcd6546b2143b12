package write

import (
	"math"
	"strconv"
)

// AppendValue appends a distance or a similarity, to twelve figures or nine
// decimals, whichever is finer.
func AppendValue(dst []byte, x float64) []byte {
	figures := 12
	for bound := 1e3; math.Abs(x) >= bound && figures < 17; bound *= 10 {
		figures++
	}
	return strconv.AppendFloat(dst, x, 'g', figures, 64)
}
