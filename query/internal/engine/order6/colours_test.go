package order6

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/labelled"
	"orbitcat/query/internal/engine/listing"
	"orbitcat/query/internal/engine/tally"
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

// blownUp returns a dense host in which each vertex has become some twins.
func blownUp(tb testing.TB, colours int, twins ...int) *host.Graph {
	pattern := enginetest.RandomHost(tb, rand.New(rand.NewPCG(3, 3)), enginetest.Dense, len(twins), plainType)
	var class []int32
	for c, size := range twins {
		class = append(class, slices.Repeat([]int32{int32(c)}, size)...)
	}
	g := hostOf(tb, len(class), len(class), func(u, v int) bool { return slices.Contains(pattern.Neighbours(class[u]), class[v]) })
	return painted(tb, g, colours, func(v int32) int { return int(class[v]) % colours })
}

func TestColoursEqualBruteForce(t *testing.T) {
	enginetest.Check(t, Prepare, enginetest.Options{MinOrder: 4, MaxOrder: order, Types: enginetest.FewColours, Rounds: 5})
}

// The edge from the centre of a star to a leaf lies in more than 2^64 stars of order 6.
func TestColouredEdgesPast64Bits(t *testing.T) {
	const leaves = 200_000
	g := painted(t, hostOf(t, 3+leaves, 1, func(_, _ int) bool { return true }), 2, func(v int32) int { return oneIf(v < 3) })
	job := jobOn(g, graphlet.EdgeOrbit)
	job.MinOrder = order
	var got []string
	for _, count := range enginetest.Run(t, Prepare, job, []tally.Root{{V: 1}})[tally.Root{V: 1}] {
		got = append(got, count.String())
	}
	want := []string{binomial(leaves, 4).String(), binomial(leaves, 3).String()}
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// Sets of neighbours take two words here, and rows that are long are searched.
func TestLargeNeighbourhoodsEqualLabelled(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for shape, vertices := range map[enginetest.Shape]int{enginetest.Dense: 125, enginetest.Hubs: 1500} {
		job := jobOn(enginetest.RandomHost(t, rng, shape, vertices, graphlet.Type{VertexColours: 2, EdgeColours: 1}), graphlet.VertexOrbit)
		job.MaxOrder, job.Vertices = 5, []int32{0, 1, 2, 3}
		enginetest.Compare(t, Prepare, labelled.Prepare, job)
	}
}

func TestColoursAndEdgesEqualListing(t *testing.T) {
	for _, c := range []struct{ order, colours int }{{4, 3}, {5, 2}, {6, 1}, {5, 3}, {6, 2}}[:enginetest.Size(5, 3)] {
		rng := rand.New(rand.NewPCG(uint64(c.order), uint64(c.colours)))
		random := func(shape enginetest.Shape, vertices int) *host.Graph {
			return enginetest.RandomHost(t, rng, shape, vertices, graphlet.Type{VertexColours: c.colours, EdgeColours: 1})
		}
		twins := blownUp(t, c.colours, 2, 5, 3, 1, 4, 2, 3)
		if merged := findTwins(twins); merged == nil || 2*len(slices.Compact(merged)) > twins.Len() {
			t.Fatal("the twins should be merged at every order")
		}
		for name, g := range map[string]*host.Graph{
			"dense": random(enginetest.Dense, 14), "medium": random(enginetest.Medium, 16), "hubs": random(enginetest.Hubs, 20), "twins": twins,
			"sparse": random(enginetest.Sparse, 80),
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
