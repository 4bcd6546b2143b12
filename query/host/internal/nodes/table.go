// Package nodes reads a table of vertices and joins it to drafts.
//
// Such a table says little about itself, so the hosts' names settle it: which
// column holds the names, and whether the first row is a header.
package nodes

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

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
	opts    Options
	header  []string // nil if there is none
	cells   []string // of all rows, end to end
	starts  []int    // of each row in cells, and of the next
	lines   []int
	width   int
	blanks  bool // blanks separate the fields
	notices []string
}

// Read reads a table. A partition of Pajek's (.clu) is one of values.
func Read(s *text.Stream, opts Options) (*Table, error) {
	sample, err := table.Sniff(s, 0)
	if err != nil {
		return nil, err
	}
	t, skip := &Table{opts: opts, starts: []int{0}, blanks: sample.Delimiter == table.Blanks}, sample.Preamble
	rows := sample.Rows
	if len(rows) > 0 && strings.EqualFold(rows[0].Fields[0], "*vertices") {
		skip, rows, t.opts.Values = rows[0].Last, rows[1:], true
	}
	if t.opts.Values {
		return t, t.readValues(s, skip)
	}
	if n := titleRows(rows); n > 0 && !opts.NoHeader {
		skip = rows[n-1].Last
		t.noticef("line %d, %s, is taken for a title and skipped", rows[0].Line, text.Quote(strings.Join(rows[0].Fields, " ")))
	}
	var bytes []byte
	var ends []int
	err = table.Each(s, sample.Dialect, skip, func(line int, fields [][]byte) error {
		for _, f := range fields {
			bytes = append(bytes, f...)
			ends = append(ends, len(bytes))
		}
		t.starts, t.lines, t.width = append(t.starts, len(ends)), append(t.lines, line), max(t.width, len(fields))
		return nil
	})
	all, start := string(bytes), 0
	t.cells = make([]string, len(ends))
	for i, end := range ends {
		t.cells[i], start = all[start:end], end
	}
	return t, err
}

// readValues reads one value a line. An empty line is a missing value, unless
// only such lines follow.
func (t *Table) readValues(s *text.Stream, skip int) error {
	s.Skip(skip)
	empty := 0
	for line, ok := s.Line(); ok; line, ok = s.Line() {
		switch value := strings.TrimSpace(string(line)); {
		case value == "":
			empty++
		case strings.HasPrefix(value, "% ") && t.rows() == 0:
		default:
			t.cells = append(append(t.cells, make([]string, empty)...), strings.Trim(value, `"`))
			for empty = 0; t.rows() < len(t.cells); {
				t.starts, t.lines = append(t.starts, t.rows()+1), append(t.lines, s.Lines())
			}
		}
	}
	t.width = 1
	return s.Err()
}

func (t *Table) noticef(format string, args ...any) {
	t.notices = append(t.notices, fmt.Sprintf(format, args...))
}

func (t *Table) rows() int { return len(t.lines) }

func (t *Table) row(i int) []string { return t.cells[t.starts[i]:t.starts[i+1]] }

func (t *Table) cell(row, column int) string {
	if at := t.starts[row] + column; at < t.starts[row+1] {
		return t.cells[at]
	}
	return ""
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
	if t.rows() > 0 && len(t.row(0)) == len(t.header)+1 && t.width == len(t.header)+1 && (t.blanks || t.allRowsAre(t.width)) {
		t.header = append([]string{""}, t.header...) // R's write.table gives the row names no header
	}
	t.width = len(t.header)
	for i := range t.rows() {
		if n := len(t.row(i)); n > t.width {
			return text.Errorf(t.lines[i], "there are %d fields where the header has %d; a name that holds the delimiter needs quotes", n, t.width)
		}
	}
	return nil
}

func (t *Table) allRowsAre(width int) bool { return t.starts[t.rows()]-t.starts[0] == width*t.rows() }

func (t *Table) startsWithHeader(isVertex func(string) bool) (bool, error) {
	if t.opts.Values {
		return false, nil
	}
	first := t.row(0)
	// For each column, what is below the first row.
	recurs, numbers, repeats := make([]bool, len(first)), make([]int, len(first)), false
	seen := make(map[string]bool)
	below := min(t.rows()-1, 10000)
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
	case len(first) < t.width && len(t.cells)-len(first) == t.width*(t.rows()-1):
		t.noticef("line %d, %s, is taken for a header (--no-nodes-header reads it as a vertex)", t.lines[0], text.Quote(strings.Join(first, " ")))
		return true, nil
	case t.width == 1:
		return false, nil // settled once it is known whether these are names or values
	case repeats:
		return false, text.Errorf(t.lines[0], "%s could be a header or an isolated vertex; pass --nodes-header or --no-nodes-header", text.Quote(strings.Join(first, " ")))
	}
	t.noticef("line %d, %s, is read as an isolated vertex; if it is a header, pass --nodes-header", t.lines[0], text.Quote(strings.Join(first, " ")))
	return false, nil
}

// columnName returns the name of the attribute in a column.
func (t *Table) columnName(i int) string {
	if t.header != nil && t.header[i] != "" && slices.Index(t.header, t.header[i]) == i {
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
