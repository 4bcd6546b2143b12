package plain

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/shape"
	"orbitcat/query/internal/tally"
)

// An output says how one of the plan's shapes is reported.
type output struct {
	result  int
	form    shape.Shape
	flipped bool
}

// outputsOf returns what a job reports, by order and then by form.
func outputsOf(p *plan, kind graphlet.Kind, minOrder int) (outputs []output) {
	for i, s := range p.shapes {
		if s.Order < minOrder {
			continue
		}
		out := output{result: i, form: s}
		switch kind {
		case graphlet.Graphlet:
			s.Roots = 0
			out.form, _ = s.Canonical()
		case graphlet.EdgeOrbit:
			if reverse, _ := s.Reverse().Canonical(); reverse.Edges < s.Edges {
				out.form, out.flipped = reverse, true
			}
		}
		outputs = append(outputs, out)
	}
	slices.SortStableFunc(outputs, func(a, b output) int {
		return cmp.Or(cmp.Compare(a.form.Order, b.form.Order), cmp.Compare(a.form.Edges, b.form.Edges))
	})
	return outputs
}

// A worker finishes rows from the sheets.
type worker struct {
	*summer
	table    tally.Table
	patterns []int32 // by output
	entries  []tally.Entry

	operands [256]uint64
	narrow   [maxShapes]uint64
	wideRow  []tally.Count // nil unless the counter is wide
}

// NewWorker implements tally.Counter.
func (c *counter) NewWorker() tally.Worker {
	w := c.newWorker()
	w.entries = make([]tally.Entry, len(c.outputs))
	var form graphlet.Form
	for _, out := range c.outputs {
		form = zeroed(form, graphlet.FormLen(out.form.Order, false))
		for v := range out.form.Order {
			form[graphlet.Index(v, v, false)] = c.vertexColour
		}
		for i, j := range out.form.Edges.All() {
			form[graphlet.Index(i, j, false)] = c.edgeColour
		}
		w.patterns = append(w.patterns, w.table.Intern(form))
	}
	return w
}

func (c *counter) newWorker() *worker {
	w := &worker{summer: newSummer(c, &c.plan.sums)}
	if c.wide {
		w.wideRow = make([]tally.Count, len(c.plan.shapes))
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
	roots, arc, err := w.locate(root)
	if err != nil {
		return nil, err
	}
	w.countMaps(roots, arc)
	if w.wide {
		w.plan.system.solveWide(w.wideRow)
	} else {
		w.plan.system.solve(&w.narrow)
	}
	size := 0
	for i := range w.outputs {
		count := w.result(w.outputs[i].result)
		w.entries[size] = tally.Entry{Count: count, Pattern: w.patterns[i], Flipped: w.outputs[i].flipped}
		size += oneIf(!count.IsZero())
	}
	return w.entries[:size], nil
}

// locate finds a root of the host in the renumbered graph.
func (w *worker) locate(root tally.Root) (roots [2]uint32, arc uint32, err error) {
	ends := [2]int32{root.U, root.V}
	for i, v := range ends[:w.plan.roots] {
		if v < 0 || int(v) >= w.vertices() {
			return roots, 0, fmt.Errorf("the host has no vertex %d", v)
		}
		roots[i] = w.rank[v]
	}
	if w.plan.roots == 2 {
		var ok bool
		if arc, ok = w.arc(roots[0], roots[1]); !ok {
			return roots, 0, fmt.Errorf("the host has no edge between vertices %d and %d", root.U, root.V)
		}
	}
	return roots, arc, nil
}

// countMaps fills the row with the number of maps from each shape.
func (w *worker) countMaps(roots [2]uint32, arc uint32) {
	out := results{w.narrow[:len(w.plan.shapes)], w.wideRow}
	clear(out.narrow)
	clear(out.wide)
	w.multiply(roots, arc, &w.operands, out)
	switch {
	case len(w.plan.sums.terms) == 0:
	case w.plan.roots == 1:
		w.overNeighbours(roots[0], out)
	default:
		w.overApexes(roots, out)
	}
}

func (w *worker) result(i int) tally.Count {
	if w.wide {
		return w.wideRow[i]
	}
	return tally.Of(w.narrow[uint8(i)])
}

// totals counts the graphlets. The system is linear, so it is solved once, for
// the sum of all rows. That sum is below 2^32 × maxDegree^3, and fits a Count.
func (w *worker) totals(ctx context.Context) ([]tally.Entry, error) {
	team := newTeam(ctx, w.graph, w.job.Threads)
	defer team.release()
	parts := make([][]tally.Count, team.threads)
	team.visit(team.threads, func(thread int) visitor {
		row, part := w.newWorker(), make([]tally.Count, len(w.plan.shapes))
		parts[thread] = part
		return func(v uint32) {
			row.countMaps([2]uint32{v}, 0)
			for i := range part {
				part[i] = part[i].Add(row.result(i))
			}
		}
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	total := make([]tally.Count, len(w.plan.shapes))
	for _, part := range parts {
		for i, x := range part {
			total[i] = total[i].Add(x)
		}
	}
	w.plan.system.solveWide(total)

	// A graphlet is met once from each of its vertices.
	entries := w.entries[:0]
	var sum tally.Count
	for i, out := range w.outputs {
		sum = sum.Add(total[out.result])
		if last := i+1 == len(w.outputs) || w.patterns[i+1] != w.patterns[i]; last && !sum.IsZero() {
			count, _ := sum.Div(uint64(out.form.Order))
			entries, sum = append(entries, tally.Entry{Count: count, Pattern: w.patterns[i]}), tally.Count{}
		}
	}
	return entries, nil
}
