package sampling

import (
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"orbitcat/catalogue/graphlet"
)

// A family is the trees and skeletons of one order and kind. It depends on no
// host, so it is kept for the life of the process. It is safe for concurrent use.
type family struct {
	*level
	plans     []treePlan
	parts     []int                        // the trees that those of the plans are built from, ascending
	spannings []atomic.Pointer[[]spanning] // by class
}

// A spanning is the number of ways to map a plan's tree onto all of a
// skeleton's vertices, and its root onto any root.
type spanning struct{ plan, ways uint16 }

var families [maxOrder + 1][2]struct {
	sync.Once
	*family
}

func familyOf(order int, kind graphlet.Kind) *family {
	entry := &families[order][kind]
	entry.Do(func() {
		f := &family{level: newLevel(order, kind), plans: newPlans(order, kind)}
		f.spannings = make([]atomic.Pointer[[]spanning], len(f.canonical))
		trees, needed := allTrees(), make([]bool, treesUpTo(order))
		for _, p := range f.plans {
			needed[p.number] = true
		}
		for t := len(needed) - 1; t > 0; t-- {
			if needed[t] {
				needed[trees[t].first], needed[trees[t].rest] = true, true
				f.parts = append(f.parts, t)
			}
		}
		slices.Reverse(f.parts)
		entry.family = f
	})
	return entry.family
}

// spanningsOf returns those of a class's spannings that are not 0.
func (f *family) spanningsOf(c class) []spanning {
	if known := f.spannings[c].Load(); known != nil {
		return *known
	}
	s, counts := f.canonical[c], treeCounters.Get().(*treeCounter)
	defer treeCounters.Put(counts)
	counts.count(f, s)
	keep := func(c class, from, to int) {
		list := make([]spanning, 0, len(f.plans))
		for i, p := range f.plans {
			var ways uint64
			for root := from; root < to; root++ {
				ways += counts.onto[p.number][1<<f.order-1].at(root)
			}
			if ways != 0 {
				list = append(list, spanning{uint16(i), uint16(ways)})
			}
		}
		f.spannings[c].Store(&list)
	}
	if f.kind == graphlet.Graphlet {
		keep(c, 0, f.order)
	}
	for root := 0; root < f.order && f.kind == graphlet.VertexOrbit; root++ { // the other orbits come free
		keep(f.classify(s.rootedAt(root, f.order)), root, root+1)
	}
	return *f.spannings[c].Load()
}

// rootedAt returns the skeleton with a vertex in place of the first.
func (s skeleton) rootedAt(root, order int) (moved skeleton) {
	from := [maxOrder]int{0, 1, 2, 3, 4, 5, 6, 7}
	from[0], from[root] = root, 0
	for b := range order {
		for a := range b {
			if s.has(from[a], from[b]) {
				moved |= 1 << (rowStart(b) + uint(a))
			}
		}
	}
	return moved
}

// A treeCounter holds, by tree, set and vertex of a skeleton, the maps of the
// tree onto the set with their root at the vertex, and with it at any of the
// vertex's neighbours.
type treeCounter struct{ onto, beside [][1 << maxOrder]lanes }

var treeCounters = sync.Pool{New: func() any { return new(treeCounter) }}

// lanes has a 16-bit number for each vertex. No count here passes 7!.
type lanes [2]uint64

func (l *lanes) at(v int) uint64 { return l[v>>2&1] >> (v & 3 << 4) & 0xffff }

func (l *lanes) add(v int, x uint64) { l[v>>2&1] += x << (v & 3 << 4) }

// count works from the smaller trees on the smaller sets up.
func (c *treeCounter) count(f *family, s skeleton) {
	if size := treesUpTo(f.order); len(c.onto) < size {
		c.onto, c.beside = make([][1 << maxOrder]lanes, size), make([][1 << maxOrder]lanes, treesUpTo(f.order-1))
	}
	var around [maxOrder]lanes
	for v := range f.order {
		for u := range f.order {
			if s.has(u, v) {
				around[v].add(u, 1)
			}
		}
		c.onto[0][1<<v], c.beside[0][1<<v] = lanes{}, around[v]
		c.onto[0][1<<v].add(v, 1)
	}
	trees, all := allTrees(), uint8(1<<f.order-1)
	for _, number := range f.parts {
		t := &trees[number]
		c.join(number, t, all)
		if t.order == f.order || f.kind == graphlet.Graphlet && 2*t.order > f.order {
			continue // it is no branch
		}
		for _, set := range subsets()[all][t.order] {
			var sum lanes
			for left := set; left != 0; left &= left - 1 {
				v := bits.TrailingZeros8(left) % maxOrder
				ways := c.onto[number][set].at(v)
				sum[0], sum[1] = sum[0]+ways*around[v][0], sum[1]+ways*around[v][1]
			}
			c.beside[number][set] = sum
		}
	}
}

// join counts the maps of a tree by the ways to split a set between its first branch and the rest.
func (c *treeCounter) join(number int, t *tree, all uint8) {
	onto, rest, first := &c.onto[number], &c.onto[t.rest], &c.beside[t.first]
	within, size := subsets(), allTrees()[t.first].order
	for _, set := range within[all][t.order] {
		onto[set] = lanes{}
	}
	for _, set := range within[all][t.order-size] {
		branches := within[all&^set][size]
		for left := set; left != 0; left &= left - 1 {
			v := bits.TrailingZeros8(left)
			ways, half, mask := rest[set].at(v), v>>2&1, uint64(0xffff)<<(v&3<<4)
			if ways == 0 {
				continue
			}
			for _, branch := range branches {
				onto[set|branch][half] += ways * (first[branch][half] & mask)
			}
		}
	}
}
