package labelled

import (
	"errors"
	"math/big"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/tally"
)

// star returns a hub, vertex 0, with leaves of colour 0 and a few more of
// colour 1. The first pairs of its leaves are joined.
func star(t *testing.T, leaves, few, pairs int32) *host.Graph {
	t.Helper()
	s := host.Spec{Vertices: int(1 + leaves + few)}
	s.Colours = make([]uint16, s.Vertices)
	for v := int32(1); v <= leaves+few; v++ {
		s.Edges = append(s.Edges, host.Edge{To: v, Colour: 1})
		if v > leaves {
			s.Colours[v] = 1
		}
	}
	for i := range pairs {
		s.Edges = append(s.Edges, host.Edge{From: 2*i + 1, To: 2*i + 2, Colour: 1})
	}
	g, err := host.New(s)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestStarsPast64Bits(t *testing.T) {
	const leaves, few = 200_000, 7
	job := tally.Job{Host: star(t, leaves, few, 1), Kind: graphlet.VertexOrbit, MinOrder: 5, MaxOrder: 5,
		Threads: 2, Vertices: []int32{0}}
	got := enginetest.Run(t, Prepare, job, []tally.Root{{}})[tally.Root{}]

	binomial := func(n, k int64) *big.Int { return new(big.Int).Binomial(n, k) }
	// An induced star takes any leaves but both of the joined pair.
	pure := new(big.Int).Sub(binomial(leaves, 4), binomial(leaves-2, 2))
	mixed := new(big.Int).Sub(binomial(leaves, 3), binomial(leaves-2, 1))
	for form, want := range map[string]*big.Int{
		"0,1,0,1,0,0,1,0,0,0,1,0,0,0,0": pure,
		"0,1,0,1,0,0,1,0,0,0,1,0,0,0,1": mixed.Mul(mixed, big.NewInt(few)),
	} {
		if count := got[enginetest.Key{Form: form}]; count.Big().Cmp(want) != 0 {
			t.Errorf("%s: got %v, want %v", form, count, want)
		}
	}
	if pure.IsUint64() {
		t.Error("the host is too small for this test")
	}
}

func TestTooManyTreesAreRefused(t *testing.T) {
	enginetest.SkipIfShort(t)
	job := tally.Job{Host: star(t, 2_700_000, 1, 0), Kind: graphlet.VertexOrbit, MinOrder: 5, MaxOrder: 5, Threads: 1}
	if _, err := Prepare(t.Context(), job); !errors.Is(err, errTooMany) {
		t.Errorf("got %v, want %v", err, errTooMany)
	}
}
