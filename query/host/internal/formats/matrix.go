package formats

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"orbitcat/query/host/internal/adjacency"
	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// A Frame says where the entries of a matrix lie in a table.
type Frame struct {
	Order    int
	Header   *table.Row // the columns' names, or nil
	RowNames bool       // the first field of a row is its name
	Rows     []table.Row
}

// cellValue returns an entry's value, which is NaN if it is marked as missing.
func cellValue(cell string) (float64, bool) {
	if value, ok := text.Number(cell); ok {
		return value, true
	}
	switch strings.ToLower(cell) {
	case "", "false", ".", "-":
		return 0, true
	case "true":
		return 1, true
	case "na", "nan":
		return math.NaN(), true
	}
	return 0, false
}

func isEntry(cell string) bool {
	_, ok := cellValue(cell)
	return ok
}

func allEntries(cells []string) bool {
	return !slices.ContainsFunc(cells, func(c string) bool { return !isEntry(c) })
}

// FrameOf returns the frame that a table has if it is a matrix. It needs rows.
func FrameOf(sample *table.Sample, literal bool) Frame {
	rows := sample.Rows
	for len(rows) > 2 && len(rows[0].Fields) == 1 && len(rows[1].Fields) > 1 && rows[1].Line < 10 &&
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
	counts := !literal // pandas heads its columns 0, 1, ..., but these could be colours too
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
	case first.Fields[0] == "" && !allEntries(first.Fields):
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

// NamesRows reports whether the first rows are named as columns are.
func (f Frame) NamesRows() bool {
	return !slices.ContainsFunc(f.Rows[:min(len(f.Rows), f.Order, 3)], func(r table.Row) bool {
		return !slices.ContainsFunc(f.Names(), func(name string) bool { return strings.EqualFold(name, r.Fields[0]) })
	})
}

// Cells returns the sampled entries, or nil if some are not entries or the rows
// are not as long as the order.
func (f Frame) Cells() [][]float64 {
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
			row[i], _ = cellValue(cell)
		}
		cells = append(cells, row)
	}
	return cells
}

// Matrix reads a square table of numbers, with or without names for its rows
// and columns. If literal is set it is the paper's matrix of colours.
func Matrix(s *text.Stream, sample *table.Sample, req draft.Request, literal bool) (*draft.File, error) {
	m := matrix{dense: dense{literal: literal}, ragged: sample.Delimiter != table.Blanks}
	if len(sample.Rows) == 0 {
		return draft.One(m.graph(0, req)), nil
	}
	m.Frame = FrameOf(sample, literal)
	m.ragged = m.ragged && m.Header != nil
	if names := m.Names(); names != nil {
		if !draft.Distinct(names) {
			return nil, text.Errorf(m.Header.Line, "the columns' names are not all different, or one is empty")
		}
		m.names = slices.Clone(names)
		// Letter case is ignored where it is not needed to tell names apart.
		lower := strings.Split(strings.ToLower(strings.Join(names, "\x00")), "\x00")
		m.find = (&adjacency.Names{Text: names}).Finder(len(names))
		if draft.Distinct(lower) {
			find := (&adjacency.Names{Text: lower}).Finder(len(names))
			m.find = func(name string) (int32, bool) { return find(strings.ToLower(name)) }
		}
	}
	lastLine := 0
	err := table.Each(s, sample.Dialect, m.Rows[0].Line-1, func(line int, fields [][]byte) error {
		lastLine, m.zeroBytes = line, 0
		err := m.row(fields)
		s.Excuse(m.zeroBytes)
		return err
	})
	if err != nil {
		return nil, err
	}
	if m.read < m.Order {
		return nil, text.Errorf(lastLine, "the matrix has %d columns but only %d rows (--input-format edges reads an edge list)", m.Order, m.read)
	}
	f := draft.One(m.graph(m.Order, req))
	if f.Graphs[0].IDs.Text = m.names; m.Header == nil && m.RowNames {
		f.Graphs[0].IDs.Text = m.seen.Strings()
	}
	if m.mayBeColours() {
		f.Noticef(coloursNotice)
	}
	return f, nil
}

type matrix struct {
	dense
	Frame
	names  []string // of the vertices, if there is a header
	filled []bool   // the rows that were matched by name
	ragged bool     // a row may end in empty cells
	find   func(name string) (int32, bool)
	seen   draft.Interner // the rows' names
	byName *bool          // whether rows are matched to columns by name, not numbered
	read   int

	zero      string // as this file writes it
	zeroBytes int    // in the last row
}

func (m *matrix) row(fields [][]byte) error {
	row := m.read
	if m.read++; m.read > m.Order {
		return fmt.Errorf("the matrix has more rows than its %d columns (--input-format edges reads an edge list)", m.Order)
	}
	if m.RowNames {
		name := fields[0]
		if fields = fields[1:]; int(m.seen.Number(name)) != row || len(name) == 0 {
			return fmt.Errorf("the row's name %s is empty or repeated", text.Quote(name))
		}
		if m.find != nil {
			v, ok := m.find(string(name))
			if ok {
				if m.filled == nil {
					m.filled = make([]bool, m.Order)
				}
				if row = int(v); m.filled[row] {
					return fmt.Errorf("the row's name %s is repeated", text.Quote(name))
				}
				m.names[row], m.filled[row] = string(name), true
			} else if first := m.Rows[0].Fields[0]; first != "0" && first != "1" || string(name) != strconv.Itoa(row+int(first[0]-'0')) {
				return fmt.Errorf("the row %s is not among the columns; an adjacency matrix has the same names on both", text.Quote(name))
			}
			if m.byName == nil {
				m.byName = &ok
			} else if *m.byName != ok {
				return fmt.Errorf("the rows up to %s are partly named like the columns and partly numbered", text.Quote(name))
			}
		}
	}
	if len(fields) > m.Order || len(fields) < m.Order && !m.ragged {
		return fmt.Errorf("the row has %d entries, but the matrix has %d columns", len(fields), m.Order)
	}
	for column, cell := range fields {
		if len(cell) == 0 || string(cell) == m.zero {
			m.zeroBytes += len(cell) + 1
			continue
		}
		value, ok := cellValue(string(cell))
		if !ok {
			return fmt.Errorf("the entry %s is not a number", text.Quote(cell))
		}
		if value == 0 {
			m.zero = string(cell)
		}
		if err := m.set(row, column, value); err != nil {
			return err
		}
	}
	return nil
}
