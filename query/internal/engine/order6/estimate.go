package order6

import (
	"slices"

	"orbitcat/query/internal/bulk"
)

// sizes holds the number of cells in each domain, summed over all pivots.
type sizes struct {
	cells [domains]float64
	// These are the cells of nearX and linkX summed over all y as well.
	nearXByArc, linkXByArc float64

	fiveCliques  float64 // the maps onto them
	maskWords    float64 // that hats read, beyond one for each arc
	triangleArcs float64 // those that lie in a triangle
	lowWedges    float64
	// thetaSearch walks some wedges, and finds pairs of poles with their middles.
	thetaWedges, thetaPairs, thetaMiddles float64
	polePairs                             float64 // that the search for bicliques meets at a middle
}

// typicalSizes guides the planner. It lies between a sparse and a dense network.
var typicalSizes = sizes{
	cells: [domains]float64{
		everywhere: 0.01, atX: 0.01, nearX: 0.03, ball: 0.5, far: 3, atY: 0.2, nearY: 1, common: 0.2, reach: 5,
		hostArcs: 0.03, linkX: 0.1, wedges: 1, withinBall: 25, paths: 25, linkY: 15, squares: 12,
		commonToX: 4, commonToY: 4, commonToCommon: 1.5, commonToReach: 18,
	},
	nearXByArc: 1, linkXByArc: 15,
}

// hubbySizes guides it below order 6, where a plan can avoid the domains that grow
// with the square of a degree.
var hubbySizes = sizes{
	cells: [domains]float64{
		everywhere: 0.01, atX: 0.01, nearX: 0.03, ball: 10, far: 100, atY: 0.2, nearY: 20, common: 0.2, reach: 50,
		hostArcs: 0.03, linkX: 0.2, wedges: 20, withinBall: 500, paths: 500, linkY: 200, squares: 100,
		commonToX: 15, commonToY: 15, commonToCommon: 1.5, commonToReach: 200,
	},
	nearXByArc: 20, linkXByArc: 200,
}

// of returns the cells of a domain that a formula of some scope works on.
func (s *sizes) of(d domain, in scope) float64 {
	switch {
	case d == nearX && in == perArc:
		return s.nearXByArc
	case d == linkX && in == perArc:
		return s.linkXByArc
	}
	return s.cells[d]
}

// An estimate prices tables, in steps of about a nanosecond. What has been
// bought is free.
type estimate struct {
	*formulas
	sizes   *sizes
	colours int  // a formula is priced for all colourings of its vertices
	onePass bool // global tables are free, but for the sums that are asked for
	// A table is bought for a share of its pivots: none, half or all.
	bought  []float32
	changes []change
}

type change struct {
	table  tableID
	before float32
}

// steps returns the work of one formula, without its inputs.
func (e *estimate) steps(f *formula) float64 {
	const perStep = 8 // for each pivot, however few the cells
	cells, pivots := e.sizes.of(f.domain, f.scope), e.sizes.cells[[...]domain{atX, atX, atY}[f.scope]]
	switch f.op {
	case opOnes, opTwins, opColour, opReverse, opTerms:
		return 0
	case opProduct, opSum:
		cells *= 0.4
	case opDot:
		cells = 0.4 * e.sizes.of(e.list[f.a].domain, f.scope)
	case opPush:
		cells = 0.7*e.sizes.of(f.arcs, f.scope) + 3*e.sizes.of(domainFacts[f.arcs].tails, f.scope) + cells/4
	case opHats:
		if f.domain == linkX {
			cells *= 3
		}
		cells *= 2
		if f.a != none && e.list[f.a].op != opLift {
			cells *= 5 // the weights have several binary digits
		}
	case opHatPairs:
		cells *= 16
	case opWeights, opCredit:
		cells *= 4
	case opSpread:
		cells = 8 * e.sizes.of(f.arcs, f.scope)
	case opTerm:
		if f.scope == perVertex {
			cells *= 4 // it goes to rows all over the memory
		}
	}
	steps := cells + perStep*pivots
	for range f.coloured {
		steps *= float64(e.colours)
	}
	return steps
}

// buy returns the price of a table and of all that it needs.
func (e *estimate) buy(t tableID) float64 {
	e.bought, e.changes = bulk.AtLeast(e.bought, len(e.list)), e.changes[:0]
	return e.buyShare(t, 1)
}

func (e *estimate) buyShare(t tableID, share float32) float64 {
	f := &e.list[t]
	if f.once {
		share = 0.5
	} else if f.scope != perArc {
		share = 1
	}
	before := e.bought[t]
	if t == none || before >= share {
		return 0
	}
	e.bought[t], e.changes = share, append(e.changes, change{t, before})
	price := float64(share-before) * e.steps(f)
	for _, input := range [...]tableID{f.a, f.b} {
		if !e.onePass || e.list[input].scope != global {
			price += e.buyShare(input, share)
		}
	}
	return price
}

// price is buy without the purchase.
func (e *estimate) price(t tableID) float64 {
	price := e.buy(t)
	for _, c := range slices.Backward(e.changes) {
		e.bought[c.table] = c.before
	}
	return price
}

// A recipe makes a table for the colours that the vertices of a shape have at present.
type recipe func() tableID

// A choice keeps the recipe with the cheapest table that it is offered.
type choice struct {
	estimate *estimate
	recipe   recipe
	table    tableID
	price    float64 // 0 until there is a second offer
}

func (c *choice) offer(r recipe) {
	switch t := r(); {
	case t == none || t == c.table:
	case c.table == none:
		c.recipe, c.table = r, t
	default:
		if c.price == 0 {
			c.price = c.estimate.price(c.table)
		}
		if price := c.estimate.price(t); price < c.price {
			c.recipe, c.table, c.price = r, t, price
		}
	}
}

// best returns the recipe that has won, or one that gives none.
func (c *choice) best() recipe {
	if c.table == none {
		return func() tableID { return none }
	}
	return c.recipe
}
