package nodes

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"orbitcat/query/host/internal/adjacency"
	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// A Host is a draft to join a table to.
type Host struct {
	*draft.Graph
	Shared bool // it shares its file, and so the table, with other graphs

	// keys are the ways in which a table may name its vertices.
	keys     []adjacency.Names
	keyAttrs [4]*draft.Attr // beside keys; nil for the ids
}

// A match says how rows find their vertices.
type match struct {
	column   int // of the names; -1 if rows count from first
	first    int
	key      int // into a host's keys
	added    int
	isolated string // the name of a vertex that was added
	found    int
	missing  string            // the name of a vertex without a row
	later    map[int32][]int32 // by a vertex's first row: its later rows that differ from that
	row      func(names *adjacency.Names, v int32) (int32, bool)
}

// Join gives the hosts the table's columns as attributes and its other rows as
// isolated vertices, and returns notices.
func (t *VertexTable) Join(hosts []*Host) ([]string, error) {
	total := 0
	for _, h := range hosts {
		total += h.Vertices
		h.keys = []adjacency.Names{h.IDs, h.IDs, h.IDs, h.IDs}
		for i, name := range []string{t.opts.NameColumn, "label", "name"} {
			if attr := h.VertexAttrs.Find(name); attr != nil && attr.Name != h.VertexColour {
				if names := attr.Values(h.Vertices); draft.Distinct(names) {
					h.keys[i+1], h.keyAttrs[i+1] = adjacency.Names{Text: names}, attr
				}
			}
		}
	}
	isVertex := func(name string) bool {
		return slices.ContainsFunc(hosts, func(h *Host) bool {
			return slices.ContainsFunc(h.keys, func(k adjacency.Names) bool { return k.Has(h.Vertices, name) })
		})
	}
	if err := t.takeHeader(isVertex); err != nil {
		return nil, err
	}
	m, err := t.match(hosts, total)
	if err != nil {
		return nil, err
	}
	if err := t.checkRows(m); err != nil {
		return nil, err
	}
	t.key = m.column
	for _, h := range hosts {
		t.apply(h, m)
	}
	if m.found < total {
		t.noticef("the table lacks %s of the host, such as %s", text.Count(total-m.found, "vertex", "vertices"), text.Quote(m.missing))
	}
	if len(m.later) > 0 {
		first := slices.Min(slices.Collect(maps.Keys(m.later)))
		t.noticef("the table lists %s again, differently, such as %s on line %d; each row gives its vertex a label",
			text.Count(len(m.later), "vertex", "vertices"), text.Quote(t.cell(int(first), m.column)), t.line(int(m.later[first][0])))
	}
	if m.added > 0 {
		t.noticef("the table adds %s, such as %s", text.Count(m.added, "isolated vertex", "isolated vertices"), text.Quote(m.isolated))
	}
	return t.notices, nil
}

// try counts the vertices that have rows.
func (m *match) try(hosts []*Host) {
	for _, h := range hosts {
		for v := range int32(h.Vertices) {
			if _, ok := m.row(&h.keys[m.key], v); ok {
				m.found++
			} else if m.missing == "" {
				m.missing = h.keys[m.key].At(v)
			}
		}
	}
}

// match returns the best way to match rows to the total vertices of the hosts.
func (t *VertexTable) match(hosts []*Host, total int) (*match, error) {
	if t.rows() == 0 && total > 0 {
		return nil, errors.New("the table has no rows, so it matches none of the host's names")
	}
	if t.opts.Values && t.opts.KeyColumn != "" {
		return nil, errors.New("--nodes-name-column: the table has one value a line, and no names")
	}
	if t.opts.ByRow || t.opts.Values {
		return t.matchByRow(hosts, total, false)
	}
	var best *match
	columns, err := t.keyColumns()
	if err != nil {
		return nil, err
	}
	for _, column := range columns {
		row := t.index(column)
		for key := 0; key < len(Host{}.keyAttrs) && (best == nil || best.found < total); key++ {
			m := &match{column: column, key: key, row: row}
			m.try(hosts)
			if best == nil || m.found > best.found {
				best = m
			}
		}
	}
	if t.width == 1 && t.opts.KeyColumn == "" && total > 0 && (2*best.found < total || t.names(best) < t.rows()) {
		if m, err := t.matchByRow(hosts, total, true); err == nil {
			t.noticef("the table has one column and no names, so line by line it colours the vertices from %d on", m.first)
			return m, nil
		}
	}
	if 2*best.found >= total && (best.found > 1 || total < 2) {
		return best, nil
	}
	hint, better := "one of its columns must hold those names", false
	for column := range min(t.width, 50) {
		m := &match{row: t.index(column)}
		m.try(hosts)
		better = better || m.found > best.found
		if 2*m.found >= total && m.found > 1 {
			hint = fmt.Sprintf("column %d has them: pass --nodes-name-column %[1]d", column+1)
			break
		}
	}
	// A table may label only some vertices, such as the genes of a disease.
	if t.width > 1 && !better && 2*best.found > t.names(best) {
		return best, nil
	}
	if text.IsInteger(best.missing) {
		hint += "; if the edges give row numbers of the table, pass --nodes-by-row"
	}
	return nil, fmt.Errorf("the table matches only %d of the host's %d vertices: it has names such as %s, and the host such as %s; %s",
		best.found, total, text.Quote(t.cell(t.rows()-1, best.column)), text.Quote(best.missing), hint)
}

// index returns a function that finds a vertex's first row by a column.
func (t *VertexTable) index(column int) func(*adjacency.Names, int32) (int32, bool) {
	// Small decimal names, which most are, go in an array.
	small, others := make([]int32, 2*t.rows()+2), make(map[string]int32)
	for row := t.rows() - 1; row >= 0; row-- {
		name := t.cell(row, column)
		if n, ok := adjacency.Decimal(name); ok && int(n) < len(small) {
			small[n] = int32(row) + 1
		} else {
			others[name] = int32(row) + 1
		}
	}
	return func(names *adjacency.Names, v int32) (int32, bool) {
		var row int32
		if n, ok := names.Number(v); ok && int(n) < len(small) {
			row = small[n]
		} else {
			row = others[names.At(v)]
		}
		return row - 1, row > 0
	}
}

// names returns the number of different names in the rows.
func (t *VertexTable) names(m *match) (distinct int) {
	names := adjacency.Names{Text: t.column(m.column)}
	for row := range int32(t.rows()) {
		if first, _ := m.row(&names, row); first == row {
			distinct++
		}
	}
	return distinct
}

// matchByRow takes the hosts' ids for row numbers: from 0 if a vertex has that
// id, and otherwise from 1. If exact is set, the last row must be a vertex.
func (t *VertexTable) matchByRow(hosts []*Host, total int, exact bool) (*match, error) {
	m, top := &match{column: -1, first: 1, found: total}, 0
	for _, h := range hosts {
		for v := range int32(h.Vertices) {
			n, ok := h.IDs.Number(v)
			if !ok {
				return nil, fmt.Errorf("the table is read by row, but the vertex %s is not a row number", text.Quote(h.IDs.At(v)))
			}
			m.first, top = min(m.first, int(n)), max(top, int(n))
		}
	}
	if need := top - m.first + 1; t.rows() < need || exact && t.rows() > need {
		return nil, fmt.Errorf("the table is read by row and has %d, but the vertices are numbered from %d to %d", t.rows(), m.first, top)
	}
	m.row = func(names *adjacency.Names, v int32) (int32, bool) {
		n, _ := names.Number(v)
		return int32(int(n) - m.first), true
	}
	return m, nil
}

// checkRows refuses a row without a name, and notes those that list a vertex again.
func (t *VertexTable) checkRows(m *match) error {
	if m.column < 0 {
		return nil
	}
	names := adjacency.Names{Text: t.column(m.column)}
	for row, name := range names.Text {
		first, _ := m.row(&names, int32(row))
		switch {
		case name == "":
			return text.Errorf(t.line(row), "the vertex's name, in column %d, is missing", m.column+1)
		case t.header == nil && t.blanks && t.fields(row) > 1 && t.fields(row) != t.width:
			return text.Errorf(t.line(row), "there are %d fields here but %d in another line; names and labels with spaces need quotes, tabs or commas", t.fields(row), t.width)
		case int(first) == row || slices.Equal(t.row(row), t.row(int(first))):
			continue
		}
		for column := range t.width {
			if t.isAsked(column, t.opts.NameColumn) && t.cell(row, column) != t.cell(int(first), column) {
				return text.Errorf(t.line(row), "the vertex %s is listed again, with another --vertex-name than on line %d", text.Quote(name), t.line(int(first)))
			}
		}
		if m.later == nil {
			m.later = make(map[int32][]int32)
		}
		m.later[first] = append(m.later[first], int32(row))
	}
	return nil
}
