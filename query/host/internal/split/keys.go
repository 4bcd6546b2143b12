// Package split deals the rows of one table out to several graphs, by the value
// in a column or by the window of numbers or times that it falls in.
package split

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// A Width is the width of windows, which start at its multiples: from 0, or for
// times from the start of 1970 in UTC.
type Width struct {
	size  *big.Rat // in seconds, for times
	timed bool     // it has a unit, so that numbers are seconds
}

// ParseWidth reads a number above 0, perhaps with the unit s, m, h, d or w.
func ParseWidth(s string) (*Width, error) {
	digits := strings.TrimRight(s, "smhdwD")
	seconds, ok := map[string]int64{"": 1, "s": 1, "m": 60, "h": 3600, "d": 86400, "D": 86400, "w": 7 * 86400}[s[len(digits):]]
	size, isNumber := exact(digits)
	if !ok || !isNumber || size.Sign() <= 0 {
		return nil, fmt.Errorf("--split-every takes a number above 0, or a time such as 90s, 30m, 12h, 7d or 2w, not %q", s)
	}
	return &Width{size.Mul(size, big.NewRat(seconds, 1)), digits != s}, nil
}

// exact returns a finite number as its decimal digits state it.
func exact(s string) (*big.Rat, bool) {
	if n, err := strconv.ParseInt(s, 10, 64); err == nil {
		return new(big.Rat).SetInt64(n), true
	}
	x, ok := text.Number(s)
	if !ok || math.IsInf(x, 0) {
		return nil, false
	}
	return new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64))
}

// Keys numbers the graphs of one table from 0, as their rows first come.
type Keys struct {
	Width *Width // nil for a graph for each value

	names    draft.Interner
	windows  []int64 // beside names: their starts, in widths
	byWindow map[int64]int32
	times    bool // the values are times, and not numbers
	last     string
	lastKey  int32
}

// Name returns the name of a graph: its value, or the start of its window.
func (k *Keys) Name(key int32) string { return string(k.names.At(key)) }

// Len returns the number of graphs.
func (k *Keys) Len() int { return k.names.Len() }

// Of returns the graph of a row with the value.
func (k *Keys) Of(value []byte) (key int32, err error) {
	switch {
	case len(value) == 0:
		return 0, errors.New("the value of --split-by is missing, so the row belongs to no graph")
	case string(value) == k.last:
		return k.lastKey, nil
	case k.Width == nil:
		key = k.names.Number(value)
	default:
		if key, err = k.windowOf(string(value)); err != nil {
			return 0, err
		}
	}
	k.last, k.lastKey = string(value), key
	return key, nil
}

func (k *Keys) windowOf(value string) (int32, error) {
	window, isTime, err := k.Width.window(value)
	if err != nil {
		return 0, err
	}
	if k.byWindow == nil {
		k.byWindow, k.times = make(map[int64]int32), isTime
	}
	if isTime != k.times {
		return 0, fmt.Errorf("--split-every needs all numbers or all times, but %s follows %s", text.Quote(value), text.Quote(k.last))
	}
	key, known := k.byWindow[window]
	if !known {
		key = k.names.Number([]byte(k.Width.name(window, isTime || k.Width.timed)))
		if int(key) != len(k.windows) {
			return 0, errors.New("--split-every is too narrow for its windows to have different names")
		}
		k.byWindow[window], k.windows = key, append(k.windows, window)
	}
	return key, nil
}

// window returns how many whole widths there are before a value.
func (w *Width) window(value string) (window int64, isTime bool, err error) {
	if n, ok := text.Natural(value); ok && w.size.IsInt() && w.size.Num().IsInt64() && (!w.timed || n < lastSecond) {
		return n / w.size.Num().Int64(), false, nil
	}
	x, isNumber := exact(value)
	if !isNumber {
		t, ok := draft.Date(value)
		if !ok {
			return 0, false, fmt.Errorf("--split-every needs numbers, or times such as 2024-03-01 12:30:00, but %s is neither", text.Quote(value))
		}
		x = big.NewRat(int64(t.Nanosecond()), 1e9)
		x.Add(x, big.NewRat(t.Unix(), 1))
	}
	if seconds, _ := x.Float64(); w.timed && isNumber && math.Abs(seconds) >= lastSecond {
		return 0, false, fmt.Errorf("%s is too large for seconds since 1970; give --split-every without a unit, in that of the column", text.Quote(value))
	}
	x.Quo(x, w.size)
	floor := new(big.Int).Div(x.Num(), x.Denom())
	if !floor.IsInt64() {
		return 0, false, fmt.Errorf("--split-every is too narrow for a value as large as %s", text.Quote(value))
	}
	return floor.Int64(), !isNumber, nil
}

// lastSecond is in the year 5138. Larger numbers are more likely milliseconds.
const lastSecond = 1e11

// name returns the start of a window as a number, or as a time that is as exact as the width needs.
func (w *Width) name(window int64, asTime bool) string {
	start := new(big.Rat).Mul(w.size, big.NewRat(window, 1))
	if !asTime {
		digits, _ := start.FloatPrec()
		return start.FloatString(digits)
	}
	seconds, rest := new(big.Int).DivMod(start.Num(), start.Denom(), new(big.Int))
	t := time.Unix(seconds.Int64(), rest.Div(rest.Mul(rest, big.NewInt(1e9)), start.Denom()).Int64()).UTC()
	if new(big.Rat).Quo(w.size, big.NewRat(86400, 1)).IsInt() {
		return t.Format(time.DateOnly)
	}
	return t.Format("2006-01-02T15:04:05.999999999")
}

// Order returns the graphs in the order of their windows, or else as they first came.
func (k *Keys) Order() []int32 {
	order := make([]int32, k.Len())
	for i := range order {
		order[i] = int32(i)
	}
	if k.Width != nil {
		slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(k.windows[a], k.windows[b]) })
	}
	return order
}

// Notices says how many windows between the first and the last have no row, and doubts
// numbers that are too small for seconds since 1970.
func (k *Keys) Notices() []string {
	if len(k.windows) == 0 {
		return nil
	}
	if len(k.windows) == 1 && k.windows[0] == 0 && k.Width.timed && !k.times {
		return []string{draft.Warning + "all numbers fall in the first window, as they are taken for seconds; if they are days or hours, give --split-every without a unit"}
	}
	empty := slices.Max(k.windows) - slices.Min(k.windows) + 1 - int64(len(k.windows))
	if empty <= 0 {
		return nil
	}
	return []string{"there is no graph for " + text.Count(int(empty), "window", "windows") + " without rows"}
}

// CompareWindows orders the names of two windows of one column.
func CompareWindows(a, b string) int {
	x, _ := text.Number(a)
	y, _ := text.Number(b)
	return cmp.Or(cmp.Compare(x, y), cmp.Compare(a, b))
}
