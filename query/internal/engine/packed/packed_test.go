package packed

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/sets"
	"orbitcat/query/internal/engine/tally"
)

func TestAgainstBruteForce(t *testing.T) {
	enginetest.Check(t, Prepare, enginetest.Options{MinOrder: 1, MaxOrder: 8})
}

// With so little memory a table holds 24 forms, so nearly every root spills.
func TestSpilling(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	enginetest.Check(t, func(_ context.Context, job tally.Job) (tally.Counter, error) {
		c := newCounter(job)
		c.job.Memory = 1 // and yet all threads
		return c, nil
	}, enginetest.Options{MinOrder: 3, MaxOrder: 5, Rounds: 13, Types: enginetest.Labelled, Seed: 1})
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("%d temporary files are left", len(left))
	}
}

func randomJob(t *testing.T, shape enginetest.Shape, vertices int, ty graphlet.Type, kind graphlet.Kind) tally.Job {
	g := enginetest.RandomHost(t, rand.New(rand.NewPCG(uint64(vertices), 1)), shape, vertices, ty)
	return tally.Job{Host: g, Kind: kind, MinOrder: ty.Order, MaxOrder: ty.Order, Threads: 2}
}

func TestRecycledWorkersCountAlike(t *testing.T) {
	var worker tally.Worker
	recycling := func(ctx context.Context, job tally.Job) (tally.Counter, error) {
		c, err := Prepare(ctx, job)
		worker = c.(tally.Recycler).Recycle(worker)
		return given{worker}, err
	}
	for _, vertices := range []int{12, 30, 5, 20} {
		job := randomJob(t, enginetest.Medium, vertices, graphlet.Type{Order: 4, VertexColours: 9, EdgeColours: 2}, graphlet.VertexOrbit)
		job.Threads = 1
		before := worker
		enginetest.Compare(t, recycling, Prepare, job)
		if before != nil && before != worker {
			t.Error("the worker was not kept")
		}
	}
}

type given struct{ worker tally.Worker }

func (g given) NewWorker() tally.Worker { return g.worker }

func TestCancelling(t *testing.T) {
	job := randomJob(t, enginetest.Medium, 300, graphlet.Type{Order: 7, VertexColours: 20, EdgeColours: 1}, graphlet.Graphlet)
	ctx, cancel := context.WithCancel(t.Context())
	job.Progress = func(int64, int64) { cancel() }
	if _, err := newCounter(job).NewWorker().Count(ctx, tally.Root{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestSurveysAreNearTheTruth(t *testing.T) {
	for _, shape := range []enginetest.Shape{enginetest.Medium, enginetest.Hubs} {
		for kind := graphlet.Graphlet; kind <= graphlet.EdgeOrbit; kind++ {
			job := randomJob(t, shape, 50, graphlet.Type{Order: 4, VertexColours: 6, EdgeColours: 2}, kind)
			var visited, rows float64
			for root, counts := range enginetest.Run(t, Prepare, job, enginetest.Roots(job)) {
				for _, count := range counts {
					if kind != graphlet.EdgeOrbit || root.U < root.V {
						visited, rows = visited+float64(count.Lo), rows+1
					}
				}
			}
			got, err := sets.SurveyRows(t.Context(), job, 0.1, nil)
			if ratio := got.All / rows; err != nil || ratio < 0.7 || ratio > 1.4 {
				t.Errorf("shape %d, kind %d: %+v, %v; want %v rows", shape, kind, got, err, rows)
			}
			if ratio := sets.Survey(job, 0).Sets / visited; ratio < 0.5 || ratio > 2 {
				t.Errorf("shape %d, kind %d: %v times the sets", shape, kind, ratio)
			}
		}
	}
}
