package plain

import (
	"slices"
	"testing"

	"orbitcat/query/internal/engine/enginetest"
)

func TestRankingOnManyThreads(t *testing.T) {
	h := randomHost(t, enginetest.Clique, 1000) // large enough for three bands
	for _, threads := range []int{1, 2, 5, 64} {
		g := rankHost(t.Context(), h, threads)
		for original, v := range g.rank {
			var want []uint32
			for _, w := range h.Neighbours(int32(original)) {
				want = append(want, g.rank[w])
			}
			slices.Sort(want)
			lower, _ := slices.BinarySearch(want, v)
			if !slices.Equal(g.neighbours(v), want) || len(g.below(v)) != lower || g.degree(v) < g.degree(max(v, 1)-1) {
				t.Fatalf("%d threads: vertex %d has the wrong neighbours or rank", threads, original)
			}
			for arc := g.start[v]; arc < g.start[v+1]; arc++ {
				if g.head[g.twin[arc]] != v || g.twin[g.twin[arc]] != arc {
					t.Fatalf("%d threads: arc %d has the wrong twin", threads, arc)
				}
			}
		}
	}
}
