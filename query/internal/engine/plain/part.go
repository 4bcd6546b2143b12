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
//     and what the others give to the diamonds is added afterwards.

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
		return slices.Repeat([]uint32{1}, len(c.Head))
	}
	return c.triangles()
}

// withDiamondTips extends a visitor of vertexCliquePass. For each triangle h-a-x on an
// arc down from h, it adds the other triangles on h-a to x.
func (c *counter) withDiamondTips(visit visitor, sums []uint64) visitor {
	if !c.lacksTriangles() {
		return visit
	}
	weights := bulk.Make[uint32](c.Vertices())
	return func(h uint32) {
		visit(h)
		c.weighApexes(h, weights, func(_, _ uint32) {})
		for _, x := range c.Neighbours(h) {
			sums[int(x)*vertexCliqueColumns+diamondTip] += uint64(weights[x])
		}
	}
}

// weighApexes sums, for each neighbour x of h, the other triangles on h-a over the triangles
// h-a-x with a below h. The weights of other vertices mean nothing. It tells each a's others.
func (c *counter) weighApexes(h uint32, weights []uint32, tell func(a, others uint32)) {
	fill(weights, c.Neighbours(h), 0)
	for arc := c.Start[h]; arc < c.Up[h]; arc++ {
		if triangles := c.triangles()[arc]; triangles > 1 {
			addAt(weights, c.Neighbours(c.Head[arc]), triangles-1)
			tell(c.Head[arc], triangles-1)
		}
	}
}

//go:noinline
func addAt(cells, at []uint32, x uint32) {
	for _, i := range at {
		cells[i] += x
	}
}

// addDiamondSides is withDiamondTips for the table of edgeCliquePass: it adds to the arcs h-x and a-x.
func (c *counter) addDiamondSides(s *schedule.Scheduler, cells []uint32) {
	if !c.lacksTriangles() {
		return
	}
	byArc := sumOver(s, c.ownChunks, len(c.Head), func(sums []uint32) visitor {
		weights, adjacent := bulk.Make[uint32](c.Vertices()), bulk.Make[uint32](c.Vertices())
		toApexes := func(a, others uint32) {
			own := sums[c.Start[a]:c.Start[a+1]]
			for i, x := range c.Neighbours(a)[:len(own)] {
				own[i] += others * adjacent[x]
			}
		}
		return func(h uint32) {
			fill(adjacent, c.Neighbours(h), 1)
			c.weighApexes(h, weights, toApexes)
			fill(adjacent, c.Neighbours(h), 0)
			for i, x := range c.Neighbours(h) {
				sums[c.Start[h]+uint32(i)] += weights[x]
			}
		}
	})
	for arc, sum := range byArc {
		if sum != 0 {
			c.cliqueRow(cells, uint32(arc))[diamondSide+c.side[arc]&1] += sum
		}
	}
}
