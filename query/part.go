package query

import (
	"context"
	"errors"
	"fmt"
	"io"

	"orbitcat/query/host"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/parts"
)

// WritePart does one of some equal shares of a count's work, numbered from 0, and
// writes it to w. A run with the same hosts and options, and the files of all shares
// in Options.Parts, then gives the rows of the whole count.
//
// Unlike a shard, a part divides the work that all roots share, and may be of the totals
// of one graph. The parts of a count should have the same Threads and Memory: otherwise
// they may take different engines, and that run refuses them.
func WritePart(ctx context.Context, w io.Writer, graphs []*host.Graph, opts Options, part, count int) error {
	if part < 0 || part >= count {
		return fmt.Errorf("there is no part %d of %d; they count from 0", part, count)
	}
	if err := opts.checkParts(); err != nil {
		return err
	}
	plan, err := opts.plan(graphs)
	if err != nil {
		return err
	}
	return parts.Write(ctx, w, plan, schedule.Share{Index: part, Count: count})
}

// checkParts refuses the options that do not go with parts.
func (o Options) checkParts() error {
	switch {
	case o.Estimate != nil:
		return errors.New("estimates do not add up, so they cannot be cut into parts; --shard divides their rows")
	case o.Pairs != nil:
		return errors.New("pairs share no work, so they are not cut into parts; --shard divides them")
	case len(o.Patterns) > 0:
		return errors.New("a count of patterns is not cut into parts; --shard divides its rows")
	case o.Shards > 1:
		return errors.New("a count is cut into shards or into parts, not both")
	}
	return nil
}
