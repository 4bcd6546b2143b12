package engine

import (
	"context"
	"errors"

	"orbitcat/query/internal/engine/packed"
	"orbitcat/query/internal/engine/tally"
)

// A fallback is a counter whose roots, if they need too much memory, are counted
// by the packed engine, which fits in any.
type fallback struct {
	tally.Counter
	job tally.Job
}

func withFallback(c tally.Counter, job tally.Job) tally.Counter {
	job.Memory = max(1, job.Memory/3) // the first engine keeps what its roots share
	return &fallback{c, job}
}

// MaxWorkers implements tally.Limiter.
func (f *fallback) MaxWorkers() int {
	if l, ok := f.Counter.(tally.Limiter); ok {
		return l.MaxWorkers()
	}
	return f.job.Threads
}

func (f *fallback) NewWorker() tally.Worker {
	w := f.Counter.NewWorker()
	return &fallbackWorker{fallback: f, first: w, latest: w}
}

type fallbackWorker struct {
	*fallback
	first, latest tally.Worker
}

func (w *fallbackWorker) Table() *tally.Table { return w.latest.Table() }

func (w *fallbackWorker) Count(ctx context.Context, root tally.Root) ([]tally.Entry, error) {
	return w.Stream(ctx, root, nil)
}

// Stream implements tally.Streamer. No engine runs out of memory after its first part.
func (w *fallbackWorker) Stream(ctx context.Context, root tally.Root, part func([]tally.Entry) error) ([]tally.Entry, error) {
	w.latest = w.first
	entries, err := tally.Stream(ctx, w.first, root, part)
	if !errors.Is(err, tally.ErrMemory) {
		return entries, err
	}
	w.first = w.Counter.NewWorker()
	second, err := packed.Prepare(ctx, w.job)
	if err != nil {
		return nil, err
	}
	w.latest = second.NewWorker()
	return tally.Stream(ctx, w.latest, root, part)
}
