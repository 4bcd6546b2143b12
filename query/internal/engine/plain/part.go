package plain

import (
	"slices"

	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

// Parts divide the passes of this package by the vertices that they visit, and
// the join adds up the tables. A pass that reads the triangles needs more care:
//
//   - At order 5, counting triangles is little of the work, and every run does it.
//   - At order 4, a part knows the triangles only on the arcs down from its own
//     vertices. So the pass over cliques takes every edge to lie in one triangle,
//     and withDiamonds adds what the others give.

// countPartTriangles counts all triangles, if the job is a part of one at order 5.
func (c *counter) countPartTriangles(s *schedule.Scheduler) {
	if c.job.Part != nil && c.job.MaxOrder == maxOrder {
		c.countTriangles(s, c.chunks)
	}
}

// exchangeTriangles ends a pass that counts triangles on the part's arcs.
func (c *counter) exchangeTriangles(s *schedule.Scheduler) {
	if c.job.MaxOrder < maxOrder {
		s.Fail(tally.Exchange(c.job.Part, "triangles", c.triangles()))
	}
}

// lacksTriangles reports whether only some arcs have their triangles.
func (c *counter) lacksTriangles() bool { return c.job.Part.Saving() && c.job.MaxOrder < maxOrder }

// cliqueTriangles returns the triangles on each arc, as a pass over cliques takes them.
func (c *counter) cliqueTriangles() []uint32 {
	if c.lacksTriangles() {
		return slices.Repeat([]uint32{1}, len(c.head))
	}
	return c.triangles()
}

// withDiamonds extends a visitor of a pass over cliques. For each triangle h-a-x
// on an arc down from h, it calls add with the arcs h-x and a-x, and the number
// of other triangles on h-a.
func (c *counter) withDiamonds(visit visitor, add func(hx, ax, others uint32)) visitor {
	if !c.lacksTriangles() {
		return visit
	}
	place, triangles := bulk.Make[uint32](c.vertices()), c.triangles()
	var found []upperEdge
	return func(h uint32) {
		visit(h)
		for i, x := range c.neighbours(h) {
			place[x] = uint32(i + 1)
		}
		for arc := c.start[h]; arc < c.up[h]; arc++ {
			if triangles[arc] < 2 {
				continue
			}
			a := c.head[arc]
			found = bulk.Resize(found, int(triangles[arc])+1)
			for _, t := range found[:findUpperEdges(found, c.neighbours(a), place, c.start[a])] {
				add(c.start[h]+t.b, t.arc, triangles[arc]-1)
			}
		}
		fill(place, c.neighbours(h), 0)
	}
}
