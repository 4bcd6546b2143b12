package find

import (
	"context"
	"slices"

	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tworooted"
	"orbitcat/query/internal/match"
	"orbitcat/query/internal/pairmatrix"
)

// listing returns the method that lists the instances at each row's source. It
// serves any pattern, in little memory.
func (s *Search) listing(pattern tworooted.Pattern) pairmatrix.Method {
	t := s.pattern
	starts := t.DistinctStarts()
	if pattern.Ends != nil && !t.Ambiguous { // any way to lay it is then as good as the one that is found
		starts = pattern.Ends[:1]
	}
	var plans []*match.Plan
	return pairmatrix.Method{
		WorkerBytes: 24 * int64(s.host.Len()),
		Prepare: func(int) {
			for i := 0; i < len(starts) && len(s.starts) > 0; i++ {
				plans = append(plans, t.Plan(starts[i]))
			}
		},
		NewWorker: func() pairmatrix.Worker {
			return &lister{host: s.host, ends: pattern.Ends, plans: plans, sums: make([]uint64, s.host.Len())}
		},
		Whole: func(ctx context.Context) (seconds, entries float64, err error) {
			c, err := s.Cost(ctx)
			places := float64(t.Order) // each instance is found from each vertex that may be a source
			if len(starts) == 1 && pattern.Ends != nil {
				places = 2
			}
			return places * c.work * match.WorkSeconds, places * float64(t.Order-1) * c.Instances, err
		},
	}
}

// A lister counts rows by listing, for one goroutine.
type lister struct {
	matcher match.Matcher
	host    *host.Graph
	ends    *[2]int
	plans   []*match.Plan

	sums    []uint64 // by vertex
	targets []int32
	counts  []uint64
	seconds uint // the places of the second end in the latest instance
}

func (l *lister) Row(ctx context.Context, source, after int32, wanted []int32) ([]int32, []uint64, error) {
	l.targets, l.counts = l.targets[:0], l.counts[:0]
	l.matcher.Poll = func(int) bool { return ctx.Err() == nil }
	l.matcher.Found = func(instance []int32) bool {
		l.credit(instance, source)
		return true
	}
	for _, plan := range l.plans {
		l.matcher.At(l.host, plan, []int32{source})
	}
	slices.Sort(l.targets)
	targets := l.targets[:0]
	for _, target := range l.targets {
		if _, ok := slices.BinarySearch(wanted, target); target > after && (ok || wanted == nil) {
			targets, l.counts = append(targets, target), append(l.counts, l.sums[target])
		}
		l.sums[target] = 0
	}
	return targets, l.counts, ctx.Err()
}

func (l *lister) Release() {}

// credit counts an instance at each of its vertices that may be the source's target.
func (l *lister) credit(instance []int32, source int32) {
	places := uint(1)<<len(instance) - 1
	if l.ends != nil {
		if l.seconds == 0 || l.plans[0].Ambiguous { // otherwise they are the same for all instances
			l.seconds = l.matcher.Seconds(instance, *l.ends, slices.Index(instance, source))
		}
		places = l.seconds
	}
	for i, target := range instance {
		if target == source || places>>i&1 == 0 {
			continue
		}
		if l.sums[target]++; l.sums[target] == 1 {
			l.targets = append(l.targets, target)
		}
	}
}
