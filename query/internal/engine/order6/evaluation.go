package order6

import (
	"fmt"
	"slices"
	"sync"

	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

// An evaluation makes the tables of a layout, modulo one modulus.
type evaluation struct {
	*layout
	graph   *graph
	modulus modulus
	made    []bool // by table
	cells   []uint64
	locks   []sync.Mutex // by row
}

func newEvaluation(l *layout, g *graph, m modulus) *evaluation {
	return &evaluation{layout: l, graph: g, modulus: m, made: make([]bool, len(l.list))}
}

func (e *evaluation) storedRow(v uint32) []uint64 { return e.cells[int(v)*e.width:][:e.width] }

// run makes the stored rows. weights has that of each pass, for the progress. Parts
// divide the last pass, which is nearly all of the work.
func (e *evaluation) run(s *schedule.Scheduler, weights []int64, part *tally.Part) {
	e.cells = bulk.Make[uint64](e.graph.vertices() * e.width)
	e.locks = make([]sync.Mutex, e.graph.vertices())
	e.derive(s)
	for i, p := range e.passes {
		s.Weight = weights[i]
		if i < len(e.passes)-1 || part == nil {
			e.sum(s, &p, e.graph.chunks)
		} else if e.sumPart(s, &p, part); part.Saving() {
			return
		}
		e.modulus.reduceAll(e.cells)
		for _, sum := range p.sums {
			e.made[sum] = true
		}
		e.derive(s)
	}
}

// sumPart takes a part's share of a pass, and exchanges the sums.
func (e *evaluation) sumPart(s *schedule.Scheduler, p *pass, part *tally.Part) {
	e.sum(s, p, part.Chunks(e.graph.chunks))
	e.modulus.reduceAll(e.cells)
	const rowsAtOnce = 256
	var sums []uint64
	name := fmt.Sprint(e.modulus, p.sums)
	for rows := range slices.Chunk(e.cells, rowsAtOnce*e.width) {
		sums = sums[:0]
		for row := range slices.Chunk(rows, e.width) {
			for _, sum := range p.sums {
				sums = append(sums, row[e.column[sum]])
			}
		}
		if s.Fail(tally.Exchange(part, name, sums)); s.Err() != nil {
			return
		}
		for i, x := range sums {
			rows[i/len(p.sums)*e.width+int(e.column[p.sums[i%len(p.sums)]])] = x
		}
	}
}

// sum takes one pass over some chunks of the host.
func (e *evaluation) sum(s *schedule.Scheduler, p *pass, chunks []schedule.Chunk) {
	inputs := map[table][]uint64{}
	for _, in := range p.programs[1].inputs {
		column := make([]uint64, e.graph.vertices())
		for v := range column {
			column[v] = e.storedRow(uint32(v))[e.column[in.table]]
		}
		inputs[in.table] = column
	}
	outer := make([][]uint64, s.Threads)
	s.Visit(s.Threads, chunks, func(thread int) func(uint32) {
		outer[thread] = bulk.Make[uint64](e.graph.vertices() * len(p.outer))
		return e.visitor(&machine{frame: newFrame(e.graph), modulus: e.modulus, scheduler: s, outer: outer[thread]}, p, inputs)
	})
	outer = slices.DeleteFunc(outer, func(part []uint64) bool { return len(part) == 0 })
	s.Ranges(e.graph.vertices(), func(from, to int) {
		for v := from; v < to; v++ {
			row := e.storedRow(uint32(v))
			for _, part := range outer {
				for i, sum := range p.outer {
					row[e.column[sum]] += part[v*len(p.outer)+i]
				}
			}
		}
	})
}

// visitor returns a function that runs a pass's program at x, and adds its terms to the rows.
func (e *evaluation) visitor(m *machine, p *pass, inputs map[table][]uint64) func(x uint32) {
	var registers [2][][]uint64
	var strips [2][ball + 1][]strip
	for i, program := range p.programs {
		registers[i] = make([][]uint64, program.registers+1)
		for _, in := range program.inputs {
			registers[i][in.register] = inputs[in.table]
		}
		for d := range strips[i] {
			strips[i][d] = slices.Clone(program.strips[d])
		}
	}
	return func(x uint32) {
		if len(m.row(x)) > 0 {
			linked := oneIf(m.links[x].arcs > 0)
			m.registers = registers[linked]
			m.visit(p.programs[linked], x)
			e.addTerms(m, &strips[linked])
		}
	}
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
