package order6

import "slices"

// An operation makes a table from up to two others, a and b.
type operation uint8

const (
	opOnes    operation = iota
	opTwins             // the number of host vertices that each vertex stands for
	opLift              // the cells of a, from the parent domain
	opProduct           // a × b, cell by cell
	opDot               // the sum of a × b
	opPush              // at each vertex, the sum of a over its neighbours, times b on the arcs if there is one
	opHats              // on each arc, the number of common neighbours of its ends and the pivots
	opSpread            // the reverse: at each of those neighbours, the sum of a over its arcs
	opTerm              // a times the single cell of b, as a part of a sum
	opSum               // the terms a and b, summed over the innermost pivot in the parent domain
)

// A table is known by its place in the formulas. The places ascend from inputs to results.
type table int32

// none is no table: an input that is not needed, or one that no formula can give.
const none table = 0

// A formula says how a table is made.
type formula struct {
	op     operation
	domain domain
	arcs   domain // that a push follows
	once   bool   // a term leaves out the arcs from x to a y above it
	a, b   table

	scope      scope
	round      uint8 // the number of loops over y that it waits for
	triangular bool  // it is zero unless x and y lie in a triangle
	linked     bool  // it is zero unless x lies in one
}

// formulas holds each formula once, so that shapes share what they have in common.
type formulas struct {
	list  []formula
	known map[uint64]table
}

func newFormulas() *formulas {
	return &formulas{list: make([]formula, 1, 1<<13), known: make(map[uint64]table, 1<<13)}
}

func (fs *formulas) add(f formula) table {
	a, b := &fs.list[f.a], &fs.list[f.b]
	if f.op != opSum {
		f.round = max(f.round, a.round, b.round)
	} else if f.domain != everywhere {
		f.round = a.round + 1
	}
	key := uint64(f.a)<<41 | uint64(f.b)<<18 | uint64(f.round)<<15 | uint64(f.op)<<11 | uint64(f.domain)<<6 | uint64(f.arcs)<<1 | uint64(oneIf(f.once))
	t := fs.known[key]
	if t != none {
		return t
	}
	if f.scope = domainFacts[f.domain].scope; f.op != opSum {
		f.scope = max(f.scope, a.scope, b.scope)
		f.triangular = a.triangular || b.triangular || domainFacts[f.domain].triangular || f.op == opHats
	}
	f.linked = f.scope != global && (f.triangular || f.arcs == linkX || a.linked || b.linked)
	t, fs.list = table(len(fs.list)), append(fs.list, f)
	fs.known[key] = t
	return t
}

func (fs *formulas) ones(d domain) table { return fs.add(formula{op: opOnes, domain: d}) }

// lift returns a table's cells in a domain that lies within its own.
func (fs *formulas) lift(t table, d domain) table {
	switch f := fs.list[t]; {
	case t == none || d == nowhere:
		return none
	case f.domain == d:
		return t
	case f.op == opOnes:
		return fs.ones(d)
	}
	return fs.add(formula{op: opLift, domain: d, a: fs.lift(t, domainFacts[d].parent)})
}

// product multiplies tables of one domain, or of single cells. Those of outer
// scopes come first, so that their product is found there.
func (fs *formulas) product(d domain, factors ...table) table {
	if slices.Contains(factors, none) {
		return none
	}
	slices.SortFunc(factors, func(a, b table) int {
		return (int(fs.list[a].scope)-int(fs.list[b].scope))<<24 + int(a-b)
	})
	result := none
	for _, t := range factors {
		switch f := &fs.list[t]; {
		case f.op == opOnes:
		case result == none:
			result = t
		default:
			result = fs.add(formula{op: opProduct, domain: max(f.domain, fs.list[result].domain), a: result, b: t})
		}
	}
	if result == none {
		return fs.ones(d)
	}
	return result
}

// total sums a table's cells.
func (fs *formulas) total(t table) table {
	if t == none {
		return none
	}
	f, d := fs.list[t], atX
	if f.scope == perArc {
		d = atY
	}
	if f.op != opProduct {
		f.a, f.b = t, fs.ones(f.domain)
	}
	return fs.add(formula{op: opDot, domain: d, a: f.a, b: f.b})
}

// push sums a table over the neighbours of each vertex of a domain. Each arc
// counts once for every choice of so many hats.
func (fs *formulas) push(t table, d domain, hats int) table {
	arcs := arcsBetween(fs.list[t].domain, d)
	if t == none || arcs == nowhere || fs.list[t].domain == far || hats > 0 && domainFacts[arcs].scope != perArc {
		return none
	}
	return fs.add(formula{op: opPush, domain: d, arcs: arcs, a: t, b: fs.hats(arcs, hats)})
}

func (fs *formulas) hats(arcs domain, count int) table {
	if count == 0 {
		return none
	}
	return fs.product(arcs, slices.Repeat([]table{fs.add(formula{op: opHats, domain: arcs})}, count)...)
}

func (fs *formulas) term(cells, factor table, once bool) table {
	if cells == none || factor == none || fs.list[cells].domain == far {
		return none
	}
	round := max(fs.list[cells].round, fs.list[factor].round)
	return fs.add(formula{op: opTerm, domain: fs.list[cells].domain, once: once, a: fs.delay(cells, round), b: fs.delay(factor, round)})
}

// delay moves a table to a later loop over y. What it needs for each y is made again there.
func (fs *formulas) delay(t table, round uint8) table {
	f := fs.list[t]
	if f.scope != perArc || round == 0 {
		return t
	}
	f.round, f.a, f.b = round, fs.delay(f.a, round), fs.delay(f.b, round)
	return fs.add(f)
}

// sum adds up one term, or two.
func (fs *formulas) sum(d domain, a, b table) table {
	if a == none {
		return none
	}
	return fs.add(formula{op: opSum, domain: d, a: max(a, b), b: min(a, b)})
}
