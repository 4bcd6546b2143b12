package listing

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/sets"
	"orbitcat/query/internal/engine/tally"
)

func randomHost(t *testing.T, shape enginetest.Shape, vertices, colours int) *host.Graph {
	return enginetest.RandomHost(t, rand.New(rand.NewPCG(1, 1)), shape, vertices, graphlet.Type{VertexColours: colours, EdgeColours: 1})
}

func TestAgainstBruteForce(t *testing.T) {
	enginetest.Check(t, Prepare, enginetest.Options{MinOrder: 1, MaxOrder: 8})
}

func TestWithFullMemos(t *testing.T) {
	defer func(limit int) { memoLimit = limit }(memoLimit)
	memoLimit = 7
	enginetest.Check(t, Prepare, enginetest.Options{MinOrder: 6, MaxOrder: 6, Rounds: 4, Seed: 1})
}

func TestExpectedFiles(t *testing.T) {
	for _, f := range append(enginetest.LabelledFiles(), enginetest.Dolphins(graphlet.Connected),
		enginetest.PlainCora(graphlet.VertexOrbit), enginetest.PlainCora(graphlet.EdgeOrbit)) {
		t.Run(f.String(), func(t *testing.T) { enginetest.Expect(t, Prepare, f) })
	}
}

func TestMatricesAgainstRootByRoot(t *testing.T) {
	rootByRoot := func(_ context.Context, job tally.Job) (tally.Counter, error) { return &counter{job: job}, nil }
	rng := rand.New(rand.NewPCG(1, 1))
	for _, typ := range []graphlet.Type{
		{Order: 6, VertexColours: 2, EdgeColours: 1}, {Order: 6, VertexColours: 1, EdgeColours: 2},
		{Order: 7, VertexColours: 1, EdgeColours: 1}, {Order: 8, VertexColours: 1, EdgeColours: 1},
	} {
		g := enginetest.RandomHost(t, rng, enginetest.Hubs, 16, typ)
		job := tally.Job{Host: g, Kind: graphlet.VertexOrbit, MinOrder: 5, MaxOrder: typ.Order, Threads: 3}
		if matrixWidth(job) == 0 {
			t.Errorf("type %v takes no matrix", typ)
		}
		enginetest.Compare(t, Prepare, rootByRoot, job)
	}
}

func TestStar(t *testing.T) {
	job := tally.Job{Host: randomHost(t, enginetest.Star, 3001, 1), MinOrder: 4, MaxOrder: 4, Threads: 2}
	got := enginetest.Run(t, Prepare, job, enginetest.Roots(job))[tally.Root{}]
	if want := new(big.Int).Binomial(3000, 3); len(got) != 1 || got[enginetest.Key{Form: "0,0,0,0,0,0,1,1,1,0"}].Big().Cmp(want) != 0 {
		t.Errorf("got %v, want %v stars", got, want)
	}
}

// These jobs would take years, so they end only by being cancelled.
func TestProgressAndCancel(t *testing.T) {
	for _, kind := range []graphlet.Kind{graphlet.Graphlet, graphlet.VertexOrbit} {
		ctx, cancel := context.WithCancel(t.Context())
		job := tally.Job{Host: randomHost(t, enginetest.Complete, 600, 1), Kind: kind, MinOrder: 7, MaxOrder: 7, Threads: 2}
		job.Progress = func(done, total int64) {
			cancel()
			if done <= 0 || done >= total {
				t.Errorf("progress is %d of %d", done, total)
			}
		}
		if _, err := Prepare(ctx, job); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v, want %v", err, context.Canceled)
		}
		cancel()
	}
}

func TestProgressAtOneVertex(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	job := tally.Job{Host: randomHost(t, enginetest.Complete, 130, 1), Kind: graphlet.VertexOrbit, MinOrder: 6, MaxOrder: 6,
		Threads: 1, Vertices: []int32{0}, Progress: func(int64, int64) { cancel() }}
	counter, err := Prepare(ctx, job)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := counter.NewWorker().Count(ctx, tally.Root{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, so no progress was reported", err)
	}
}

// countdown is a context that is cancelled once it has been asked a few times.
type countdown struct {
	context.Context
	left atomic.Int32
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestWorkerSurvivesCancel(t *testing.T) {
	for _, vertices := range [][]int32{nil, {0}} {
		job := tally.Job{Host: randomHost(t, enginetest.Dense, 70, 2), Kind: graphlet.VertexOrbit, MinOrder: 5, MaxOrder: 5, Threads: 2, Vertices: vertices}
		counter, err := Prepare(t.Context(), job)
		if err != nil {
			t.Fatal(err)
		}
		total := func(ctx context.Context, w tally.Worker) (sum tally.Count, _ error) {
			entries, err := w.Count(ctx, tally.Root{})
			for _, e := range entries {
				sum = sum.Add(e.Count)
			}
			return sum, err
		}
		worker, short := counter.NewWorker(), &countdown{Context: t.Context()}
		want, _ := total(t.Context(), worker)
		short.left.Store(3)
		if _, err := total(short, worker); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v, want %v", err, context.Canceled)
		}
		if got, err := total(t.Context(), worker); err != nil || got != want || want.IsZero() {
			t.Errorf("after a cancelled count the total is %v (%v), want %v", got, err, want)
		}
	}
}

// The estimate of the links read is compared with the number really read.
func TestEstimate(t *testing.T) {
	for _, shape := range []enginetest.Shape{enginetest.Hubs, enginetest.Sparse, enginetest.Clique} {
		for _, job := range []tally.Job{
			{Kind: graphlet.Graphlet}, {Kind: graphlet.VertexOrbit}, {Kind: graphlet.EdgeOrbit},
			{Kind: graphlet.VertexOrbit, Vertices: []int32{1, 5, 9}},
		} {
			job.Host, job.MinOrder, job.MaxOrder = randomHost(t, shape, 60, 1), 5, 5
			var scanned int64
			w := newWalker(job.Host, job.Kind)
			w.share.progress = func(n int64) { scanned += n }
			for _, root := range slices.DeleteFunc(enginetest.Roots(job), func(r tally.Root) bool { return r.U < r.V }) {
				if _, err := w.count(t.Context(), &job, root, tally.ByDegree(job.Host)); err != nil {
					t.Fatal(err)
				}
			}
			if ratio := sets.Survey(job, 0).Scanned / float64(scanned+w.scanned); !(ratio > 1.0/3 && ratio < 3) {
				t.Errorf("shape %d, kind %d, vertices %v: the estimate is %.2f times the work", shape, job.Kind, job.Vertices, ratio)
			}
		}
	}
}

func TestCostIsFinite(t *testing.T) {
	for shape := range enginetest.Shape(enginetest.Shapes) {
		for _, vertices := range []int{0, 1, 2, 12} {
			for n := range 3 * graphlet.MaxOrder {
				job := tally.Job{Host: randomHost(t, shape, vertices, 2), Kind: graphlet.Kind(n % 3), MinOrder: 1, MaxOrder: 1 + n/3, Threads: 1}
				survey := func(float64) tally.Effort { return sets.Survey(job, 0) }
				cost := price(job, survey).Work.Seconds()
				if again := price(job, survey).Work.Seconds(); !(cost >= 0 && cost < 1) || cost != again {
					t.Errorf("shape %d, %d vertices, kind %d, order %d: cost %v, then %v", shape, vertices, job.Kind, job.MaxOrder, cost, again)
				}
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	g := randomHost(t, enginetest.Star, 3, 1)
	for _, job := range []tally.Job{{Host: g, Scope: graphlet.All, MinOrder: 2, MaxOrder: 2}, {Host: g, MinOrder: 2, MaxOrder: 9}} {
		if _, err := Prepare(t.Context(), job); err == nil {
			t.Errorf("scope %d at order %d is accepted", job.Scope, job.MaxOrder)
		}
	}
}
