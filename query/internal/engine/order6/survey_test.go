package order6

import (
	"math/rand/v2"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/schedule"
)

func TestSampledSizesAreNearTheTrueOnes(t *testing.T) {
	for shape, vertices := range map[enginetest.Shape]int{enginetest.Hubs: 400, enginetest.Medium: 150, enginetest.Dense: 90} {
		g := newGraph(enginetest.RandomHost(t, rand.New(rand.NewPCG(2, 2)), shape, vertices, plainType), palette{vertices: []uint16{0}}, nil, 1)
		s := schedule.New(t.Context(), 1, nil)
		g.findLinks(s)
		s.Close()
		f, want := newFrame(g, false), map[domain]int{}
		for x := range uint32(g.vertices()) {
			f.setX(x)
			want[ball], want[paths] = want[ball]+f.size(ball), want[paths]+f.size(paths)
			for place, y := range g.row(x) {
				f.setY(uint32(place), y)
				for _, d := range []domain{common, linkY, squares, commonToX} {
					want[d] += f.size(d)
				}
			}
		}
		got, _ := sampleSizes(g)
		for d, size := range want {
			if ratio := got.cells[d] / float64(size); ratio < 0.5 || ratio > 2 {
				t.Errorf("shape %d, domain %d: estimated %.0f cells of %d", shape, d, got.cells[d], size)
			}
		}
	}
}

// Merging leaves K(n,n) two vertices, but the search for K(3,3) meets all of them.
func TestCostSeesTheSearchesAmongTwins(t *testing.T) {
	cost := func(n int) float64 {
		job := jobOn(hostOf(t, 2*n, n, func(_, v int) bool { return v >= n }), graphlet.Graphlet)
		job.Hosts = 1000 // which share the planning
		return price(job, nil).Work.Seconds()
	}
	if small, large := cost(100), cost(200); large < 8*small {
		t.Errorf("K(100,100) costs %v s, and K(200,200) only %v s", small, large)
	}
}
