package stream

import (
	"context"
	"sort"
	"time"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
)

// A thread counts and encodes one span after another.
type thread[T any] struct {
	dispatcher *dispatcher
	queue      *queue[T]
	encode     Encoder[T]
	batch      *Batch
	sizes      batching

	span   span // the current one
	buffer []T
	made   int // the length of the span's output that has left the buffer

	worker tally.Worker
	part   func([]tally.Entry) error // for tally.Stream
	union  union
}

func (t *thread[T]) run(ctx context.Context) error {
	if t.sizes == partsOfRoots && t.batch.ascending {
		t.part = t.take
	}
	for size := 1; ; {
		span, ok := t.dispatcher.next(ctx, size)
		if !ok {
			return nil
		}
		start := time.Now()
		err := t.count(ctx, span)
		if err != nil {
			return &GraphError{t.batch.Graph, err}
		}
		elapsed, made := time.Since(start), t.made+len(t.buffer)
		if t.buffer, err = t.queue.put(span.sequence, t.buffer, true); err != nil {
			return err
		}
		t.dispatcher.source.meter.add(span.to - span.from)
		load := max(float64(elapsed)/float64(runTime), 1.25*float64(made)/float64(t.queue.full), 0.5)
		size = min(max(int(float64(span.to-span.from)/load), 1), maxRun)
	}
}

// count encodes a span's roots, leaving the last of the output in the buffer.
func (t *thread[T]) count(ctx context.Context, s span) error {
	source, last := t.dispatcher.source, t.span
	roots := &source.request.Roots
	t.span, t.made = s, 0
	t.batch.start(s.graph)
	if s.preparation != nil {
		if s.preparation != last.preparation {
			if err := t.enter(s.counter(ctx)); err != nil {
				return err
			}
		}
		return t.countAt(ctx, roots.list[s.from:s.to], s.from)
	}
	end := sort.SearchInts(roots.ends, s.to) + 1
	if end > s.graph+1 && source.unites() {
		return t.countUnion(ctx, source.request.Graphs[s.graph:end])
	}
	for graph := s.graph; graph < end; graph++ {
		own := roots.of(graph)
		if len(own) == 0 {
			continue
		}
		t.batch.start(graph)
		if err := t.enter(source.request.Prepare(ctx, source.job(graph))); err != nil {
			return err
		}
		if err := t.countAt(ctx, own, roots.ends[graph]-len(own)); err != nil {
			return err
		}
	}
	return nil
}

// countUnion counts the graphs of the span in one host.
func (t *thread[T]) countUnion(ctx context.Context, graphs []*host.Graph) (err error) {
	source := t.dispatcher.source
	job := source.job(t.span.graph)
	if job.Host, err = t.union.of(graphs, job.Kind); err != nil {
		return err
	}
	if err := t.enter(source.request.Prepare(ctx, job)); err != nil {
		return err
	}
	return t.countAt(ctx, t.union.roots, t.span.from)
}

// enter gets the thread a worker of a counter, unless preparing that has failed.
func (t *thread[T]) enter(counter tally.Counter, err error) error {
	if err == nil {
		t.worker = tally.NextWorker(counter, t.worker)
		t.batch.estimator, _ = t.worker.(tally.Estimator)
	}
	return err
}

// countAt encodes the roots from some place on, given what they are in the worker's host.
func (t *thread[T]) countAt(ctx context.Context, roots []tally.Root, place int) error {
	b, all := t.batch, &t.dispatcher.source.request.Roots
	columnar, _ := t.worker.(tally.Columnar)
	for len(roots) > 0 {
		if err := ctx.Err(); err != nil {
			return err
		}
		for place >= all.ends[b.Graph] {
			b.start(b.Graph + 1)
		}
		b.Root, b.Place = all.list[place], place
		var done int
		var err error
		if t.sizes == blocksOfRoots && columnar != nil && b.source.request.Forms.Kind != graphlet.Graphlet {
			done, err = b.loadBlock(columnar, roots)
		}
		switch {
		case err != nil:
		case done > 0:
			err = t.output()
		default:
			done, err = 1, t.countRoot(ctx, roots[0])
		}
		if err != nil {
			return err
		}
		roots, place = roots[done:], place+done
	}
	return nil
}

func (t *thread[T]) countRoot(ctx context.Context, root tally.Root) error {
	entries, err := tally.Stream(ctx, t.worker, root, t.part)
	if err != nil {
		return err
	}
	return t.take(entries)
}

// take encodes some of a root's entries.
func (t *thread[T]) take(entries []tally.Entry) error {
	if err := t.batch.load(t.worker.Table(), entries); err != nil {
		return err
	}
	return t.output()
}

// output encodes the batch.
func (t *thread[T]) output() (err error) {
	if len(t.buffer) >= t.queue.full {
		t.made += len(t.buffer)
		if t.buffer, err = t.queue.put(t.span.sequence, t.buffer, false); err != nil {
			return err
		}
	}
	t.buffer, err = t.encode(t.buffer, t.batch)
	return err
}
