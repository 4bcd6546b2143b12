package read

import (
	"fmt"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/internal/bulk"
)

// A labeller numbers the labels of rows by some attributes, of which any may be nil.
type labeller struct {
	draft.Labeller
	attrs   []*draft.Attr
	columns [][]string
	others  [][]byte
	name    string // of the first attribute
}

func newLabeller(c draft.Colouring, attrs []*draft.Attr, rows int) *labeller {
	l := &labeller{Labeller: draft.Labeller{Colouring: c}}
	if len(attrs) == 0 {
		attrs = []*draft.Attr{nil}
	} else if attrs[0] != nil {
		l.name = attrs[0].Name
	}
	l.attrs = attrs
	for _, attr := range attrs {
		l.columns = append(l.columns, values(attr, rows))
	}
	return l
}

func (l *labeller) label(row int) (uint16, error) {
	l.others = l.others[:0]
	for _, column := range l.columns[1:] {
		l.others = append(l.others, []byte(column[row]))
	}
	return l.Number([]byte(l.columns[0][row]), l.others...)
}

// vertexLabel is label for a vertex, which has a label for each of its rows in a table.
func (l *labeller) vertexLabel(v int) (uint16, error) {
	var further [][]string // beside the attributes, of which some may not be the table's
	rows := 0
	for i, attr := range l.attrs {
		if attr == nil || attr.Further == nil {
			continue
		}
		if values := attr.Further(v); values != nil {
			further = bulk.AtLeast(further, len(l.attrs))
			further[i], rows = values, len(values)
		}
	}
	if rows == 0 {
		return l.label(v)
	}
	var labels []string
	for row := -1; row < rows; row++ {
		values := make([][]byte, len(l.attrs))
		for i, column := range l.columns {
			values[i] = []byte(column[v])
			if row >= 0 && further[i] != nil {
				values[i] = []byte(further[i][row])
			}
		}
		label, err := l.Label(values[0], values[1:])
		if err != nil {
			return 0, err
		}
		labels = append(labels, string(label))
	}
	return l.NumberOf([]byte(draft.JoinSet(labels)))
}

// values returns n values of an attribute, which are empty if it is nil.
func values(attr *draft.Attr, n int) []string {
	if attr == nil {
		return bulk.Make[string](n)
	}
	return attr.Values(n)
}

func (it *item) labelVertices(c draft.Colouring) (err error) {
	it.parts.Colours = bulk.Make[uint16](it.Vertices)
	if !it.vertexColours {
		return nil
	}
	l := newLabeller(c, it.vertexAttrs, it.Vertices)
	for v := range it.parts.Colours {
		if it.parts.Colours[v], err = l.vertexLabel(v); err != nil {
			return fmt.Errorf("--vertex-attr: %w", c.Explain(err, "vertex", l.name))
		}
	}
	it.parts.VertexLabels = l.Labels()
	return nil
}

// test marks as excluded the edges that fail a condition.
func (it *item) test(where []draft.Condition) error {
	for i := 0; i < len(where) && !it.Tested; i++ {
		condition, attr := where[i], it.EdgeAttrs.Find(where[i].Attr)
		if attr != nil && attr.Float32 {
			condition = condition.ForFloat32()
		}
		column := values(attr, it.EdgeCount())
		for position, e := range it.All() {
			if e.Colour == draft.Excluded {
				continue
			}
			if holds, err := condition.Holds(column[position]); err != nil {
				return fmt.Errorf("%s: %w", it.describe(*e), err)
			} else if !holds {
				e.Colour = draft.Excluded
			}
		}
	}
	return nil
}

// labelEdges gives each edge that is not excluded the index of its label in Labels.
func (it *item) labelEdges(c draft.Colouring) (err error) {
	if !it.edgeColours || it.Labels != nil {
		return nil
	}
	l := newLabeller(c, it.edgeAttrs, it.EdgeCount())
	for position, e := range it.All() {
		if e.Colour == draft.Excluded {
			continue
		}
		if e.Colour, err = l.label(position); err != nil {
			return fmt.Errorf("%s: %w", it.describe(*e), c.Explain(err, "edge", l.name))
		}
	}
	it.Labels = l.Labels()
	return nil
}
