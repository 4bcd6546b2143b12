package order6

import "slices"

// An operation makes a table from up to two others, a and b.
type operation uint8

const (
	opOnes     operation = iota
	opTwins              // the number of host vertices that each vertex stands for
	opColour             // 1 at the vertices of one colour, and 0 at the others
	opLift               // the cells of a, from the parent domain
	opWeights            // a, a table of the host's arcs, on a domain's arcs or on those from the pivot to its vertices
	opReverse            // a, a table of the host's arcs, with each arc turned round
	opEnds               // on each arc, a at its tail times b at its head
	opProduct            // a × b, cell by cell
	opDot                // the sum of a × b
	opPush               // at each vertex, the sum of a over its neighbours, times b on the arcs if there is one
	opHats               // on each arc, the number of common neighbours of its ends and the pivots, or the sum of a over them
	opHatPairs           // the same for pairs of adjacent hats, with the weights a and b
	opSpread             // the reverse: at each of those neighbours, the sum of a over its arcs
	opTerm               // a times the single cell of b, as a part of a sum
	opCredit             // the same, as a part of a sum on the host's arcs; its cells lie on arcs as those of opWeights do
	opTerms              // the terms a and b, where a sum has more than two
	opSum                // the terms a and b, summed over the pivots that its domain does not depend on
)

// A tableID is known by its place in the formulas. The places ascend from inputs to results.
type tableID int32

// none is no table: an input that is not needed, or one that no formula can give.
const none tableID = 0

// A formula says how a table is made.
type formula struct {
	a, b   tableID
	op     operation
	domain domain
	arcs   domain // that a push or a spread follows
	once   bool   // a term leaves out the arcs from x to a y above it; a spread is the same both ways
	low    bool   // a global sum sees only the vertices below x
	back   bool   // a credit goes to the reverse of each arc
	number uint8  // the colour of opColour, or how many more times than once a term counts
	round  uint8  // the number of loops over y that it waits for

	scope      scope
	coloured   uint8 // the number of vertices whose colours it depends on
	triangular bool  // it is zero unless x and y lie in a triangle
	linked     bool  // it is zero unless x lies in one
}

// formulas holds each formula once, so that shapes share what they have in common.
type formulas struct {
	list  []formula
	known map[[2]uint64]tableID
}

func newFormulas() *formulas {
	return &formulas{list: make([]formula, 1, 1<<13), known: make(map[[2]uint64]tableID, 1<<13)}
}

func (fs *formulas) add(f formula) tableID {
	a, b := &fs.list[f.a], &fs.list[f.b]
	if f.op != opSum {
		f.round = max(f.round, a.round, b.round)
	} else if domainFacts[f.domain].scope != global {
		f.round = a.round + 1
	}
	flags := oneIf(f.once)<<2 | oneIf(f.low)<<1 | oneIf(f.back)
	key := [2]uint64{uint64(f.a)<<32 | uint64(f.b),
		uint64(f.number)<<40 | uint64(f.round)<<32 | uint64(f.op)<<24 | uint64(f.domain)<<16 | uint64(f.arcs)<<8 | uint64(flags)}
	t := fs.known[key]
	if t != none {
		return t
	}
	f.scope = domainFacts[f.domain].scope
	if f.op != opSum {
		f.scope = max(f.scope, a.scope, b.scope)
		f.triangular = a.triangular || b.triangular || domainFacts[f.domain].triangular || f.op == opHats && f.domain != linkX
	}
	f.coloured = a.coloured + b.coloured + uint8(oneIf(f.op == opColour))
	if f.op == opSum || f.op == opTerms {
		f.coloured = max(a.coloured, b.coloured)
	}
	f.linked = f.scope != global && (f.triangular || f.arcs == linkX || f.domain == linkX || a.linked || b.linked)
	t, fs.list = tableID(len(fs.list)), append(fs.list, f)
	fs.known[key] = t
	return t
}

func (fs *formulas) ones(d domain) tableID { return fs.add(formula{op: opOnes, domain: d}) }

// lift returns a table's cells in a domain that lies within its own.
func (fs *formulas) lift(t tableID, d domain) tableID {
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
func (fs *formulas) product(d domain, factors ...tableID) tableID {
	if slices.Contains(factors, none) {
		return none
	}
	slices.SortFunc(factors, func(a, b tableID) int {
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
func (fs *formulas) total(t tableID) tableID {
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

// push sums a table over the neighbours of each vertex of a domain, times some
// weights on the arcs between them.
func (fs *formulas) push(t tableID, d, arcs domain, weights ...tableID) tableID {
	if t == none || slices.Contains(weights, none) {
		return none
	}
	f := formula{op: opPush, domain: d, arcs: arcs, a: t}
	if len(weights) > 0 {
		f.b = fs.product(arcs, weights...)
	}
	return fs.add(f)
}

// unlessOnes returns a table, or none if it is an input that changes nothing.
func (fs *formulas) unlessOnes(t tableID) tableID {
	if fs.list[t].op == opOnes {
		return none
	}
	return t
}

// ends returns the product of two tables at the tail and the head of each arc.
func (fs *formulas) ends(arcs domain, tails, heads tableID) tableID {
	switch {
	case tails == none || heads == none:
		return none
	case fs.list[tails].op == opOnes && fs.list[heads].op == opOnes:
		return fs.ones(arcs)
	}
	return fs.add(formula{op: opEnds, domain: arcs, a: tails, b: heads})
}

// reverse turns round a table of the host's arcs.
func (fs *formulas) reverse(t tableID) tableID {
	switch f := &fs.list[t]; {
	case t == none:
		return none
	case f.op == opReverse:
		return f.a
	}
	return fs.add(formula{op: opReverse, domain: hostArcs, a: t})
}

// term completes a formula of opTerm or opCredit.
func (fs *formulas) term(f formula, cells, factor tableID) tableID {
	if cells == none || factor == none || fs.list[cells].domain == far {
		return none
	}
	round := max(fs.list[cells].round, fs.list[factor].round)
	f.domain, f.a, f.b = fs.list[cells].domain, fs.delay(cells, round), fs.delay(factor, round)
	return fs.add(f)
}

// delay moves a table to a later loop over y. What it needs for each y is made again there.
func (fs *formulas) delay(t tableID, round uint8) tableID {
	f := fs.list[t]
	if f.scope != perArc || round == 0 {
		return t
	}
	f.round, f.a, f.b = round, fs.delay(f.a, round), fs.delay(f.b, round)
	return fs.add(f)
}

// sum adds up some terms, which it may reorder.
func (fs *formulas) sum(d domain, low bool, terms ...tableID) tableID {
	if slices.Contains(terms, none) {
		return none
	}
	slices.Sort(terms)
	sum := formula{op: opSum, domain: d, low: low}
	for len(terms) > 0 {
		t, repeats := terms[0], 0
		for terms = terms[1:]; len(terms) > 0 && terms[0] == t; terms = terms[1:] {
			repeats++
		}
		if repeats > 0 {
			f := fs.list[t]
			f.number = uint8(repeats)
			t = fs.add(f)
		}
		if sum.b != none {
			sum.a = fs.add(formula{op: opTerms, domain: d, a: sum.a, b: sum.b})
		}
		sum.a, sum.b = t, sum.a
	}
	return fs.add(sum)
}

// eachTerm calls do for each term of a sum.
func (fs *formulas) eachTerm(sum tableID, do func(term tableID)) {
	for _, t := range []tableID{fs.list[sum].a, fs.list[sum].b} {
		if fs.list[t].op == opTerms {
			fs.eachTerm(t, do)
		} else if t != none {
			do(t)
		}
	}
}
