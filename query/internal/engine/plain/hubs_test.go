package plain

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/tally"
)

// withHubs returns a Prepare that takes up to so many vertices as shared hubs,
// whether or not that pays.
func withHubs(hubs int) tally.Prepare {
	return func(ctx context.Context, job tally.Job) (tally.Counter, error) {
		degrees := make([]int, hubs+1)
		for v := range int32(job.Host.Len()) {
			degrees = append(degrees, len(job.Host.Neighbours(v)))
		}
		slices.Sort(degrees)
		return prepare(ctx, job, degrees[len(degrees)-1-hubs]+1)
	}
}

// tagged returns a host in which a hub is adjacent to any vertex by some chance,
// and the other vertices have a few edges among them.
func tagged(t *testing.T, hubs, vertices int32, chance float64) *host.Graph {
	rng, spec := rand.New(rand.NewPCG(5, 5)), host.Spec{Vertices: int(vertices)}
	for v := range vertices {
		for hub := range min(v, hubs) {
			if rng.Float64() < chance {
				spec.Edges = append(spec.Edges, host.Edge{From: hub, To: v, Colour: 1})
			}
		}
		for _, back := range rng.Perm(5)[:2] {
			if u := v - 1 - int32(back); u >= hubs {
				spec.Edges = append(spec.Edges, host.Edge{From: u, To: v, Colour: 1})
			}
		}
	}
	return build(t, spec)
}

func TestSharedHubsAgainstBruteForce(t *testing.T) {
	for _, hubs := range []int{4, maxHubs} {
		enginetest.Check(t, withHubs(hubs), enginetest.Options{MinOrder: 5, MaxOrder: 5, Types: enginetest.Plain, Rounds: enginetest.Shapes})
	}
}

func TestSharedHubsChangeNoCount(t *testing.T) {
	for hubs, g := range map[int]*host.Graph{6: tagged(t, 6, 150, 0.7), maxHubs: tagged(t, maxHubs, 200, 0.25)} {
		for _, kind := range []graphlet.Kind{graphlet.VertexOrbit, graphlet.EdgeOrbit} {
			enginetest.Compare(t, withHubs(hubs), withHubs(0), jobFor(g, kind, 5))
		}
	}
}

func TestSharedHubsMakeTheWalksLinear(t *testing.T) {
	for name, hostOf := range map[string]func(n int32) *host.Graph{
		"K(3,n)": func(n int32) *host.Graph { return bipartite(t, 3, n) },
		"K(8,n)": func(n int32) *host.Graph { return bipartite(t, 8, n) },
		"tags":   func(n int32) *host.Graph { return tagged(t, 20, n, 0.3) },
	} {
		_, small := chooseHubs(hostOf(2000))
		if _, large := chooseHubs(hostOf(8000)); large > 6*small {
			t.Errorf("%s: %v wedges for 2,000 vertices, and %v for 8,000", name, small, large)
		}
	}
	if degree, _ := chooseHubs(randomHost(t, enginetest.Medium, 200)); degree != math.MaxInt {
		t.Errorf("a host without hubs has some from degree %d", degree)
	}
}
