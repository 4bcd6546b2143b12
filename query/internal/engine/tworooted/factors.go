package tworooted

import "slices"

// A stage holds the terms that have the same classes of roots, and of what joins them.
type stage struct {
	first, second set
	apart         bool  // the roots must not be adjacent
	joined        *step // from the first root to the second; nil unless they must be
	groups        []group
}

func (s stage) rank() int {
	if s.apart {
		return 0
	}
	return 1
}

// A group holds the terms that have one walk as a factor.
type group struct {
	walk  walk
	terms []term
}

// A term is the rest of the factors.
type term struct {
	times    uint64 // which wraps if it is negative
	atU, atV []*local
	walk     walk // a second one
}

// A walk is a factor that depends on both roots.
type walk struct {
	kind                   walkKind
	uToX, xToV, uToY, yToV *step
	xToY, yToX             *step
	// last is the last step of any walk but a diamond. In a stage that has targets,
	// it runs backwards from them.
	last      *step
	triangles *triangles
}

type walkKind uint8

// The kinds of walk, by their links.
const (
	noWalk        walkKind = iota // 1 at every second root
	wedge                         // u-x-v
	tailedWedge                   // u-x-v, x-y
	triangleFirst                 // u-x-v, u-y-x
	triangleLast                  // u-x-v, x-y-v
	path                          // u-x-y-v
	diamond                       // u-x-v, u-y-v, x-y
)

// A factoring is a term whose factors are being found.
type factoring struct {
	*Plan
	product
	term
	walks []walk
}

// add splits a term into its factors, and files it under its stage and its first walk.
func (p *Plan) add(m multiple) {
	f := factoring{Plan: p, product: m.product, term: term{times: uint64(m.times)}}
	if f.order == maxOrder && f.linked(x, y) {
		f.addPair()
	} else {
		for i := x; i < f.order; i++ {
			f.addSingle(i)
		}
	}
	s := stage{first: f.vertices[u], second: f.vertices[v], apart: f.links[u][v] == apart}
	if f.links[u][v]&apart == 0 {
		s.joined = f.step(u, v)
	}
	p.firsts |= s.first
	at := slices.IndexFunc(p.stages, func(t stage) bool {
		return s.first == t.first && s.second == t.second && s.apart == t.apart && s.joined == t.joined
	})
	if at < 0 {
		at, p.stages = len(p.stages), append(p.stages, s)
	}
	var walks [2]walk
	copy(walks[:], f.walks)
	groups := &p.stages[at].groups
	if at = slices.IndexFunc(*groups, func(g group) bool { return g.walk == walks[0] }); at < 0 {
		at, *groups = len(*groups), append(*groups, group{walk: walks[0]})
	}
	f.walk = walks[1]
	(*groups)[at].terms = append((*groups)[at].terms, f.term)
}

func (f *factoring) linked(i, j int) bool { return f.links[i][j] != f.anything }

// roots returns the number of roots that a vertex is linked to.
func (f *factoring) roots(i int) (n int) {
	for root := range x {
		if f.linked(root, i) {
			n++
		}
	}
	return n
}

// addSingle adds the factor of a vertex that is linked to roots only.
func (f *factoring) addSingle(i int) {
	switch f.roots(i) {
	case 0:
		f.times *= uint64(total(f.sizes[:], f.vertices[i]))
	case 1:
		f.addLocal(i, func(root int) local { return local{toX: f.step(root, i)} })
	default:
		f.walks = append(f.walks, f.wedge(i))
	}
}

// addPair adds the factor of x and y, which are linked.
func (f *factoring) addPair() {
	if f.roots(y) > f.roots(x) || f.roots(y) == f.roots(x) && !f.linked(u, x) {
		f.product = f.of(u, v, y, x)
	}
	switch {
	case f.roots(x) == 0:
		f.times *= f.countLinks()
	case f.roots(x) == 2:
		f.walks = append(f.walks, f.wedgeWithY())
	case f.roots(y) == 0:
		f.addLocal(x, func(root int) local { return local{toX: f.step(root, x), xToY: f.step(x, y)} })
	case f.linked(u, x) == f.linked(u, y):
		f.addLocal(x, func(root int) local { return local{toX: f.step(root, x), triangles: f.trianglesOn(root, x)} })
	default:
		f.walks = append(f.walks, f.path())
	}
}

// targeted reports whether the second roots are known before they are counted.
func (f *factoring) targeted() bool { return f.someTargets || f.links[u][v]&apart == 0 }

func (f *factoring) wedge(i int) walk {
	if f.targeted() {
		return walk{kind: wedge, uToX: f.step(u, i), last: f.step(v, i)}
	}
	return walk{kind: wedge, uToX: f.step(u, i), last: f.step(i, v)}
}

func (f *factoring) path() walk {
	if f.targeted() {
		return walk{kind: path, uToX: f.step(u, x), xToY: f.step(x, y), last: f.step(v, y)}
	}
	return walk{kind: path, uToX: f.step(u, x), xToY: f.step(x, y), last: f.step(y, v)}
}

func (f *factoring) wedgeWithY() walk {
	if f.roots(y) == 2 {
		return walk{kind: diamond, uToX: f.step(u, x), uToY: f.step(u, y), xToY: f.step(x, y), yToX: f.step(y, x), xToV: f.step(x, v), yToV: f.step(y, v)}
	}
	w := f.wedge(x)
	switch {
	case f.roots(y) == 0:
		w.kind, w.xToY = tailedWedge, f.step(x, y)
	case f.linked(u, y):
		w.kind, w.triangles = triangleFirst, f.trianglesOn(u, x)
	case f.targeted():
		w.kind, w.triangles = triangleLast, f.trianglesOn(v, x)
	default:
		w.kind, w.triangles = triangleLast, f.trianglesOn(x, v)
	}
	return w
}

// countLinks returns the number of ways to choose x and y anywhere in the host.
func (f *factoring) countLinks() (n uint64) {
	for a := range int32(f.host.Len()) {
		for i, b := range f.host.Neighbours(a) {
			if f.vertices[x].has(f.vertex[a]) && f.vertices[y].has(f.vertex[b]) && f.links[x][y].has(f.linksAt(a)[i]) {
				n++
			}
		}
	}
	return n
}

// addLocal adds a factor at the one root that vertex i is linked to.
func (f *factoring) addLocal(i int, at func(root int) local) {
	root, factors := u, &f.atU
	if f.linked(v, i) {
		root, factors = v, &f.atV
	}
	l := at(root)
	*factors = append(*factors, intern(&f.locals, &l, func(m *local) bool { return m.toX == l.toX && m.xToY == l.xToY && m.triangles == l.triangles }))
}

func (f *factoring) step(from, to int) *step {
	s := &step{links: f.links[from][to], vertices: f.vertices[to]}
	for class := range uint8(len(f.linkFits)) {
		if s.links.has(class) {
			s.size += total(f.arcs[class][:], s.vertices)
		}
	}
	s = intern(&f.steps, s, func(t *step) bool { return s.links == t.links && s.vertices == t.vertices })
	s.starts |= f.vertices[from]
	return s
}

// trianglesOn returns the table of the ways to choose y beside the link from a to b.
func (f *factoring) trianglesOn(a, b int) *triangles {
	t := &triangles{toX: f.step(a, b), toY: f.step(a, y), xToY: f.step(b, y)}
	return intern(&f.tables, t, func(s *triangles) bool { return s.toX == t.toX && s.toY == t.toY && s.xToY == t.xToY })
}

// intern returns the item of a list that equals a new one, which it appends if there is none.
func intern[T any](list *[]*T, item *T, equal func(*T) bool) *T {
	if i := slices.IndexFunc(*list, equal); i >= 0 {
		return (*list)[i]
	}
	*list = append(*list, item)
	return item
}
