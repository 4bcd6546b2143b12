package formats

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host/internal/draft"
)

// A dense gathers the non-zero entries of a square matrix, from text or NumPy.
type dense struct {
	// literal says that this is the paper's matrix: the diagonal holds the
	// vertices' colours, and the other entries the edges'. Otherwise entries are
	// weights, and those on the diagonal loops.
	literal bool
	entries []entry
}

type entry struct {
	row, column int32
	value       float64
}

func byPlace(a, b entry) int {
	return cmp.Or(cmp.Compare(a.row, b.row), cmp.Compare(a.column, b.column))
}

func (d *dense) set(row, column int, value float64) error {
	switch {
	case value == 0, math.IsNaN(value) && row == column && !d.literal:
		return nil
	case math.IsNaN(value):
		return fmt.Errorf("the entry in row %d, column %d is missing; write 0 for no edge", row+1, column+1)
	case d.literal && (value < 0 || value >= graphlet.MaxColours || value != math.Trunc(value)):
		return fmt.Errorf("the entry %v in row %d, column %d is not a colour from 0 to %d (--input-format adjacency reads weights)",
			value, row+1, column+1, graphlet.MaxColours-1)
	}
	d.entries = append(d.entries, entry{int32(row), int32(column), value})
	return nil
}

// graph returns the graph of order n, which is directed unless the matrix is symmetric.
func (d *dense) graph(n int, req draft.Request) *draft.Graph {
	slices.SortFunc(d.entries, byPlace)
	g := &draft.Graph{Vertices: n, Listed: true, LiteralVertices: d.literal, LiteralEdges: d.literal}
	g.Symmetric = !slices.ContainsFunc(d.entries, func(e entry) bool {
		at, found := slices.BinarySearchFunc(d.entries, entry{row: e.column, column: e.row}, byPlace)
		return !found || d.entries[at].value != e.value
	})
	if !g.Symmetric {
		g.Direction = draft.Directed
	}
	var values, colours *draft.Attr
	switch {
	case d.literal:
		g.VertexColour, g.EdgeColour = "colour", "colour"
		values, colours = g.EdgeAttrs.Named(g.EdgeColour), g.VertexAttrs.Named(g.VertexColour)
		colours.Default = "0"
	case req.WantsEdgeAttr() || d.weighted():
		values = g.EdgeAttrs.Named(draft.Weight, "value")
	}
	for _, e := range d.entries {
		switch {
		case d.literal && e.row == e.column:
			colours.Set(int(e.row), strconv.Itoa(int(e.value)))
		case g.Symmetric && e.row > e.column:
		case d.literal || req.WantsEdgeAttr():
			values.Set(g.Add(e.row, e.column), strconv.FormatFloat(e.value, 'g', -1, 64))
		default:
			g.Add(e.row, e.column)
		}
	}
	return g
}

func (d *dense) weighted() bool {
	return slices.ContainsFunc(d.entries, func(e entry) bool { return e.value != 1 })
}

// mayBeColours reports whether a matrix that was not read as the paper's would
// have meant something else if it had been.
func (d *dense) mayBeColours() bool {
	return !d.literal &&
		slices.ContainsFunc(d.entries, func(e entry) bool { return e.value != 1 || e.row == e.column }) &&
		!slices.ContainsFunc(d.entries, func(e entry) bool { return e.value < 0 || e.value > 16 || e.value != math.Trunc(e.value) })
}

const coloursNotice = "read as an adjacency matrix; if its entries are colours, with the vertices' on the diagonal, pass --input-format matrix"
