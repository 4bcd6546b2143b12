package graphlet

import (
	"math"
	"math/bits"
)

// A packedSearch finds the smallest serialisation of a small graph. It places
// one vertex after another, always one whose column (the entries that it adds
// to the serialisation) is smallest, and branches on ties.
//
// A column is one word, laid out so that words compare as columns do:
//
//	entries from the placed vertices, first highest | colour | entries to them, last highest
//
// Each placed vertex has fixed fields, so placing it costs one step for every
// other vertex.
type packedSearch struct {
	*problem
	columns  [MaxOrder + 1][MaxOrder]uint64 // by depth and vertex
	best     [MaxOrder + 1]uint64           // the smallest columns so far
	order    [MaxOrder]int
	improved bool // best has changed since the labelling was set
	top      int  // the shift of the entry from the first placed vertex
}

// run sets p's labelling and reports true, unless a column does not fit in a word.
func (s *packedSearch) run(p *problem) bool {
	side := (p.n - 1) * p.edgeBits
	low := 0
	if p.directed {
		low = side
	}
	if p.n > MaxOrder || side+p.vertexBits+low > 63 {
		return false
	}
	s.problem, s.top = p, side+p.vertexBits+low-p.edgeBits
	for v := range p.n {
		s.columns[0][v] = uint64(p.at(v, v)) << uint(low)
	}
	s.best[0] = math.MaxUint64
	list := noPool
	if p.geomine {
		list = p.firstList()
	}
	s.place(0, below(p.n), list)
	return true
}

// place tries the orderings of the vertices in left after the depth placed ones.
// Only GEOMINE's form needs the list of pools.
func (s *packedSearch) place(depth int, left uint64, list int) {
	for ; left != 0; depth++ {
		allowed := left
		if s.geomine {
			allowed, list = s.pop(list)
		} else if depth < s.roots {
			allowed &= below(s.roots)
		}
		least, ties := s.smallest(depth, allowed)
		if least > s.best[depth] {
			return
		}
		if least < s.best[depth] {
			s.best[depth], s.best[depth+1], s.improved = least, math.MaxUint64, true
		}
		if ties&(ties-1) != 0 {
			ties = s.withoutTwins(ties, left)
		}
		// All ties but the last take a call; the last goes on in this loop.
		for {
			bit := ties & -ties
			s.fix(depth, bits.TrailingZeros64(bit), left&^bit)
			kept, rest := len(s.pools), list
			if s.geomine {
				rest = s.push(allowed&^bit, list)
			}
			if ties &^= bit; ties == 0 {
				left, list = left&^bit, rest
				break
			}
			s.place(depth+1, left&^bit, rest)
			s.pools = s.pools[:kept]
		}
	}
	if s.improved {
		copy(s.labelling, s.order[:])
		s.improved = false
	}
}

// smallest returns the smallest column among the vertices, and those that have it.
func (s *packedSearch) smallest(depth int, vertices uint64) (least, ties uint64) {
	columns := &s.columns[depth]
	least = math.MaxUint64
	for ; vertices != 0; vertices &= vertices - 1 {
		column, bit := columns[bits.TrailingZeros64(vertices)&(MaxOrder-1)], vertices&-vertices
		if column < least {
			ties = 0
		}
		least = min(least, column)
		if column == least {
			ties |= bit
		}
	}
	return least, ties
}

// withoutTwins keeps the first of each set of twins among the ties, as the
// others give the same serialisations. Equal columns already make them twins
// as far as the placed vertices go.
func (s *packedSearch) withoutTwins(ties, left uint64) uint64 {
	var kept uint64
	for ties != 0 {
		u := bits.TrailingZeros64(ties)
		kept |= ties & -ties
		ties &= ties - 1
		for vs := ties; vs != 0; vs &= vs - 1 {
			if s.twins(u, bits.TrailingZeros64(vs), left) {
				ties &^= vs & -vs
			}
		}
	}
	return kept
}

// fix places u, and extends the columns of the vertices in left.
func (s *packedSearch) fix(depth, u int, left uint64) {
	s.order[depth] = u
	from, to := &s.columns[depth], &s.columns[depth+1]
	low := uint(depth*s.edgeBits) & 63
	high := (uint(s.top) - low) & 63
	n, matrix, directed := s.n, s.matrix, s.directed
	for ; left != 0; left &= left - 1 {
		v := bits.TrailingZeros64(left) & (MaxOrder - 1)
		column := from[v] | uint64(matrix[u*n+v])<<high
		if directed {
			column |= uint64(matrix[v*n+u]) << low
		}
		to[v] = column
	}
}
