package tally

import (
	"slices"

	"orbitcat/query/host"
)

// Colours are the only vertex colour and the only edge colour of a plain host.
type Colours struct{ Vertex, Edge uint16 }

// PlainColours reports whether a host is plain: undirected, with one colour on
// all its vertices and one on all its edges, however many it has labels for.
func PlainColours(g *host.Graph) (c Colours, plain bool) {
	if g.Directed() || len(g.VertexLabels()) <= 1 && len(g.EdgeLabels()) <= 1 {
		return Colours{0, 1}, !g.Directed()
	}
	for v := range int32(g.Len()) {
		c.Vertex = g.Colour(0)
		out, _ := g.Arcs(v)
		if c.Edge == 0 && len(out) > 0 {
			c.Edge = out[0]
		}
		if g.Colour(v) != c.Vertex || slices.ContainsFunc(out, func(colour uint16) bool { return colour != c.Edge }) {
			return c, false
		}
	}
	c.Edge = max(c.Edge, 1)
	return c, true
}
