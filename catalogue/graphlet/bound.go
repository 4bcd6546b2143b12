package graphlet

import (
	"math/bits"
	"slices"
)

// independentRun returns how many columns of the best serialisation so far, from
// the given depth on, have no edge and the colour of the first. To do as well, a
// search must find that many independent vertices among its ties. It returns 0
// where that does not follow: among the roots, and for GEOMINE's form.
func (s *cellSearch) independentRun(depth int) int {
	if s.geomine || depth < s.roots {
		return 0
	}
	isEdge := func(entry uint16) bool { return entry != 0 }
	colour, j := s.best[Index(depth, depth, s.directed)], depth
	for ; j < s.known; j++ {
		column := s.best[FormLen(j, s.directed):FormLen(j+1, s.directed)]
		if column[j] != colour || slices.ContainsFunc(column[:j], isEdge) || slices.ContainsFunc(column[j+1:], isEdge) {
			break
		}
		s.budget -= j
	}
	return j - depth
}

// mayHold reports false if a set cannot hold size independent vertices, because
// fewer cliques than that cover it.
func (s *cellSearch) mayHold(vertices uint64, size int) bool {
	for ; size > 0 && vertices != 0; size-- {
		for clique := vertices; clique != 0; {
			v := bits.TrailingZeros64(clique)
			vertices &^= 1 << uint(v)
			clique &= s.neighbours[v]
		}
	}
	return size <= 0
}
