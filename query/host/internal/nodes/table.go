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
	"strconv"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
	"orbitcat/query/internal/bulk"
)

// Options says what the user has settled.
type Options struct {
	Header, NoHeader bool
	ByRow            bool // the hosts' vertices are row numbers
	Values           bool // the file's name says that it has one value a line

	Delimiter byte // 0 if it is to be detected

	// As flags name them: the column that matches the hosts' vertices, the one that
	// names them in results, and those that colour them.
	KeyColumn, NameColumn string
	ColourColumns         []string

	splitColumn string // set by Split
}

// A VertexTable is a table of vertices.
type VertexTable struct {
	opts      Options
	header    []string // nil if there is none
	comment   []string // the names of the columns, if a comment above them seems to give them
	text      string   // of all cells, end to end
	ends      []int32  // cell i is text[ends[i]:ends[i+1]]
	starts    []int32  // the first cell of each row, and of the next
	lines     []int32
	key       int // the column that matched the vertices, or -1 if the rows' numbers did
	keyColumn int
	keyCells  []string // that column, kept as it is needed again and again
	width     int
	blanks    bool // blanks separate the fields
	notices   []string
}

// Read reads a table. A partition of Pajek's (.clu) is one of values.
func Read(s *text.Stream, opts Options) (*VertexTable, error) {
	s.Allow(text.Wordy)
	sample, err := table.Sniff(s, table.Dialect{Delimiter: opts.Delimiter})
	if err != nil {
		return nil, err
	}
	t, skip := &VertexTable{opts: opts, starts: []int32{0}, ends: []int32{0}, blanks: sample.Delimiter == table.Blanks}, sample.Preamble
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
		t.comment = sample.CommentHeader(rows)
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

func (t *VertexTable) noticef(format string, args ...any) {
	t.notices = append(t.notices, fmt.Sprintf(format, args...))
}

func (t *VertexTable) rows() int { return len(t.lines) }

func (t *VertexTable) line(row int) int { return int(t.lines[row]) }

// fields returns the number of cells in a row.
func (t *VertexTable) fields(row int) int { return int(t.starts[row+1] - t.starts[row]) }

func (t *VertexTable) row(row int) []string {
	cells := make([]string, t.fields(row))
	for i := range cells {
		cells[i] = t.cell(row, i)
	}
	return cells
}

func (t *VertexTable) cell(row, column int) string {
	if column >= t.fields(row) {
		return ""
	}
	at := int(t.starts[row]) + column
	return t.text[t.ends[at]:t.ends[at+1]]
}

// column returns the cells of a column that may hold the names.
func (t *VertexTable) column(i int) []string {
	if t.keyCells == nil || t.keyColumn != i {
		t.keyColumn, t.keyCells = i, bulk.Make[string](t.rows())
		for row := range t.keyCells {
			t.keyCells[row] = t.cell(row, i)
		}
	}
	return t.keyCells
}

// Lists reports whether a row starts with the name, and that is not a value.
func (t *VertexTable) Lists(name string) bool {
	for row := 0; row < t.rows() && !t.opts.Values && !t.opts.ByRow; row++ {
		if t.cell(row, t.numberedKey()) == name {
			return true
		}
	}
	return false
}

// areFull reports whether all rows from one on have every column.
func (t *VertexTable) areFull(from int) bool {
	return int(t.starts[t.rows()]-t.starts[from]) == t.width*(t.rows()-from)
}

// columnName returns the name of the attribute in a column.
func (t *VertexTable) columnName(i int) string {
	if t.header != nil && t.header[i] != "" {
		return t.header[i]
	}
	return "column " + strconv.Itoa(i+1)
}

// numberedKey returns the column of names if a flag gives its number, and otherwise the first.
func (t *VertexTable) numberedKey() int {
	if n, ok := text.Natural(t.opts.KeyColumn); ok && n >= 1 && n <= int64(t.width) {
		return int(n) - 1
	}
	return 0
}

// keyColumns returns the columns that may hold the names: the one asked for; or else
// the first, the one after an index, and those headed as names are.
func (t *VertexTable) keyColumns() ([]int, error) {
	if t.opts.KeyColumn != "" {
		var names []string
		for i := range t.width {
			names = append(names, t.columnName(i))
			if t.isAsked(i, t.opts.KeyColumn) {
				return []int{i}, nil
			}
		}
		return nil, draft.Unknown("--nodes-name-column", t.opts.KeyColumn, names)
	}
	columns := []int{0}
	if t.splits(0) && t.width > 1 {
		columns[0] = 1
	}
	for i := 1; i < len(t.header); i++ {
		if table.IsKeyWord(t.header[i]) && t.header[i] != "" && !t.splits(i) || i == 1 && table.IsIndex(t.header[0]) && len(t.header) > 2 {
			columns = append(columns, i)
		}
	}
	if len(columns) > 1 && table.IsIndex(t.header[0]) {
		columns = append(columns[1:], 0) // row numbers match numbered vertices by chance
	}
	return columns, nil
}

// Describe returns, once the table is joined, the name and the role of each column,
// and the flags that settle what was detected.
func (t *VertexTable) Describe() (columns [][2]string, flags []string) {
	for i := range t.width {
		role := "attribute"
		if i == t.key {
			role = "vertex"
		} else if i == 0 && t.header != nil && table.IsIndex(t.header[0]) {
			role = "row name"
		}
		columns = append(columns, [2]string{t.columnName(i), role})
	}
	if t.header != nil {
		flags = []string{"--nodes-header"}
	} else if !t.opts.Values {
		flags = []string{"--no-nodes-header"}
	}
	if t.key < 0 {
		return columns, append(flags, "--nodes-by-row")
	}
	return columns, append(flags, "--nodes-name-column", strconv.Itoa(t.key+1))
}
