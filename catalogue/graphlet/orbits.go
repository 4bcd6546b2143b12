package graphlet

import (
	"math"
	"slices"
)

// Orbits finds the orbits of one graphlet after another without allocating, for
// one goroutine. The zero value is ready to use.
type Orbits struct {
	canoniser Canoniser
	forms     []Form
}

// Of returns the distinct canonical forms that f has with each vertex, or each
// edge, as its root. They are valid until the next call. It trusts f as a
// [Canoniser] does.
func (o *Orbits) Of(f Form, directed bool, kind Kind) []Form {
	o.forms = o.forms[:0]
	if kind == Graphlet {
		o.add(f, directed, kind)
	}
	for v := range f.Order(directed) {
		if kind == VertexOrbit {
			o.add(f, directed, kind, v)
		}
		for u := 0; u < v && kind == EdgeOrbit; u++ {
			if f[Index(u, v, directed)]|f[Index(v, u, directed)] != 0 {
				o.add(f, directed, kind, u, v)
			}
		}
	}
	return o.forms
}

// add takes the form with the given ascending roots, unless it has it already.
func (o *Orbits) add(f Form, directed bool, kind Kind, roots ...int) {
	p := &o.canoniser.graph
	p.load(f, directed, kind, false)
	for place, root := range roots {
		p.exchange(place, root)
	}
	o.canoniser.solve(math.MaxInt)
	n := len(o.forms)
	o.forms = slices.Grow(o.forms, 1)[:n+1] // which keeps the memory of an earlier form
	o.forms[n] = o.canoniser.serialise(o.forms[n])
	if slices.ContainsFunc(o.forms[:n], func(known Form) bool { return slices.Equal(known, o.forms[n]) }) {
		o.forms = o.forms[:n]
	}
}

// exchange gives two vertices each other's numbers.
func (p *problem) exchange(u, v int) {
	m, n := p.matrix, p.n
	for w := range n {
		m[u*n+w], m[v*n+w] = m[v*n+w], m[u*n+w]
	}
	for w := range n {
		m[w*n+u], m[w*n+v] = m[w*n+v], m[w*n+u]
	}
}
