// Package draft holds a graph as a file states it: with its loops, repeats and
// attributes, before any of those become colours. Every format makes drafts.
package draft

import (
	"fmt"
	"slices"

	"orbitcat/query/host/internal/adjacency"
	"orbitcat/query/host/internal/text"
	"orbitcat/query/internal/bulk"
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

// DirectionSigns are what hints that a list of edges is directed, though it does not say so.
type DirectionSigns struct {
	Words         bool // its header has words such as from and to, or a comment calls it directed
	Values        bool // its rows have numbers that vary, and are not known to be equal both ways
	UnequalValues bool // some attribute differs between the two directions of a pair
}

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
	Signs          DirectionSigns

	// Edges holds the edges in the file's order, in any number of runs. An
	// edge's position counts through all the runs.
	Edges [][]Edge

	// In a directed host, the edges at the positions TwoWay (ascending), or all
	// of them if Symmetric is set, stand for an arc each way.
	TwoWay    []int
	Symmetric bool
	Mutual    bool // some of TwoWay are two arcs by the file's own word, even if no edge is one arc

	// BothWays says that the format lists an undirected edge in each direction,
	// so that the second is no repeat to tell the user of.
	BothWays bool

	VertexAttrs, EdgeAttrs Attrs

	// Labels is set by a format that has itself picked the edge attribute asked
	// for. Each edge's Colour is then the index of its label.
	Labels []string

	// Tested is set by a format that has itself applied the request's conditions.
	Tested bool

	// VertexColour and EdgeColour name the attributes that the format defines
	// as colours. If they are literal, their values are the colours themselves.
	VertexColour, EdgeColour      string
	LiteralVertices, LiteralEdges bool

	// Members is set if the draft is a union of several graphs.
	Members []Member

	lines [][2]int // positions and their lines, where those do not simply count on
}

// A File is what a format makes of its input.
type File struct {
	Format     string
	Graphs     []*Graph
	Collection bool // the format holds a set of graphs
	Project    bool // its graphs are unrelated, and the first is the one meant
	Notices    []string

	Columns [][2]string // of a table: the name and the role of each
	Flags   []string    // that settle what was detected, other than the direction
}

// One returns a file of one graph.
func One(g *Graph, notices ...string) *File { return &File{Graphs: []*Graph{g}, Notices: notices} }

// Noticef adds a notice.
func (f *File) Noticef(format string, args ...any) {
	f.Notices = append(f.Notices, fmt.Sprintf(format, args...))
}

// Warning starts a notice that the graph may not be the one meant.
const Warning = "warning: "

// A Request is what a format needs to know of the user's options.
type Request struct {
	Colouring       // of the edges
	Plain      bool // the edges get no colours, even if the format has some
	Where      []Condition
	SplitBy    string   // the attribute by which the rows will be dealt out to graphs
	OfVertices []string // the attributes of vertices that flags name
	Inspect    bool     // the values of every attribute will be counted
	Strict     bool     // each edge must be one edge of the host
	Threads    int
}

// WantsEdgeValues reports whether some attribute of the edges will be used. If
// not, a format need only declare them.
func (r Request) WantsEdgeValues() bool {
	return r.Asked() || len(r.Where) > 0 || r.SplitBy != "" || r.Inspect
}

// OfEdges returns the attributes of edges that flags name.
func (r Request) OfEdges() []string {
	names := slices.Clone(r.Attrs)
	for _, c := range r.Where {
		names = append(names, c.Attr)
	}
	return names
}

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
	case g.Mutual:
		g.Direction = Undirected
	case n > 0:
		g.Direction, g.TwoWay = Undirected, nil
	}
}
