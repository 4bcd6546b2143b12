package find

import (
	"cmp"
	"slices"

	"orbitcat/catalogue/graphlet"
)

// A pattern that leaves some colours open can match one subgraph in ways that
// are not symmetries of the pattern: "A=red; A - B" matches an edge between two
// red vertices from either end. Only the way with the lowest vertices is kept.

// A relabelling takes each of the pattern's vertices to another.
type relabelling [graphlet.MaxOrder]int

// relabel tries the relabellings that keep the roots and the arcs, whatever
// their colours, until accept takes one. The images of each vertex from u on are
// tried in the sequence of images, and fits must hold of every vertex and arc.
func (p *target) relabel(r *relabelling, u int, images []int, fits func(u, v, imageU, imageV int) bool, accept func() bool) bool {
	if u == p.order {
		return accept()
	}
	keeps := func(u, v int) bool {
		return p.arc(u, v) == p.arc(r[u], r[v]) && (u != v && !p.arc(u, v) || fits(u, v, r[u], r[v]))
	}
	for _, r[u] = range images {
		kept := (u < p.roots) == (r[u] < p.roots) && !slices.Contains(r[:u], r[u])
		for v := u; v >= 0 && kept; v-- {
			kept = keeps(u, v) && (u == v || keeps(v, u))
		}
		if kept && p.relabel(r, u+1, images, fits, accept) {
			return true
		}
	}
	return false
}

func (p *target) isSymmetry(r *relabelling) bool {
	for u := range p.order {
		for v := range p.order {
			if p.matrix[u][v] != p.matrix[r[u]][r[v]] {
				return false
			}
		}
	}
	return true
}

// hasOtherMatches reports whether the pattern is ambiguous in some host.
func (p *target) hasOtherMatches() bool {
	var r relabelling
	overlap := func(u, v, imageU, imageV int) bool {
		a, b := p.matrix[u][v], p.matrix[imageU][imageV]
		return a.has(b.low) || b.has(a.low)
	}
	return p.relabel(&r, 0, []int{0, 1, 2, 3, 4, 5, 6, 7}[:p.order], overlap, func() bool { return !p.isSymmetry(&r) })
}

// isFirstMatch reports whether the chosen vertices are, up to a symmetry, the
// lowest that lay the pattern on their subgraph.
func (m *matcher) isFirstMatch() bool {
	var hosts [graphlet.MaxOrder]int32
	var r, sequence relabelling
	for i := range m.plan {
		hosts[m.plan[i].vertex], sequence[i] = m.chosen[i], i
	}
	slices.SortFunc(sequence[:m.order], func(u, v int) int { return cmp.Compare(hosts[u], hosts[v]) })
	fits := func(u, v, imageU, imageV int) bool {
		m.work += candidateWork
		switch want := m.matrix[u][v]; {
		case want.span > 0:
			return true
		case u == v:
			return want.has(m.host.Colour(hosts[imageU]))
		default:
			out, _ := m.arcs(hosts[imageU], hosts[imageV])
			return want.has(out)
		}
	}
	m.relabel(&r, 0, sequence[:m.order], fits, func() bool { return true })
	return m.isSymmetry(&r)
}
