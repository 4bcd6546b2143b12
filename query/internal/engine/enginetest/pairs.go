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
	spec := host.Spec{Vertices: g.Len(), Directed: g.Directed(), VertexLabels: g.VertexLabels(), EdgeLabels: g.EdgeLabels()}
	for v := range int32(g.Len()) {
		spec.Colours = append(spec.Colours, g.Colour(v))
	}
	spec.Edges = append(slices.DeleteFunc(edges(g), func(f host.Edge) bool {
		return f.From == e.From && f.To == e.To || f.From == e.To && f.To == e.From
	}), e)
	return build(tb, spec)
}
