package enginetest

import (
	"slices"
	"testing"

	"orbitcat/query/host"
)

// WithEdge returns the host that defines a candidate pair's counts: g, with one edge
// in place of whatever joins its ends.
func WithEdge(tb testing.TB, g *host.Graph, e host.Edge) *host.Graph {
	tb.Helper()
	spec := SpecOf(g)
	spec.Edges = append(slices.DeleteFunc(spec.Edges, func(f host.Edge) bool {
		return f.From == e.From && f.To == e.To || f.From == e.To && f.To == e.From
	}), e)
	return build(tb, spec)
}

// SpecOf describes a host, but for its names.
func SpecOf(g *host.Graph) host.Spec {
	spec := host.Spec{Vertices: g.Len(), Edges: edges(g), Directed: g.Directed(), VertexLabels: g.VertexLabels(), EdgeLabels: g.EdgeLabels()}
	for v := range int32(g.Len()) {
		spec.Colours = append(spec.Colours, g.Colour(v))
	}
	return spec
}
