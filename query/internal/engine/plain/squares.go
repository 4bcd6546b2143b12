package plain

import (
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
)

// The passes in this file find each square from its top vertex h, as two wedges
// h-a-x with the same end x. They walk only from a vertex to the neighbours of
// a smaller one, so an edge costs the smaller degree of its ends.

// triangleLayout declares the number of triangles on each arc.
//
//	  2
//	 / \
//	0 - 1
func triangleLayout() tableSpec {
	return tableSpec{triangleTable, byArc, []kernel{{edges: "01 02 12", scale: 1}}}
}

// A square is a cycle of four different vertices.
//
//	3 - 2
//	|   |
//	0 - 1
const square = "01 12 23 03"

// trianglePass counts the triangles on each arc.
func trianglePass() pass {
	run := func(c *counter, t *schedule.Scheduler) {
		c.countTriangles(t, c.ownChunks)
		c.exchangeTriangles(t)
	}
	return pass{run, 4, []tableSpec{triangleLayout()}}
}

// countTriangles counts the triangles on the edges down from some vertices.
func (c *counter) countTriangles(t *schedule.Scheduler, chunks []schedule.Chunk) {
	triangles := c.newTriangleTable()
	t.Visit(t.Threads, chunks, func(int) visitor {
		adjacent := bulk.Make[uint8](c.Vertices())
		return func(h uint32) {
			fill(adjacent, c.Neighbours(h), 1)
			for arc := c.Start[h]; arc < c.Up[h]; arc++ {
				var count uint32
				for _, x := range c.Neighbours(c.Head[arc]) {
					count += uint32(adjacent[x])
				}
				triangles[arc], triangles[c.Twin[arc]] = count, count
			}
			fill(adjacent, c.Neighbours(h), 0)
		}
	})
}

// newTriangleTable returns the table of triangles, which it makes if there is none.
func (c *counter) newTriangleTable() []uint32 {
	if c.triangles() == nil {
		c.tables[triangleTable] = kernelTable{small: bulk.Make[uint32](len(c.Head)), columns: 1}
	}
	return c.triangles()
}

// triangles returns the number of triangles on each arc.
func (c *counter) triangles() []uint32 { return c.tables[triangleTable].small }

func fill[T any](cells []T, at []uint32, value T) {
	for _, i := range at {
		cells[i] = value
	}
}

// endsBelow returns the ends of the wedges that start with an arc and end below
// its tail.
func (g *graph) endsBelow(arc uint32) []uint32 { return g.Head[g.Start[g.Head[arc]]:g.Twin[arc]] }

// vertexSquarePass counts the squares at each vertex and the triangles on each arc.
func vertexSquarePass() pass {
	run := func(c *counter, t *schedule.Scheduler) {
		triangles := c.newTriangleTable()
		squares := accumulate(c, t, c.Vertices(), func(sums []uint64) visitor {
			w := newWedges(c.graph, triangles)
			return func(h uint32) { w.addToVertices(h, sums) }
		})
		c.exchangeTriangles(t)
		c.tables[squareTable] = kernelTable{large: squares, columns: 1}
	}
	return pass{run, 12, []tableSpec{triangleLayout(), {squareTable, byVertex, []kernel{{edges: square, scale: 1}}}}}
}

// wedges holds the wedges h-a-x that go down from one vertex h. Their ends are
// copied into two lists: one long loop is much faster than many short ones.
type wedges struct {
	*graph
	triangles []uint32
	count     []uint32 // by vertex: the wedges to it if it is below h, or else 1 if it is adjacent to h

	lowerSpans, upperSpans []span   // by a: the arcs to its ends below and above h
	lower, upper           []uint32 // those ends
	running                []uint32 // the sums of count over the first few ends
}

func newWedges(g *graph, triangles []uint32) *wedges {
	return &wedges{graph: g, triangles: triangles, count: bulk.Make[uint32](g.Vertices())}
}

// open counts the wedges that stay below h, and the triangles on the arcs down
// from h. It reports whether there are such arcs.
func (w *wedges) open(h uint32) bool {
	middles := w.Below(h)
	if len(middles) == 0 {
		return false
	}
	w.lowerSpans, w.upperSpans = bulk.Resize(w.lowerSpans, len(middles)), bulk.Resize(w.upperSpans, len(middles))
	twins := w.Twin[w.Start[h]:][:len(middles)]
	lower, upper := splitLists(w.lowerSpans, w.upperSpans, middles, twins, w.Start)
	w.lower, w.upper = concatenate(w.lower, w.Head, w.lowerSpans, lower), concatenate(w.upper, w.Head, w.upperSpans, upper)
	w.running = bulk.Resize(w.running, max(lower, upper)+1)
	increment(w.count, w.lower)

	fill(w.count, w.Above(h), 1)
	runningCounts(w.running[1:], w.count, w.upper)
	fill(w.count, w.Above(h), 0)
	running, triangles, own, at := w.running, w.triangles, w.triangles[w.Start[h]:][:len(middles)], uint32(0)
	for i, s := range w.upperSpans {
		count := w.count[middles[i]] + running[at+s.size] - running[at]
		own[i], triangles[twins[i]], at = count, count, at+s.size
	}
	return true
}

// splitLists cuts the arcs from each vertex at a given one, which it leaves
// out, and returns the total sizes of the parts.
//
//go:noinline
func splitLists(before, after []span, vertices, cuts, start []uint32) (sizeBefore, sizeAfter int) {
	before, after, cuts = before[:len(vertices)], after[:len(vertices)], cuts[:len(vertices)]
	for i, v := range vertices {
		first, cut, end := start[v], cuts[i], start[v+1]
		before[i], after[i] = span{first, cut - first}, span{cut + 1, end - cut - 1}
		sizeBefore += int(cut - first)
		sizeAfter += int(end - cut - 1)
	}
	return sizeBefore, sizeAfter
}

//go:noinline
func increment(cells, at []uint32) {
	for _, i := range at {
		cells[i]++
	}
}

//go:noinline
func runningCounts(sums, cells, at []uint32) {
	sums = sums[:len(at)]
	var sum uint32
	for j, i := range at {
		sum += cells[i]
		sums[j] = sum
	}
}

// addToVertices adds twice the squares whose top vertex is h to their corners.
func (w *wedges) addToVertices(h uint32, sums []uint64) {
	if !w.open(h) {
		return
	}
	runningCounts(w.running[1:], w.count, w.lower)
	running, middles, at := w.running, w.Below(h), uint32(0)
	for i, s := range w.lowerSpans {
		// No wedge makes a square with itself.
		sums[middles[i]] += 2 * uint64(running[at+s.size]-running[at]-s.size)
		at += s.size
	}
	sums[h] += uint64(running[at] - at)
	if int(h) < sweepRatio()*len(w.lower) {
		drainAll(sums, w.count[:h])
	} else {
		drain(sums, w.count, w.lower, w.running[1:])
	}
}

// drain adds to some sums the ordered pairs among their counts, and zeroes
// those. In a large host most counts are 1, and picking out the others first
// saves a cache miss for each. It overwrites at and scratch.
//
//go:noinline
func drain(sums []uint64, counts, at, scratch []uint32) {
	kept, scratch := 0, scratch[:len(at)]
	for _, i := range at {
		count := counts[i]
		at[kept], scratch[kept], counts[i] = i, count, 0
		kept += oneIf(count > 1)
	}
	for j, count := range scratch[:kept] {
		sums[at[j]] += uint64(count) * uint64(count-1)
	}
}

// edgeSquarePass counts the squares and the triangles on each arc.
func edgeSquarePass() pass {
	run := func(c *counter, t *schedule.Scheduler) {
		triangles := c.newTriangleTable()
		squares := accumulate(c, t, len(c.Head), func(sums []uint32) visitor {
			w := newWedges(c.graph, triangles)
			return func(h uint32) { w.addToArcs(h, sums) }
		})
		// Each square was added to just one arc of each of its edges.
		t.Ranges(len(squares), func(from, to int) {
			for arc := from; arc < to; arc++ {
				if twin := c.Twin[arc]; int(twin) > arc {
					sum := squares[arc] + squares[twin]
					squares[arc], squares[twin] = sum, sum
				}
			}
		})
		c.exchangeTriangles(t)
		c.tables[squareTable] = kernelTable{small: squares, columns: 1}
	}
	return pass{run, 12, []tableSpec{triangleLayout(), {squareTable, byArc, []kernel{{edges: square, scale: 1}}}}}
}

// addToArcs adds the squares whose top vertex is h to the arcs of its wedges.
func (w *wedges) addToArcs(h uint32, sums []uint32) {
	if !w.open(h) {
		return
	}
	own, ends := sums[w.Start[h]:], w.lower
	for i, s := range w.lowerSpans {
		own[i] += addOthers(sums[s.first:], w.count, ends[:s.size])
		ends = ends[s.size:]
	}
	if int(h) < 16*len(w.lower) {
		clear(w.count[:h])
	} else {
		fill(w.count, w.lower, 0)
	}
}

// addOthers adds to each wedge's sum the other wedges to its end, and returns their total.
//
//go:noinline
func addOthers(sums, counts, ends []uint32) (total uint32) {
	sums = sums[:len(ends)]
	for i, x := range ends {
		others := counts[x] - 1
		sums[i] += others
		total += others
	}
	return total
}
