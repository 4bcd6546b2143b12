package stream

import (
	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
)

// unites reports whether the small graphs of a span are counted as the components
// of one host. The connected counts at a vertex or an edge are the same there, and
// an engine with tables then starts once for many graphs.
func (s *Source) unites() bool {
	p := &s.request
	return len(p.Graphs) > 1 && s.planned && !s.Estimated() && !p.Roots.partial &&
		p.Forms.Kind != graphlet.Graphlet && p.Forms.Scope == graphlet.Connected && p.Forms.Type.Order <= maxUnitedOrder &&
		p.Graphs[0].Type(0) == graphlet.Type{VertexColours: 1, EdgeColours: 1} && p.Graphs[0].Combined() == p.Graphs[0]
}

// maxUnitedOrder is the highest order at which that pays. Above it small graphs are listed.
const maxUnitedOrder = 5

// A union makes disjoint unions of plain graphs, one after another.
type union struct {
	edges []host.Edge
	roots []tally.Root // those of the graphs in turn, in the latest union
}

func (u *union) of(graphs []*host.Graph, kind graphlet.Kind) (*host.Graph, error) {
	edges, roots, first := u.edges[:0], u.roots[:0], int32(0)
	for _, g := range graphs {
		for v := range int32(g.Len()) {
			for _, w := range g.Neighbours(v) {
				if v < w {
					edges = append(edges, host.Edge{From: first + v, To: first + w, Colour: 1})
				}
			}
		}
		first += int32(g.Len())
	}
	for v := int32(0); v < first && kind == graphlet.VertexOrbit; v++ {
		roots = append(roots, tally.Root{U: v})
	}
	for i := 0; i < len(edges) && kind == graphlet.EdgeOrbit; i++ {
		roots = append(roots, tally.Root{U: edges[i].From, V: edges[i].To})
	}
	u.edges, u.roots = edges, roots
	return host.New(host.Spec{Vertices: int(first), Edges: edges})
}
