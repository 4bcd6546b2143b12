// Package schedule shares the engines' passes among threads, stops them when
// their context is cancelled or one of them fails, and reports their progress.
package schedule

import (
	"context"
	"sync"
	"sync/atomic"
)

// Tasks calls do(0), ..., do(tasks-1) on at most the given number of
// goroutines, the caller's included.
func Tasks(threads, tasks int, do func(task int)) {
	var next atomic.Int64
	work := func() {
		for task := int(next.Add(1)) - 1; task < tasks; task = int(next.Add(1)) - 1 {
			do(task)
		}
	}
	var group sync.WaitGroup
	for range min(threads, tasks) - 1 {
		group.Go(work)
	}
	work()
	group.Wait()
}

// A Scheduler runs the passes of one job, one after another. Once it has
// stopped, passes return early and their results mean nothing.
type Scheduler struct {
	Threads int
	// Weight is what a whole pass adds to the progress; see Expect.
	Weight int64

	ctx     context.Context
	cancel  context.CancelCauseFunc
	stopped atomic.Bool

	progress    func(done, total int64)
	done, total int64
	reporting   sync.Mutex
}

// steps is the number of steps of progress in a pass of weight 1.
const steps = 256

// New returns a scheduler, which the caller must close. progress may be nil.
func New(ctx context.Context, threads int, progress func(done, total int64)) *Scheduler {
	s := &Scheduler{Threads: max(1, threads), progress: progress}
	s.ctx, s.cancel = context.WithCancelCause(ctx)
	context.AfterFunc(s.ctx, func() { s.stopped.Store(true) })
	return s
}

// Close releases the scheduler's context.
func (s *Scheduler) Close() { s.cancel(nil) }

// Context is cancelled when the scheduler stops.
func (s *Scheduler) Context() context.Context { return s.ctx }

// Stopped is cheap enough to be asked in the loops of a pass.
func (s *Scheduler) Stopped() bool { return s.stopped.Load() }

// Fail stops the scheduler, unless err is nil.
func (s *Scheduler) Fail(err error) {
	if err != nil {
		s.cancel(err)
	}
}

// Err returns why the scheduler has stopped, or nil.
func (s *Scheduler) Err() error { return context.Cause(s.ctx) }

// Expect announces passes of some total weight.
func (s *Scheduler) Expect(weight int64) { s.total += weight * steps }

// A Chunk is the items from First up to End, which one thread takes at a time.
type Chunk struct{ First, End uint32 }

// Split cuts the items 0..n-1 into chunks that weigh about size, in the order
// in which a pass should take them: in eight interleaved sweeps, each from the
// heavy end, so that hubs start early and yet progress is even.
func Split(n int, size uint32, heavyFirst bool, weight func(item uint32) uint32) []Chunk {
	const sweeps = 8
	var ascending []Chunk
	var first, sum uint32
	for i := range uint32(n) {
		if sum += weight(i); sum >= size || int(i) == n-1 {
			ascending, first, sum = append(ascending, Chunk{first, i + 1}), i+1, 0
		}
	}
	chunks := make([]Chunk, 0, len(ascending))
	for sweep := range sweeps {
		for i := sweep; i < len(ascending); i += sweeps {
			if heavyFirst {
				chunks = append(chunks, ascending[i])
			} else {
				chunks = append(chunks, ascending[len(ascending)-1-i])
			}
		}
	}
	return chunks
}

// Pass visits every chunk, on at most the given number of threads. Each thread
// that finds work makes a visitor of its own.
func (s *Scheduler) Pass(threads int, chunks []Chunk, newVisitor func(thread int) func(Chunk)) {
	var next, done atomic.Int64
	threads, n := min(threads, s.Threads, len(chunks)), int64(len(chunks))
	Tasks(threads, threads, func(thread int) {
		var visit func(Chunk)
		for i := next.Add(1); i <= n && s.ctx.Err() == nil; i = next.Add(1) {
			if visit == nil {
				visit = newVisitor(thread)
			}
			visit(chunks[i-1])
			if s.progress != nil {
				now := done.Add(1)
				s.advance(s.Weight * (now*steps/n - (now-1)*steps/n))
			}
		}
	})
}

// Visit is Pass for visitors that take one item at a time.
func (s *Scheduler) Visit(threads int, chunks []Chunk, newVisitor func(thread int) func(item uint32)) {
	s.Pass(threads, chunks, func(thread int) func(Chunk) {
		visit := newVisitor(thread)
		return func(c Chunk) {
			for i := c.First; i < c.End && !s.Stopped(); i++ {
				visit(i)
			}
		}
	})
}

// Ranges shares a plain loop over 0..size-1 among the threads.
func (s *Scheduler) Ranges(size int, do func(from, to int)) {
	const step = 1 << 16 // less is done before another thread has started
	Tasks(s.Threads, (size+step-1)/step, func(i int) {
		if !s.Stopped() {
			do(i*step, min(size, (i+1)*step))
		}
	})
}

func (s *Scheduler) advance(by int64) {
	if by != 0 {
		s.reporting.Lock()
		defer s.reporting.Unlock()
		s.done += by
		s.progress(s.done, s.total)
	}
}
