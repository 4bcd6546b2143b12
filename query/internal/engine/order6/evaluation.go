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
	*rowLayout
	graph   *graph
	modulus modulus
	made    []bool // by table
	cells   []uint64
	locks   []sync.Mutex // by row
	onArcs  [][]uint64   // by table, for the sums on the host's arcs
}

func newEvaluation(l *rowLayout, g *graph, m modulus) *evaluation {
	return &evaluation{rowLayout: l, graph: g, modulus: m, made: make([]bool, len(l.list)), onArcs: make([][]uint64, len(l.list))}
}

func (e *evaluation) storedRow(v uint32) []uint64 { return e.cells[int(v)*e.width:][:e.width] }

// run makes the stored rows and the sums on arcs. weights has that of each pass,
// for the progress. Parts divide the final passes, which are nearly all of the work.
func (e *evaluation) run(s *schedule.Scheduler, weights []int64, part *tally.Part) {
	e.cells = bulk.Make[uint64](e.graph.vertices() * e.width)
	e.locks = make([]sync.Mutex, e.graph.vertices())
	e.derive(s)
	for i := range e.passes {
		p := &e.passes[i]
		s.Weight = weights[i]
		if p.final && part != nil {
			e.sum(s, p, part.Chunks(e.graph.chunks))
			e.exchange(s, p, part)
		} else {
			e.sum(s, p, e.graph.chunks)
		}
		if s.Err() != nil {
			return
		}
		if !p.final || !part.Saving() {
			for _, sum := range p.sums {
				e.made[sum] = true
			}
			e.derive(s)
		}
	}
}

// exchange saves a part's sums of a pass, or adds up those of all parts.
func (e *evaluation) exchange(s *schedule.Scheduler, p *pass, part *tally.Part) {
	const rowsAtOnce = 256
	name := fmt.Sprint(e.modulus, p.low, len(p.sums))
	var columns []int
	for _, sum := range p.sums {
		if onArcs := e.onArcs[sum]; onArcs == nil {
			columns = append(columns, int(e.column[sum]))
		} else if s.Err() == nil {
			s.Fail(tally.Exchange(part, name, onArcs))
			e.modulus.reduceAll(onArcs)
		}
	}
	var sums []uint64
	for rows := range slices.Chunk(e.cells, rowsAtOnce*max(1, e.width)) {
		if s.Err() != nil || len(columns) == 0 {
			return
		}
		sums = sums[:0]
		for row := range slices.Chunk(rows, e.width) {
			for _, column := range columns {
				sums = append(sums, row[column])
			}
		}
		s.Fail(tally.Exchange(part, name, sums))
		for i, x := range sums {
			rows[i/len(columns)*e.width+columns[i%len(columns)]] = e.modulus.reduce(x)
		}
	}
}

// input returns a global table that a pass reads, by vertex or by arc.
func (e *evaluation) input(t tableID) []uint64 {
	switch f := &e.list[t]; {
	case f.op == opReverse:
		turned := bulk.Make[uint64](len(e.graph.heads))
		pick(turned, e.onArcs[f.a], e.graph.opposite)
		return turned
	case f.domain == hostArcs:
		return e.onArcs[t]
	}
	column := make([]uint64, e.graph.vertices())
	for v := range column {
		column[v] = e.storedRow(uint32(v))[e.column[t]]
	}
	return column
}

// sum takes one pass over some chunks of the host.
func (e *evaluation) sum(s *schedule.Scheduler, p *pass, chunks []schedule.Chunk) {
	inputs, arcs := map[tableID][]uint64{}, len(e.graph.heads)
	for _, in := range p.programs[1].inputs {
		inputs[in.table] = e.input(in.table)
	}
	for _, sum := range p.sums {
		if e.list[sum].domain == hostArcs {
			e.onArcs[sum] = bulk.Make[uint64](arcs)
		}
	}
	outer, outerArcs := make([][]uint64, s.Threads), make([][]uint64, s.Threads)
	s.Visit(s.Threads, chunks, func(thread int) func(uint32) {
		outer[thread], outerArcs[thread] = bulk.Make[uint64](e.graph.vertices()*len(p.outer)), bulk.Make[uint64](arcs*len(p.outerArcs))
		m := &machine{frame: newFrame(e.graph, p.low), modulus: e.modulus, scheduler: s, outer: outer[thread]}
		return e.visitor(m, p, inputs, outerArcs[thread])
	})
	empty := func(part []uint64) bool { return len(part) == 0 }
	outer, outerArcs = slices.DeleteFunc(outer, empty), slices.DeleteFunc(outerArcs, empty)
	s.Ranges(e.graph.vertices(), func(from, to int) {
		for v := from; v < to; v++ {
			row := e.storedRow(uint32(v))
			for _, part := range outer {
				for i, sum := range p.outer {
					row[e.column[sum]] += part[v*len(p.outer)+i]
				}
			}
			e.modulus.reduceAll(row)
		}
	})
	for _, part := range outerArcs {
		for i, sum := range p.outerArcs {
			addMultiple(e.onArcs[sum], part[i*arcs:][:arcs], 1)
		}
	}
	for _, sum := range p.sums {
		e.modulus.reduceAll(e.onArcs[sum])
	}
}

// visitor returns a function that runs a pass's program at x, and adds its terms to the rows.
func (e *evaluation) visitor(m *machine, p *pass, inputs map[tableID][]uint64, outerArcs []uint64) func(x uint32) {
	var registers, credited [2][][]uint64
	var strips [2][ball + 1][]strip
	for i, program := range p.programs {
		registers[i] = make([][]uint64, len(program.registers))
		for _, in := range program.inputs {
			registers[i][in.register] = inputs[in.table]
		}
		for _, sum := range program.credited {
			cells := e.onArcs[sum]
			if place, apart := slices.BinarySearch(p.outerArcs, sum); apart {
				cells = outerArcs[place*len(cells):][:len(cells)]
			}
			credited[i] = append(credited[i], cells)
		}
		for d := range strips[i] {
			strips[i][d] = slices.Clone(program.strips[d])
		}
	}
	return func(x uint32) {
		m.setX(x)
		if len(m.nearX) > 0 {
			linked := oneIf(!p.low && m.links[x].arcs > 0)
			m.registers, m.credited = registers[linked], credited[linked]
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
		var ready []tableID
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
		case opColour:
			row[s.result] = uint64(oneIf(e.graph.colours[v] == s.times))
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
