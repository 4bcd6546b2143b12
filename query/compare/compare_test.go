package compare

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/enginetest"
)

var (
	plain    = graphlet.Type{VertexColours: 1, EdgeColours: 1}
	directed = graphlet.Type{VertexColours: 1, EdgeColours: 1, Directed: true}
	labelled = graphlet.Type{VertexColours: 3, EdgeColours: 2}
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func specOf(g *host.Graph) host.Spec {
	s := host.Spec{Vertices: g.Len(), Directed: g.Directed(), VertexLabels: g.VertexLabels(), EdgeLabels: g.EdgeLabels()}
	for u := range int32(g.Len()) {
		s.Colours = append(s.Colours, g.Colour(u))
		out, _ := g.Arcs(u)
		for i, v := range g.Neighbours(u) {
			if out[i] != 0 && (s.Directed || u < v) {
				s.Edges = append(s.Edges, host.Edge{From: u, To: v, Colour: out[i]})
			}
		}
	}
	return s
}

func renamed(rng *rand.Rand, g *host.Graph) *host.Graph {
	s, to := specOf(g), rng.Perm(g.Len())
	for v := range to {
		s.Colours[to[v]] = g.Colour(int32(v))
	}
	for i, e := range s.Edges {
		s.Edges[i].From, s.Edges[i].To = int32(to[e.From]), int32(to[e.To])
	}
	return must(host.New(s))
}

func someHosts(t *testing.T, rng *rand.Rand, typ graphlet.Type) (graphs []*host.Graph) {
	for _, shape := range []enginetest.Shape{enginetest.Sparse, enginetest.Hubs, enginetest.Star, enginetest.Bipartite, enginetest.Clique} {
		graphs = append(graphs, enginetest.RandomHost(t, rng, shape, 10+rng.IntN(15), typ))
	}
	return graphs
}

// value returns a measure for two lists, which have one graph each unless it is for sets.
func value(t *testing.T, a, b []*host.Graph, opts Options) float64 {
	if opts.Measure.OfSets() {
		return must(Sets(t.Context(), a, b, opts))
	}
	return must(Graphs(t.Context(), a, b, opts)).At(0, 0)
}

func TestCopiesAndSymmetry(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, typ := range []graphlet.Type{plain, directed, labelled} {
		graphs := someHosts(t, rng, typ)
		for _, measure := range Measures() {
			if m, _ := measure.method(); !m.suits(graphs[0]) {
				continue
			}
			opts, size, same := Options{Measure: measure, Threads: 3}, 1+oneIf(measure.OfSets()), float64(oneIf(measure == GDDA))
			a, b := graphs[:size], graphs[size:2*size]
			copies := []*host.Graph{renamed(rng, a[size-1]), renamed(rng, a[0])}[:size]
			if got := value(t, a, copies, opts); got != same {
				t.Errorf("%s of type %v is %v for a renamed copy", measure, typ, got)
			}
			forth, back := value(t, a, b, opts), value(t, b, a, opts)
			if !(math.Abs(forth-back) < 1e-12) || forth == same {
				t.Errorf("%s of type %v is %v one way and %v the other", measure, typ, forth, back)
			}
			opts.Threads = 1
			if value(t, a, b, opts) != forth {
				t.Errorf("%s of type %v depends on the threads", measure, typ)
			}
		}
	}
}

// Both families are rings with chords. In one the colours lie in two arcs, and
// in the other they are scattered.
func TestColoursMatter(t *testing.T) {
	const family, n = 6, 120
	rng := rand.New(rand.NewPCG(2, 2))
	var coloured, colourless []*host.Graph
	for range family {
		s := host.Spec{Vertices: n}
		for v := range int32(n) {
			s.Edges = append(s.Edges, host.Edge{From: v, To: (v + 1) % n, Colour: 1}, host.Edge{From: v, To: (v + 2 + rng.Int32N(5)) % n, Colour: 1})
		}
		colourless = append(colourless, must(host.New(s)), must(host.New(s)))
		for v := range n {
			s.Colours = append(s.Colours, uint16(2*v/n))
		}
		coloured = append(coloured, must(host.New(s)))
		rng.Shuffle(n, func(i, j int) { s.Colours[i], s.Colours[j] = s.Colours[j], s.Colours[i] })
		coloured = append(coloured, must(host.New(s)))
	}
	// separates reports whether all graphs of one family are nearer than any of two.
	separates := func(graphs []*host.Graph, measure Measure) bool {
		table, within, between := must(Graphs(t.Context(), graphs, nil, Options{Measure: measure})), 0.0, math.Inf(1)
		for i := range graphs {
			for j := range i {
				if i%2 == j%2 {
					within = max(within, table.At(i, j))
				} else {
					between = min(between, table.At(i, j))
				}
			}
		}
		return within < between
	}
	if !separates(coloured, GCD) || separates(colourless, GCD11) {
		t.Errorf("gcd tells the families apart: %v; gcd11: %v", separates(coloured, GCD), separates(colourless, GCD11))
	}
}

func TestDegenerateGraphs(t *testing.T) {
	ring := host.Spec{Vertices: 4}
	for v := range int32(4) {
		ring.Edges = append(ring.Edges, host.Edge{From: v, To: (v + 1) % 4, Colour: 1})
	}
	graphs := map[string]*host.Graph{"empty": must(host.New(host.Spec{})), "edgeless": must(host.New(host.Spec{Vertices: 3})), "ring": must(host.New(ring))}
	for _, measure := range []Measure{GCD11, GCD73, GCD, GDDA, RGF, NetEmd, MMD} {
		for a, first := range graphs {
			for b, second := range graphs {
				var notice string
				var got float64
				var err error
				opts := Options{Measure: measure, Names: []string{a, b}, Notice: func(s string) { notice = s }}
				if measure == MMD {
					got, err = Sets(t.Context(), []*host.Graph{first}, []*host.Graph{second}, opts)
				} else if table, failure := Graphs(t.Context(), []*host.Graph{first, second}, nil, opts); failure == nil {
					got = table.At(0, 1)
				} else {
					err = failure
				}
				undefined := measure == NetEmd && (a != "ring" || b != "ring") || measure == MMD && (a == "empty" || b == "empty")
				if undefined != (err != nil) || err != nil && !strings.Contains(err.Error(), `the graph "e`) || math.IsNaN(got) || math.IsInf(got, 0) {
					t.Errorf("%s of %s and %s is %v, %v", measure, a, b, got, err)
				}
				if (measure == GCD11 || measure == RGF) && a == "ring" && !strings.Contains(notice, `"ring"`) {
					t.Errorf("%s of %s and %s has the notice %q", measure, a, b, notice)
				}
			}
		}
	}
}

func TestBadInput(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	motley := enginetest.RandomHost(t, rng, enginetest.Dense, 16, graphlet.Type{VertexColours: 12, EdgeColours: 9})
	for _, c := range []struct {
		graphs []*host.Graph
		opts   Options
		want   string
	}{
		{someHosts(t, rng, directed), Options{Measure: GCD11}, "use dgcd13, dgcd129, gcd, gdda, rgf, netemd, mmd or mmd-tv, or read them with --undirected"},
		{someHosts(t, rng, labelled), Options{Measure: GCD73}, "have 3 vertex colours and have 2 edge colours; use gcd, gdda,"},
		{someHosts(t, rng, plain), Options{Measure: DGCD13}, "use gcd11, gcd58, gcd73, gcd,"},
		{someHosts(t, rng, plain), Options{Measure: "gdc"}, `no measure "gdc"`},
		{someHosts(t, rng, plain), Options{Measure: MMD}, "two sets"},
		{someHosts(t, rng, plain), Options{Measure: GCD73, Order: 4}, "needs order 5"},
		{someHosts(t, rng, plain), Options{Measure: RGF, Order: 2}, "needs order 3"},
		{someHosts(t, rng, plain), Options{Measure: GCD, Order: 9}, "the order is 9"},
		{someHosts(t, rng, plain), Options{Measure: GCD, Names: []string{"a"}}, "5 graphs, but 1 names"},
		{someHosts(t, rng, plain), Options{Measure: GCD, Memory: 20_000}, "allow more with --memory"},
		{slices.Concat(someHosts(t, rng, plain), someHosts(t, rng, labelled)), Options{Measure: GCD}, "differ in their direction or labels"},
		{[]*host.Graph{motley}, Options{Measure: GCD}, "at most 5000 columns"},
		{[]*host.Graph{nil}, Options{Measure: GCD}, "nil"},
		{nil, Options{Measure: GCD}, "no graphs"},
	} {
		if _, err := Graphs(t.Context(), c.graphs, nil, c.opts); !strings.Contains(cmp.Or(err, errors.New("")).Error(), c.want) {
			t.Errorf("%+v gives %v, want an error with %q", c.opts, err, c.want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Graphs(ctx, someHosts(t, rng, plain), nil, Options{Measure: GCD}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled comparison gives %v", err)
	}
}
