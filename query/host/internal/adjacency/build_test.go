package adjacency

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// The expected lists come from a matrix of the arcs. Colours are bits, so that
// parallel edges combine by union.
func TestBuildOnManyThreads(t *testing.T) {
	const vertices, edges = 700, 3 * edgesPerThread
	for seed := range uint64(4) {
		random := rand.New(rand.NewPCG(seed, 0))
		job := Job{Vertices: vertices, Directed: seed&1 != 0, Coloured: seed&2 != 0, Combine: func(a, b uint16) uint16 { return a | b }}
		list, arcs := make([]Edge, edges), new([vertices][vertices]uint16)
		var want Dropped
		for i := range list {
			e := Edge{random.Int32N(1 + random.Int32N(vertices-2)), random.Int32N(vertices - 2), 1 << random.IntN(3)}
			list[i] = e
			if !job.Coloured {
				e.Colour = 1
			}
			switch have := arcs[e.From][e.To]; {
			case e.From == e.To:
				want.Loops++
				continue
			case have&e.Colour != 0:
				want.Repeats++
			case have != 0:
				want.Merged++
			}
			arcs[e.From][e.To] |= e.Colour
			if !job.Directed {
				arcs[e.To][e.From] |= e.Colour
			}
		}
		for _, job.Threads = range []int{1, 2, 3} {
			l, dropped := Build(job, list[:7], nil, list[7:])
			if dropped != want {
				t.Errorf("%+v: dropped %v, want %v", job, dropped, want)
			}
			for v := range int32(vertices) {
				neighbours := l.Neighbours[l.Offsets[v]:l.Offsets[v+1]]
				var wanted []int32
				for u := range int32(vertices) {
					if arcs[v][u]|arcs[u][v] != 0 {
						wanted = append(wanted, u)
					}
				}
				if !slices.Equal(neighbours, wanted) {
					t.Fatalf("%+v: vertex %d has the neighbours %v", job, v, neighbours)
				}
				for at, u := range neighbours {
					if !l.Plain {
						at += l.Offsets[v]
					}
					if l.Out[at] != arcs[v][u] || l.In[at] != arcs[u][v] {
						t.Fatalf("%+v: the link %d-%d has the colours %d and %d", job, v, u, l.Out[at], l.In[at])
					}
				}
			}
		}
	}
}
