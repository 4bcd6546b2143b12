package adjacency

import "slices"

// Choices holds, for each label of a host with combined labels, the ascending places
// of its single labels. Vertex or Edge is nil if those labels stay as they are.
type Choices struct{ Vertex, Edge [][]uint16 }

// Recoloured returns the same graph with other labels. Vertex colour c becomes
// vertex[c], and edge colour c becomes edge[c-1].
func (p Parts) Recoloured(vertexLabels, edgeLabels []string, vertex, edge []uint16) Parts {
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
	return p
}

func mapped(colours, to []uint16) []uint16 {
	result := make([]uint16, len(colours))
	for i, c := range colours {
		result[i] = to[c]
	}
	return result
}

// EachLabel returns a function that gives a host with combined labels single ones. Each
// vertex and arc of its result has the lowest of its choices as its colour.
func EachLabel(vertexLabels, edgeLabels []string, choices Choices) func(combined Parts) Parts {
	lowest := func(sets [][]uint16, labels int, first uint16) (colours []uint16) {
		for _, set := range sets {
			colours = append(colours, first+set[0])
		}
		for i := 0; sets == nil && i < labels; i++ {
			colours = append(colours, first+uint16(i))
		}
		return colours
	}
	vertex, edge := lowest(choices.Vertex, len(vertexLabels), 0), lowest(choices.Edge, len(edgeLabels), 1)
	return func(combined Parts) Parts {
		p := combined.Recoloured(vertexLabels, edgeLabels, vertex, edge)
		p.VertexSets, p.EdgeSets, p.Combined, p.Choices = nil, nil, &combined, choices
		return p
	}
}
