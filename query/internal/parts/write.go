package parts

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"orbitcat/query/internal/engine"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/numbering"
	"orbitcat/query/internal/stream"
)

// A writer counts one part.
type writer struct {
	source   *stream.Source
	prepare  tally.Prepare
	share    schedule.Share
	file     *fileWriter
	progress func(stage string, done, total int64)
}

// Write counts one share of a plan, and writes its file.
func Write(ctx context.Context, out io.Writer, plan stream.Request, share schedule.Share) error {
	if err := plan.Forms.Check(); err != nil {
		return err
	}
	planner := engine.NewPlanner(ctx)
	defer planner.Close()
	w := &writer{prepare: planner.Prepare, share: share, file: newFileWriter(out), progress: plan.Progress}
	if w.progress == nil {
		w.progress = func(string, int64, int64) {}
	}
	m := manifest{Part: share.Index, Parts: share.Count, Count: fingerprintOf(&plan), Divided: map[int]division{}}

	// The source only says what the jobs are.
	plan.DryRun, plan.Progress, plan.Forms.Scheme, plan.Forms.Catalogue, plan.Forms.SkipUnlisted = true, nil, numbering.ByForm, nil, false
	var err error
	if w.source, err = stream.Open(ctx, plan); err != nil {
		return err
	}
	defer func() { _ = w.source.Close() }() // it holds no file

	small, large := w.dealGraphs()
	if err := w.countSmall(ctx, small); err != nil {
		return err
	}
	for _, graph := range large {
		d, err := w.countLarge(ctx, graph)
		if err != nil {
			return &stream.GraphError{Graph: graph, Err: err}
		}
		m.Divided[graph] = d
	}
	return w.file.finish(m)
}

// dealGraphs returns the part's own graphs, and those that have too much of the work for one part.
func (w *writer) dealGraphs() (own, large []int) {
	weights, total := make([]float64, len(w.source.Graphs())), 0.0
	for graph := range weights {
		if len(weights) == 1 {
			weights[graph] = float64(w.source.Roots().Len())
		} else {
			for _, weight := range w.source.Weights(graph) {
				weights[graph] += weight
			}
		}
		total += weights[graph]
	}
	for graph, weight := range weights {
		if weight > total/float64(2*w.share.Count) && w.share.Count > 1 || weight > 0 && len(weights) == 1 {
			large, weights[graph] = append(large, graph), 0
		}
	}
	return slices.DeleteFunc(deal(weights, w.share), func(graph int) bool { return weights[graph] == 0 }), large
}

// countSmall counts at all roots of some graphs, with a thread for each.
func (w *writer) countSmall(ctx context.Context, graphs []int) error {
	threads, memory := w.source.Budget()
	return w.inTurn(ctx, threads, len(graphs), func(ctx context.Context, t *thread, i int) error {
		graph := graphs[i]
		job := w.source.Job(graph)
		job.Threads, job.Memory = 1, memory/int64(threads)
		counter, err := w.prepare(ctx, job)
		if err == nil {
			t.worker = tally.NextWorker(counter, t.worker)
		}
		for place := 0; err == nil && place < len(w.source.Roots().Of(graph)); place++ {
			err = t.count(ctx, graph, place, false)
		}
		if err != nil {
			return &stream.GraphError{Graph: graph, Err: err}
		}
		return nil
	})
}

// countLarge does the part's share of one graph, on all threads.
func (w *writer) countLarge(ctx context.Context, graph int) (division, error) {
	job, roots := connected(w.source.Job(graph)), w.source.Roots().Of(graph)
	job.Threads, job.Memory = w.source.Budget()
	job.Part = &tally.Part{Share: w.share, Store: func(name string, cells any) error { return w.saveTable(graph, name, cells) }}
	job.Progress = func(done, total int64) { w.progress("counting", done, total) }
	job.Hosts = 1
	// A planner of its own keeps the choice from depending on the part's other graphs.
	counter, err := engine.Prepare(ctx, job)
	method := job.Part.Method()
	if errors.Is(err, tally.ErrPartDone) {
		return division{Method: method, Tables: true}, nil
	} else if err != nil {
		return division{}, err
	}
	// The first few places are those that all parts count at.
	places, common := make([]int, len(roots)), len(roots)
	for place := range places {
		places[place] = place
	}
	if method.Name == "" || method.ByRoots {
		method.ByRoots = true
		places, common = w.dealRoots(graph, places, job.Part)
	}
	threads := job.Threads
	if l, ok := counter.(tally.Limiter); ok {
		threads = min(threads, l.MaxWorkers())
	}
	err = w.inTurn(ctx, threads, len(places), func(ctx context.Context, t *thread, i int) error {
		if t.worker == nil {
			t.worker = counter.NewWorker()
		}
		return t.count(ctx, graph, places[i], i < common)
	})
	switch {
	case err != nil || method.ByRoots:
		return division{Method: method}, err
	case job.Part.Method() != method && len(roots) > 1: // another engine has taken over at some of them
		return division{}, tally.ErrPartMemory
	}
	return division{Method: job.Part.Method()}, nil
}

// dealRoots returns the places of the part's roots. One root may be much of the work, so
// the heaviest few are common to all parts, if the engine can divide them. They come first.
func (w *writer) dealRoots(graph int, places []int, part *tally.Part) (own []int, common int) {
	const most = 64
	roots, weights := w.source.Roots().Of(graph), w.source.Weights(graph)
	heavy := make(map[tally.Root]bool)
	if part.Method().Name != "" {
		slices.SortFunc(places, func(a, b int) int { return cmp.Or(cmp.Compare(weights[b], weights[a]), a-b) })
		for _, place := range places[:min(len(places)/4, 2*w.share.Count, most)] {
			heavy[roots[place]] = true
		}
	}
	part.DealRoots(heavy)
	for place, root := range roots { // a root may be listed twice
		if heavy[root] {
			own, weights[place] = append(own, place), 0
		}
	}
	light := slices.DeleteFunc(deal(weights, w.share), func(place int) bool { return heavy[roots[place]] })
	return append(own, light...), len(own)
}

// inTurn has some threads do the tasks, and returns the first error.
func (w *writer) inTurn(ctx context.Context, threads, tasks int, do func(ctx context.Context, t *thread, task int) error) error {
	var next, done atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	for range min(threads, tasks) {
		group.Go(func() error {
			t := &thread{writer: w}
			for task := int(next.Add(1)) - 1; task < tasks; task = int(next.Add(1)) - 1 {
				if err := cmp.Or(do(ctx, t, task), ctx.Err()); err != nil {
					return err
				}
				if tasks > 1 {
					w.progress("writing the part", done.Add(1), int64(tasks))
				}
			}
			return nil
		})
	}
	return group.Wait()
}

// A thread counts at roots, and writes their entries.
type thread struct {
	*writer
	worker tally.Worker
	buffer []byte
}

// count writes at least one block. Entries that other parts add to are sorted, for merging.
func (t *thread) count(ctx context.Context, graph, place int, merged bool) error {
	streamed, blocks := false, 0
	write := func(entries []tally.Entry) error {
		for first := 0; first < len(entries) || blocks == 0; first += blockEntries {
			t.buffer = appendEntries(t.buffer[:0], entries[first:min(first+blockEntries, len(entries))], t.worker.Table())
			if err := t.file.block(graph, place, t.buffer); err != nil {
				return err
			}
			blocks++
		}
		return nil
	}
	entries, err := tally.Stream(ctx, t.worker, t.source.Roots().Of(graph)[place], func(entries []tally.Entry) error {
		streamed = true
		return write(entries)
	})
	if err != nil {
		return err
	}
	if table := t.worker.Table(); !streamed && (merged || len(entries) > entriesAtOnce) {
		slices.SortFunc(entries, func(a, b tally.Entry) int {
			return compareRows(&row{form: table.Form(a.Pattern), flipped: a.Flipped}, &row{form: table.Form(b.Pattern), flipped: b.Flipped})
		})
	}
	return write(entries)
}

// saveTable is a tally.Part's Store.
func (w *writer) saveTable(graph int, name string, cells any) error {
	switch cells := cells.(type) {
	case []uint32:
		return saveBlocks(w.file, graph, name, cells, appendCells)
	case []uint64:
		return saveBlocks(w.file, graph, name, cells, appendCells)
	}
	return saveBlocks(w.file, graph, name, cells.([]tally.Count), appendCounts)
}

func saveBlocks[T any](f *fileWriter, graph int, name string, cells []T, encode func([]byte, []T) []byte) error {
	var data []byte
	for from := 0; from < len(cells); from += blockCells {
		data = binary.AppendUvarint(data[:0], tag(name, len(cells), from))
		data = encode(data, cells[from:min(from+blockCells, len(cells))])
		if err := f.block(graph, -1, data); err != nil {
			return err
		}
	}
	return nil
}
