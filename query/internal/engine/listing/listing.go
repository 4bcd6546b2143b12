// Package listing counts connected patterns of any type and order by visiting
// the connected sets that are two vertices short, and counting their endings
// in bulk. The method is described in docs/method-listing.md.
package listing

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// Prepare is a [tally.Prepare] for the connected scope. It does the counting
// itself for graphlets, and for all vertices at a high order if their rows are
// small enough to hold. Otherwise a root is counted when it is asked for, at
// the cost of its own surroundings.
func Prepare(ctx context.Context, job tally.Job) (tally.Counter, error) {
	if job.Scope != graphlet.Connected {
		return nil, errors.New("the listing engine counts only connected patterns")
	}
	if job.MinOrder < 1 || job.MinOrder > job.MaxOrder || job.MaxOrder > graphlet.MaxOrder {
		return nil, fmt.Errorf("orders %d to %d are out of range: they must lie within 1 to %d", job.MinOrder, job.MaxOrder, graphlet.MaxOrder)
	}
	job.Threads = max(1, job.Threads)
	c := &counter{job: job}
	switch {
	case job.Kind == graphlet.Graphlet:
		var sum tally.Sums
		if err := newSharedWalk(&c.job).count(ctx, tally.Root{}, progressOf(job), &sum); err != nil {
			return nil, err
		}
		return &totals{sum.Take(), &sum.Table}, nil
	case matrixWidth(job) > 0:
		return prepareMatrices(ctx, job)
	case job.FewRoots() && (job.Threads > 1 || job.OneRoot() || job.Part != nil):
		c.shared = newSharedWalk(&c.job)
	default:
		job.Part.Divide(tally.Method{Name: "listing", ByRoots: true})
	}
	return c, nil
}

// totals is the counter, and the worker, for a whole host. Workers share the
// table, which no longer changes.
type totals struct {
	entries []tally.Entry
	table   *tally.Table
}

func (t *totals) NewWorker() tally.Worker { return t }
func (t *totals) Table() *tally.Table     { return t.table }

func (t *totals) Count(ctx context.Context, _ tally.Root) ([]tally.Entry, error) {
	return slices.Clone(t.entries), ctx.Err()
}

// A counter counts at roots as they are asked for.
type counter struct {
	job    tally.Job
	shared *sharedWalk // nil if each worker walks alone
}

func (c *counter) NewWorker() tally.Worker {
	if c.shared != nil {
		return &sharedWorker{counter: c}
	}
	return &loneWorker{c, newWalker(c.job.Host, c.job.Kind)}
}

// Recycle keeps the trie and the forms, which in a small host take longer to make than the
// counts. Under a budget it drops them while they are a small part of that.
func (c *counter) Recycle(old tally.Worker) tally.Worker {
	l, ok := old.(*loneWorker)
	if !ok || c.shared != nil || l.walker.err != nil || l.job.Kind != c.job.Kind || l.job.Host.Type(0) != c.job.Host.Type(0) ||
		c.job.Memory > 0 && l.walker.bytes() > c.job.Memory/8 {
		return c.NewWorker()
	}
	l.counter = c
	l.walker.enter(c.job.Host)
	return l
}

type loneWorker struct {
	*counter
	walker *walker
}

func (l *loneWorker) Table() *tally.Table { return &l.walker.sums.Table }

func (l *loneWorker) Count(ctx context.Context, root tally.Root) ([]tally.Entry, error) {
	share, err := l.job.Part.ShareAt(root, "listing")
	if err != nil {
		return nil, err
	}
	l.walker.share.Claim = share.Claim()
	return l.walker.count(ctx, &l.job, root, nil)
}

type sharedWorker struct {
	*counter
	row tally.Sums
}

func (t *sharedWorker) Table() *tally.Table { return &t.row.Table }

func (t *sharedWorker) Count(ctx context.Context, root tally.Root) ([]tally.Entry, error) {
	t.row.Table.Trim()
	var progress func(int64)
	if t.job.OneRoot() {
		progress = progressOf(t.job)
	}
	err := t.shared.count(ctx, root, progress, &t.row)
	entries := t.row.Take()
	if err != nil {
		return nil, err
	}
	return entries, nil
}
