package order6

import (
	"math/rand/v2"
	"slices"

	"orbitcat/query/host"
)

const (
	// maxSamples is the number of arcs from which the domains' sizes are estimated.
	maxSamples = 1024
	// maxProbes is the number of a list's vertices that are looked for in another.
	maxProbes = 48
)

// A survey is a host as the engine sees it, with estimates of its sizes.
type survey struct {
	graph, whole            *graph // with twins merged, if that pays, and without
	sizes, wholeSizes       *sizes
	lowSizes, wholeLowSizes *sizes // of the domains in low frames
}

func newSurvey(h *host.Graph, p palette, threads int) survey {
	s := survey{graph: newGraph(h, p, findTwins(h), threads)}
	s.sizes, s.lowSizes = sampleSizes(s.graph)
	s.whole, s.wholeSizes, s.wholeLowSizes = s.graph, s.sizes, s.lowSizes
	if s.graph.merged {
		s.whole = newGraph(h, p, nil, threads)
		s.wholeSizes, s.wholeLowSizes = sampleSizes(s.whole)
	}
	return s
}

// keepTwinsApart undoes the merging of twins where the searches of order 5, which cannot
// merge them, gain more. Without them, time follows the wedges of the merged graph.
func (s *survey) keepTwinsApart() {
	const middlesPerWedge = 4 // that take as long
	if 2*s.graph.vertices() > s.whole.vertices() && s.wholeSizes.thetaMiddles < middlesPerWedge*s.sizes.cells[wedges] {
		s.graph, s.sizes, s.lowSizes = s.whole, s.wholeSizes, s.wholeLowSizes
	}
}

// viewOf returns the graph that a search runs in.
func (s *survey) viewOf(sr *search) (*graph, *sizes) {
	if sr.injective {
		return s.whole, s.wholeSizes
	}
	return s.graph, s.sizes
}

// A sampler takes short random walks, each of which stands for so many arcs.
type sampler struct {
	*graph
	*sizes
	low    *sizes
	rng    *rand.Rand
	weight float64
	// found is scratch for the last two intersections.
	found [2][]uint32
}

// sampleSizes estimates the sizes of the domains from walks that start on evenly spaced arcs.
func sampleSizes(g *graph) (all, low *sizes) {
	arcs := len(g.heads)
	step := max(5, arcs/maxSamples) | 1
	s := sampler{graph: g, sizes: &sizes{}, low: &sizes{}, rng: rand.New(rand.NewPCG(0, 0)), weight: float64(step)}
	c, next := &s.cells, step/2
	for x := range uint32(g.vertices()) {
		degree := float64(len(g.row(x)))
		for c[wedges] += degree * degree; next < int(g.rows[x].end); next += step {
			s.walk(x, g.heads[next])
			s.walkTriangles(x, g.heads[next])
		}
	}
	c[everywhere], c[atX] = float64(g.vertices()), float64(g.vertices())
	c[nearX], c[atY], c[hostArcs] = float64(arcs), float64(arcs), float64(arcs)
	c[nearY], c[linkX], c[commonToY], c[commonToReach], c[withinBall] = c[wedges], c[common], c[commonToX], c[linkY], c[paths]
	c[far], c[reach] = min(c[paths], c[atX]*c[atX]), c[commonToReach]/3
	s.nearXByArc, s.linkXByArc = c[wedges], c[linkY]
	l := &s.low.cells
	l[everywhere], l[atX], l[nearX], l[hostArcs] = c[everywhere], c[atX], c[nearX]/2, c[hostArcs]
	l[atY], l[common], l[wedges], l[linkX], l[withinBall] = l[ball], s.lowWedges, s.lowWedges, c[linkX]/3, l[paths]
	l[commonToY], l[reach] = l[commonToX], l[commonToReach]/3
	return s.sizes, s.low
}

// draw returns the neighbours of one of some vertices.
func (s *sampler) draw(from []uint32) []uint32 { return s.row(from[s.rng.IntN(len(from))]) }

// walk takes a step on from the arc x-y.
func (s *sampler) walk(x, y uint32) {
	near, end := s.row(x), s.row(y)[s.rng.IntN(len(s.row(y)))]
	ways, ends := s.weight*float64(len(s.row(y))), s.row(end)
	_, middles := s.intersect(near, ends)
	middles = max(1, middles) // y is one
	s.cells[squares] += ways * middles
	s.cells[ball] += ways / middles
	s.cells[paths] += ways / middles * float64(len(ends))
	if end > x && len(near) >= 3 && y < near[len(near)-2] {
		s.thetaWedges += ways
	}
	if end > x && middles >= 3 {
		s.thetaPairs, s.thetaMiddles = s.thetaPairs+ways/middles, s.thetaMiddles+ways
	}
	if low := s.below(y, x); y < x && len(low) > 0 {
		s.walkLow(s.below(x, x), low)
	}
}

// walkLow takes a step on from a neighbour of x that is below it. near and low are
// the neighbours of the two that are below x.
func (s *sampler) walkLow(near, low []uint32) {
	ways, ends, c := s.weight*float64(len(low)), s.draw(low), &s.low.cells
	s.lowWedges += ways
	_, middles := s.intersect(near, ends)
	if middles >= 3 {
		s.polePairs += ways * float64(len(low)) / 2
	}
	pairs := ways / max(1, middles)
	_, triangles := s.intersect(near, low)
	_, returns := s.intersect(near, s.draw(ends))
	c[ball] += pairs
	c[paths] += pairs * float64(len(ends))
	c[nearY] += pairs * float64(len(ends))
	c[squares] += pairs * float64(len(ends)) * returns
	c[commonToX] += ways * triangles
	c[commonToReach] += ways * float64(len(low))
	s.low.nearXByArc += pairs * float64(len(near))
}

// walkTriangles grows a clique from the arc x-y.
func (s *sampler) walkTriangles(x, y uint32) {
	shared, size := s.intersect(s.row(x), s.row(y))
	if size == 0 {
		return
	}
	triangles, third, scale := s.weight*size, s.draw(shared), size/float64(len(shared))
	s.triangleArcs += s.weight
	s.cells[common] += triangles
	s.cells[linkY] += triangles * float64(len(s.row(x))+len(s.row(y))) / 2
	s.maskWords += triangles * float64(len(third)) * float64(int(size)/64)
	inner, fourths := s.intersect(shared, third)
	if fourths > 0 {
		_, fifths := s.intersect(inner, s.draw(inner))
		s.cells[commonToCommon] += triangles * scale * fourths
		s.fiveCliques += triangles * scale * fourths * scale * fifths
	}
	_, toX := s.intersect(s.row(x), third)
	s.cells[commonToX] += triangles * toX
}

// intersect returns some of the vertices that two ascending lists share, which
// outlast its next call, and an estimate of their number.
func (s *sampler) intersect(a, b []uint32) (some []uint32, all float64) {
	if len(a) > len(b) {
		a, b = b, a
	}
	step := len(a)/maxProbes + 1
	some = s.found[0][:0]
	for i := s.rng.IntN(step); i < len(a); i += step {
		j, found := slices.BinarySearch(b, a[i])
		b = b[j:]
		if found {
			some = append(some, a[i])
		}
	}
	s.found = [2][]uint32{s.found[1], some}
	return some, float64(step * len(some))
}
