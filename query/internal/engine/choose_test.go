package engine

import (
	"context"
	"math/rand/v2"
	"strings"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/tally"
)

func TestAnyJob(t *testing.T) {
	enginetest.Check(t, Prepare, enginetest.Options{
		Scopes: []graphlet.Scope{graphlet.Connected, graphlet.All}, MinOrder: 1, MaxOrder: 6, Rounds: 9})
}

func TestChoice(t *testing.T) {
	plain := graphlet.Type{VertexColours: 1, EdgeColours: 1}
	mixed := graphlet.Type{VertexColours: 2, EdgeColours: 1, Directed: true}
	motley := graphlet.Type{VertexColours: 1, EdgeColours: 1000}
	for _, c := range []struct {
		shape    enginetest.Shape
		vertices int
		t        graphlet.Type
		kind     graphlet.Kind
		order    int
		only     []int32
		want     string
	}{
		{enginetest.Hubs, 2000, plain, graphlet.VertexOrbit, 5, nil, "plain"},
		{enginetest.Hubs, 2000, plain, graphlet.EdgeOrbit, 5, nil, "plain"},
		{enginetest.Hubs, 2000, plain, graphlet.Graphlet, 6, nil, "listing"},
		{enginetest.Hubs, 2000, mixed, graphlet.VertexOrbit, 5, nil, "labelled"},
		{enginetest.Medium, 300, mixed, graphlet.VertexOrbit, 4, nil, "labelled"},
		{enginetest.Hubs, 2000, mixed, graphlet.EdgeOrbit, 5, nil, "listing"},
		{enginetest.Hubs, 2000, motley, graphlet.VertexOrbit, 5, nil, "listing"},
		{enginetest.Sparse, 50_000, plain, graphlet.VertexOrbit, 5, []int32{0}, "listing"},
	} {
		g := enginetest.RandomHost(t, rand.New(rand.NewPCG(1, 1)), c.shape, c.vertices, c.t)
		job := tally.Job{Host: g, Kind: c.kind, MinOrder: c.order, MaxOrder: c.order, Threads: 1, Vertices: c.only}
		if got := choose(job).name; got != c.want {
			t.Errorf("%+v: chose %s", c, got)
		}
	}
}

func TestLongListingIsAnnounced(t *testing.T) {
	g := enginetest.RandomHost(t, rand.New(rand.NewPCG(1, 1)), enginetest.Medium, 300,
		graphlet.Type{VertexColours: 1, EdgeColours: 1})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var heard string
	job := tally.Job{Host: g, MinOrder: 8, MaxOrder: 8, Threads: 2, Notice: func(s string) { heard = s; cancel() }}
	if _, err := Prepare(ctx, job); err == nil || !strings.Contains(heard, "will take about") || strings.Contains(heard, "--vertex") {
		t.Errorf("got the error %v after the notice %q", err, heard)
	}
}

func TestRoughly(t *testing.T) {
	for seconds, want := range map[float64]string{900: "15 minutes", 3e4: "8 hours", 1e6: "12 days", 1e9: "31.7 years"} {
		if got := roughly(seconds); got != want {
			t.Errorf("roughly(%v) = %q, want %q", seconds, got, want)
		}
	}
}
