package order6

import (
	"context"
	"fmt"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// A worker turns the maps at a root into induced counts.
type worker struct {
	*counter
	table      tally.Table
	patterns   []int32 // by shape
	counts     []tally.Count
	low, high  narrowRow // the halves of the maps at one vertex, and then of its counts
	wide       []int     // the shapes whose maps are not just a cell of the first row
	firstShape int       // of the lowest order that is asked for
	entries    []tally.Entry
	rows       [len(moduli)][]uint64
}

// NewWorker implements tally.Counter.
func (c *counter) NewWorker() tally.Worker {
	w := &worker{counter: c, counts: make([]tally.Count, len(c.plan.shapes)), entries: make([]tally.Entry, len(c.plan.shapes))}
	colours, _ := tally.PlainColours(c.job.Host)
	for i, s := range c.plan.shapes {
		w.firstShape += oneIf(s.Order < c.job.MinOrder)
		if c.needs[i] != 1 {
			w.wide = append(w.wide, i)
		}
		w.patterns = append(w.patterns, w.table.Intern(s.Form(colours)))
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
	if w.readMaps(root.U) {
		w.plan.solver.solveNarrow(&w.low)
		return w.list(), nil
	}
	clear(w.counts)
	w.addMaps()
	return w.solveWide(), nil
}

// totals solves the system once, for the sum of all rows.
func (w *worker) totals(ctx context.Context) ([]tally.Entry, error) {
	clear(w.counts)
	for v := range int32(w.job.Host.Len()) {
		if v%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		w.readMaps(v)
		w.addMaps()
	}
	return w.solveWide(), nil
}

func (w *worker) solveWide() []tally.Entry {
	w.plan.solver.solve(w.counts)
	for i, count := range w.counts {
		w.low[i], w.high[i] = count.Lo, count.Hi
	}
	entries := w.list()
	clear(w.high[:])
	return entries
}

// list returns the entries of the shapes whose count is not zero.
func (w *worker) list() []tally.Entry {
	entries, low, high, size := w.entries, &w.low, &w.high, 0
	for i := w.firstShape; i < len(w.patterns); i++ {
		entries[size] = tally.Entry{Count: tally.Count{Lo: low[i], Hi: high[i]}, Pattern: w.patterns[i]}
		size += oneIf(low[i]|high[i] != 0)
	}
	return entries[:size]
}

// readMaps sets low and high to the maps at a vertex of the host, and reports
// whether all are below 2^64.
func (w *worker) readMaps(vertex int32) (narrow bool) {
	for i, e := range w.evaluations {
		w.rows[i] = e.wholeRow(w.rows[i], w.graph.place[vertex])
	}
	row := w.rows[0]
	for i, column := range w.plan.columns {
		w.low[i%maxShapes] = row[column]
	}
	narrow = true
	for _, i := range w.wide {
		source, maps := &w.plan.sources[i], tally.Of(w.low[i])
		if source.search != nil {
			g, _ := w.viewOf(source.search)
			maps = w.searched[source.search][g.place[vertex]]
		}
		for j := 1; j < w.needs[i]; j++ {
			maps = w.radices[j].extend(maps, w.rows[j][w.evaluations[j].column[source.table]])
		}
		w.low[i], w.high[i], narrow = maps.Lo, maps.Hi, narrow && maps.Hi == 0
	}
	return narrow
}

func (w *worker) addMaps() {
	for i, count := range w.counts {
		w.counts[i] = count.Add(tally.Count{Lo: w.low[i], Hi: w.high[i]})
	}
}
