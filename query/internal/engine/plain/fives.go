package plain

import (
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
)

// The passes in this file count the shapes of order 5 that an upper neighbourhood can tell:
// 5-cliques, and a triangle at the root with a kernel on its far edge.

const clique5 = clique4 + " 04 14 24 34"

// The kernels at a vertex.
const (
	// A house, from its roof, and a book of three pages, from a page.
	//
	//	  1 - 3        1
	//	 /|   |       /|\ \
	//	0 |   |      0 | 3 4
	//	 \|   |       \|/ /
	//	  2 - 4        2
	houseRoof = iota
	bookPage
	// A diamond with a tail, from the other tip, and a gem, from an end.
	//
	//	  1            1 - 4
	//	 /|\          /|\  |
	//	0 | 3 - 4    0 | \ |
	//	 \|/          \|  \|
	//	  2            2 - 3
	tailedTip
	gemEnd
	// A 4-clique with a hat, from the hat.
	//
	//	  1 - 3
	//	 /|\ /|
	//	0 | X |
	//	 \|/ \|
	//	  2 - 4
	hatTop
	// A 5-clique: a 4-clique in the upper neighbourhood of its bottom vertex.
	vertexClique5
	vertexUpperColumns
)

func vertexUpperPass() pass {
	run := func(c *counter, t *schedule.Scheduler) {
		// Parts divide the cliques. The far edges need whole tables, and wait for the join.
		chunks := c.chunks
		if c.job.Part.Saving() {
			chunks = c.ownChunks
		}
		cells := sumOver(t, chunks, c.Vertices()*vertexUpperColumns, func(sums []uint64) visitor {
			v := &vertexUpper{counter: c, scheduler: t, upperNeighbourhood: newUpperNeighbourhood(c.graph), sums: sums}
			return v.visit
		})
		c.tables[upperTable] = kernelTable{large: exchanged(c, t, cells), columns: vertexUpperColumns}
	}
	return pass{run, 20, []tableSpec{{upperTable, byVertex, []kernel{
		houseRoof:     {edges: "01 02 12 13 34 24", loose: "03 04", scale: 2},
		bookPage:      {edges: "01 02 12 13 23 14 24", loose: "03 04 34", scale: 2},
		tailedTip:     {edges: "01 02 12 13 23 34", loose: "03 04 14 24", scale: 2},
		gemEnd:        {edges: "01 02 12 13 23 14 34", loose: "03 04 24", scale: 1},
		hatTop:        {edges: "01 02 12 13 23 14 24 34", loose: "03 04", scale: 2},
		vertexClique5: {edges: clique5, scale: 12},
	}}}}
}

// farEdge is what an edge gives to the apex of each of its triangles.
type farEdge struct{ houseRoof, bookPage, tailedTip, gemEnd, hatTop uint64 }

func (e *farEdge) add(f *farEdge) {
	e.houseRoof += f.houseRoof
	e.bookPage += f.bookPage
	e.tailedTip += f.tailedTip
	e.gemEnd += f.gemEnd
	e.hatTop += f.hatTop
}

type vertexUpper struct {
	*counter
	scheduler          *schedule.Scheduler
	upperNeighbourhood *upperNeighbourhood
	sums               []uint64

	bottomEdges, local []farEdge // by member: of its edge to u, and its own sum
	cliques, ends      []uint64  // by member: its cliques, and those where it is in the top two
	sets               setList
}

func (v *vertexUpper) readFarEdge(e *farEdge, arc uint32) {
	row, triangles := v.cliqueRow(v.tables[cliqueTable].small, arc), uint64(v.triangles()[arc])
	e.houseRoof = uint64(v.tables[squareTable].small[arc])
	e.bookPage = triangles * triangles
	e.tailedTip = uint64(row[tailedApex])
	e.gemEnd = uint64(row[diamondSide]) + uint64(row[diamondSideDown])
	e.hatTop = uint64(row[edgeClique])
}

func (v *vertexUpper) addRow(vertex uint32, e *farEdge, cliques uint64) {
	row := (*[vertexUpperColumns]uint64)(v.sums[int(vertex)*vertexUpperColumns:])
	row[houseRoof] += e.houseRoof
	row[bookPage] += e.bookPage
	row[tailedTip] += e.tailedTip
	row[gemEnd] += e.gemEnd
	row[hatTop] += e.hatTop
	row[vertexClique5] += cliques
}

func (v *vertexUpper) visit(u uint32) {
	f := v.upperNeighbourhood
	if !f.open(u) {
		return
	}
	v.local, v.cliques = bulk.Zeroed(v.local, f.size), bulk.Zeroed(v.cliques, f.size)
	var own farEdge
	var cliques uint64
	part := v.job.Part
	if !part.Saving() {
		own = v.sumFarEdges(u)
	}
	if part == nil || part.Saving() {
		cliques = v.countCliques()
	}
	v.addRow(u, &own, cliques)
	for a, vertex := range f.Above(u) {
		v.addRow(vertex, &v.local[a], v.cliques[a])
	}
}

// sumFarEdges returns u's sum over the triangles whose bottom it is, and adds the members' to v.local.
func (v *vertexUpper) sumFarEdges(u uint32) (own farEdge) {
	f := v.upperNeighbourhood
	v.bottomEdges = bulk.Resize(v.bottomEdges, f.size)
	for a := range v.bottomEdges {
		v.readFarEdge(&v.bottomEdges[a], f.Up[u]+uint32(a))
	}
	var far farEdge
	for a := range f.size {
		for _, t := range f.upperEdgesOf(a) {
			v.readFarEdge(&far, t.arc)
			own.add(&far)
			v.local[a].add(&v.bottomEdges[t.b])
			v.local[t.b].add(&v.bottomEdges[a])
		}
	}
	return own
}

// countCliques returns twice the number of 4-cliques in the upper neighbourhood, and sets
// v.cliques likewise for each member. A clique is an edge among the common
// neighbours above its two lowest members.
func (v *vertexUpper) countCliques() (total uint64) {
	f, m := v.upperNeighbourhood, &v.upperNeighbourhood.matrix
	f.fillMatrix()
	v.cliques, v.ends = bulk.Zeroed(v.cliques, m.stride), bulk.Zeroed(v.ends, m.stride)
	for a := 0; a < f.size && !v.scheduler.Stopped(); a++ {
		upperEdges := f.upperEdgesOf(a)
		if len(upperEdges) < 3 {
			continue
		}
		var own uint64
		for i, arcs := range v.sets.arcsWithin(m, m.upper, a, upperEdges[:len(upperEdges)-2], v.ends) {
			v.cliques[upperEdges[i].b] += arcs
			own += arcs
		}
		v.cliques[a] += own
		total += own
	}
	for a, count := range v.ends {
		v.cliques[a] += 2 * count
	}
	return total
}

// A setList holds sets of an upper neighbourhood's members, a word column after another.
type setList struct{ cells, arcs []uint64 }

// arcsWithin takes, for each of a's triangles, the common neighbours of a and b in
// rows, which is m.cells or m.upper. It returns the arcs within each such set,
// and adds to the sums of the set's members their degrees in it.
func (s *setList) arcsWithin(m *bitMatrix, rows []uint64, a int, upperEdges []upperEdge, sums []uint64) []uint64 {
	s.cells, s.arcs = bulk.Resize(s.cells, m.words*len(upperEdges)), bulk.Zeroed(s.arcs, len(upperEdges))
	sets := func(word int) []uint64 { return s.cells[word*len(upperEdges):][:len(upperEdges)] }
	first := 0
	for m.column(rows, first)[a] == 0 {
		first++
	}
	for word := first; word < m.words; word++ {
		intersect(sets(word), m.column(rows, word), a, upperEdges)
	}
	for i := first; i < m.words; i++ {
		for j := first; j < m.words; j++ {
			overlap(wordSums(sums, i), wordSums(m.cells[j*m.stride:], i), sets(i), sets(j), s.arcs)
		}
	}
	return s.arcs
}

// intersect sets each of dst to the bits of column that a shares with the top of a triangle.
func intersect(dst, column []uint64, a int, upperEdges []upperEdge) {
	dst, row := dst[:len(upperEdges)], column[a]
	for i, t := range upperEdges {
		dst[i] = row & column[t.b]
	}
}

// edgeUpperPass counts the 5-cliques on each edge.
func edgeUpperPass() pass {
	run := func(c *counter, t *schedule.Scheduler) {
		cells := accumulate(c, t, c.Edges(), func(sums []uint64) visitor {
			f := newUpperNeighbourhood(c.graph)
			var sets setList
			var spokes []uint64
			return func(u uint32) {
				if !f.open(u) {
					return
				}
				f.fillMatrix()
				spokes = bulk.Zeroed(spokes, f.matrix.stride)
				// A clique has 6 maps. A triangle meets it as 2 arcs, and a member
				// as the end of an arc opposite 3 triangles.
				for a := 0; a < f.size && !t.Stopped(); a++ {
					if upperEdges := f.upperEdgesOf(a); len(upperEdges) > 0 {
						for i, arcs := range sets.arcsWithin(&f.matrix, f.matrix.cells, a, upperEdges, spokes) {
							sums[f.side[upperEdges[i].arc]/2] += 3 * arcs
						}
					}
				}
				for a, side := range f.side[f.Up[u]:][:f.size] {
					sums[side/2] += 2 * spokes[a]
				}
			}
		})
		c.tables[upperTable] = kernelTable{large: cells, columns: 1}
	}
	return pass{run, 20, []tableSpec{{upperTable, byEdge, []kernel{{edges: clique5, scale: 1}}}}}
}
