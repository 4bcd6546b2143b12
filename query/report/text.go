package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"orbitcat/query/internal/picture"
)

// clip makes a label or a sentence printable, and ends it early if it is so
// long that a few could fill the page.
func clip(text string) string {
	const most = 400
	runes := []rune(picture.Printable(text))
	if len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return string(runes)
}

// grouped writes a whole number that is not negative with commas between thousands.
func grouped(number any) string {
	var b strings.Builder
	digits := fmt.Sprint(number)
	for i := range len(digits) {
		if i > 0 && (len(digits)-i)%3 == 0 {
			b.WriteByte(',')
		}
		b.WriteByte(digits[i])
	}
	return b.String()
}

// rounded writes a statistic to about three figures, but keeps all of its whole part.
func rounded(x float64) string {
	switch {
	case x < 0:
		return "−" + rounded(-x)
	case x >= 100:
		return grouped(strconv.FormatFloat(x, 'f', 0, 64))
	case x >= 1:
		return strconv.FormatFloat(math.Round(10*x)/10, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', 2, 64)
}

// percent writes a share so that a small one does not look like none.
func percent(share float64) string {
	if share > 0 && share < 0.001 {
		return "< 0.1%"
	}
	return strconv.FormatFloat(100*share, 'f', 1, 64) + "%"
}
