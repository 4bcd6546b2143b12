package plain

import "math/bits"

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
	bipyramidSlope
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
	run := func(c *counter, t *team) {
		cells := accumulate(t, c.edges()*edgePairColumns, func(sums []uint64) visitor {
			e := &edgePairs{lens: newLens(c, t), fan: newFan(c.graph), sums: edgeSums{sums, edgePairColumns}}
			return func(u uint32) {
				if e.open(u) {
					e.addDiamonds()
					e.addWedges()
					e.addTriangles()
				}
			}
		})
		c.sheets[pairSheet] = sheet{large: cells, columns: edgePairColumns}
	}
	return pass{run, 600, []layout{{pairSheet, byEdge, []kernel{
		bipartiteEdge:     {edges: "01 02 03 14 24 34", scale: 1},
		kiteToJoined:      {edges: "01 02 03 12 14 24 34", scale: 1},
		kiteToFree:        {edges: "01 02 03 23 14 24 34", scale: 1},
		kiteJoin:          {edges: "01 02 03 12 13 24 34", scale: 2},
		wheelSpoke:        {edges: "01 02 03 12 13 14 24 34", scale: 1},
		wheelRimEdge:      {edges: "01 02 03 12 23 14 24 34", scale: 1},
		bipyramidSlope:    {edges: clique4 + " 14 24 34", scale: 2},
		bipyramidBaseEdge: {edges: clique4 + " 04 14 24", scale: 1},
		hatBeside:         {edges: clique4 + " 04 24", loose: "14 34", scale: 1},
		hatOpposite:       {edges: clique4 + " 24 34", loose: "04 14", scale: 1},
		cliqueTail:        {edges: clique4 + " 24", loose: "04 14 34", scale: 1},
	}}}}
}

type edgePairs struct {
	*lens
	fan  *fan
	sums edgeSums

	arcs    []uint64        // by partner: the arcs among its common neighbours with u
	rims    []uint32        // by wedge: the wheels that have it on their rim
	through []throughMiddle // by partner
	slopes  []slope         // by member of the fan, and then u; and by middle
}

// A slope sums over the triangles at one vertex that have one apex.
type slope struct{ bipyramids, hats uint64 }

// addDiamonds visits the partners that each two adjacent middles a and b reach.
func (e *edgePairs) addDiamonds() {
	e.rims, e.through = zeroed(e.rims, len(e.shared)), zeroed(e.through, len(e.partners))
	for a := 0; a < len(e.middles) && !e.team.stopped.Load(); a++ {
		wedges, shared := e.wedgesOf(a)
		if len(wedges) == 0 || e.triangles[int(e.start[e.u])+a] == 0 {
			continue
		}
		for i, partner := range wedges {
			e.through[partner] = throughMiddle{1, shared[i] - 1, e.common[partner] - 2, 0}
		}
		neighbours, at := e.neighbours(e.middles[a]), 0
		for _, w := range e.rowOf(a) {
			for rest := w.bits; rest != 0; rest &= rest - 1 {
				b := 64*w.word + bits.TrailingZeros64(rest)
				if b > a {
					break
				}
				partners, counts := e.wedgesOf(b)
				at = seek(neighbours, at, e.middles[b])
				kites := meet(e.through, partners, counts, e.rims[e.first[b]:])
				e.sums.both(e.side[int(e.start[e.middles[a]])+at], kiteJoin, kites)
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
	e.arcs = zeroed(e.arcs, len(e.partners))
	for i, shared := range e.shared {
		e.arcs[e.wedges[i]] += uint64(shared)
	}
	for a, vertex := range e.middles {
		wedges, shared := e.wedgesOf(a)
		ua, neighbours := int(e.start[e.u])+a, e.neighbours(vertex)
		at := int(e.twin[ua] - e.start[vertex])
		for i, partner := range wedges {
			at = seek(neighbours, at, e.partners[partner])
			middles, count := uint64(e.common[partner]), uint64(shared[i])
			for _, side := range [2]uint32{e.side[ua], e.side[int(e.start[vertex])+at] ^ 1} {
				e.sums.along(side, bipartiteEdge, (middles-1)*(middles-2))
				e.sums.along(side, kiteToJoined, count*(middles-2))
				e.sums.along(side, kiteToFree, e.arcs[partner]-2*count)
				e.sums.along(side, wheelSpoke, count*(count-1))
				// Either end of a rim edge is a pole; only the lower one counts.
				e.sums.both(side, wheelRimEdge, uint64(e.rims[e.first[a]+i]*(1-side&1)))
			}
		}
	}
}

// addTriangles relies on the members of u's fan being its first partners.
func (e *edgePairs) addTriangles() {
	f := e.fan
	if !f.open(e.u) {
		return
	}
	width, first := len(e.middles), e.up[e.u]
	e.slopes = zeroed(e.slopes, (f.size+1)*width)
	for a := 0; a < f.size && !e.team.stopped.Load(); a++ {
		for _, t := range f.bladesOf(a) {
			b, ua, ub := int(t.b), first+uint32(a), first+t.b
			apexes := e.apexes(a, b)
			e.addBase(ua, ub, t.arc, apexes)
			e.addBase(ub, ua, t.arc, apexes)
			e.addBase(t.arc, e.twin[ua], e.twin[ub], apexes)
			for word := range e.words() {
				column := e.column(word)
				for rest := column[a] & column[b]; rest != 0; rest &= rest - 1 {
					x := 64*word + bits.TrailingZeros64(rest)
					e.slopes[a*width+x].add(apexes-1, e.triangles[ub])
					e.slopes[b*width+x].add(apexes-1, e.triangles[ua])
					e.slopes[f.size*width+x].add(apexes-1, e.triangles[t.arc])
				}
			}
		}
	}
	for a := range f.size {
		e.addSlopes(e.partners[a], e.slopes[a*width:][:width])
	}
	e.addSlopes(e.u, e.slopes[f.size*width:])
}

func (s *slope) add(bipyramids uint64, hats uint32) {
	s.bipyramids += bipyramids
	s.hats += uint64(hats)
}

// addBase adds a triangle with some apexes to one of its arcs. The arc near
// leads from that arc's tail to the third vertex, and far is on the third edge.
func (e *edgePairs) addBase(arc, near, far uint32, apexes uint64) {
	side := e.side[arc]
	e.sums.both(side, bipyramidBaseEdge, apexes*(apexes-1))
	e.sums.both(side, cliqueTail, apexes*uint64(e.degree(e.head[near])))
	e.sums.along(side, hatBeside, apexes*uint64(e.triangles[near]))
	e.sums.against(side, hatBeside, apexes*uint64(e.triangles[far]))
}

// addSlopes adds to the edges between a vertex and the middles.
func (e *edgePairs) addSlopes(vertex uint32, slopes []slope) {
	neighbours, at := e.neighbours(vertex), 0
	for x, s := range slopes {
		if s.hats != 0 {
			at = seek(neighbours, at, e.middles[x])
			side := e.side[int(e.start[vertex])+at]
			e.sums.against(side, bipyramidSlope, s.bipyramids)
			e.sums.both(side, hatOpposite, s.hats)
		}
	}
}
