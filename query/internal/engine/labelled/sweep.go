package labelled

import (
	"context"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/tally"
)

// batchArcs is about how many arcs a thread takes at once.
const batchArcs = 256

// eachVertex visits every vertex on the job's threads, hubs first so that none
// is left to one thread at the end, and returns the workers that it made.
func (c *counter) eachVertex(ctx context.Context, report bool, visit func(w *worker, v int32) error) ([]*worker, error) {
	n := c.net
	work := func(v int32) int64 { return int64(n.nodes[v].first) + int64(v) }
	starts := []int32{0}
	for v := int32(1); v <= n.len(); v++ {
		if v == n.len() || work(v)-work(starts[len(starts)-1]) >= batchArcs {
			starts = append(starts, v)
		}
	}
	workers := make([]*worker, max(1, min(c.job.Threads, len(starts)-1)))
	var next, done atomic.Int64
	group, stop := errgroup.WithContext(ctx)
	for i := range workers {
		w := c.newWorker()
		workers[i], w.ctx = w, stop
		group.Go(func() error {
			for i := int(next.Add(1)); i < len(starts) && stop.Err() == nil; i = int(next.Add(1)) {
				for v := starts[i-1]; v < starts[i]; v++ {
					if err := visit(w, v); err != nil {
						return err
					}
				}
				if report && c.job.Progress != nil {
					c.job.Progress(done.Add(work(starts[i])-work(starts[i-1])), work(n.len()))
				}
			}
			return ctx.Err()
		})
	}
	return workers, group.Wait()
}

// totals counts graphlets: each is met once from every one of its vertices.
func (w *worker) totals() ([]tally.Entry, error) {
	workers, err := w.eachVertex(w.ctx, true, func(w *worker, v int32) error {
		entries, err := w.countVertex(v)
		for len(w.sums) < w.Table().Len() {
			w.sums = bulk.Push(w.sums, tally.Count{})
		}
		for _, e := range entries {
			w.sums[e.Pattern] = w.sums[e.Pattern].Add(e.Count)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	table := w.Table()
	entries := make([]tally.Entry, table.Len())
	for _, from := range workers {
		for pattern, sum := range from.sums {
			own := table.Intern(from.Table().Form(int32(pattern)))
			if int(own) == len(entries) {
				entries = bulk.Push(entries, tally.Entry{})
			}
			entries[own] = tally.Entry{Count: entries[own].Count.Add(sum), Pattern: own}
		}
	}
	for i := range entries {
		e := &entries[i]
		e.Count, _ = e.Count.Div(uint64(table.Form(e.Pattern).Order(w.job.Host.Directed())))
	}
	return entries, nil
}
