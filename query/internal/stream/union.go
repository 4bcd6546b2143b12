package stream

import (
	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
)

// unites reports whether the small graphs of a span are counted as the components
// of one host. The connected counts at a vertex or an edge are the same there, and
// an engine with tables then starts once for many graphs.
func (s *Source) unites() bool {
	p := &s.plan
	return len(p.Graphs) > 1 && s.planned && !s.Estimated() && !p.Roots.partial &&
		p.Forms.Kind != graphlet.Graphlet && p.Forms.Scope == graphlet.Connected && p.Forms.Type.Order <= maxUnitedOrder &&
		p.Graphs[0].Type(0) == graphlet.Type{VertexColours: 1, EdgeColours: 1} && p.Graphs[0].Combined() == p.Graphs[0]
}

// maxUnitedOrder is the highest order at which that pays. Above it small graphs are listed.
const maxUnitedOrder = 5

// unite returns the disjoint union of plain graphs. edges is memory for it to use.
func unite(graphs []*host.Graph, edges *[]host.Edge) (*host.Graph, error) {
	spec := host.Spec{Edges: (*edges)[:0]}
	for _, g := range graphs {
		first := int32(spec.Vertices)
		for u := range int32(g.Len()) {
			for _, v := range g.Neighbours(u) {
				if u < v {
					spec.Edges = append(spec.Edges, host.Edge{From: first + u, To: first + v, Colour: 1})
				}
			}
		}
		spec.Vertices += g.Len()
	}
	*edges = spec.Edges
	return host.New(spec)
}
