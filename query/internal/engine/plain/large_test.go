package plain

import (
	"maps"
	"math/big"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/tally"
)

// bipartite returns the complete bipartite graph whose first vertices are the hubs.
func bipartite(t *testing.T, hubs, leaves int32) *host.Graph {
	spec := host.Spec{Vertices: int(hubs + leaves)}
	for leaf := range leaves {
		for hub := range hubs {
			spec.Edges = append(spec.Edges, host.Edge{From: hub, To: hubs + leaf, Colour: 1})
		}
	}
	return build(t, spec)
}

// The connected 5-sets of a complete bipartite graph with at most two hubs are
// stars and K(2,3), so the counts are binomial coefficients.
func TestCountsPast64Bits(t *testing.T) {
	enginetest.SkipIfShort(t)
	const (
		n         = 200000
		star      = "0,0,0,0,0,0,0,0,0,0,1,1,1,1,0"
		starHub   = "0,1,0,1,0,0,1,0,0,0,1,0,0,0,0"
		k23       = "0,0,0,0,0,0,1,1,1,0,1,1,1,0,0"
		k23Pole   = "0,0,0,1,1,0,1,1,0,0,1,1,0,0,0"
		starSpoke = "0,1,0,0,1,0,0,1,0,0,0,1,0,0,0"
	)
	choose := func(times, n, k int64) string {
		x := new(big.Int).Binomial(n, k)
		return x.Mul(x, big.NewInt(times)).String()
	}
	one, two := bipartite(t, 1, n), bipartite(t, 2, n)
	for _, c := range []struct {
		g    *host.Graph
		kind graphlet.Kind
		want map[string]string
	}{
		{one, graphlet.Graphlet, map[string]string{star: choose(1, n, 4)}},
		{one, graphlet.VertexOrbit, map[string]string{starHub: choose(1, n, 4)}},
		{one, graphlet.EdgeOrbit, map[string]string{starSpoke: choose(1, n-1, 3)}},
		{two, graphlet.Graphlet, map[string]string{star: choose(2, n, 4), k23: choose(1, n, 3)}},
		{two, graphlet.VertexOrbit, map[string]string{starHub: choose(1, n, 4), k23Pole: choose(1, n, 3)}},
	} {
		job, root := tally.Job{Host: c.g, Kind: c.kind, MinOrder: 5, MaxOrder: 5, Threads: 2}, tally.Root{V: 2}
		got := map[string]string{}
		for key, count := range enginetest.Run(t, Prepare, job, []tally.Root{root})[root] {
			got[key.Form] = count.String()
		}
		if !maps.Equal(got, c.want) {
			t.Errorf("%d edges, kind %d: got %v, want %v", c.g.Links(), c.kind, got, c.want)
		}
	}
}

// A kernel passes 2^64 only at degrees of millions, which would make a slow test.
func TestSplitKernelsKeepHighBits(t *testing.T) {
	x, columns := product(1<<62+12345, 1<<31-1), make([]uint64, 2)
	addSplit(columns, x)
	addSplit(columns, x)
	if got := product(columns[1], 1<<32).Add(tally.Of(columns[0])); got != x.Add(x) {
		t.Errorf("got %v, want %v", got, x.Add(x))
	}
}
