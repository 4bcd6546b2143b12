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
	polePairs    float64 // that the search for bicliques meets at a middle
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
	sizes *sizes
	// A table is bought for a share of its pivots: none, half or all.
	bought  []float32
	changes []change
}

type change struct {
	table  table
	before float32
}

// steps returns the work of one formula, without its inputs.
func (e *estimate) steps(f *formula) float64 {
	const perStep = 8 // for each pivot, however few the cells
	cells, pivots := e.sizes.of(f.domain, f.scope), e.sizes.cells[[...]domain{atX, atX, atY}[f.scope]]
	switch f.op {
	case opOnes, opTwins:
		return 0
	case opProduct, opSum:
		cells *= 0.4
	case opDot:
		cells = 0.4 * e.sizes.of(e.list[f.a].domain, f.scope)
	case opPush:
		cells = 0.7*e.sizes.of(f.arcs, f.scope) + 3*e.sizes.of(domainFacts[f.arcs].tails, f.scope) + cells/4
	case opHats:
		cells *= 2
	case opSpread:
		cells = 8 * e.sizes.of(commonToCommon, f.scope)
	case opTerm:
		if f.scope == perVertex {
			cells *= 4 // it goes to rows all over the memory
		}
	}
	return cells + perStep*pivots
}

// buy returns the price of a table and of all that it needs.
func (e *estimate) buy(t table) float64 {
	e.bought, e.changes = bulk.AtLeast(e.bought, len(e.list)), e.changes[:0]
	return e.buyShare(t, 1)
}

func (e *estimate) buyShare(t table, share float32) float64 {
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
	return float64(share-before)*e.steps(f) + e.buyShare(f.a, share) + e.buyShare(f.b, share)
}

// price is buy without the purchase.
func (e *estimate) price(t table) float64 {
	price := e.buy(t)
	for _, c := range slices.Backward(e.changes) {
		e.bought[c.table] = c.before
	}
	return price
}

// A choice keeps the cheapest table that it is offered.
type choice struct {
	estimate *estimate
	table    table
	price    float64 // 0 until there is a second offer
}

func (c *choice) offer(t table) {
	switch {
	case t == none || t == c.table:
	case c.table == none:
		c.table = t
	default:
		if c.price == 0 {
			c.price = c.estimate.price(c.table)
		}
		if price := c.estimate.price(t); price < c.price {
			c.table, c.price = t, price
		}
	}
}
