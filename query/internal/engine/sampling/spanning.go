package sampling

import (
	"math/bits"
	"sync"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// A skeleton is a pattern without its labels: the neighbours of each vertex, as bits.
type skeleton [maxOrder]uint8

func skeletonOf(f graphlet.Form, order int, directed bool) (s skeleton) {
	for b := range order {
		column := f[graphlet.FormLen(b, directed):]
		for a, c := range column[:b] {
			if directed {
				c |= column[2*b-a]
			}
			linked := uint8(min(c, 1))
			s[a] |= linked << b
			s[b] |= linked << a
		}
	}
	return s
}

// A family is the trees that serve one order and kind. It is safe for concurrent use.
type family struct {
	order int
	kind  graphlet.Kind
	plans []plan
	parts []int // the trees that the plans' are built from, ascending

	subsets [maxOrder + 1][]uint8 // of the vertices, by size
	counted sync.Map              // from a canonical skeleton to its spanning
}

// A spanning is the number of ways in which each plan's tree maps onto all of a
// skeleton's vertices. With a root, it has these for each vertex in turn as the root.
type spanning []uint16

// families are kept for the life of the process, as they depend on no host.
var families [maxOrder + 1][2]struct {
	sync.Once
	*family
}

func familyOf(order int, kind graphlet.Kind) *family {
	entry := &families[order][kind]
	entry.Do(func() {
		f := &family{order: order, kind: kind, plans: newPlans(order, kind)}
		trees, needed := allTrees(), make([]bool, treesUpTo(order))
		for _, p := range f.plans {
			needed[p.number] = true
		}
		for t := len(needed) - 1; t > 0; t-- {
			if needed[t] {
				needed[trees[t].first], needed[trees[t].rest] = true, true
				f.parts = append([]int{t}, f.parts...)
			}
		}
		for set := range 1 << order {
			size := bits.OnesCount(uint(set))
			f.subsets[size] = append(f.subsets[size], uint8(set))
		}
		entry.family = f
	})
	return entry.family
}

// A spanner finds the spannings of skeletons, for one goroutine.
type spanner struct {
	*family
	skeletons *classifier
	byPattern []spanning // of the skeletons' table; for the root only
	canoniser graphlet.Canoniser
	scratch   graphlet.Form

	// By tree, set and vertex: the maps of the tree onto the set with their root
	// at the vertex, and with it at any of the vertex's neighbours.
	onto, beside [][1 << maxOrder]lanes
}

// lanes has a 16-bit number for each vertex. No count here passes 7!.
type lanes [2]uint64

func (l *lanes) at(v int) uint64 { return l[v/4%2] >> (v % 4 * 16 % 64) & 0xffff }

func (l *lanes) add(v int, x uint64) { l[v/4%2] += x << (v % 4 * 16 % 64) }

func newSpanner(f *family) *spanner {
	plain := newLayout(graphlet.Type{Order: f.order, VertexColours: 1, EdgeColours: 1}, f.kind)
	return &spanner{family: f, skeletons: newClassifier(plain, new(tally.Table), 0)}
}

// find returns a small number that stands for a skeleton and its like, as an index to byPattern.
func (s *spanner) find(shape skeleton) int32 {
	var key, normal [1]uint64
	c := s.skeletons
	for _, p := range c.pairs {
		p.add(key[:], uint32(shape[p.a]>>p.b&1))
	}
	c.normalise(normal[:], key[:])
	pattern := c.pattern(normal[:])
	if int(pattern) < len(s.byPattern) {
		return pattern
	}
	form, root := c.table.Form(pattern), 0
	if s.kind == graphlet.VertexOrbit {
		s.scratch = s.canoniser.Canonical(s.scratch, form, false, graphlet.Graphlet)
		for form = s.scratch; s.canoniser.Labelling()[root] != 0; {
			root++
		}
	}
	shape = skeletonOf(form, s.order, false)
	counts, ok := s.counted.Load(shape)
	if !ok {
		counts, _ = s.counted.LoadOrStore(shape, s.count(shape))
	}
	s.byPattern = append(s.byPattern, counts.(spanning)[root*len(s.plans):][:len(s.plans)])
	return pattern
}

// count works a spanning out, from the smaller trees on the smaller sets up.
func (s *spanner) count(shape skeleton) spanning {
	trees := allTrees()
	if s.onto == nil {
		s.onto, s.beside = make([][1 << maxOrder]lanes, treesUpTo(s.order)), make([][1 << maxOrder]lanes, treesUpTo(s.order-1))
	}
	var around [maxOrder]lanes
	for v := range s.order {
		for u := range s.order {
			around[v].add(u, uint64(shape[v]>>u&1))
		}
		s.onto[0][1<<v], s.beside[0][1<<v] = lanes{}, around[v]
		s.onto[0][1<<v].add(v, 1)
	}
	for _, number := range s.parts {
		t := &trees[number]
		s.join(number, t)
		if t.order == s.order || s.kind == graphlet.Graphlet && 2*t.order > s.order {
			continue // it is no branch
		}
		for _, set := range s.subsets[t.order] {
			var sum lanes
			for left := set; left != 0; left &= left - 1 {
				v := bits.TrailingZeros8(left) % maxOrder
				ways := s.onto[number][set].at(v)
				sum[0], sum[1] = sum[0]+ways*around[v][0], sum[1]+ways*around[v][1]
			}
			s.beside[number][set] = sum
		}
	}
	step := int(s.kind) * len(s.plans)
	counts := make(spanning, len(s.plans)+step*(s.order-1))
	for i, p := range s.plans {
		for v := range s.order {
			counts[v*step+i] += uint16(s.onto[p.number][1<<s.order-1].at(v))
		}
	}
	return counts
}

// join counts the maps of a tree by the ways to split a set between its first branch and the rest.
func (s *spanner) join(number int, t *tree) {
	onto, rest, first := &s.onto[number], &s.onto[t.rest], &s.beside[t.first]
	for _, set := range s.subsets[t.order] {
		onto[set] = lanes{}
	}
	size := allTrees()[t.first].order
	for _, set := range s.subsets[t.order-size] {
		if rest[set] == (lanes{}) {
			continue
		}
		others := uint8(1<<s.order-1) &^ set
		for _, branch := range disjoint()[others][size] {
			for left := set; left != 0; left &= left - 1 {
				v := bits.TrailingZeros8(left)
				onto[set|branch].add(v, rest[set].at(v)*first[branch].at(v))
			}
		}
	}
}

// disjoint returns the subsets of each set, by size.
var disjoint = sync.OnceValue(func() *[1 << maxOrder][maxOrder + 1][]uint8 {
	var subsets [1 << maxOrder][maxOrder + 1][]uint8
	for set := range subsets {
		for part := set; part != 0; part = (part - 1) & set {
			size := bits.OnesCount(uint(part))
			subsets[set][size] = append(subsets[set][size], uint8(part))
		}
	}
	return &subsets
})
