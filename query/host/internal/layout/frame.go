package layout

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// A Frame says where the entries of a matrix lie in a table.
type Frame struct {
	Order    int        // the number of columns of entries
	Header   *table.Row // the columns' names, or nil
	RowNames bool       // the first field of a row is its name
	Rows     []table.Row
}

// Entry returns the value of a matrix's entry, which is NaN if it is marked as missing.
func Entry(cell string) (float64, bool) {
	if value, ok := text.Number(cell); ok {
		return value, true
	}
	switch strings.ToLower(cell) {
	case "", "false", ".", "-":
		return 0, true
	case "true":
		return 1, true
	case "na", "nan", "n/a", "#n/a":
		return math.NaN(), true
	}
	return 0, false
}

// Mirrors reports whether the entries of a matrix on either side of its diagonal are the same
// up to rounding, be it that of float32s. Whole numbers are never taken to be rounded.
func Mirrors(a, b float64) bool {
	const tolerance = 1e-6
	return a == b || math.Abs(a-b) <= tolerance*min(math.Abs(a), math.Abs(b)) && (a != math.Trunc(a) || b != math.Trunc(b))
}

func isEntry(cell string) bool {
	_, ok := Entry(cell)
	return ok
}

func allEntries(cells []string) bool {
	return !slices.ContainsFunc(cells, func(c string) bool { return !isEntry(c) })
}

// frameOf returns the frame that a table has if it is a matrix. It needs rows.
func frameOf(sample *table.Sample, opts Options) Frame {
	f := guessFrame(sample, opts)
	rows := sample.Rows
	switch last := rows[len(rows)-1].Fields; {
	case opts.NoHeader && f.Header != nil && !isEntry(last[0]):
		return Frame{len(rows[0].Fields) - 1, nil, true, rows}
	case opts.NoHeader && f.Header != nil:
		return Frame{len(rows[0].Fields), nil, false, rows}
	case !opts.Header || f.Header != nil || len(f.Rows) < 2:
		return f
	}
	first, rest := f.Rows[0], f.Rows[1:]
	if width := len(first.Fields); len(rest[0].Fields) == width+1 {
		return Frame{width, &first, true, rest}
	} else if f.RowNames || first.Fields[0] == "" {
		return Frame{width - 1, &first, true, rest}
	}
	return Frame{len(first.Fields), &first, false, rest}
}

func guessFrame(sample *table.Sample, opts Options) Frame {
	rows := sample.Rows
	for !opts.NoHeader && len(rows) > 2 && len(rows[0].Fields) == 1 && len(rows[1].Fields) > 1 && rows[1].Line < 10 &&
		(!isEntry(rows[0].Fields[0]) || rows[0].Fields[0] == strconv.Itoa(len(rows[1].Fields)) && sample.Delimiter == table.Blanks) {
		rows = rows[1:] // a title, or the order
	}
	first, rest := rows[0], rows[1:]
	f := Frame{Order: len(first.Fields), Rows: rows}
	if len(rest) == 0 {
		return f
	}
	second, width := rest[0], len(first.Fields)
	// Names that are numbers show by their order: the rows have the columns' names.
	named := func(names []string) bool {
		return len(rest) <= len(names) && (len(rest) == len(names) || !sample.Whole) && draft.Distinct(names) &&
			slices.EqualFunc(rest, names[:len(rest)], func(r table.Row, name string) bool { return r.Fields[0] == name })
	}
	counts := opts.Format != "matrix" // pandas heads its columns 0, 1, ..., but these could be colours too
	for i, cell := range first.Fields {
		counts = counts && cell == strconv.Itoa(i)
	}
	switch {
	case len(second.Fields) == width+1 && (!allEntries(first.Fields) || named(first.Fields)):
		return Frame{width, &first, true, rest}
	case !isEntry(second.Fields[0]) && !allEntries(first.Fields[1:]), named(first.Fields[1:]) && !text.IsNumber(first.Fields[0]):
		return Frame{width - 1, &first, true, rest}
	case !isEntry(second.Fields[0]):
		return Frame{width - 1, nil, true, rows}
	case first.Fields[0] == "" && (!allEntries(first.Fields) || isNumbering(first.Fields) && countsRows(rest)),
		!allEntries(first.Fields) && width > 3 && len(rest) > 2 && countsRows(rest) && (opts.Format == "biadjacency" && table.IsKeyWord(first.Fields[0]) ||
			!slices.ContainsFunc(rest, func(r table.Row) bool { return slices.ContainsFunc(r.Fields[1:], isNoBit) })):
		return Frame{width - 1, &first, true, rest}
	case !allEntries(first.Fields), counts && (len(rest) == width || !sample.Whole):
		return Frame{width, &first, false, rest}
	}
	for _, r := range rest {
		if sample.Delimiter != table.Blanks { // empty cells at the end of a row are not fields
			f.Order = max(f.Order, len(r.Fields))
		}
	}
	return f
}

// Names returns the names of the columns, or nil.
func (f Frame) Names() []string {
	if f.Header == nil {
		return nil
	}
	return f.Header.Fields[len(f.Header.Fields)-f.Order:]
}

// namesRows reports whether the first rows are named as columns are.
func (f Frame) namesRows() bool {
	return !slices.ContainsFunc(f.Rows[:min(len(f.Rows), f.Order, 3)], func(r table.Row) bool {
		return !slices.ContainsFunc(f.Names(), func(name string) bool { return strings.EqualFold(name, r.Fields[0]) })
	})
}

// cells returns the sampled entries, with 0 for a missing one; or nil if some are
// not entries or the rows are not as long as the order.
func (f Frame) cells() [][]float64 {
	var cells [][]float64
	for _, r := range f.Rows {
		fields := r.Fields
		if f.RowNames {
			fields = fields[1:]
		}
		if len(fields) > f.Order || len(fields) < f.Order && (f.Header == nil || !f.RowNames) || !allEntries(fields) {
			return nil
		}
		row := make([]float64, len(fields))
		for i, cell := range fields {
			if value, _ := Entry(cell); !math.IsNaN(value) {
				row[i] = value
			}
		}
		cells = append(cells, row)
	}
	return cells
}

func isBit(cell string) bool { return cell == "0" || cell == "1" }

func isNoBit(cell string) bool { return !isBit(cell) }
