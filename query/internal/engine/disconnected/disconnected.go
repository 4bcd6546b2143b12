// Package disconnected counts all patterns, connected or not, of any type and
// order. It derives their counts from those of the connected patterns. Only
// on a small host may it visit the vertex sets instead. The
// method is described in docs/method-listing.md.
package disconnected

import (
	"context"
	"fmt"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
)

// Prepare is a [tally.Prepare] for the scope of all patterns, given an engine
// for the connected scope. That engine is asked for the job's own kind from
// order 2 up, and for graphlets of the orders that leave room for the roots.
//
// A count past 2^128 - 1 is [tally.ErrOverflow].
func Prepare(ctx context.Context, job tally.Job, connected tally.Prepare) (tally.Counter, error) {
	if job.MinOrder < 1 || job.MinOrder > job.MaxOrder || job.MaxOrder > graphlet.MaxOrder {
		return nil, fmt.Errorf("orders %d to %d are out of range: they must lie within 1 to %d", job.MinOrder, job.MaxOrder, graphlet.MaxOrder)
	}
	if worthVisiting(job) {
		return newSubsets(job), nil
	}
	return prepareAlgebra(ctx, job, connected)
}

func prepareAlgebra(ctx context.Context, job tally.Job, connected tally.Prepare) (tally.Counter, error) {
	c := &counter{job: job}
	if job.Kind != graphlet.Graphlet {
		whole := job
		whole.Kind, whole.MaxOrder, whole.Vertices = graphlet.Graphlet, job.MaxOrder-int(job.Kind), nil
		if err := c.census.take(ctx, whole, connected); err != nil {
			return nil, err
		}
	}
	var err error
	if c.connected, err = prepareConnected(ctx, job, connected); err != nil {
		return nil, err
	}
	return c, nil
}

// prepareConnected returns nil if the job has no order above 1.
func prepareConnected(ctx context.Context, job tally.Job, connected tally.Prepare) (tally.Counter, error) {
	if job.MaxOrder < 2 {
		return nil, nil
	}
	job.Scope, job.MinOrder = graphlet.Connected, 2
	return connected(ctx, job)
}

// take fills in the census, up to the order of a job for graphlets.
func (c *census) take(ctx context.Context, job tally.Job, connected tally.Prepare) error {
	engine, err := prepareConnected(ctx, job, connected)
	if err != nil {
		return err
	}
	w := (&counter{job: job, connected: engine}).newWorker()
	w.census = c
	return w.run(ctx, tally.Root{}, nil)
}

type counter struct {
	job       tally.Job
	connected tally.Counter
	census    census // for orbits
}

func (c *counter) NewWorker() tally.Worker { return c.newWorker() }

func (c *counter) newWorker() *worker {
	w := &worker{host: c.job.Host, minOrder: c.job.MinOrder, census: &c.census}
	w.kind, w.directed, w.maxOrder = c.job.Kind, c.job.Host.Directed(), c.job.MaxOrder
	if c.connected != nil {
		w.connected = c.connected.NewWorker()
	}
	return w
}

type worker struct {
	solver
	host      *host.Graph
	minOrder  int
	connected tally.Worker
	census    *census // a worker for graphlets fills it in as it goes
	entries   []tally.Entry
}

func (w *worker) Table() *tally.Table { return &w.table }

func (w *worker) Count(ctx context.Context, root tally.Root) ([]tally.Entry, error) {
	if w.kind == graphlet.Graphlet {
		// The memoised unions follow the census, which starts afresh.
		w.census = new(census)
		for i := range w.facts {
			w.facts[i].unions = nil
		}
	}
	w.entries = w.entries[:0]
	overflow := false
	err := w.run(ctx, root, func(pattern id, count *wide) {
		c, fits := count.narrow()
		overflow = overflow || !fits
		w.entries = append(w.entries, tally.Entry{Count: c, Pattern: int32(pattern / 2), Flipped: pattern.flipped()})
	})
	switch {
	case err != nil:
		return nil, err
	case overflow:
		return nil, tally.ErrOverflow
	}
	return w.entries, nil
}

// run solves one root. emit, if not nil, hears of the patterns of the orders asked for.
func (w *worker) run(ctx context.Context, root tally.Root, emit func(id, *wide)) error {
	w.reset()
	if err := w.setConnected(ctx, root); err != nil {
		return err
	}
	for order := 1; order <= w.maxOrder; order++ {
		recorded := w.kind == graphlet.Graphlet && (emit == nil || order < w.maxOrder)
		err := w.solve(ctx, order, w.census, func(pattern id, count *wide) {
			if recorded {
				w.census.totals = append(w.census.totals, total{w.formOf(pattern), *count})
			}
			if emit != nil && order >= w.minOrder {
				emit(pattern, count)
			}
		})
		if err != nil {
			return err
		}
		if recorded {
			w.census.ends[order] = len(w.census.totals)
		}
	}
	return ctx.Err()
}

// setConnected sets the sums of the connected patterns at a root.
func (w *worker) setConnected(ctx context.Context, root tally.Root) error {
	switch w.kind {
	case graphlet.VertexOrbit:
		*w.sumOf(w.intern(graphlet.Form{w.host.Colour(root.U)}, false)) = wide{1}
	case graphlet.Graphlet:
		vertices := make([]uint64, len(w.host.VertexLabels()))
		for v := range int32(w.host.Len()) {
			vertices[w.host.Colour(v)]++
		}
		for colour, n := range vertices {
			if n > 0 {
				*w.sumOf(w.intern(graphlet.Form{uint16(colour)}, false)) = wide{n}
			}
		}
	}
	if w.connected == nil {
		return nil
	}
	entries, err := w.connected.Count(ctx, root)
	if err != nil {
		return err
	}
	for _, e := range entries {
		*w.sumOf(w.intern(w.connected.Table().Form(e.Pattern), e.Flipped)) = widen(e.Count)
	}
	return nil
}
