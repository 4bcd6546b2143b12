package motifs

import (
	"bytes"
	"cmp"
	"context"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
)

// job returns the count of the i-th random host. Each has samples of its own.
func (r *Run) job(random *host.Graph, i int64) tally.Job {
	o := r.options
	job := tally.Job{Host: random, Kind: graphlet.Graphlet, MinOrder: o.Order, MaxOrder: o.Order,
		Threads: o.Threads / r.budget.workers, Memory: r.budget.engine}
	if o.Estimate != nil {
		job.Sampling = tally.Sampling{Samples: o.Estimate.Samples, Seed: generator(o.Estimate.Seed, -i).Uint64()}
	}
	return job
}

// A clerk counts in one random host after another, and sums their accounts.
type clerk struct {
	*Run
	pile   *pile
	worker tally.Worker // the latest
	keys   []byte
	order  []int
}

// count enters a job's counts, set against the ledger of the real host.
func (c *clerk) count(ctx context.Context, job tally.Job, actual *ledger) error {
	counter, err := c.chooser.Prepare(ctx, job)
	if err != nil {
		return err
	}
	recycler, recycles := counter.(tally.Recycler)
	if recycles {
		c.worker = recycler.Recycle(c.worker)
	} else {
		c.worker = counter.NewWorker()
		defer func() { c.worker = nil }() // so that two engines are not held at once
	}
	l, against := c.pile.begin(), actual.cursor(ctx)
	part := func(entries []tally.Entry) error { return c.enter(l, entries, against) }
	entries, err := tally.Stream(ctx, c.worker, tally.Root{}, part)
	if err == nil {
		err = part(entries)
	}
	if err = cmp.Or(err, against.err); err != nil {
		return err
	}
	return c.pile.settle(ctx)
}

// enter puts some entries, whose forms follow all earlier ones, into a ledger.
func (c *clerk) enter(l *ledger, entries []tally.Entry, actual *cursor) (err error) {
	forms := c.worker.Table()
	c.keys, c.order = c.keys[:0], c.order[:0]
	for i, e := range entries {
		c.keys, c.order = appendKey(c.keys, c.layout, forms.Form(e.Pattern)), append(c.order, i)
	}
	key := func(i int) []byte { return c.keys[i*l.keyLen:][:l.keyLen] }
	slices.SortFunc(c.order, func(i, j int) int { return bytes.Compare(key(i), key(j)) })
	estimator, _ := c.worker.(tally.Estimator)
	for _, i := range c.order {
		count := entries[i].Count
		if estimator != nil {
			if count, err = estimator.Estimate(entries[i]).Rounded(); err != nil {
				return err
			}
		}
		var a, own account
		if actual.seek(key(i)) {
			actual.addTo(&own)
		}
		a.enter(count, own.count)
		if err := l.put(key(i), &a); err != nil {
			return err
		}
	}
	return nil
}
