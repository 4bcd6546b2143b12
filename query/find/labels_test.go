package find

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/pattern"
)

// A labelledCase is a random search in a host with several labels.
type labelledCase struct {
	combined, host *host.Graph
	words          enginetest.Words
	pattern        pattern.Pattern
	opts           Options
}

func newLabelledCase(t *testing.T, rng *rand.Rand, round int) (c labelledCase) {
	t.Helper()
	typ := graphlet.Type{VertexColours: 1 + rng.IntN(2), EdgeColours: 1 + rng.IntN(3), Directed: rng.IntN(2) == 0}
	c.combined = enginetest.WithSets(t, rng, enginetest.RandomHost(t, rng, enginetest.Shape(round%enginetest.Shapes), 6, typ))
	c.host, c.opts = c.combined, Options{Kind: graphlet.Kind(rng.IntN(3)), NonInduced: rng.IntN(2) == 0}
	var err error
	if rng.IntN(2) == 0 {
		if c.host, err = c.host.EachLabel(); err != nil {
			t.Fatal(err)
		}
	}
	c.words = enginetest.RandomWords(rng, c.combined, 2+rng.IntN(3), c.opts.NonInduced, c.opts.NonInduced || c.host != c.combined)
	if c.pattern, _, err = pattern.ParseIn([]*host.Graph{c.host}, c.words.String(), 0, c.opts.NonInduced); err != nil {
		t.Fatal(err)
	}
	if c.opts.Kind == graphlet.EdgeOrbit && !c.pattern.Form[:graphlet.FormLen(2, typ.Directed)].Connected(typ.Directed) {
		c.opts.Kind = graphlet.VertexOrbit
	}
	return c
}

func (c labelledCase) instance(vertices []int32) string {
	return c.words.Instance(c.combined, vertices, c.opts.Kind, c.opts.NonInduced, c.host != c.combined)
}

func (c labelledCase) rows(t *testing.T) (rows [][]int32) {
	t.Helper()
	search, err := NewSearch(c.host, c.pattern, c.opts)
	if err != nil {
		t.Fatal(err)
	}
	for instance, err := range search.Instances(t.Context()) {
		if err != nil {
			t.Fatal(err)
		}
		rows = append(rows, slices.Clone(instance))
	}
	return rows
}

func TestLabelSetsLinksAndPinsEqualBruteForce(t *testing.T) {
	rng, found := rand.New(rand.NewPCG(4, 4)), 0
	for round := range 400 {
		c := newLabelledCase(t, rng, round)
		order := c.words.Order
		if round%4 == 0 {
			c.opts.Vertex = new(rng.Int32N(3))
		}
		for range max(0, rng.IntN(5)-2) {
			c.opts.Pins[rng.IntN(order)] = new(rng.Int32N(4))
		}
		asked := func(vertices []int32) bool {
			for place, v := range c.opts.Pins {
				if v != nil && vertices[place] != *v {
					return false
				}
			}
			return c.opts.Vertex == nil || slices.Contains(vertices[:[]int{order, 1, 2}[c.opts.Kind]], *c.opts.Vertex)
		}
		want := map[string]bool{}
		eachSequence(int32(c.host.Len()), order, nil, func(vertices []int32) {
			if asked(vertices) && c.instance(vertices) != "" {
				want[c.instance(vertices)] = true
			}
		})
		var got []string
		for _, row := range c.rows(t) {
			if !asked(row) {
				t.Fatalf("round %d: %v does not have the vertices of %+v", round, row, c.opts)
			}
			got = append(got, c.instance(row))
		}
		slices.Sort(got)
		if !slices.Equal(got, slices.Sorted(maps.Keys(want))) {
			t.Fatalf("round %d: %v with %+v has the instances\n%v, want\n%v", round, c.words, c.opts, got, slices.Sorted(maps.Keys(want)))
		}
		found += min(1, len(got))
	}
	if found < 200 {
		t.Errorf("only %d patterns had instances", found)
	}
}

func TestAdjacencyOfLabelSetsEqualsBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for round := range 120 {
		c := newLabelledCase(t, rng, round)
		c.opts.Kind = graphlet.Graphlet
		var ends *[2]int
		if round%2 == 0 {
			ends = (*[2]int)(rng.Perm(c.words.Order))
		}
		seen, want := map[[2]int32]map[string]bool{}, entries{}
		eachSequence(int32(c.host.Len()), c.words.Order, nil, func(vertices []int32) {
			for i, instance := 0, c.instance(vertices); i < len(vertices) && instance != ""; i++ {
				for j := range vertices {
					if pair := [2]int32{vertices[i], vertices[j]}; i != j && (ends == nil || *ends == [2]int{i, j}) {
						if seen[pair] == nil {
							seen[pair] = map[string]bool{}
						}
						seen[pair][instance] = true
						want[pair] = uint64(len(seen[pair]))
					}
				}
			}
		})
		search, err := NewSearch(c.host, c.pattern, c.opts)
		if err != nil {
			t.Fatal(err)
		}
		a, err := search.Adjacency(AdjacencyOptions{Ends: ends})
		if err != nil {
			t.Fatal(err)
		}
		if got := entriesOf(t, a); !maps.Equal(got, want) {
			t.Fatalf("round %d: %v with %+v and the ends %v gives\n%v, want\n%v", round, c.words, c.opts, ends, got, want)
		}
	}
}

// Each way to count patterns gives the rows of a search at the same root.
func TestCountsOfPatternsEqualInstances(t *testing.T) {
	type cell struct {
		u, v    int32
		pattern uint64
	}
	rng := rand.New(rand.NewPCG(5, 5))
	for round := range 120 {
		c := newLabelledCase(t, rng, round)
		opts := query.Options{Per: [...]query.Per{query.PerGraph, query.PerVertex, query.PerEdge}[c.opts.Kind], Scope: graphlet.All,
			NonInduced: c.opts.NonInduced, Threads: 1 + round%2, Memory: int64(round%3) * 30 << 20}
		edge, _, err := pattern.ParseIn([]*host.Graph{c.host}, "A ~ B ~ C", 0, c.opts.NonInduced)
		if err != nil {
			t.Fatal(err)
		}
		opts.Patterns = []pattern.Pattern{c.pattern, edge}
		if round%5 == 0 && c.opts.Kind != graphlet.Graphlet {
			opts.Vertices, c.opts.Vertex = []string{"1"}, new(int32(1))
		}
		want := map[cell]uint64{}
		for place, p := range opts.Patterns {
			c.pattern = p
			search, _ := NewSearch(c.host, p, c.opts)
			swappable := c.opts.Kind == graphlet.EdgeOrbit && search.pattern.Symmetric([]int{0, 1}, []int{1, 0})
			for _, row := range c.rows(t) {
				roots := []int32{-1, -1}
				copy(roots, row[:c.opts.Kind])
				if swappable {
					slices.Sort(roots)
				}
				want[cell{roots[0], roots[1], uint64(place)}]++
			}
		}
		for _, way := range []string{"", "search", "local", "whole"} {
			t.Setenv("ORBITCAT_PATTERNS", way)
			got := map[cell]uint64{}
			for row, err := range query.Count(t.Context(), c.host, opts) {
				if err != nil {
					t.Fatal(err)
				}
				got[cell{row.Vertex, row.Target, row.Number}] = row.Count.Lo
			}
			if !maps.Equal(got, want) {
				t.Fatalf("round %d, way %q: %v with %+v gives\n%v, want\n%v", round, way, c.words, c.opts, got, want)
			}
		}
	}
}

// With each label, a form has as many instances as the brute force over all choices gives it.
func TestFormsOfEachLabelEqualCounts(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for round := range 12 {
		typ := graphlet.Type{VertexColours: 2, EdgeColours: 2, Directed: round%2 == 0}
		g, err := enginetest.WithSets(t, rng, enginetest.RandomHost(t, rng, enginetest.Medium, 6, typ)).EachLabel()
		if err != nil {
			t.Fatal(err)
		}
		var by enginetest.Definition
		by.Vertex, by.Edge = g.Choices()
		nonInduced := round%3 == 0
		if nonInduced {
			by.Subgraphs = enginetest.EverySubgraph
		}
		want, got := by.Count(tally.Job{Host: g.Combined(), MinOrder: 3, MaxOrder: 3})[tally.Root{}], enginetest.Counts{}
		for row, err := range query.Count(t.Context(), g, query.Options{Order: 3, Per: query.PerGraph, NonInduced: nonInduced, Numbering: query.ByForm}) {
			if err != nil {
				t.Fatal(err)
			}
			got[enginetest.Key{Form: row.Form.String()}] = tally.Count(row.Count)
			if len(got)%25 != 1 {
				continue
			}
			c := labelledCase{host: g, pattern: pattern.Pattern{Form: row.Form}, opts: Options{NonInduced: nonInduced}}
			if n := len(c.rows(t)); uint64(n) != row.Count.Lo {
				t.Fatalf("round %d: %v has %d instances, but the count %v", round, row.Form, n, row.Count)
			}
		}
		if !maps.Equal(got, want) {
			t.Fatalf("round %d: the counts are\n%v, want\n%v", round, got, want)
		}
	}
}

func TestSampleIsEven(t *testing.T) {
	const all, drawn, seeds = 10, 3, 4000
	instances := func(yield func([]int32, error) bool) {
		for v := range int32(all) {
			if !yield([]int32{v, -v}, nil) {
				return
			}
		}
	}
	var times [all]int
	for seed := range uint64(seeds) {
		last := int32(-1)
		for instance, err := range Sample(instances, drawn, seed) {
			if err != nil || instance[0] <= last || instance[1] != -instance[0] {
				t.Fatalf("seed %d: %v follows %d", seed, instance, last)
			}
			last = instance[0]
			times[last]++
		}
	}
	for v, n := range times { // 1200 are expected, give or take 29
		if n < 1080 || n > 1320 {
			t.Errorf("instance %d is in %d of %d samples", v, n, seeds)
		}
	}
}
