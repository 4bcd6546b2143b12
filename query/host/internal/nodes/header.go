package nodes

import (
	"slices"
	"strconv"
	"strings"

	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// titleRows returns the number of rows that stand above a header and are not
// shaped like it.
func titleRows(rows []table.Row) int {
	for n := 1; n < min(len(rows), 10); n++ {
		width := len(rows[n].Fields)
		if width > 1 && len(rows[n-1].Fields) != width && (table.IsKeyWord(rows[n].Fields[0]) && rows[n].Fields[0] != "" ||
			slices.ContainsFunc(rows[n].Fields, func(f string) bool { return table.OneOf(table.Word(f), "id name") })) &&
			!slices.ContainsFunc(rows[:n], func(r table.Row) bool {
				return text.IsNumber(r.Fields[0]) || table.IsKeyWord(r.Fields[0]) && len(r.Fields) == width
			}) {
			return n
		}
	}
	return 0
}

// takeHeader decides whether the first row is a header. isVertex reports whether
// a host has a name.
func (t *VertexTable) takeHeader(isVertex func(string) bool) error {
	if t.rows() == 0 || t.opts.NoHeader {
		return nil
	}
	is, doubt, err := t.startsWithHeader(isVertex)
	switch {
	case !is && len(t.comment) >= t.width && (!t.blanks || t.opts.Header || slices.ContainsFunc(t.comment, t.isHeaderWord)) && !isVertex(t.comment[0]):
		t.header = t.comment
	case is || t.opts.Header:
		if doubt && !t.opts.Header {
			t.noticef("line %d, %s, is taken for a header (--no-nodes-header reads it as a vertex)", t.line(0), text.Quote(strings.Join(t.row(0), " ")))
		}
		t.header, t.starts, t.lines = t.row(0), t.starts[1:], t.lines[1:]
	default:
		if doubt {
			t.noticef("line %d, %s, is read as an isolated vertex; if it is a header, pass --nodes-header", t.line(0), text.Quote(strings.Join(t.row(0), " ")))
		}
		return err
	}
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

// isHeaderWord reports whether a cell is a usual header, or one that a flag names.
func (t *VertexTable) isHeaderWord(cell string) bool {
	return table.IsKeyWord(cell) || table.IsAttributeWord(cell) ||
		slices.ContainsFunc(append([]string{t.opts.KeyColumn, t.opts.NameColumn}, t.opts.ColourColumns...), func(name string) bool { return strings.EqualFold(name, cell) })
}

func (t *VertexTable) startsWithHeader(isVertex func(string) bool) (is, doubt bool, err error) {
	if t.opts.Values {
		return false, false, nil
	}
	first := t.row(0)
	// For each column, what is below the first row.
	recurs, numbers, repeats := make([]bool, len(first)), make([]int, len(first)), false
	seen := make(map[string]bool)
	below := min(t.rows()-1, 2000)
	for row := 1; row <= below; row++ {
		for i := range first {
			cell := t.cell(row, i)
			recurs[i] = recurs[i] || cell == first[i] && cell != ""
			if numbers[i] == row-1 && (text.IsNumber(cell) || i > 0 && (cell == "" || cell == "NA")) {
				numbers[i]++
			}
		}
		if cell := t.cell(row, min(1, t.width-1)); !repeats {
			repeats, seen[cell] = seen[cell], true
		}
	}
	if first[0] == "" {
		return true, false, nil
	}
	key := t.numberedKey()
	if key < len(first) && isVertex(first[key]) && !recurs[key] {
		return false, false, nil
	}
	for i, cell := range first {
		switch {
		case recurs[i] || text.IsNumber(cell) || cell == "NA" || cell == "":
		case numbers[i] == below && below > 0, t.isHeaderWord(cell):
			return true, false, nil
		}
	}
	switch {
	case isVertex(first[0]) && slices.Equal(first, []string{"0", "1"}) && t.cell(1, 0) == "0" && t.cell(1, 1) != "1":
		return true, false, nil // pandas numbers unnamed columns
	case text.IsNumber(first[0]) || slices.Contains(recurs, true):
		return false, false, nil
	case len(first) < t.width && t.areFull(1):
		return true, true, nil
	case t.width == 1:
		return false, false, nil // settled once it is known whether these are names or values
	case repeats:
		return false, false, text.Errorf(t.line(0), "%s could be a header or an isolated vertex; pass --nodes-header or --no-nodes-header", text.Quote(strings.Join(first, " ")))
	}
	return false, true, nil
}
