package tworooted

import (
	"maps"
	"slices"

	"orbitcat/query/internal/engine/shape"
)

// The roots of a product, and its other vertices.
const u, v, x, y = 0, 1, 2, 3

// maxTerms bounds the work of planning, and that at each row.
const maxTerms = 1 << 12

// A product stands for the number of ways to choose x and y, as far as its order
// has them, so that each vertex and each ordered pair is of a class in its set.
type product struct {
	order    int
	vertices [maxOrder]set
	links    [maxOrder][maxOrder]set
}

// A sum holds the coefficient of each product.
type sum map[product]int64

func (s sum) add(p product, times int64) {
	if s[p] += times; s[p] == 0 {
		delete(s, p)
	}
}

// A multiple is one term of a sum.
type multiple struct {
	product
	times int64
}

// terms returns the number of instances that hold the roots, times the number of
// orderings of their other vertices. Apart from the roots' own pair, each pair of a
// term must be a link or may be anything. It reports false if they are too many.
func (c *classes) terms(p Pattern) ([]multiple, bool) {
	layings := slices.DeleteFunc(shape.Permutations(p.Order, 0), func(at shape.Map) bool {
		return p.Ends != nil && (int(at[u]) != p.Ends[0] || int(at[v]) != p.Ends[1])
	})
	// With open labels a pattern may lie on one instance in several ways. Only the first counts.
	instances := sum{}
	for i, laying := range layings {
		first := sum{c.sameInstance(p.Order, laying, laying): 1}
		for _, earlier := range layings[:i] {
			if first = first.unless(c.sameInstance(p.Order, laying, earlier)); len(first) > maxTerms {
				return nil, false
			}
		}
		for product, times := range first {
			instances.add(product, times)
		}
	}
	all := sum{}
	for product, times := range instances {
		c.expand(all, product, times)
	}
	var terms []multiple
	for _, product := range slices.SortedFunc(maps.Keys(all), compareProducts) {
		terms = append(terms, multiple{product, all[product]})
	}
	return terms, len(terms) <= maxTerms
}

// sameInstance returns the product that holds where two layings both fit, as one instance.
// A laying gives the pattern's vertex for each of u, v, x and y.
func (c *classes) sameInstance(order int, a, b shape.Map) product {
	p := product{order: order}
	for i := range order {
		p.vertices[i] = alike(c.vertexFits, a[i], b[i])
		for j := range order {
			p.links[i][j] = alike(c.linkFits, maxOrder*a[i]+a[j], maxOrder*b[i]+b[j])
		}
	}
	return p
}

// unless returns the sum that is 0 where a product holds, and otherwise s.
func (s sum) unless(p product) sum {
	rest := maps.Clone(s)
	for q, times := range s {
		for i := range q.order {
			q.vertices[i] &= p.vertices[i]
			for j := range q.order {
				q.links[i][j] &= p.links[i][j]
			}
		}
		if q.possible() {
			rest.add(q, -times)
		}
	}
	return rest
}

func (p *product) possible() bool {
	for i := range p.order {
		if p.vertices[i] == 0 || slices.Contains(p.links[i][:i], 0) {
			return false
		}
	}
	return true
}

// expand adds a product to a sum as terms. A pair that may be apart is written as
// one that may be anything, less the same vertex twice, less the links that it forbids.
func (c *classes) expand(s sum, p product, times int64) {
	if !p.possible() {
		return
	}
	for j := x; j < p.order; j++ {
		for i := range j {
			forth, back := p.links[i][j], p.links[j][i]
			if forth&apart == 0 || forth == c.anything {
				continue
			}
			p.links[i][j], p.links[j][i] = c.anything, c.anything
			c.expand(s, p, times)
			c.expand(s, p.merged(i, j), -times)
			p.links[i][j], p.links[j][i] = c.anything&^same&^forth, c.anything&^same&^back
			c.expand(s, p, -times)
			return
		}
	}
	if p.order == maxOrder {
		p = slices.MinFunc([]product{p, p.of(u, v, y, x)}, compareProducts)
	}
	if p.links[u][v] == c.anything&^same {
		s.add(p, times)
		return
	}
	// Otherwise roots that are apart and roots that are linked are counted in different ways.
	for _, part := range []set{apart, ^apart} {
		q := p
		q.links[u][v], q.links[v][u] = p.links[u][v]&part, p.links[v][u]&part
		if q.possible() {
			s.add(q, times)
		}
	}
}

// merged returns the product in which vertex j is the same as the earlier i.
func (p product) merged(i, j int) product {
	p.vertices[i] &= p.vertices[j]
	for k := range p.order {
		p.links[i][k] &= p.links[j][k]
		p.links[k][i] &= p.links[k][j]
	}
	return p.of(slices.Delete([]int{u, v, x, y}[:p.order], j, j+1)...)
}

// of returns the product of some of the vertices, in their order.
func (p *product) of(vertices ...int) product {
	q := product{order: len(vertices)}
	for i, a := range vertices {
		q.vertices[i] = p.vertices[a]
		for j, b := range vertices {
			q.links[i][j] = p.links[a][b]
		}
	}
	return q
}

func compareProducts(a, b product) int {
	if c := slices.Compare(a.vertices[:], b.vertices[:]); c != 0 {
		return c
	}
	return slices.CompareFunc(a.links[:], b.links[:], func(a, b [maxOrder]set) int { return slices.Compare(a[:], b[:]) })
}
