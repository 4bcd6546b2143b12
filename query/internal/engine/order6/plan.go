package order6

import (
	"fmt"
	"slices"
	"sync"

	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/shape"
)

// A plan says how to find the maps of every connected shape up to order 6: at
// each vertex, for each rooted shape, or in total, for each shape without a root.
type plan struct {
	*formulas
	shapes  []shape.Shape // by order and then by form
	sources []source      // by shape
	solver  solver
	layout  *layout // of all sources' tables
	columns []int32 // by shape: that of its table
}

// A source gives the maps of one shape at each vertex: a table, or else a search.
type source struct {
	table  table
	search *search
	// matched is the number of disjoint edges that avoid the root.
	matched int
}

// plans are derived on demand, by the number of roots and by whether twins are merged.
var plans [2][2]struct {
	once sync.Once
	plan *plan
	err  error
}

func planFor(roots int, merged bool) (*plan, error) {
	kept := &plans[roots][oneIf(merged)]
	kept.once.Do(func() { kept.plan, kept.err = derivePlan(roots, merged) })
	return kept.plan, kept.err
}

func derivePlan(roots int, merged bool) (*plan, error) {
	planner := newPlanner(merged)
	p := &plan{formulas: planner.formulas}
	var first [order + 1]int
	for n := 1; n <= order; n++ {
		first[n], p.shapes = len(p.shapes), append(p.shapes, shape.Connected(n, roots)...)
	}
	p.sources = make([]source, len(p.shapes))
	apart := make([]shape.Pairs, len(p.shapes))
	searched := map[int]*search{}
	for _, search := range searches {
		s := shape.Parse(roots, search.edges)
		i := first[order] + s.Number()
		if searched[i] = search; search.injective {
			apart[i] = shape.Complete(order)
		}
	}
	var solving sync.WaitGroup
	defer solving.Wait()
	solving.Go(func() { p.solver = newSolver(shape.NewSystem(p.shapes, apart)) })

	for n := 1; n <= order; n++ {
		for _, s := range slices.Backward(shape.Connected(n, 0)) {
			planner.setShape(s)
			for number, vertices := range rootings(s, roots) {
				i := first[n] + number
				if vertices == 0 {
					continue
				}
				if p.sources[i].search = searched[i]; searched[i] == nil {
					if p.sources[i] = planner.cheapest(n, vertices); p.sources[i].table == none {
						return nil, fmt.Errorf("no plan counts the shape %v", p.shapes[i].Edges)
					}
				}
			}
		}
	}
	var wanted []table
	for _, source := range p.sources {
		wanted = append(wanted, source.table)
	}
	p.layout = newLayout(p.formulas, wanted)
	for _, t := range wanted {
		p.columns = append(p.columns, p.layout.column[t])
	}
	return p, nil
}

// rootings returns, by the number of a shape with so many roots, the vertices of
// s at which it may be counted.
func rootings(s shape.Shape, roots int) []set {
	vertices := make([]set, len(shape.Connected(s.Order, roots)))
	s.Roots = roots
	for v := range s.Order {
		exchange := shape.Identity()
		exchange[0], exchange[v] = exchange[v], exchange[0]
		vertices[s.Relabel(exchange).Number()] |= only(int8(v))
	}
	return vertices
}

// cheapest plans the present shape at whichever of some vertices adds least work.
func (p *planner) cheapest(order int, vertices set) (s source) {
	best := choice{estimate: &p.estimate}
	for root := range vertices.all() {
		if best.offer(p.rooted(order, root)); best.table != s.table {
			s = source{table: best.table, matched: p.matching((1<<order - 1) &^ only(root))}
		}
	}
	p.buy(s.table)
	return s
}

// matching returns the largest number of disjoint edges among some vertices.
func (p *planner) matching(among set) (edges int) {
	for u := range among.all() {
		among &^= only(u)
		for v := range (p.neighbours[u] & among).all() {
			edges = max(edges, 1+p.matching(among&^only(v)))
		}
	}
	return edges
}

// passes returns the global sums that some tables need, for each pass over the
// host in turn. A sum waits for the last pass unless another pass reads it.
func (fs *formulas) passes(wanted []table) (passes [][]table) {
	remaining := make([]int, len(fs.list)) // the passes left when a table is made, or 0 if it is not needed
	for _, t := range wanted {
		remaining[t] = 1
	}
	for t := table(len(fs.list) - 1); t > none; t-- {
		f, left := &fs.list[t], remaining[t]
		if left == 0 {
			continue
		}
		if f.op == opSum && f.scope == global {
			passes = bulk.AtLeast(passes, left)
			passes[left-1] = append(passes[left-1], t)
		}
		if f.op == opLift && fs.list[f.a].scope == global {
			left++
		}
		remaining[f.a], remaining[f.b] = max(remaining[f.a], left), max(remaining[f.b], left)
	}
	for _, sums := range passes {
		slices.Reverse(sums)
	}
	slices.Reverse(passes)
	return slices.DeleteFunc(passes, func(sums []table) bool { return len(sums) == 0 })
}
