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
	return pass(ctx, s, rowsPart, wholeRoots, newEncoder, emit)
}

// Parts is Stream for encoders that take each row by itself. A root's rows
// may then come in several batches, and need not fit in memory.
func Parts[T any](ctx context.Context, s *Source, newEncoder func() Encoder[T], emit func([]T) error) error {
	return pass(ctx, s, rowsPart, partsOfRoots, newEncoder, emit)
}

// Dense is Stream for the encoders of a dense matrix. A batch may then hold the rows
// of several roots, in Cells, which spares making and sorting their items.
func Dense[T any](ctx context.Context, s *Source, newEncoder func() Encoder[T], emit func([]T) error) error {
	if !s.hasAllColumns() {
		return Stream(ctx, s, newEncoder, emit)
	}
	return pass(ctx, s, rowsPart, blocksOfRoots, newEncoder, emit)
}

// A batching says what the batches of a pass may hold.
type batching int

const (
	wholeRoots batching = iota
	partsOfRoots
	blocksOfRoots
)

// pass is one pass over the roots, which is some part of the progress.
func pass[T any](ctx context.Context, s *Source, part int, sizes batching, newEncoder func() Encoder[T], emit func([]T) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s.meter.begin(part)
	s.numbering.Skipped.Reset()
	threads := min(s.budget.threads, s.request.Roots.Len())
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
			t := thread[T]{dispatcher: d, queue: q, encode: newEncoder(), batch: newBatch(s), sizes: sizes}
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
