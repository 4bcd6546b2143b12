package sets

import (
	"orbitcat/query/host"
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/tally"
)

// manyColours is the number of vertex colours from which a host is ranked by them.
const manyColours = 8

// RankForTotals returns the order in which vertices are roots. Hubs go first, so
// that their neighbours are counted by products. With many colours, the colour
// decides before that: every set is then met from a vertex of its least colour, so
// equal patterns are met at about the same time, while the cache still holds them.
func RankForTotals(g *host.Graph) []int32 {
	ranked := tally.ByDegree(g)
	if len(g.VertexLabels()) < manyColours || g.Len() < 64 {
		return ranked
	}
	colours := make([]int32, len(ranked))
	for i, v := range ranked {
		// A hub that holds much of the host stays first.
		if degree := len(g.Neighbours(v)); degree*degree < 64*g.Links() {
			colours[i] = int32(g.Colour(v)) + 1
		}
	}
	order := bulk.Order(colours)
	for i, at := range order {
		order[i] = ranked[at]
	}
	return order
}
