package order6

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/listing"
)

var allKinds = []graphlet.Kind{graphlet.Graphlet, graphlet.VertexOrbit, graphlet.EdgeOrbit}

// painted returns a host with colours that a function gives.
func painted(tb testing.TB, g *host.Graph, colours int, colourOf func(v int32) int) *host.Graph {
	spec := host.Spec{Vertices: g.Len(), Colours: make([]uint16, g.Len())}
	for c := range colours {
		spec.VertexLabels = append(spec.VertexLabels, fmt.Sprint(c))
	}
	for u := range int32(g.Len()) {
		spec.Colours[u] = uint16(colourOf(u))
		for _, v := range g.Neighbours(u) {
			if u < v {
				spec.Edges = append(spec.Edges, host.Edge{From: u, To: v, Colour: 1})
			}
		}
	}
	result, err := host.New(spec)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

func TestColoursAndEdgesEqualListing(t *testing.T) {
	for _, c := range []struct{ order, colours int }{{4, 1}, {4, 3}, {5, 1}, {5, 2}, {5, 3}, {6, 1}, {6, 2}} {
		rng := rand.New(rand.NewPCG(uint64(c.order), uint64(c.colours)))
		random := func(shape enginetest.Shape, vertices int) *host.Graph {
			return enginetest.RandomHost(t, rng, shape, vertices, graphlet.Type{VertexColours: c.colours, EdgeColours: 1})
		}
		twins := painted(t, withTwins(t, rng, 8), c.colours, func(v int32) int { return int(v) / 4 % c.colours })
		if findTwins(twins) == nil {
			t.Fatal("the twins should be merged")
		}
		for name, g := range map[string]*host.Graph{
			"dense": random(enginetest.Dense, 14), "medium": random(enginetest.Medium, 16), "hubs": random(enginetest.Hubs, 20), "twins": twins,
			"sparse": random(enginetest.Sparse, 150),
		} {
			for _, kind := range allKinds {
				t.Run(fmt.Sprint(c, name, kind), func(t *testing.T) {
					job := jobOn(g, kind)
					job.MaxOrder = c.order
					enginetest.Compare(t, Prepare, listing.Prepare, job)
				})
			}
		}
	}
}
