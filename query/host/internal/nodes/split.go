package nodes

import (
	"slices"
	"strings"

	"orbitcat/query/host/internal/split"
	"orbitcat/query/host/internal/text"
)

// Split returns a table for each key that a column gives the rows, by the keys' numbers.
// It returns nil unless the table has a header with that column.
func (t *VertexTable) Split(name string, keys *split.Keys) ([]*VertexTable, error) {
	isColumn := func(header string) bool { return strings.EqualFold(header, name) }
	if t.rows() == 0 || t.opts.NoHeader || t.opts.Values || !slices.ContainsFunc(t.row(0), isColumn) && !slices.ContainsFunc(t.comment, isColumn) {
		return nil, nil
	}
	t.opts.Header, t.opts.splitColumn = true, name
	if err := t.takeHeader(func(string) bool { return false }); err != nil {
		return nil, err
	}
	column := slices.IndexFunc(t.header, isColumn)
	if column < 0 {
		return nil, text.Errorf(1, "both a comment and the first row look like a header with the column %s", text.Quote(name))
	}
	tables, texts := []*VertexTable{}, [][]byte(nil)
	for row := range t.rows() {
		key, err := keys.Of([]byte(t.cell(row, column)))
		if err != nil {
			return nil, text.Errorf(t.line(row), "%w", err)
		}
		if int(key) == len(tables) {
			part := &VertexTable{opts: t.opts, header: t.header, starts: []int32{0}, ends: []int32{0}, width: t.width, blanks: t.blanks, notices: slices.Clip(t.notices)}
			part.opts.NoHeader = true // it is taken already
			tables, texts = append(tables, part), append(texts, nil)
		}
		part := tables[key]
		for i := range t.fields(row) {
			texts[key] = append(texts[key], t.cell(row, i)...)
			part.ends = append(part.ends, int32(len(texts[key])))
		}
		part.starts, part.lines = append(part.starts, int32(len(part.ends)-1)), append(part.lines, t.lines[row])
	}
	for i, part := range tables {
		part.text = string(texts[i])
	}
	return tables, nil
}

// splits reports whether the table was split by a column, which is then neither the
// vertices' names nor, unasked, their colour.
func (t *VertexTable) splits(column int) bool {
	return t.opts.splitColumn != "" && strings.EqualFold(t.columnName(column), t.opts.splitColumn)
}
