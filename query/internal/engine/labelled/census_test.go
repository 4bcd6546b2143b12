package labelled

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"orbitcat/query/host"
	"slices"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/listing"
	"orbitcat/query/internal/engine/shape"
	"orbitcat/query/internal/engine/tally"
)

func TestCensusHasEveryShape(t *testing.T) {
	for order := 1; order <= maxOrder; order++ {
		if got, want := len(censusPlanOnce().byOrder[order]), len(shape.Connected(order, 0)); got != want {
			t.Errorf("order %d: %d kernels for %d shapes", order, got, want)
		}
	}
}

func TestCensusEqualsListing(t *testing.T) {
	defer func(cells float64) { censusCellsPerLink = cells }(censusCellsPerLink)
	censusCellsPerLink = math.Inf(1)
	rng := rand.New(rand.NewPCG(5, 5))
	for _, labels := range []graphlet.Type{
		{VertexColours: 1, EdgeColours: 1, Directed: true}, {VertexColours: 3, EdgeColours: 1},
		{VertexColours: 2, EdgeColours: 2}, {VertexColours: 2, EdgeColours: 1, Directed: true},
	} {
		for skeleton, vertices := range [...]int{enginetest.Medium: 18, enginetest.Sparse: 200, enginetest.Dense: 12, enginetest.Hubs: 50, enginetest.Clique: 18} {
			t.Run(fmt.Sprint(labels, skeleton), func(t *testing.T) {
				g := enginetest.RandomHost(t, rng, enginetest.Shape(skeleton), vertices, labels)
				job := tally.Job{Host: g, MinOrder: 2 + skeleton%4, MaxOrder: maxOrder, Threads: 1 + skeleton%3}
				if !takesCensus(job, newAlphabet(g)) {
					t.Fatal("a census should take the job")
				}
				enginetest.Compare(t, Prepare, listing.Prepare, job)
			})
		}
	}
}

// A hub of this degree has more than 2^64 stars, in each of which it is the centre.
func TestCensusCountsStarsPast64Bits(t *testing.T) {
	const leaves = 160_000
	spec := host.Spec{Vertices: leaves + 1, Directed: true}
	for v := range int32(leaves) {
		spec.Edges = append(spec.Edges, host.Edge{From: leaves, To: v, Colour: 1})
	}
	spec.Edges[0] = host.Edge{From: 0, To: leaves, Colour: 1}
	g, err := host.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	job := tally.Job{Host: g, MinOrder: maxOrder, MaxOrder: maxOrder, Threads: 2}
	if !takesCensus(job, newAlphabet(g)) {
		t.Fatal("a census should take the job")
	}
	var got []string
	for _, count := range enginetest.Run(t, Prepare, job, []tally.Root{{}})[tally.Root{}] {
		got = append(got, count.String())
	}
	want := []string{new(big.Int).Binomial(leaves-1, 3).String(), new(big.Int).Binomial(leaves-1, 4).String()}
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
