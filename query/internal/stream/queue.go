package stream

import (
	"slices"
	"sync"
)

// A queue puts the threads' buffers in order. It has no goroutine of its own:
// the thread that brings the buffer which is due writes it, while it is still
// in that thread's cache, and then any that were waiting behind it.
type queue[T any] struct {
	emit  func([]T) error
	full  int // the length at which a buffer is handed over
	limit int // the capacity of waiting buffers past which threads wait too

	mu      sync.Mutex
	changed sync.Cond
	due     int // the sequence number of the span that is written next
	waiting map[int][]piece[T]
	held    int
	writing bool
	spare   [][]T
	spared  int // their capacity
	err     error
}

// A piece is a part of a span's output.
type piece[T any] struct {
	data []T
	last bool
}

// pieceCost is what a waiting piece counts for beyond its capacity, so that
// empty ones are bounded too.
const pieceCost = 64

func newQueue[T any](emit func([]T) error, full, limit int) *queue[T] {
	q := &queue[T]{emit: emit, full: full, limit: limit, due: 1, waiting: make(map[int][]piece[T])}
	q.changed.L = &q.mu
	return q
}

// put takes the next piece of a span's output and returns an empty buffer. It
// waits while too much is held, unless all are waiting for this very span.
func (q *queue[T]) put(sequence int, data []T, last bool) ([]T, error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	var empty []T
	if len(data) < cap(data)/8 { // a little output should not hold a large buffer
		data, empty = append([]T(nil), data...), data
	}
	q.waiting[sequence] = append(q.waiting[sequence], piece[T]{data, last})
	q.held += cap(data) + pieceCost
	if !q.writing {
		q.write()
	}
	for q.err == nil && q.held > q.limit && (q.writing || sequence != q.due) {
		q.changed.Wait()
	}
	if n := len(q.spare); empty == nil && n > 0 {
		empty = q.spare[n-1]
		q.spare = slices.Delete(q.spare, n-1, n)
		q.spared -= cap(empty)
	}
	if empty == nil {
		empty = make([]T, 0, q.full+q.full/4)
	}
	return empty[:0], q.err
}

// write emits all that is due. It lets go of the lock while it does so.
func (q *queue[T]) write() {
	q.writing = true
	for q.err == nil && len(q.waiting[q.due]) > 0 {
		p := q.waiting[q.due][0]
		q.waiting[q.due] = slices.Delete(q.waiting[q.due], 0, 1)
		if len(p.data) > 0 {
			q.mu.Unlock()
			err := q.emit(p.data)
			q.mu.Lock()
			if q.err == nil {
				q.err = err
			}
		}
		if p.last {
			delete(q.waiting, q.due)
			q.due++
		}
		if q.held -= cap(p.data) + pieceCost; q.held <= q.limit {
			q.changed.Broadcast()
		}
		if cap(p.data) >= q.full && q.spared+cap(p.data) <= q.limit {
			q.spared += cap(p.data)
			q.spare = append(q.spare, p.data)
		}
	}
	q.writing = false
	q.changed.Broadcast()
}

// fail stops the queue with err, unless it has failed already.
func (q *queue[T]) fail(err error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.err == nil {
		q.err = err
		q.changed.Broadcast()
	}
}

// failure returns the first error, if any.
func (q *queue[T]) failure() error {
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.err
}
