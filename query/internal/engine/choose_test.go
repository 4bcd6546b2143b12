package engine

import (
	"context"
	"math/rand/v2"
	"strings"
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

// Only choices that need no clock are tested here; the benchmark's sweep has the rest.
func TestChoice(t *testing.T) {
	of := func(order, vertexColours, edgeColours int, directed bool) graphlet.Type {
		return graphlet.Type{Order: order, VertexColours: vertexColours, EdgeColours: edgeColours, Directed: directed}
	}
	for _, c := range []struct {
		shape    enginetest.Shape
		vertices int
		t        graphlet.Type
		kind     graphlet.Kind
		only     []int32
		memory   int64
		want     string
	}{
		{enginetest.Hubs, 2000, of(5, 1, 1, false), graphlet.VertexOrbit, nil, 0, "plain"},
		{enginetest.Hubs, 2000, of(5, 1, 1, false), graphlet.EdgeOrbit, nil, 0, "plain"},
		{enginetest.Hubs, 2000, of(5, 1, 1, false), graphlet.EdgeOrbit, nil, 1000, "packed"},
		{enginetest.Hubs, 2000, of(5, 2, 1, false), graphlet.VertexOrbit, nil, 0, "labelled"},
		{enginetest.Hubs, 2000, of(5, 1, 1000, false), graphlet.VertexOrbit, nil, 0, "packed"},
		{enginetest.Dense, 17, of(5, 17, 1, false), graphlet.VertexOrbit, nil, 0, "packed"},
		{enginetest.Sparse, 50_000, of(5, 1, 1, false), graphlet.VertexOrbit, []int32{0}, 0, "packed listing"},
	} {
		job := randomJob(t, c.shape, c.vertices, c.t, c.kind)
		job.Vertices, job.Memory = c.only, c.memory
		got, _, err := NewChooser(t.Context(), 1).choose(job).start(t.Context(), job)
		if err != nil || !strings.Contains(c.want, got) || got == "" {
			t.Errorf("%+v: chose %q, with the error %v", c, got, err)
		}
	}
}

func TestForcedEngineMustTakeTheJob(t *testing.T) {
	t.Setenv(forceVariable, "plain")
	job := randomJob(t, enginetest.Medium, 20, graphlet.Type{Order: 4, VertexColours: 3, EdgeColours: 1}, graphlet.Graphlet)
	if _, err := Prepare(t.Context(), job); err == nil || !strings.Contains(err.Error(), "does not take") {
		t.Errorf("got %v", err)
	}
}

func TestRootsThatDoNotFitFallBack(t *testing.T) {
	for kind := graphlet.Graphlet; kind <= graphlet.VertexOrbit; kind++ {
		job := randomJob(t, enginetest.Dense, 14, graphlet.Type{Order: 5, VertexColours: 9, EdgeColours: 2}, kind)
		job.Memory = 8 << 20
		var worker *fallbackWorker
		enginetest.Compare(t, func(ctx context.Context, job tally.Job) (tally.Counter, error) {
			c, err := labelled.Prepare(ctx, job)
			if err != nil {
				return nil, err
			}
			worker = withFallback(c, job).NewWorker().(*fallbackWorker)
			return given{worker}, nil
		}, packed.Prepare, job)
		if worker.latest == worker.first {
			t.Errorf("kind %d: the last root did fit", kind)
		}
	}
}

type given struct{ worker tally.Worker }

func (g given) NewWorker() tally.Worker { return g.worker }
