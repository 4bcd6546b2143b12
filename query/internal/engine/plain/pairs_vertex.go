package plain

import (
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

// The pass in this file counts, at each vertex, the shapes in which two poles
// share three neighbours (from the lower pole u), and those that need all the
// common neighbours of a triangle (from its bottom vertex u).
const (
	// The complete bipartite graph K(2,3), from a pole and from a middle.
	//
	//	  1          1 - 3
	//	 / \        / \ /
	//	0-2-4      0   X
	//	 \ /        \ / \
	//	  3          2 - 4
	bipartitePole = iota
	_
	bipartiteMiddle
	// A kite, which is K(2,3) with two middles joined: from a pole, from a
	// joined middle and from the free one.
	//
	//	  1          2            1 - 3
	//	 /|\        /|\          / \ /|
	//	0-2-4      0-1 4        0   X |
	//	 \ /        \|/          \ / \|
	//	  3          3            2 - 4
	kitePole
	kiteJoined
	kiteFree
	// A wheel, from its rim and from its hub.
	//
	//	  2          2
	//	 /|\        /|\
	//	0-1-4      1-0-3
	//	 \|/        \|/
	//	  3          4
	wheelRim
	wheelHub
	// A bipyramid, which is a 5-clique less an edge: two apexes on one
	// triangle. From an apex and from the triangle.
	//
	//	   0          3
	//	  /|\        /|\
	//	(1 2 3)    (0 1 2)
	//	  \|/        \|/
	//	   4          4
	bipyramidApex
	bipyramidBase
	// A 4-clique with a hat, from a vertex that the hat does not touch.
	//
	//	0 - 1
	//	| X | > 4
	//	3 - 2
	hatBase
	vertexPairColumns
)

func vertexPairPass() pass {
	run := func(c *counter, t *schedule.Scheduler) {
		hubs := findSharedHubs(c.graph, c.hubDegree)
		cells := accumulate(c, t, c.Vertices()*vertexPairColumns, func(sums []uint64) visitor {
			v := &vertexPairs{commonNeighbours: newCommonNeighbours(c, t, hubs), upperNeighbourhood: newUpperNeighbourhood(c.graph), sums: sums}
			return v.visitor(v, v.addWedges, v.addTriangles)
		})
		c.tables[pairTable] = kernelTable{large: cells, columns: vertexPairColumns}
	}
	return pass{run, 90, []tableSpec{{pairTable, byVertex, []kernel{
		bipartitePole:   {edges: "01 02 03 14 24 34", scale: 1, split: true},
		bipartiteMiddle: {edges: "01 02 13 23 14 24", scale: 2},
		kitePole:        {edges: "01 02 03 12 14 24 34", scale: 1},
		kiteJoined:      {edges: "01 02 03 12 13 24 34", scale: 2},
		kiteFree:        {edges: "01 02 13 14 23 24 34", scale: 2},
		wheelRim:        {edges: "01 02 03 12 13 14 24 34", scale: 1},
		wheelHub:        {edges: "01 02 03 04 12 23 34 14", scale: 2},
		bipyramidApex:   {edges: clique4 + " 14 24 34", scale: 6},
		bipyramidBase:   {edges: clique4 + " 04 14 24", scale: 2},
		hatBase:         {edges: clique4 + " 14 24", loose: "04 34", scale: 2},
	}}}}
}

type vertexPairs struct {
	*commonNeighbours
	upperNeighbourhood *upperNeighbourhood
	sums               []uint64

	poles        []poleSums // by partner
	apexSums     []uint64   // by middle
	others, sets []uint64   // by triangle: its apexes but one, and a word of them
}

// poleSums are sums over the common neighbours a of two poles.
type poleSums struct {
	arcs   uint64 // of shared: the arcs among the common neighbours
	wheels uint64 // of the ordered pairs among shared: wheels with hub a
	free   uint64 // not a sum: the common neighbours but two
}

func (v *vertexPairs) rowAt(vertex uint32) *[vertexPairColumns]uint64 {
	return (*[vertexPairColumns]uint64)(v.sums[int(vertex)*vertexPairColumns:])
}

func (v *vertexPairs) addWedges() {
	v.poles = bulk.Resize(v.poles, len(v.partners))
	poles, common := v.poles, v.common[:len(v.poles)]
	for partner, middles := range common {
		poles[partner] = poleSums{free: uint64(middles) - 2}
	}
	for a, vertex := range v.middles {
		if v.triangles[int(v.Start[v.u])+a] == 0 {
			continue
		}
		wedges, shared := v.wedgesOf(a)
		arcs, kites, wheels := addShared(poles, wedges, shared)
		row := v.rowAt(vertex)
		row[kiteJoined] += kites
		row[kiteFree] -= 2 * arcs // the free middle is not on the joining edge
		row[wheelHub] += wheels
	}
	for a, vertex := range v.middles {
		wedges, _ := v.wedgesOf(a)
		pairs, arcs := sumPoles(poles, wedges)
		row := v.rowAt(vertex)
		row[bipartiteMiddle] += pairs
		row[kiteFree] += arcs
	}
	own := v.rowAt(v.u)
	var triples tally.Count
	for partner, vertex := range v.partners {
		pole, row := &poles[partner], v.rowAt(vertex)
		ordered := product((pole.free+2)*(pole.free+1), pole.free)
		triples = triples.Add(ordered)
		addSplit(row[bipartitePole:], ordered)
		own[kitePole] += pole.arcs * pole.free
		row[kitePole] += pole.arcs * pole.free
		own[wheelRim] += pole.wheels
		row[wheelRim] += pole.wheels
	}
	addSplit(own[bipartitePole:], triples)
}

// addShared adds the wedges through one middle to their partners, and returns
// the middle's own sums.
//
//go:noinline
func addShared(poles []poleSums, wedges, shared []uint32) (arcs, kites, wheels uint64) {
	shared = shared[:len(wedges)]
	for i, partner := range wedges {
		pole, count := &poles[partner], uint64(shared[i])
		pairs := count * (count - 1)
		pole.arcs += count
		pole.wheels += pairs
		arcs += count
		kites += count * pole.free
		wheels += pairs
	}
	return arcs, kites, wheels
}

// sumPoles sums, over the wedges through one middle, the ordered pairs of other
// middles and the arcs among all middles.
//
//go:noinline
func sumPoles(poles []poleSums, wedges []uint32) (pairs, arcs uint64) {
	for _, partner := range wedges {
		pole := &poles[partner]
		pairs += pole.free * (pole.free + 1)
		arcs += pole.arcs
	}
	return pairs, arcs
}

// addTriangles relies on the members of u's upper neighbourhood being its first partners.
func (v *vertexPairs) addTriangles() {
	f := v.upperNeighbourhood
	if !f.open(v.u) {
		return
	}
	v.apexSums, v.others, v.sets = bulk.Zeroed(v.apexSums, 64*v.words()), bulk.Resize(v.others, f.size), bulk.Resize(v.sets, f.size)
	own, spokes := v.rowAt(v.u), v.triangles[v.Up[v.u]:]
	for a := 0; a < f.size && !v.scheduler.Stopped(); a++ {
		upperEdges, middle := f.upperEdgesOf(a), v.rowAt(v.partners[a])
		for i, t := range upperEdges {
			apexes, top := v.apexes(a, int(t.b)), v.rowAt(v.partners[t.b])
			v.others[i] = apexes - 1
			pairs := apexes * (apexes - 1)
			own[bipyramidBase] += pairs
			middle[bipyramidBase] += pairs
			top[bipyramidBase] += pairs
			own[hatBase] += apexes * uint64(v.triangles[t.arc])
			middle[hatBase] += apexes * uint64(spokes[t.b])
			top[hatBase] += apexes * uint64(spokes[a])
		}
		for word := range v.words() {
			if column := v.column(word); column[a] != 0 {
				intersect(v.sets, column, a, upperEdges)
				spread(wordSums(v.apexSums, word), v.sets[:len(upperEdges)], v.others)
			}
		}
	}
	for a, vertex := range v.middles {
		v.rowAt(vertex)[bipyramidApex] += v.apexSums[a]
	}
}
