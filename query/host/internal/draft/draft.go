// Package draft holds a graph as a file states it: with its loops, repeats and
// attributes, before any of those become colours. Every format makes drafts.
package draft

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"orbitcat/query/host/internal/adjacency"
	"orbitcat/query/host/internal/bulk"
	"orbitcat/query/host/internal/text"
)

// An Edge is an edge of a draft. Its Colour is unused, or indexes Graph.Labels.
type Edge = adjacency.Edge

// A Direction is what a file says of its edges.
type Direction int

// The directions.
const (
	Unstated Direction = iota
	Directed
	Undirected
)

// A Graph is one graph of a file.
type Graph struct {
	Name      string
	Direction Direction
	Vertices  int
	IDs       adjacency.Names
	Listed    bool   // the file gives the vertices an order of their own
	NameAttr  string // the attribute that names the vertices, if not their label

	// CalledDirected says that a comment, which is no declaration, says so.
	CalledDirected bool

	// Edges holds the edges in the file's order, in any number of runs. An
	// edge's position counts through all the runs.
	Edges [][]Edge

	// In a directed host, the edges at the positions TwoWay (ascending), or all
	// of them if Symmetric is set, stand for an arc each way.
	TwoWay    []int
	Symmetric bool

	// BothWays says that the format lists an undirected edge in each direction,
	// so that the second is no repeat to tell the user of.
	BothWays bool

	VertexAttrs, EdgeAttrs Attrs

	// Labels is set by a format that has itself picked the edge attribute asked
	// for. Each edge's Colour is then the index of its label.
	Labels []string

	// VertexColour and EdgeColour name the attributes that the format defines
	// as colours. If they are literal, their values are the colours themselves.
	VertexColour, EdgeColour      string
	LiteralVertices, LiteralEdges bool

	lines [][2]int // positions and their lines, where those do not simply count on
}

// A File is what a format makes of its input.
type File struct {
	Format     string
	Graphs     []*Graph
	Collection bool // the format holds a set of graphs
	Project    bool // its graphs are unrelated, and the first is the one meant
	Notices    []string
}

// One returns a file of one graph.
func One(g *Graph, notices ...string) *File { return &File{Graphs: []*Graph{g}, Notices: notices} }

// Noticef adds a notice.
func (f *File) Noticef(format string, args ...any) {
	f.Notices = append(f.Notices, fmt.Sprintf(format, args...))
}

// A Request is what a format needs to know of the user's options.
type Request struct {
	EdgeAttr string
	EdgeSign bool
	Strict   bool // each edge must be one edge of the host
	Threads  int
}

// WantsEdgeAttr reports whether some attribute will colour the edges. If not,
// a format need only declare their attributes.
func (r Request) WantsEdgeAttr() bool { return r.EdgeSign || r.EdgeAttr != "" }

// Add appends an edge to a graph that has at most one run, and returns its position.
func (g *Graph) Add(from, to int32) int {
	if g.Edges == nil {
		g.Edges = make([][]Edge, 1)
	}
	g.Edges[0] = append(Room(g.Edges[0], 1), Edge{From: from, To: to})
	return len(g.Edges[0]) - 1
}

// Room returns s with room for n more. It doubles where append would grow by a
// quarter, which copies four times as much.
func Room[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return append(bulk.Make[T](2*len(s) + n + 3)[:0], s...)
}

// NoteLine records the line of the edge at a position. Positions must ascend.
func (g *Graph) NoteLine(position, line int) {
	if n := len(g.lines); n == 0 || g.lines[n-1][1]-g.lines[n-1][0] != line-position {
		g.lines = append(g.lines, [2]int{position, line})
	}
}

// Fault returns an error about the edge at a position, with its line if known.
func (g *Graph) Fault(position int, format string, args ...any) error {
	for _, noted := range slices.Backward(g.lines) {
		if noted[0] <= position {
			return text.Errorf(noted[1]+position-noted[0], format, args...)
		}
	}
	return fmt.Errorf(format, args...)
}

// EdgeCount returns the number of edges.
func (g *Graph) EdgeCount() int {
	n := 0
	for _, run := range g.Edges {
		n += len(run)
	}
	return n
}

// SettleDirection sets the direction of a graph whose edges each state their
// own, the undirected ones being listed in TwoWay.
func (g *Graph) SettleDirection() {
	switch n := g.EdgeCount(); {
	case len(g.TwoWay) < n:
		g.Direction = Directed
	case n > 0:
		g.Direction, g.TwoWay = Undirected, nil
	}
}

// Renumber moves each vertex v to place[v] in the edges.
func (g *Graph) Renumber(place []int32) {
	for _, run := range g.Edges {
		for i := range run {
			e := &run[i]
			e.From, e.To = place[e.From], place[e.To]
		}
	}
}

// OrderByValue sorts the vertices by value if all their ids, which must be
// text, are integers. The vertices must have no attributes yet.
func (g *Graph) OrderByValue() {
	ids := g.IDs.Text
	if slices.ContainsFunc(ids, func(id string) bool {
		if text.IsInteger(id) {
			return false
		}
		value, ok := text.Number(id) // as NumPy and pandas write them: 1.0
		return !ok || value != math.Trunc(value) || math.IsInf(value, 0)
	}) {
		return
	}
	type keyed struct {
		value float64 // rounded, so only a first key
		v     int32
	}
	order := bulk.Make[keyed](len(ids))
	for v, id := range ids {
		value, _ := text.Number(id)
		order[v] = keyed{value, int32(v)}
	}
	slices.SortFunc(order, func(a, b keyed) int {
		if a.value != b.value {
			return cmp.Compare(a.value, b.value)
		}
		x, y := strings.TrimLeft(ids[a.v], "-0"), strings.TrimLeft(ids[b.v], "-0")
		bySize := cmp.Or(cmp.Compare(len(x), len(y)), cmp.Compare(x, y))
		if a.value < 0 {
			bySize = -bySize
		}
		return cmp.Or(bySize, cmp.Compare(ids[a.v], ids[b.v]))
	})
	place := make([]int32, len(ids))
	g.IDs.Text = bulk.Make[string](len(ids))
	for at, k := range order {
		place[k.v], g.IDs.Text[at] = int32(at), ids[k.v]
	}
	g.Renumber(place)
}

// A file may declare freeVertices vertices that it never mentions, and
// verticesPerItem more for each vertex or edge that it does list.
const (
	freeVertices    = 1 << 22
	verticesPerItem = 16
)

// CheckDeclared refuses a declared number of vertices that is out of all
// proportion to the items listed, so that a size alone never claims much memory.
func CheckDeclared(vertices int64, items int) error {
	if limit := min(freeVertices+verticesPerItem*int64(items), math.MaxInt32-1); vertices > limit {
		return fmt.Errorf("%d vertices are declared, but the limit is %d for a file that lists this few vertices and edges", vertices, limit)
	}
	return nil
}
