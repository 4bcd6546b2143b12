package plain

import (
	"math/bits"

	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
)

// The pass in this file counts the shapes of vertexPairPass on each edge. Most
// roots lead from a pole or an apex, 0, to a middle, 1.
const (
	// K(2,3), and a kite on the way to a joined middle and to the free one.
	//
	//	  1          1          1
	//	 / \        /|\        / \
	//	0-2-4      0-2-4      0-2-4
	//	 \ /        \ /        \|/
	//	  3          3          3
	bipartiteEdge = iota
	_
	kiteToJoined
	_
	kiteToFree
	_
	// A kite, on the edge between its middles.
	//
	//	  2
	//	 /|\
	//	0-1 4
	//	 \|/
	//	  3
	kiteJoin
	// A wheel, on a spoke and on its rim.
	//
	//	  2          1
	//	 /|\        /|\
	//	0-1-4      0-2-4
	//	 \|/        \|/
	//	  3          3
	wheelSpoke
	_
	wheelRimEdge
	// A bipyramid, from an apex and on its triangle.
	//
	//	   0          3
	//	  /|\        /|\
	//	(1 2 3)    (0 1 2)
	//	  \|/        \|/
	//	   4          4
	bipyramidSide
	_
	bipyramidBaseEdge
	// A 4-clique with a hat beside the root or opposite it, or with a tail.
	//
	//	      2 - 3      0 - 2          0 - 2 - 4
	//	  4 < | X |      | X | > 4      | X |
	//	      0 - 1      1 - 3          1 - 3
	hatBeside
	_
	hatOpposite
	cliqueTail
	edgePairColumns
)

func edgePairPass() pass {
	run := func(c *counter, t *schedule.Scheduler) {
		hubs := findSharedHubs(c.graph, c.hubDegree)
		cells := accumulate(c, t, c.Edges()*edgePairColumns, func(sums []uint64) visitor {
			e := &edgePairs{commonNeighbours: newCommonNeighbours(c, t, hubs), upperNeighbourhood: newUpperNeighbourhood(c.graph), sums: edgeSums{sums, edgePairColumns}}
			return e.visitor(e, e.addDiamonds, e.addWedges, e.addTriangles)
		})
		c.tables[pairTable] = kernelTable{large: cells, columns: edgePairColumns}
	}
	return pass{run, 600, []tableSpec{{pairTable, byEdge, []kernel{
		bipartiteEdge:     {edges: "01 02 03 14 24 34", scale: 1},
		kiteToJoined:      {edges: "01 02 03 12 14 24 34", scale: 1},
		kiteToFree:        {edges: "01 02 03 23 14 24 34", scale: 1},
		kiteJoin:          {edges: "01 02 03 12 13 24 34", scale: 2},
		wheelSpoke:        {edges: "01 02 03 12 13 14 24 34", scale: 1},
		wheelRimEdge:      {edges: "01 02 03 12 23 14 24 34", scale: 1},
		bipyramidSide:     {edges: clique4 + " 14 24 34", scale: 2},
		bipyramidBaseEdge: {edges: clique4 + " 04 14 24", scale: 1},
		hatBeside:         {edges: clique4 + " 04 24", loose: "14 34", scale: 1},
		hatOpposite:       {edges: clique4 + " 24 34", loose: "04 14", scale: 1},
		cliqueTail:        {edges: clique4 + " 24", loose: "04 14 34", scale: 1},
	}}}}
}

type edgePairs struct {
	*commonNeighbours
	upperNeighbourhood *upperNeighbourhood
	sums               edgeSums

	arcs    []uint64        // by partner: the arcs among its common neighbours with u
	rims    []uint32        // by wedge: the wheels that have it on their rim
	through []throughMiddle // by partner

	apexSums           [2]apexSums // at u, and at one member of its upper neighbourhood
	around             []upperEdge // the triangles at u and that member
	others, hats, sets []uint64    // by triangle: its weights in apexSums, and a word of its apexes
}

// addDiamonds visits the partners that each two adjacent middles a and b reach.
func (e *edgePairs) addDiamonds() {
	e.rims, e.through = bulk.Zeroed(e.rims, len(e.shared)), bulk.Zeroed(e.through, len(e.partners))
	for a := 0; a < len(e.middles) && !e.scheduler.Stopped(); a++ {
		wedges, shared := e.wedgesOf(a)
		if len(wedges) == 0 || e.triangles[int(e.Start[e.u])+a] == 0 {
			continue
		}
		for i, partner := range wedges {
			e.through[partner] = throughMiddle{1, shared[i] - 1, e.common[partner] - 2, 0}
		}
		neighbours, at := e.Neighbours(e.middles[a]), 0
		for _, w := range e.rowOf(a) {
			for rest := w.bits; rest != 0; rest &= rest - 1 {
				b := 64*w.word + bits.TrailingZeros64(rest)
				if b > a {
					break
				}
				partners, counts := e.wedgesOf(b)
				at = seek(neighbours, at, e.middles[b])
				kites := meet(e.through, partners, counts, e.rims[e.first[b]:])
				e.sums.both(e.side[int(e.Start[e.middles[a]])+at], kiteJoin, kites)
			}
		}
		for i, partner := range wedges {
			e.rims[e.first[a]+i] += e.through[partner].rims
			e.through[partner] = throughMiddle{}
		}
	}
}

// A throughMiddle describes the wedge through one middle a to a partner. It is
// zero if there is none.
type throughMiddle struct {
	present uint32
	others  uint32 // the wedge's shared neighbours but one
	free    uint32 // the partner's middles but two
	rims    uint32
}

// meet adds up the diamonds that the wedges through b make with those through
// an adjacent middle: to the rims of both, and to the kites that it returns.
//
//go:noinline
func meet(through []throughMiddle, partners, shared, rims []uint32) (kites uint64) {
	shared, rims = shared[:len(partners)], rims[:len(partners)]
	for i, partner := range partners {
		t := &through[partner]
		rims[i] += t.others
		t.rims += t.present * (shared[i] - 1)
		kites += uint64(t.free)
	}
	return kites
}

func (e *edgePairs) addWedges() {
	e.arcs = bulk.Zeroed(e.arcs, len(e.partners))
	for i, shared := range e.shared {
		e.arcs[e.wedges[i]] += uint64(shared)
	}
	for a, vertex := range e.middles {
		wedges, shared := e.wedgesOf(a)
		ua, neighbours, rims := int(e.Start[e.u])+a, e.Neighbours(vertex), e.rims[e.first[a]:]
		sides, at := e.side[e.Start[vertex]:], int(e.Twin[ua]-e.Start[vertex])
		var all wedgeShapes
		for i, partner := range wedges {
			at = seek(neighbours, at, e.partners[partner])
			free, count := uint64(e.common[partner])-2, uint64(shared[i])
			s := wedgeShapes{free * (free + 1), count * free, e.arcs[partner] - 2*count, count * (count - 1), uint64(rims[i])}
			e.addWedgeShapes(sides[at]^1, &s)
			all.bipartite += s.bipartite
			all.joined += s.joined
			all.free += s.free
			all.spokes += s.spokes
			all.rims += s.rims
		}
		e.addWedgeShapes(e.side[ua], &all)
	}
}

// wedgeShapes are what a wedge adds to the arcs from its two poles to its middle.
type wedgeShapes struct{ bipartite, joined, free, spokes, rims uint64 }

func (e *edgePairs) addWedgeShapes(side uint32, s *wedgeShapes) {
	row, down := (*[edgePairColumns]uint64)(e.sums.cells[int(side/2)*edgePairColumns:]), side&1
	row[bipartiteEdge+down] += s.bipartite
	row[kiteToJoined+down] += s.joined
	row[kiteToFree+down] += s.free
	row[wheelSpoke+down] += s.spokes
	// Either end of a rim edge is a pole; only the lower one counts.
	row[wheelRimEdge] += s.rims * uint64(1-down)
}

// addTriangles relies on the members of u's upper neighbourhood being its first partners.
func (e *edgePairs) addTriangles() {
	f := e.upperNeighbourhood
	if !f.open(e.u) {
		return
	}
	f.fillMatrix()
	m, first, own, member := &f.matrix, e.Up[e.u], &e.apexSums[0], &e.apexSums[1]
	own.reset(e.words())
	for a := 0; a < f.size && !e.scheduler.Stopped(); a++ {
		// The triangles at a are the triangles that it tops, and then its own.
		e.around = e.around[:0]
		for word := range a/64 + 1 {
			for rest := m.column(m.cells, word)[a] &^ m.column(m.upper, word)[a]; rest != 0; rest &= rest - 1 {
				e.around = append(e.around, upperEdge{b: uint32(64*word + bits.TrailingZeros64(rest))})
			}
		}
		topped := len(e.around)
		if e.around = append(e.around, f.upperEdgesOf(a)...); len(e.around) == 0 {
			continue
		}
		e.others, e.hats = bulk.Resize(e.others, len(e.around)), bulk.Resize(e.hats, len(e.around))
		for i, t := range e.around {
			e.others[i], e.hats[i] = e.apexes(a, int(t.b))-1, uint64(e.triangles[first+t.b])
		}
		member.reset(e.words())
		e.spreadApexSums(member, a, 0)
		e.addApexSums(e.partners[a], member)
		for i := topped; i < len(e.around); i++ {
			t, apexes := e.around[i], e.others[i]+1
			ua, ub := first+uint32(a), first+t.b
			e.addBase(ua, ub, t.arc, apexes)
			e.addBase(ub, ua, t.arc, apexes)
			e.addBase(t.arc, e.Twin[ua], e.Twin[ub], apexes)
			e.hats[i] = uint64(e.triangles[t.arc])
		}
		e.spreadApexSums(own, a, topped)
	}
	e.addApexSums(e.u, own)
}

// apexSums hold, for each middle, sums over the triangles at one vertex that have
// it as an apex: of their other apexes, and of the triangles on their far edges.
type apexSums struct{ bipyramids, hats []uint64 }

func (s *apexSums) reset(words int) {
	s.bipyramids, s.hats = bulk.Zeroed(s.bipyramids, 64*words), bulk.Zeroed(s.hats, 64*words)
}

// spreadApexSums adds the triangles around member a, leaving out the first few.
func (e *edgePairs) spreadApexSums(s *apexSums, a, from int) {
	e.sets = bulk.Resize(e.sets, len(e.around)-from)
	for word := range e.words() {
		if column := e.column(word); column[a] != 0 {
			intersect(e.sets, column, a, e.around[from:])
			spread(wordSums(s.bipyramids, word), e.sets, e.others[from:])
			spread(wordSums(s.hats, word), e.sets, e.hats[from:])
		}
	}
}

// addBase adds a triangle with some apexes to one of its arcs. The arc near
// leads from that arc's tail to the third vertex, and far is on the third edge.
func (e *edgePairs) addBase(arc, near, far uint32, apexes uint64) {
	side := e.side[arc]
	e.sums.both(side, bipyramidBaseEdge, apexes*(apexes-1))
	e.sums.both(side, cliqueTail, apexes*uint64(e.Degree(e.Head[near])))
	e.sums.along(side, hatBeside, apexes*uint64(e.triangles[near]))
	e.sums.against(side, hatBeside, apexes*uint64(e.triangles[far]))
}

// addApexSums adds to the edges between a vertex and the middles.
func (e *edgePairs) addApexSums(vertex uint32, s *apexSums) {
	neighbours, at := e.Neighbours(vertex), 0
	for x, hats := range s.hats[:len(e.middles)] {
		if hats != 0 {
			at = seek(neighbours, at, e.middles[x])
			side := e.side[int(e.Start[vertex])+at]
			e.sums.against(side, bipyramidSide, s.bipyramids[x])
			e.sums.both(side, hatOpposite, hats)
		}
	}
}
