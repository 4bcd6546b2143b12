package query_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/write"
)

// faults counts the failures that unreliable engines have pretended.
type faults struct{ preparing, atRoots atomic.Int64 }

// mispriced returns e with a random price, so that every engine is chosen now and then.
func mispriced(e tally.Engine, rng *rand.Rand) tally.Engine {
	price, seconds := e.Price, rng.Float64()
	e.Time = nil
	e.Price = func(job tally.Job, survey tally.Survey) tally.Cost {
		cost := price(job, survey)
		cost.Work, cost.Doubt, cost.Unrivalled = tally.Work{tally.Step("all", seconds, 1e9)}, 0, false
		return cost
	}
	return e
}

// unreliable returns e with little memory. All but the engine of last resort also
// run out of memory at random: while preparing, or at a root.
func (f *faults) unreliable(e tally.Engine, rng *rand.Rand) tally.Engine {
	prepare, squeeze, seed := e.Prepare, []int64{1, 100, 1 << 40}[rng.IntN(3)], rng.Uint64()
	lastResort := e.Name == "packed"
	e.MayOverflow = !lastResort
	e.Prepare = func(ctx context.Context, job tally.Job) (tally.Counter, error) {
		if !lastResort && fails(seed, tally.Root{U: int32(job.Host.Links())}) {
			f.preparing.Add(1)
			return nil, tally.ErrMemory
		}
		job.Memory = max(1, job.Memory/squeeze)
		counter, err := prepare(ctx, job)
		if err != nil || lastResort {
			return counter, err
		}
		return &failingCounter{counter, f, seed}, nil
	}
	return e
}

func fails(seed uint64, root tally.Root) bool {
	return rand.New(rand.NewPCG(seed, uint64(root.U)<<32|uint64(root.V))).IntN(4) == 0
}

type failingCounter struct {
	tally.Counter
	faults *faults
	seed   uint64
}

type failingWorker struct {
	tally.Worker
	*failingCounter
}

func (c *failingCounter) NewWorker() tally.Worker { return failingWorker{c.Counter.NewWorker(), c} }

func (w failingWorker) Count(ctx context.Context, root tally.Root) ([]tally.Entry, error) {
	entries, err := w.Worker.Count(ctx, root)
	if fails(w.seed+1, root) {
		w.faults.atRoots.Add(1)
		return nil, tally.ErrMemory
	}
	return entries, err
}

// randomCount draws hosts, options that go together, and a format.
func randomCount(t *testing.T, rng *rand.Rand) ([]*host.Graph, query.Options, write.Options) {
	oneIn := func(n int) bool { return rng.IntN(n) == 0 }
	ty := []graphlet.Type{typeOf(1, 1, false), typeOf(1, 1, true), typeOf(2, 1, false), typeOf(3, 2, false), typeOf(6, 3, true)}[rng.IntN(5)]
	opts := query.Options{Order: 2 + rng.IntN(4), Per: query.Per(rng.IntN(3)), UpTo: oneIn(3), Numbering: query.ByForm}
	switch {
	case oneIn(3):
		opts.NonInduced = true
	case ty == typeOf(1, 1, true) && opts.Order <= 4 && opts.Per != query.PerEdge && oneIn(2):
		opts.Numbering = query.Sarajlic
	case !ty.Directed && ty.VertexColours <= 2 && oneIn(3):
		opts.Order = 6
	}
	if opts.Numbering == query.ByForm && opts.Order <= 4 && oneIn(4) {
		opts.Scope = graphlet.All
	}
	if opts.NonInduced && ty.Directed { // each pattern has too many subgraphs otherwise
		opts.Order = min(opts.Order, 4)
	}
	out := write.Options{Format: []write.Format{write.TSV, write.TSV, write.MTX}[rng.IntN(3)]}
	graphs := make([]*host.Graph, []int{1, 1, 3}[rng.IntN(3)])
	for i := range graphs {
		shape := []enginetest.Shape{enginetest.Medium, enginetest.Hubs, enginetest.Clique}[rng.IntN(3)]
		graphs[i] = enginetest.RandomHost(t, rng, shape, 7+rng.IntN(5), ty)
		out.Graphs = append(out.Graphs, fmt.Sprint(i))
	}
	if opts.Numbering != query.ByForm {
		return graphs, opts, out
	}
	opts.HideRootColour = opts.Per == query.PerVertex && oneIn(4)
	if len(graphs) > 1 {
		return graphs, opts, out
	}
	if (opts.Order <= 3 || opts.Order == 4 && !opts.NonInduced) && oneIn(3) {
		var err error
		if graphs[0], err = enginetest.WithSets(t, rng, graphs[0]).EachLabel(); err != nil {
			t.Fatal(err)
		}
	} else if opts.Per == query.PerEdge && opts.Scope == graphlet.Connected && oneIn(2) {
		for v := range int32(graphs[0].Len() - 2) {
			opts.Pairs = append(opts.Pairs, host.Edge{From: v + 1 + rng.Int32N(2), To: v})
		}
	}
	return graphs, opts, out
}

func written(ctx context.Context, graphs []*host.Graph, opts query.Options, out write.Options) ([]byte, error) {
	run, err := query.Start(ctx, graphs, opts)
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	err = errors.Join(write.Counts(ctx, &text, run, out), run.Close())
	return text.Bytes(), err
}

// Whichever engines count, wherever they give up, and with any memory and threads, a
// count gives the bytes of an unlimited one, or names the memory with which it does.
func TestNoPlanChangesAResult(t *testing.T) {
	engines := engine.Exact
	defer func() { engine.Exact = engines }()
	var f faults
	refusals := 0
	seeds := enginetest.Size(300, 60)
	for seed := range uint64(seeds) {
		rng := rand.New(rand.NewPCG(seed, 19))
		graphs, opts, out := randomCount(t, rng)
		engine.Exact, opts.Threads = engines, 1
		want, err := written(t.Context(), graphs, opts, out)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		engine.Exact = slices.Clone(engines)
		opts.Threads, opts.Memory = 1+rng.IntN(4), []int64{0, 1 << 20, 14 << 20, 40 << 20, 1 << 30}[rng.IntN(5)]
		failing := opts.Memory > 0 && rng.IntN(4) > 0 // the others keep their workers from one host to the next
		for i, e := range engines {
			engine.Exact[i] = mispriced(e, rng)
			if failing {
				engine.Exact[i] = f.unreliable(engine.Exact[i], rng)
			}
		}
		got, err := written(t.Context(), graphs, opts, out)
		if lacking, ok := errors.AsType[tally.Shortage](err); ok {
			refusals, opts.Memory = refusals+1, opts.Memory+lacking.Lacking()
			got, err = written(t.Context(), graphs, opts, out)
		}
		if err != nil || !bytes.Equal(got, want) {
			t.Errorf("seed %d, %+v: %d bytes in place of %d, with the error %v", seed, opts, len(got), len(want), err)
		}
	}
	if int(f.preparing.Load()) < seeds/10 || int(f.atRoots.Load()) < seeds/2 || refusals < seeds/10 {
		t.Errorf("too few faults: %d in preparing, %d at roots, and %d refusals", f.preparing.Load(), f.atRoots.Load(), refusals)
	}
}

func TestShortageOfAnEstimateNamesEnough(t *testing.T) {
	g := enginetest.RandomHost(t, rand.New(rand.NewPCG(1, 2)), enginetest.Star, 3000, typeOf(1, 1, false))
	opts := query.Options{Order: 8, Per: query.PerGraph, Numbering: query.ByForm, Estimate: &query.Sampling{Samples: 10}, Memory: 1}
	engines := engine.Estimating
	defer func() { engine.Estimating = engines }()
	greedy := engines[0]
	greedy.Price = func(job tally.Job, survey tally.Survey) tally.Cost {
		cost := engines[0].Price(job, survey)
		cost.Least = 500e6
		return cost
	}
	engine.Estimating = []tally.Engine{greedy}
	for _, graphs := range [][]*host.Graph{{g}, {g, g, g}} {
		opts.Memory = 1
		out := write.Options{Graphs: []string{"a", "b", "c"}[:len(graphs)]}
		_, err := written(t.Context(), graphs, opts, out)
		lacking, _ := errors.AsType[tally.Shortage](err)
		opts.Memory += lacking.Lacking()
		if _, err := written(t.Context(), graphs, opts, out); err != nil || opts.Memory < 500e6 {
			t.Errorf("%d graphs in %d bytes: %v", len(graphs), opts.Memory, err)
		}
	}
}

// The preparation here ends only when the run is closed, so a reader that waited
// for it would hang.
func TestReaderMayGiveUpAndCloseLeavesNothingRunning(t *testing.T) {
	engines := engine.Exact
	defer func() { engine.Exact = engines }()
	var preparing atomic.Int32
	endless := engines[slices.IndexFunc(engines, func(e tally.Engine) bool { return e.Name == "packed" })]
	endless.Prepare = func(ctx context.Context, _ tally.Job) (tally.Counter, error) {
		preparing.Add(1)
		defer preparing.Add(-1)
		<-ctx.Done()
		runtime.Gosched()
		return nil, ctx.Err()
	}
	engine.Exact = []tally.Engine{endless}
	run, err := query.Start(t.Context(), manyLabels(t, 8), query.Options{Order: 4, Numbering: query.ByForm})
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	for _, err = range run.Rows(ctx) { //nolint:revive // only the last error matters
	}
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("the rows ended with %v", err)
	}
	if err := run.Close(); err != nil || preparing.Load() != 0 {
		t.Errorf("after Close, %d preparations are running, with the error %v", preparing.Load(), err)
	}
}

func TestTooManyColumnsNameEnoughMemory(t *testing.T) {
	graphs, out := manyLabels(t, 42), write.Options{Format: write.MTX}
	opts := query.Options{Order: 4, Per: query.PerGraph, Numbering: query.ByForm, Memory: 13 << 20}
	_, err := written(t.Context(), graphs, opts, out)
	oversize, ok := errors.AsType[*tally.Oversize](err)
	if !ok {
		t.Fatalf("got %v", err)
	}
	opts.Memory += oversize.Lacking()
	if _, err := written(t.Context(), graphs, opts, out); err != nil || opts.Memory > 60e6 {
		t.Errorf("in %d bytes: %v", opts.Memory, err)
	}
}
