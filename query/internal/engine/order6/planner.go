package order6

import (
	"iter"
	"math/bits"
	"slices"

	"orbitcat/query/internal/engine/shape"
)

// A set holds vertices of a shape, with bit i for vertex i.
type set uint8

func only(v int8) set { return 1 << v }

func (s set) has(v int8) bool { return s&only(v) != 0 }

func (s set) len() int { return bits.OnesCount8(uint8(s)) }

func (s set) first() int8 { return int8(bits.TrailingZeros8(uint8(s))) }

func (s set) all() iter.Seq[int8] {
	return func(yield func(int8) bool) {
		for s != 0 && yield(s.first()) {
			s &= s - 1
		}
	}
}

// absent stands for a pivot that is not fixed. No set has it.
const absent = 7

// pivots are the vertices of a shape that are mapped to x and y.
type pivots struct{ x, y int8 }

var noPivots = pivots{x: absent, y: absent}

// A colouring gives each vertex of a shape one of the host's colours.
type colouring [shape.MaxOrder]uint8

// A planner holds what the sketches of one plan share.
type planner struct {
	*formulas
	estimate
	twins tableID
	// byCores says that every cycle is counted in its core; see cores.go.
	byCores bool
	// forEdges allows some dear ways, which only edge orbits cannot do without.
	forEdges bool
	pieces   map[shape.Shape]*arcPiece
}

func newPlanner(key planKey) *planner {
	p := &planner{formulas: newFormulas(), byCores: key.order < order, forEdges: key.roots == 2, pieces: map[shape.Shape]*arcPiece{}}
	p.estimate = estimate{formulas: p.formulas, sizes: &typicalSizes, colours: key.colours}
	if p.byCores {
		p.sizes = &hubbySizes
	}
	p.twins = p.ones(everywhere)
	if key.merged {
		p.twins = p.add(formula{op: opTwins})
	}
	return p
}

// A sketch finds formulas for the number of maps from one shape to the host that
// send a vertex v of the shape to each vertex of a domain.
//
// With v and the pivots held still, the rest of the shape falls into parts, and
// the maps are the product of theirs. A part that meets v in one edge is a push
// from the edge's other end. A cycle is cut open by making one of its vertices a
// pivot. Of all ways to go on so, the sketch takes the one that adds least to
// the work that earlier shapes need anyway.
//
// It chooses once, and keeps each choice as a recipe. Running the recipes again
// gives the formulas for another colouring.
type sketch struct {
	*planner
	neighbours [absent + 1]set
	colouring  *colouring
	parts      map[partKey]*chosen

	// The others are set in the sketch of a core, whose vertices and edges carry
	// the global tables of what has been cut off.
	core   bool
	low    bool // x is above the images of all other vertices, and y is any vertex of its ball
	hung   [shape.MaxOrder][]recipe
	onEdge map[[2]int8][]recipe // from the first vertex to the second
}

type partKey struct {
	part set
	at   pivots
	v    int8
}

// chosen is a part's recipe, and the table that it last gave.
type chosen struct {
	recipe    recipe
	colouring colouring
	table     tableID
}

func (p *planner) newSketch(s shape.Shape) *sketch {
	k := &sketch{planner: p, colouring: &colouring{}, parts: map[partKey]*chosen{}}
	for v := range s.Order {
		k.neighbours[v] = set(s.Neighbours(v))
	}
	return k
}

func (p *planner) newChoice() *choice { return &choice{estimate: &p.estimate} }

// around returns the neighbours of some vertices.
func (k *sketch) around(s set) (neighbours set) {
	for v := range s.all() {
		neighbours |= k.neighbours[v]
	}
	return neighbours
}

// components yields the connected parts of some vertices.
func (k *sketch) components(s set) iter.Seq[set] {
	return func(yield func(set) bool) {
		for s != 0 {
			part := s & -s
			for before := set(0); part != before; {
				before, part = part, part|k.around(part)&s
			}
			s &^= part
			if !yield(part) {
				return
			}
		}
	}
}

// domainOf returns the least domain that is sure to hold the image of v.
func (k *sketch) domainOf(v int8, at pivots) domain {
	x, y := k.neighbours[at.x], k.neighbours[at.y]
	inBall := k.neighbours[v]&x != 0
	switch {
	case at.x == absent:
		return everywhere
	case v == at.x:
		return atX
	case v == at.y:
		return atY
	case (x & y).has(v):
		return common
	case x.has(v):
		return nearX
	case y.has(v) && inBall:
		return nearY
	case k.neighbours[v]&x&y != 0:
		return reach
	case at.y != absent:
		return nowhere
	case inBall:
		return ball
	case k.around(k.neighbours[v])&x != 0 && !k.low:
		return far
	}
	return nowhere
}

// arcsOf returns the domain of the arcs between the images of u and v, or nowhere.
func (k *sketch) arcsOf(u, v int8, at pivots) domain {
	arcs := arcsBetween(k.domainOf(u, at), k.domainOf(v, at))
	if k.low && arcs == linkY {
		return nowhere
	}
	return arcs
}

// seconds returns the vertices that may be the pivot y.
func (k *sketch) seconds(x int8) set {
	if k.low {
		return k.around(k.neighbours[x]) &^ k.neighbours[x] &^ only(x)
	}
	return k.neighbours[x]
}

// innermost returns the last pivot that is fixed.
func (at pivots) innermost() int8 {
	if at.y != absent {
		return at.y
	}
	return at.x
}

func (at pivots) outer() pivots { return pivots{x: at.x, y: absent} }

// liftTo is lift, but knows where y lies.
func (k *sketch) liftTo(t tableID, d domain) tableID {
	if k.low && d == atY && k.unlessOnes(t) != none {
		return k.add(formula{op: opLift, domain: atY, a: k.lift(t, ball)})
	}
	return k.lift(t, d)
}

// weight returns how often each vertex of the host counts as the image of v: once
// for each of its twins, if it has v's colour.
func (k *sketch) weight(v int8) tableID {
	if k.colours == 1 {
		return k.twins
	}
	return k.product(everywhere, k.twins, k.add(formula{op: opColour, number: k.colouring[v]}))
}

// edgeWeights returns what the edge from u to v carries, in a domain for opWeights.
func (k *sketch) edgeWeights(u, v int8, d domain) (weights []tableID) {
	for _, r := range k.onEdge[[2]int8{u, v}] {
		t := r()
		if t == none || d == nowhere {
			return []tableID{none}
		}
		weights = append(weights, k.add(formula{op: opWeights, domain: d, a: t}))
	}
	return weights
}

// carried returns, in v's domain, what v and its edges to the pivots carry.
func (k *sketch) carried(v int8, at pivots) (factors []tableID) {
	d := k.domainOf(v, at)
	if !k.core || d == nowhere {
		return nil
	}
	for _, r := range k.hung[v] {
		factors = append(factors, k.liftTo(r(), d))
	}
	for _, t := range k.edgeWeights(at.x, v, nearX) {
		factors = append(factors, k.lift(t, d))
	}
	if v != at.x {
		factors = append(factors, k.edgeWeights(at.y, v, d)...)
	}
	return factors
}

// own returns all factors of a vertex that is no root.
func (k *sketch) own(v int8, at pivots) []tableID {
	return append(k.carried(v, at), k.liftTo(k.weight(v), k.domainOf(v, at)))
}

// split returns the maps of the vertices in rest, as two factors: that of the
// parts which meet v, in its domain, and a single cell for the other parts.
func (k *sketch) split(rest set, at pivots, v int8, more ...tableID) (cells, single tableID) {
	d := k.domainOf(v, at)
	if d == nowhere {
		return none, none
	}
	var space [2][shape.MaxOrder]tableID
	meeting, others := append(space[0][:0], more...), space[1][:0]
	for part := range k.components(rest) {
		if k.around(part).has(v) {
			meeting = append(meeting, k.part(part, at, v))
		} else {
			others = append(others, k.part(part, at, at.innermost()))
		}
	}
	return k.product(d, meeting...), k.product(atX, others...)
}

// weighted returns the maps of a connected part by the image of its vertex v.
func (k *sketch) weighted(part set, at pivots, v int8) tableID {
	cells, _ := k.split(part&^only(v), at, v, k.own(v, at)...)
	return cells
}

// part returns the maps of a connected part that meets no more than v and the pivots.
func (k *sketch) part(part set, at pivots, v int8) tableID {
	c := k.parts[partKey{part, at, v}]
	if c == nil {
		c = &chosen{colouring: *k.colouring}
		k.parts[partKey{part, at, v}] = c // with none so far: a part is no way to count itself
		best := k.newChoice()
		k.ways(best, part, at, v)
		c.recipe, c.table = best.best(), best.table
	} else if c.colouring != *k.colouring {
		c.colouring, c.table = *k.colouring, c.recipe()
	}
	return c.table
}

// ways offers the ways to count a part.
func (k *sketch) ways(best *choice, part set, at pivots, v int8) {
	d, border := k.domainOf(v, at), k.around(part)&^part
	if at.x != absent && border == only(v) && !k.core {
		best.offer(func() tableID { return k.lift(k.part(part, noPivots, v), d) })
		if best.table != none {
			return
		}
	}
	if at.y != absent && border == only(at.x) {
		best.offer(func() tableID { return k.part(part, at.outer(), at.x) })
		return
	} else if at.y != absent && border&^only(at.x) == only(v) {
		best.offer(func() tableID { return k.liftTo(k.part(part, at.outer(), v), d) })
		if v != at.y {
			return
		}
	}
	if v == at.innermost() {
		for u := range part.all() {
			best.offer(func() tableID { return k.total(k.weighted(part, at, u)) })
		}
	} else {
		k.pushes(best, part, at, v)
	}
	switch {
	case at.x == absent && (k.neighbours[v]&part).len() > 1:
		if !k.byCores {
			k.sumsOverX(best, part, v)
		}
		if best.table == none {
			best.offer(k.byCore(part, v, absent))
		}
	case at.x != absent && at.y == absent && (!k.low || best.table == none):
		for y := range (k.seconds(at.x) & (part | only(v))).all() {
			best.offer(func() tableID { return k.sumOverY(part, pivots{x: at.x, y: y}, v, false) })
		}
	}
}

// pushes offers the ways to reach v along an edge from u. Its other neighbours
// in the part must be hats.
func (k *sketch) pushes(best *choice, part set, at pivots, v int8) {
	next := k.neighbours[v] & part
	for u := range next.all() {
		arcs, hats := k.arcsOf(u, v, at), k.meeting(part&^only(u), v)
		if arcs == nowhere || !k.areHats(hats, at, u, v) || k.domainOf(u, at) == far && !k.forEdges {
			continue
		}
		tail, head := u, v
		if k.domainOf(u, at) == domainFacts[arcs].heads {
			tail, head = v, u
		}
		best.offer(func() tableID {
			weights := append(k.hats(hats, at, u, v), k.edgeWeights(tail, head, arcs)...)
			return k.push(k.weighted(part&^hats, at, u), k.domainOf(v, at), arcs, weights...)
		})
	}
	// Or v is itself a hat, on the edge between its two neighbours.
	if next.len() != 2 {
		return
	}
	a, b := next.first(), (next & (next - 1)).first()
	arcs := k.arcsOf(a, b, at)
	if arcs == nowhere || !k.neighbours[a].has(b) || at.y == absent || !k.areHats(only(v), at, a, b) {
		return
	}
	if k.domainOf(a, at) != domainFacts[arcs].tails {
		a, b = b, a
	}
	rest := part &^ next
	onlyHats := arcs == commonToCommon && rest != 0 && rest&^(k.neighbours[a]&k.neighbours[b]) == 0
	if onlyHats || k.forEdges && best.table == none {
		best.offer(func() tableID {
			weights, symmetric := k.onArcs(rest, at, a, b, k.own(a, at), k.own(b, at))
			if weights == none {
				return none
			}
			return k.add(formula{op: opSpread, domain: common, arcs: arcs, once: symmetric && arcs == commonToCommon, a: weights})
		})
	}
}

// meeting returns those connected parts of some vertices that meet v.
func (k *sketch) meeting(vertices set, v int8) (parts set) {
	for part := range k.components(vertices) {
		if k.neighbours[v]&part != 0 {
			parts |= part
		}
	}
	return parts
}

// onArcs returns the maps of some parts, each of which meets u or v, on the arcs from
// u to v, with more factors at each end. It also reports whether the two ends are alike.
func (k *sketch) onArcs(parts set, at pivots, u, v int8, atTail, atHead []tableID) (cells tableID, symmetric bool) {
	arcs, nearU, nearV := k.arcsOf(u, v, at), k.meeting(parts, u), k.meeting(parts, v)
	if arcs == nowhere || arcs == paths || !k.areHats(nearU&nearV, at, u, v) {
		return none, false
	}
	tails, _ := k.split(nearU&^nearV, at, u, atTail...)
	heads, _ := k.split(nearV&^nearU, at, v, atHead...)
	weights := k.edgeWeights(u, v, arcs)
	cells = k.product(arcs, slices.Concat(k.hats(nearU&nearV, at, u, v), weights, []tableID{k.ends(arcs, tails, heads)})...)
	return cells, tails == heads && len(weights) == 0
}

// areHats reports whether each connected part of some vertices meets the edge between
// u and v only in a hat: a vertex that is joined to u, v and the pivots. In a 6-clique,
// a part is two hats.
func (k *sketch) areHats(parts set, at pivots, u, v int8) bool {
	arcs, home := k.arcsOf(u, v, at), common
	if arcs == linkX && at.y == absent && k.byCores {
		home = nearX
	} else if parts != 0 && domainFacts[arcs].scope != perArc {
		return false
	}
	for part := range k.components(parts) {
		hats := part & (k.neighbours[u] | k.neighbours[v])
		if k.low || hats.len() > 1 && arcs != commonToCommon || hats != part && !k.forEdges {
			return false
		}
		for hat := range hats.all() {
			if k.domainOf(hat, at) != home || !(k.neighbours[u] & k.neighbours[v]).has(hat) ||
				len(k.onEdge[[2]int8{hat, u}])+len(k.onEdge[[2]int8{hat, v}]) > 0 {
				return false
			}
		}
	}
	return true
}

// hats returns the maps of some parts that areHats allows, as factors on the arcs of their edge.
func (k *sketch) hats(parts set, at pivots, u, v int8) (factors []tableID) {
	for part := range k.components(parts) {
		f, hats := formula{op: opHats, domain: k.arcsOf(u, v, at)}, part&k.neighbours[u]
		if hats.len() == 2 {
			a, b := k.lift(k.weight(hats.first()), common), k.lift(k.weight((hats&(hats-1)).first()), common)
			f.op, f.a, f.b = opHatPairs, min(a, b), max(a, b)
		} else if weights := k.weighted(part, at, hats.first()); weights != none {
			f.a = k.unlessOnes(weights)
		} else {
			return []tableID{none}
		}
		factors = append(factors, k.add(f))
	}
	return factors
}

// sumsOverX offers the ways to count a part from one pivot, and those from two
// that meet each edge of the host once, with the pivots either way round. Where
// a symmetry exchanges the pivots, that halves the work.
func (k *sketch) sumsOverX(best *choice, part set, v int8) {
	once := func(x, y int8) tableID {
		return k.termAtX(k.sumOverY(part&^only(x), pivots{x: x, y: y}, v, true), k.ones(atX), x, v)
	}
	for x := range (part | only(v)).all() {
		best.offer(func() tableID { return k.sum(everywhere, false, k.vertexTerm(part, x, v)) })
		for y := range (k.neighbours[x] & (part | only(v)) & (only(x) - 1)).all() {
			best.offer(func() tableID {
				if forwards := once(x, y); forwards != none {
					return k.sum(everywhere, false, forwards, once(y, x))
				}
				return none
			})
		}
	}
}

// vertexTerm returns the maps of a part with x at the pivot, as a term at the images of v.
func (k *sketch) vertexTerm(part set, x, v int8) tableID {
	cells, single := k.split(part&^only(x), pivots{x: x, y: absent}, v)
	return k.termAtX(cells, single, x, v)
}

// termAtX makes a term of some maps that lack the factors of x and of the root v.
func (k *sketch) termAtX(cells, single tableID, x, v int8) tableID {
	at := pivots{x: x, y: absent}
	if cells == none {
		return none
	}
	if x != v {
		single = k.product(atX, append(k.own(x, at), single)...)
	}
	return k.term(formula{op: opTerm}, k.product(k.domainOf(v, at), append(k.carried(v, at), cells)...), single)
}

// sumOverY returns the maps of the vertices in rest as a table for the pivot x alone.
func (k *sketch) sumOverY(rest set, at pivots, v int8, once bool) tableID {
	if v == at.x { // the sum of the maps at each y
		atEachY := k.sumOverY(rest, at, at.y, once)
		return k.total(k.product(k.domainOf(at.y, at.outer()), append(k.own(at.y, at.outer()), atEachY)...))
	}
	cells, single := k.split(rest&^only(at.y), at, v, k.edgeWeights(at.y, v, k.domainOf(v, at))...)
	if v != at.y {
		single = k.product(atY, append(k.own(at.y, at), single)...)
	} else if cells != none && k.list[cells].domain == atX {
		cells, single = k.ones(atY), k.product(atY, cells, single)
	}
	term := k.term(formula{op: opTerm, once: once}, cells, single)
	if k.list[term].scope != perArc {
		return none
	}
	return k.sum(k.domainOf(v, at.outer()), false, term)
}
