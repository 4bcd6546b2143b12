package match

import (
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
)

// frequency guesses the share of host vertices that could stand for v, from its
// colour and its links. It is 0 only if none can.
func (p *Pattern) frequency(v int) float64 {
	share := p.matrix[v][v].share(p.vertexShare)
	for u := range p.Order {
		if p.Linked(u, v) {
			share *= p.matrix[u][v].share(p.arcShare) * p.matrix[v][u].share(p.arcShare) / 2
		}
	}
	return share
}

// Possible reports whether the census has every colour that the pattern needs.
func (p *Pattern) Possible() bool { return p.frequency(p.bestNext(nil)) > 0 }

// bestNext returns the vertex to match after the placed ones: that with the most
// links to them, and of those the rarest, so that dead ends are met early.
func (p *Pattern) bestNext(placed []int) int {
	best, most := -1, -1
	for v := range p.Order {
		if slices.Contains(placed, v) {
			continue
		}
		links := 0
		for _, u := range placed {
			if p.Linked(u, v) {
				links++
			}
		}
		if links > most || links == most && p.frequency(v) < p.frequency(best) {
			best, most = v, links
		}
	}
	return best
}

// mayReplace reports whether two ways to lay one instance may have u and v in one
// place: the roots stay among themselves, and a pinned vertex stays.
func (p *Pattern) mayReplace(u, v int) bool {
	return u == v || (u < p.Roots) == (v < p.Roots) && !slices.Contains(p.pinned, u) && !slices.Contains(p.pinned, v)
}

// Symmetric reports whether a symmetry of the pattern takes each vertex of from to its counterpart in to.
func (p *Pattern) Symmetric(from, to []int) bool {
	for i := range from[:len(from)-1] {
		if !p.agree(from[:i+1], to[:i+1]) {
			return false
		}
	}
	return p.extends(from, to)
}

// agree reports whether the last vertices of from and to are alike towards all earlier ones.
func (p *Pattern) agree(from, to []int) bool {
	u, v := from[len(from)-1], to[len(to)-1]
	if !p.mayReplace(u, v) || slices.Contains(to[:len(to)-1], v) {
		return false
	}
	for i, a := range from {
		if b := to[i]; p.matrix[u][a] != p.matrix[v][b] || p.matrix[a][u] != p.matrix[b][v] {
			return false
		}
	}
	return true
}

// extends is Symmetric where all but the last vertices are known to agree.
func (p *Pattern) extends(from, to []int) bool {
	if !p.agree(from, to) {
		return false
	}
	if len(from) == p.Order {
		return true
	}
	from = append(slices.Clip(from), p.bestNext(from))
	for image := range p.Order {
		if p.extends(from, append(slices.Clip(to), image)) {
			return true
		}
	}
	return false
}

// DistinctStarts returns one vertex from each orbit in which a given host
// vertex may lie: those of the roots, if there are any.
func (p *Pattern) DistinctStarts() (starts []int) {
	for v := range p.Order {
		if p.Roots > 0 && v >= p.Roots {
			break
		}
		if !slices.ContainsFunc(starts, func(u int) bool { return p.Symmetric([]int{u}, []int{v}) }) {
			starts = append(starts, v)
		}
	}
	return starts
}

// A Plan is the sequence in which a search matches a pattern's vertices. The host
// vertices of its first few steps may be given.
type Plan struct {
	*Pattern
	steps    []step
	labelled bool // links have directions, or more than one label among them
}

// A step says what a host vertex must be like to stand for one of the pattern's.
// Sets of earlier steps are bits.
type step struct {
	vertex  int // of the pattern
	colour  demand
	degree  int
	linked  uint8                     // the earlier steps that it is linked to
	out, in [graphlet.MaxOrder]demand // by earlier step: the arcs from and to that step's vertex
	decided uint8                     // the earlier steps for which it matters whether it is
	above   uint8                     // the earlier steps whose host vertices must be lower
}

// Plan returns the plan for searches that are given the host vertices of some of the
// pattern's, which must include the pinned ones.
//
// An instance can be laid once for each symmetry. To keep one way, a step's host
// vertex must be the lowest in its orbit under the symmetries that fix the earlier
// steps (Grochow and Kellis, 2007). A given vertex has no such condition.
func (p *Pattern) Plan(given ...int) *Plan {
	sequence := slices.Clone(given)
	for len(sequence) < p.Order {
		sequence = append(sequence, p.bestNext(sequence))
	}
	steps := make([]step, p.Order)
	for j, v := range sequence {
		s := &steps[j]
		s.vertex, s.colour = v, p.matrix[v][v]
		for i, u := range sequence {
			if p.Linked(u, v) {
				s.degree++
			}
			if i >= j {
				continue
			}
			s.out[i], s.in[i] = p.matrix[u][v], p.matrix[v][u]
			if p.Linked(u, v) {
				s.linked |= 1 << i
			}
			if p.Linked(u, v) || s.out[i].span == 0 {
				s.decided |= 1 << i
			}
			if i >= len(given) && p.extends(sequence[:i+1], append(sequence[:i:i], v)) {
				s.above |= 1 << i
			}
		}
	}
	return &Plan{p, steps, p.first.Directed() || len(p.arcLabels) > 2 || len(p.arcLabels[1]) > 1}
}

// Leafless reports whether each of the pattern's vertices has two links or more. Its
// instances then avoid the vertices that Trees marks.
func (plan *Plan) Leafless() bool {
	return !slices.ContainsFunc(plan.steps, func(s step) bool { return s.degree < 2 })
}

// Trees marks the vertices that go if those with fewer than two neighbours are taken away,
// again and again: the trees that hang from the host's cycles.
func Trees(g *host.Graph) []bool {
	outside, degrees := make([]bool, g.Len()), make([]int32, g.Len())
	for v := range degrees {
		degrees[v] = int32(len(g.Neighbours(int32(v))))
	}
	for first := range int32(g.Len()) {
		for v := first; !outside[v] && degrees[v] < 2; {
			outside[v] = true
			neighbours := g.Neighbours(v)
			if at := slices.IndexFunc(neighbours, func(u int32) bool { return !outside[u] }); at >= 0 {
				v = neighbours[at]
				degrees[v]--
			}
		}
	}
	return outside
}
