package builder

import (
	"math/bits"
	"slices"

	"orbitcat/catalogue/graphlet"
)

// A walker enumerates the connected canonical forms of one kind and order that a
// schema allows, in ascending order.
//
// It adds one vertex after another, and each entry of a vertex in turn, trying
// only what the schema allows. The start of a connected form is often
// disconnected, so it keeps those too, but only if the vertices still to come can
// connect them. The work thus follows the allowed forms, however many colours
// the type has.
type walker struct {
	*links
	roots, order int

	matrix [maxOrder][maxOrder]uint16
	form   graphlet.Form // the same entries
	steps  [maxOrder]step
	place  [maxOrder]uint8 // the vertex at each position, in the search for a smaller form
}

// A step is the state of adding one vertex.
type step struct {
	visit      func() bool
	components []uint8            // of the earlier vertices, as sets
	colours    [maxOrder][]uint16 // that the vertex can have, given its entries before each
}

func newWalker(l *links, kind graphlet.Kind, order int) *walker {
	return &walker{links: l, roots: int(kind), order: order, form: make(graphlet.Form, graphlet.FormLen(order, l.directed))}
}

// parents visits the first order-1 vertices of the forms, and some that start none.
// Like all the walks, it reports false if visit has ended it.
func (w *walker) parents(v int, visit func() bool) bool {
	if v == w.order-1 {
		return visit()
	}
	return w.add(v, func() bool { return w.parents(v+1, visit) })
}

// load sets the first order-1 vertices.
func (w *walker) load(parent graphlet.Form) {
	copy(w.form, parent)
	for i := range w.order - 1 {
		for j := range w.order - 1 {
			w.matrix[i][j] = parent[graphlet.Index(i, j, w.directed)]
		}
	}
}

// add visits the ways to add vertex v to the earlier ones.
func (w *walker) add(v int, visit func() bool) bool {
	s := w.prepare(v)
	s.visit = visit
	// Exchanging the last two vertices must not give a smaller form, if it keeps the roots.
	return len(s.colours[0]) == 0 || w.addArcsTo(v, 0, s.colours[0], 0, v != w.roots)
}

// addArcsTo chooses the entries from vertex i on towards v, and then v's colour.
// neighbours has the vertices that are joined to v so far, and tied says that the
// entries so far equal those of the vertex before.
func (w *walker) addArcsTo(v, i int, colours []uint16, neighbours uint8, tied bool) bool {
	if i == v {
		return w.addColour(v, colours, neighbours)
	}
	var least uint16
	if tied = tied && i < v-1; tied {
		least = w.matrix[i][v-1]
	}
	w.set(i, v, 0)
	if least == 0 && !w.addArcsTo(v, i+1, colours, neighbours, tied) {
		return false
	}
	left := &w.steps[v].colours[i+1]
	for _, f := range w.from[w.matrix[i][i]].fans {
		if f.colour < least {
			continue
		}
		if *left = intersect((*left)[:0], colours, f.targets); len(*left) == 0 {
			continue
		}
		w.set(i, v, f.colour)
		if !w.addArcsTo(v, i+1, *left, neighbours|1<<i, tied && f.colour == least) {
			return false
		}
	}
	return true
}

func (w *walker) addColour(v int, colours []uint16, neighbours uint8) bool {
	if !w.directed && !w.joined(v, neighbours) {
		return true
	}
	for _, c := range colours {
		w.set(v, v, c)
		if w.directed && !w.addArcsFrom(v, v-1, neighbours) || !w.directed && !w.offer(v, neighbours) {
			return false
		}
	}
	return true
}

// addArcsFrom chooses the entries from v to vertex i, and on down to vertex 0.
func (w *walker) addArcsFrom(v, i int, neighbours uint8) bool {
	if i < 0 {
		return !w.joined(v, neighbours) || w.offer(v, neighbours)
	}
	w.set(v, i, 0)
	if !w.addArcsFrom(v, i-1, neighbours) {
		return false
	}
	colours, _ := w.arcs(w.matrix[v][v], w.matrix[i][i])
	for _, c := range colours {
		w.set(v, i, c)
		if !w.addArcsFrom(v, i-1, neighbours|1<<i) {
			return false
		}
	}
	return true
}

func (w *walker) set(i, j int, colour uint16) {
	w.matrix[i][j], w.form[graphlet.Index(i, j, w.directed)] = colour, colour
	if !w.directed {
		w.matrix[j][i] = colour
	}
}

// mustJoin reports whether v has to reach every component: it is the last
// vertex, or the second end of the root edge.
func (w *walker) mustJoin(v int) bool { return v == w.order-1 || v < w.roots }

// joined reports whether v has the neighbours that it must.
func (w *walker) joined(v int, neighbours uint8) bool {
	return !w.mustJoin(v) || !slices.ContainsFunc(w.steps[v].components, func(part uint8) bool { return part&neighbours == 0 })
}

// offer visits the vertices up to v, if they are canonical and can be connected.
func (w *walker) offer(v int, neighbours uint8) bool {
	if w.smaller(0, v, 1<<(v+1)-1) {
		return true
	}
	if v < w.order-1 {
		var colours [maxOrder]uint16
		for u := range v + 1 {
			colours[u] = w.matrix[u][u]
		}
		if !w.connectable(colours, v+1, join(make([]uint8, 0, maxOrder), w.steps[v].components, v, neighbours)) {
			return true
		}
	}
	return w.steps[v].visit()
}

// smaller reports whether the free vertices can follow the p placed ones, which
// tie with the form, so as to give a smaller form.
func (w *walker) smaller(p, last int, free uint) bool {
	candidates := free
	if p < w.roots {
		candidates &= 1<<w.roots - 1
	}
	for ; candidates != 0; candidates &= candidates - 1 {
		v := bits.TrailingZeros(candidates) % maxOrder
		w.place[p] = uint8(v)
		difference := 0
		for i := 0; i <= p && difference == 0; i++ {
			difference = int(w.matrix[w.place[i]%maxOrder][v]) - int(w.matrix[i][p])
		}
		for i := p - 1; i >= 0 && difference == 0 && w.directed; i-- {
			difference = int(w.matrix[v][w.place[i]%maxOrder]) - int(w.matrix[p][i])
		}
		if difference < 0 || difference == 0 && p < last && w.smaller(p+1, last, free&^(1<<v)) {
			return true
		}
	}
	return false
}
