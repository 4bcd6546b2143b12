package compare

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"testing"

	"orbitcat/query/host"
)

func sparseToDense(rng *rand.Rand, densities ...float64) (graphs []*host.Graph) {
	for _, density := range densities {
		s := host.Spec{Vertices: 10}
		for v := range int32(s.Vertices) {
			for u := range v {
				if rng.Float64() < density {
					s.Edges = append(s.Edges, host.Edge{From: u, To: v, Colour: 1})
				}
			}
		}
		graphs = append(graphs, must(host.New(s)))
	}
	return graphs
}

func TestPermutationsApproachTheShareOfAllDivisions(t *testing.T) {
	graphs := sparseToDense(rand.New(rand.NewPCG(1, 2)), 0.3, 0.5, 0.4, 0.6, 0.5, 0.45, 0.7)
	for _, measure := range []Measure{MMD, MMDTV} {
		for _, first := range []int{2, 4} {
			opts := Options{Measure: measure, Permutations: 5000, Seed: 7, Threads: 1}
			actual := must(Sets(t.Context(), graphs[:first], graphs[first:], opts))
			var reached, all float64
			for members := range uint(1) << len(graphs) {
				var sets [2][]*host.Graph
				for i, g := range graphs {
					sets[members>>i&1] = append(sets[members>>i&1], g)
				}
				if bits.OnesCount(members) == first {
					all, reached = all+1, reached+float64(oneIf(must(Sets(t.Context(), sets[1], sets[0], opts)) >= actual))
				}
			}
			value, p, err := SetsWithP(t.Context(), graphs[:first], graphs[first:], opts)
			if err != nil || value != actual || math.Abs(p-reached/all) > 0.025 {
				t.Errorf("%s of %d: got %v with p = %v (%v), want %v with %v", measure, first, value, p, err, actual, reached/all)
			}
			opts.Threads = 3
			if _, again, _ := SetsWithP(t.Context(), graphs[:first], graphs[first:], opts); again != p {
				t.Errorf("%s of %d: p is %v on one thread, and %v on three", measure, first, p, again)
			}
		}
	}
}
