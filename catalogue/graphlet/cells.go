package graphlet

import (
	"math"
	"math/bits"
	"slices"
)

// maxAutomorphisms bounds the automorphisms kept for pruning. More would only
// cost time: far fewer generate any group on 64 vertices.
const maxAutomorphisms = 512

// A cellSearch finds the smallest serialisation of any graph. Like a
// packedSearch it picks a vertex with the smallest column, and branches on ties.
//
// A smallest serialisation starts with a large independent set, whose k!
// orderings all tie. So the order of the placed vertices is left open: those
// that are twins among the placed vertices share a cell, and a cell is sorted
// and split only when a later vertex tells its members apart.
//
// A pick is skipped if it joins a cell with a higher vertex, or if a twin or a
// known automorphism that keeps the cells maps it to a lower vertex. In each
// case an earlier sequence of picks gives the same serialisations, so the
// earliest sequence that gives the smallest is never skipped.
type cellSearch struct {
	*problem
	levels        []level // by the number of placed vertices
	lowerTwins    [searchOrder]uint64
	neighbours    [searchOrder]uint64
	automorphisms []vertexMap
	best          Form // its first known columns are the smallest so far
	known         int
	improved      bool // best has changed since the labelling was set
	budget        int
	column, least Form // scratch
}

type vertexMap [searchOrder]uint8

// A level is the state of the search after some picks.
type level struct {
	order  vertexMap // the placed vertices
	starts uint64    // the positions at which a cell starts
	placed uint64
	pick   int       // the vertex being tried next
	orbit  vertexMap // a forest whose roots are the lowest vertices of their orbits
	merged int       // the number of automorphisms that orbit takes into account
}

// run sets p's labelling and reports true, unless the budget runs out.
func (s *cellSearch) run(p *problem, budget int) bool {
	s.problem, s.budget, s.known = p, budget, 0
	s.levels, s.automorphisms = resize(s.levels, p.n+1), s.automorphisms[:0]
	s.best = resize(s.best, FormLen(p.n, p.directed))
	for v := range p.n {
		s.lowerTwins[v], s.neighbours[v] = 0, 0
		for u := range v {
			if p.at(u, v)|p.at(v, u) != 0 {
				s.neighbours[u] |= 1 << uint(v)
				s.neighbours[v] |= 1 << uint(u)
			}
			if p.twins(u, v, below(p.n)) {
				s.lowerTwins[v] |= 1 << uint(u)
			}
		}
	}
	s.levels[0] = level{}
	s.place(0, p.firstList(), 0)
	return s.budget >= 0
}

// place tries the ways to go on from levels[depth], and returns the depth at
// which the search resumes. free is the latest pool that may be placed in any
// order; only its vertices can share a cell.
func (s *cellSearch) place(depth, list int, free uint64) int {
	if depth == s.n {
		return s.leaf()
	}
	allowed, list := s.pop(list)
	if allowed&free == 0 && s.anyOrder(allowed) {
		free = allowed
	}
	ties := s.smallest(depth, allowed)
	if s.budget < 0 {
		return -1
	}
	s.levels[depth].merged = 0
	for vs := ties; vs != 0; vs &= vs - 1 {
		v := bits.TrailingZeros64(vs)
		if s.lowerTwins[v]&ties != 0 || vs != ties && s.mapsLower(depth, v) || !s.pick(depth, v, free) {
			continue
		}
		// An independent set makes one cell, so it can go on only with higher vertices.
		if !s.mayHold(vs&(vs-1)&^s.neighbours[v], s.independentRun(depth)-1) {
			continue
		}
		kept := len(s.pools)
		resume := s.place(depth+1, s.push(allowed&^(1<<uint(v)), list), free)
		s.pools = s.pools[:kept]
		if resume < depth {
			return resume
		}
	}
	return depth
}

// smallest returns the vertices that have the smallest column, or none if that
// column is larger than the best so far.
func (s *cellSearch) smallest(depth int, vertices uint64) (ties uint64) {
	next := &s.levels[depth+1]
	for ; vertices != 0; vertices &= vertices - 1 {
		v := bits.TrailingZeros64(vertices)
		s.arrange(depth, v)
		column := s.column[:0]
		for _, u := range next.order[:depth+1] {
			column = append(column, s.at(int(u), v))
		}
		for i := depth - 1; s.directed && i >= 0; i-- {
			column = append(column, s.at(v, int(next.order[i])))
		}
		s.column = column
		s.budget -= 2 * len(column)
		switch c := slices.Compare(column, s.least); {
		case ties == 0 || c < 0:
			ties, s.least, s.column = vertices&-vertices, column, s.least
		case c == 0:
			ties |= vertices & -vertices
		}
	}
	best := s.best[FormLen(depth, s.directed):FormLen(depth+1, s.directed)]
	switch c := slices.Compare(s.least, best); {
	case depth >= s.known || c < 0:
		copy(best, s.least)
		s.known, s.improved = depth+1, true
	case c > 0:
		return 0
	}
	return ties
}

// arrange sets the next level's order to the one that makes v's column
// smallest, with v last, and splits the cells whose members v tells apart.
func (s *cellSearch) arrange(depth, v int) {
	now, next := &s.levels[depth], &s.levels[depth+1]
	var keys [searchOrder]uint32
	for i, u := range now.order[:depth] {
		// The entries from v are serialised backwards, so they sort descending.
		key := uint32(s.at(int(u), v))<<16 | uint32(math.MaxUint16-s.at(v, int(u)))
		for ; now.starts>>uint(i)&1 == 0 && keys[i-1] > key; i-- {
			keys[i], next.order[i] = keys[i-1], next.order[i-1]
		}
		keys[i], next.order[i] = key, u
	}
	next.order[depth] = uint8(v)
	next.starts = now.starts | 1<<uint(depth)
	for i := 1; i < depth; i++ {
		if keys[i] != keys[i-1] {
			next.starts |= 1 << uint(i)
		}
	}
}

// pick places v, in the last cell if it is a twin of that cell's members. It
// reports false if an earlier sequence of picks makes the same cell.
func (s *cellSearch) pick(depth, v int, free uint64) bool {
	now, next := &s.levels[depth], &s.levels[depth+1]
	s.arrange(depth, v)
	now.pick, next.placed = v, now.placed|1<<uint(v)
	if depth <= s.roots {
		return true
	}
	u := int(next.order[depth-1])
	if free>>uint(u)&(free>>uint(v))&1 == 0 || !s.twins(u, v, now.placed) {
		return true
	}
	next.starts &^= 1 << uint(depth)
	return u < v // cells ascend, as sorting is stable
}

// leaf takes note of a whole ordering. One that only equals the best reveals an
// automorphism, which may make an earlier pick needless: the search resumes there.
func (s *cellSearch) leaf() int {
	order := s.levels[s.n].order[:s.n]
	if s.improved {
		for i, v := range order {
			s.labelling[i] = int(v)
		}
		s.improved = false
		return s.n
	}
	if len(s.automorphisms) == maxAutomorphisms {
		return s.n
	}
	var image vertexMap
	for i, v := range order {
		image[v] = uint8(s.labelling[i])
	}
	s.automorphisms = append(s.automorphisms, image)
	for depth := range s.n {
		if s.mapsLower(depth, s.levels[depth].pick) {
			return depth
		}
	}
	return s.n
}

// mapsLower reports whether the known automorphisms that keep each cell of a
// level in place take v to a lower vertex.
func (s *cellSearch) mapsLower(depth, v int) bool {
	l := &s.levels[depth]
	if l.merged == 0 {
		for u := range s.n {
			l.orbit[u] = uint8(u)
		}
	}
	for ; l.merged < len(s.automorphisms); l.merged++ {
		image := &s.automorphisms[l.merged]
		s.budget -= depth
		if !l.keptBy(image, depth) {
			continue
		}
		for u, w := range image[:s.n] {
			a, b := l.lowest(uint8(u)), l.lowest(w)
			l.orbit[max(a, b)] = min(a, b)
		}
	}
	return int(l.orbit[v]) != v
}

func (l *level) lowest(v uint8) uint8 {
	for l.orbit[v] != v {
		v = l.orbit[v]
	}
	return v
}

// keptBy reports whether an automorphism maps each cell to itself.
func (l *level) keptBy(image *vertexMap, depth int) bool {
	var moved uint64
	for i, v := range l.order[:depth] {
		if moved != 0 && l.starts>>uint(i)&1 != 0 {
			return false
		}
		moved ^= 1<<v ^ 1<<image[v]
	}
	return moved == 0
}
