package order6

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/host/read"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/listing"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/shape"
	"orbitcat/query/internal/engine/tally"
)

var (
	kinds     = []graphlet.Kind{graphlet.Graphlet, graphlet.VertexOrbit}
	plainType = graphlet.Type{VertexColours: 1, EdgeColours: 1}
)

// hostOf returns the host of n vertices in which some pairs u < v are adjacent.
func hostOf(tb testing.TB, n, firsts int, adjacent func(u, v int) bool) *host.Graph {
	spec := host.Spec{Vertices: n}
	for u := range firsts {
		for v := u + 1; v < n; v++ {
			if adjacent(u, v) {
				spec.Edges = append(spec.Edges, host.Edge{From: int32(u), To: int32(v), Colour: 1})
			}
		}
	}
	g, err := host.New(spec)
	if err != nil {
		tb.Fatal(err)
	}
	return g
}

// withTwins returns a dense host in which each of some vertices has up to three twins.
func withTwins(tb testing.TB, rng *rand.Rand, classes int) *host.Graph {
	pattern := enginetest.RandomHost(tb, rng, enginetest.Dense, classes, plainType)
	var class []int32
	for c := range int32(classes) {
		class = append(class, slices.Repeat([]int32{c}, 1+rng.IntN(4))...)
	}
	return hostOf(tb, len(class), len(class), func(u, v int) bool { return slices.Contains(pattern.Neighbours(class[u]), class[v]) })
}

func jobOn(g *host.Graph, kind graphlet.Kind) tally.Job {
	return tally.Job{Host: g, Kind: kind, MinOrder: 2, MaxOrder: order, Threads: 2}
}

func TestEqualsBruteForce(t *testing.T) {
	enginetest.Check(t, Prepare, enginetest.Options{Kinds: kinds, MinOrder: order, MaxOrder: order, Types: enginetest.Plain})
}

func TestEqualsListing(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	hosts := map[string]*host.Graph{"twins": withTwins(t, rng, 9), "more twins": withTwins(t, rng, 10)}
	// Few vertices are within three steps of one on this ring, whose hub has twins for leaves.
	hosts["sparse twins"] = hostOf(t, 120, 100, func(u, v int) bool { return u == 0 && v >= 99 || v < 100 && (v == u+1 || v == u+2 && u%3 == 0) })
	for name, c := range map[string]struct {
		shape    enginetest.Shape
		vertices int
	}{
		"hubs": {enginetest.Hubs, 30}, "clique": {enginetest.Clique, 30}, "bipartite": {enginetest.Bipartite, 24},
		"dense": {enginetest.Dense, 20}, "medium": {enginetest.Medium, 22}, "sparse": {enginetest.Sparse, 300},
	} {
		hosts[name] = enginetest.RandomHost(t, rand.New(rand.NewPCG(6, uint64(c.shape))), c.shape, c.vertices, plainType)
	}
	if findTwins(hosts["twins"]) == nil || findTwins(hosts["sparse twins"]) == nil || findTwins(hosts["dense"]) != nil {
		t.Fatal("the hosts should try both plans")
	}
	for name, g := range hosts {
		t.Run(name, func(t *testing.T) {
			for _, kind := range kinds {
				enginetest.Compare(t, Prepare, listing.Prepare, jobOn(g, kind))
			}
		})
	}
}

// Each prime must give the same tables as 2^64 does, on hosts that have every shape.
func TestModuliAgree(t *testing.T) {
	rng, many := rand.New(rand.NewPCG(1, 2)), slices.Repeat([]int{30}, 11)
	for _, c := range []struct {
		host        *host.Graph
		order, kind int
	}{
		{withTwins(t, rng, 45), 6, 1}, {enginetest.RandomHost(t, rng, enginetest.Dense, 50, plainType), 6, 1},
		{blownUp(t, 1, many...), 6, 2}, {blownUp(t, 2, many...), 6, 1}, {blownUp(t, 2, many...), 5, 2},
	} {
		job := jobOn(c.host, graphlet.Kind(c.kind))
		job.MaxOrder = c.order
		colours, _ := paletteOf(c.host)
		counter := newCounter(job, colours)
		g, l := counter.graph, draftFor(counter.key).finish().layout
		s := schedule.New(t.Context(), 2, nil)
		defer s.Close()
		g.findLinks(s)
		const smallPrime = 8191 // which most cells exceed
		exact, prime := newEvaluation(l, g, 0), newEvaluation(l, g, smallPrime)
		exact.run(s, make([]int64, len(l.passes)), nil)
		prime.run(s, make([]int64, len(l.passes)), nil)
		want, got := slices.Concat(exact.onArcs...), slices.Concat(prime.onArcs...)
		for v := range uint32(g.vertices()) {
			want, got = append(want, exact.wholeRow(nil, v)...), append(got, prime.wholeRow(nil, v)...)
		}
		prime.modulus.reduceAll(want)
		if !slices.Equal(got, want) {
			t.Errorf("%+v: the tables differ", counter.key)
		}
	}
}

func binomial(n, k int) *big.Int { return new(big.Int).Binomial(int64(n), int64(k)) }

// multipartite returns the form of a complete multipartite graph, rooted in its first part.
func multipartite(roots int, parts ...int) string {
	s, first := shape.Shape{Order: order, Roots: roots}, 0
	for _, size := range parts {
		for v := first; v < first+size; v++ {
			for u := range first {
				s.Edges |= shape.Pair(u, v)
			}
		}
		first += size
	}
	s, _ = s.Canonical()
	return s.Form(tally.Colours{Edge: 1}).String()
}

// expectCounts compares the counts of order 6 at vertex 0, or in total, with sums by form.
func expectCounts(t *testing.T, g *host.Graph, kind graphlet.Kind, want map[string]*big.Int) {
	t.Helper()
	job := jobOn(g, kind)
	job.MinOrder = order
	got := map[string]*big.Int{}
	for key, count := range enginetest.Run(t, Prepare, job, []tally.Root{{}})[tally.Root{}] {
		got[key.Form] = count.Big()
	}
	maps.DeleteFunc(want, func(_ string, count *big.Int) bool { return count.Sign() == 0 })
	if !maps.EqualFunc(got, want, func(a, b *big.Int) bool { return a.Cmp(b) == 0 }) {
		t.Errorf("kind %d: got %v, want %v", kind, got, want)
	}
}

func TestCountsPast64Bits(t *testing.T) {
	for _, c := range []struct{ hubs, leaves int }{{1, 600_000}, {4, 70_000}} { // with three moduli, and two
		g := hostOf(t, c.hubs+c.leaves, c.hubs, func(_, v int) bool { return v >= c.hubs })
		atHub, total := map[string]*big.Int{}, map[string]*big.Int{}
		for k := 1; k < order; k++ {
			leaves := binomial(c.leaves, order-k)
			atHub[multipartite(1, k, order-k)] = new(big.Int).Mul(binomial(c.hubs-1, k-1), leaves)
			form := multipartite(0, k, order-k)
			total[form] = new(big.Int).Add(new(big.Int).Mul(binomial(c.hubs, k), leaves), cmp.Or(total[form], new(big.Int)))
		}
		expectCounts(t, g, graphlet.VertexOrbit, atHub)
		if c.hubs > 1 {
			expectCounts(t, g, graphlet.Graphlet, total)
		}
	}
}

// Masks take two words where an edge has over 64 common neighbours. A clique
// less a matching has few shapes: those of j missing edges and 6-2j other vertices.
func TestMasksOfSeveralWords(t *testing.T) {
	const pairs = 36
	g := hostOf(t, 2*pairs, 2*pairs, func(u, v int) bool { return u/2 != v/2 })
	chosen := func(from, whole, single int) *big.Int {
		ways := new(big.Int).Mul(binomial(from, whole), binomial(from-whole, single))
		return ways.Lsh(ways, uint(single))
	}
	want := map[string]*big.Int{}
	for whole := range 3 {
		twos := slices.Repeat([]int{2}, whole)
		want[multipartite(1, slices.Concat([]int{1}, twos, slices.Repeat([]int{1}, 5-2*whole))...)] = chosen(pairs-1, whole, 5-2*whole)
		want[multipartite(1, slices.Concat([]int{2}, twos, slices.Repeat([]int{1}, 4-2*whole))...)] = chosen(pairs-1, whole, 4-2*whole)
	}
	expectCounts(t, g, graphlet.VertexOrbit, want)
}

func TestPolblogsTotals(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes a second")
	}
	input, err := read.File(t.Context(), enginetest.Shared(t, "data/polblogs/polblogs.gml.gz"), read.Options{VertexName: "id", Directed: read.No})
	if err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(enginetest.Shared(t, "expected/polblogs.n6.totals.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	want := map[string]*big.Int{}
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		fields := strings.Fields(line)
		want[fields[2]], _ = new(big.Int).SetString(fields[1], 10)
	}
	expectCounts(t, input.Graphs[0], graphlet.Graphlet, want)
}

func TestAccepts(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	job := jobOn(enginetest.RandomHost(t, rng, enginetest.Medium, 9, plainType), graphlet.VertexOrbit)
	for i, change := range []func(*tally.Job){
		func(j *tally.Job) { j.MaxOrder = 3 },
		func(j *tally.Job) { j.Scope = graphlet.All },
		func(j *tally.Job) { j.MaxOrder = 7 },
		func(j *tally.Job) {
			j.Host = enginetest.RandomHost(t, rng, enginetest.Medium, 9, graphlet.Type{VertexColours: 1, EdgeColours: 2})
		},
		func(j *tally.Job) {
			j.Host = enginetest.RandomHost(t, rng, enginetest.Medium, 9, graphlet.Type{VertexColours: 1, EdgeColours: 1, Directed: true})
		},
	} {
		other := job
		change(&other)
		if _, err := Prepare(t.Context(), other); !errors.Is(err, errUnsuited) {
			t.Errorf("change %d: got %v", i, err)
		}
	}
}

func TestProgressEndsOnceAndCancellingStops(t *testing.T) {
	job := jobOn(enginetest.RandomHost(t, rand.New(rand.NewPCG(1, 1)), enginetest.Sparse, 500, plainType), graphlet.VertexOrbit)
	var reports []string
	var last int64
	job.Progress = func(done, total int64) {
		if done <= last || done >= total {
			reports = append(reports, fmt.Sprint(done == total))
		}
		last = done
	}
	if _, err := Prepare(t.Context(), job); err != nil || !slices.Equal(reports, []string{"true"}) {
		t.Errorf("progress should rise to its total, once: got %v, %v", reports, err)
	}

	for _, share := range []float64{0, 0.5, 0.9} {
		ctx, cancel := context.WithCancel(t.Context())
		var finished atomic.Bool
		job.Progress = func(done, total int64) {
			finished.Store(done == total)
			if float64(done) > share*float64(total) {
				cancel()
			}
		}
		if _, err := Prepare(ctx, job); !errors.Is(err, context.Canceled) || finished.Load() {
			t.Errorf("cancelled at %v: got %v, finished %v", share, err, finished.Load())
		}
		cancel()
	}
}

func TestMemoryLimitsThreads(t *testing.T) {
	job := jobOn(enginetest.RandomHost(t, rand.New(rand.NewPCG(1, 1)), enginetest.Hubs, 25, plainType), graphlet.VertexOrbit)
	job.Threads = 1
	least := price(job, nil).Bytes
	job.Threads = 64
	if most := price(job, nil).Bytes; most <= least {
		t.Errorf("64 threads need %v bytes, and one %v", most, least)
	}
	job.Memory = int64(least) + 1
	if got := price(job, nil).Bytes; got > least {
		t.Errorf("got %v bytes within %v", got, job.Memory)
	}
	enginetest.Compare(t, Prepare, func(ctx context.Context, job tally.Job) (tally.Counter, error) {
		job.Memory = 0
		return listing.Prepare(ctx, job)
	}, job)
}
