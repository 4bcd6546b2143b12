package query_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/tally"
)

// pairRows returns each row of a count, in all its shards, as its two vertices, its form and its count.
func pairRows(t *testing.T, g *host.Graph, opts query.Options) (rows []string) {
	t.Helper()
	for opts.Shard = range opts.Shards {
		for row, err := range query.Count(t.Context(), g, opts) {
			if err != nil {
				t.Fatal(err)
			}
			rows = append(rows, fmt.Sprintln(row.Vertex, row.Target, row.Form, row.Count))
		}
	}
	return rows
}

func TestPairsEqualBruteForceWithOtherOptions(t *testing.T) {
	const vertices = 6
	rng := rand.New(rand.NewPCG(7, 7))
	for round := range 48 {
		typ := graphlet.Type{VertexColours: 1 + rng.IntN(2), EdgeColours: 1 + rng.IntN(2), Directed: round%3 == 0}
		eachLabel := round%5 < 2 && round%4 < 3
		if eachLabel {
			typ.VertexColours, typ.EdgeColours = 3, 3
		}
		g := enginetest.RandomHost(t, rng, enginetest.Shape(rng.IntN(4)), vertices, typ)
		opts := query.Options{Order: 2 + round%4, UpTo: rng.IntN(2) == 0, Per: query.PerEdge, Numbering: query.ByForm,
			NonInduced: rng.IntN(2) == 0 && (round%4 < 3 || !typ.Directed), Threads: 1 + rng.IntN(3), Memory: int64(rng.IntN(2)) * 14 << 20, Shards: 1 + rng.IntN(3)}
		job := tally.Job{Kind: graphlet.EdgeOrbit, MinOrder: opts.Order, MaxOrder: opts.Order}
		if opts.UpTo {
			job.MinOrder = 2
		}
		var definition enginetest.Definition
		if opts.NonInduced {
			definition.Subgraphs = enginetest.EverySubgraph
		}
		counted, colours := g, []uint16{1, 1, 2} // of g, by that of a pair
		if eachLabel {
			counted, colours = withSets(t, g), []uint16{3, 3, 2}
			definition.Vertex = [][]uint16{{0, 1}, {1}, {0}}
			definition.Edge = definition.Vertex
		}
		var want [][]string
		for range 4 {
			u := rng.Int32N(vertices)
			pair := host.Edge{From: u, To: (u + 1 + rng.Int32N(vertices-1)) % vertices, Colour: uint16(rng.IntN(len(counted.EdgeLabels()) + 1))}
			opts.Pairs = append(opts.Pairs, pair)
			job.Host = enginetest.WithEdge(t, g, host.Edge{From: pair.From, To: pair.To, Colour: colours[pair.Colour]})
			want = append(want, rowsOf(pair, definition.Count(job)[tally.Root{U: pair.From, V: pair.To}]))
		}
		got := pairRows(t, counted, opts)
		if len(got) != len(slices.Concat(want...)) {
			t.Fatalf("round %d, %+v: the rows are\n%v, want\n%v", round, opts, got, want)
		}
		for i, rows := range want {
			if own := slices.Sorted(slices.Values(got[:len(rows)])); !slices.Equal(own, rows) {
				t.Fatalf("round %d, %+v: pair %d has\n%v, want\n%v", round, opts, i, own, rows)
			}
			got = got[len(rows):]
		}
	}
}

// withSets returns the host that counts each label, if g's three colours stand for x+y, y and x.
func withSets(t *testing.T, g *host.Graph) *host.Graph {
	t.Helper()
	labels, sets := []string{"x+y", "y", "x"}, map[string][]string{"x+y": {"x", "y"}}
	spec := enginetest.SpecOf(g)
	spec.VertexLabels, spec.EdgeLabels, spec.VertexSets, spec.EdgeSets = labels, labels, sets, sets
	g, err := host.New(spec)
	if err == nil {
		g, err = g.EachLabel()
	}
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func rowsOf(pair host.Edge, counts enginetest.Counts) (rows []string) {
	for key := range counts {
		first, second := pair.From, pair.To
		if key.Flipped {
			first, second = second, first
		}
		rows = append(rows, fmt.Sprintln(first, second, key.Form, counts[key]))
	}
	slices.Sort(rows)
	return rows
}

func TestWrongPairsAreRefused(t *testing.T) {
	g, err := host.New(host.Spec{Vertices: 3})
	if err != nil {
		t.Fatal(err)
	}
	right := []host.Edge{{From: 0, To: 1}}
	for name, opts := range map[string]query.Options{
		"a loop":            {Per: query.PerEdge, Pairs: []host.Edge{{From: 1, To: 1}}},
		"no such vertex":    {Per: query.PerEdge, Pairs: []host.Edge{{From: 0, To: 3}}},
		"a negative vertex": {Per: query.PerEdge, Pairs: []host.Edge{{From: -1, To: 2}}},
		"no such colour":    {Per: query.PerEdge, Pairs: []host.Edge{{From: 0, To: 1, Colour: 2}}},
		"per vertex":        {Pairs: right},
		"all forms":         {Per: query.PerEdge, Pairs: right, Scope: graphlet.All},
		"estimates":         {Per: query.PerEdge, Pairs: right, Estimate: &query.Sampling{}},
	} {
		opts.Order = 3
		if run, err := query.Start(t.Context(), []*host.Graph{g}, opts); err == nil {
			t.Errorf("%s is accepted (%v)", name, run.Close())
		}
	}
}
