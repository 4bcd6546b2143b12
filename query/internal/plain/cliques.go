package plain

import "math/bits"

// The passes in this file count the shapes of order 4 that are made of
// triangles. A 4-clique is a triangle in the fan of its bottom vertex.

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
	run := func(c *counter, t *team) {
		cells := accumulate(t, c.vertices()*vertexCliqueColumns, func(sums []uint64) visitor {
			v := &vertexCliques{fan: newFan(c.graph), triangles: c.triangles(), sums: sums}
			return v.visit
		})
		c.sheets[cliqueSheet] = sheet{large: cells, columns: vertexCliqueColumns}
	}
	return pass{run, 8, []layout{{cliqueSheet, byVertex, []kernel{
		diamondTip:   {edges: "01 02 12 13 23", loose: "03", scale: 2},
		vertexClique: {edges: clique4, scale: 1},
	}}}}
}

type vertexCliques struct {
	*fan
	triangles []uint32
	sums      []uint64
	local     [][vertexCliqueColumns]uint64 // by member
}

func (v *vertexCliques) visit(u uint32) {
	if !v.open(u) {
		return
	}
	v.fillMatrix()
	v.local = zeroed(v.local, v.size)
	local, triangles, spokes := v.local, v.triangles, v.triangles[v.up[u]:]
	var tips, cliques uint64
	for a, vertex := range v.above(u) {
		blades, at := v.bladesOf(a), &local[a]
		var tipsAtA, cliquesAtA uint64
		for _, t := range blades {
			tips += uint64(triangles[t.arc])
			tipsAtA += uint64(spokes[t.b])
			local[t.b][diamondTip] += uint64(spokes[a])
		}
		for word := range v.words {
			column := v.column(word)
			row := column[a]
			for _, t := range blades {
				count := uint64(bits.OnesCount64(row & column[t.b]))
				cliquesAtA += count
				local[t.b][vertexClique] += count
			}
		}
		// A clique has 6 maps. It was met on 3 blades, and on 2 by each member.
		cliques += cliquesAtA
		sums := v.sums[int(vertex)*vertexCliqueColumns:]
		sums[vertexClique] += 3 * (at[vertexClique] + cliquesAtA)
		sums[diamondTip] += at[diamondTip] + tipsAtA
	}
	v.sums[int(u)*vertexCliqueColumns+diamondTip] += tips
	v.sums[int(u)*vertexCliqueColumns+vertexClique] += 2 * cliques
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
	run := func(c *counter, t *team) {
		c.numberEdges()
		cells := accumulate(t, c.edges()*edgeCliqueColumns, func(sums []uint32) visitor {
			f := newFan(c.graph)
			return func(u uint32) { c.cliquesOnEdges(u, f, sums) }
		})
		c.sheets[cliqueSheet] = sheet{small: cells, columns: edgeCliqueColumns}
	}
	return pass{run, 10, []layout{{cliqueSheet, byEdge, []kernel{
		tailedApex:  {edges: "01 02 12 23", loose: "03 13", scale: 1},
		diamondSide: {edges: "01 02 12 03 23", loose: "13", scale: 1},
		edgeClique:  {edges: clique4, scale: 1},
	}}}}
}

// cliqueRow returns the row of an arc's edge in a sheet of edgeCliquePass.
func (g *graph) cliqueRow(cells []uint32, arc uint32) *[edgeCliqueColumns]uint32 {
	return (*[edgeCliqueColumns]uint32)(cells[int(g.side[arc]/2)*edgeCliqueColumns:])
}

func (c *counter) cliquesOnEdges(u uint32, f *fan, sums []uint32) {
	if !f.open(u) {
		return
	}
	f.fillMatrix()
	members, degrees, triangles := f.above(u), c.sheets[degreeSheet].small, c.triangles()
	first := f.up[u]
	for a, vertex := range members {
		ua, onUA := f.cliqueRow(sums, first+uint32(a)), triangles[first+uint32(a)]
		for _, t := range f.bladesOf(a) {
			ub, onUB := f.cliqueRow(sums, first+t.b), triangles[first+t.b]
			ab, onAB := f.cliqueRow(sums, t.arc), triangles[t.arc]
			cliques := uint32(f.common(a, int(t.b)))
			addApex(ua, degrees[members[t.b]], onUB, onAB, cliques)
			addApex(ub, degrees[vertex], onUA, onAB, cliques)
			// The clique's other map would start from an apex outside this blade.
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
