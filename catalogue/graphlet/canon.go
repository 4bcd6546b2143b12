package graphlet

import (
	"fmt"
	"math"
	"slices"
)

const (
	// searchOrder is the largest order that is searched: sets of vertices are
	// the bits of one word.
	searchOrder = 64
	// sureOrder is the order up to which a search is never given up.
	sureOrder = 16
	// searchBudget is the number of matrix entries that a search of a larger
	// graph may read, a few seconds' work. The smallest serialisation starts
	// with a largest independent set, so no method is fast on every graph.
	searchBudget = 1 << 29
)

// Canonical returns the canonical form of the graph that f serialises: the
// lexicographically smallest serialisation among the orderings of its vertices
// that keep the roots first. The root of a vertex orbit is f's vertex 0. The
// roots of an edge orbit are its vertices 0 and 1, which must be adjacent.
//
// Every graph of up to 16 vertices has an answer. For one of up to 64 the
// search gives up, with an error, after a few seconds' work. Larger graphs are
// refused.
func Canonical(f Form, directed bool, kind Kind) (Form, error) {
	return checkedSearch(f, directed, kind, false)
}

// Geomine is like [Canonical] but returns the representative that the GEOMINE
// package chooses; see [Canoniser.Geomine].
func Geomine(f Form, directed bool, kind Kind) (Form, error) {
	return checkedSearch(f, directed, kind, !directed)
}

func checkedSearch(f Form, directed bool, kind Kind, geomine bool) (Form, error) {
	n, err := f.checkLength(directed)
	switch {
	case err != nil:
		return nil, err
	case n > searchOrder:
		return nil, fmt.Errorf("the graph has %d vertices: canonical forms are found for any graph of up to %d, and for none of more than %d",
			n, sureOrder, searchOrder)
	case kind < Graphlet || kind > EdgeOrbit:
		return nil, fmt.Errorf("kind %d is unknown: it must be Graphlet, VertexOrbit or EdgeOrbit", kind)
	case kind == EdgeOrbit && (n < 2 || f[Index(0, 1, directed)]|f[Index(1, 0, directed)] == 0):
		return nil, fmt.Errorf("form %v is not an edge orbit: its first two vertices must be adjacent", f)
	}
	budget := math.MaxInt
	if n > sureOrder {
		budget = searchBudget
	}
	var c Canoniser
	if !c.search(f, directed, kind, geomine, budget) {
		return nil, fmt.Errorf("the search for the canonical form of this graph of %d vertices is too long: it is sure to end only for up to %d vertices",
			n, sureOrder)
	}
	return c.serialise(nil), nil
}

// A Canoniser finds canonical forms one after another without allocating, for
// one goroutine. The zero Canoniser is ready to use.
//
// It trusts its input: a form must have a valid length and no more than 64
// vertices. For anything else, or for more than 16 vertices, where a search
// may be very long, use the functions [Canonical] and [Geomine].
type Canoniser struct {
	graph  problem
	packed packedSearch
	cells  *cellSearch
}

// Canonical returns the canonical form of f, as the function [Canonical]
// defines it, appended to dst[:0]. dst may be f itself.
func (c *Canoniser) Canonical(dst, f Form, directed bool, kind Kind) Form {
	c.search(f, directed, kind, false, math.MaxInt)
	return c.serialise(dst)
}

// Geomine returns the form that the GEOMINE package gives f, appended to
// dst[:0]. For a directed graph it is the canonical form. For an undirected one
// it is the smallest serialisation among the orderings that GEOMINE's
// refinement by colour sums allows. GEOMINE has no edge orbits; here their two
// roots make the first cell of that refinement.
func (c *Canoniser) Geomine(dst, f Form, directed bool, kind Kind) Form {
	c.search(f, directed, kind, !directed, math.MaxInt)
	return c.serialise(dst)
}

// Labelling returns, for each position in the last result, the vertex of f
// that stands there. If an edge orbit can start with either end, it starts
// with 0. The slice is valid until the next call.
func (c *Canoniser) Labelling() []int { return c.graph.labelling }

// search sets the labelling, and reports whether it could within the budget.
func (c *Canoniser) search(f Form, directed bool, kind Kind, geomine bool, budget int) bool {
	c.graph.load(f, directed, kind, geomine)
	return c.solve(budget)
}

// solve is search for the graph that is loaded.
func (c *Canoniser) solve(budget int) bool {
	p := &c.graph
	if p.n == 0 || c.packed.run(p) {
		return true
	}
	if c.cells == nil {
		c.cells = new(cellSearch)
	}
	return c.cells.run(p, budget)
}

func (c *Canoniser) serialise(dst Form) Form {
	p := &c.graph
	dst = resize(dst, FormLen(p.n, p.directed))
	at := 0
	for j, v := range p.labelling {
		for _, u := range p.labelling[:j+1] {
			dst[at] = p.at(u, v)
			at++
		}
		for i := j - 1; p.directed && i >= 0; i-- {
			dst[at] = p.at(v, p.labelling[i])
			at++
		}
	}
	return dst
}

// resize returns s with length n, reallocated if need be. Its contents are arbitrary.
func resize[S ~[]E, E any](s S, n int) S { return slices.Grow(s[:0], n)[:n] }
