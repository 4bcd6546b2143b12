package layout

import (
	"math"
	"slices"

	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// column returns the set of values in a column.
func column(rows []table.Row, i int) map[string]bool {
	values := make(map[string]bool)
	for _, r := range rows {
		values[r.Cell(i)] = true
	}
	return values
}

// set is column for the list's rows, worked out once.
func (t *survey) set(i int) map[string]bool {
	if t.sets[i] == nil {
		t.sets[i] = column(t.Rows, i)
	}
	return t.sets[i]
}

// kinship returns the part of the names of the more varied of two columns that the other has too.
func (t *survey) kinship(i, j int) float64 {
	a, b, shared := t.set(i), t.set(j), 0
	for name := range a {
		if b[name] && name != "" {
			shared++
		}
	}
	return float64(shared) / float64(max(len(a), len(b), 1))
}

// spreadAlike reports whether two columns have about as many whole numbers, over much
// the same range. It shows the ends of a graph so large that a sample repeats few names.
func (t *survey) spreadAlike(i, j int) bool {
	low, high := [2]int64{math.MaxInt64, math.MaxInt64}, [2]int64{}
	for side, names := range [2]map[string]bool{t.set(i), t.set(j)} {
		for name := range names {
			n, ok := text.Natural(name)
			if !ok {
				return false
			}
			low[side], high[side] = min(low[side], n), max(high[side], n)
		}
	}
	few, many := min(len(t.set(i)), len(t.set(j))), max(len(t.set(i)), len(t.set(j)))
	return few >= enough && 4*few >= many && 2*(min(high[0], high[1])-max(low[0], low[1])) >= max(high[0], high[1])-min(low[0], low[1])
}

// all reports whether every value in a column passes the test.
func all(rows []table.Row, i int, test func(string) bool) bool {
	return !slices.ContainsFunc(rows, func(r table.Row) bool { return !test(r.Cell(i)) })
}

// steps reports whether a column has whole numbers whose every step passes the test.
func steps(rows []table.Row, i int, test func(step int64) bool) bool {
	var before int64
	for at, r := range rows {
		n, ok := text.Natural(r.Cell(i))
		if !ok || at > 0 && !test(n-before) {
			return false
		}
		before = n
	}
	return true
}

// loops returns the number of rows in which two columns are the same.
func loops(rows []table.Row, i, j int) (n int) {
	for _, r := range rows {
		if r.Cell(i) == r.Cell(j) {
			n++
		}
	}
	return n
}

// pairs returns the number of different pairs in two columns.
func pairs(rows []table.Row, i, j int) int {
	seen := make(map[[2]string]bool)
	for _, r := range rows {
		seen[[2]string{r.Cell(i), r.Cell(j)}] = true
	}
	return len(seen)
}

// isSimple reports whether two columns are edges without a loop, a repeat or a fraction.
func isSimple(rows []table.Row, i, j int) bool {
	whole := func(s string) bool { return !isFraction(s) }
	return loops(rows, i, j) == 0 && pairs(rows, i, j) == len(rows) && all(rows, i, whole) && all(rows, j, whole)
}

func isFraction(s string) bool {
	if text.IsInteger(s) {
		return false
	}
	value, ok := text.Number(s)
	return ok && value != math.Trunc(value)
}
