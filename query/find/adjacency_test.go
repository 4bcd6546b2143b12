package find

import (
	"context"
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/engine/tworooted"
	"orbitcat/query/internal/pairmatrix"
	"orbitcat/query/pattern"
)

type entries map[[2]int32]uint64

func entriesOf(t *testing.T, a *Adjacency) entries {
	t.Helper()
	got, last := entries{}, [2]int32{-1, -1}
	err := a.Each(t.Context(), func(r AdjacencyRow) error {
		for i, target := range r.Targets {
			pair := [2]int32{r.Source, target}
			if slices.Compare(pair[:], last[:]) <= 0 {
				t.Errorf("the entry %v follows %v", pair, last)
			}
			got[pair], last = r.Counts[i], pair
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return got
}

// bruteAdjacency lays the pattern on every sequence of vertices.
func bruteAdjacency(g *host.Graph, p pattern.Pattern, opts Options, ends *[2]int) entries {
	type credit struct {
		instance string
		pair     [2]int32
	}
	seen, want := map[credit]bool{}, entries{}
	eachSequence(int32(g.Len()), p.Form.Order(g.Directed()), nil, func(vertices []int32) {
		instance := subgraph(g, p, opts, vertices)
		for i := 0; i < len(vertices) && instance != ""; i++ {
			for j := range vertices {
				c := credit{instance, [2]int32{vertices[i], vertices[j]}}
				if i != j && (ends == nil || *ends == [2]int{i, j}) && !seen[c] {
					seen[c] = true
					want[c.pair]++
				}
			}
		}
	})
	return want
}

// randomPattern returns one that occurs in g, with some labels open.
func randomPattern(rng *rand.Rand, g *host.Graph, vertices []int32, nonInduced bool) pattern.Pattern {
	p, open := pattern.Pattern{Form: formOf(g, vertices)}, rng.Float64()
	p.Any = make([]bool, len(p.Form))
	for i := range vertices {
		for j := range vertices {
			entry := graphlet.Index(i, j, g.Directed())
			if i != j && nonInduced && rng.IntN(6) == 0 {
				p.Form[entry] = 0
			}
			p.Any[entry] = (i == j || p.Form[entry] > 0) && rng.Float64() < open
		}
	}
	return p
}

// randomPart limits the options to some vertices or pairs, and drops the other entries.
func randomPart(rng *rand.Rand, n int32, opts *AdjacencyOptions, all entries) entries {
	wanted := map[[2]int32]bool{}
	byPairs := rng.IntN(2) == 0
	for range 1 + rng.IntN(12) {
		u := rng.Int32N(n)
		if v := (u + 1 + rng.Int32N(n-1)) % n; byPairs {
			opts.Pairs, wanted[[2]int32{u, v}] = append(opts.Pairs, host.Edge{From: u, To: v}), true
		} else if len(opts.Vertices) < 3 {
			opts.Vertices = append(opts.Vertices, u)
		}
	}
	part := maps.Clone(all)
	maps.DeleteFunc(part, func(pair [2]int32, _ uint64) bool {
		return !slices.Contains(opts.Vertices, pair[0]) && !wanted[pair] && (opts.Ends != nil || !wanted[[2]int32{pair[1], pair[0]}])
	})
	return part
}

// listed returns the matrix as listing counts it, whatever its order.
func listed(t *testing.T, s *Search, opts AdjacencyOptions) *Adjacency {
	t.Helper()
	p := s.twoRooted()
	p.Ends = opts.Ends
	m, err := pairmatrix.New(pairmatrix.Request{Host: s.host, Symmetric: opts.Ends == nil, Vertices: opts.Vertices, Pairs: opts.Pairs, Threads: 2}, s.listing(p))
	if err != nil {
		t.Fatal(err)
	}
	a := new(Adjacency)
	pairmatrix.Hold(a, m)
	return a
}

// checkAdjacency compares a matrix with the right entries, whole and with each pair once.
func checkAdjacency(t *testing.T, a *Adjacency, want entries, about ...any) {
	t.Helper()
	if got := entriesOf(t, a); !maps.Equal(got, want) {
		t.Fatalf("%+v: the entries are\n%v, want\n%v", about, got, want)
	}
	m := pairmatrix.Of(a)
	fold := func(u, v int32) [2]int32 {
		if m.Symmetric() {
			return [2]int32{min(u, v), max(u, v)}
		}
		return [2]int32{u, v}
	}
	got, once := entries{}, entries{}
	for pair, count := range want {
		once[fold(pair[0], pair[1])] = count
	}
	err := pairmatrix.Each(t.Context(), m, true, func(r pairmatrix.Row) error {
		for i, target := range r.Targets {
			got[fold(r.Source, target)] += r.Counts[i]
		}
		return nil
	})
	if err != nil || !maps.Equal(got, once) {
		t.Fatalf("%+v: with each pair once the entries are\n%v (%v), want\n%v", about, got, err, once)
	}
}

func adjacencyOf(t *testing.T, s *Search, opts AdjacencyOptions) *Adjacency {
	t.Helper()
	a, err := s.Adjacency(opts)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func randomEnds(rng *rand.Rand, order int) *[2]int {
	if rng.IntN(2) == 0 {
		return nil
	}
	return (*[2]int)(rng.Perm(order))
}

func TestAdjacencyEqualsBruteForce(t *testing.T) {
	rng, ambiguous, planned := rand.New(rand.NewPCG(4, 4)), 0, 0
	rounds := enginetest.Size(900, 150)
	for round := range rounds {
		typ := graphlet.Type{VertexColours: 1 + rng.IntN(3), EdgeColours: 1 + rng.IntN(3), Directed: rng.IntN(3) == 0}
		order := [...]int{2, 3, 3, 4, 4, 4, 4, 4, 4, 5}[round%10]
		g := enginetest.RandomHost(t, rng, enginetest.Shape(round%enginetest.Shapes), min(7, 11-order), typ)
		opts := Options{NonInduced: rng.IntN(2) == 0, Threads: 1 + rng.IntN(3)}
		p := randomPattern(rng, g, []int32{0, 1, 2, 3, 4}[:order], opts.NonInduced)
		s, err := NewSearch(g, p, opts)
		if err != nil {
			t.Fatal(err)
		}
		part := AdjacencyOptions{Ends: randomEnds(rng, order)}
		want := bruteAdjacency(g, p, opts, part.Ends)
		for range 2 {
			checkAdjacency(t, adjacencyOf(t, s, part), want, round, p, opts, part, part.Ends)
			checkAdjacency(t, listed(t, s, part), want, "listed", round, p, opts, part, part.Ends)
			want = randomPart(rng, int32(g.Len()), &part, want)
		}
		if s.pattern.Ambiguous {
			ambiguous++
		}
		if tworooted.NewPlan(g, s.twoRooted(), false) != nil {
			planned++
		}
	}
	if ambiguous < rounds/9 || planned < rounds*8/9 {
		t.Errorf("only %d patterns were ambiguous, and %d were counted without listing", ambiguous, planned)
	}
}

// Hubs have several blocks of neighbours, and lists that are searched and not read.
func TestAdjacencyEqualsListingAroundHubs(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for round := range enginetest.Size(30, 3) {
		typ := graphlet.Type{VertexColours: 1 + round%2, EdgeColours: 1 + round%3/2, Directed: round%5 == 4}
		g := enginetest.RandomHost(t, rng, enginetest.Hubs, 110, typ)
		vertices := []int32{0}
		for len(vertices) < 4 { // a random connected set, mostly with the hubs
			around := g.Neighbours(vertices[rng.IntN(len(vertices))])
			if len(around) == 0 {
				vertices[0]++
			} else if v := around[rng.IntN(len(around))]; !slices.Contains(vertices, v) && (len(g.Neighbours(v)) > 50 || rng.IntN(2) == 0) {
				vertices = append(vertices, v)
			}
		}
		opts := Options{NonInduced: round%4 < 2}
		p := randomPattern(rng, g, vertices, false)
		s, err := NewSearch(g, p, opts)
		if err != nil {
			t.Fatal(err)
		}
		part := AdjacencyOptions{Ends: randomEnds(rng, 4)}
		want := entriesOf(t, listed(t, s, part))
		checkAdjacency(t, adjacencyOf(t, s, part), want, round, p, opts, part.Ends)
		want = randomPart(rng, int32(g.Len()), &part, want)
		checkAdjacency(t, adjacencyOf(t, s, part), want, round, p, opts, part, part.Ends)
	}
}

// As memory shrinks, fewer threads count, then instances are listed, and then the matrix is refused.
func TestAdjacencyInAnyMemory(t *testing.T) {
	g := enginetest.RandomHost(t, rand.New(rand.NewPCG(6, 6)), enginetest.Sparse, 1500, graphlet.Type{VertexColours: 1, EdgeColours: 1})
	p, err := pattern.Labels{}.Parse("A - B - C - D", 0)
	if err != nil {
		t.Fatal(err)
	}
	s, err := NewSearch(g, p, Options{Threads: 3})
	if err != nil {
		t.Fatal(err)
	}
	want, byListing := entriesOf(t, adjacencyOf(t, s, AdjacencyOptions{})), map[bool]int{}
	for memory := int64(6 << 20); ; memory -= memory / 8 {
		a, err := s.Adjacency(AdjacencyOptions{Memory: memory})
		if errors.As(err, new(tally.Shortage)) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if !maps.Equal(entriesOf(t, a), want) {
			t.Fatalf("the entries change in %d bytes", memory)
		}
		f, err := pairmatrix.Of(a).Forecast(t.Context(), false)
		if ratio := f.Entries / float64(len(want)); err != nil || ratio < 0.7 || ratio > 1.4 && !f.AtMost || f.Cost(0).MemoryBytes > float64(memory) {
			t.Errorf("in %d bytes, the forecast of %d entries is %+v (%v)", memory, len(want), f, err)
		}
		byListing[f.AtMost]++
	}
	if byListing[true] == 0 || byListing[false] == 0 {
		t.Errorf("the budgets that list and that do not are %v; want some of each", byListing)
	}
}

func TestAdjacencyStopsAtAnError(t *testing.T) {
	g := enginetest.RandomHost(t, rand.New(rand.NewPCG(7, 7)), enginetest.Star, 2000, graphlet.Type{VertexColours: 1, EdgeColours: 1})
	for _, words := range []string{"A - B - C", "B - A - C, D - A - E"} {
		p, err := pattern.Labels{}.Parse(words, 0)
		if err != nil {
			t.Fatal(err)
		}
		s, err := NewSearch(g, p, Options{Threads: 2})
		if err != nil {
			t.Fatal(err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		if len(p.Form) > 6 { // no row of the stars would ever end
			time.AfterFunc(10*time.Millisecond, cancel)
		}
		err = adjacencyOf(t, s, AdjacencyOptions{}).Each(ctx, func(AdjacencyRow) error { return context.Canceled })
		cancel()
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s: the error is %v", words, err)
		}
	}
}
