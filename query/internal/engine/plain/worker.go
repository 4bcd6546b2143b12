package plain

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/shape"
	"orbitcat/query/internal/engine/tally"
)

// An output says how one of the plan's shapes is reported.
type output struct {
	result  int
	form    shape.Shape
	flipped bool
}

// outputsOf returns what a kind of job reports, by order and then by form.
func outputsOf(shapes []shape.Shape, kind graphlet.Kind) (outputs []output) {
	for i, s := range shapes {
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

// A worker finishes rows from the tables. As long as it is asked for roots in
// ascending order, it works ahead in growing batches.
type worker struct {
	*batch
	colours  tally.Colours
	table    tally.Table
	patterns []int32 // by output
	entries  []tally.Entry
	columns  []tally.Column

	ahead []tally.Root // the batch's roots, and the one after them if there is one
	next  int          // the first that has not been asked for
}

// NewWorker implements tally.Counter.
func (c *counter) NewWorker() tally.Worker { return c.Recycle(nil) }

// Recycle implements tally.Recycler. The patterns stay, and with them what the caller knows of them.
func (c *counter) Recycle(old tally.Worker) tally.Worker {
	colours, _ := tally.PlainColours(c.job.Host)
	if w, ok := old.(*worker); ok && w.plan == c.plan && w.job.Kind == c.job.Kind && w.job.MinOrder == c.job.MinOrder && w.colours == colours {
		if w.spare == nil && !c.isWide() && w.roots.limit == maxRoots && w.summands.limit == maxSummands {
			w.counter = c
		} else {
			w.batch, w.columns = c.newBatch(), nil
		}
		w.ahead, w.next, w.roots.size = w.ahead[:0], 0, 0
		return w
	}
	w := &worker{batch: c.newBatch(), colours: colours}
	w.entries = make([]tally.Entry, len(c.outputs))
	w.patterns = make([]int32, 0, len(c.outputs))
	for _, out := range c.outputs {
		w.patterns = append(w.patterns, w.table.Intern(out.form.Form(colours)))
	}
	return w
}

func (c *counter) newBatch() *batch {
	return newBatch(c, &c.plan.products, &c.plan.sums, len(c.plan.shapes), c.isWide())
}

// isWide reports whether some root may need more than 64 bits.
func (c *counter) isWide() bool { return uint64(c.MaxDegree()) >= c.wideDegree }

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
	if w.job.Kind == graphlet.VertexOrbit {
		root.V = 0
	}
	expected := w.next < len(w.ahead) && w.ahead[w.next] == root
	if !expected || w.next == w.roots.size {
		if err := w.countFrom(root, max(1, min(w.roots.limit, 8*w.roots.size*oneIf(expected)))); err != nil {
			return nil, err
		}
	}
	size, entries, patterns := 0, w.entries, w.patterns[:len(w.outputs)]
	for i := range w.outputs {
		out := &w.outputs[i]
		count := w.result(w.next, out.result)
		entries[size] = tally.Entry{Count: count, Pattern: patterns[i], Flipped: out.flipped}
		size += oneIf(!count.IsZero())
	}
	w.next++
	return entries[:size], nil
}

// countFrom fills the batch with the induced counts at some roots from the given one on.
func (w *worker) countFrom(root tally.Root, size int) error {
	w.ahead, w.next, w.roots.size = w.ahead[:0], 0, 0
	if root.U < 0 || int(root.U) >= w.Vertices() {
		return fmt.Errorf("the host has no vertex %d", root.U)
	}
	if w.plan.roots == 1 {
		for ; int(root.U) < w.Vertices() && len(w.ahead) <= size; root.U++ {
			w.ahead = append(w.ahead, root)
		}
	} else if !w.listEdges(root, size+1) {
		return fmt.Errorf("the host has no edge between vertices %d and %d", root.U, root.V)
	}
	w.countAt(w.ahead[:min(size, len(w.ahead))])
	return nil
}

// Columns implements tally.Columnar.
func (w *worker) Columns(roots []tally.Root) (int, []tally.Column) {
	roots = roots[:min(len(roots), w.roots.limit)]
	for i := 0; i < len(roots) && w.spare != nil; i++ {
		u, v := w.Rank[roots[i].U], w.Rank[roots[i].V]
		if uint64(w.Degree(u)) >= w.wideDegree || w.plan.roots == 2 && uint64(w.Degree(v)) >= w.wideDegree {
			roots = roots[:i]
		}
	}
	if len(roots) == 0 {
		return 0, nil
	}
	w.ahead, w.next, w.roots.size = w.ahead[:0], 0, 0
	w.countAt(roots)
	for _, out := range w.outputs[len(w.columns):] {
		w.columns = append(w.columns, tally.Column{Pattern: w.patterns[len(w.columns)], Counts: w.narrow.of(out.result)})
	}
	return len(roots), w.columns
}

// countAt fills the empty batch with the induced counts at some roots.
func (w *worker) countAt(roots []tally.Root) {
	for _, root := range roots {
		u, v, arc := w.Rank[root.U], w.Rank[root.V], uint32(0)
		if w.plan.roots == 2 {
			arc = w.Arc(u, v)
		}
		w.addRoot(u, v, arc)
	}
	w.evaluate(w.plan.roots)
	if w.wide == nil {
		solveLanes(&w.plan.system, &w.narrow, w.roots.size)
		return
	}
	for _, row := range w.wide[:w.roots.size] {
		w.plan.system.Solve(row)
	}
}

// listEdges puts up to size edges in ahead: first and those after it, with U < V.
// It reports whether the host has the first.
func (w *worker) listEdges(first tally.Root, size int) bool {
	h := w.job.Host
	from, ok := slices.BinarySearch(h.Neighbours(first.U), first.V)
	// The limit on vertices keeps a long stretch without such edges cheap.
	for u := first.U; ok && len(w.ahead) < size && int(u) < min(h.Len(), int(first.U)+8*size); u++ {
		neighbours := h.Neighbours(u)
		if u != first.U {
			from, _ = slices.BinarySearch(neighbours, u)
		}
		for _, v := range neighbours[from:min(len(neighbours), from+size-len(w.ahead))] {
			w.ahead = append(w.ahead, tally.Root{U: u, V: v})
		}
	}
	return ok
}

// totals counts the graphlets. The system is linear, so it is solved once, for
// the sum of all rows. That sum is below 2^32 × maxDegree^3, and fits a Count.
func (w *worker) totals(ctx context.Context) ([]tally.Entry, error) {
	scheduler := schedule.New(ctx, w.job.Threads, nil)
	defer scheduler.Close()
	parts := make([][]tally.Count, scheduler.Threads)
	scheduler.Pass(scheduler.Threads, w.chunks, func(thread int) func(schedule.Chunk) {
		b, part := w.batch, make([]tally.Count, len(w.plan.shapes))
		if thread > 0 {
			b = w.newBatch()
		}
		parts[thread] = part
		add := func(uint32) {
			for i, sum := range part {
				for root := range b.roots.size {
					sum = sum.Add(b.result(root, i))
				}
				part[i] = sum
			}
		}
		return func(chunk schedule.Chunk) { b.overVertices(chunk.First, chunk.End, add) }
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
	w.plan.system.Solve(total)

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
