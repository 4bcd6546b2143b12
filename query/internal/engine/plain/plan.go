package plain

import (
	"fmt"
	"math/bits"
	"slices"
	"sync"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/shape"
)

// An orbitPlan says how to get the induced counts at a root from the tables. It
// depends on the number of roots and the largest order, not on the host.
type orbitPlan struct {
	roots  int
	passes []pass
	shapes []shape.Shape // every connected one, by order and then by form

	// Each shape's maps are a product at the root, or a sum of products over
	// the vertices that are adjacent to all roots.
	products, sums program
	system         shape.System
	outputs        [3][]output // by kind
}

// A place is a vertex or an arc of a clique: the roots and, in a sum, the one
// more vertex that it ranges over. A vertex has from equal to to.
type place struct{ from, to int }

// An operand is a kernel at a place.
type operand struct {
	place
	table  int
	index  index
	column [2]int // for an arc that leads up, and down
}

// A term adds scale times a product of operands to one result.
type term struct {
	result  int
	scale   uint64
	factors [maxOrder - 1]uint8 // the operand plus 1, or 0 after the last
}

// A program is a list of terms and the operands that they share.
type program struct {
	operands []operand
	terms    []term
}

// A factor is a kernel as the planner sees it.
type factor struct {
	operand
	apart shape.Pairs // the pairs that never coincide
	scale uint64
	split bool
}

// A planner holds the kernels by canonical shape.
type planner map[shape.Shape]factor

var plans [3][maxOrder + 1]struct {
	once sync.Once
	plan *orbitPlan
	err  error
}

// planFor returns the plan for 1 or 2 roots, which is derived once.
func planFor(roots, order int) (*orbitPlan, error) {
	memo := &plans[roots][order]
	memo.once.Do(func() { memo.plan, memo.err = derivePlan(roots, order) })
	return memo.plan, memo.err
}

func derivePlan(roots, order int) (*orbitPlan, error) {
	p := &orbitPlan{roots: roots, passes: kernelPasses(roots, order)}
	known := planner{}
	for _, pass := range p.passes {
		for _, l := range pass.fills {
			known.declare(l)
		}
	}
	for smaller := 3; smaller < order; smaller++ {
		p.passes = append(p.passes, known.storeSums(smaller))
	}
	for n := 1; n <= order; n++ {
		p.shapes = append(p.shapes, shape.Connected(n, roots)...)
	}
	apart := make([]shape.Pairs, len(p.shapes))
	for i, s := range p.shapes {
		if factors, ok := known.factorise(s, roots); ok {
			apart[i] = p.products.add(i, factors)
		} else if factors, ok := known.factoriseSum(s); ok {
			apart[i] = p.sums.add(i, factors)
		} else {
			return nil, fmt.Errorf("no kernel counts the shape %v with %d roots", s.Edges, roots)
		}
	}
	p.system = shape.NewSystem(p.shapes, apart)
	p.outputs[roots] = outputsOf(p.shapes, graphlet.Kind(roots))
	if roots == 1 {
		p.outputs[graphlet.Graphlet] = outputsOf(p.shapes, graphlet.Graphlet)
	}
	return p, nil
}

// declare makes the kernels of a table known, those of arcs in both directions.
func (known planner) declare(l tableSpec) {
	for column, k := range l.kernels {
		if k.edges == "" {
			continue
		}
		s := shape.Parse(1+oneIf(l.index != byVertex), k.edges)
		f := factor{
			operand: operand{table: l.table, index: l.index, column: [2]int{column, column}},
			apart:   shape.Complete(s.Order) &^ shape.ParsePairs(k.loose), scale: k.scale, split: k.split,
		}
		if s.Roots == 2 && s.Number() != s.Reverse().Number() {
			f.column[1]++
			reverse := f
			reverse.column = [2]int{column + 1, column}
			reverse.apart = mapPairs(f.apart, shape.Map{1, 0, 2, 3, 4, 5})
			known.put(s.Reverse(), reverse)
		}
		known.put(s, f)
	}
}

func (known planner) put(s shape.Shape, f factor) {
	canonical, m := s.Canonical()
	f.apart = mapPairs(f.apart, m)
	known[canonical] = f
}

func mapPairs(pairs shape.Pairs, m shape.Map) shape.Pairs {
	return shape.Shape{Edges: pairs}.Relabel(m).Edges
}

// storeSums returns a pass that stores, for each vertex, the shapes of one
// order that are sums over its neighbours. Larger shapes need them as factors.
func (known planner) storeSums(order int) pass {
	var sums program
	id := order3Table + order - 3
	for _, s := range shape.Connected(order, 1) {
		if _, ok := known.factorise(s, 1); ok {
			continue
		}
		if factors, ok := known.factoriseSum(s); ok {
			column := len(sums.terms)
			stored := operand{table: id, index: byVertex, column: [2]int{column, column}}
			known.put(s, factor{operand: stored, apart: sums.add(column, factors), scale: 1})
		}
	}
	return pass{weight: 1, run: func(c *counter, t *schedule.Scheduler) {
		columns := len(sums.terms)
		cells := bulk.Make[uint64](c.Vertices() * columns)
		t.Pass(t.Threads, c.chunks, func(int) func(schedule.Chunk) {
			b := newBatch(c, &program{}, &sums, columns, false)
			store := func(first uint32) {
				rows := cells[int(first)*columns:]
				for column := range columns {
					for root, sum := range b.narrow.of(column)[:b.roots.size] {
						rows[root*columns+column] = sum
					}
				}
			}
			return func(chunk schedule.Chunk) { b.overVertices(chunk.First, chunk.End, store) }
		})
		c.tables[id] = kernelTable{large: cells, columns: columns}
	}}
}

// factorise cuts s at its first core vertices, which are a clique. Once these
// have their images, the pieces are mapped independently, so the maps of s are
// the product of theirs. It fails if a piece is not a kernel. The factors'
// pairs are in the labels of s.
func (known planner) factorise(s shape.Shape, core int) (factors []factor, ok bool) {
	rest := s
	for i, j := range s.Edges.All() {
		if i < core {
			rest.Edges &^= shape.Pair(i, j)
		}
	}
	for v := core; v < s.Order; v++ {
		inside := rest.Component(v)
		if bits.TrailingZeros8(inside) != v {
			continue
		}
		piece, labels := cut(s, inside)
		if piece.Roots > 2 {
			return nil, false
		}
		canonical, m := piece.Canonical()
		f, ok := known[canonical]
		if !ok {
			return nil, false
		}
		f.place = place{int(labels[0]), int(labels[piece.Roots-1])}
		f.apart = mapPairs(f.apart, m.Inverse(piece.Order).Then(labels))
		factors = append(factors, f)
	}
	return factors, true
}

// cut returns the part of s on the vertices inside, with the neighbours that
// they have outside as its roots, and the label in s of each of its vertices.
func cut(s shape.Shape, inside uint8) (piece shape.Shape, labels shape.Map) {
	for v := range s.Order {
		if s.Neighbours(v)&inside == 0 && inside>>v&1 == 0 {
			continue
		}
		for i, u := range labels[:piece.Order] {
			if s.Has(int(u), v) {
				piece.Edges |= shape.Pair(i, piece.Order)
			}
		}
		labels[piece.Order] = uint8(v)
		piece.Order++
	}
	piece.Roots = piece.Order - bits.OnesCount8(inside)
	return piece, labels
}

// factoriseSum is factorise for the roots and one more vertex adjacent to them.
func (known planner) factoriseSum(s shape.Shape) ([]factor, bool) {
	for w := s.Roots; w < s.Order; w++ {
		if !s.Has(0, w) || !s.Has(s.Roots-1, w) {
			continue
		}
		swap := shape.Identity()
		swap[w], swap[s.Roots] = swap[s.Roots], swap[w]
		if factors, ok := known.factorise(s.Relabel(swap), s.Roots+1); ok {
			for i := range factors {
				factors[i].apart = mapPairs(factors[i].apart, swap)
			}
			return factors, true
		}
	}
	return nil, false
}

// add appends a product, and returns the pairs that its factors keep apart.
func (p *program) add(result int, factors []factor) (apart shape.Pairs) {
	t := term{result: result, scale: 1}
	for i, f := range factors {
		if !slices.Contains(p.operands, f.operand) {
			p.operands = append(p.operands, f.operand)
		}
		t.factors[i] = uint8(slices.Index(p.operands, f.operand) + 1)
		t.scale *= f.scale
		apart |= f.apart
	}
	p.terms = append(p.terms, t)
	// A split kernel has the largest order, so it is a whole product.
	if len(factors) == 1 && factors[0].split {
		high := factors[0]
		high.column[0]++
		high.column[1]++
		high.scale, high.split = high.scale<<32, false
		p.add(result, []factor{high})
	}
	return apart
}
