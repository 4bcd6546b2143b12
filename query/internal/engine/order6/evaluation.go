package order6

import (
	"slices"
	"sync"

	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
)

// An evaluation makes some global tables, modulo one modulus. It stores a row for
// each vertex, with the sums and whatever is read at other vertices. The rest of
// a row is made when it is asked for.
type evaluation struct {
	*formulas
	graph   *graph
	modulus modulus
	passes  []*program

	column []int32 // by table; the stored ones come first
	made   []bool  // by table
	width  int     // of a stored row
	cells  []uint64
	stored []table
	rest   rowSteps
	locks  [256]sync.Mutex // each for the rows of equal remainder
}

// rowSteps make cells of one row: first the pushes, from the neighbours' stored
// rows, and then the others in order.
type rowSteps struct{ pushes, others []step }

// newEvaluation lays out the work for some tables, and does none of it.
func newEvaluation(fs *formulas, g *graph, m modulus, wanted []table) *evaluation {
	e := &evaluation{formulas: fs, graph: g, modulus: m, column: make([]int32, len(fs.list)), made: make([]bool, len(fs.list))}
	for _, sums := range fs.passes(wanted) {
		e.passes = append(e.passes, compile(fs, sums))
	}
	needed, stored := make([]bool, len(fs.list)), make([]bool, len(fs.list))
	for _, t := range wanted {
		needed[t] = true
	}
	var rest []table
	for t := table(len(fs.list) - 1); t > none; t-- {
		if f := &fs.list[t]; needed[t] {
			keep := stored[t] || f.op != opProduct
			needed[f.a], needed[f.b], stored[f.a], stored[f.b] = true, true, stored[f.a] || keep, stored[f.b] || keep
			if f.scope == global && (stored[t] || f.op == opSum) {
				e.stored = append(e.stored, t)
			} else if f.scope == global {
				rest = append(rest, t)
			}
		}
	}
	slices.Reverse(e.stored)
	slices.Reverse(rest)
	// What is read at the neighbours lies together.
	layout, pushed := slices.Clone(e.stored), make([]bool, len(fs.list))
	for _, t := range slices.Concat(e.stored, rest) {
		pushed[fs.list[t].a] = pushed[fs.list[t].a] || fs.list[t].op == opPush
	}
	slices.SortStableFunc(layout, func(a, b table) int { return oneIf(pushed[b]) - oneIf(pushed[a]) })
	for i, t := range slices.Concat(layout, rest) {
		e.column[t] = int32(i)
	}
	e.width, e.rest = len(e.stored), e.stepsFor(rest)
	return e
}

func (e *evaluation) stepsFor(tables []table) (steps rowSteps) {
	for _, t := range tables {
		f := &e.list[t]
		if s := (step{op: f.op, result: e.column[t], a: e.column[f.a], b: e.column[f.b]}); f.op == opPush {
			steps.pushes = append(steps.pushes, s)
		} else {
			steps.others = append(steps.others, s)
		}
	}
	return steps
}

func (e *evaluation) storedRow(v uint32) []uint64 { return e.cells[int(v)*e.width:][:e.width] }

// run makes the stored rows. weights has that of each pass, for the progress.
func (e *evaluation) run(s *schedule.Scheduler, weights []int64) {
	e.cells = bulk.Make[uint64](e.graph.vertices() * e.width)
	e.derive(s)
	for i, p := range e.passes {
		registers := make([][]uint64, p.registers+1)
		for _, in := range p.inputs {
			registers[in.register] = make([]uint64, e.graph.vertices())
			for v := range registers[in.register] {
				registers[in.register][v] = e.storedRow(uint32(v))[e.column[in.table]]
			}
		}
		s.Weight = weights[i]
		outer := make([][]uint64, s.Threads)
		s.Visit(s.Threads, e.graph.chunks, func(thread int) func(uint32) {
			outer[thread] = bulk.Make[uint64](e.graph.vertices() * len(p.terms[ball]))
			m := &machine{frame: newFrame(e.graph), modulus: e.modulus, scheduler: s, registers: slices.Clone(registers), outer: outer[thread]}
			return func(x uint32) { e.visit(m, p, x) }
		})
		e.collect(s, p.terms[ball], outer)
		e.modulus.reduceAll(e.cells)
		for _, sum := range p.sums {
			e.made[sum] = true
		}
		e.derive(s)
	}
}

// collect adds the threads' own sums of some terms to the rows.
func (e *evaluation) collect(s *schedule.Scheduler, terms []globalTerm, parts [][]uint64) {
	parts = slices.DeleteFunc(parts, func(part []uint64) bool { return len(part) == 0 })
	s.Ranges(e.graph.vertices(), func(from, to int) {
		for v := from; v < to; v++ {
			row := e.storedRow(uint32(v))
			for _, part := range parts {
				for i, t := range terms {
					row[e.column[t.sum]] += part[v*len(terms)+i]
				}
			}
		}
	})
}

// derive makes the stored tables whose sums are ready, in a sweep over the rows
// for each push that waits for another.
func (e *evaluation) derive(s *schedule.Scheduler) {
	e.made[none] = true
	for {
		var ready []table
		before := slices.Clone(e.made)
		for _, t := range e.stored {
			if f := &e.list[t]; !e.made[t] && f.op != opSum && e.made[f.a] && e.made[f.b] && (f.op != opPush || before[f.a]) {
				ready, e.made[t] = append(ready, t), true
			}
		}
		if len(ready) == 0 {
			return
		}
		steps := e.stepsFor(ready)
		s.Weight = 0
		s.Visit(s.Threads, e.graph.chunks, func(int) func(uint32) {
			return func(v uint32) { e.take(&steps, e.storedRow(v), v) }
		})
	}
}

// take makes cells of a row. Those of the pushes must be zero.
func (e *evaluation) take(steps *rowSteps, row []uint64, v uint32) {
	for _, w := range e.graph.row(v) {
		neighbour := e.storedRow(w)
		for _, s := range steps.pushes {
			row[s.result] += neighbour[s.a]
		}
	}
	for _, s := range steps.pushes {
		row[s.result] = e.modulus.reduce(row[s.result])
	}
	for _, s := range steps.others {
		switch s.op {
		case opOnes:
			row[s.result] = 1
		case opTwins:
			row[s.result] = e.graph.twins[v]
		default:
			row[s.result] = e.modulus.mul(row[s.a], row[s.b])
		}
	}
}

// wholeRow returns all cells of a vertex, in the memory of row.
func (e *evaluation) wholeRow(row []uint64, v uint32) []uint64 {
	row = bulk.Resize(row, e.width+len(e.rest.pushes)+len(e.rest.others))
	clear(row[copy(row, e.storedRow(v)):])
	e.take(&e.rest, row, v)
	return row
}

// visit runs a program at x, and adds its terms to the rows.
func (e *evaluation) visit(m *machine, p *program, x uint32) {
	if len(m.row(x)) == 0 {
		return
	}
	m.visit(p, x)
	for d, terms := range p.terms {
		m.addends = m.addends[:0]
		for i, t := range terms {
			column := e.column[t.sum]
			if domain(d) == ball {
				column = int32(i)
			}
			if factor := m.registers[t.factor][0]; factor != 0 {
				m.addends = append(m.addends, addend{m.registers[t.cells], factor, column})
			}
		}
		if len(m.addends) == 0 {
			continue
		}
		for i, v := range m.members(domain(d)) {
			if domain(d) == ball { // too many rows to lock and to fetch
				addToRow(m.outer[int(v)*len(terms):], m.addends, i, e.modulus)
				continue
			}
			lock := &e.locks[v%uint32(len(e.locks))]
			lock.Lock()
			addToRow(e.storedRow(v), m.addends, i, e.modulus)
			lock.Unlock()
		}
	}
}

// An addend is a term that is ready to be added to a column.
type addend struct {
	cells  []uint64
	factor uint64
	column int32
}

//go:noinline
func addToRow(row []uint64, addends []addend, member int, m modulus) {
	if m == 0 {
		for i := range addends {
			a := &addends[i]
			row[a.column] += a.cells[member] * a.factor
		}
		return
	}
	for i := range addends {
		a := &addends[i]
		row[a.column] += m.mul(a.cells[member], a.factor)
	}
}
