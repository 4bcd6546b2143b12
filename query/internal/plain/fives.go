package plain

import "math/bits"

// The passes in this file count the shapes of order 5 that a fan can tell:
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
	// A 5-clique: a 4-clique in the fan of its bottom vertex.
	vertexClique5
	vertexFanColumns
)

func vertexFanPass() pass {
	run := func(c *counter, t *team) {
		cells := accumulate(t, c.vertices()*vertexFanColumns, func(sums []uint64) visitor {
			v := &vertexFans{counter: c, team: t, fan: newFan(c.graph), sums: sums}
			return v.visit
		})
		c.sheets[fanSheet] = sheet{large: cells, columns: vertexFanColumns}
	}
	return pass{run, 20, []layout{{fanSheet, byVertex, []kernel{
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

type vertexFans struct {
	*counter
	team *team
	fan  *fan
	sums []uint64

	spokes, local []farEdge // by member: of its edge to u, and its own sum
	cliques       []uint64  // by member
	set           []uint64
}

func (v *vertexFans) readFarEdge(e *farEdge, arc uint32) {
	row, triangles := v.cliqueRow(v.sheets[cliqueSheet].small, arc), uint64(v.triangles()[arc])
	e.houseRoof = uint64(v.sheets[squareSheet].small[arc])
	e.bookPage = triangles * triangles
	e.tailedTip = uint64(row[tailedApex])
	e.gemEnd = uint64(row[diamondSide]) + uint64(row[diamondSideDown])
	e.hatTop = uint64(row[edgeClique])
}

func (v *vertexFans) addRow(vertex uint32, e *farEdge, cliques uint64) {
	row := (*[vertexFanColumns]uint64)(v.sums[int(vertex)*vertexFanColumns:])
	row[houseRoof] += e.houseRoof
	row[bookPage] += e.bookPage
	row[tailedTip] += e.tailedTip
	row[gemEnd] += e.gemEnd
	row[hatTop] += e.hatTop
	row[vertexClique5] += cliques
}

func (v *vertexFans) visit(u uint32) {
	f := v.fan
	if !f.open(u) {
		return
	}
	v.spokes, v.local = resize(v.spokes, f.size), zeroed(v.local, f.size)
	for a := range v.spokes {
		v.readFarEdge(&v.spokes[a], f.up[u]+uint32(a))
	}
	var own, far farEdge
	for a := range f.size {
		for _, t := range f.bladesOf(a) {
			v.readFarEdge(&far, t.arc)
			own.add(&far)
			v.local[a].add(&v.spokes[t.b])
			v.local[t.b].add(&v.spokes[a])
		}
	}
	v.addRow(u, &own, v.countCliques())
	for a, vertex := range f.above(u) {
		v.addRow(vertex, &v.local[a], v.cliques[a])
	}
}

// countCliques returns twice the number of 4-cliques in the fan, and sets
// v.cliques likewise for each member. A clique is an edge among the common
// neighbours above its two lowest members.
func (v *vertexFans) countCliques() (total uint64) {
	f := v.fan
	v.cliques = zeroed(v.cliques, f.size)
	f.fillMatrix()
	v.set = resize(v.set, f.words)
	for a := 0; a < f.size && !v.team.stopped.Load(); a++ {
		for _, t := range f.bladesOf(a) {
			first := int(t.b / 64)
			f.intersect(v.set, a, int(t.b))
			v.set[first] &= ^uint64(1) << (t.b % 64)
			count := f.degreesWithin(v.set, first, v.cliques, 2)
			v.cliques[a] += count
			v.cliques[t.b] += count
			total += count
		}
	}
	return total
}

// intersect sets set to the members adjacent to both a and b.
func (f *fan) intersect(set []uint64, a, b int) {
	for word := range set {
		set[word] = f.matrix[word*f.size+a] & f.matrix[word*f.size+b]
	}
}

// degreesWithin returns the sum of the degrees in the subgraph on a set of
// members, and adds weight times each to sums. Words before first are left out.
func (f *fan) degreesWithin(set []uint64, first int, sums []uint64, weight uint64) (total uint64) {
	for word := first; word < len(set); word++ {
		column, within := f.column(word), set[word]
		for i := first; i < len(set) && within != 0; i++ {
			for rest := set[i]; rest != 0; rest &= rest - 1 {
				c := i*64 + bits.TrailingZeros64(rest)
				degree := uint64(bits.OnesCount64(column[c] & within))
				sums[c] += weight * degree
				total += degree
			}
		}
	}
	return total
}

// edgeFanPass counts the 5-cliques on each edge.
func edgeFanPass() pass {
	run := func(c *counter, t *team) {
		cells := accumulate(t, c.edges(), func(sums []uint64) visitor {
			f := newFan(c.graph)
			var set, spokes []uint64
			return func(u uint32) {
				if !f.open(u) {
					return
				}
				f.fillMatrix()
				set, spokes = resize(set, f.words), sums[f.side[f.up[u]]/2:]
				// A clique has 6 maps. From each spoke it is met as an edge
				// opposite 3 blades, and from a blade as 2 ends of 1 edge.
				for a := 0; a < f.size && !t.stopped.Load(); a++ {
					for _, blade := range f.bladesOf(a) {
						f.intersect(set, a, int(blade.b))
						sums[f.side[blade.arc]/2] += 3 * f.degreesWithin(set, 0, spokes, 2)
					}
				}
			}
		})
		c.sheets[fanSheet] = sheet{large: cells, columns: 1}
	}
	return pass{run, 20, []layout{{fanSheet, byEdge, []kernel{{edges: clique5, scale: 1}}}}}
}
