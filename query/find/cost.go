package find

import (
	"context"

	"orbitcat/query/internal/match"
)

// A Cost is an estimate for a whole search. Small searches get exact figures
// for the instances and their names; very rare instances may be missed.
type Cost struct {
	Instances float64
	NameBytes float64 // of the vertices of all instances
	Seconds   float64 // to find them and write them out
	Memory    int64   // in bytes, beside the host's

	work float64
}

// Cost estimates the search from a sample of its partial matches, in a fraction of a second.
func (s *Search) Cost(ctx context.Context) (c Cost, _ error) {
	const allowed = 0.05 / match.WorkSeconds
	enough := func(spent float64, _ match.Cost) bool { return spent*float64(len(*s.starts)) >= allowed }
	for _, start := range *s.starts {
		own, err := start.plan.Cost(ctx, s.host, start.given, true, enough)
		if err != nil {
			return c, err
		}
		c.Instances, c.NameBytes, c.work = c.Instances+own.Instances, c.NameBytes+own.NameBytes, c.work+own.Work
	}
	threads := float64(s.threads)
	if s.local {
		threads = 1
	}
	// The instances leave one at a time, and the threads wait while they do.
	writing := c.Instances * instanceWork * float64(s.pattern.Order)
	c.Seconds, c.work = (writing+c.work/threads)*match.WorkSeconds, writing+c.work
	c.Memory = int64(s.threads) * int64(s.host.Len()+4*batchSize*batchesAhead*tasksAhead)
	return c, ctx.Err()
}

// Done returns the share of a search of that cost that Instances has done so
// far. It may pass 1, as the cost is an estimate.
func (s *Search) Done(c Cost) float64 { return float64(s.worked.Load()) / max(c.work, 1) }
