package find

import (
	"fmt"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
)

// A pattern is the form that is sought, with what is known of it in the host.
type pattern struct {
	host   *host.Graph
	order  int
	roots  int
	matrix [][]uint16
	// The shares of the host's vertices, and of the ends of its links, by colour.
	vertexShare, arcShare []float64
}

func newPattern(g *host.Graph, form graphlet.Form, kind graphlet.Kind) (*pattern, error) {
	// This checks the length, the kind and the roots. A form that is too long
	// must not reach it, as its search could be slow.
	if most := graphlet.FormLen(graphlet.MaxOrder, g.Directed()); len(form) > most {
		return nil, fmt.Errorf("the form has %d entries: the highest order, %d, has %d", len(form), graphlet.MaxOrder, most)
	}
	if _, err := graphlet.Canonical(form, g.Directed(), kind); err != nil {
		return nil, err
	}
	order := form.Order(g.Directed())
	t := g.Type(order)
	if err := t.Check(form); err != nil {
		return nil, err
	}
	p := &pattern{g, order, int(kind), form.Matrix(g.Directed()), make([]float64, t.VertexColours), make([]float64, t.EdgeColours+1)}
	perVertex, perArc := 1/float64(g.Len()), 1/float64(2*g.Links())
	for v := range int32(g.Len()) {
		p.vertexShare[g.Colour(v)] += perVertex
		out, _ := g.Arcs(v)
		for _, colour := range out {
			p.arcShare[colour] += perArc
		}
	}
	return p, nil
}

func (p *pattern) linked(u, v int) bool { return u != v && p.matrix[u][v]|p.matrix[v][u] != 0 }

// frequency guesses the share of host vertices that could stand for v, from its
// colour and its links. It is 0 only if none can.
func (p *pattern) frequency(v int) float64 {
	share := p.vertexShare[p.matrix[v][v]]
	for u := range p.order {
		if p.linked(u, v) {
			share *= p.arcShare[p.matrix[u][v]] * p.arcShare[p.matrix[v][u]] / 2
		}
	}
	return share
}

// possible reports whether the host has enough vertices, and every colour needed.
func (p *pattern) possible() bool {
	return p.order <= p.host.Len() && p.frequency(p.bestStart()) > 0
}

func (p *pattern) bestStart() int { return p.bestNext(nil) }

// bestNext returns the vertex to match after the placed ones: that with the most
// links to them, and of those the rarest, so that dead ends are met early.
func (p *pattern) bestNext(placed []int) int {
	best, most := -1, -1
	for v := range p.order {
		if slices.Contains(placed, v) {
			continue
		}
		links := 0
		for _, u := range placed {
			if p.linked(u, v) {
				links++
			}
		}
		if links > most || links == most && p.frequency(v) < p.frequency(best) {
			best, most = v, links
		}
	}
	return best
}

// symmetric reports whether an automorphism that keeps the roots among
// themselves takes each vertex of from to its counterpart in to. Their last
// pair is checked here; the others must be known to agree.
func (p *pattern) symmetric(from, to []int) bool {
	u, v := from[len(from)-1], to[len(to)-1]
	if (u < p.roots) != (v < p.roots) || slices.Contains(to[:len(to)-1], v) {
		return false
	}
	for i, a := range from {
		if b := to[i]; p.matrix[u][a] != p.matrix[v][b] || p.matrix[a][u] != p.matrix[b][v] {
			return false
		}
	}
	if len(from) == p.order {
		return true
	}
	from = append(slices.Clip(from), p.bestNext(from))
	for image := range p.order {
		if p.symmetric(from, append(slices.Clip(to), image)) {
			return true
		}
	}
	return false
}

// distinctStarts returns one vertex from each orbit in which a given host
// vertex may lie: those of the roots, if there are any.
func (p *pattern) distinctStarts() (starts []int) {
	for v := range p.order {
		if p.roots > 0 && v >= p.roots {
			break
		}
		if !slices.ContainsFunc(starts, func(u int) bool { return p.symmetric([]int{u}, []int{v}) }) {
			starts = append(starts, v)
		}
	}
	return starts
}

// A step says what a host vertex must be like to stand for one of the form's.
// Sets of earlier steps are bits.
type step struct {
	vertex  int // of the form
	colour  uint16
	degree  int
	linked  uint8                     // the earlier steps that it is linked to
	out, in [graphlet.MaxOrder]uint16 // by earlier step: the arcs from and to that step's vertex
	above   uint8                     // the earlier steps whose host vertices must be lower
}

// plan returns the steps that match the form's vertices, from first on.
//
// A vertex set matches once for each automorphism. To keep one match, a step's
// host vertex must be the lowest in its orbit under the automorphisms that fix
// the earlier steps (Grochow and Kellis, 2007). A pinned first vertex is given,
// and so has no such condition.
func (p *pattern) plan(first int, pinned bool) []step {
	sequence := []int{first}
	for len(sequence) < p.order {
		sequence = append(sequence, p.bestNext(sequence))
	}
	steps := make([]step, p.order)
	for j, v := range sequence {
		s := &steps[j]
		s.vertex, s.colour = v, p.matrix[v][v]
		for i, u := range sequence {
			if p.linked(u, v) {
				s.degree++
			}
			if i >= j {
				continue
			}
			if s.out[i], s.in[i] = p.matrix[u][v], p.matrix[v][u]; p.linked(u, v) {
				s.linked |= 1 << i
			}
			if (i > 0 || !pinned) && p.symmetric(sequence[:i+1], append(sequence[:i:i], v)) {
				s.above |= 1 << i
			}
		}
	}
	return steps
}
