package sampling

import (
	"context"

	"golang.org/x/sync/errgroup"

	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/tally"
)

// relayed is a part of a root's entries, on its way between two goroutines.
type relayed struct {
	table     tally.Table
	entries   []tally.Entry
	estimates []tally.Estimate // by pattern
}

// relay has one goroutine drain the sums and work out the estimates, while another
// hands the parts on. With millions of rows, each takes as long as the other.
func (w *labelledWorker) relay(ctx context.Context, drain func(func([]tally.Entry) error) error, part func([]tally.Entry) error) error {
	const ahead = 6
	full := make(chan *relayed, ahead)
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error {
		defer close(full)
		ring, next := new([ahead + 2]relayed), 0 // one is being filled, and one read
		return drain(func(entries []tally.Entry) error {
			r := &ring[next%len(ring)]
			r.entries, r.estimates, next = append(r.entries[:0], entries...), bulk.Resize(r.estimates, w.result.Table.Len()), next+1
			for _, e := range entries {
				r.estimates[e.Pattern] = w.estimate(e)
			}
			r.table, w.result.Table = w.result.Table, r.table
			select {
			case full <- r:
				return nil
			case <-ctx.Done():
				return ctx.Err()
			}
		})
	})
	group.Go(func() error {
		defer func() { w.relayed = nil }()
		for w.relayed = range full {
			if err := part(w.relayed.entries); err != nil {
				return err
			}
		}
		return nil
	})
	return group.Wait()
}
