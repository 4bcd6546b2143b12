package find

import (
	"context"
	"slices"
	"sync/atomic"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tworooted"
	"orbitcat/query/internal/pairmatrix"
)

// listing returns the method that lists the instances at each row's source. It
// serves any pattern, in little memory.
func (s *Search) listing(pattern tworooted.Pattern) pairmatrix.Method {
	t := s.target
	starts := t.distinctStarts()
	if pattern.Ends != nil && !t.ambiguous { // any way to lay it is then as good as the one that is found
		starts = pattern.Ends[:1]
	}
	var plans [][]step
	return pairmatrix.Method{
		WorkerBytes: 24*int64(t.host.Len()) + 4*batchSize*(batchesAhead+2),
		Prepare: func(int) {
			for _, first := range starts {
				plans = append(plans, t.steps(first, true))
			}
		},
		NewWorker: func() pairmatrix.Worker {
			return &lister{matcher: matcher{target: t, worked: new(atomic.Int64)}, pattern: pattern, plans: plans, sums: make([]uint64, t.host.Len())}
		},
		Whole: func(ctx context.Context) (seconds, entries float64, err error) {
			c, err := s.Cost(ctx)
			places := float64(t.order) // each instance is found from each vertex that may be a source
			if len(starts) == 1 && pattern.Ends != nil {
				places = 2
			}
			return places * c.work * workSeconds, places * float64(t.order-1) * c.Instances, err
		},
	}
}

// A lister counts rows by listing, for one goroutine.
type lister struct {
	matcher matcher
	pattern tworooted.Pattern
	plans   [][]step

	sums    []uint64 // by vertex
	targets []int32
	counts  []uint64
	layings layings
}

func (l *lister) Row(ctx context.Context, source, after int32, wanted []int32) ([]int32, []uint64, error) {
	m := &l.matcher
	m.ctx, l.targets, l.counts = ctx, l.targets[:0], l.counts[:0]
	for i := 0; i < len(l.plans) && m.possible(); i++ {
		t := task{plan: l.plans[i], from: source, to: source + 1, found: make(chan []int32, batchesAhead)}
		go m.run(t)
		for batch := range t.found {
			for instance := range slices.Chunk(batch, m.order) {
				l.credit(instance, source)
			}
		}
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

// credit counts an instance at each of its vertices that may be the source's target.
func (l *lister) credit(instance []int32, source int32) {
	places := uint(1)<<len(instance) - 1
	if l.pattern.Ends != nil {
		places = l.secondEnds(instance, slices.Index(instance, source))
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

// secondEnds returns a bit for each place of an instance on which the pattern's second
// end can be laid, when its first is on a given place.
func (l *lister) secondEnds(instance []int32, first int) uint {
	s := &l.layings
	if s.seconds != 0 && !l.matcher.ambiguous { // they are the same for all instances
		return s.seconds
	}
	s.seconds = 0
	g, ends := l.matcher.host, l.pattern.Ends
	for i, a := range instance {
		s.colours[i][i] = g.Colour(a)
		out, in := g.Arcs(a)
		for j, b := range instance[:i] {
			s.colours[i][j], s.colours[j][i] = 0, 0
			if at, linked := slices.BinarySearch(g.Neighbours(a), b); linked {
				s.colours[i][j], s.colours[j][i] = out[at], in[at]
			}
		}
	}
	for second := range instance {
		s.fixed = [2][2]int{{ends[0], first}, {ends[1], second}}
		if s.complete(&l.pattern, 0) {
			s.seconds |= 1 << second
		}
	}
	return s.seconds
}

// layings searches for another way to lay a pattern on one of its instances.
type layings struct {
	colours [graphlet.MaxOrder][graphlet.MaxOrder]uint16 // the host's matrix, by place in the instance
	on      [graphlet.MaxOrder]int                       // the place of each vertex of the pattern
	fixed   [2][2]int                                    // two vertices, and their places
	seconds uint
}

// complete reports whether the pattern's vertices from i on can be given places.
func (s *layings) complete(p *tworooted.Pattern, i int) bool {
	if i == p.Order {
		return true
	}
	for a := range p.Order {
		fits := p.Vertex(i, s.colours[a][a])
		for _, f := range s.fixed {
			fits = fits && (f[0] == i) == (f[1] == a)
		}
		for j, b := range s.on[:i] {
			fits = fits && a != b && p.Link(i, j, s.colours[a][b], s.colours[b][a]) && p.Arcs[i][j] == p.Arcs[a][b] && p.Arcs[j][i] == p.Arcs[b][a]
		}
		if s.on[i] = a; fits && s.complete(p, i+1) {
			return true
		}
	}
	return false
}
