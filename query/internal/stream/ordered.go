package stream

import (
	"context"
	"sync"
	"time"
	"unsafe"
)

// An ItemEncoder appends an item's output, or the next part of it. It is called with
// the same item until it reports that it is done. It is used by one goroutine.
type ItemEncoder[T any] func(dst []T, item int) (_ []T, done bool, _ error)

// Ordered is Stream for work that has no forms to number. It encodes the items
// 0..items-1, with an encoder for each thread, and passes the output to emit in
// their order. Output that waits for its turn is held to ahead bytes, if that is not 0.
func Ordered[T any](ctx context.Context, items, threads int, ahead int64, newEncoder func() ItemEncoder[T], emit func([]T) error) error {
	size, limit := int(unsafe.Sizeof(*new(T))), min(threads*aheadBytes, maxAheadBytes)
	if ahead > 0 {
		limit = int(min(int64(limit), ahead))
	}
	o := ordered[T]{queue: newQueue(emit, bufferBytes/size, limit/size), items: items, threads: threads}
	defer context.AfterFunc(ctx, func() { o.queue.fail(ctx.Err()) })()
	var group sync.WaitGroup
	for range min(threads, items) {
		group.Go(func() {
			if err := o.run(newEncoder()); err != nil {
				o.queue.fail(err)
			}
		})
	}
	group.Wait()
	return o.queue.failure()
}

type ordered[T any] struct {
	queue          *queue[T]
	items, threads int

	mu             sync.Mutex
	next, sequence int
}

// take returns the next run of up to size items. Runs shrink towards the end, so that the
// threads finish together.
func (o *ordered[T]) take(size int) (from, to, sequence int) {
	o.mu.Lock()
	defer o.mu.Unlock()
	size = min(size, (o.items-o.next)/(4*o.threads)+1)
	from, o.next, o.sequence = o.next, min(o.next+size, o.items), o.sequence+1
	return from, o.next, o.sequence
}

func (o *ordered[T]) run(encode ItemEncoder[T]) (err error) {
	var buffer []T
	for size := 1; ; {
		from, to, sequence := o.take(size)
		if from == to {
			return nil
		}
		start := time.Now()
		for item := from; item < to; {
			var done bool
			if buffer, done, err = encode(buffer, item); done {
				item++
			}
			if err == nil && len(buffer) >= o.queue.full {
				buffer, err = o.queue.put(sequence, buffer, false)
			}
			if err != nil {
				return err
			}
		}
		load := max(float64(time.Since(start))/float64(runTime), 0.5)
		if buffer, err = o.queue.put(sequence, buffer, true); err != nil {
			return err
		}
		size = min(max(int(float64(to-from)/load), 1), maxRun)
	}
}
