package find

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/pattern"
)

// subgraph names the subgraph on which some vertices lay a pattern, with its
// roots, or returns "" if they do not match it.
func subgraph(g *host.Graph, p pattern.Pattern, opts Options, vertices []int32) string {
	f := formOf(g, vertices)
	var arcs []string
	for i, u := range vertices {
		for j, v := range vertices {
			entry := graphlet.Index(i, j, g.Directed())
			want, got := p.Form[entry], f[entry]
			open, extra := p.Any[entry] && (i == j || got > 0), i != j && want == 0 && opts.NonInduced
			if got != want && !open && !extra {
				return ""
			}
			if i == j || want > 0 {
				arcs = append(arcs, fmt.Sprint(u, v))
			}
		}
	}
	slices.Sort(arcs)
	return fmt.Sprint(slices.Sorted(slices.Values(vertices[:opts.Kind])), arcs)
}

func eachSequence(n int32, length int, start []int32, visit func([]int32)) {
	if len(start) == length {
		visit(start)
		return
	}
	for v := range n {
		if !slices.Contains(start, v) {
			eachSequence(n, length, append(start, v), visit)
		}
	}
}

func TestPatternsEqualBruteForce(t *testing.T) {
	rng, ambiguous := rand.New(rand.NewPCG(2, 2)), 0
	for round := range 300 {
		typ := graphlet.Type{VertexColours: 1 + rng.IntN(2), EdgeColours: 1 + rng.IntN(2), Directed: rng.IntN(3) == 0}
		g := enginetest.RandomHost(t, rng, enginetest.Shape(round%enginetest.Shapes), 6, typ)
		order, opts := 2+rng.IntN(4), Options{Kind: graphlet.Kind(rng.IntN(3)), NonInduced: rng.IntN(2) == 0}
		p := pattern.Pattern{Form: formOf(g, []int32{0, 1, 2, 3, 4}[:order])}
		p.Any = make([]bool, len(p.Form))
		for i := range order {
			for j := range order {
				entry := graphlet.Index(i, j, typ.Directed)
				if i != j && opts.NonInduced && rng.IntN(5) == 0 {
					p.Form[entry] = 0
				}
				p.Any[entry] = (i == j || p.Form[entry] > 0) && rng.IntN(2) == 0
			}
		}
		if round%3 == 0 {
			opts.Vertex = new(rng.Int32N(2))
		}
		search, err := NewSearch(g, p, opts)
		if err != nil {
			continue // the first two are no edge
		}
		want := map[string]bool{}
		eachSequence(int32(g.Len()), order, nil, func(vertices []int32) {
			places := vertices[:[]int{order, 1, 2}[opts.Kind]]
			if key := subgraph(g, p, opts, vertices); key != "" && (opts.Vertex == nil || slices.Contains(places, *opts.Vertex)) {
				want[key] = true
			}
		})
		var got []string
		for instance, err := range search.Instances(t.Context()) {
			got = append(got, subgraph(g, p, opts, instance))
			if err != nil {
				t.Fatal(err)
			}
		}
		slices.Sort(got)
		if !slices.Equal(got, slices.Sorted(maps.Keys(want))) {
			t.Fatalf("round %d: %v with %+v has the instances\n%v, want\n%v", round, p, opts, got, slices.Sorted(maps.Keys(want)))
		}
		if cost, err := search.Cost(t.Context()); err != nil || len(got) < 100 && cost.Instances != float64(len(got)) {
			t.Fatalf("round %d: %v instances are expected (%v), and there are %d", round, cost.Instances, err, len(got))
		}
		if search.pattern.Ambiguous {
			ambiguous++
		}
	}
	if ambiguous < 50 {
		t.Errorf("only %d patterns were ambiguous", ambiguous)
	}
}

// The host is too large for the sample to hold every partial match.
func TestCostIsNearTheCount(t *testing.T) {
	g := enginetest.RandomHost(t, rand.New(rand.NewPCG(3, 3)), enginetest.Hubs, enginetest.Size(2000, 60), graphlet.Type{VertexColours: 1, EdgeColours: 1})
	checked := 0
	for row, err := range query.Count(t.Context(), g, query.Options{Order: 4, Per: query.PerGraph, NonInduced: true, Numbering: query.ByForm}) {
		if err != nil {
			t.Fatal(err)
		}
		search, err := NewSearch(g, pattern.Pattern{Form: row.Form}, Options{NonInduced: true})
		if err != nil {
			t.Fatal(err)
		}
		cost, err := search.Cost(t.Context())
		if ratio := cost.Instances / float64(row.Count.Lo); err != nil || ratio < 0.5 || ratio > 2 || cost.NameBytes < 4*cost.Instances {
			t.Errorf("%v has %v instances, but the estimate is %+v (%v)", row.Form, row.Count, cost, err)
		}
		checked++
	}
	if checked != 6 {
		t.Errorf("%d graphlets occur, want all 6", checked)
	}
}
