package candidate_test

import (
	"maps"
	"math/rand/v2"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine"
	"orbitcat/query/internal/engine/candidate"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/listing"
	"orbitcat/query/internal/engine/packed"
	"orbitcat/query/internal/engine/tally"
)

// randomPairs returns pairs that often share an end with the one before, or are links.
func randomPairs(rng *rand.Rand, g *host.Graph, count int) []tally.Root {
	n, pairs := int32(g.Len()), []tally.Root{}
	for u := int32(0); len(pairs) < count; {
		if rng.IntN(3) == 0 {
			u = rng.Int32N(n)
		}
		p := tally.Root{U: u, V: (u + 1 + rng.Int32N(n-1)) % n, Colour: uint16(1 + rng.IntN(len(g.EdgeLabels())))}
		if around := g.Neighbours(u); len(around) > 0 && rng.IntN(3) == 0 {
			p.V = around[rng.IntN(len(around))]
		}
		if rng.IntN(2) == 0 {
			p.U, p.V = p.V, p.U
		}
		pairs = append(pairs, p)
	}
	return pairs
}

// check compares engines with the counts at the edge in each pair's own host.
func check(t *testing.T, job tally.Job, atEdge func(tally.Job, tally.Root) enginetest.Counts, engines map[string]tally.Prepare) {
	t.Helper()
	want := map[tally.Root]enginetest.Counts{}
	for _, p := range job.Pairs {
		own := job
		own.Host, own.Pairs, own.Memory = enginetest.WithEdge(t, job.Host, host.Edge{From: p.U, To: p.V, Colour: p.Colour}), nil, 0
		want[p] = atEdge(own, tally.Root{U: p.U, V: p.V})
	}
	for name, prepare := range engines {
		got := enginetest.Run(t, prepare, job, job.Pairs)
		for _, p := range job.Pairs {
			if !maps.Equal(got[p], want[p]) {
				t.Fatalf("%s at %+v, orders %d to %d of %v:\n%v, want\n%v", name, p, job.MinOrder, job.MaxOrder, job.Host.Type(0), got[p], want[p])
			}
		}
	}
}

func randomType(rng *rand.Rand) graphlet.Type {
	colours := []int{1, 1, 2, 3, 300}
	return graphlet.Type{VertexColours: colours[rng.IntN(5)], EdgeColours: colours[rng.IntN(5)], Directed: rng.IntN(2) == 0}
}

func TestEqualsBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 150 {
		order := [...]int{2, 3, 4, 4, 4, 4, 4, 5, 5, 6}[round%10]
		g := enginetest.RandomHost(t, rng, enginetest.Shape(round%enginetest.Shapes), min(9, 13-order), randomType(rng))
		job := tally.Job{Host: g, Kind: graphlet.EdgeOrbit, MinOrder: 2 + rng.IntN(order-1), MaxOrder: order, Threads: 1 + round%2, Pairs: randomPairs(rng, g, 5)}
		engines := map[string]tally.Prepare{"planned": engine.Prepare, "listing": listing.Prepare, "packed": packed.Prepare}
		if order <= 4 {
			engines["candidate"] = candidate.Prepare
		}
		check(t, job, func(job tally.Job, root tally.Root) enginetest.Counts {
			return enginetest.Definition{}.Count(job)[root]
		}, engines)
	}
}

// Around hubs, lists are searched and profiles are kept. In little memory, workers
// forget what they know, and hand their largest pairs to another engine.
func TestEqualsListingAroundHubs(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for round := range 12 {
		g := enginetest.RandomHost(t, rng, []enginetest.Shape{enginetest.Hubs, enginetest.Clique}[round%4/3], 160-100*(round%4/3), randomType(rng))
		job := tally.Job{Host: g, Kind: graphlet.EdgeOrbit, MinOrder: 2, MaxOrder: 4, Threads: 1, Pairs: randomPairs(rng, g, 30)}
		for i, hub := range tally.ByDegree(g)[:2] {
			for j := 10 * i; j < 10*i+4; j++ {
				if job.Pairs[j].V != hub {
					job.Pairs[j].U = hub
				}
			}
		}
		engines := map[string]tally.Prepare{"candidate": candidate.Prepare}
		if round%2 == 0 {
			job.Memory, engines = 5<<20, map[string]tally.Prepare{"planned": engine.Prepare}
		}
		check(t, job, func(job tally.Job, root tally.Root) enginetest.Counts {
			return enginetest.Run(t, listing.Prepare, job, []tally.Root{root})[root]
		}, engines)
	}
}
