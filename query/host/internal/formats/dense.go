package formats

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/layout"
	"orbitcat/query/host/internal/text"
)

// A dense gathers the non-zero entries of a matrix, from text or NumPy.
type dense struct {
	// literal says that this is the paper's matrix: the diagonal holds the
	// vertices' colours, and the other entries the edges'. Otherwise entries are
	// weights, and those on the diagonal loops.
	literal   bool
	twoMode   bool // the rows and the columns are different vertices
	isFloat32 bool
	entries   []entry
	missing   int // entries off the diagonal that are NA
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
	case value == 0:
		return nil
	case math.IsNaN(value) && !d.literal:
		if row != column || d.twoMode {
			d.missing++
		}
		return nil
	case math.IsNaN(value):
		return fmt.Errorf("the entry in row %d, column %d is missing; write 0 for no edge", row+1, column+1)
	case d.literal && (value < 0 || value >= graphlet.MaxColours || value != math.Trunc(value)):
		return fmt.Errorf("the entry %v in row %d, column %d is not a colour from 0 to %d (--input-format adjacency reads weights)",
			value, row+1, column+1, graphlet.MaxColours-1)
	}
	d.entries = append(draft.Room(d.entries, 1), entry{int32(row), int32(column), value})
	return nil
}

// graph returns the graph of order n, which is directed unless the matrix is symmetric up to rounding.
func (d *dense) graph(n int, req draft.Request) *draft.Graph {
	slices.SortFunc(d.entries, byPlace)
	g := &draft.Graph{Vertices: n, Listed: true, LiteralVertices: d.literal, LiteralEdges: d.literal}
	if g.Symmetric = d.symmetric(n); !g.Symmetric && !d.twoMode {
		g.Direction = draft.Directed
	}
	var values, colours *draft.Attr
	switch {
	case d.literal:
		g.VertexColour, g.EdgeColour = "colour", "colour"
		values, colours = g.EdgeAttrs.Named(g.EdgeColour), g.VertexAttrs.Named(g.VertexColour)
		colours.Default = "0"
	case req.Asked() || len(req.Where) > 0 || d.weighted():
		values = g.EdgeAttrs.Named(draft.Weight, "value", "r")
		values.Float32 = d.isFloat32
	}
	for _, e := range d.entries {
		switch {
		case d.literal && e.row == e.column:
			colours.Set(int(e.row), strconv.Itoa(int(e.value)))
		case g.Symmetric && e.row > e.column:
		case d.isFloat32 && values != nil && req.WantsEdgeValues():
			values.Set(g.Add(e.row, e.column), draft.Float32Text(e.value))
		case d.literal || values != nil && req.WantsEdgeValues():
			values.Set(g.Add(e.row, e.column), strconv.FormatFloat(e.value, 'g', -1, 64))
		default:
			g.Add(e.row, e.column)
		}
	}
	return g
}

// symmetric walks the sorted entries, which meet each row's mirror images in order.
func (d *dense) symmetric(n int) bool {
	next := make([]int, n+1) // by row
	for _, e := range d.entries {
		next[e.row+1]++
	}
	for row := range n {
		next[row+1] += next[row]
	}
	for _, e := range d.entries {
		at := next[e.column]
		next[e.column]++
		if at >= len(d.entries) || byPlace(d.entries[at], entry{row: e.column, column: e.row}) != 0 || !layout.Mirrors(d.entries[at].value, e.value) {
			return false
		}
	}
	return true
}

// sides returns the graph between the rows and the columns. Vertices keep any names
// that tell them all apart, and are otherwise L1, L2, ... and R1, R2, ...
func (d *dense) sides(sizes [2]int, names [2][]string, req draft.Request) *draft.Graph {
	for i := range d.entries {
		d.entries[i].column += int32(sizes[0])
	}
	g := d.graph(sizes[0]+sizes[1], req)
	g.Direction, g.Symmetric = draft.Undirected, false
	g.SetSides(sizes[0])
	g.IDs.Text = sideNames(sizes, names)
	return g
}

func sideNames(sizes [2]int, names [2][]string) []string {
	all := slices.Concat(names[0], names[1])
	if len(all) == sizes[0]+sizes[1] && draft.Distinct(all) {
		return all
	}
	all = all[:0]
	for side, prefix := range []string{"L", "R"} {
		for i := range sizes[side] {
			if names[side] != nil {
				all = append(all, prefix+names[side][i])
			} else {
				all = append(all, prefix+strconv.Itoa(i+1))
			}
		}
	}
	return all
}

// notices returns what the user should know of how the entries were read.
func (d *dense) notices() (notices []string) {
	if d.missing > 0 {
		notices = append(notices, "read "+text.Count(d.missing, "missing entry", "missing entries")+" as no edge")
	}
	if d.mayBeColours() {
		notices = append(notices, "read as an adjacency matrix; if its entries are colours, with the vertices' on the diagonal, pass --input-format matrix")
	}
	return notices
}

// notSquare ends the message about a matrix with more rows than columns, or fewer.
const notSquare = "if its rows and its columns are different vertices, pass --input-format biadjacency"

func (d *dense) weighted() bool {
	return slices.ContainsFunc(d.entries, func(e entry) bool { return e.value != 1 })
}

// mayBeColours reports whether a matrix that was not read as the paper's would
// have meant something else if it had been.
func (d *dense) mayBeColours() bool {
	return !d.literal && !d.twoMode &&
		slices.ContainsFunc(d.entries, func(e entry) bool { return e.value != 1 || e.row == e.column }) &&
		!slices.ContainsFunc(d.entries, func(e entry) bool { return e.value < 0 || e.value > 16 || e.value != math.Trunc(e.value) })
}
