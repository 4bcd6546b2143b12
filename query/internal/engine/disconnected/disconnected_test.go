package disconnected

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/listing"
	"orbitcat/query/internal/engine/tally"
)

func prepare(ctx context.Context, job tally.Job) (tally.Counter, error) {
	return Prepare(ctx, job, listing.Prepare)
}

func algebra(ctx context.Context, job tally.Job) (tally.Counter, error) {
	return prepareAlgebra(ctx, job, listing.Prepare)
}

func TestAgainstBruteForce(t *testing.T) {
	enginetest.Check(t, algebra, enginetest.Options{Scopes: []graphlet.Scope{graphlet.All}, MinOrder: 1, MaxOrder: 5, Rounds: 13})
}

func TestHighOrders(t *testing.T) {
	enginetest.Check(t, prepare, enginetest.Options{Scopes: []graphlet.Scope{graphlet.All}, MinOrder: 7, MaxOrder: 8, Types: enginetest.Labelled, Rounds: 3})
}

func TestAlgebraAgainstSubsets(t *testing.T) {
	visit := func(_ context.Context, job tally.Job) (tally.Counter, error) { return newSubsets(job), nil }
	rng := rand.New(rand.NewPCG(1, 1))
	for _, typ := range []graphlet.Type{
		{Order: 6, VertexColours: 2, EdgeColours: 2, Directed: true},
		{Order: 7, VertexColours: 2, EdgeColours: 1},
		{Order: 8, VertexColours: 1, EdgeColours: 1},
	} {
		g := enginetest.RandomHost(t, rng, enginetest.Sparse, 11, typ)
		for kind := range graphlet.EdgeOrbit + 1 {
			enginetest.Compare(t, algebra, visit, tally.Job{Host: g, Kind: kind, Scope: graphlet.All, MinOrder: 1, MaxOrder: typ.Order, Threads: 1})
		}
	}
}

// sparseHost has a triangle with a tail, and otherwise isolated vertices, in two colours.
func sparseHost(t *testing.T, vertices int) *host.Graph {
	spec := host.Spec{Vertices: vertices, Colours: make([]uint16, vertices)}
	spec.Colours[1], spec.Colours[9] = 1, 1
	for _, e := range [][2]int32{{0, 1}, {1, 2}, {0, 2}, {2, 3}, {3, 4}} {
		spec.Edges = append(spec.Edges, host.Edge{From: e[0], To: e[1], Colour: 1})
	}
	g, err := host.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// Each set of vertices has one pattern, so the counts at r roots sum to
// C(N-r, n-r). The last three cases pass 2^64, and the last two come near 2^128.
func TestCountsSumToBinomial(t *testing.T) {
	hubs := enginetest.RandomHost(t, rand.New(rand.NewPCG(1, 1)), enginetest.Hubs, 100, graphlet.Type{VertexColours: 2, EdgeColours: 1})
	large := sparseHost(t, 240_000)
	for _, c := range []struct {
		host  *host.Graph
		kind  graphlet.Kind
		order int
	}{
		{hubs, graphlet.Graphlet, 5}, {hubs, graphlet.VertexOrbit, 5}, {hubs, graphlet.EdgeOrbit, 5},
		{large, graphlet.VertexOrbit, 5}, {large, graphlet.EdgeOrbit, 8}, {large, graphlet.Graphlet, 8},
	} {
		job := tally.Job{Host: c.host, Kind: c.kind, Scope: graphlet.All, MinOrder: c.order, MaxOrder: c.order, Threads: 2, Vertices: []int32{0, 3}}
		want := new(big.Int).Binomial(int64(c.host.Len()-int(c.kind)), int64(c.order-int(c.kind)))
		for root, counts := range enginetest.Run(t, prepare, job, enginetest.Roots(job)) {
			sum := new(big.Int)
			for _, count := range counts {
				sum.Add(sum, count.Big())
			}
			if sum.Cmp(want) != 0 {
				t.Errorf("kind %d, order %d, root %v: the counts sum to %v, want %v", c.kind, c.order, root, sum, want)
			}
		}
	}
}

func countGraphlets(ctx context.Context, g *host.Graph, order int) error {
	counter, err := prepare(ctx, tally.Job{Host: g, Scope: graphlet.All, MinOrder: order, MaxOrder: order, Threads: 1})
	if err == nil {
		_, err = counter.NewWorker().Count(ctx, tally.Root{})
	}
	return err
}

// C(250000, 8) is a little over 2^128.
func TestOverflow(t *testing.T) {
	if err := countGraphlets(t.Context(), sparseHost(t, 250_000), 8); !errors.Is(err, tally.ErrOverflow) {
		t.Errorf("got %v, want %v", err, tally.ErrOverflow)
	}
}

func TestTooManyPatterns(t *testing.T) {
	g := enginetest.RandomHost(t, rand.New(rand.NewPCG(1, 1)), enginetest.Edgeless, 7000, graphlet.Type{VertexColours: 60000, EdgeColours: 1})
	if err := countGraphlets(t.Context(), g, 2); err == nil || !strings.Contains(err.Error(), "too many disconnected patterns of order 2") {
		t.Errorf("got %v, want a refusal", err)
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	counter, err := prepare(ctx, tally.Job{Host: sparseHost(t, 20), Scope: graphlet.All, MinOrder: 4, MaxOrder: 4, Threads: 1})
	cancel()
	if err != nil {
		t.Fatal(err)
	}
	if _, err := counter.NewWorker().Count(ctx, tally.Root{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want %v", err, context.Canceled)
	}
}

func TestWideAgainstBig(t *testing.T) {
	toBig := func(x wide) *big.Int {
		return new(big.Int).Or(new(big.Int).Lsh(tally.Count{Lo: x[2], Hi: x[3]}.Big(), 128), tally.Count{Lo: x[0], Hi: x[1]}.Big())
	}
	rng := rand.New(rand.NewPCG(1, 1))
	random := func() (x wide) {
		for i := range x {
			x[i] = []uint64{0, 1<<64 - 1, rng.Uint64()}[rng.IntN(3)]
		}
		return x
	}
	for range 1000 {
		x, y, z, d := random(), random(), random(), 1+rng.Int64N(8)
		want := new(big.Int).Mul(toBig(y), toBig(z))
		want.Add(want, toBig(x)).Sub(want, toBig(y)).Mod(want, new(big.Int).Lsh(big.NewInt(1), 256)).Quo(want, big.NewInt(d))
		x.addProduct(&y, &z)
		x.subtract(&y)
		x.divide(uint64(d))
		if toBig(x).Cmp(want) != 0 {
			t.Fatalf("got %v, want %v", toBig(x), want)
		}
	}
}

func TestDolphins(t *testing.T) { enginetest.Expect(t, prepare, enginetest.Dolphins(graphlet.All)) }
