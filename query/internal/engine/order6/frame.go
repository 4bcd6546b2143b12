package order6

import (
	"slices"
)

// A frame finds the domains at one thread's present pivots, each when it is
// first asked for.
type frame struct {
	*graph
	// A low frame sees only the vertices below x, and takes any vertex of the ball for y.
	low    bool
	pivot  [2]uint32 // x, and the place of y in the ball, which starts with x's neighbours
	y      uint32
	places []uint32 // scratch: a zero for each vertex

	found, masked, located uint32 // sets of domains
	expansions             [domains]expansion
	wedgeEnds              adjacency // the reverse of wedges
	hasWedgeEnds           bool
	reach                  *expansion // commonToReach, or wholeBall in its stead
	wholeBall              expansion
	identity               []uint32
	nearX                  []uint32

	// For a low frame.
	trimmed adjacency // the rows of nearX, up to x
	inBall  []uint32  // by vertex: its place in the ball, which is stale if it is not there

	// See arcs.go.
	onHost    [domains][]uint32
	scratch   [2][]uint32
	turned    []uint32
	hasTurned bool

	// masks holds, by domain, which common neighbours each vertex is adjacent
	// to: the first word of every vertex, then the second, and so on.
	masks  [domains][]uint64
	matrix linkWords // of x, once nearX is among the domains that are found
}

func newFrame(g *graph, low bool) *frame {
	f := &frame{graph: g, low: low, places: make([]uint32, g.vertices()), identity: make([]uint32, g.vertices())}
	for i := range f.identity {
		f.identity[i] = uint32(i)
	}
	if low {
		f.trimmed, f.inBall = adjacency{rows: make([]span, g.vertices()), heads: g.heads}, make([]uint32, g.vertices())
	}
	return f
}

func (f *frame) setX(x uint32) {
	f.pivot[0], f.found, f.located, f.hasWedgeEnds, f.hasTurned = x, 0, 0, false, false
	f.nearX = f.row(x)
	if f.low {
		f.nearX = f.below(x, x)
	}
}

func (f *frame) setY(place, y uint32) {
	const aroundX = (1<<linkY - 1) &^ (1<<nearY | 1<<common)
	f.pivot[1], f.y = place, y
	f.found, f.located, f.masked = f.found&aroundX, f.located&aroundX, 0
}

// members returns a domain's vertices, as places in its parent.
func (f *frame) members(d domain) []uint32 {
	switch d {
	case atX:
		return f.pivot[:1]
	case nearX:
		return f.nearX
	case ball:
		return f.expansion(wedges).members
	case far:
		return f.farMembers()
	case atY:
		return f.pivot[1:]
	case nearY:
		if f.low {
			return f.expansion(nearY).members
		}
		return f.arcsOf(wedges).row(f.pivot[1])
	case common:
		if f.low {
			return f.endsOfWedges().row(f.pivot[1])
		}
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
	switch {
	case d == linkX && !f.low:
		return &f.links[f.pivot[0]]
	case d == linkY:
		return &f.links[f.y]
	case d == withinBall: // like those of paths, its heads are vertices of the host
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
	case nearY:
		f.findNearY(e)
	case linkX:
		e.induce(&f.adjacency, f.nearX, f.places)
	case wedges:
		e.expand(f.visible(), f.nearX, f.places)
	case paths:
		e.choose(&f.adjacency, f.members(ball))
	case squares:
		e.choose(f.endsOfWedges(), f.members(nearY))
	case commonToX:
		e.choose(f.arcsOf(linkX), f.members(common))
	case commonToY:
		if f.low {
			e.between(&f.adjacency, f.hostVertices(common, 0), f.hostVertices(nearY, 1), f.places)
			break
		}
		x, _ := slices.BinarySearch(f.row(f.y), f.pivot[0])
		e.choose(f.arcsOf(linkY), f.arcsOf(linkY).row(uint32(x)))
	case commonToCommon:
		e.induce(f.arcsOf(linkX), f.members(common), f.places)
	case commonToReach:
		// Where much of the ball is reached, it is quicker to take all of it.
		f.wholeBall.choose(f.arcsOf(wedges), f.members(common))
		if f.wholeBall.arcs > f.size(ball) {
			f.wholeBall.members, f.reach = f.identity[:f.size(ball)], &f.wholeBall
		} else {
			e.expand(f.arcsOf(wedges), f.members(common), f.places)
			f.reach = e
		}
		return f.reach
	}
	return e
}

// visible returns the rows of x's neighbours, as far as the frame sees them.
func (f *frame) visible() *adjacency {
	if !f.low {
		return &f.adjacency
	}
	for _, a := range f.nearX {
		first := f.rows[a].first
		f.trimmed.rows[a] = span{first, first + uint32(len(f.below(a, f.pivot[0])))}
	}
	return &f.trimmed
}

func (f *frame) endsOfWedges() *adjacency {
	if !f.hasWedgeEnds {
		f.wedgeEnds.reverse(f.arcsOf(wedges), f.size(ball))
		f.hasWedgeEnds = true
	}
	return &f.wedgeEnds
}

// findNearY lists the neighbours of y that lie in a low frame's ball.
func (f *frame) findNearY(e *expansion) {
	members := f.members(ball)
	if f.found&(1<<ball) == 0 {
		f.found |= 1 << ball
		for place, v := range members {
			f.inBall[v] = uint32(place)
		}
	}
	e.members = e.members[:0]
	for _, v := range f.row(f.y) {
		if place := f.inBall[v]; int(place) < len(members) && members[place] == v {
			e.members = append(e.members, place)
		}
	}
}
