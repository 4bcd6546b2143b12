package host

import (
	"slices"

	"orbitcat/query/host/internal/adjacency"
)

// Recoloured returns the same graph with other labels. Vertex colour c becomes
// vertex[c], and edge colour c becomes edge[c-1]. Each colour that occurs must
// become one that has a label. The caller must not change the labels afterwards.
func (g *Graph) Recoloured(vertexLabels, edgeLabels []string, vertex, edge []uint16) *Graph {
	if g.combined == nil {
		return Assemble(g.ownParts().Recoloured(vertexLabels, edgeLabels, vertex, edge))
	}
	choices := adjacency.Choices{Vertex: recolouredSets(g.parts.Choices.Vertex, vertex, 0), Edge: recolouredSets(g.parts.Choices.Edge, edge, 1)}
	return Assemble(adjacency.EachLabel(vertexLabels, edgeLabels, choices)(g.combined.ownParts()))
}

// recolouredSets maps sets of labels' places to the places of some colours, which count
// from first. No sets stand for one of each label.
func recolouredSets(sets [][]uint16, colours []uint16, first uint16) (result [][]uint16) {
	for i := 0; sets == nil && i < len(colours); i++ {
		result = append(result, []uint16{colours[i] - first})
	}
	for _, set := range sets {
		var own []uint16
		for _, label := range set {
			own = append(own, colours[label]-first)
		}
		slices.Sort(own)
		result = append(result, slices.Compact(own))
	}
	return result
}
