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
	var plans, pairPlans []*match.Plan
	return pairmatrix.Method{
		WorkerBytes: 24 * int64(s.host.Len()),
		Prepare: func(int) {
			for i := 0; i < len(starts) && len(*s.starts) > 0; i++ {
				plans = append(plans, t.Plan(starts[i]))
				for _, second := range secondStarts(t, starts[i], pattern.Ends) {
					pairPlans = append(pairPlans, t.Plan(starts[i], second))
				}
			}
		},
		NewWorker: func() pairmatrix.Worker {
			return &lister{host: s.host, ends: pattern.Ends, plans: plans, pairPlans: pairPlans, sums: make([]uint64, s.host.Len())}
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

// secondStarts returns one of each set of places that are alike for a target, when the source is at first.
func secondStarts(t *match.Pattern, first int, ends *[2]int) (seconds []int) {
	if ends != nil && !t.Ambiguous {
		return ends[1:]
	}
	for second := range t.Order {
		alike := func(other int) bool { return t.Symmetric([]int{first, other}, []int{first, second}) }
		if second != first && !slices.ContainsFunc(seconds, alike) {
			seconds = append(seconds, second)
		}
	}
	return seconds
}

// A lister counts rows by listing, for one goroutine.
type lister struct {
	matcher match.Matcher
	host    *host.Graph
	ends    *[2]int
	// Between them, these find each instance at a source once, and each at a source and a target.
	plans, pairPlans []*match.Plan

	sums    []uint64 // by vertex
	targets []int32
	counts  []uint64
	seconds uint // the places of the second end in the latest instance
}

func (l *lister) Row(ctx context.Context, source, after int32, wanted []int32) ([]int32, []uint64, error) {
	l.targets, l.counts = l.targets[:0], l.counts[:0]
	l.matcher.Poll = func(int) bool { return ctx.Err() == nil }
	if wanted != nil && l.areFew(source, wanted) {
		for _, target := range wanted {
			l.search(l.pairPlans, source, target)
		}
	} else {
		l.search(l.plans, source)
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

// areFew reports whether a search for each target is likely to be quicker than one for
// the whole row. It takes one step less, which saves about a neighbour's degree.
func (l *lister) areFew(source int32, wanted []int32) bool {
	walks := 0
	for _, next := range l.host.Neighbours(source) {
		walks += len(l.host.Neighbours(next))
	}
	return 2*(len(wanted)-1)*len(l.host.Neighbours(source)) <= walks
}

// search credits the instances at a source, or those at a source and one target.
func (l *lister) search(plans []*match.Plan, given ...int32) {
	l.matcher.Found = func(instance []int32) bool {
		l.credit(instance, given)
		return true
	}
	for _, plan := range plans {
		l.matcher.At(l.host, plan, given)
	}
}

func (l *lister) Release() {}

// credit counts an instance at each of its vertices that may be the source's target.
func (l *lister) credit(instance, given []int32) {
	source, places := given[0], uint(1)<<len(instance)-1
	if l.ends != nil {
		if l.seconds == 0 || l.plans[0].Ambiguous { // otherwise they are the same for all instances
			l.seconds = l.matcher.Seconds(instance, *l.ends, slices.Index(instance, source))
		}
		places = l.seconds
	}
	for i, target := range instance {
		if target == source || places>>i&1 == 0 || len(given) > 1 && target != given[1] {
			continue
		}
		if l.sums[target]++; l.sums[target] == 1 {
			l.targets = append(l.targets, target)
		}
	}
}
