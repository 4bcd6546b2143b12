package motifs

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"orbitcat/query/host"
)

// randomHost returns a host in which each pair, or ordered pair, is an edge
// with the given probability.
func randomHost(t testing.TB, seed uint64, n int, density float64, vertexColours, edgeColours int, directed bool) *host.Graph {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 7))
	spec := host.Spec{Vertices: n, Directed: directed, Colours: make([]uint16, n)}
	for u := range int32(n) {
		spec.Colours[u] = uint16(random.IntN(vertexColours))
		for v := range int32(n) {
			if (u < v || directed && u > v) && random.Float64() < density {
				spec.Edges = append(spec.Edges, host.Edge{From: u, To: v, Colour: uint16(1 + random.IntN(edgeColours))})
			}
		}
	}
	return newHost(t, spec)
}

func newHost(t testing.TB, spec host.Spec) *host.Graph {
	t.Helper()
	g, err := host.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func randomVersions(t *testing.T, g *host.Graph, o Options) []*host.Graph {
	t.Helper()
	o.Order = 3
	if err := o.complete(g); err != nil {
		t.Fatal(err)
	}
	var mu sync.Mutex
	var all []*host.Graph
	err := newWiring(g).eachRandom(t.Context(), o, o.Threads, func(_ context.Context, _ int, _ int64, r *host.Graph) error {
		mu.Lock()
		defer mu.Unlock()
		all = append(all, r)
		return nil
	})
	if err != nil || len(all) != o.Random {
		t.Fatalf("got %d random hosts and error %v, want %d", len(all), err, o.Random)
	}
	return all
}

// census counts the links of g, from both ends, by what key makes of them.
func census(g *host.Graph, key func(u, v int32, out, in uint16) [4]int) map[[4]int]int {
	counts := map[[4]int]int{}
	for u := range int32(g.Len()) {
		out, in := g.Arcs(u)
		for i, v := range g.Neighbours(u) {
			counts[key(u, v, out[i], in[i])]++
		}
	}
	return counts
}

func links(g *host.Graph) map[[4]int]int {
	return census(g, func(u, v int32, out, in uint16) [4]int { return [4]int{int(u), int(v), int(out), int(in)} })
}

func degrees(g *host.Graph) map[[4]int]int {
	return census(g, func(u, _ int32, out, in uint16) [4]int { return [4]int{int(u), int(out), int(in)} })
}

func betweenColours(g *host.Graph) map[[4]int]int {
	return census(g, func(u, v int32, out, in uint16) [4]int {
		return [4]int{int(g.Colour(u)), int(g.Colour(v)), int(out), int(in)}
	})
}

func colours(g *host.Graph) []uint16 {
	var all []uint16
	for v := range int32(g.Len()) {
		all = append(all, g.Colour(v))
	}
	return all
}

func TestRewiringKeepsWhatItPromises(t *testing.T) {
	for seed := range 48 {
		g := randomHost(t, uint64(seed), 30, []float64{0.1, 0.4}[seed/24], 1+seed%3, 1+seed/3%4, seed/12%2 == 0)
		for _, r := range randomVersions(t, g, Options{Random: 3, Seed: uint64(seed)}) {
			switch {
			case !slices.Equal(colours(r), colours(g)):
				t.Errorf("seed %d: vertex colours changed", seed)
			case !maps.Equal(degrees(r), degrees(g)):
				t.Errorf("seed %d: degrees by link label changed", seed)
			case !maps.Equal(betweenColours(r), betweenColours(g)):
				t.Errorf("seed %d: numbers of links between colours changed", seed)
			case unmoved(g, r) > g.Links()*3/4:
				t.Errorf("seed %d: %d of %d links stayed", seed, unmoved(g, r), g.Links())
			}
		}
	}
}

func TestRecolouringKeepsWhatItPromises(t *testing.T) {
	g := randomHost(t, 1, 30, 0.2, 3, 2, true)
	for _, r := range randomVersions(t, g, Options{Random: 10, Null: Recolour}) {
		before, after := colours(g), colours(r)
		if !maps.Equal(links(r), links(g)) || slices.Equal(before, after) {
			t.Error("the links changed, or the colours did not")
		}
		slices.Sort(before)
		slices.Sort(after)
		if !slices.Equal(before, after) {
			t.Error("the numbers of vertices of each colour changed")
		}
	}
}

// The numbers of graphs follow by arithmetic. There are 60 labelled hexagons and
// 10 pairs of triangles; the pairs allow more exchanges, so a walk that did
// not count refusals would favour them. Three arcs from two colours of tail
// to one colour of head can be joined in 3! ways. Two of six vertices can be
// coloured in 15 ways.
func TestNullModelsAreUniform(t *testing.T) {
	var hexagon []host.Edge
	for v := range int32(6) {
		hexagon = append(hexagon, host.Edge{From: v, To: (v + 1) % 6, Colour: 1})
	}
	arcs := []host.Edge{hexagon[0], hexagon[2], hexagon[4]}
	for _, c := range []struct {
		spec   host.Spec
		null   Null
		graphs int
		limit  float64 // the 99.9% point of χ² with graphs-1 degrees of freedom
	}{
		{host.Spec{Vertices: 6, Edges: hexagon}, Rewire, 70, 111.1},
		{host.Spec{Vertices: 6, Edges: arcs, Directed: true, Colours: []uint16{0, 2, 0, 2, 1, 2}}, Rewire, 6, 20.5},
		{host.Spec{Vertices: 6, Edges: hexagon, Colours: []uint16{1, 1, 0, 0, 0, 0}}, Recolour, 15, 36.1},
	} {
		const each = 100
		seen := map[string]float64{}
		for _, r := range randomVersions(t, newHost(t, c.spec), Options{Random: each * c.graphs, Null: c.null, Swaps: 30}) {
			seen[fmt.Sprint(links(r), colours(r))]++
		}
		var chi2 float64
		for _, n := range seen {
			chi2 += (n - each) * (n - each) / each
		}
		if len(seen) != c.graphs || chi2 > c.limit {
			t.Errorf("reached %d graphs with χ² = %.1f, want %d with at most %v", len(seen), chi2, c.graphs, c.limit)
		}
	}
}

func TestPairSetAgreesWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var set pairSet
	set.reset(8) // 64 slots for up to 45 pairs: crowded, so that runs wrap round the end
	want := map[uint64]bool{}
	for step := range 50000 {
		u := random.Int32N(9)
		key := pair(u+1+random.Int32N(9-u), u)
		if set.has(key) != want[key] {
			t.Fatalf("step %d: has(%x) = %v", step, key, !want[key])
		}
		if want[key] = !want[key]; want[key] {
			set.add(key)
		} else {
			set.remove(key)
		}
	}
}

func BenchmarkRewire(b *testing.B) {
	w := newWiring(randomHost(b, 1, 1500, 0.008, 2, 1, true))
	var set pairSet
	for b.Loop() {
		if err := w.rewire(b.Context(), w.start, &set, 10, generator(1, 1)); err != nil {
			b.Fatal(err)
		}
	}
}
