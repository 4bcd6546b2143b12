package write

import (
	"fmt"
	"strings"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
)

// explain puts a form in the words of a host's labels, with its vertices called
// A, B, C and so on: "A=sensor B=enzyme; A -activates-> B". It leaves out the
// labels of vertices, or of edges, where the host has only one.
func explain(f graphlet.Form, g *host.Graph) string {
	directed, vertexLabels, edgeLabels := g.Directed(), g.VertexLabels(), g.EdgeLabels()
	order := f.Order(directed)
	var vertices, edges []string
	for i := range order {
		if len(vertexLabels) > 1 {
			vertices = append(vertices, fmt.Sprintf("%c=%s", 'A'+i, vertexLabels[f[graphlet.Index(i, i, directed)]]))
		}
		for j := range order {
			colour := f[graphlet.Index(i, j, directed)]
			if colour == 0 || i == j || j < i && !directed {
				continue
			}
			line := "-"
			if len(edgeLabels) > 1 {
				line += edgeLabels[colour-1] + "-"
			}
			if directed {
				line += ">"
			}
			edges = append(edges, fmt.Sprintf("%c %s %c", 'A'+i, line, 'A'+j))
		}
	}
	if len(edges) == 0 {
		edges = []string{"no edges"}
	}
	if len(vertices) == 0 {
		return strings.Join(edges, ", ")
	}
	return strings.Join(vertices, " ") + "; " + strings.Join(edges, ", ")
}
