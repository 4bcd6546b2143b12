package order6

import (
	"maps"
	"slices"

	"orbitcat/query/internal/engine/shape"
)

// The core of a rooted shape is what remains when all that hangs from one vertex,
// or from the two ends of one edge, is cut off. What is cut off becomes a global
// table, which the core's vertex or edge carries as a weight. A house rooted at its
// floor is a 4-cycle, one of whose edges carries its number of triangles.
//
// A core with long cycles is counted from the top vertex of each image, in low
// frames. A pass then follows each edge from its end of higher degree only, and does
// not pay the square of each degree.

// byCore returns the recipe for the maps of a connected part at the root u or, unless
// v is absent, at the arc from u to v.
func (k *sketch) byCore(part set, u, v int8) recipe {
	roots := (only(u) | only(v)) &^ only(absent)
	c, vertices := k.coreOf(part|roots, roots)
	best := k.newChoice()
	if !c.isCycle(vertices) {
		c.freely(best, vertices&^roots, u, v)
	}
	if best.table == none {
		best.offer(c.fromTheTop(vertices, u, v))
	}
	return best.best()
}

// freely offers the ways to count a part at its roots in frames that see the whole host.
func (k *sketch) freely(best *choice, part set, u, v int8) {
	if v == absent {
		k.sumsOverX(best, part, u)
		return
	}
	for x := range (part | only(u) | only(v)).all() {
		credit := k.edgeCredit(part, x, u, v)
		best.offer(func() tableID { return k.sum(hostArcs, false, credit()) })
	}
}

// isCycle reports whether some vertices of a core are one cycle of four or more.
func (k *sketch) isCycle(vertices set) bool {
	for v := range vertices.all() {
		if k.neighbours[v].len() != 2 {
			return false
		}
	}
	return vertices.len() > 3
}

// coreOf returns the sketch of the core of some connected vertices, and the core's vertices.
func (k *sketch) coreOf(whole, roots set) (*sketch, set) {
	vertices := whole
	for a := range whole.all() {
		for b := range (k.neighbours[a]&whole | only(a)).all() {
			border := only(a) | only(b)
			parts := slices.Collect(k.components(whole &^ border))
			if border&^vertices != 0 {
				continue
			}
			for _, part := range parts {
				if part&roots == 0 && len(parts) > 1 {
					vertices &^= part
				}
			}
		}
	}
	c := &sketch{planner: k.planner, colouring: k.colouring, parts: map[partKey]*chosen{}, core: true, onEdge: map[[2]int8][]recipe{}}
	for v := range vertices.all() {
		c.neighbours[v] = k.neighbours[v] & vertices
	}
	for part := range k.components(whole &^ vertices) {
		border := k.around(part) & vertices
		a, b := border.first(), (border & (border - 1)).first()
		if border.len() == 1 {
			c.hung[a] = append(c.hung[a], func() tableID { return k.part(part, noPivots, a) })
			continue
		}
		onArcs := k.arcTable(part, a, b)
		c.onEdge[[2]int8{a, b}] = append(c.onEdge[[2]int8{a, b}], onArcs)
		c.onEdge[[2]int8{b, a}] = append(c.onEdge[[2]int8{b, a}], func() tableID { return k.reverse(onArcs()) })
	}
	return c, vertices
}

// fromTheTop returns the recipe that sums a core's maps by their top vertex x. Some
// vertices of the core, no two of them adjacent, are sent to x, and the others below it.
func (k *sketch) fromTheTop(vertices set, u, v int8) recipe {
	var terms []recipe
	roots, d := (only(u)|only(v))&^only(absent), hostArcs
	for top := vertices; top != 0; top = (top - 1) & vertices {
		if k.around(top)&top != 0 {
			continue
		}
		x := top.first()
		if top&roots != 0 {
			x = (top & roots).first()
		}
		merged, part := k.merge(top, x), vertices&^roots&^(top&^only(x))
		if v == absent {
			terms, d = append(terms, func() tableID { return merged.vertexTerm(part, x, u) }), everywhere
		} else {
			terms = append(terms, merged.edgeCredit(part, x, u, v))
		}
	}
	return func() tableID {
		tables := make([]tableID, len(terms))
		for i, term := range terms {
			tables[i] = term()
		}
		return k.sum(d, true, tables...)
	}
}

// merge returns the low sketch of a core in which x stands for all of some vertices.
func (k *sketch) merge(top set, x int8) *sketch {
	m := *k
	m.low, m.parts, m.onEdge = true, map[partKey]*chosen{}, maps.Clone(k.onEdge)
	for v := range (top &^ only(x)).all() {
		m.hung[x] = slices.Concat(m.hung[x], k.hung[v], []recipe{func() tableID { return k.weight(v) }})
		for w := range k.neighbours[v].all() {
			m.neighbours[w], m.neighbours[x] = m.neighbours[w]&^only(v)|only(x), m.neighbours[x]|only(w)
			m.onEdge[[2]int8{x, w}] = slices.Concat(m.onEdge[[2]int8{x, w}], k.onEdge[[2]int8{v, w}])
		}
		m.neighbours[v] = 0
	}
	return &m
}

// edgeCredit returns the recipe for the maps of a part with x at the pivot, as a
// credit to the images of the arc from u to v.
func (k *sketch) edgeCredit(part set, x, u, v int8) recipe {
	at := pivots{x: x, y: absent}
	best := k.newChoice()
	best.offer(func() tableID { return k.creditAt(part, at, u, v) })
	if x == u || x == v || k.low && best.table != none {
		return best.best()
	}
	for y := range (k.seconds(x) & (part | only(u) | only(v))).all() {
		best.offer(func() tableID {
			credit := k.creditAt(part, pivots{x: x, y: y}, u, v)
			if k.list[credit].scope != perArc { // it would not be made for each y
				return none
			}
			return credit
		})
	}
	return best.best()
}

// creditAt is edgeCredit for given pivots.
func (k *sketch) creditAt(part set, at pivots, u, v int8) tableID {
	credit := formula{op: opCredit}
	arcs := k.arcsOf(u, v, at)
	if v == at.innermost() || u != at.innermost() && arcs != nowhere && k.domainOf(u, at) != domainFacts[arcs].tails {
		u, v, credit.back = v, u, true
	}
	var singles []tableID
	for pivot := range (part & (only(at.x) | only(at.y))).all() {
		singles = append(singles, k.own(pivot, at)...)
	}
	part &^= only(at.x) | only(at.y)
	if u == at.innermost() {
		cells, single := k.split(part, at, v, k.carried(v, at)...)
		return k.term(credit, cells, k.product(atX, slices.Concat(singles, k.carried(u, at), []tableID{single})...))
	}
	meeting := k.meeting(part, u) | k.meeting(part, v)
	cells, _ := k.onArcs(meeting, at, u, v, k.carried(u, at), k.carried(v, at))
	for other := range k.components(part &^ meeting) {
		singles = append(singles, k.part(other, at, at.innermost()))
	}
	return k.term(credit, cells, k.product(atX, singles...))
}

// An arcPiece is a shape whose two roots do not cut it apart. It is planned once,
// whichever shapes it is a part of, and in one direction.
type arcPiece struct {
	colouring *colouring
	recipe    recipe
}

// arcTable returns the recipe for the maps of a connected part at each arc from u to v.
func (k *sketch) arcTable(part set, u, v int8) recipe {
	vertices := slices.AppendSeq([]int8{u, v}, part.all())
	s := shape.Shape{Order: len(vertices), Roots: 2}
	for i, j := range shape.Complete(s.Order).All() {
		if k.neighbours[vertices[i]].has(vertices[j]) {
			s.Edges |= shape.Pair(i, j)
		}
	}
	if s.Reverse().Number() < s.Number() {
		reversed := k.arcTable(part, v, u)
		return func() tableID { return k.reverse(reversed()) }
	}
	canonical, relabel := s.Canonical()
	piece := k.pieceOf(canonical)
	return func() tableID {
		for i, vertex := range vertices {
			piece.colouring[relabel[i]] = k.colouring[vertex] * uint8(oneIf(i >= 2))
		}
		return piece.recipe()
	}
}

func (p *planner) pieceOf(s shape.Shape) *arcPiece {
	if piece := p.pieces[s]; piece != nil {
		return piece
	}
	k, part, best := p.newSketch(s), set(1<<s.Order-1)&^0b11, p.newChoice()
	if !p.byCores {
		k.freely(best, part, 0, 1)
	}
	if best.table == none {
		best.offer(k.byCore(part, 0, 1))
	}
	p.pieces[s] = &arcPiece{k.colouring, best.best()}
	return p.pieces[s]
}
