package sampling

import (
	"sync/atomic"

	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
)

// treeMaps counts the maps from trees into a graph that send edges to links, and
// that keep two rules which every injective map keeps:
//
//   - a leaf differs from its parent's other neighbours in the tree;
//   - of a vertex's neighbours in the tree, at most one goes to its heaviest.
//
// Without the second, nearly all maps into a host with a dominant hub would
// step off the hub and back. Both leave the counts sums of products, with no
// difference in which floating point could lose them.
//
// Here and wherever a result depends on it, a product that is then added is
// converted to float64 first. That keeps the compiler from fusing the two
// operations, which round differently on the processors that can.
type treeMaps struct {
	*graph
	trees []tree
	sums  [][]branchSum // by tree and vertex, for the branches that are kept

	// tables holds, by branch and beside neighbours, each vertex's alias table of
	// the neighbours but the heaviest. A table is made when first used; threads
	// that do so at once store the same. The last vertices may have no room here.
	tables [][]atomic.Uint64
}

// A branchSum is the number of maps of a tree whose root is a child of some
// vertex: with the root at the vertex's heaviest neighbour, and at any other.
type branchSum struct{ heaviest, others float64 }

// branchWays is the number of maps of some branches of a vertex: if its
// heaviest neighbour is taken, and if it is free.
type branchWays struct{ taken, free float64 }

func (w branchWays) with(s branchSum) branchWays {
	return branchWays{float64(s.others * w.taken), float64(s.others*w.free) + float64(s.heaviest*w.taken)}
}

// Past ampleTableBytes, a table is not kept if it is cheap to make again.
const ampleTableBytes, cheapDegree = 1 << 30, 32

// newMaps keeps the sums of the trees below number kept, and gives their tables some bytes.
func newMaps(s *schedule.Scheduler, g *graph, kept int, tableBytes int64) *treeMaps {
	m := &treeMaps{graph: g, trees: allTrees()}
	m.sums, m.tables = make([][]branchSum, len(m.trees)), make([][]atomic.Uint64, len(m.trees))
	n, room := len(g.vertices), 0
	for _, v := range g.vertices {
		bytes := 8 * int64(v.start+v.degree) * int64(kept-1)
		if bytes <= tableBytes && (bytes <= ampleTableBytes || v.degree > cheapDegree) {
			room = int(v.start + v.degree)
		}
	}
	type child struct {
		ways     [2]float64 // below another vertex, and below the heaviest
		heaviest uint32
	}
	children := bulk.Make[child](n)
	chunks := schedule.Split(n, 1<<16, true, func(v uint32) uint32 { return g.vertices[v].degree + 1 })
	for branch := 1; branch < kept && !s.Stopped(); branch++ {
		t, sums := &m.trees[branch], bulk.Make[branchSum](n)
		s.Ranges(n, func(from, to int) {
			for u := uint32(from); u < uint32(to); u++ {
				w := m.below(t, u, 1)
				children[u] = child{[2]float64{w.free, w.taken}, g.vertices[u].heaviest}
			}
		})
		s.Visit(s.Threads, chunks, func(int) func(uint32) {
			return func(v uint32) {
				var sum branchSum
				for i, u := range g.around(v) {
					c := &children[u]
					if ways := c.ways[equal(c.heaviest, v)&1]; i == 0 {
						sum.heaviest = ways
					} else {
						sum.others += ways
					}
				}
				sums[v] = sum
			}
		})
		m.sums[branch], m.tables[branch] = sums, bulk.Make[atomic.Uint64](room)
	}
	return m
}

// equal returns 1 or 0.
func equal(a, b uint32) uint64 { return (uint64(a^b) - 1) >> 63 }

// below returns the number of maps of t with its root at v, which has 0 or 1 parents.
func (m *treeMaps) below(t *tree, v uint32, parents int) branchWays {
	spare := int(m.vertices[v].degree) - parents - len(t.branches)
	if spare < t.leaves {
		return branchWays{}
	}
	leaves := 1.0
	for i := range t.leaves {
		leaves = float64(leaves * float64(spare-i))
	}
	w := branchWays{leaves, leaves}
	for _, branch := range t.branches {
		if sums := m.sums[branch]; sums != nil {
			w = w.with(sums[v])
		} else {
			w = w.with(m.sum(branch, v))
		}
	}
	return w
}

// asChild returns the number of maps of a branch with its root at u, below v.
func (m *treeMaps) asChild(branch int, u, v uint32) float64 {
	w := m.below(&m.trees[branch], u, 1)
	if m.vertices[u].heaviest == v {
		return w.taken
	}
	return w.free
}

// sum works out a sum that is not kept. Those are the branches that only a
// sample's root can have, and they are more than all the others.
func (m *treeMaps) sum(branch int, v uint32) (s branchSum) {
	for i, u := range m.around(v) {
		if ways := m.asChild(branch, u, v); i == 0 {
			s.heaviest = ways
		} else {
			s.others += ways
		}
	}
	return s
}
