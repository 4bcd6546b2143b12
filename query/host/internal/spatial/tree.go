package spatial

import (
	"context"
	"math"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/internal/bulk"
)

// leafSize is the most points that a node of a tree has without being halved.
const leafSize = 16

// A tree is a k-d tree. Its root is node 0.
type tree struct {
	points []Point
	nodes  []node
	pairs  [leafSize * leafSize]draft.Edge // room for joinLeaves
}

// A node holds the points from start to end. Its first child is the next node.
type node struct {
	box
	start, end int32
	second     int32 // its other child; 0 in a leaf
	earliest   int32 // the lowest vertex of its points
}

func newTree(points []Point) *tree {
	t := &tree{points: points, nodes: bulk.Make[node](len(points) / 4)[:0]}
	t.grow(0, int32(len(points)), boxOf(points))
	return t
}

// grow adds the node of some points that lie within bounds, and those below it.
func (t *tree) grow(start, end int32, bounds box) int32 {
	at, points := int32(len(t.nodes)), t.points[start:end]
	n := node{start: start, end: end, earliest: math.MaxInt32}
	t.nodes = append(t.nodes, n)
	if len(points) <= leafSize {
		n.box = boxOf(points)
		for i := range points {
			n.earliest = min(n.earliest, points[i].Vertex)
		}
	} else {
		if len(points) > 16*leafSize { // outliers must not decide the axis for long
			bounds = boxOf(points)
		}
		axis := bounds.widest()
		half := halve(points, axis)
		below, above := bounds.cut(axis, points[half].At[axis])
		t.grow(start, start+int32(half), below)
		n.second = t.grow(start+int32(half), end, above)
		a, b := &t.nodes[at+1], &t.nodes[n.second]
		n.earliest = min(a.earliest, b.earliest)
		for i := range n.low {
			n.low[i], n.high[i] = min(a.low[i], b.low[i]), max(a.high[i], b.high[i])
		}
	}
	t.nodes[at] = n
	return at
}

// squaredGap returns the squared distance from b to the box with the corners low and high.
func (b *box) squaredGap(low, high *[3]float64) float64 {
	// Twice the positive part of x is x + |x|, which needs no branch.
	gap := func(axis int) float64 {
		above, below := low[axis]-b.high[axis], b.low[axis]-high[axis]
		return (above + math.Abs(above)) + (below + math.Abs(below))
	}
	return squaredLength(gap(0), gap(1), gap(2)) / 4
}

// joinWithin adds the edges from the points of node i to later ones of node j.
func (t *tree) joinWithin(ctx context.Context, i, j int32, out *edgeList) {
	a, b := &t.nodes[i], &t.nodes[j]
	switch {
	case out.overflowed || a.squaredGap(&b.low, &b.high) > out.squaredReach:
	case a.second == 0 && b.second == 0:
		t.joinLeaves(a, b, out)
	case i == j:
		size := int(a.end - a.start)
		allJoined := squaredLength(a.high[0]-a.low[0], a.high[1]-a.low[1], a.high[2]-a.low[2]) <= out.squaredReach
		if ctx.Err() != nil || allJoined && !out.fits(size*(size-1)/2) {
			return
		}
		t.joinWithin(ctx, i+1, i+1, out)
		t.joinWithin(ctx, i+1, a.second, out)
		t.joinWithin(ctx, a.second, a.second, out)
	case a.end-a.start > b.end-b.start:
		t.joinWithin(ctx, i+1, j, out)
		t.joinWithin(ctx, a.second, j, out)
	default:
		t.joinWithin(ctx, i, j+1, out)
		t.joinWithin(ctx, i, b.second, out)
	}
}

// joinLeaves writes down every pair and keeps those within reach, which is quicker than
// a branch that the processor cannot predict.
func (t *tree) joinLeaves(a, b *node, out *edgeList) {
	kept := 0
	for i := a.start; i < a.end; i++ {
		p, others := &t.points[i], t.points[max(b.start, i+1):b.end]
		if b.squaredGap(&p.At, &p.At) > out.squaredReach {
			continue
		}
		for j := range others {
			t.pairs[kept] = draft.Edge{From: p.Vertex, To: others[j].Vertex}
			step := 0
			if squaredDistance(p, &others[j]) <= out.squaredReach {
				step = 1
			}
			kept += step
		}
	}
	out.addAll(t.pairs[:kept])
}

// A neighbour is a point as another sees it.
type neighbour struct {
	squaredDistance float64
	vertex          int32
	place           int32 // among the tree's points
}

// nearer orders neighbours by distance, and then by vertex.
func (a neighbour) nearer(b neighbour) bool {
	return a.squaredDistance < b.squaredDistance || a.squaredDistance == b.squaredDistance && a.vertex < b.vertex
}

// joinNearest adds an edge from each point to its k nearest. Unless directed is set,
// two points that choose each other get one edge.
func (t *tree) joinNearest(ctx context.Context, k int, directed bool, out *edgeList) {
	if math.IsInf(out.squaredReach, 1) && !out.fits(k*len(t.points)/2) {
		return
	}
	nobody := neighbour{out.squaredReach, math.MaxInt32, -1}
	best, farthest := make([]neighbour, k), bulk.Make[neighbour](len(t.points))
	for i := range int32(len(t.points)) {
		if i%1024 == 0 && (ctx.Err() != nil || out.overflowed) {
			return
		}
		for j := range best {
			best[j] = nobody
		}
		p := &t.points[i]
		t.searchAround(0, i, best)
		farthest[i] = best[k-1]
		for _, n := range best {
			if n.place < 0 {
				break
			}
			mutual := n.place < i && !farthest[n.place].nearer(neighbour{n.squaredDistance, p.Vertex, i})
			if directed || !mutual {
				out.add(p.Vertex, n.vertex)
			}
		}
	}
}

// searchAround is search for the point at a place within the node. It starts at that point's leaf.
func (t *tree) searchAround(at, place int32, best []neighbour) {
	p, own, other := &t.points[place], at+1, t.nodes[at].second
	if other == 0 {
		t.search(at, p, best)
		return
	}
	if place >= t.nodes[other].start {
		own, other = other, own
	}
	t.searchAround(own, place, best)
	if n := &t.nodes[other]; (neighbour{n.squaredGap(&p.At, &p.At), n.earliest, other}).nearer(best[len(best)-1]) {
		t.search(other, p, best)
	}
}

// search improves best, the nearest neighbours of p so far in order, with the points of a node.
func (t *tree) search(at int32, p *Point, best []neighbour) {
	n, last := &t.nodes[at], len(best)-1
	if n.second == 0 {
		for i := n.start; i < n.end; i++ {
			q := &t.points[i]
			found := neighbour{squaredDistance(p, q), q.Vertex, i}
			if !found.nearer(best[last]) || q == p {
				continue
			}
			j := last
			for ; j > 0 && found.nearer(best[j-1]); j-- {
				best[j] = best[j-1]
			}
			best[j] = found
		}
		return
	}
	// No point of a child is nearer than its box, or wins a tie against its earliest vertex.
	a, b := &t.nodes[at+1], &t.nodes[n.second]
	near := neighbour{a.squaredGap(&p.At, &p.At), a.earliest, at + 1}
	far := neighbour{b.squaredGap(&p.At, &p.At), b.earliest, n.second}
	if far.nearer(near) {
		near, far = far, near
	}
	if near.nearer(best[last]) {
		t.search(near.place, p, best)
	}
	if far.nearer(best[last]) {
		t.search(far.place, p, best)
	}
}
