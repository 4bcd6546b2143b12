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
	table    tally.Table
	patterns []int32 // by shape
	counts   []tally.Count
	narrow   []uint64
	entries  []tally.Entry
	rows     [len(moduli)][]uint64
}

// NewWorker implements tally.Counter.
func (c *counter) NewWorker() tally.Worker {
	w := &worker{counter: c, counts: make([]tally.Count, len(c.plan.shapes)), narrow: make([]uint64, len(c.plan.shapes))}
	colours, _ := tally.PlainColours(c.job.Host)
	for _, s := range c.plan.shapes {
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
	clear(w.counts)
	if w.job.Kind == graphlet.Graphlet {
		for v := range int32(w.job.Host.Len()) {
			if w.addMaps(v); v%1024 == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
		}
	} else if root.U >= 0 && int(root.U) < w.job.Host.Len() {
		w.addMaps(root.U)
	} else {
		return nil, fmt.Errorf("the host has no vertex %d", root.U)
	}
	w.plan.solver.solve(w.counts, w.narrow)
	w.entries = w.entries[:0]
	for i, count := range w.counts {
		if !count.IsZero() && w.plan.shapes[i].Order >= w.job.MinOrder {
			w.entries = append(w.entries, tally.Entry{Count: count, Pattern: w.patterns[i]})
		}
	}
	return w.entries, nil
}

// addMaps adds the maps at a vertex of the host to the counts.
func (w *worker) addMaps(vertex int32) {
	for i, e := range w.evaluations {
		w.rows[i] = e.wholeRow(w.rows[i], w.graph.place[vertex])
	}
	row, column := w.rows[0], w.evaluations[0].column
	for i, source := range w.plan.sources {
		maps := tally.Of(row[column[source.table]])
		if source.search != nil {
			maps = w.searched[i][w.graphFor(source.search).place[vertex]]
		}
		for j := 1; j < w.needs[i]; j++ {
			maps = w.radices[j].extend(maps, w.rows[j][w.evaluations[j].column[source.table]])
		}
		w.counts[i] = w.counts[i].Add(maps)
	}
}
