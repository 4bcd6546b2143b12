package chosen

import (
	"context"
	"slices"
	"sync/atomic"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/match"
)

// countAt returns the instances at a root: those that start with its U, and for an edge
// those that can only start with its V. It gives up if ctx is cancelled.
func (t *target) countAt(ctx context.Context, m *match.Matcher, g *host.Graph, root tally.Root) (counts [2]uint64) {
	side := 0
	m.Poll = func(int) bool { return ctx.Err() == nil }
	m.Found = func([]int32) bool {
		counts[side]++
		return true
	}
	if t.Roots == 0 {
		m.From(g, t.everywhere, 0, int32(g.Len()))
		return counts
	}
	m.At(g, t.atRoot, []int32{root.U, root.V}[:t.Roots])
	if t.Roots == 2 && !t.swappable {
		side = 1
		m.At(g, t.atRoot, []int32{root.V, root.U})
	}
	return counts
}

// rootsIn returns the number of roots that a counter holds counts for.
func (p *Patterns) rootsIn(g *host.Graph) int { return [...]int{1, g.Len(), 2 * g.Links()}[p.kind] }

// slot returns where the counts of a root start.
func (c *counter) slot(u, v int32) int {
	switch c.kind {
	case graphlet.Graphlet:
		return 0
	case graphlet.VertexOrbit:
		return int(u) * len(c.searched)
	}
	at, _ := slices.BinarySearch(c.host.Neighbours(u), v)
	return (c.offsets[u] + at) * len(c.searched)
}

func (c *counter) lookUp(searched int, root tally.Root) (counts [2]uint64) {
	counts[0] = c.counts[c.slot(root.U, root.V)+searched]
	if c.kind == graphlet.EdgeOrbit {
		counts[1] = c.counts[c.slot(root.V, root.U)+searched]
	}
	return counts
}

// searchEverywhere fills in the counts, by one search of the host for each pattern.
func (c *counter) searchEverywhere(ctx context.Context, job tally.Job) error {
	const parts = 1024
	g := c.host
	c.counts = make([]uint64, c.rootsIn(g)*len(c.searched))
	if c.kind == graphlet.EdgeOrbit {
		c.offsets = make([]int, g.Len()+1)
		for v := range g.Len() {
			c.offsets[v+1] = c.offsets[v] + len(g.Neighbours(int32(v)))
		}
	}
	if slices.ContainsFunc(c.searched, func(place int) bool { return c.targets[place].leafless }) {
		c.trees = match.Trees(g)
	}
	if job.Threads == 1 && job.Progress == nil {
		c.searchFrom(ctx, 0, g.Len(), false)
		return ctx.Err()
	}
	size := 1 + g.Len()/parts
	var next, done atomic.Int64
	schedule.Tasks(job.Threads, job.Threads, func(int) {
		for ctx.Err() == nil {
			from := int(next.Add(int64(size))) - size
			if from >= g.Len() {
				return
			}
			to := min(g.Len(), from+size)
			c.searchFrom(ctx, from, to, job.Threads > 1)
			if job.Progress != nil {
				job.Progress(done.Add(int64(to-from)), int64(g.Len()))
			}
		}
	})
	return ctx.Err()
}

// A searcher adds instances to a counter's counts.
type searcher struct {
	match.Matcher
	counter *counter
	target  *target
	column  int    // of the target, among those searched for
	shared  bool   // other goroutines add too
	total   uint64 // of a graphlet
}

// searchFrom adds the instances that a search finds from the vertices from..to-1.
func (c *counter) searchFrom(ctx context.Context, from, to int, shared bool) {
	s, ok := c.matchers.Get().(*searcher)
	if !ok {
		s = new(searcher)
		s.Found = s.add
	}
	defer c.matchers.Put(s)
	s.counter, s.shared, s.Poll = c, shared, func(int) bool { return ctx.Err() == nil }
	for column, place := range c.searched {
		s.column, s.target, s.total, s.Outside = column, c.targets[place], 0, nil
		if s.target.leafless {
			s.Outside = c.trees
		}
		if s.target.Order <= c.host.Len() && s.target.possible {
			s.From(c.host, s.target.everywhere, int32(from), int32(to))
		}
		if s.total > 0 {
			atomic.AddUint64(&c.counts[column], s.total)
		}
	}
	s.counter, s.Outside = nil, nil
}

func (s *searcher) add(instance []int32) bool {
	c := s.counter
	if c.kind == graphlet.Graphlet {
		s.total++
		return true
	}
	for _, places := range s.target.roots {
		u, v := instance[places[0]], instance[places[1]]
		if s.target.swappable && v < u {
			u, v = v, u
		}
		if count := &c.counts[c.slot(u, v)+s.column]; s.shared {
			atomic.AddUint64(count, 1)
		} else {
			*count++
		}
	}
	return true
}
