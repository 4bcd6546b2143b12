package labelled

import (
	"context"
	"math/rand/v2"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/listing"
	"orbitcat/query/internal/engine/shape"
	"orbitcat/query/internal/engine/tally"
)

func TestEveryShapeHasOneKernel(t *testing.T) {
	for roots, top := range map[int]int{1: 5, 2: 4} {
		p := planFor(roots, top)
		for order := roots; order <= top; order++ {
			found := make([]int, len(shape.Connected(order, roots)))
			for _, id := range p.byOrder[order] {
				found[p.kernels[id].shape.Number()]++
			}
			for number, n := range found {
				if n != 1 {
					t.Errorf("%d kernels for %v", n, shape.Connected(order, roots)[number])
				}
			}
		}
	}
}

func TestVerticesAndTotals(t *testing.T) {
	enginetest.Check(t, Prepare, enginetest.Options{
		Kinds: []graphlet.Kind{graphlet.VertexOrbit, graphlet.Graphlet}, MinOrder: 1, MaxOrder: 5})
}

func TestEdges(t *testing.T) {
	enginetest.Check(t, Prepare, enginetest.Options{Kinds: []graphlet.Kind{graphlet.EdgeOrbit}, MinOrder: 2, MaxOrder: 4})
}

// The choice to scatter squares is made by cost, which small hosts seldom meet.
func TestScatteredSquares(t *testing.T) {
	scattering := func(ctx context.Context, job tally.Job) (tally.Counter, error) {
		c, err := Prepare(ctx, job)
		if err != nil {
			return nil, err
		}
		return c, c.(*counter).scatterSquares(ctx)
	}
	enginetest.Check(t, scattering, enginetest.Options{
		Kinds: []graphlet.Kind{graphlet.VertexOrbit}, MinOrder: 4, MaxOrder: 4, Seed: 1})
}

// So is the choice to spare a hub.
func TestSparedHubs(t *testing.T) {
	defer func(cost int) { sparingCost = cost }(sparingCost)
	sparingCost = 0
	prepare := func(ctx context.Context, job tally.Job) (tally.Counter, error) {
		if suits(job) == nil { // the odd host has too many labels
			return listing.Prepare(ctx, job)
		}
		return Prepare(ctx, job)
	}
	enginetest.Check(t, prepare, enginetest.Options{Kinds: []graphlet.Kind{graphlet.VertexOrbit}, MinOrder: 5})
	enginetest.Check(t, Prepare, enginetest.Options{Kinds: []graphlet.Kind{graphlet.EdgeOrbit}, MinOrder: 4, MaxOrder: 4})
	for _, f := range enginetest.LabelledFiles() {
		enginetest.Expect(t, Prepare, f)
	}
}

func TestPublishedCounts(t *testing.T) {
	files := append(enginetest.LabelledFiles(), enginetest.Dolphins(graphlet.Connected), enginetest.PlainCora(graphlet.VertexOrbit))
	for _, f := range files {
		enginetest.Expect(t, Prepare, f)
	}
}

// These hosts are past the brute force's reach: they have neighbourhoods of more
// than 64 vertices, and signatures that go into hash tables.
func TestAgreesWithListing(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		shape    enginetest.Shape
		vertices int
		t        graphlet.Type
	}{
		{enginetest.Complete, enginetest.Size(70, 20), graphlet.Type{Order: 5, VertexColours: 2, EdgeColours: 1}},
		{enginetest.Dense, enginetest.Size(80, 25), graphlet.Type{Order: 5, VertexColours: 5, EdgeColours: 1}},
		{enginetest.Clique, 30, graphlet.Type{Order: 5, VertexColours: 3, EdgeColours: 2, Directed: true}},
		{enginetest.Hubs, 400, graphlet.Type{Order: 4, VertexColours: 3, EdgeColours: 1, Directed: true}},
		{enginetest.Hubs, 100, graphlet.Type{Order: 4, VertexColours: 1000, EdgeColours: 1, Directed: true}},
	} {
		job := tally.Job{Host: enginetest.RandomHost(t, rng, c.shape, c.vertices, c.t), Kind: graphlet.VertexOrbit,
			MinOrder: c.t.Order, MaxOrder: c.t.Order, Threads: 2}
		if c.t.Order == 5 {
			job.Vertices = []int32{0, 1, 2}
		}
		enginetest.Compare(t, Prepare, listing.Prepare, job)
	}
}

// The direct solver takes over after a few roots, or at once.
func TestDirectSolver(t *testing.T) {
	defer func(limit int) { cachedPatterns = limit }(cachedPatterns)
	for _, cachedPatterns = range []int{0, 60} {
		enginetest.Check(t, Prepare, enginetest.Options{
			Kinds: []graphlet.Kind{graphlet.VertexOrbit, graphlet.Graphlet}, MinOrder: 2, MaxOrder: 5, Rounds: 11, Types: enginetest.Labelled})
		enginetest.Check(t, Prepare, enginetest.Options{Kinds: []graphlet.Kind{graphlet.EdgeOrbit}, MaxOrder: 4, Rounds: 13})
	}
}
