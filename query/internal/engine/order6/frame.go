package order6

import (
	"math"
	"math/bits"
	"slices"

	"orbitcat/query/internal/bulk"
)

// A frame finds the domains at one thread's present pivots, each when it is
// first asked for.
type frame struct {
	*graph
	pivot  [2]uint32 // x, and the place of y among its neighbours
	y      uint32
	places []uint32 // scratch: a zero for each vertex

	found, masked uint32 // sets of domains
	expansions    [domains]expansion
	wedgeEnds     adjacency // the reverse of wedges
	hasWedgeEnds  bool
	reach         *expansion // commonToReach, or wholeBall in its stead
	wholeBall     expansion
	identity      []uint32

	// masks holds, by domain, which common neighbours each vertex is adjacent
	// to: the first word of every vertex, then the second, and so on.
	masks [domains][]uint64
}

func newFrame(g *graph) *frame {
	f := &frame{graph: g, places: make([]uint32, g.vertices()), identity: make([]uint32, g.vertices())}
	for i := range f.identity {
		f.identity[i] = uint32(i)
	}
	return f
}

func (f *frame) setX(x uint32) { f.pivot[0], f.found, f.hasWedgeEnds = x, 0, false }

func (f *frame) setY(place uint32) {
	f.pivot[1], f.y = place, f.row(f.pivot[0])[place]
	f.found, f.masked = f.found&(1<<linkY-1), 0
}

// members returns a domain's vertices, as places in its parent.
func (f *frame) members(d domain) []uint32 {
	switch d {
	case atX:
		return f.pivot[:1]
	case nearX:
		return f.row(f.pivot[0])
	case ball:
		return f.expansion(wedges).members
	case far:
		return f.farMembers()
	case atY:
		return f.pivot[1:]
	case nearY:
		return f.arcsOf(wedges).row(f.pivot[1])
	case common:
		return f.links[f.pivot[0]].row(f.pivot[1])
	}
	return f.expansion(commonToReach).members
}

// farMembers returns the head of each path or, if they are more, all vertices.
func (f *frame) farMembers() []uint32 {
	e := f.expansion(paths)
	if e.arcs >= f.vertices() {
		return f.identity
	}
	e.members = e.members[:0]
	for tail := range uint32(len(e.rows)) {
		e.members = append(e.members, e.row(tail)...)
	}
	return e.members
}

func (f *frame) size(d domain) int {
	switch {
	case d == far:
		return min(f.arcsOf(paths).arcs, f.vertices())
	case d >= hostArcs:
		return f.arcsOf(d).arcs
	}
	return len(f.members(d))
}

func (f *frame) arcsOf(d domain) *adjacency {
	switch d {
	case linkX:
		return &f.links[f.pivot[0]]
	case linkY:
		return &f.links[f.y]
	case withinBall: // like those of paths, its heads are vertices of the host
		d = paths
	}
	return &f.expansion(d).adjacency
}

func (f *frame) expansion(d domain) *expansion {
	e := &f.expansions[d]
	if f.found&(1<<d) != 0 {
		if d == commonToReach {
			return f.reach
		}
		return e
	}
	f.found |= 1 << d
	switch d {
	case wedges:
		e.expand(&f.adjacency, f.members(nearX), f.places)
	case paths:
		e.choose(&f.adjacency, f.members(ball))
	case squares:
		if !f.hasWedgeEnds {
			f.wedgeEnds.reverse(f.arcsOf(wedges), f.size(ball))
			f.hasWedgeEnds = true
		}
		e.choose(&f.wedgeEnds, f.members(nearY))
	case commonToX:
		e.choose(f.arcsOf(linkX), f.members(common))
	case commonToY:
		x, _ := slices.BinarySearch(f.row(f.y), f.pivot[0])
		e.choose(f.arcsOf(linkY), f.arcsOf(linkY).row(uint32(x)))
	case commonToCommon:
		e.induce(f.arcsOf(linkX), f.members(common), f.places)
	case commonToReach:
		// Where much of the ball is reached, it is quicker to take all of it.
		if f.wholeBall.choose(f.arcsOf(wedges), f.members(common)); f.wholeBall.arcs > f.size(ball) {
			f.wholeBall.members, f.reach = f.identity[:f.size(ball)], &f.wholeBall
		} else {
			e.expand(f.arcsOf(wedges), f.members(common), f.places)
			f.reach = e
		}
		return f.reach
	}
	return e
}

func (f *frame) masksOf(d domain) []uint64 {
	if f.masked&(1<<d) == 0 {
		f.masked |= 1 << d
		arcs, size := f.arcsOf(arcsBetween(common, d)), f.size(d)
		f.masks[d] = bulk.Zeroed(f.masks[d], (len(arcs.rows)+63)/64*size)
		for first := 0; first < len(arcs.rows); first += 64 {
			setBits(f.masks[d][first/64*size:], &adjacency{rows: arcs.rows[first:min(first+64, len(arcs.rows))], heads: arcs.heads})
		}
	}
	return f.masks[d]
}

// commonTwins returns the number of twins that a common neighbour stands for.
func (f *frame) commonTwins(c int) uint64 { return f.twins[f.members(nearX)[f.members(common)[c]]] }

// countHats sets each arc to the number of common neighbours of its ends and the
// pivots, which must have one.
func (f *frame) countHats(hats []uint64, d domain) {
	arcs, tails, heads := f.arcsOf(d), f.masksOf(domainFacts[d].tails), f.masksOf(domainFacts[d].heads)
	size, width := f.size(common), f.size(domainFacts[d].heads)
	for first := 0; first < size; first += 64 {
		tails, heads := tails[first/64*len(arcs.rows):], heads[first/64*width:]
		if first == 0 {
			commonBits(hats, arcs, tails, heads)
		} else {
			addCommonBits(hats, arcs, tails, heads, math.MaxUint64, 0)
		}
		if !f.merged {
			continue
		}
		// The further twins are counted by the binary digits of their numbers.
		var digits [32]uint64
		for c := first; c < min(size, first+64); c++ {
			for more := f.commonTwins(c) - 1; more != 0; more &= more - 1 {
				digits[bits.TrailingZeros64(more)] |= 1 << (c % 64)
			}
		}
		for shift, mask := range digits {
			if mask != 0 {
				addCommonBits(hats, arcs, tails, heads, mask, uint(shift))
			}
		}
	}
}

// spread adds the weight of each arc among the common neighbours, which is the
// same both ways, to those that are adjacent to both of its ends.
func (f *frame) spread(sums, weights []uint64, m modulus) {
	arcs, masks := f.arcsOf(commonToCommon), f.masksOf(common)
	for u := range uint32(len(sums)) {
		for i, v := range arcs.row(u) {
			if v > u {
				break
			}
			weight := 2 * weights[int(arcs.rows[u].first)+i]
			if f.merged {
				weight = m.mul(m.reduce(weight), m.reduce(f.commonTwins(int(u))*f.commonTwins(int(v))))
			}
			for word := 0; 64*word < len(sums); word++ {
				column := masks[word*len(sums):]
				for both := column[u] & column[v]; both != 0; both &= both - 1 {
					sums[64*word+bits.TrailingZeros64(both)] += weight
				}
			}
		}
	}
}
