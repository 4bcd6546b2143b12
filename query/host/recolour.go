package host

import (
	"slices"
)

// Recoloured returns the same graph with other labels. Vertex colour c becomes
// vertex[c], and edge colour c becomes edge[c-1]. Each colour that occurs must
// become one that has a label. The caller must not change the labels afterwards.
func (g *Graph) Recoloured(vertexLabels, edgeLabels []string, vertex, edge []uint16) *Graph {
	p := g.ownParts()
	p.VertexLabels, p.EdgeLabels, p.Colours = vertexLabels, edgeLabels, mapped(p.Colours, vertex)
	switch arc := append([]uint16{0}, edge...); {
	case p.Plain && edge[0] != 1:
		p.Out = slices.Repeat(edge[:1], len(p.Neighbours))
		p.In, p.Plain = p.Out, false
	case p.Directed:
		p.Out, p.In = mapped(p.Out, arc), mapped(p.In, arc)
	case !p.Plain:
		p.Out = mapped(p.Out, arc)
		p.In = p.Out
	}
	return Assemble(p)
}

func mapped(colours, to []uint16) []uint16 {
	result := make([]uint16, len(colours))
	for i, c := range colours {
		result[i] = to[c]
	}
	return result
}
