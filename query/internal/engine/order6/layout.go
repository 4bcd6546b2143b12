package order6

import (
	"cmp"
	"slices"
)

// A rowLayout says how some global tables are made, in any host. A row is stored for
// each vertex, with the sums and whatever is read at other vertices. The rest of
// a row is made when it is asked for.
type rowLayout struct {
	*formulas
	passes []pass
	column []int32 // by table; the stored ones come first
	width  int     // of a stored row
	pushed int     // the first so many cells of a row are read at its neighbours
	stored []tableID
	rest   rowSteps
}

// A pass makes some sums, by one program or another at each x.
type pass struct {
	sums      []tableID
	low       bool        // it sees only the vertices below x
	final     bool        // no other pass reads its sums
	programs  [2]*program // by whether x lies in a triangle
	outer     []tableID   // the sums with terms in the ball, which each thread keeps apart
	outerArcs []tableID   // likewise, the sums with credits on arcs that do not start at x
}

// rowSteps make cells of one row: first the pushes, from the neighbours' stored
// rows, and then the others in order.
type rowSteps struct{ pushes, others []step }

// newLayout lays out some wanted tables. If storeAll is set, none is left to be made on demand.
func newLayout(fs *formulas, wanted []tableID, storeAll bool) *rowLayout {
	l := &rowLayout{formulas: fs, column: make([]int32, len(fs.list))}
	stages := fs.passes(wanted)
	for i, sums := range stages {
		l.addPass(sums, true, i == len(stages)-1)
		l.addPass(sums, false, i == len(stages)-1)
	}
	needed, stored := make([]bool, len(fs.list)), make([]bool, len(fs.list))
	for _, t := range wanted {
		needed[t], stored[t] = true, storeAll
	}
	var rest []tableID
	for t := tableID(len(fs.list) - 1); t > none; t-- {
		if f := &fs.list[t]; needed[t] {
			keep := stored[t] || f.op != opProduct
			needed[f.a], needed[f.b], stored[f.a], stored[f.b] = true, true, stored[f.a] || keep, stored[f.b] || keep
			if f.scope != global || f.domain != everywhere {
				continue
			}
			if stored[t] || f.op == opSum {
				l.stored = append(l.stored, t)
			} else {
				rest = append(rest, t)
			}
		}
	}
	slices.Reverse(l.stored)
	slices.Reverse(rest)
	// What is read at the neighbours lies together, and so do sums with like terms.
	columns, pushed := slices.Clone(l.stored), make([]bool, len(fs.list))
	for _, t := range slices.Concat(l.stored, rest) {
		pushed[fs.list[t].a] = pushed[fs.list[t].a] || fs.list[t].op == opPush
	}
	slices.SortStableFunc(columns, func(a, b tableID) int {
		return cmp.Or(oneIf(pushed[b])-oneIf(pushed[a]), fs.kindOfSum(a)-fs.kindOfSum(b))
	})
	for i, t := range slices.Concat(columns, rest) {
		l.column[t], l.pushed = int32(i), l.pushed+oneIf(pushed[t])
	}
	l.width, l.rest = len(l.stored), l.stepsFor(rest)
	for i := range l.passes {
		l.cutStrips(&l.passes[i])
	}
	return l
}

// addPass adds a pass for those of some sums that see only the vertices below x, or for the others.
func (l *rowLayout) addPass(sums []tableID, low, final bool) {
	p := pass{sums: slices.DeleteFunc(slices.Clone(sums), func(t tableID) bool { return l.list[t].low != low }), low: low, final: final}
	if len(p.sums) == 0 {
		return
	}
	p.programs[1] = compile(l.formulas, p.sums, true)
	p.programs[0] = p.programs[1]
	if !low {
		p.programs[0] = compile(l.formulas, p.sums, false)
	}
	for _, sum := range p.sums {
		inBall, offX := false, false
		l.eachTerm(sum, func(term tableID) {
			f := &l.list[term]
			inBall, offX = inBall || f.op == opTerm && f.domain == ball, offX || f.op == opCredit && f.domain != nearX
		})
		if inBall {
			p.outer = append(p.outer, sum)
		} else if offX {
			p.outerArcs = append(p.outerArcs, sum)
		}
	}
	l.passes = append(l.passes, p)
}

// kindOfSum is the same for sums whose terms are added in the same places.
func (fs *formulas) kindOfSum(t tableID) int {
	f := &fs.list[t]
	if f.op != opSum {
		return -1
	}
	if f.low {
		return -2
	}
	a, b := &fs.list[f.a], &fs.list[f.b]
	return (int(max(a.domain, b.domain))*int(domains)+int(min(a.domain, b.domain)))*2 + oneIf(a.linked)
}

func (l *rowLayout) cutStrips(p *pass) {
	for _, program := range p.programs {
		for d, terms := range program.terms {
			program.strips[d] = stripsOf(terms, func(sum tableID) int {
				if domain(d) == ball {
					column, _ := slices.BinarySearch(p.outer, sum)
					return column
				}
				return int(l.column[sum])
			})
		}
	}
}

func (l *rowLayout) stepsFor(tables []tableID) (steps rowSteps) {
	for _, t := range tables {
		f := &l.list[t]
		if s := (step{op: f.op, result: l.column[t], a: l.column[f.a], b: l.column[f.b], times: f.number}); f.op == opPush {
			steps.pushes = append(steps.pushes, s)
		} else {
			steps.others = append(steps.others, s)
		}
	}
	return steps
}
