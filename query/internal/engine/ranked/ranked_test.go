package ranked

import (
	"math/rand/v2"
	"slices"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/enginetest"
)

func TestRankingOnManyThreads(t *testing.T) {
	h := enginetest.RandomHost(t, rand.New(rand.NewPCG(1, 1)), enginetest.Clique, 1000, graphlet.Type{VertexColours: 1, EdgeColours: 1})
	// The host is large enough for three bands.
	for _, threads := range []int{1, 2, 5, 64} {
		g := New(t.Context(), h, threads)
		for original, v := range g.Rank {
			var want []uint32
			for _, w := range h.Neighbours(int32(original)) {
				want = append(want, g.Rank[w])
			}
			slices.Sort(want)
			lower, _ := slices.BinarySearch(want, v)
			if !slices.Equal(g.Neighbours(v), want) || len(g.Below(v)) != lower || g.Degree(v) < g.Degree(max(v, 1)-1) {
				t.Fatalf("%d threads: vertex %d has the wrong neighbours or rank", threads, original)
			}
			for arc := g.Start[v]; arc < g.Start[v+1]; arc++ {
				if g.Head[g.Twin[arc]] != v || g.Twin[g.Twin[arc]] != arc {
					t.Fatalf("%d threads: arc %d has the wrong twin", threads, arc)
				}
			}
		}
	}
}
