package graphlet

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func identity(n int) []int {
	perm := make([]int, n)
	for i := range perm {
		perm[i] = i
	}
	return perm
}

// smallestByTrial tries every ordering that keeps the roots first.
func smallestByTrial(f Form, directed bool, kind Kind) Form {
	perm, best := identity(f.Order(directed)), f
	var try func(i int)
	try = func(i int) {
		end := len(perm)
		if i == end {
			if g := f.Permute(directed, perm); slices.Compare(g, best) < 0 {
				best = g
			}
		}
		if i < int(kind) {
			end = int(kind)
		}
		for j := i; j < end; j++ {
			perm[i], perm[j] = perm[j], perm[i]
			try(i + 1)
			perm[i], perm[j] = perm[j], perm[i]
		}
	}
	try(0)
	return best
}

// geomineByTrial follows the steps in docs/definitions.md, with no pruning.
func geomineByTrial(f Form, cells [][]int) Form {
	cells = slices.DeleteFunc(cells, func(cell []int) bool { return len(cell) == 0 })
	for before := -1; before != len(cells); {
		before = len(cells)
		var finer [][]int
		for _, cell := range cells {
			sum := func(u int) (s int) {
				for _, v := range cell {
					s += int(f[Index(u, v, false)])
				}
				return s
			}
			sorted := slices.SortedFunc(slices.Values(cell), func(u, v int) int { return cmp.Compare(sum(u), sum(v)) })
			for i, v := range sorted {
				if i == 0 || sum(v) != sum(sorted[i-1]) {
					finer = append(finer, nil)
				}
				finer[len(finer)-1] = append(finer[len(finer)-1], v)
			}
		}
		cells = finer
	}
	at := slices.IndexFunc(cells, func(cell []int) bool { return len(cell) > 1 })
	if at < 0 {
		return f.Permute(false, slices.Concat(cells...))
	}
	var best Form
	for i, v := range cells[at] {
		rest := slices.Delete(slices.Clone(cells[at]), i, i+1)
		g := geomineByTrial(f, slices.Concat(cells[:at], [][]int{{v}, rest}, cells[at+1:]))
		if best == nil || slices.Compare(g, best) < 0 {
			best = g
		}
	}
	return best
}

// randomForm draws from few colours, which may be large, so that ties are common.
func randomForm(rng *rand.Rand, n int, directed bool) Form {
	scale := []uint16{1, 1, 1, 300, 21845}[rng.IntN(5)]
	colours, edges := 1+rng.IntN(2)*rng.IntN(3), 1+rng.IntN(2)*rng.IntN(3)
	density, mutual := rng.Float64(), rng.Float64()
	f := make(Form, FormLen(n, directed))
	for j := range n {
		f[Index(j, j, directed)] = scale * uint16(rng.IntN(colours))
		for i := range n {
			if i != j && rng.Float64() < density*density {
				f[Index(i, j, directed)] = scale * uint16(1+rng.IntN(edges))
			}
			if i < j && rng.Float64() < mutual {
				f[Index(i, j, directed)] = f[Index(j, i, directed)]
			}
		}
	}
	return f
}

// byCells runs the search for large graphs on a graph of any order.
func byCells(c *Canoniser, f Form, directed bool, kind Kind, geomine bool) Form {
	if c.cells == nil {
		c.cells = new(cellSearch)
	}
	c.graph.load(f, directed, kind, geomine)
	c.cells.run(&c.graph, math.MaxInt)
	return c.serialise(nil)
}

func TestSearchesAgainstTrial(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var c Canoniser
	for round := range 4000 {
		n, directed, kind := 2+rng.IntN(5), rng.IntN(2) == 0, Kind(rng.IntN(3))
		if round%400 == 0 {
			n = 7 + rng.IntN(2)
		}
		f := randomForm(rng, n, directed)
		swap := identity(n)
		swap[0], swap[1] = 1, 0
		check := func(name string, got, want Form) {
			t.Helper()
			if !slices.Equal(got, want) || !slices.Equal(f.Permute(directed, c.Labelling()), want) {
				t.Fatalf("%s of %v (directed %v, kind %d) = %v by %v, want %v", name, f, directed, kind, got, c.Labelling(), want)
			}
		}
		want := smallestByTrial(f, directed, kind)
		either := kind == EdgeOrbit && slices.Equal(rootedPair(f, directed), rootedPair(f.Permute(directed, swap), directed))
		check("Canonical", c.Canonical(nil, f, directed, kind), want)
		first := c.Labelling()[0]
		check("cell search", byCells(&c, f, directed, kind, false), want)
		if either && first+c.Labelling()[0] != 0 {
			t.Fatalf("the edge orbit %v can start with either end, but starts with 1", f)
		}
		if !directed {
			all := identity(n)
			want = geomineByTrial(f, [][]int{all[:kind], all[kind:]})
			check("GEOMINE cell search", byCells(&c, f, false, kind, true), want)
		}
		check("Geomine", c.Geomine(nil, f, directed, kind), want)
	}
}

// rootedPair returns a form that is the same for two graphs just if an
// isomorphism keeps both of the first two vertices in place.
func rootedPair(f Form, directed bool) Form {
	marked := slices.Clone(f)
	marked[Index(1, 1, directed)] += 7
	return smallestByTrial(marked, directed, VertexOrbit)
}

func TestSearchesAgreeAtOrderEight(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	var c Canoniser
	for range 5000 {
		directed, kind := rng.IntN(3) == 0, Kind(rng.IntN(3))
		f := randomForm(rng, 8, directed)
		if got, want := byCells(&c, f, directed, kind, false), c.Canonical(nil, f, directed, kind); !slices.Equal(got, want) {
			t.Fatalf("%v: cell search gives %v, packed search %v", f, got, want)
		}
		if got, want := byCells(&c, f, directed, kind, !directed), c.Geomine(nil, f, directed, kind); !slices.Equal(got, want) {
			t.Fatalf("%v, GEOMINE: cell search gives %v, packed search %v", f, got, want)
		}
	}
}

func graphOf(n int, directed bool, adjacent func(u, v int) bool) Form {
	f := make(Form, FormLen(n, directed))
	for u := range n {
		for v := range n {
			if u != v && (adjacent(u, v) || adjacent(v, u)) {
				f[Index(u, v, directed)] = 1
			}
		}
	}
	return f
}

func among(x int, set ...int) bool { return slices.Contains(set, x) }

// hardGraphs have many automorphisms, or many orderings that tie for long.
var hardGraphs = []struct {
	name     string
	n        int
	adjacent func(u, v int) bool
}{
	{"empty", 16, func(_, _ int) bool { return false }},
	{"cycle", 16, func(u, v int) bool { return (u+1)%16 == v }},
	{"path", 16, func(u, v int) bool { return u+1 == v }},
	{"long path", 30, func(u, v int) bool { return u+1 == v }},
	{"matching", 16, func(u, v int) bool { return u^v == 1 }},
	{"triangles", 15, func(u, v int) bool { return u/3 == v/3 }},
	{"four cliques", 16, func(u, v int) bool { return u/4 == v/4 }},
	{"four squares", 16, func(u, v int) bool { return among(u^v, 1, 2) }},
	{"three pentagons", 15, func(u, v int) bool { return u/5 == v/5 && (u+1)%5 == v%5 }},
	{"crown", 16, func(u, v int) bool { return u/8 != v/8 && u%8 != v%8 }},
	{"Petersen", 10, func(u, v int) bool { return v == u+5 || u/5 == v/5 && (u+1+u/5)%5 == v%5 }},
	{"4-cube", 16, func(u, v int) bool { return among(u^v, 1, 2, 4, 8) }},
	{"Clebsch", 16, func(u, v int) bool { return among(u^v, 1, 2, 4, 8, 15) }},
	{"rook", 16, func(u, v int) bool { return u/4 == v/4 || u%4 == v%4 }},
	{"Shrikhande", 16, func(u, v int) bool { return among((u/4-v/4)&3<<2|(u-v)&3, 1, 4, 5) }},
	{"Paley", 13, func(u, v int) bool { return among((u-v+13)%13, 1, 3, 4) }},
	{"subsets", 16, func(u, v int) bool { return u < 4 && v >= 4 && (v-3)>>u&1 == 1 }},
	{"pairs and a path", 16, func(u, v int) bool { return u < 14 && u^v == 1 || u == 14 && v%3 == 0 || u == 15 && v < 5 }},
}

// The budget is a small fraction of what Canonical allows larger graphs, so
// the test fails if the pruning does.
func TestHardGraphs(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	var c Canoniser
	for _, g := range hardGraphs {
		for variant := range 12 {
			complement, directed, geomine, kind := variant&1 == 1, variant%6/2 == 1, variant%6/2 == 2, Kind(variant/6)
			f := graphOf(g.n, directed, func(u, v int) bool { return (g.adjacent(u, v) || g.adjacent(v, u)) != complement })
			var first Form
			for range 3 {
				if !c.search(f, directed, kind, geomine, searchBudget/64) {
					t.Fatalf("%s, variant %d: the search is too long", g.name, variant)
				}
				if got := c.serialise(nil); first == nil {
					first = got
				} else if !slices.Equal(got, first) {
					t.Fatalf("%s, variant %d: the form depends on the labelling", g.name, variant)
				}
				perm := identity(g.n)
				rest := perm[kind:]
				rng.Shuffle(len(rest), func(i, j int) { rest[i], rest[j] = rest[j], rest[i] })
				f = f.Permute(directed, perm)
			}
		}
	}
}

func TestBudgetEndsSearch(t *testing.T) {
	var c Canoniser
	if c.search(graphOf(64, false, func(u, v int) bool { return u+1 == v }), false, Graphlet, false, 1<<16) {
		t.Error("a search of a long path ended within a tiny budget")
	}
}

func TestLargestOrder(t *testing.T) {
	got, err := Canonical(graphOf(64, false, func(u, _ int) bool { return u == 0 }), false, Graphlet)
	if want := graphOf(64, false, func(u, _ int) bool { return u == 63 }); err != nil || !slices.Equal(got, want) {
		t.Errorf("a star's centre must come last: got %v, %v", got, err)
	}
}

func TestCanonicalErrors(t *testing.T) {
	for _, c := range []struct {
		f    Form
		kind Kind
		want string
	}{
		{nil, Graphlet, "no vertices"},
		{make(Form, 7), Graphlet, "7 entries: order 3 needs 6 and order 4 needs 10"},
		{make(Form, FormLen(65, false)), Graphlet, "65 vertices"},
		{Form{0, 0, 0}, EdgeOrbit, "must be adjacent"},
		{Form{0}, EdgeOrbit, "must be adjacent"},
		{Form{0}, 3, "kind 3"},
	} {
		if _, err := Canonical(c.f, false, c.kind); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}

func TestCanoniserDoesNotAllocate(t *testing.T) {
	var c Canoniser
	small, large := Form{0, 1, 0, 0, 1, 2}, graphOf(10, false, func(u, v int) bool { return u+1 == v })
	dst := make(Form, len(large))
	if n := testing.AllocsPerRun(5, func() {
		c.Canonical(dst, small, false, VertexOrbit)
		c.Geomine(dst, small, false, Graphlet)
		c.Canonical(dst, large, false, Graphlet)
	}); n != 0 {
		t.Errorf("%v allocations, want none", n)
	}
}

func BenchmarkCanonical(b *testing.B) {
	for _, t := range []Type{{4, 3, 2, true}, {5, 1, 1, false}, {5, 3, 1, true}, {8, 1, 1, false}} {
		b.Run(t.String(), func(b *testing.B) {
			rng := rand.New(rand.NewPCG(4, 4))
			forms := make([]Form, 1024)
			for i := range forms {
				forms[i] = make(Form, FormLen(t.Order, t.Directed))
				for at := range forms[i] {
					forms[i][at] = uint16(rng.IntN(t.EdgeColours + 1))
				}
				for v := range t.Order {
					forms[i][Index(v, v, t.Directed)] = uint16(rng.IntN(t.VertexColours))
				}
			}
			var c Canoniser
			var dst Form
			for i := 0; b.Loop(); i++ {
				dst = c.Canonical(dst, forms[i%len(forms)], t.Directed, VertexOrbit)
			}
		})
	}
}
