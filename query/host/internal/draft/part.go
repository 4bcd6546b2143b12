package draft

// Blank returns a graph with g's vertices and all that its file says of it, but with
// no edges and no attributes.
func (g *Graph) Blank(name string) *Graph {
	blank := *g
	blank.Name, blank.Edges, blank.TwoWay, blank.lines = name, nil, nil, nil
	blank.VertexAttrs, blank.EdgeAttrs = Attrs{}, Attrs{}
	return &blank
}

// Like adds an attribute with the names, the kind and the noted values of another.
func (as *Attrs) Like(other *Attr) *Attr {
	a := as.Named(other.Name, other.Aliases...)
	a.Obeyed, a.Float32, a.kind, a.seen = other.Obeyed, other.Float32, other.kind, other.seen
	return a
}

// Shared returns the value of each of n rows, and "" beyond them, for several goroutines.
func (a *Attr) Shared(n int) func(row int) string {
	var values []string
	if a.fill != nil || a.rows != nil || a.Default != "" {
		Unify([]*Attr{a})
		values = a.Values(n)
	}
	return func(row int) string {
		if row < len(values) {
			return values[row]
		}
		return ""
	}
}

// A Column gathers the values of an attribute row by row, in little memory.
type Column struct {
	text []byte
	ends []int
}

// Append adds the value of the next row.
func (c *Column) Append(value []byte) {
	c.text = append(Room(c.text, len(value)), value...)
	c.ends = append(Room(c.ends, 1), len(c.text))
}

// Extend adds the rows of another column.
func (c *Column) Extend(other *Column) {
	for _, end := range other.ends {
		c.ends = append(Room(c.ends, 1), len(c.text)+end)
	}
	c.text = append(Room(c.text, len(other.text)), other.text...)
}

// MoveTo makes the rows the values of an attribute, and empties the column.
func (c *Column) MoveTo(a *Attr) {
	text, ends := string(c.text), c.ends
	*c = Column{}
	a.Fill(func(row int) string {
		switch {
		case row >= len(ends):
			return "" // added by the table of vertices
		case row == 0:
			return text[:ends[0]]
		}
		return text[ends[row-1]:ends[row]]
	})
}
