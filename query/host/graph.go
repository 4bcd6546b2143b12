// Package host holds the graph in which graphlets are counted.
package host

// A Graph is an immutable host graph without loops or parallel arcs. Its
// vertices are 0..Len()-1. It is safe for concurrent use.
//
// The one or two arcs between a pair of vertices make a link, so that a
// directed graph is an undirected one whose links have a colour each way.
type Graph struct {
	directed     bool
	names        []string // nil: a vertex's name is its number
	colours      []uint16
	vertexLabels []string
	edgeLabels   []string
	offsets      []int
	neighbours   []int32
	out, in      []uint16 // one slice if the graph is undirected
}

// Len returns the number of vertices.
func (g *Graph) Len() int { return len(g.colours) }

// Links returns the number of adjacent pairs of vertices.
func (g *Graph) Links() int { return len(g.neighbours) / 2 }

// Directed reports whether the graph is directed.
func (g *Graph) Directed() bool { return g.directed }

// Colour returns the colour of vertex v.
func (g *Graph) Colour(v int32) uint16 { return g.colours[v] }

// VertexLabels returns the label of each vertex colour; its length is the
// number of vertex colours. The caller must not change it.
func (g *Graph) VertexLabels() []string { return g.vertexLabels }

// EdgeLabels returns the label of edge colour c at index c-1; its length is
// the number of edge colours. The caller must not change it.
func (g *Graph) EdgeLabels() []string { return g.edgeLabels }

// Neighbours returns the vertices joined to v in either direction, ascending.
// The caller must not change them.
func (g *Graph) Neighbours(v int32) []int32 {
	return g.neighbours[g.offsets[v]:g.offsets[v+1]]
}

// Arcs returns, for each of v's neighbours in turn, the colour of the arc from
// v and of the arc to v, with 0 for none. In an undirected graph the two are
// equal. The caller must not change them.
func (g *Graph) Arcs(v int32) (out, in []uint16) {
	lo, hi := g.offsets[v], g.offsets[v+1]
	return g.out[lo:hi], g.in[lo:hi]
}
