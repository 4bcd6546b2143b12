package match

import (
	"cmp"
	"slices"

	"orbitcat/catalogue/graphlet"
)

// A pattern that leaves something open can be laid on one instance in ways that
// are not symmetries of the pattern: "A=red; A - B" fits an edge between two red
// vertices from either end. Only the way with the lowest vertices is kept.

// A relabelling takes each of the pattern's vertices to another.
type relabelling [graphlet.MaxOrder]int

// A claim is what an instance holds of one vertex or arc of the host.
type claim struct {
	covered bool
	// Where a host counts each label, instances differ if they name different labels
	// of something that has several.
	named *carriers
}

func (p *Pattern) claim(d demand, isArc bool, colour uint16) claim {
	switch {
	case isArc && (colour == 0 || d.low == 0 && !d.either):
		return claim{}
	case p.isSeveral(isArc, colour):
		return claim{true, d.carriers}
	}
	return claim{covered: true}
}

// sameClaim reports whether two demands can both be met by a colour, in the same instance.
func (p *Pattern) sameClaim(a, b demand, isArc bool, colour uint16) bool {
	return a.has(colour) && b.has(colour) && p.claim(a, isArc, colour) == p.claim(b, isArc, colour)
}

// relabel tries the relabellings that keep the links, until accept takes one. The images
// of each vertex from u on are tried in the sequence of images. Wherever a vertex or
// an arc goes to one with another demand, fits must hold.
func (p *Pattern) relabel(r *relabelling, u int, images []int, fits func(want demand, imageU, imageV int) bool, accept func() bool) bool {
	if u == p.Order {
		return accept()
	}
	keeps := func(u, v int) bool { return p.matrix[u][v] == p.matrix[r[u]][r[v]] || fits(p.matrix[u][v], r[u], r[v]) }
	for _, r[u] = range images {
		kept := p.mayReplace(u, r[u]) && !slices.Contains(r[:u], r[u])
		for v := u; v >= 0 && kept; v-- {
			kept = p.Linked(u, v) == p.Linked(r[u], r[v]) && keeps(u, v) && (u == v || keeps(v, u))
		}
		if kept && p.relabel(r, u+1, images, fits, accept) {
			return true
		}
	}
	return false
}

func (p *Pattern) isSymmetry(r *relabelling) bool {
	for u := range p.Order {
		for v := range p.Order {
			if p.matrix[u][v] != p.matrix[r[u]][r[v]] {
				return false
			}
		}
	}
	return true
}

// hasOtherWays reports whether the pattern may be ambiguous in some host.
func (p *Pattern) hasOtherWays() bool {
	type pair struct {
		a, b  demand
		isArc bool
	}
	known := make(map[pair]bool)
	overlap := func(want demand, u, v int) bool {
		key, colours := pair{want, p.matrix[u][v], u != v}, len(p.vertexLabels)
		if key.isArc {
			colours = len(p.arcLabels)
		}
		some, ok := known[key]
		for colour := 0; !ok && !some && colour < colours; colour++ {
			some = p.sameClaim(key.a, key.b, key.isArc, uint16(colour))
		}
		known[key] = some
		return some
	}
	var r relabelling
	return p.relabel(&r, 0, []int{0, 1, 2, 3, 4, 5, 6, 7}[:p.Order], overlap, func() bool { return !p.isSymmetry(&r) })
}

// fitsOver reports whether a demand could take the place of the pattern's own for the
// vertex, or the arc, from u to v of an instance.
func (m *Matcher) fitsOver(instance []int32, want demand, u, v int) bool {
	m.work += candidateWork
	colour := m.host.Colour(instance[u])
	if u != v {
		colour, _ = m.arcs(instance[u], instance[v])
	}
	return m.plan.sameClaim(want, m.plan.matrix[u][v], u != v, colour)
}

// isFirstWay reports whether an instance's vertices are, up to a symmetry, the lowest that lay it.
func (m *Matcher) isFirstWay(instance []int32) bool {
	r, sequence := relabelling{}, relabelling{0, 1, 2, 3, 4, 5, 6, 7}
	slices.SortFunc(sequence[:len(instance)], func(u, v int) int { return cmp.Compare(instance[u], instance[v]) })
	fits := func(want demand, u, v int) bool { return m.fitsOver(instance, want, u, v) }
	m.plan.relabel(&r, 0, sequence[:len(instance)], fits, func() bool { return true })
	return m.plan.isSymmetry(&r)
}

// Seconds returns a bit for each place of an instance, which the matcher has just found, on
// which the pattern's vertex ends[1] can be laid while ends[0] is on the place first.
func (m *Matcher) Seconds(instance []int32, ends [2]int, first int) (places uint) {
	var r relabelling
	fits := func(want demand, u, v int) bool { return m.fitsOver(instance, want, u, v) }
	m.plan.relabel(&r, 0, []int{0, 1, 2, 3, 4, 5, 6, 7}[:len(instance)], fits, func() bool {
		if r[ends[0]] == first {
			places |= 1 << r[ends[1]]
		}
		return false
	})
	return places
}
