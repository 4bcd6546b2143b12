// Package host holds the graph in which graphlets are counted. New makes one
// from edges, and package read from files.
package host

import (
	"sync/atomic"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host/internal/adjacency"
)

// A Graph is an immutable host graph without loops or parallel arcs. Its
// vertices are 0..Len()-1. It is safe for concurrent use.
//
// The one or two arcs between a pair of vertices make a link, so that a
// directed graph is an undirected one whose links have a colour each way.
type Graph struct {
	// The graphs of a collection may share their parts. This one has the vertices
	// from first on, and its offsets lead into the lists of all.
	parts      *adjacency.Parts
	first      int32
	offsets    []int
	neighbours []int32
	colours    []uint16
	combined   *Graph // nil unless the host counts each label

	find atomic.Pointer[func(name string) (int32, bool)]
}

// Len returns the number of vertices.
func (g *Graph) Len() int { return len(g.colours) }

// Links returns the number of adjacent pairs of vertices.
func (g *Graph) Links() int { return (g.offsets[len(g.colours)] - g.offsets[0]) / 2 }

// Directed reports whether the graph is directed.
func (g *Graph) Directed() bool { return g.parts.Directed }

// Type returns the type of the graph's induced subgraphs of the given order.
func (g *Graph) Type(order int) graphlet.Type {
	return graphlet.Type{
		Order:         order,
		VertexColours: len(g.parts.VertexLabels),
		EdgeColours:   len(g.parts.EdgeLabels),
		Directed:      g.parts.Directed,
	}
}

// Name returns the name of vertex v.
func (g *Graph) Name(v int32) string { return g.parts.Names.Within(g.first, v) }

// Vertex returns the vertex with the given name, if there is one. Names are
// text: 007 is not 7.
func (g *Graph) Vertex(name string) (int32, bool) {
	if g.find.Load() == nil {
		names := g.names()
		g.find.Store(new(names.Finder(g.Len())))
	}
	return (*g.find.Load())(name)
}

func (g *Graph) names() adjacency.Names { return g.parts.Names.Slice(g.first, g.first+int32(g.Len())) }

// Colour returns the colour of vertex v.
func (g *Graph) Colour(v int32) uint16 { return g.colours[v] }

// VertexLabels returns the label of each vertex colour; its length is the
// number of vertex colours. The caller must not change it.
func (g *Graph) VertexLabels() []string { return g.parts.VertexLabels }

// EdgeLabels returns the label of edge colour c at index c-1; its length is
// the number of edge colours. The caller must not change it.
func (g *Graph) EdgeLabels() []string { return g.parts.EdgeLabels }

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
	if g.parts.Plain {
		lo, hi = 0, hi-lo
	}
	return g.parts.Out[lo:hi], g.parts.In[lo:hi]
}
