package spatial

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"

	"orbitcat/query/internal/bulk"
)

// joinDelaunay adds the edges of a Delaunay triangulation. Points at one place are
// joined to each other, and share that place's neighbours.
func joinDelaunay(ctx context.Context, points []Point, whole bool, out *edgeList) {
	places, others := distinctPlaces(points)
	for _, list := range others {
		if !out.fits(len(list) * (len(list) - 1) / 2) {
			return
		}
	}
	m := mesh{predicates: predicates{whole: whole}, points: places, arcs: bulk.Make[arc](6 * len(places))[:0]}
	if len(places) > 1 {
		m.triangulate(ctx, 0, int32(len(places)), boxOf(places))
	}
	if ctx.Err() != nil {
		return
	}
	for e := int32(0); int(e) < len(m.arcs); e += 2 {
		if m.arcs[e].from == removed || squaredDistance(m.from(e), m.to(e)) > out.squaredReach {
			continue
		}
		u, v := m.from(e).Vertex, m.to(e).Vertex
		if len(others) == 0 {
			out.add(u, v)
			continue
		}
		us, vs := []int32{u}, []int32{v}
		if list, ok := others[u]; ok {
			us = list
		}
		if list, ok := others[v]; ok {
			vs = list
		}
		for i := 0; i < len(us) && out.fits(len(vs)); i++ {
			for _, v := range vs {
				out.add(us[i], v)
			}
		}
	}
	for _, p := range places {
		list := others[p.Vertex]
		for i := 0; i < len(list) && out.fits(i); i++ {
			for _, u := range list[:i] {
				out.add(u, list[i])
			}
		}
	}
}

// distinctPlaces keeps the first point at each place. For each that is not alone
// there, it lists all vertices at its place.
func distinctPlaces(points []Point) (places []Point, others map[int32][]int32) {
	// A table with open addressing holds each place's index plus 1.
	slots, salt := bulk.Make[int32](2*len(points)), rand.Uint64()
	places, others = points[:0], make(map[int32][]int32)
	for _, p := range points {
		high, low := bits.Mul64(bitsOf(p.At[0])^salt, bitsOf(p.At[1])^bits.RotateLeft64(salt, 32))
		at, _ := bits.Mul64((high^low)*0x9e3779b97f4a7c15, uint64(len(slots)))
		for slots[at] != 0 && places[slots[at]-1].At != p.At {
			if at++; at == uint64(len(slots)) {
				at = 0
			}
		}
		if slots[at] == 0 {
			places = append(places, p)
			slots[at] = int32(len(places))
			continue
		}
		first := places[slots[at]-1].Vertex
		if others[first] == nil {
			others[first] = []int32{first}
		}
		others[first] = append(others[first], p.Vertex)
	}
	return places, others
}

// bitsOf returns the same bits for 0 and -0.
func bitsOf(x float64) uint64 {
	if x == 0 {
		return 0
	}
	return math.Float64bits(x)
}

// A mesh is a triangulation in the making, by the divide and conquer of Guibas and
// Stolfi (1985), with cuts along either axis as in Dwyer (1987). Points on one line
// give a path, and the time is O(n log n) whatever the points.
//
// Each edge is two opposite arcs, e and e^1.
type mesh struct {
	predicates
	points []Point
	arcs   []arc
	unused []int32 // edges that were removed
}

// An arc leaves a point. Next and previous are the arcs that leave it just anticlockwise
// and just clockwise of this one.
type arc struct{ from, next, previous int32 }

// removed is the start of an arc that is no longer in the mesh.
const removed = -1

func (m *mesh) from(e int32) *Point { return &m.points[m.arcs[e].from] }

func (m *mesh) to(e int32) *Point { return m.from(e ^ 1) }

// alongLeft returns the arc that follows e around the face on its left.
func (m *mesh) alongLeft(e int32) int32 { return m.arcs[e^1].previous }

// alongRight returns the arc that follows e around the face on its right.
func (m *mesh) alongRight(e int32) int32 { return m.arcs[e^1].next }

// newEdge returns the arc from u to v of an edge that touches no other.
func (m *mesh) newEdge(u, v int32) int32 {
	e := int32(len(m.arcs))
	if n := len(m.unused); n > 0 {
		e, m.unused = m.unused[n-1], m.unused[:n-1]
	} else {
		m.arcs = append(m.arcs, arc{}, arc{})
	}
	m.arcs[e], m.arcs[e^1] = arc{u, e, e}, arc{v, e ^ 1, e ^ 1}
	return e
}

// insert puts the lone arc e just anticlockwise of another from the same point.
func (m *mesh) insert(e, after int32) {
	next := m.arcs[after].next
	m.arcs[e].previous, m.arcs[e].next = after, next
	m.arcs[after].next, m.arcs[next].previous = e, e
}

// connect returns a new arc from the end of a to the start of b, across the face on their left.
func (m *mesh) connect(a, b int32) int32 {
	e := m.newEdge(m.arcs[a^1].from, m.arcs[b].from)
	m.insert(e, m.alongLeft(a))
	m.insert(e^1, b)
	return e
}

func (m *mesh) remove(e int32) {
	for _, side := range [2]int32{e, e ^ 1} {
		a := &m.arcs[side]
		m.arcs[a.previous].next, m.arcs[a.next].previous, a.from = a.next, a.previous, removed
	}
	m.unused = append(m.unused, e)
}

// triangulate joins two or more points that lie within bounds. It returns an arc of
// their convex hull that has the outside on its right.
func (m *mesh) triangulate(ctx context.Context, start, end int32, bounds box) int32 {
	const many = 256
	points := m.points[start:end]
	switch {
	case len(points) == 2 || len(points) > many && ctx.Err() != nil:
		return m.newEdge(start, start+1)
	case len(points) == 3:
		return m.triangle(start)
	case len(points) > many: // outliers must not decide the axis for long
		bounds = boxOf(points)
	}
	axis := bounds.widest()
	middle := start + int32(halve(points, axis))
	below, above := bounds.cut(axis, m.points[middle].At[axis])
	left, right := m.triangulate(ctx, start, middle, below), m.triangulate(ctx, middle, end, above)
	return m.merge(m.arcs[m.extreme(left, axis, false)].previous, m.extreme(right, axis, true))
}

// triangle joins the three points from start on.
func (m *mesh) triangle(start int32) int32 {
	p := m.points[start : start+3]
	for _, i := range [...]int{0, 1, 0} {
		if before(&p[i+1], &p[i], 0) {
			p[i], p[i+1] = p[i+1], p[i]
		}
	}
	a, b := m.newEdge(start, start+1), m.newEdge(start+1, start+2)
	m.insert(b, a^1)
	switch {
	case m.turnsLeft(&p[0], &p[1], &p[2]):
		m.connect(b, a)
	case m.turnsLeft(&p[0], &p[2], &p[1]):
		return m.connect(b, a) ^ 1
	}
	return a
}

// extreme walks around a hull from one of its arcs, and returns the arc that leaves
// the first point along an axis, or else the last.
func (m *mesh) extreme(hull int32, axis int, first bool) int32 {
	best := hull
	for e := m.alongRight(hull); e != hull; e = m.alongRight(e) {
		if before(m.from(e), m.from(best), axis) == first {
			best = e
		}
	}
	return best
}

// merge joins two triangulations that lie side by side. The arc left leaves the last point
// of the first clockwise around its hull, and right the first point of the second
// anticlockwise. It returns their lower tangent, which has the outside on its right.
func (m *mesh) merge(left, right int32) int32 {
	for {
		if m.turnsLeft(m.from(right), m.from(left), m.to(left)) {
			left = m.alongLeft(left)
		} else if m.turnsLeft(m.from(left), m.to(right), m.from(right)) {
			right = m.alongRight(right)
		} else {
			break
		}
	}
	// The base runs from right to left, and rises by one triangle at each step.
	base := m.connect(right^1, left)
	tangent := base ^ 1
	for {
		l, r := m.to(base), m.from(base)
		left, right = m.arcs[base^1].next, m.arcs[base].previous
		leftAbove, rightAbove := m.turnsLeft(m.to(left), l, r), m.turnsLeft(m.to(right), l, r)
		for next := m.arcs[left].next; leftAbove && next != base^1 && m.inCircle(l, r, m.to(left), m.to(next)); next = m.arcs[left].next {
			m.remove(left)
			left = next
		}
		for next := m.arcs[right].previous; rightAbove && next != base && m.inCircle(l, r, m.to(right), m.to(next)); next = m.arcs[right].previous {
			m.remove(right)
			right = next
		}
		switch {
		case !leftAbove && !rightAbove:
			return tangent
		case !leftAbove || rightAbove && m.inCircle(m.to(left), l, r, m.to(right)):
			base = m.connect(right, base^1)
		default:
			base = m.connect(base^1, left^1)
		}
	}
}
