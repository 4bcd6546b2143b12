package plain

import (
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

// The passes in this file count 5-cycles, and squares with a tail or a roof,
// from the top vertex h of the cycle or square.
//
// A closed walk h-a-x-y-b of five edges is a wedge to x and a walk of three
// edges back. Those that visit h twice are a triangle and an edge below h.

const (
	pentagon      = "01 12 23 34 04"
	pentagonLoose = "02 03 13 14 24"
)

// lowerWalks holds the walks that start at one vertex h and stay below it.
type lowerWalks struct {
	*graph
	degrees, triangles []uint32

	ends    []uint32 // the vertices x that wedges reach
	walks   []walks  // by vertex
	weights []wedgeWeights
	lists   []upList
}

// walks are the numbers of walks of two and of three edges to a vertex. The
// second means nothing where the first is 0.
type walks struct{ two, three uint32 }

// wedgeWeights are sums over the wedges h-a-x to one vertex x.
type wedgeWeights struct {
	near, far uint32 // the triangles on h-a, and on a-x
	degrees   uint32 // of a
}

func newLowerWalks(c *counter) *lowerWalks {
	n := c.Vertices()
	return &lowerWalks{graph: c.graph, degrees: c.tables[degreeTable].small, triangles: c.triangles(),
		ends: bulk.Make[uint32](n)[:0], walks: bulk.Make[walks](n), weights: bulk.Make[wedgeWeights](n)}
}

// open forgets the last vertex and counts the walks from h.
func (b *lowerWalks) open(h uint32) {
	paths, weights := b.walks, b.weights
	for _, x := range b.ends {
		paths[x].two, weights[x] = 0, wedgeWeights{}
	}
	ends, count := b.ends[:cap(b.ends)], 0
	for arc := b.Start[h]; arc < b.Up[h]; arc++ {
		a, below := b.Head[arc], b.endsBelow(arc)
		count += reach(ends[count:], below, paths)
		weigh(weights, below, b.triangles[b.Start[a]:], b.triangles[arc], b.degrees[a])
	}
	b.ends = ends[:count]
	b.extend(h)
}

// reach counts a wedge to each end and lists those that had none. It may write
// one more than it lists.
//
//go:noinline
func reach(fresh, ends []uint32, paths []walks) (count int) {
	for _, x := range ends {
		two := paths[x].two
		fresh[count], paths[x] = x, walks{two: two + 1}
		count += oneIf(two == 0)
	}
	return count
}

//go:noinline
func weigh(weights []wedgeWeights, ends, far []uint32, near, degree uint32) {
	far = far[:len(ends)]
	for i, x := range ends {
		w := &weights[x]
		w.near += near
		w.far += far[i]
		w.degrees += degree
	}
}

// extend counts the walks of three edges. Each edge below h is seen from its
// lower end, and continues the wedges to either end.
//
//go:noinline
func (b *lowerWalks) extend(h uint32) {
	// Finding all lists first lets their cache misses overlap.
	b.lists = bulk.Resize(b.lists, len(b.ends))
	paths, head, lists, count := b.walks, b.Head, b.lists, 0
	for _, x := range b.ends {
		first := b.Up[x] // an arc even if x has none up, since h has arcs
		lists[count] = upList{x, first, b.Start[x+1]}
		count += oneIf(head[first] < h)
	}
	for _, list := range lists[:count] {
		wedges, back := paths[list.vertex].two, uint32(0)
		for _, y := range head[list.first:list.end] {
			if y >= h {
				break
			}
			back += paths[y].two
			paths[y].three += wedges
		}
		paths[list.vertex].three += back
	}
}

// An upList is the arcs up from a vertex.
type upList struct{ vertex, first, end uint32 }

// closed returns the number of closed walks of three edges from h.
func (b *lowerWalks) closed(h uint32) (count uint64) {
	for _, a := range b.Below(h) {
		count += uint64(b.walks[a].two)
	}
	return count
}

// The kernels at a vertex.
const (
	// A closed walk of five edges.
	//
	//	  2 - 3
	//	 /     \
	//	1 - 0 - 4
	vertexPentagon = iota
	// A house, from its floor: the triangles on the far edges of each square.
	//
	//	  4
	//	 / \
	//	1 - 2
	//	|   |
	//	0 - 3
	houseFloor
	// A square with a tail: the degree of the opposite corner.
	//
	//	3 - 2 - 4
	//	|   |
	//	0 - 1
	oppositeTail
	_
	vertexCycleColumns
)

func vertexCyclePass() pass {
	run := func(c *counter, t *schedule.Scheduler) {
		cells := accumulate(c, t, c.Vertices()*vertexCycleColumns, func(sums []uint64) visitor {
			b := newLowerWalks(c)
			return func(h uint32) { b.addToVertices(h, sums) }
		})
		c.tables[cycleTable] = kernelTable{large: cells, columns: vertexCycleColumns}
	}
	return pass{run, 60, []tableSpec{{cycleTable, byVertex, []kernel{
		vertexPentagon: {edges: pentagon, loose: pentagonLoose, scale: 1},
		houseFloor:     {edges: square + " 14 24", loose: "04 34", scale: 1},
		oppositeTail:   {edges: square + " 24", loose: "04 14 34", scale: 1, split: true},
	}}}}
}

func (b *lowerWalks) addToVertices(h uint32, sums []uint64) {
	b.open(h)
	row := func(v uint32) *[vertexCycleColumns]uint64 {
		return (*[vertexCycleColumns]uint64)(sums[int(v)*vertexCycleColumns:])
	}
	paths, weights, degrees := b.walks, b.weights, b.degrees
	lower, closed := uint64(len(b.Below(h))), b.closed(h)
	pentagons, floors := 2*lower*closed, uint64(0)
	var tails tally.Count
	for _, x := range b.ends {
		at, wedges := row(x), uint64(paths[x].two)
		closing, squares := wedges*uint64(paths[x].three), wedges*(wedges-1)
		pentagons += closing
		at[vertexPentagon] += 2 * closing
		floors += (wedges - 1) * uint64(weights[x].far)
		at[houseFloor] += (wedges - 1) * uint64(weights[x].near)
		tails = tails.Add(product(squares, uint64(degrees[x])))
		addSplit(at[oppositeTail:], product(squares, uint64(degrees[h])))
	}
	top := row(h)
	top[vertexPentagon] += pentagons
	top[houseFloor] += floors
	addSplit(top[oppositeTail:], tails)
	for arc := b.Start[h]; arc < b.Up[h]; arc++ {
		a, ends := b.Head[arc], b.endsBelow(arc)
		pentagons, roofs, tails := sumWedges(paths, weights, ends, b.triangles[b.Start[a]:])
		// The sums include the wedges through a, which make no squares with themselves.
		at, own := row(a), uint64(len(ends))
		at[vertexPentagon] += 2*pentagons + closed + 2*lower*uint64(paths[a].two)
		at[houseFloor] += roofs - own*uint64(b.triangles[arc])
		addSplit(at[oppositeTail:], tally.Of(2*(tails-own*uint64(degrees[a]))))
	}
}

//go:noinline
func sumWedges(paths []walks, weights []wedgeWeights, ends, far []uint32) (pentagons, roofs, tails uint64) {
	far, weights = far[:len(ends)], weights[:len(paths)]
	for i, x := range ends {
		w := &weights[x]
		pentagons += uint64(paths[x].three)
		roofs += uint64(w.near) + uint64(w.far-far[i])
		tails += uint64(w.degrees)
	}
	return pentagons, roofs, tails
}

// The kernels on an edge.
const (
	// A closed walk of five edges.
	edgePentagon = iota
	// A house, from its floor and from a wall.
	//
	//	  4
	//	 / \
	//	3 - 2      3 - 2
	//	|   |      |   | > 4
	//	0 - 1      0 - 1
	houseFloorEdge
	houseWall
	_
	// A square with a tail on the next corner.
	//
	//	3 - 2 - 4
	//	|   |
	//	0 - 1
	nextTail
	_
	edgeCycleColumns
)

func edgeCyclePass() pass {
	run := func(c *counter, t *schedule.Scheduler) {
		cells := accumulate(c, t, c.Edges()*edgeCycleColumns, func(sums []uint64) visitor {
			b, lower := newLowerWalks(c), bulk.Make[bool](c.Vertices())
			return func(h uint32) {
				b.open(h)
				b.addWedgesToEdges(h, edgeSums{sums, edgeCycleColumns})
				b.addFarEdges(h, edgeSums{sums, edgeCycleColumns}, lower)
			}
		})
		c.tables[cycleTable] = kernelTable{large: cells, columns: edgeCycleColumns}
	}
	return pass{run, 150, []tableSpec{{cycleTable, byEdge, []kernel{
		edgePentagon:   {edges: pentagon, loose: pentagonLoose, scale: 1},
		houseFloorEdge: {edges: square + " 24 34", loose: "04 14", scale: 1},
		houseWall:      {edges: square + " 14 24", loose: "04 34", scale: 1},
		nextTail:       {edges: square + " 24", loose: "04 14 34", scale: 1},
	}}}}
}

// addWedgesToEdges adds to the two edges of each wedge h-a-x.
func (b *lowerWalks) addWedgesToEdges(h uint32, sums edgeSums) {
	lower, closed := uint64(len(b.Below(h))), b.closed(h)
	for arc := b.Start[h]; arc < b.Up[h]; arc++ {
		a, ha := b.Head[arc], b.side[arc]
		sums.both(ha, edgePentagon, closed+lower*uint64(b.walks[a].two))
		for onward := b.Start[a]; onward < b.Twin[arc]; onward++ {
			x, ax := b.Head[onward], b.side[onward]
			sums.both(ha, edgePentagon, uint64(b.walks[x].three))
			sums.both(ax, edgePentagon, uint64(b.walks[x].three))
			others := uint64(b.walks[x].two - 1)
			if others == 0 {
				continue
			}
			w := b.weights[x]
			near, far := uint64(w.near-b.triangles[arc]), uint64(w.far-b.triangles[onward])
			sums.both(ha, houseFloorEdge, far)
			sums.both(ax, houseFloorEdge, near)
			sums.along(ha, houseWall, others*uint64(b.triangles[onward]))
			sums.against(ha, houseWall, near)
			sums.along(ax, houseWall, far)
			sums.against(ax, houseWall, others*uint64(b.triangles[arc]))
			tails := uint64(w.degrees - b.degrees[a])
			sums.along(ha, nextTail, others*uint64(b.degrees[x]))
			sums.against(ha, nextTail, tails)
			sums.along(ax, nextTail, tails)
			sums.against(ax, nextTail, others*uint64(b.degrees[h]))
		}
	}
}

// addFarEdges adds each closed walk to its edge x-y that is opposite h.
func (b *lowerWalks) addFarEdges(h uint32, sums edgeSums, isLower []bool) {
	fill(isLower, b.Below(h), true)
	for _, x := range b.ends {
		wedges, detours := uint64(b.walks[x].two), uint64(len(b.Below(h))*oneIf(isLower[x]))
		for arc := b.Up[x]; arc < b.Start[x+1] && b.Head[arc] < h; arc++ {
			y := b.Head[arc]
			sums.both(b.side[arc], edgePentagon, wedges*uint64(b.walks[y].two)+detours*uint64(oneIf(isLower[y])))
		}
	}
	fill(isLower, b.Below(h), false)
}
