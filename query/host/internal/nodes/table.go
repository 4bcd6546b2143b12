// Package nodes reads a table of vertices and joins it to drafts.
//
// Such a table says little about itself, so the hosts' names settle it: which
// column holds the names, and whether the first row is a header.
package nodes

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"orbitcat/query/host/internal/bulk"
	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// Options says what the user has settled.
type Options struct {
	Header, NoHeader bool
	ByRow            bool // the hosts' vertices are row numbers
	Values           bool // the file's name says that it has one value a line

	NameColumn, ColourColumn string // as flags name them
}

// A Table is a table of vertices.
type Table struct {
	opts      Options
	header    []string // nil if there is none
	text      string   // of all cells, end to end
	ends      []int32  // cell i is text[ends[i]:ends[i+1]]
	starts    []int32  // the first cell of each row, and of the next
	lines     []int32
	keyColumn int
	keyCells  []string // that column, kept as it is needed again and again
	width     int
	blanks    bool // blanks separate the fields
	notices   []string
}

// Read reads a table. A partition of Pajek's (.clu) is one of values.
func Read(s *text.Stream, opts Options) (*Table, error) {
	sample, err := table.Sniff(s, 0)
	if err != nil {
		return nil, err
	}
	t, skip := &Table{opts: opts, starts: []int32{0}, ends: []int32{0}, blanks: sample.Delimiter == table.Blanks}, sample.Preamble
	rows := sample.Rows
	if len(rows) > 0 && strings.EqualFold(rows[0].Fields[0], "*vertices") {
		skip, rows, t.opts.Values = rows[0].Last, rows[1:], true
	}
	var all []byte
	add := func(line int, fields [][]byte) error {
		if len(fields) > table.MaxColumns {
			return table.ErrTooWide
		}
		for _, f := range fields {
			all = append(draft.Room(all, len(f)), f...)
			t.ends = append(draft.Room(t.ends, 1), int32(len(all)))
		}
		t.starts = append(draft.Room(t.starts, 1), int32(len(t.ends)-1))
		t.lines, t.width = append(draft.Room(t.lines, 1), int32(line)), max(t.width, len(fields))
		if max(len(all), len(t.ends), line) > math.MaxInt32 {
			return errors.New("the table is larger than the limit of 2 GiB")
		}
		return nil
	}
	if t.opts.Values {
		err = eachValue(s, skip, add)
	} else {
		if n := titleRows(rows); n > 0 && !opts.NoHeader {
			skip = rows[n-1].Last
			t.noticef("line %d, %s, is taken for a title and skipped", rows[0].Line, text.Quote(strings.Join(rows[0].Fields, " ")))
		}
		err = table.Each(s, sample.Dialect, skip, add)
	}
	t.text = string(all)
	return t, err
}

// eachValue visits one value a line. An empty line is a missing value, unless
// only such lines follow.
func eachValue(s *text.Stream, skip int, visit func(line int, fields [][]byte) error) error {
	s.Skip(skip)
	empty, started := 0, false
	for line, ok := s.Line(); ok; line, ok = s.Line() {
		switch line = bytes.TrimSpace(line); {
		case len(line) == 0:
			empty++
		case started || !bytes.HasPrefix(line, []byte("% ")):
			for started = true; empty >= 0; empty-- {
				var value []byte
				if empty == 0 {
					value = bytes.Trim(line, `"`)
				}
				if err := visit(s.Lines()-empty, [][]byte{value}); err != nil {
					return err
				}
			}
			empty = 0
		}
	}
	return s.Err()
}

func (t *Table) noticef(format string, args ...any) {
	t.notices = append(t.notices, fmt.Sprintf(format, args...))
}

func (t *Table) rows() int { return len(t.lines) }

func (t *Table) line(row int) int { return int(t.lines[row]) }

// fields returns the number of cells in a row.
func (t *Table) fields(row int) int { return int(t.starts[row+1] - t.starts[row]) }

func (t *Table) row(row int) []string {
	cells := make([]string, t.fields(row))
	for i := range cells {
		cells[i] = t.cell(row, i)
	}
	return cells
}

func (t *Table) cell(row, column int) string {
	if column >= t.fields(row) {
		return ""
	}
	at := int(t.starts[row]) + column
	return t.text[t.ends[at]:t.ends[at+1]]
}

// column returns the cells of a column that may hold the names.
func (t *Table) column(i int) []string {
	if t.keyCells == nil || t.keyColumn != i {
		t.keyColumn, t.keyCells = i, bulk.Make[string](t.rows())
		for row := range t.keyCells {
			t.keyCells[row] = t.cell(row, i)
		}
	}
	return t.keyCells
}

// Lists reports whether a row starts with the name, and that is not a value.
func (t *Table) Lists(name string) bool {
	for row := 0; row < t.rows() && !t.opts.Values && !t.opts.ByRow; row++ {
		if t.cell(row, 0) == name {
			return true
		}
	}
	return false
}

// areFull reports whether all rows from one on have every column.
func (t *Table) areFull(from int) bool {
	return int(t.starts[t.rows()]-t.starts[from]) == t.width*(t.rows()-from)
}

// titleRows returns the number of rows that stand above a header and are not
// shaped like it.
func titleRows(rows []table.Row) int {
	for n := 1; n < min(len(rows), 10); n++ {
		width := len(rows[n].Fields)
		if width > 1 && len(rows[n-1].Fields) != width && isKeyWord(rows[n].Fields[0]) && rows[n].Fields[0] != "" &&
			!slices.ContainsFunc(rows[:n], func(r table.Row) bool {
				return text.IsNumber(r.Fields[0]) || isKeyWord(r.Fields[0]) && len(r.Fields) == width
			}) {
			return n
		}
	}
	return 0
}

// isKeyWord reports whether a header is a usual one for the vertices' names.
func isKeyWord(header string) bool {
	return table.IsIndex(header) || table.OneOf(table.Word(header), `id ids name names node nodes vertex vertices
		nodeid nodename vertexid vertexname label key suid sharedname v1 gene protein`)
}

// takeHeader decides whether the first row is a header. isVertex reports whether
// a host has a name.
func (t *Table) takeHeader(isVertex func(string) bool) error {
	if t.rows() == 0 || t.opts.NoHeader {
		return nil
	}
	if !t.opts.Header {
		if is, err := t.startsWithHeader(isVertex); err != nil || !is {
			return err
		}
	}
	t.header, t.starts, t.lines = t.row(0), t.starts[1:], t.lines[1:]
	if t.rows() > 0 && t.fields(0) == len(t.header)+1 && t.width == len(t.header)+1 && (t.blanks || t.areFull(0)) {
		t.header = append([]string{""}, t.header...) // R's write.table gives the row names no header
	}
	t.width = len(t.header)
	seen := make(map[string]bool)
	for i, name := range t.header {
		if name != "" && seen[name] {
			t.header[i] += " (column " + strconv.Itoa(i+1) + ")"
		}
		seen[name] = true
	}
	for i := range t.rows() {
		if n := t.fields(i); n > t.width {
			return text.Errorf(t.line(i), "there are %d fields where the header has %d; a name that holds the delimiter needs quotes", n, t.width)
		}
	}
	return nil
}

func (t *Table) startsWithHeader(isVertex func(string) bool) (bool, error) {
	if t.opts.Values {
		return false, nil
	}
	first := t.row(0)
	// For each column, what is below the first row.
	recurs, numbers, repeats := make([]bool, len(first)), make([]int, len(first)), false
	seen := make(map[string]bool)
	below := min(t.rows()-1, 2000)
	for row := 1; row <= below; row++ {
		for i := range first {
			cell := t.cell(row, i)
			if recurs[i] = recurs[i] || cell == first[i] && cell != ""; numbers[i] == row-1 && (text.IsNumber(cell) || i > 0 && (cell == "" || cell == "NA")) {
				numbers[i]++
			}
		}
		if cell := t.cell(row, min(1, t.width-1)); !repeats {
			repeats, seen[cell] = seen[cell], true
		}
	}
	if first[0] == "" {
		return true, nil
	}
	if isVertex(first[0]) && !recurs[0] {
		return false, nil
	}
	for i, cell := range first {
		switch {
		case recurs[i] || text.IsNumber(cell) || cell == "NA" || cell == "":
		case numbers[i] == below && below > 0, isKeyWord(cell), table.IsAttributeWord(cell),
			strings.EqualFold(t.opts.NameColumn, cell), strings.EqualFold(t.opts.ColourColumn, cell):
			return true, nil
		}
	}
	switch {
	case isVertex(first[0]) && slices.Equal(first, []string{"0", "1"}) && t.cell(1, 0) == "0" && t.cell(1, 1) != "1":
		return true, nil // pandas numbers unnamed columns
	case text.IsNumber(first[0]) || slices.Contains(recurs, true):
		return false, nil
	case len(first) < t.width && t.areFull(1):
		t.noticef("line %d, %s, is taken for a header (--no-nodes-header reads it as a vertex)", t.line(0), text.Quote(strings.Join(first, " ")))
		return true, nil
	case t.width == 1:
		return false, nil // settled once it is known whether these are names or values
	case repeats:
		return false, text.Errorf(t.line(0), "%s could be a header or an isolated vertex; pass --nodes-header or --no-nodes-header", text.Quote(strings.Join(first, " ")))
	}
	t.noticef("line %d, %s, is read as an isolated vertex; if it is a header, pass --nodes-header", t.line(0), text.Quote(strings.Join(first, " ")))
	return false, nil
}

// columnName returns the name of the attribute in a column.
func (t *Table) columnName(i int) string {
	if t.header != nil && t.header[i] != "" {
		return t.header[i]
	}
	return "column " + strconv.Itoa(i+1)
}

// keyColumns returns the columns that may hold the names: the first, the one
// after an index, and those headed as names are.
func (t *Table) keyColumns() []int {
	columns := []int{0}
	for i := 1; i < len(t.header); i++ {
		if isKeyWord(t.header[i]) && t.header[i] != "" && (len(t.header) > 2 || table.IsIndex(t.header[0])) || i == 1 && table.IsIndex(t.header[0]) && len(t.header) > 2 {
			columns = append(columns, i)
		}
	}
	if len(columns) > 1 && table.IsIndex(t.header[0]) {
		columns = append(columns[1:], 0) // row numbers match numbered vertices by chance
	}
	return columns
}
