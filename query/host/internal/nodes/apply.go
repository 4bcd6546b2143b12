package nodes

import (
	"slices"
	"strconv"
	"strings"

	"orbitcat/query/host/internal/adjacency"
	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
)

// apply joins the table to one host.
func (t *VertexTable) apply(h *Host, m *match) {
	rowOf, vertexOf := make([]int32, h.Vertices), []int32(nil)
	if !h.Shared {
		vertexOf = slices.Repeat([]int32{-1}, t.rows())
	}
	for v := range rowOf {
		if rowOf[v], _ = m.row(&h.keys[m.key], int32(v)); rowOf[v] >= 0 && !h.Shared {
			vertexOf[rowOf[v]] = int32(v)
		}
	}
	if !h.Shared {
		rowOf = t.extend(h, m, rowOf, vertexOf)
	}
	var values []*draft.Attr
	for i := range t.width {
		index := i == 0 && t.header != nil && table.IsIndex(t.header[0])
		if extra := i != m.column && !index && !t.splits(i); extra || t.isAsked(i, t.opts.NameColumn) || slices.ContainsFunc(t.opts.ColourColumns, func(name string) bool { return t.isAsked(i, name) }) {
			attr := h.VertexAttrs.Named(t.columnName(i), strconv.Itoa(i+1))
			attr.Fill(func(v int) string {
				if rowOf[v] < 0 {
					return ""
				}
				return t.cell(int(rowOf[v]), i)
			})
			attr.Further = t.further(m, rowOf, i)
			if extra {
				values = append(values, attr)
			}
		}
	}
	switch {
	case m.column < 0 && len(values) > 1 && t.opts.NameColumn == "" && draft.Distinct(values[0].Values(len(rowOf))):
		// The name comes first here too.
		h.NameAttr = values[0].Name
		if len(values) == 2 {
			h.VertexColour = values[1].Name
		}
	case len(values) == 1 && h.VertexAttrs.Find(t.opts.NameColumn) != values[0]:
		h.VertexColour, h.LiteralVertices = values[0].Name, false
	}
}

// further returns a column's draft.Attr.Further, for vertices whose first rows are known.
func (t *VertexTable) further(m *match, rowOf []int32, column int) func(v int) []string {
	if m.later == nil {
		return nil
	}
	return func(v int) (values []string) {
		for _, row := range m.later[rowOf[v]] {
			values = append(values, t.cell(int(row), column))
		}
		return values
	}
}

// isAsked reports whether a flag's value means the column.
func (t *VertexTable) isAsked(column int, name string) bool {
	return strings.EqualFold(name, t.columnName(column)) || name == strconv.Itoa(column+1)
}

// extend adds the rows that are no vertex yet, and gives a host that has no
// order of its own the table's. It returns the row of each vertex, or -1.
func (t *VertexTable) extend(h *Host, m *match, rowOf, vertexOf []int32) []int32 {
	var names adjacency.Names
	if m.column >= 0 {
		names.Text = t.column(m.column)
	}
	var added []string
	for row := range int32(t.rows()) {
		if vertexOf[row] >= 0 {
			continue
		}
		name := strconv.Itoa(m.first + int(row))
		if m.column >= 0 {
			if first, _ := m.row(&names, row); first != row {
				continue
			}
			name = names.Text[row]
		}
		m.added, m.isolated = m.added+1, name
		vertexOf[row], rowOf, added = int32(len(rowOf)), append(rowOf, row), append(added, name)
	}
	listed := h.Listed || len(h.VertexAttrs.List) > 0
	if len(added) == 0 && (listed || slices.IsSorted(rowOf) && !slices.Contains(rowOf, -1)) {
		return rowOf
	}
	ids := make([]string, h.Vertices, len(rowOf))
	for v := range ids {
		ids[v] = h.IDs.At(int32(v))
	}
	ids = append(ids, added...)
	if attr := h.keyAttrs[m.key]; attr != nil {
		// A new vertex has the table's name for an id too, unless that is taken.
		for i, name := range added {
			attr.Set(h.Vertices+i, name)
		}
		if !draft.Distinct(ids) {
			ids = attr.Values(len(ids))
		}
	}
	h.Vertices, h.IDs = len(ids), adjacency.Names{Text: ids}
	if listed {
		return rowOf
	}
	order := slices.DeleteFunc(vertexOf, func(v int32) bool { return v < 0 })
	for v, row := range rowOf {
		if row < 0 {
			order = append(order, int32(v))
		}
	}
	place, rows := make([]int32, len(ids)), make([]int32, len(ids))
	h.IDs.Text = make([]string, len(ids))
	for at, v := range order {
		place[v], rows[at], h.IDs.Text[at] = int32(at), rowOf[v], ids[v]
	}
	h.Renumber(place)
	return rows
}
