package labelled

import (
	"context"
	"slices"

	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

// chunkArcs is about how many arcs a thread takes at a time.
const chunkArcs = 256

// eachVertex visits every vertex on the job's threads, and returns the workers
// that it made. Progress hears of it if its weight is 1.
func (c *counter) eachVertex(ctx context.Context, weight int64, visit func(w *worker, v int32) error) ([]*worker, error) {
	s := schedule.New(ctx, c.job.Threads, c.job.Progress)
	defer s.Close()
	s.Weight = weight
	s.Expect(weight)
	workers := make([]*worker, s.Threads)
	s.Visit(s.Threads, c.chunks, func(thread int) func(uint32) {
		w := c.newWorker()
		workers[thread], w.ctx = w, s.Context()
		return func(v uint32) { s.Fail(visit(w, int32(v))) }
	})
	return slices.DeleteFunc(workers, func(w *worker) bool { return w == nil }), s.Err()
}

// totals counts graphlets: each is met once from every one of its vertices.
func (w *worker) totals() ([]tally.Entry, error) {
	workers, err := w.eachVertex(w.ctx, 1, func(w *worker, v int32) error {
		entries, err := w.countVertex(v)
		for _, e := range entries {
			w.solver.sums.Add(e)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	for _, from := range workers {
		w.solver.sums.AddAll(from.solver.sums.Take(), from.Table())
	}
	entries := w.solver.sums.Take()
	for i, e := range entries {
		entries[i].Count, _ = e.Count.Div(uint64(w.Table().Form(e.Pattern).Order(w.job.Host.Directed())))
	}
	return entries, nil
}
