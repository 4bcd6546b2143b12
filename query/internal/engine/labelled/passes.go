package labelled

import (
	"context"
	"slices"

	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

// chunkArcs is about how many arcs a thread takes at a time.
const chunkArcs = 256

// The weights of the passes in the job's progress. Each order costs a few times
// the one below, and the totals are a pass too.
const scatterWeight = 8

func passWeight(order int) int64 { return 1 << (2 * (order - 2)) }

// eachVertex visits every vertex on the job's threads, and returns the workers
// that it made, which the caller must release.
func (c *counter) eachVertex(ctx context.Context, weight int64, visit func(w *worker, v int32) error) ([]*worker, error) {
	var progress func(done, total int64)
	if before := c.done; c.job.Progress != nil {
		progress = func(done, total int64) { c.job.Progress(before<<10+weight<<10*done/total, c.weight<<10) }
	}
	c.done = min(c.done+weight, c.weight)
	s := schedule.New(ctx, c.threads, progress)
	defer s.Close()
	s.Weight = weight
	s.Expect(weight)
	workers := make([]*worker, s.Threads)
	s.Pass(s.Threads, c.chunks, func(thread int) func(schedule.Chunk) {
		w := c.newWorker()
		workers[thread], w.ctx = w, s.Context()
		visitAll := func(chunk schedule.Chunk) (err error) {
			defer w.settle(&err)
			for v := chunk.First; v < chunk.End && err == nil; v++ {
				err = visit(w, int32(v))
			}
			return err
		}
		return func(chunk schedule.Chunk) { s.Fail(visitAll(chunk)) }
	})
	return slices.DeleteFunc(workers, func(w *worker) bool { return w == nil }), s.Err()
}

func releaseAll(workers []*worker) {
	for _, w := range workers {
		w.release()
		if w.direct != nil {
			w.direct.close()
		}
	}
}

// totals counts graphlets: each is met once from every one of its vertices.
func (w *worker) totals(part func([]tally.Entry) error) ([]tally.Entry, error) {
	shared := *w.counter // so that two calls do not share their progress
	shared.chunks = w.job.Part.Chunks(shared.chunks)
	workers, err := shared.eachVertex(w.ctx, passWeight(max(2, w.job.MaxOrder)), func(w *worker, v int32) error {
		entries, err := w.countVertex(v)
		for _, e := range entries {
			w.solver.sums.Add(e)
		}
		return err
	})
	defer releaseAll(workers)
	if err != nil {
		return nil, err
	}
	var solvers []*directSolver
	for _, from := range workers {
		w.solver.sums.AddAll(from.solver.sums.Take(), &from.solver.sums.Table)
		if from.direct != nil {
			solvers = append(solvers, from.direct)
		}
	}
	divide := func(entries []tally.Entry) []tally.Entry {
		if w.job.Part != nil { // the join divides
			return entries
		}
		for i, e := range entries {
			entries[i].Count, _ = e.Count.Div(uint64(w.Table().Form(e.Pattern).Order(w.job.Host.Directed())))
		}
		return entries
	}
	entries := w.solver.sums.Take()
	w.direct = nil
	if solvers == nil {
		return divide(entries), nil
	}
	w.direct, solvers[0].ctx = solvers[0], w.ctx
	for _, e := range entries {
		form := w.solver.sums.Table.Form(e.Pattern)
		order := form.Order(w.job.Host.Directed())
		w.direct.addRecord(form, order, false, e.Count.Lo)
		if err := w.direct.flush(order); err != nil {
			return nil, err
		}
	}
	var dividing func([]tally.Entry) error
	if part != nil {
		dividing = func(entries []tally.Entry) error { return part(divide(entries)) }
	}
	entries, err = w.direct.drain(solvers, dividing)
	return divide(entries), err
}
