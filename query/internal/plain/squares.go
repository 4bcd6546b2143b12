package plain

// The passes in this file find each square from its top vertex h, as two wedges
// h-a-x with the same end x. They walk only from a vertex to the neighbours of
// a smaller one, so an edge costs the smaller degree of its ends.

// triangleLayout declares the number of triangles on each arc.
//
//	  2
//	 / \
//	0 - 1
func triangleLayout() layout {
	return layout{triangleSheet, byArc, []kernel{{edges: "01 02 12", scale: 1}}}
}

// A square is a cycle of four different vertices.
//
//	3 - 2
//	|   |
//	0 - 1
const square = "01 12 23 03"

// trianglePass counts the triangles on each arc.
func trianglePass() pass {
	run := func(c *counter, t *team) {
		triangles := c.newTriangleSheet()
		t.visit(t.threads, func(int) visitor {
			adjacent := make([]uint8, c.vertices())
			return func(h uint32) {
				fill(adjacent, c.neighbours(h), 1)
				for arc := c.start[h]; arc < c.up[h]; arc++ {
					var count uint32
					for _, x := range c.neighbours(c.head[arc]) {
						count += uint32(adjacent[x])
					}
					triangles[arc], triangles[c.twin[arc]] = count, count
				}
				fill(adjacent, c.neighbours(h), 0)
			}
		})
	}
	return pass{run, 4, []layout{triangleLayout()}}
}

func (c *counter) newTriangleSheet() []uint32 {
	c.sheets[triangleSheet] = sheet{small: make([]uint32, len(c.head)), columns: 1}
	return c.triangles()
}

// triangles returns the number of triangles on each arc.
func (c *counter) triangles() []uint32 { return c.sheets[triangleSheet].small }

func fill[T any](cells []T, at []uint32, value T) {
	for _, i := range at {
		cells[i] = value
	}
}

// endsBelow returns the ends of the wedges that start with an arc and end below
// its tail.
func (g *graph) endsBelow(arc uint32) []uint32 { return g.head[g.start[g.head[arc]]:g.twin[arc]] }

// adjacentBit marks the neighbours of h among its wedge counts, which add up
// to less. One sum over a vertex's neighbours thus gives squares and triangles.
const adjacentBit = 1 << 32

// countWedges counts the wedges below h by their ends, marks h's neighbours,
// and returns the number of wedges.
func (g *graph) countWedges(h uint32, wedges []uint64) (total int) {
	fill(wedges, g.neighbours(h), adjacentBit)
	for arc := g.start[h]; arc < g.up[h]; arc++ {
		ends := g.endsBelow(arc)
		total += len(ends)
		increment(wedges, ends)
	}
	return total
}

func increment(cells []uint64, at []uint32) {
	for _, i := range at {
		cells[i]++
	}
}

func sumAt(cells []uint64, at []uint32) (sum uint64) {
	for _, i := range at {
		sum += cells[i]
	}
	return sum
}

// vertexSquarePass counts the squares at each vertex and the triangles on each arc.
func vertexSquarePass() pass {
	run := func(c *counter, t *team) {
		triangles := c.newTriangleSheet()
		squares := accumulate(t, c.vertices(), func(sums []uint64) visitor {
			wedges := make([]uint64, c.vertices())
			return func(h uint32) { c.squaresAtVertices(h, wedges, sums, triangles) }
		})
		c.sheets[squareSheet] = sheet{large: squares, columns: 1}
	}
	return pass{run, 12, []layout{triangleLayout(), {squareSheet, byVertex, []kernel{{edges: square, scale: 1}}}}}
}

func (g *graph) squaresAtVertices(h uint32, wedges, sums []uint64, triangles []uint32) {
	if g.up[h] == g.start[h] {
		return
	}
	total := g.countWedges(h, wedges)
	for arc := g.start[h]; arc < g.up[h]; arc++ {
		a, twin := g.head[arc], g.twin[arc]
		sum := sumAt(wedges, g.neighbours(a))
		triangles[arc], triangles[twin] = uint32(sum/adjacentBit), uint32(sum/adjacentBit)
		squares := sum%adjacentBit - uint64(twin-g.start[a]) // no wedge pairs with itself
		sums[a] += 2 * squares
		sums[h] += squares
	}
	if total > int(h) {
		for x, count := range wedges[:h] {
			count %= adjacentBit
			sums[x] += count * (count - 1)
		}
		clear(wedges[:h])
	} else {
		for arc := g.start[h]; arc < g.up[h]; arc++ {
			for _, x := range g.endsBelow(arc) {
				count := wedges[x] % adjacentBit
				sums[x] += count * (count - 1)
				wedges[x] = 0
			}
		}
	}
	fill(wedges, g.neighbours(h), 0)
}

// edgeSquarePass counts the squares and the triangles on each arc.
func edgeSquarePass() pass {
	run := func(c *counter, t *team) {
		triangles := c.newTriangleSheet()
		squares := accumulate(t, len(c.head), func(sums []uint32) visitor {
			wedges := make([]uint64, c.vertices())
			return func(h uint32) { c.squaresOnArcs(h, wedges, sums, triangles) }
		})
		// Each square was added to just one arc of each of its edges.
		t.inRanges(len(squares), func(from, to int) {
			for arc := from; arc < to; arc++ {
				if twin := c.twin[arc]; int(twin) > arc {
					sum := squares[arc] + squares[twin]
					squares[arc], squares[twin] = sum, sum
				}
			}
		})
		c.sheets[squareSheet] = sheet{small: squares, columns: 1}
	}
	return pass{run, 12, []layout{triangleLayout(), {squareSheet, byArc, []kernel{{edges: square, scale: 1}}}}}
}

func (g *graph) squaresOnArcs(h uint32, wedges []uint64, sums, triangles []uint32) {
	if g.up[h] == g.start[h] {
		return
	}
	total := g.countWedges(h, wedges)
	for arc := g.start[h]; arc < g.up[h]; arc++ {
		a, twin, ends := g.head[arc], g.twin[arc], g.endsBelow(arc)
		sum := sumAt(wedges, g.head[twin:g.start[a+1]])
		onward := sums[g.start[a]:][:len(ends)]
		for i, x := range ends {
			others := wedges[x] - 1
			onward[i] += uint32(others)
			sum += others
		}
		triangles[arc], triangles[twin] = uint32(sum/adjacentBit), uint32(sum/adjacentBit)
		sums[arc] += uint32(sum % adjacentBit)
	}
	if total > int(h)/8 {
		clear(wedges[:h])
	} else {
		for arc := g.start[h]; arc < g.up[h]; arc++ {
			fill(wedges, g.endsBelow(arc), 0)
		}
	}
	fill(wedges, g.neighbours(h), 0)
}
