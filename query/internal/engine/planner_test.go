package engine

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/labelled"
	"orbitcat/query/internal/engine/packed"
	"orbitcat/query/internal/engine/tally"
)

func TestAnyJob(t *testing.T) {
	enginetest.Check(t, Prepare, enginetest.Options{
		Scopes: []graphlet.Scope{graphlet.Connected, graphlet.All}, MinOrder: 1, MaxOrder: 6, Rounds: 9})
}

func randomJob(t *testing.T, shape enginetest.Shape, vertices int, ty graphlet.Type, kind graphlet.Kind) tally.Job {
	g := enginetest.RandomHost(t, rand.New(rand.NewPCG(1, 1)), shape, vertices, ty)
	return tally.Job{Host: g, Kind: kind, MinOrder: ty.Order, MaxOrder: ty.Order, Threads: 1}
}

func typeOf(order, vertexColours, edgeColours int) graphlet.Type {
	return graphlet.Type{Order: order, VertexColours: vertexColours, EdgeColours: edgeColours}
}

// These choices need no trial; the benchmark's sweep has the rest.
func TestChoice(t *testing.T) {
	if testing.Short() {
		t.Skip("the choice is clear only on large hosts")
	}
	for _, c := range []struct {
		shape    enginetest.Shape
		vertices int
		t        graphlet.Type
		kind     graphlet.Kind
		only     []int32
		want     string // any of these
	}{
		{enginetest.Hubs, 2000, typeOf(5, 1, 1), graphlet.VertexOrbit, nil, "plain"},
		{enginetest.Hubs, 2000, typeOf(5, 1, 1), graphlet.EdgeOrbit, nil, "plain"},
		{enginetest.Hubs, 2000, typeOf(5, 2, 1), graphlet.VertexOrbit, nil, "labelled order6"},
		{enginetest.Hubs, 2000, typeOf(5, 1, 1000), graphlet.VertexOrbit, nil, "packed"},
		{enginetest.Dense, 17, typeOf(5, 17, 1), graphlet.VertexOrbit, nil, "packed"},
		{enginetest.Sparse, 50_000, typeOf(5, 1, 1), graphlet.VertexOrbit, []int32{0}, "packed listing"},
	} {
		job := randomJob(t, c.shape, c.vertices, c.t, c.kind)
		job.Vertices = c.only
		p := NewPlanner(t.Context())
		got, _, err := p.choose(job).prepare(t.Context(), job)
		p.Close()
		if err != nil || !slices.Contains(strings.Fields(c.want), got.Name) {
			t.Errorf("%+v: chose %v, with the error %v", c, got, err)
		}
	}
}

func TestPlanNamesTheMemoryOfTheQuickestEngine(t *testing.T) {
	if testing.Short() {
		t.Skip("the choice is clear only on large hosts")
	}
	job := randomJob(t, enginetest.Hubs, 2000, typeOf(5, 1, 1), graphlet.EdgeOrbit)
	plan := func(memory float64) Plan {
		job.Memory = int64(memory)
		p := NewPlanner(t.Context())
		defer p.Close()
		plan, err := p.Plan(t.Context(), job)
		if err != nil {
			t.Fatal(err)
		}
		return plan
	}
	tight := plan(1000)
	if tight.Name != "packed" || tight.Quickest.Name != "plain" || tight.String() != plan(1000).String() {
		t.Errorf("within 1000 bytes: %v, and then %v", tight, plan(1000))
	}
	if enough := plan(tight.Quickest.Bytes + 1); enough.Name != "plain" {
		t.Errorf("within %v bytes: %v", tight.Quickest.Bytes, enough)
	}
}

func TestForcedEngineMustTakeTheJob(t *testing.T) {
	t.Setenv(forceVariable, "plain")
	job := randomJob(t, enginetest.Medium, 20, typeOf(4, 3, 1), graphlet.Graphlet)
	if _, err := Prepare(t.Context(), job); err == nil || !strings.Contains(err.Error(), "does not take") {
		t.Errorf("got %v", err)
	}
}

func TestRootsThatDoNotFitFallBack(t *testing.T) {
	for kind := graphlet.Graphlet; kind <= graphlet.VertexOrbit; kind++ {
		job := randomJob(t, enginetest.Dense, 14, typeOf(5, 9, 2), kind)
		job.Memory = 6 << 20
		var used atomic.Bool
		enginetest.Compare(t, func(ctx context.Context, job tally.Job) (tally.Counter, error) {
			c, err := labelled.Prepare(ctx, job)
			return &fallback{c, job, &used}, err
		}, packed.Prepare, job)
		if !used.Load() {
			t.Errorf("kind %d: every root did fit", kind)
		}
	}
}
