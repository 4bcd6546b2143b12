package engine

import (
	"context"
	"errors"
	"sync/atomic"

	"orbitcat/query/internal/engine/packed"
	"orbitcat/query/internal/engine/tally"
)

// A fallback is a counter whose roots, if they need too much memory, are counted
// by the packed engine, which fits in any.
type fallback struct {
	tally.Counter
	job  tally.Job
	used *atomic.Bool // set once a root has needed it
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

// Table changes from one root to the next, so no caller may keep what it has learnt
// about patterns without checking that the table and its epoch are still the same.
func (w *fallbackWorker) Table() *tally.Table { return w.latest.Table() }

func (w *fallbackWorker) Count(ctx context.Context, root tally.Root) ([]tally.Entry, error) {
	return w.Stream(ctx, root, nil)
}

// Stream implements tally.Streamer.
func (w *fallbackWorker) Stream(ctx context.Context, root tally.Root, part func([]tally.Entry) error) ([]tally.Entry, error) {
	w.latest = w.first
	entries, err := tally.Stream(ctx, w.first, root, part)
	if !errors.Is(err, tally.ErrMemory) {
		return entries, err
	}
	w.used.Store(true)
	w.first = w.Counter.NewWorker()
	job := w.job
	job.Memory = max(1, job.Memory/8) // the first engine keeps what its roots share
	second, err := packed.Prepare(ctx, job)
	if err != nil {
		return nil, err
	}
	w.latest = second.NewWorker()
	return tally.Stream(ctx, w.latest, root, part)
}
