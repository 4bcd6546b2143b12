package order6

import (
	"iter"
	"math/bits"

	"orbitcat/query/internal/engine/shape"
)

// A set holds vertices of a shape, with bit i for vertex i.
type set uint8

func only(v int8) set { return 1 << v }

func (s set) has(v int8) bool { return s&only(v) != 0 }

func (s set) all() iter.Seq[int8] {
	return func(yield func(int8) bool) {
		for s != 0 && yield(int8(bits.TrailingZeros8(uint8(s)))) {
			s &= s - 1
		}
	}
}

// absent stands for a pivot that is not fixed. No set has it.
const absent = 7

// pivots are the vertices of a shape that are mapped to x and y.
type pivots struct{ x, y int8 }

var noPivots = pivots{x: absent, y: absent}

// A planner finds formulas for the number of maps from a shape to the host that
// send one vertex v of the shape to each vertex of a domain.
//
// With v and the pivots held still, the rest of the shape falls into parts, and
// the maps are the product of theirs. A part that meets v in one edge is a push
// from the edge's other end. A cycle is cut open by making one of its vertices a
// pivot. Of all ways to go on so, the planner takes the one that adds least to
// the work that earlier shapes need anyway.
type planner struct {
	*formulas
	estimate
	twins table

	neighbours [absent + 1]set
	parts      map[uint32]table // of the present shape
}

func newPlanner(merged bool) *planner {
	p := &planner{formulas: newFormulas(), parts: map[uint32]table{}}
	p.estimate = estimate{formulas: p.formulas, sizes: &typicalSizes}
	if p.twins = p.ones(everywhere); merged {
		p.twins = p.add(formula{op: opTwins})
	}
	return p
}

func (p *planner) setShape(s shape.Shape) {
	for v := range s.Order {
		p.neighbours[v] = set(s.Neighbours(v))
	}
	clear(p.parts)
}

// rooted returns the maps of the present shape at one of its vertices.
func (p *planner) rooted(order int, root int8) table {
	cells, _ := p.split((1<<order-1)&^only(root), noPivots, root)
	return cells
}

// around returns the neighbours of some vertices.
func (p *planner) around(s set) (neighbours set) {
	for v := range s.all() {
		neighbours |= p.neighbours[v]
	}
	return neighbours
}

// component returns the vertices of s that v reaches within it.
func (p *planner) component(s set, v int8) set {
	for found := only(v); ; {
		grown := found | p.around(found)&s
		if grown == found {
			return found
		}
		found = grown
	}
}

// domainOf returns the least domain that is sure to hold the image of v.
func (p *planner) domainOf(v int8, at pivots) domain {
	x, y := p.neighbours[at.x], p.neighbours[at.y]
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
	case y.has(v):
		return nearY
	case p.neighbours[v]&x&y != 0:
		return reach
	case at.y != absent:
		return nowhere
	case p.neighbours[v]&x != 0:
		return ball
	case p.around(p.neighbours[v])&x != 0:
		return far
	}
	return nowhere
}

// innermost returns the last pivot that is fixed.
func (at pivots) innermost() int8 {
	if at.y != absent {
		return at.y
	}
	return at.x
}

// split returns the maps of the vertices in rest, as two factors: that of the
// parts which meet v, in its domain, and a single cell for the other parts.
func (p *planner) split(rest set, at pivots, v int8, more ...table) (cells, single table) {
	d := p.domainOf(v, at)
	if d == nowhere {
		return none, none
	}
	var space [2][shape.MaxOrder]table
	meeting, others := append(space[0][:0], more...), space[1][:0]
	for rest != 0 {
		part := p.component(rest, int8(bits.TrailingZeros8(uint8(rest))))
		if rest &^= part; p.around(part).has(v) {
			meeting = append(meeting, p.part(part, at, v))
		} else {
			others = append(others, p.part(part, at, at.innermost()))
		}
	}
	return p.product(d, meeting...), p.product(atX, others...)
}

// weighted returns the maps of a connected part by the image of its vertex v,
// counted once for each of the twins that the image stands for.
func (p *planner) weighted(part set, at pivots, v int8) table {
	cells, _ := p.split(part&^only(v), at, v, p.lift(p.twins, p.domainOf(v, at)))
	return cells
}

// part returns the maps of a connected part that meets no more than v and the pivots.
func (p *planner) part(part set, at pivots, v int8) table {
	key := uint32(part)<<16 | uint32(at.x)<<12 | uint32(at.y)<<8 | uint32(v)<<4
	t, ok := p.parts[key]
	if !ok {
		best := choice{estimate: &p.estimate}
		p.parts[key] = none // a part is no way to count itself
		p.ways(&best, part, at, v)
		t, p.parts[key] = best.table, best.table
	}
	return t
}

// ways offers the ways to count a part.
func (p *planner) ways(best *choice, part set, at pivots, v int8) {
	d, border := p.domainOf(v, at), p.around(part)&^part
	if at.x != absent && border == only(v) {
		if best.offer(p.lift(p.part(part, noPivots, v), d)); best.table != none {
			return
		}
	}
	if outer := (pivots{at.x, absent}); at.y != absent && border == only(at.x) {
		best.offer(p.part(part, outer, at.x))
		return
	} else if at.y != absent && border&^only(at.x) == only(v) {
		if best.offer(p.lift(p.part(part, outer, v), d)); v != at.y {
			return
		}
	}
	if v == at.innermost() {
		for u := range part.all() {
			best.offer(p.total(p.weighted(part, at, u)))
		}
	} else {
		p.pushes(best, part, at, v)
	}
	switch {
	case at.x == absent && bits.OnesCount8(uint8(p.neighbours[v]&part)) > 1:
		p.sumsOverX(best, part, v)
	case at.x != absent && at.y == absent:
		for y := range (p.neighbours[at.x] & (part | only(v))).all() {
			best.offer(p.sumOverY(part, pivots{x: at.x, y: y}, v, false))
		}
	}
}

// pushes offers the ways to reach v along an edge from u. Its other neighbours
// in the part must be hats: joined to u, v and the pivots, and to nothing else.
func (p *planner) pushes(best *choice, part set, at pivots, v int8) {
	next := p.neighbours[v] & part
	for u := range next.all() {
		if hats := next &^ only(u); p.areHats(hats, at, only(u)|only(v)) {
			best.offer(p.push(p.weighted(part&^hats, at, u), p.domainOf(v, at), bits.OnesCount8(uint8(hats))))
		}
	}
	// Or v is itself one of the hats on an edge between common neighbours.
	ends := only(at.x) | only(at.y) | part
	for u := range next.all() {
		ends &= p.neighbours[u] | only(u)
	}
	if hats := part &^ next; bits.OnesCount8(uint8(next)) == 2 && hats != 0 && ends == only(at.x)|only(at.y)|part &&
		p.areHats(hats|only(v), at, next) {
		best.offer(p.add(formula{op: opSpread, domain: common, a: p.hats(commonToCommon, bits.OnesCount8(uint8(hats)))}))
	}
}

func (p *planner) areHats(hats set, at pivots, edge set) bool {
	for hat := range hats.all() {
		if p.neighbours[hat] != edge|only(at.x)|only(at.y) {
			return false
		}
	}
	return true
}

// sumsOverX offers the ways to count a part from one pivot, and those from two
// that meet each edge of the host once, with the pivots either way round. Where
// a symmetry exchanges the pivots, that halves the work.
func (p *planner) sumsOverX(best *choice, part set, v int8) {
	for x := range (part | only(v)).all() {
		cells, single := p.split(part&^only(x), pivots{x: x, y: absent}, v)
		best.offer(p.sum(everywhere, p.termAtX(cells, single, x != v), none))
		for y := range (p.neighbours[x] & (part | only(v)) & (only(x) - 1)).all() {
			forwards := p.termAtX(p.sumOverY(part&^only(x), pivots{x: x, y: y}, v, true), p.ones(atX), x != v)
			if forwards == none {
				continue
			}
			backwards := p.termAtX(p.sumOverY(part&^only(y), pivots{x: y, y: x}, v, true), p.ones(atX), y != v)
			if backwards != none {
				best.offer(p.sum(everywhere, forwards, backwards))
			}
		}
	}
}

func (p *planner) termAtX(cells, single table, weighted bool) table {
	if weighted {
		single = p.product(atX, single, p.lift(p.twins, atX))
	}
	return p.term(cells, single, false)
}

// sumOverY returns the maps of the vertices in rest as a table for the pivot x alone.
func (p *planner) sumOverY(rest set, at pivots, v int8, once bool) table {
	if v == at.x { // the sum of the maps at each y
		return p.total(p.product(nearX, p.sumOverY(rest, at, at.y, once), p.lift(p.twins, nearX)))
	}
	cells, single := p.split(rest&^only(at.y), at, v)
	if v != at.y {
		single = p.product(atY, single, p.lift(p.twins, atY))
	} else if cells != none && p.list[cells].domain == atX {
		cells, single = p.ones(atY), p.product(atY, cells, single)
	}
	term := p.term(cells, single, once)
	if p.list[term].scope != perArc {
		return none
	}
	return p.sum(p.domainOf(v, pivots{x: at.x, y: absent}), term, none)
}
