package order6

import (
	"slices"
	"sync"

	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
)

// An evaluation makes the tables of a layout, modulo one modulus.
type evaluation struct {
	*layout
	graph   *graph
	modulus modulus
	made    []bool // by table
	cells   []uint64
	locks   [256]sync.Mutex // each for the rows of equal remainder
}

func newEvaluation(l *layout, g *graph, m modulus) *evaluation {
	return &evaluation{layout: l, graph: g, modulus: m, made: make([]bool, len(l.list))}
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
	const ahead = 3
	neighbours := e.graph.row(v)
	for i := -ahead; i < len(neighbours) && len(steps.pushes) > 0; i++ {
		if i+ahead < len(neighbours) {
			prefetch(e.storedRow(neighbours[i+ahead])[:e.pushed])
		}
		if i < 0 {
			continue
		}
		neighbour := e.storedRow(neighbours[i])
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
	if len(p.sums) > maxLanes {
		prefetch(e.storedRow(m.row(x)[0]))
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
		if len(m.addends) > 0 && domain(d) == ball {
			m.addToOwnRows(m.members(ball), len(terms))
		} else if len(m.addends) > 0 {
			e.addToRows(m.members(domain(d)), m.addends)
		}
	}
}

func (e *evaluation) addToRows(members []uint32, addends []addend) {
	for i, v := range members {
		if i+1 < len(members) {
			prefetch(e.storedRow(members[i+1]))
		}
		lock := &e.locks[v%uint32(len(e.locks))]
		lock.Lock()
		addToRow(e.storedRow(v), addends, i, e.modulus)
		lock.Unlock()
	}
}

// addToOwnRows serves the ball, which has too many rows to lock, and few terms.
func (m *machine) addToOwnRows(members []uint32, width int) {
	const ahead = 6
	for i, v := range members {
		if i+ahead < len(members) {
			prefetch(m.outer[int(members[i+ahead])*width:][:width])
		}
		addToRow(m.outer[int(v)*width:], m.addends, i, m.modulus)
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
