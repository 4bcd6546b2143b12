package write

import (
	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/pattern"
)

// explain puts a form in the words of a host's labels.
func explain(f graphlet.Form, g *host.Graph, hideRoot bool) string {
	return pattern.Labels{Directed: g.Directed(), Vertex: g.VertexLabels(), Edge: g.EdgeLabels(), HideRoot: hideRoot}.Explain(f)
}
