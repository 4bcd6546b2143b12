package order6

import (
	"slices"

	"orbitcat/query/internal/bulk"
)

// A program makes some global sums in one pass over the host. Its tables live
// in numbered registers, which are reused so that they stay in the cache.
type program struct {
	registers []register // the first stands for none
	inputs    []binding  // global tables that it reads
	credited  []tableID  // sums on the host's arcs; the result of a credit is a place here
	rounds    []round
	// terms are added to the sums after the last round, by their domains.
	terms  [ball + 1][]globalTerm
	strips [ball + 1][]strip // the same, once their columns are known
}

// A round takes some steps at x, and then some for each y.
type round struct {
	atX []step
	// forEachY leaves out what is not needed, by whether y is below x and by
	// whether the two lie in a triangle.
	forEachY [2][2][]step
}

// A register holds tables of one domain.
type register struct {
	domain domain
	// coloured is the most of any of its tables, or -1 if they take no memory of the thread's.
	coloured int
}

type globalTerm struct {
	sum           tableID
	cells, factor int32
	times         uint64
}

type binding struct {
	table    tableID
	register int32
}

// A step is a formula with registers for tables. A term is added to its result.
type step struct {
	op           operation
	domain, arcs domain
	gathers      bool // a push goes from the heads of its arcs to their tails
	once, back   bool
	times        uint8 // that a term counts; or the colour of opColour
	more         uint8 // the next so many steps are in a bundle with this push
	result, a, b int32
}

// A compiler puts formulas in order and gives them registers.
type compiler struct {
	*formulas
	program
	linked bool
	stages [][]assignment // of each round: at x, and for each y
	listed []bool         // by table
	// when says, by table, for which y it is needed: bit 2×below + triangle.
	when []uint8
}

// An assignment makes a table or, if that is a term, adds it to a sum.
type assignment struct{ table, sum tableID }

const (
	always       = 0b1111
	whenBelow    = 0b1100
	whenTriangle = 0b1010
)

// compile returns the program for each x that lies in a triangle, or for the others.
func compile(fs *formulas, sums []tableID, linked bool) *program {
	c := &compiler{formulas: fs, linked: linked, listed: make([]bool, len(fs.list)), when: make([]uint8, len(fs.list))}
	for _, sum := range sums {
		c.listTerms(sum)
	}
	for i, stage := range c.stages {
		c.stages[i] = c.bundle(stage)
	}
	c.allocate()
	for _, r := range c.rounds {
		for _, steps := range [][]step{r.atX, r.forEachY[0][0], r.forEachY[0][1], r.forEachY[1][0], r.forEachY[1][1]} {
			markBundles(steps)
		}
	}
	return &c.program
}

func (c *compiler) listTerms(sum tableID) {
	c.eachTerm(sum, func(term tableID) {
		f := &c.list[term]
		if !c.linked && f.linked {
			return
		}
		c.listTable(f.a)
		c.listTable(f.b)
		c.assign(term, sum, f.round, f.scope)
		when := uint8(always)
		if f.once {
			when &= whenBelow
		}
		if f.triangular {
			when &= whenTriangle
		}
		c.need(term, when)
	})
}

func (c *compiler) assign(t, sum tableID, round uint8, in scope) {
	stage := 2*int(round) + oneIf(in == perArc)
	c.stages = bulk.AtLeast(c.stages, stage+1)
	c.stages[stage] = append(c.stages[stage], assignment{t, sum})
}

// listTable lists a table after its inputs.
func (c *compiler) listTable(t tableID) {
	if t == none || c.listed[t] {
		return
	}
	c.listed[t] = true
	switch f := &c.list[t]; {
	case f.scope == global:
		c.inputs = append(c.inputs, binding{table: t})
	case f.op == opSum: // it starts at zero
		c.assign(t, none, f.round-1, perVertex)
		c.listTerms(t)
	default:
		c.listTable(f.a)
		c.listTable(f.b)
		c.assign(t, none, f.round, f.scope)
	}
}

func (c *compiler) need(t tableID, when uint8) {
	if f := &c.list[t]; f.scope == perArc && when&^c.when[t] != 0 {
		c.when[t] |= when
		c.need(f.a, when)
		c.need(f.b, when)
	}
}

// reads returns the tables that an assignment needs.
func (c *compiler) reads(as assignment) [3]tableID {
	if f := &c.list[as.table]; f.op != opSum {
		return [3]tableID{f.a, f.b, as.sum}
	}
	return [3]tableID{}
}

// A course is what the pushes of a bundle have in common.
type course struct {
	arcs    domain
	gathers bool
	weights tableID
}

func (c *compiler) courseOf(f *formula) course {
	return course{f.arcs, f.op == opPush && c.list[f.a].domain == domainFacts[f.arcs].heads, f.b}
}

// bundle reorders a stage so that pushes of one course follow each other. The
// dearest courses wait longest, and so gather most pushes.
func (c *compiler) bundle(stage []assignment) (ordered []assignment) {
	waiting := make([]bool, len(c.list))
	for _, as := range stage {
		waiting[as.table] = true
	}
	ready := func(as assignment) bool {
		in := c.reads(as)
		return !waiting[in[0]] && !waiting[in[1]]
	}
	for len(stage) > 0 {
		var cheapest *formula
		stage = slices.DeleteFunc(stage, func(as assignment) bool {
			f := &c.list[as.table]
			taken := ready(as) && f.op != opPush
			if taken {
				ordered, waiting[as.table] = append(ordered, as), false
			} else if ready(as) && (cheapest == nil || typicalSizes.of(f.arcs, f.scope) < typicalSizes.of(cheapest.arcs, f.scope)) {
				cheapest = f
			}
			return taken
		})
		first := len(ordered)
		stage = slices.DeleteFunc(stage, func(as assignment) bool {
			f := &c.list[as.table]
			taken := f.op == opPush && ready(as) && c.courseOf(f) == c.courseOf(cheapest)
			if taken {
				ordered = append(ordered, as)
			}
			return taken
		})
		for _, as := range ordered[first:] {
			waiting[as.table] = false
		}
	}
	return ordered
}

// markBundles joins the runs of pushes that have one course and read no result of each other.
func markBundles(steps []step) {
	first := 0
	for i, s := range steps {
		leader := &steps[first]
		if i > first && i < first+maxLanes && s.op == opPush && leader.op == opPush &&
			s.arcs == leader.arcs && s.gathers == leader.gathers && s.b == leader.b &&
			!slices.ContainsFunc(steps[first:i], func(earlier step) bool { return earlier.result == s.a || earlier.result == s.b }) {
			leader.more++
		} else {
			first = i
		}
	}
}

// allocate turns the assignments into steps. Register 0 stands for none.
func (c *compiler) allocate() {
	registerOf := make([]int32, len(c.list))
	fresh := func(t tableID) int32 {
		registerOf[t] = int32(len(c.registers))
		c.registers = append(c.registers, register{c.list[t].domain, -1})
		return registerOf[t]
	}
	fresh(none)
	for i, in := range c.inputs {
		c.inputs[i].register = fresh(in.table)
	}
	uses := make([]int, len(c.list))
	for _, stage := range c.stages {
		for _, as := range stage {
			for _, t := range c.reads(as) {
				uses[t]++
			}
		}
	}
	var free [domains][]int32
	for stage, assignments := range c.stages {
		for _, as := range assignments {
			f := &c.list[as.table]
			s := step{op: f.op, domain: f.domain, arcs: f.arcs, result: registerOf[as.sum], a: registerOf[f.a], b: registerOf[f.b]}
			s.gathers, s.once, s.back, s.times = c.courseOf(f).gathers, f.once, f.back, f.number+1
			if f.op == opTerm && f.scope != perArc {
				c.terms[f.domain] = append(c.terms[f.domain], globalTerm{as.sum, s.a, s.b, uint64(s.times)})
				continue // and so its registers are never freed
			}
			spare := &free[f.domain]
			switch last := len(*spare) - 1; {
			case f.op == opTerm:
			case f.op == opCredit:
				s.result, c.credited = int32(len(c.credited)), append(c.credited, as.sum)
			case last >= 0 && f.op != opOnes:
				s.result, *spare = (*spare)[last], (*spare)[:last]
				registerOf[as.table] = s.result
			default:
				s.result = fresh(as.table)
			}
			if f.op != opOnes && registerOf[as.table] != 0 {
				r := &c.registers[s.result]
				r.coloured = max(r.coloured, int(f.coloured))
			}
			c.emit(stage, s, c.when[as.table])
			for _, t := range c.reads(as) {
				// What a step for each y reads from outside must last through all y.
				in := &c.list[t]
				if stage%2 == 1 && in.scope != perArc && t != as.sum {
					continue
				}
				if uses[t]--; uses[t] == 0 && in.scope != global && in.op != opOnes {
					free[in.domain] = append(free[in.domain], registerOf[t])
				}
			}
		}
	}
}

func (c *compiler) emit(stage int, s step, when uint8) {
	c.rounds = bulk.AtLeast(c.rounds, stage/2+1)
	r := &c.rounds[stage/2]
	if stage%2 == 0 {
		r.atX = append(r.atX, s)
	}
	for i := range 4 {
		if steps := &r.forEachY[i/2][i%2]; when>>i&1 != 0 {
			*steps = append(*steps, s)
		}
	}
}
