package write

import (
	"bufio"
	"io"
	"maps"
	"slices"
	"strconv"

	"orbitcat/catalogue/graphlet"
)

// describeRows writes the names of each row's root.
func (m *matrix) describeRows(w io.Writer) error {
	l := newLayout(m.opts.RowCommas, m.source.Spec().Kind, m.opts.Graphs)
	out := bufio.NewWriter(w) // keeps its first error for Flush
	line := l.appendHeader(l.appendFields(nil, "row"))
	_, _ = out.Write(endLine(line, 0))
	row := int64(0)
	for graph, root := range m.source.Roots().All() {
		g := m.source.Graphs()[graph]
		line = append(strconv.AppendInt(line[:0], row, 10), l.separator)
		_, _ = out.Write(endLine(l.appendRoot(line, graph, g, alongArc(g, l.kind, root)), 0))
		row++
	}
	return out.Flush()
}

// describeColumns writes the order, number and form of the columns.
func (m *matrix) describeColumns(w io.Writer) error {
	l := newLayout(m.opts.ColumnCommas, m.source.Spec().Kind, nil)
	numbered := !m.source.Numbering().ByForm()
	out := bufio.NewWriter(w) // keeps its first error for Flush
	if spec := m.source.Spec(); spec.Patterns != nil {
		_, _ = out.Write(endLine(l.appendFields(nil, "column", "order", "pattern", "text"), 0))
		for i, p := range spec.Patterns {
			line := l.appendFields(nil, strconv.Itoa(i), strconv.Itoa(p.Form.Order(spec.Type.Directed)), strconv.Itoa(i))
			_, _ = out.Write(append(AppendName(line, p.Text, l.format), '\n'))
		}
		return out.Flush()
	}
	line := l.appendFields(nil, "column", "order")
	if numbered {
		line = l.appendFields(line, l.numberHeading())
	}
	_, _ = out.Write(append(line, "form\n"...))
	columns := slices.Sorted(maps.Keys(m.occupied))
	for column := uint64(0); m.occupied == nil && column < m.columns; column++ {
		columns = append(columns, column)
	}
	for _, column := range columns {
		form, err := m.form(column)
		if err != nil {
			return err
		}
		order, number := m.number(column)
		line = append(strconv.AppendUint(line[:0], column, 10), l.separator, '0'+byte(order), l.separator)
		if numbered {
			line = append(strconv.AppendUint(line, number, 10), l.separator)
		}
		line = append(l.appendForm(line, form), '\n')
		_, _ = out.Write(line)
	}
	return out.Flush()
}

// number returns a column's order and, unless it is numbered by form, its number.
func (m *matrix) number(column uint64) (order int, number uint64) {
	numbers := m.source.Numbering()
	if numbers.ByForm() {
		return m.forms[column].Order(m.source.Spec().Type.Directed), 0
	}
	order = numbers.Order(column)
	return order, column - numbers.Base(order)
}

// form returns a column's printed form.
func (m *matrix) form(column uint64) (graphlet.Form, error) {
	if m.source.Numbering().ByForm() {
		return m.forms[column], nil
	}
	return m.source.Numbering().Form(m.number(column))
}
