package find

import (
	"fmt"
	"math"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/pattern"
)

// colours are those from low up to low + span. Among those of an arc, 0 is none.
type colours struct{ low, span uint16 }

func (c colours) has(colour uint16) bool { return colour-c.low <= c.span }

// share returns the sum of the colours' shares.
func (c colours) share(shares []float64) (sum float64) {
	for _, share := range shares[c.low:min(len(shares), int(c.low)+int(c.span)+1)] {
		sum += share
	}
	return sum
}

// A target is the pattern that is sought, with what is known of it in the host.
type target struct {
	host    *host.Graph
	order   int
	roots   int
	induced bool
	matrix  [graphlet.MaxOrder][graphlet.MaxOrder]colours
	// ambiguous says that a subgraph may match in ways that no symmetry relates.
	ambiguous bool
	// The shares of the host's vertices, and of the ends of its links, by colour.
	vertexShare, arcShare []float64
}

func newTarget(g *host.Graph, sought pattern.Pattern, opts Options) (*target, error) {
	if g.Combined() != g {
		return nil, fmt.Errorf("a search cannot be made with %s", "--each-label")
	}
	form := sought.Form
	// This checks the length, the kind and the roots. A form that is too long
	// must not reach it, as its search could be slow.
	if most := graphlet.FormLen(graphlet.MaxOrder, g.Directed()); len(form) > most {
		return nil, fmt.Errorf("the form has %d entries: the highest order, %d, has %d", len(form), graphlet.MaxOrder, most)
	}
	if _, err := graphlet.Canonical(form, g.Directed(), opts.Kind); err != nil {
		return nil, err
	}
	order := form.Order(g.Directed())
	t := g.Type(order)
	if err := t.Check(form); err != nil {
		return nil, err
	}
	if sought.Any != nil && len(sought.Any) != len(form) {
		return nil, fmt.Errorf("the form has %d entries, but Any has %d", len(form), len(sought.Any))
	}
	p := &target{host: g, order: order, roots: int(opts.Kind), induced: !opts.NonInduced,
		vertexShare: make([]float64, t.VertexColours), arcShare: make([]float64, t.EdgeColours+1)}
	for u := range order {
		for v := range order {
			entry := graphlet.Index(u, v, g.Directed())
			c := colours{low: form[entry]}
			if sought.Any != nil && sought.Any[entry] && u == v {
				c = colours{0, math.MaxUint16}
			} else if sought.Any != nil && sought.Any[entry] && c.low > 0 {
				c = colours{1, math.MaxUint16 - 1}
			} else if u != v && c.low == 0 && opts.NonInduced {
				c.span = math.MaxUint16
			}
			p.matrix[u][v] = c
		}
	}
	p.ambiguous = sought.Any != nil && p.hasOtherMatches()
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

func (p *target) arc(u, v int) bool    { return u != v && p.matrix[u][v].low > 0 }
func (p *target) linked(u, v int) bool { return p.arc(u, v) || p.arc(v, u) }

// frequency guesses the share of host vertices that could stand for v, from its
// colour and its links. It is 0 only if none can.
func (p *target) frequency(v int) float64 {
	share := p.matrix[v][v].share(p.vertexShare)
	for u := range p.order {
		if p.linked(u, v) {
			share *= p.matrix[u][v].share(p.arcShare) * p.matrix[v][u].share(p.arcShare) / 2
		}
	}
	return share
}

// possible reports whether the host has enough vertices, and every colour needed.
func (p *target) possible() bool {
	return p.order <= p.host.Len() && p.frequency(p.bestStart()) > 0
}

func (p *target) bestStart() int { return p.bestNext(nil) }

// bestNext returns the vertex to match after the placed ones: that with the most
// links to them, and of those the rarest, so that dead ends are met early.
func (p *target) bestNext(placed []int) int {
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
func (p *target) symmetric(from, to []int) bool {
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
func (p *target) distinctStarts() (starts []int) {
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
	colour  colours
	degree  int
	linked  uint8                      // the earlier steps that it is linked to
	out, in [graphlet.MaxOrder]colours // by earlier step: the arcs from and to that step's vertex
	decided uint8                      // the earlier steps for which it matters whether it is
	above   uint8                      // the earlier steps whose host vertices must be lower
}

// steps returns the plan that matches the form's vertices, from first on.
//
// A vertex set matches once for each automorphism. To keep one match, a step's
// host vertex must be the lowest in its orbit under the automorphisms that fix
// the earlier steps (Grochow and Kellis, 2007). A pinned first vertex is given,
// and so has no such condition.
func (p *target) steps(first int, pinned bool) []step {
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
			if p.induced || p.linked(u, v) {
				s.decided |= 1 << i
			}
			if (i > 0 || !pinned) && p.symmetric(sequence[:i+1], append(sequence[:i:i], v)) {
				s.above |= 1 << i
			}
		}
	}
	return steps
}
