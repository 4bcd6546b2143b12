package motifs

import (
	"bytes"
	"cmp"
	"context"
	"slices"

	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/stream"
)

// sampling returns how the i-th random host is sampled, if counts are estimated.
// Each has samples of its own.
func (r *Run) sampling(i int64) tally.Sampling {
	e := r.options.Estimate
	if e == nil {
		return tally.Sampling{}
	}
	return tally.Sampling{Samples: e.Samples, Seed: generator(e.Seed, -i).Uint64()}
}

// A clerk counts in one random host after another, and sums their accounts.
type clerk struct {
	*Run
	tallier *stream.Tallier
	sums    *ledger
	keys    []byte
	order   []int
}

// count enters the counts of the i-th random host, set against the ledger of the real host.
func (c *clerk) count(ctx context.Context, random *host.Graph, i int64, progress func(done, total int64), actual *ledger) error {
	against := newCursor(ctx, actual)
	err := c.tallier.Totals(ctx, random, c.sampling(i), progress, func(entries []tally.Entry, forms *tally.Table) error {
		return c.enter(entries, forms, against)
	})
	if err = cmp.Or(err, against.err); err != nil {
		return err
	}
	return c.sums.EndRun(ctx)
}

// enter puts some entries, whose forms follow all earlier ones, into the clerk's ledger.
func (c *clerk) enter(entries []tally.Entry, forms *tally.Table, actual *cursor) error {
	l := c.sums
	c.keys, c.order = c.keys[:0], c.order[:0]
	for i, e := range entries {
		c.keys, c.order = appendKey(c.keys, c.layout, forms.Form(e.Pattern)), append(c.order, i)
	}
	key := func(i int) []byte { return c.keys[i*l.keyLen:][:l.keyLen] }
	slices.SortFunc(c.order, func(i, j int) int { return bytes.Compare(key(i), key(j)) })
	for _, i := range c.order {
		var a, own account
		if actual.seek(key(i)) {
			actual.addTo(&own)
		}
		a.enter(entries[i].Count, own.count)
		if err := l.put(key(i), &a); err != nil {
			return err
		}
	}
	return nil
}
