package stream

import (
	"context"
	"sync"
	"time"
	"unsafe"

	"orbitcat/query/internal/engine/tally"
)

const (
	// A thread fits its runs of roots to take about runTime and to give about
	// bufferBytes: long enough to hide the hand-over, short enough to stay in
	// the processor's cache and to share the work evenly.
	runTime     = 2 * time.Millisecond
	bufferBytes = 128 << 10
	maxRun      = 1024

	// While one slow root holds up the output, each other thread may run
	// aheadBytes ahead, and all together maxAheadBytes.
	aheadBytes    = 16 << 20
	maxAheadBytes = 512 << 20
)

// An Encoder appends what one root contributes to the output. It is used by
// one goroutine.
type Encoder[T any] func(dst []T, b *Batch) ([]T, error)

// Stream counts at every root of s and encodes the counts, with an encoder for
// each thread. It passes the output to emit in the order of the roots, one call
// at a time; emit must not keep the slice. It returns the first error.
func Stream[T any](ctx context.Context, s *Source, newEncoder func() Encoder[T], emit func([]T) error) error {
	return pass(ctx, s, rowsPart, false, newEncoder, emit)
}

// Parts is Stream for encoders that take each row by itself. A root's rows
// may then come in several batches, and need not fit in memory.
func Parts[T any](ctx context.Context, s *Source, newEncoder func() Encoder[T], emit func([]T) error) error {
	return pass(ctx, s, rowsPart, true, newEncoder, emit)
}

// pass is one pass over the roots, which is some part of the progress.
func pass[T any](ctx context.Context, s *Source, part int, parts bool, newEncoder func() Encoder[T], emit func([]T) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s.meter.begin(part)
	s.numbering.Skipped.Reset()
	threads := min(s.budget.threads, s.plan.Roots.Len())
	if s.single != nil {
		counter, _ := s.single.counter(ctx) // the threads report an error
		if l, ok := counter.(tally.Limiter); ok {
			threads = min(threads, l.MaxWorkers())
		}
	}
	size, ahead := int(unsafe.Sizeof(*new(T))), min(threads*aheadBytes, maxAheadBytes)
	if s.budget.queue > 0 {
		ahead = int(min(int64(ahead), s.budget.queue))
	}
	q := newQueue(emit, bufferBytes/size, ahead/size)
	defer context.AfterFunc(ctx, func() { q.fail(ctx.Err()) })()
	d := &dispatcher{source: s}
	var group sync.WaitGroup
	for range threads {
		group.Go(func() {
			t := thread[T]{dispatcher: d, queue: q, encode: newEncoder(), batch: newBatch(s), parts: parts}
			if err := t.run(ctx); err != nil {
				q.fail(err)
				cancel()
			}
		})
	}
	group.Wait()
	if q.failure() == nil {
		s.meter.end()
		s.noticeUnlisted()
	}
	return q.failure()
}

type thread[T any] struct {
	dispatcher *dispatcher
	queue      *queue[T]
	encode     Encoder[T]
	batch      *Batch
	buffer     []T
	parts      bool

	prepared *preparation
	worker   tally.Worker
}

func (t *thread[T]) run(ctx context.Context) error {
	for size := 1; ; {
		span, ok := t.dispatcher.next(ctx, size)
		if !ok {
			return nil
		}
		start := time.Now()
		made, err := t.count(ctx, span)
		if err != nil {
			return err
		}
		elapsed := time.Since(start)
		if t.buffer, err = t.queue.put(span.sequence, t.buffer, true); err != nil {
			return err
		}
		t.dispatcher.source.meter.add(span.to - span.from)
		load := max(float64(elapsed)/float64(runTime), 1.25*float64(made)/float64(t.queue.full), 0.5)
		size = min(max(int(float64(span.to-span.from)/load), 1), maxRun)
	}
}

// count encodes a span's roots, leaving the last of the output in the buffer,
// and returns the length of all of it.
func (t *thread[T]) count(ctx context.Context, s span) (made int, err error) {
	encode := func(entries []tally.Entry) (err error) {
		if len(t.buffer) >= t.queue.full {
			made += len(t.buffer)
			if t.buffer, err = t.queue.put(s.sequence, t.buffer, false); err != nil {
				return err
			}
		}
		if err = t.batch.load(t.worker.Table(), entries); err == nil {
			t.buffer, err = t.encode(t.buffer, t.batch)
		}
		return err
	}
	part := encode
	if !t.parts || !t.batch.ascending {
		part = nil
	}
	roots := &t.dispatcher.source.plan.Roots
	for place, graph := s.from, s.graph; place < s.to; place++ {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		entering := place == s.from && (s.preparation == nil || s.preparation != t.prepared)
		for ; place == roots.ends[graph]; graph++ {
			entering = true
		}
		if entering {
			err = t.enter(ctx, graph, s.preparation)
		}
		t.batch.Root, t.batch.Place = roots.list[place], place
		var entries []tally.Entry
		if err == nil {
			entries, err = tally.Stream(ctx, t.worker, t.batch.Root, part)
		}
		if err == nil {
			err = encode(entries)
		}
		if err != nil {
			return 0, &GraphError{graph, err}
		}
	}
	return made + len(t.buffer), nil
}

// enter gets the thread a worker for a graph, which it prepares unless that is shared.
func (t *thread[T]) enter(ctx context.Context, graph int, shared *preparation) (err error) {
	var counter tally.Counter
	if source := t.dispatcher.source; shared == nil {
		counter, err = source.plan.Prepare(ctx, source.job(graph))
	} else {
		counter, err = shared.counter(ctx)
	}
	if err != nil {
		return err
	}
	t.worker, t.prepared = tally.NextWorker(counter, t.worker), shared
	t.batch.start(graph)
	t.batch.estimator, _ = t.worker.(tally.Estimator)
	return nil
}
