package find

import (
	"context"
	"iter"
	"slices"
	"sync"

	"orbitcat/query/internal/match"
)

const (
	batchSize = 1 << 13 // vertices
	// A task may be batchesAhead ahead of the output, and a thread tasksAhead.
	batchesAhead, tasksAhead = 4, 8
	// instanceWork is the work for each vertex of an instance, to pass it on and write it.
	instanceWork = 10
)

// A task is the search from one start or, if that is given no vertices, from those from..to-1.
type task struct {
	start
	from, to int32
	found    chan []int32 // batches of instances, end to end
}

// tasks divides the search into about so many parts, in the sequence of its results.
func (s *Search) tasks(parts int) iter.Seq[task] {
	return func(yield func(task) bool) {
		n := s.host.Len()
		size := 1 + n/parts
		if s.local {
			size = n
		}
		for _, start := range *s.starts {
			for from := 0; from < n; from += size {
				if !yield(task{start: start, from: int32(from), to: int32(min(n, from+size))}) {
					return
				}
			}
		}
	}
}

func (s *Search) run(m *match.Matcher, t task) bool {
	if s.local {
		return m.At(s.host, t.plan, t.given)
	}
	return m.From(s.host, t.plan, t.from, t.to)
}

// searchAlone searches on the caller's goroutine, until found returns false or ctx is cancelled.
func (s *Search) searchAlone(ctx context.Context, found func([]int32) bool) {
	written := 0
	m := match.Matcher{
		Found: func(instance []int32) bool {
			written += len(instance)
			return (written%batchSize >= len(instance) || ctx.Err() == nil) && found(instance)
		},
		Poll: func(work int) bool {
			s.worked.Add(int64(work + instanceWork*written))
			written = 0
			return ctx.Err() == nil
		},
	}
	for t := range s.tasks(1) {
		if ctx.Err() != nil || !s.run(&m, t) {
			return
		}
	}
}

// searchOnThreads is searchAlone with the tasks on several goroutines. A task that is
// ahead waits once it holds a few batches, so memory does not grow with the result.
func (s *Search) searchOnThreads(ctx context.Context, found func([]int32) bool) {
	var running sync.WaitGroup
	defer running.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	waiting, started := make(chan task), make(chan task, tasksAhead*s.threads)
	running.Go(func() {
		defer close(waiting)
		defer close(started)
		for t := range s.tasks(1024) {
			t.found = make(chan []int32, batchesAhead)
			if !send(ctx, waiting, t) || !send(ctx, started, t) {
				return
			}
		}
	})
	for range s.threads {
		running.Go(func() { s.work(ctx, waiting) })
	}
	for t := range started {
		for batch := range t.found {
			if ctx.Err() != nil {
				return
			}
			for instance := range slices.Chunk(batch, s.pattern.Order) {
				if !found(instance) {
					return
				}
			}
		}
	}
}

// work does tasks until there are no more. It hands over what it has at each poll, so
// that rare instances are not held back.
func (s *Search) work(ctx context.Context, tasks <-chan task) {
	var t task
	var batch []int32
	var m match.Matcher
	m.Poll = func(work int) bool {
		s.worked.Add(int64(work + instanceWork*len(batch)))
		if len(batch) > 0 {
			send(ctx, t.found, batch)
			batch = make([]int32, 0, len(batch))
		}
		return ctx.Err() == nil
	}
	m.Found = func(instance []int32) bool {
		batch = append(batch, instance...)
		return len(batch) < batchSize || m.Poll(0)
	}
	for t = range tasks {
		s.run(&m, t)
		close(t.found)
	}
}

// send reports whether it sent x before ctx was cancelled.
func send[T any](ctx context.Context, to chan<- T, x T) bool {
	select {
	case to <- x:
		return ctx.Err() == nil
	case <-ctx.Done():
		return false
	}
}
