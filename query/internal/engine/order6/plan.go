package order6

import (
	"fmt"
	"slices"
	"sync"

	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/shape"
)

// A planKey is all that a plan depends on.
type planKey struct {
	order, roots, colours int
	merged                bool // whether twins are
	searchesFives         bool // whether thetaSearch and apexSearch are used
}

func (key planKey) isPlainSix() bool { return key.order == order && key.roots < 2 && key.colours == 1 }

// A draft is the part of a plan that does not grow with the colours.
type draft struct {
	planKey
	planner    *planner
	shapes     []shape.Shape // by order and then by form
	firstShape [order + 2]int
	outlines   []outline // by shape
	// template has all vertices in the first colour. Each of its tables stands for
	// as many as there are colourings of the vertices that it depends on.
	template *rowLayout
	// finish derives the plan, once.
	finish func() *formulaPlan
}

// A formulaPlan says how to find the maps of every connected shape up to some order, in
// every colouring: at each vertex or arc for each rooted shape, or in total.
type formulaPlan struct {
	*system
	sources []source   // by unknown
	layout  *rowLayout // of all sources' tables
}

// An outline says how the maps of a shape are found, whatever its colours.
type outline struct {
	search *search
	paint  func(colouring) source
	// matched is the number of disjoint edges that avoid the roots.
	matched int
}

// A source gives the maps of one unknown: the product of some global tables, or else
// some times a column of a search.
type source struct {
	atRoots [2]tableID
	onArc   [order - 2]tableID // the unused are none
	column  int
	times   uint64
	// In a total, only the vertices of this colour are summed over.
	colour uint8
}

func (s *source) tables() []tableID { return slices.Concat(s.atRoots[:], s.onArc[:]) }

// drafts holds, by planKey, a function that derives the draft once.
var drafts sync.Map

func draftFor(key planKey) *draft {
	derive, _ := drafts.LoadOrStore(key, sync.OnceValue(func() *draft { return newDraft(key) }))
	return derive.(func() *draft)()
}

// numberOf returns the place among the shapes of one that is isomorphic to s.
func (d *draft) numberOf(s shape.Shape) int { return d.firstShape[s.Order] + s.Number() }

func newDraft(key planKey) *draft {
	d := &draft{planKey: key, planner: newPlanner(key)}
	d.finish = sync.OnceValue(d.newPlan)
	for n := 1; n <= key.order; n++ {
		d.shapes = append(d.shapes, shape.Connected(n, key.roots)...)
		d.firstShape[n+1] = len(d.shapes)
	}
	d.outlines = make([]outline, len(d.shapes))
	for _, sr := range key.searches() {
		for i := range sr.shapes {
			d.outlineSearched(sr, i)
		}
	}
	for n := 1; n <= key.order; n++ {
		d.outlineOrder(n)
	}
	var wanted []tableID
	for i, o := range d.outlines {
		if o.paint == nil { // the tests derive every kind of plan
			panic(fmt.Sprint("no plan counts the shape ", d.shapes[i].Edges))
		}
		blank := o.paint(colouring{})
		wanted = append(wanted, blank.tables()...)
	}
	d.template = newLayout(&formulas{list: slices.Clip(d.planner.list)}, wanted, key.roots == 2)
	return d
}

// outlineSearched outlines one of a search's shapes, unless an earlier one is the same.
func (d *draft) outlineSearched(sr *search, which int) {
	s := shape.Parse(d.roots, sr.shapes[which])
	_, relabel := s.Canonical()
	if o := &d.outlines[d.numberOf(s)]; o.search == nil {
		o.search, o.paint = sr, func(canonical colouring) source {
			var c colouring
			for v := range s.Order {
				c[v] = canonical[relabel[v]]
			}
			found := source{colour: c[0], times: 1}
			if sr.column != nil {
				found.column, found.times = sr.column(d.planKey, which, c)
			}
			return found
		}
	}
}

// outlineOrder outlines the shapes of one order, densest first.
func (d *draft) outlineOrder(n int) {
	if d.roots == 2 {
		for _, s := range slices.Backward(shape.Connected(n, 2)) {
			d.outlines[d.numberOf(s)] = d.planner.newSketch(s).atArc(n)
		}
		return
	}
	for _, s := range slices.Backward(shape.Connected(n, 0)) {
		k := d.planner.newSketch(s)
		for number, vertices := range rootings(s, d.roots) {
			if o := &d.outlines[d.firstShape[n]+number]; vertices != 0 && o.search == nil {
				*o = k.atCheapest(s, d.roots, vertices)
			}
		}
	}
}

// newPlan runs the recipes for every colouring.
func (d *draft) newPlan() *formulaPlan {
	p := &formulaPlan{system: newSystem(d), layout: d.template}
	var solving sync.WaitGroup
	defer solving.Wait()
	solving.Go(func() { p.spanned() })
	solving.Go(func() { p.quotients[0]() })
	p.sources = make([]source, len(p.unknowns))
	var wanted []tableID
	for i, u := range p.unknowns {
		p.sources[i] = d.outlines[u.shape].paint(u.colouring)
		wanted = append(wanted, p.sources[i].tables()...)
	}
	if d.colours > 1 {
		p.layout = newLayout(d.planner.formulas, wanted, d.roots == 2)
	}
	return p
}

// toFront returns the relabelling that exchanges a vertex with the first.
func toFront(v int) shape.Map {
	exchange := shape.Identity()
	exchange[0], exchange[v] = exchange[v], exchange[0]
	return exchange
}

// rootings returns, by the number of a shape with so many roots, the vertices of
// s at which it may be counted.
func rootings(s shape.Shape, roots int) []set {
	vertices := make([]set, len(shape.Connected(s.Order, roots)))
	s.Roots = roots
	for v := range s.Order {
		vertices[s.Relabel(toFront(v)).Number()] |= only(int8(v))
	}
	return vertices
}

// atCheapest outlines the sketch's shape at whichever of some vertices adds least work.
func (k *sketch) atCheapest(s shape.Shape, roots int, vertices set) outline {
	best, root, whole := k.newChoice(), int8(0), set(1<<s.Order-1)
	for v := range vertices.all() {
		before := best.table
		best.offer(func() tableID {
			cells, _ := k.split(whole&^only(v), noPivots, v)
			return cells
		})
		if best.table != before {
			root = v
		}
	}
	if best.table == none {
		return outline{}
	}
	k.buy(best.table)
	s.Roots = roots
	_, relabel := s.Relabel(toFront(int(root))).Canonical()
	relabel = toFront(int(root)).Then(relabel)
	return outline{matched: k.matching(whole &^ only(root)), paint: func(c colouring) source {
		for v := range s.Order {
			k.colouring[v] = c[relabel[v]]
		}
		return source{atRoots: [2]tableID{best.recipe()}, colour: k.colouring[root]}
	}}
}

// atArc outlines the sketch's shape at the arc from its first vertex to its second.
func (k *sketch) atArc(order int) outline {
	var hanging [2]set
	var onArc []recipe
	rest := set(1<<order-1) &^ 0b11
	for part := range k.components(rest) {
		if border := k.around(part) &^ part; border.len() == 1 {
			hanging[border.first()] |= part
		} else {
			onArc = append(onArc, k.arcTable(part, 0, 1))
		}
	}
	paint := func(c colouring) (s source) {
		*k.colouring = c
		for root, parts := range hanging {
			s.atRoots[root], _ = k.split(parts, noPivots, int8(root))
		}
		for i, r := range onArc {
			s.onArc[i] = r()
		}
		return s
	}
	blank := paint(colouring{})
	for _, t := range blank.tables()[:2+len(onArc)] {
		if t == none {
			return outline{}
		}
		k.buy(t)
	}
	return outline{matched: k.matching(rest), paint: paint}
}

// matching returns the largest number of disjoint edges among some vertices.
func (k *sketch) matching(among set) (edges int) {
	for u := range among.all() {
		among &^= only(u)
		for v := range (k.neighbours[u] & among).all() {
			edges = max(edges, 1+k.matching(among&^only(v)))
		}
	}
	return edges
}

// passes returns the global sums that some tables need, for each pass over the
// host in turn. A sum waits for the last pass unless another pass reads it.
func (fs *formulas) passes(wanted []tableID) (passes [][]tableID) {
	remaining := make([]int, len(fs.list)) // the passes left when a table is made, or 0 if it is not needed
	for _, t := range wanted {
		remaining[t] = 1
	}
	for t := tableID(len(fs.list) - 1); t > none; t-- {
		f, left := &fs.list[t], remaining[t]
		if left == 0 {
			continue
		}
		if f.op == opSum && f.scope == global {
			passes = bulk.AtLeast(passes, left)
			passes[left-1] = append(passes[left-1], t)
		}
		if (f.op == opLift || f.op == opWeights) && fs.list[f.a].scope == global {
			left++
		}
		remaining[f.a], remaining[f.b] = max(remaining[f.a], left), max(remaining[f.b], left)
	}
	for _, sums := range passes {
		slices.Reverse(sums)
	}
	slices.Reverse(passes)
	return slices.DeleteFunc(passes, func(sums []tableID) bool { return len(sums) == 0 })
}
