package disconnected

import (
	"math/bits"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// An id names a pattern: twice its place in the table, plus 1 if it is an edge
// orbit whose form starts with the root's V.
type id int32

func (p id) flipped() bool { return p&1 == 1 }

// patterns names the patterns of one kind, and memoises how they are made of parts.
type patterns struct {
	kind     graphlet.Kind
	directed bool
	maxOrder int
	table    tally.Table
	facts    []facts // by id

	canoniser graphlet.Canoniser
	form      graphlet.Form
	vertices  []int
}

type facts struct {
	order, components uint8
	covered           bool // covers has been worked out
	covers            []id
	// unions holds, for a connected pattern, the ids of its disjoint unions with
	// the host's first few graphlets.
	unions []id
}

// A skeleton holds each vertex's neighbours as bits.
type skeleton [graphlet.MaxOrder]uint

func skeletonOf(f graphlet.Form, directed bool) (s skeleton) {
	for v := range f.Order(directed) {
		for u := range v {
			if f[graphlet.Index(u, v, directed)]|f[graphlet.Index(v, u, directed)] != 0 {
				s[u] |= 1 << v
				s[v] |= 1 << u
			}
		}
	}
	return s
}

func (s *skeleton) neighbours(set uint) (all uint) {
	for ; set != 0; set &= set - 1 {
		all |= s[bits.TrailingZeros(set)]
	}
	return all
}

// component returns the part of a set that is connected, within it, to its first vertex.
func (s *skeleton) component(set uint) uint {
	for reached := set & -set; ; {
		more := reached | s.neighbours(reached)&set
		if more == reached {
			return reached
		}
		reached = more
	}
}

// intern returns the id of a canonical form.
func (p *patterns) intern(f graphlet.Form, flipped bool) id {
	pattern := 2 * id(p.table.Intern(f))
	if int(pattern) == len(p.facts) {
		order, s := f.Order(p.directed), skeletonOf(f, p.directed)
		about := facts{order: uint8(order)}
		for left := uint(1)<<order - 1; left != 0; left &^= s.component(left) {
			about.components++
		}
		p.facts = append(p.facts, about, about)
	}
	if flipped {
		pattern++
	}
	return pattern
}

func (p *patterns) formOf(pattern id) graphlet.Form { return p.table.Form(int32(pattern / 2)) }

// union returns the disjoint union of the subgraphs that the sets a and b
// induce in the forms fa and fb. The roots are fa's, the other way round if it
// is flipped.
func (p *patterns) union(fa graphlet.Form, a uint, flipped bool, fb graphlet.Form, b uint) id {
	sizeA := bits.OnesCount(a)
	length := graphlet.FormLen(sizeA+bits.OnesCount(b), p.directed)
	p.form = slices.Grow(p.form[:0], length)[:length]
	clear(p.form)
	p.copyPart(0, fa, a, flipped)
	p.copyPart(sizeA, fb, b, false)
	p.form = p.canoniser.Canonical(p.form, p.form, p.directed, p.kind)
	return p.intern(p.form, p.kind == graphlet.EdgeOrbit && p.canoniser.Labelling()[0] == 1)
}

// copyPart copies the subgraph that a set induces in f into p.form, from the
// vertex first on.
func (p *patterns) copyPart(first int, f graphlet.Form, set uint, flipped bool) {
	vertices := p.vertices[:0]
	for ; set != 0; set &= set - 1 {
		vertices = append(vertices, bits.TrailingZeros(set))
	}
	p.vertices = vertices
	if flipped {
		vertices[0], vertices[1] = vertices[1], vertices[0]
	}
	for j, v := range vertices {
		for i, u := range vertices[:j+1] {
			p.form[graphlet.Index(first+i, first+j, p.directed)] = f[graphlet.Index(u, v, p.directed)]
			if p.directed {
				p.form[graphlet.Index(first+j, first+i, true)] = f[graphlet.Index(v, u, true)]
			}
		}
	}
}

// everyVertex returns the set of all of a form's vertices.
func (p *patterns) everyVertex(f graphlet.Form) uint { return 1<<f.Order(p.directed) - 1 }

// unions returns the disjoint unions of a connected pattern with each of some
// graphlets, which must be a prefix of the same list in every call.
func (p *patterns) unions(pattern id, graphlets []total) []id {
	unions := p.facts[pattern].unions
	for len(unions) < len(graphlets) {
		fa, fb := p.formOf(pattern), graphlets[len(unions)].form
		unions = append(unions, p.union(fa, p.everyVertex(fa), pattern.flipped(), fb, p.everyVertex(fb)))
	}
	p.facts[pattern].unions = unions
	return unions
}

// covers returns the disjoint union of A and B for each way to cover a pattern
// with a connected set A that holds the roots, and a set B that overlaps A or is
// linked to it, within the highest order.
func (p *patterns) covers(pattern id) []id {
	if p.facts[pattern].covered {
		return p.facts[pattern].covers
	}
	f := p.formOf(pattern)
	s, all, roots := skeletonOf(f, p.directed), p.everyVertex(f), uint(1)<<p.kind-1
	spare := p.maxOrder - bits.OnesCount(all)
	var covers []id
	for a := uint(1); a <= all; a++ {
		if a&roots != roots || s.component(a) != a {
			continue
		}
		if s.neighbours(a)&^a != 0 {
			covers = append(covers, p.union(f, a, pattern.flipped(), f, all&^a))
		}
		for overlap := a; spare > 0 && overlap != 0; overlap = (overlap - 1) & a {
			if bits.OnesCount(overlap) <= spare {
				covers = append(covers, p.union(f, a, pattern.flipped(), f, all&^a|overlap))
			}
		}
	}
	// Graphlets are solved once, so only orbits' covers are worth their memory.
	if p.kind != graphlet.Graphlet {
		p.facts[pattern].covered, p.facts[pattern].covers = true, covers
	}
	return covers
}
