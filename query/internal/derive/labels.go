package derive

import "orbitcat/query/host"

// Labels returns the steps that turn counts in g.Combined(), which is the host that
// engines must be given, into those of g. They come last in a chain, as an arc that
// a subgraph lacks has no label to choose. For most hosts there are none.
func Labels(g *host.Graph, hideRoot bool) Chain {
	t := g.Type(1)
	r := &Recolour{VertexColours: t.VertexColours, EdgeColours: t.EdgeColours, HideRoot: hideRoot && len(g.Combined().VertexLabels()) > 1}
	r.Vertex, r.Edge = g.Choices()
	if r.Vertex == nil && r.Edge == nil && !r.HideRoot {
		return nil
	}
	return Chain{r}
}
