package order6

import (
	"context"
	"fmt"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// A worker turns the maps at a root into induced counts. Its slices are by unknown.
type worker struct {
	*counter
	table     tally.Table
	canoniser graphlet.Canoniser
	patterns  [][]pattern // by the colours of the roots first
	counts    []tally.Count
	low, high []uint64 // the halves of the maps at one root, and then of its counts
	columns   []int32  // of the table at the first root, in the first evaluation
	wide      []int    // the unknowns whose maps are not just those of the first evaluation
	first     int      // unknown of the lowest order that is asked for
	entries   []tally.Entry

	// The present root, as each evaluation sees it.
	rows [len(moduli)][2][]uint64
	arcs [2]uint32 // from the first root to the second, and back
}

// A pattern is an unknown's place in the table.
type pattern struct {
	number         int32
	known, flipped bool
}

// NewWorker implements tally.Counter.
func (c *counter) NewWorker() tally.Worker {
	p, size := c.plan, len(c.plan.unknowns)
	w := &worker{counter: c, patterns: make([][]pattern, len(p.quotients)), first: p.firstUnknown[p.firstShape[max(1, c.job.MinOrder)]],
		counts: make([]tally.Count, size), low: make([]uint64, size), high: make([]uint64, size), columns: make([]int32, size)}
	for i, u := range p.unknowns {
		w.columns[i] = p.layout.column[p.sources[i].atRoots[0]]
		if c.needs[u.shape] != 1 {
			w.wide = append(w.wide, i)
		}
	}
	return w
}

// Table implements tally.Worker.
func (w *worker) Table() *tally.Table { return &w.table }

// Count implements tally.Worker.
func (w *worker) Count(ctx context.Context, root tally.Root) ([]tally.Entry, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if w.job.Kind == graphlet.Graphlet {
		return w.totals(ctx)
	}
	if root.U < 0 || int(root.U) >= w.job.Host.Len() {
		return nil, fmt.Errorf("the host has no vertex %d", root.U)
	}
	rootColours := int(w.graph.colours[w.graph.place[root.U]])
	if w.job.Kind == graphlet.VertexOrbit {
		w.readVertex(root.U)
	} else if _, adjacent := slices.BinarySearch(w.job.Host.Neighbours(root.U), root.V); adjacent {
		w.readArc(root.U, root.V)
		rootColours += w.plan.colours * int(w.graph.colours[w.graph.place[root.V]])
	} else {
		return nil, fmt.Errorf("the host has no edge between the vertices %d and %d", root.U, root.V)
	}
	if narrow := w.widen(root.U); narrow {
		w.plan.solveNarrow(w.low, rootColours)
		return w.list(rootColours), nil
	}
	for i := range w.counts {
		w.counts[i] = tally.Count{Lo: w.low[i], Hi: w.high[i]}
	}
	return w.solveWide(rootColours), nil
}

// totals solves the system once, for the sum of all rows.
func (w *worker) totals(ctx context.Context) ([]tally.Entry, error) {
	clear(w.counts)
	for v := range int32(w.job.Host.Len()) {
		if v%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		w.readVertex(v)
		w.widen(v)
		colour := w.graph.colours[w.graph.place[v]]
		for i := range w.counts {
			if w.plan.sources[i].colour == colour {
				w.counts[i] = w.counts[i].Add(tally.Count{Lo: w.low[i], Hi: w.high[i]})
			}
		}
	}
	return w.solveWide(0), nil
}

func (w *worker) solveWide(rootColours int) []tally.Entry {
	w.plan.solve(w.counts, rootColours)
	for i, count := range w.counts {
		w.low[i], w.high[i] = count.Lo, count.Hi
	}
	entries := w.list(rootColours)
	clear(w.high)
	return entries
}

// list returns the entries of the unknowns whose count is not zero.
func (w *worker) list(rootColours int) []tally.Entry {
	if w.patterns[rootColours] == nil {
		w.patterns[rootColours] = make([]pattern, len(w.low))
	}
	patterns, entries := w.patterns[rootColours], w.entries[:0]
	for i := w.first; i < len(patterns); i++ {
		if w.low[i]|w.high[i] == 0 {
			continue
		}
		p := &patterns[i]
		if !p.known {
			*p = w.patternOf(&w.plan.unknowns[i], rootColours)
		}
		entries = append(entries, tally.Entry{Count: tally.Count{Lo: w.low[i], Hi: w.high[i]}, Pattern: p.number, Flipped: p.flipped})
	}
	w.entries = entries
	return entries
}

func (w *worker) patternOf(u *unknown, rootColours int) pattern {
	s, colours := w.plan.shapes[u.shape], u.colouring
	copy(colours[:s.Roots], []uint8{uint8(rootColours % w.plan.colours), uint8(rootColours / w.plan.colours)})
	form := s.Form(tally.Colours{Edge: w.palette.edge})
	for v, colour := range colours[:s.Order] {
		form[graphlet.Index(v, v, false)] = w.palette.vertices[colour]
	}
	form = w.canoniser.Canonical(form, form, false, w.job.Kind)
	return pattern{number: w.table.Intern(form), known: true, flipped: s.Roots == 2 && w.canoniser.Labelling()[0] == 1}
}

// readVertex sets low to the maps at a vertex of the host, modulo 2^64.
func (w *worker) readVertex(vertex int32) {
	for i, e := range w.evaluations {
		w.rows[i][0] = e.wholeRow(w.rows[i][0], w.graph.place[vertex])
	}
	row := w.rows[0][0]
	for i, column := range w.columns {
		w.low[i] = row[column]
	}
}

// readArc is readVertex for an arc.
func (w *worker) readArc(from, to int32) {
	u, v := w.graph.place[from], w.graph.place[to]
	w.arcs[0] = w.graph.arc(u, v)
	w.arcs[1] = w.graph.opposite[w.arcs[0]]
	for i, e := range w.evaluations {
		w.rows[i] = [2][]uint64{e.storedRow(u), e.storedRow(v)}
	}
	for i := range w.low {
		w.low[i] = w.residue(0, &w.plan.sources[i])
	}
}

// residue returns the maps of a source at the present root, in one evaluation.
func (w *worker) residue(evaluation int, s *source) uint64 {
	e, rows := w.evaluations[evaluation], &w.rows[evaluation]
	maps := rows[0][e.column[s.atRoots[0]]]
	if s.atRoots[1] != none {
		maps = e.modulus.mul(maps, rows[1][e.column[s.atRoots[1]]])
	}
	for _, t := range s.onArc {
		if t == none || maps == 0 {
			break
		}
		if f := &e.list[t]; f.op == opReverse {
			maps = e.modulus.mul(maps, e.onArcs[f.a][w.arcs[1]])
		} else {
			maps = e.modulus.mul(maps, e.onArcs[t][w.arcs[0]])
		}
	}
	return maps
}

// widen completes low and high by the searches and the other moduli, and reports
// whether all maps at the root are below 2^64.
func (w *worker) widen(vertex int32) (narrow bool) {
	narrow = true
	for _, i := range w.wide {
		shape, maps := w.plan.unknowns[i].shape, tally.Of(w.low[i])
		if sr := w.plan.outlines[shape].search; sr != nil {
			g, _ := w.viewOf(sr)
			rows, source := w.searched[sr], &w.plan.sources[i]
			maps = rows[len(rows)/g.vertices()*int(g.place[vertex])+source.column].Mul(tally.Of(source.times))
		}
		for j := 1; j < w.needs[shape]; j++ {
			maps = w.radices[j].extend(maps, w.residue(j, &w.plan.sources[i]))
		}
		w.low[i], w.high[i], narrow = maps.Lo, maps.Hi, narrow && maps.Hi == 0
	}
	return narrow
}
