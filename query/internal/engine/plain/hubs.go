package plain

import (
	"math/bits"
	"slices"

	"orbitcat/query/internal/bulk"
)

const (
	// maxHubs lets a set of hubs be one word.
	maxHubs = 64
	// minHubEdges is the size of a host below which it does not pay to look for them.
	minHubEdges = 256
)

// sharedHubs are the top few vertices of a host in which many vertices share
// three or more of them, so that to walk all wedges through them would be quadratic.
//
// Two poles and three middles make the shapes of the pass over pairs. Where all
// three middles are hubs, the shapes depend on those alone, and the number of
// their common neighbours gives them for all pairs of poles at once. The pass then
// needs only the pairs that are adjacent or have another middle. It counts those
// in full, and takes away what has been counted for their hubs.
type sharedHubs struct {
	first uint32   // the lowest hub
	count int      // 0 if there are none
	sets  []uint64 // by vertex: its hubs, with bit i for vertex first+i
	// common counts the common neighbours of three hubs, in any order.
	common []uint32
}

// findSharedHubs takes the vertices from some degree up as hubs.
func findSharedHubs(g *graph, degree int) *sharedHubs {
	h := &sharedHubs{}
	for h.first = uint32(g.Vertices()); h.first > 0 && int(g.Degree(h.first-1)) >= degree; h.first-- {
		h.count++
	}
	if h.count == 0 {
		return h
	}
	h.sets, h.common = bulk.Make[uint64](g.Vertices()), make([]uint32, h.count*h.count*h.count)
	for hub := range h.count {
		setBit(h.sets, g.Neighbours(h.first+uint32(hub)), 1<<hub)
	}
	for _, set := range h.sets {
		eachTriple(set, func(a, b, c int) { *h.commonOf(a, b, c)++ })
	}
	eachTriple(h.all(), func(a, b, c int) {
		n := *h.commonOf(a, b, c)
		*h.commonOf(b, a, c), *h.commonOf(c, a, b) = n, n
	})
	return h
}

func (h *sharedHubs) all() uint64 { return 1<<h.count - 1 }

// commonOf needs b < c.
func (h *sharedHubs) commonOf(a, b, c int) *uint32 { return &h.common[(a*h.count+b)*h.count+c] }

// of returns the hubs of a vertex, if they are enough to be the middles of a shape.
func (h *sharedHubs) of(v uint32) uint64 {
	if h.count == 0 || bits.OnesCount64(h.sets[v]) < minCommon {
		return 0
	}
	return h.sets[v]
}

func (h *sharedHubs) neighboursOf(hub int) uint64 { return h.sets[int(h.first)+hub] }

// eachTriple visits the ascending triples of a set.
func eachTriple(set uint64, visit func(a, b, c int)) {
	for as := set; as != 0; as &= as - 1 {
		for bs := as & (as - 1); bs != 0; bs &= bs - 1 {
			for cs := bs & (bs - 1); cs != 0; cs &= cs - 1 {
				visit(bits.TrailingZeros64(as), bits.TrailingZeros64(bs), bits.TrailingZeros64(cs))
			}
		}
	}
}

// placeIn returns how many members of a set lie below a hub.
func placeIn(set uint64, hub int) int { return bits.OnesCount64(set & (1<<hub - 1)) }

// shapesOfPairs sets, for each of some hubs in turn, what so many pairs of poles
// with just these middles add to it.
func (h *sharedHubs) shapesOfPairs(shapes *[maxHubs]wedgeShapes, middles, pairs uint64) {
	free, arcs := uint64(bits.OnesCount64(middles)-2), uint64(0)
	var shared [maxHubs]uint8
	for rest := middles; rest != 0; rest &= rest - 1 {
		a := bits.TrailingZeros64(rest)
		shared[a] = uint8(bits.OnesCount64(h.neighboursOf(a) & middles))
		arcs += uint64(shared[a])
	}
	for i, rest := 0, middles; rest != 0; i, rest = i+1, rest&(rest-1) {
		a := bits.TrailingZeros64(rest)
		count, rims := uint64(shared[a]), uint64(0)
		for next := h.neighboursOf(a) & middles; next != 0; next &= next - 1 {
			rims += uint64(shared[bits.TrailingZeros64(next)]) - 1
		}
		shapes[i] = wedgeShapes{pairs * free * (free + 1), pairs * count * free, pairs * (arcs - 2*count), pairs * count * (count - 1), pairs * rims}
	}
}

// shapesAtPole sets, for each hub of a pole in turn, the shapes that it makes
// with any other pole and two more of its hubs b and c.
func (h *sharedHubs) shapesAtPole(shapes *[maxHubs]wedgeShapes, hubs uint64) {
	for i, as := 0, hubs; as != 0; i, as = i+1, as&(as-1) {
		a, s := bits.TrailingZeros64(as), wedgeShapes{}
		for bs := hubs &^ (1 << a); bs != 0; bs &= bs - 1 {
			b := bits.TrailingZeros64(bs)
			nearA, nearB, common := h.neighboursOf(a), h.neighboursOf(b), h.common[(a*h.count+b)*h.count:]
			ab := nearA >> b & 1
			for cs := bs & (bs - 1); cs != 0; cs &= cs - 1 {
				c := bits.TrailingZeros64(cs)
				others, ac, bc := uint64(common[c])-1, nearA>>c&1, nearB>>c&1
				s.bipartite += 2 * others
				s.joined += others * (ab + ac)
				s.free += 2 * others * bc
				s.spokes += 2 * others * ab * ac
				s.rims += others * bc * (ab + ac)
			}
		}
		shapes[i] = s
	}
}

// hubSums is the table of a pass over pairs. Its methods take the shapes of each
// of some hubs in turn, and their numbers may be negative, modulo 2^64.
type hubSums interface {
	addAtPole(pole uint32, hubs uint64, shapes []wedgeShapes)
	addAtMiddles(hubs uint64, shapes []wedgeShapes, pairs uint64)
}

// addHubsOf adds the shapes whose middles are all hubs: at u as a pole and, when
// u is the first hub, at all middles.
func (l *commonNeighbours) addHubsOf(u uint32, sums hubSums) {
	h := l.hubs
	if hubs := h.of(u); hubs != 0 {
		h.shapesAtPole(&l.hubShapes, hubs)
		sums.addAtPole(u, hubs, l.hubShapes[:bits.OnesCount64(hubs)])
	}
	if u != h.first {
		return
	}
	eachTriple(h.all(), func(a, b, c int) {
		if n := uint64(*h.commonOf(a, b, c)); n > 1 {
			h.shapesOfPairs(&l.hubShapes, 1<<a|1<<b|1<<c, n*(n-1)/2)
			sums.addAtMiddles(1<<a|1<<b|1<<c, l.hubShapes[:minCommon], n*(n-1)/2)
		}
	})
}

// subtractPartners takes away what addHubsOf counts for u and its partners.
func (l *commonNeighbours) subtractPartners(sums hubSums) {
	const minusOne = 1<<64 - 1
	own := l.hubs.of(l.u)
	for i := 0; own != 0 && i < len(l.partners); i++ {
		v := l.partners[i]
		if middles := own & l.hubs.sets[v]; bits.OnesCount64(middles) >= minCommon {
			l.hubs.shapesOfPairs(&l.hubShapes, middles, minusOne)
			shapes := l.hubShapes[:bits.OnesCount64(middles)]
			sums.addAtPole(l.u, middles, shapes)
			sums.addAtPole(v, middles, shapes)
			sums.addAtMiddles(middles, shapes, minusOne)
		}
	}
}

// trimHubs cuts down the ends of u's hubs, which are its last middles, to the
// vertices that u is adjacent to or reaches through another middle.
func (l *commonNeighbours) trimHubs(hubs uint64) {
	others, sets := len(l.ends)-bits.OnesCount64(hubs), l.hubs.sets
	reached := l.reachedThrough(others)
	reached = slices.DeleteFunc(reached, func(v uint32) bool { return sets[v]&hubs == 0 })
	slices.Sort(reached)
	kept := l.trimmed[:len(l.ends)-others]
	for i := range kept {
		kept[i] = kept[i][:0]
	}
	for _, v := range slices.Compact(reached) {
		for rest := sets[v] & hubs; rest != 0; rest &= rest - 1 {
			i := placeIn(hubs, bits.TrailingZeros64(rest))
			kept[i] = append(kept[i], v)
		}
	}
	copy(l.ends[others:], kept)
}

// arcToHub returns the arc from a vertex to one of its hubs, which end its list.
func (l *commonNeighbours) arcToHub(v uint32, hub int) uint32 {
	return l.Start[v+1] - uint32(bits.OnesCount64(l.hubs.sets[v]>>hub))
}

func (v *vertexPairs) addAtPole(pole uint32, _ uint64, shapes []wedgeShapes) {
	row := v.rowAt(pole)
	for _, s := range shapes {
		row[bipartitePole] += s.bipartite // in all it is positive, and below 2^50
		row[kitePole] += s.joined
		row[wheelRim] += s.spokes
	}
}

func (v *vertexPairs) addAtMiddles(hubs uint64, shapes []wedgeShapes, _ uint64) {
	for _, s := range shapes {
		row := v.rowAt(v.hubs.first + uint32(bits.TrailingZeros64(hubs)))
		row[bipartiteMiddle] += s.bipartite
		row[kiteJoined] += s.joined
		row[kiteFree] += s.free
		row[wheelHub] += s.spokes
		hubs &= hubs - 1
	}
}

func (e *edgePairs) addAtPole(pole uint32, hubs uint64, shapes []wedgeShapes) {
	for i := range shapes {
		e.addWedgeShapes(e.side[e.arcToHub(pole, bits.TrailingZeros64(hubs))], &shapes[i])
		hubs &= hubs - 1
	}
}

func (e *edgePairs) addAtMiddles(hubs uint64, _ []wedgeShapes, pairs uint64) {
	kites := pairs * uint64(bits.OnesCount64(hubs)-2)
	for ; hubs != 0; hubs &= hubs - 1 {
		a := bits.TrailingZeros64(hubs)
		for later := e.hubs.neighboursOf(a) & hubs; later != 0; later &= later - 1 {
			e.sums.both(e.side[e.arcToHub(e.hubs.first+uint32(a), bits.TrailingZeros64(later))], kiteJoin, kites)
		}
	}
}
