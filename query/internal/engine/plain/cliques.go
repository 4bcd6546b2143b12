package plain

import (
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
)

// The passes in this file count the shapes of order 4 that are made of
// triangles. A 4-clique is a triangle in the upper neighbourhood of its bottom vertex.

const clique4 = "01 02 12 03 13 23"

// The kernels at a vertex.
const (
	// A diamond, from a tip: the triangles on the far edge of each triangle.
	//
	//	  1
	//	 /|\
	//	0 | 3
	//	 \|/
	//	  2
	diamondTip = iota
	// A 4-clique.
	//
	//	3 - 2
	//	| X |
	//	0 - 1
	vertexClique
	vertexCliqueColumns
)

func vertexCliquePass() pass {
	run := func(c *counter, t *schedule.Scheduler) {
		triangles := c.cliqueTriangles()
		cells := accumulate(c, t, c.Vertices()*vertexCliqueColumns, func(sums []uint64) visitor {
			v := &vertexCliques{graph: c.graph, scheduler: t, triangles: triangles, sums: sums, bit: bulk.Make[uint64](c.Vertices())}
			return c.withDiamondTips(v.visit, sums)
		})
		c.tables[cliqueTable] = kernelTable{large: cells, columns: vertexCliqueColumns}
	}
	return pass{run, 8, []tableSpec{{cliqueTable, byVertex, []kernel{
		diamondTip:   {edges: "01 02 12 13 23", loose: "03", scale: 2},
		vertexClique: {edges: clique4, scale: 1},
	}}}}
}

// vertexCliques needs only the matrix of an upper neighbourhood, and makes it
// without the triangles.
type vertexCliques struct {
	*graph
	scheduler *schedule.Scheduler
	triangles []uint32
	sums      []uint64

	members []uint32 // those on some triangle
	bit     []uint64 // by vertex: its bit in one word of the matrix, or 0
	matrix  bitMatrix
	unread  []span // by member: the arcs up from it that later words may need

	bottomEdges, tips, cliques []uint64 // by member
}

func (v *vertexCliques) visit(u uint32) {
	above, size := v.Above(u), 0
	v.members, v.bottomEdges = bulk.Resize(v.members, len(above)), bulk.Resize(v.bottomEdges, len(above))
	for i, count := range v.triangles[v.Up[u]:][:len(above)] {
		v.members[size], v.bottomEdges[size] = above[i], uint64(count)
		size += oneIf(count != 0)
	}
	v.members = v.members[:size]
	if size < 2 {
		return
	}
	m, tips := &v.matrix, v.fillUpper()
	if tips == 0 {
		return
	}
	m.mirror()
	v.tips, v.cliques = bulk.Zeroed(v.tips, m.stride), bulk.Zeroed(v.cliques, m.stride)
	for i := 0; i < m.words && !v.scheduler.Stopped(); i++ {
		spread(wordSums(v.tips, i), m.column(m.cells, i), v.bottomEdges)
		for j := range m.words {
			overlap(wordSums(v.cliques, i), wordSums(m.cells[j*m.stride:], i), m.column(m.upper, i), m.column(m.cells, j), v.cliques)
		}
	}
	// A clique has 6 maps, and each of its 3 members has met it on 2 edges.
	var cliques uint64
	for a, vertex := range v.members {
		row := (*[vertexCliqueColumns]uint64)(v.sums[int(vertex)*vertexCliqueColumns:])
		row[diamondTip] += v.tips[a]
		row[vertexClique] += 3 * v.cliques[a]
		cliques += v.cliques[a]
	}
	v.sums[int(u)*vertexCliqueColumns+diamondTip] += tips
	v.sums[int(u)*vertexCliqueColumns+vertexClique] += cliques
}

// fillUpper finds the edges among the members, and returns the triangles on them.
func (v *vertexCliques) fillUpper() (triangles uint64) {
	m := &v.matrix
	m.reset(len(v.members))
	v.unread = bulk.Resize(v.unread, m.size)
	for a, vertex := range v.members {
		v.unread[a] = span{v.Up[vertex], v.Start[vertex+1] - v.Up[vertex]}
	}
	for word := range m.words {
		end := min(m.size, 64*word+64)
		marked, column := v.members[64*word:end], m.column(m.upper, word)
		for i, vertex := range marked {
			v.bit[vertex] = 1 << i
		}
		for a, s := range v.unread[:end-1] {
			heads := v.Head[s.first:][:s.size]
			if end < m.size {
				heads = heads[:seek(heads, 0, v.members[end])]
				v.unread[a] = span{s.first + uint32(len(heads)), s.size - uint32(len(heads))}
			}
			row, sum := markedBits(v.bit, heads, v.triangles[s.first:])
			column[a], triangles = row, triangles+sum
		}
		fill(v.bit, marked, 0)
	}
	return triangles
}

// markedBits returns the bits of some heads, and the total weight of those that have one.
//
//go:noinline
func markedBits(bit []uint64, heads, weights []uint32) (row, sum uint64) {
	weights = weights[:len(heads)]
	for i, b := range heads {
		mark := bit[b]
		row |= mark
		sum += uint64(weights[i]) * uint64(oneIf(mark != 0))
	}
	return row, sum
}

// The kernels on an edge.
const (
	// A triangle with a tail at its apex: the degrees of the apexes.
	//
	//	  2 - 3
	//	 / \
	//	0 - 1
	tailedApex = iota
	// A diamond, from a side: the triangles on the edges from 0 to the apexes.
	//
	//	3 - 2
	//	| / |
	//	0 - 1
	diamondSide
	diamondSideDown
	// A 4-clique.
	edgeClique
	edgeCliqueColumns
)

func edgeCliquePass() pass {
	run := func(c *counter, t *schedule.Scheduler) {
		c.numberEdges()
		triangles := c.cliqueTriangles()
		cells := sumOver(t, c.ownChunks, c.Edges()*edgeCliqueColumns, func(sums []uint32) visitor {
			f := newUpperNeighbourhood(c.graph)
			return func(u uint32) { c.cliquesOnEdges(t, u, f, triangles, sums) }
		})
		c.addDiamondSides(t, cells)
		c.tables[cliqueTable] = kernelTable{small: exchanged(c, t, cells), columns: edgeCliqueColumns}
	}
	return pass{run, 10, []tableSpec{{cliqueTable, byEdge, []kernel{
		tailedApex:  {edges: "01 02 12 23", loose: "03 13", scale: 1},
		diamondSide: {edges: "01 02 12 03 23", loose: "13", scale: 1},
		edgeClique:  {edges: clique4, scale: 1},
	}}}}
}

// cliqueRow returns the row of an arc's edge in a table of edgeCliquePass.
func (g *graph) cliqueRow(cells []uint32, arc uint32) *[edgeCliqueColumns]uint32 {
	return (*[edgeCliqueColumns]uint32)(cells[int(g.side[arc]/2)*edgeCliqueColumns:])
}

func (c *counter) cliquesOnEdges(scheduler *schedule.Scheduler, u uint32, f *upperNeighbourhood, triangles, sums []uint32) {
	if !f.open(u) {
		return
	}
	f.fillMatrix()
	members, degrees := f.Above(u), c.tables[degreeTable].small
	first := f.Up[u]
	for a, vertex := range members {
		if scheduler.Stopped() {
			return
		}
		ua, onUA := f.cliqueRow(sums, first+uint32(a)), triangles[first+uint32(a)]
		for _, t := range f.upperEdgesOf(a) {
			ub, onUB := f.cliqueRow(sums, first+t.b), triangles[first+t.b]
			ab, onAB := f.cliqueRow(sums, t.arc), triangles[t.arc]
			cliques := uint32(f.matrix.common(a, int(t.b)))
			addApex(ua, degrees[members[t.b]], onUB, onAB, cliques)
			addApex(ub, degrees[vertex], onUA, onAB, cliques)
			// The clique's other map would start from an apex outside this triangle.
			addApex(ab, degrees[u], onUA, onUB, 2*cliques)
		}
	}
}

// addApex adds a triangle to the row of an edge, given the degree of its apex
// and the triangles on the edges from the lower and the upper end to the apex.
func addApex(row *[edgeCliqueColumns]uint32, degree, lower, upper, cliques uint32) {
	row[tailedApex] += degree
	row[diamondSide] += lower
	row[diamondSideDown] += upper
	row[edgeClique] += cliques
}
