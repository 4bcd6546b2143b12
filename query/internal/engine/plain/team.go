package plain

import (
	"context"
	"sync"
	"sync/atomic"

	"orbitcat/query/internal/bulk"
)

const (
	// minParallelWork is the number of arcs or cells below which a plain loop
	// over them ends before another thread has started.
	minParallelWork = 1 << 15
	// A chunk, which one thread takes at a time, has about this many arcs.
	chunkArcs = 512
	// Chunks are taken in this many interleaved sweeps, each from the top down,
	// so that hubs start early and yet progress is even.
	sweeps = 8
	// privateBytes bounds the threads' private copies of a sheet, and so the
	// number of threads in a pass over a huge host. Two are always allowed.
	privateBytes = 4 << 30
)

// inParallel calls do(0), ..., do(tasks-1) on at most the given number of
// goroutines, the caller's included.
func inParallel(threads, tasks int, do func(task int)) {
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

// A team shares passes over the vertices among threads. Once its context is
// cancelled, passes return early and their results mean nothing.
type team struct {
	threads int
	bounds  []uint32 // chunk i is the vertices from bounds[i] up to bounds[i+1]
	stopped atomic.Bool
	release func() bool

	progress    func(done, total int64)
	weight      int64 // of a chunk in the current pass
	done, total int64
	reporting   sync.Mutex
}

func newTeam(ctx context.Context, g *graph, threads int) *team {
	t := &team{bounds: []uint32{0}}
	size := uint32(0)
	for v := range uint32(g.vertices()) {
		if size += g.degree(v) + 1; size >= chunkArcs || int(v) == g.vertices()-1 {
			t.bounds, size = append(t.bounds, v+1), 0
		}
	}
	t.threads = max(1, min(threads, t.chunks()))
	t.release = context.AfterFunc(ctx, func() { t.stopped.Store(true) })
	return t
}

func (t *team) chunks() int { return len(t.bounds) - 1 }

// report tells progress, if it is not nil, how far the passes have come.
func (t *team) report(progress func(done, total int64), passes []pass) {
	t.progress = progress
	for _, p := range passes {
		t.total += p.weight * int64(t.chunks())
	}
}

func (t *team) advance(chunks int64) {
	if t.progress == nil || t.weight*chunks == 0 {
		return
	}
	t.reporting.Lock()
	defer t.reporting.Unlock()
	t.done += t.weight * chunks
	t.progress(t.done, t.total)
}

// A chunkVisitor does one thread's part of a pass at the vertices from first up to end.
type chunkVisitor func(first, end uint32)

// inChunks calls a visitor for every chunk. Each thread makes its own.
func (t *team) inChunks(threads int, newVisitor func(thread int) chunkVisitor) {
	var next atomic.Int64
	perSweep := (t.chunks() + sweeps - 1) / sweeps
	batch := int64(t.chunks()/256 + 1) // chunks between reports
	inParallel(threads, threads, func(thread int) {
		var visit chunkVisitor
		var unreported int64
		for turn := int(next.Add(1)) - 1; turn < perSweep*sweeps && !t.stopped.Load(); turn = int(next.Add(1)) - 1 {
			chunk := t.chunks() - 1 - turn%perSweep*sweeps - turn/perSweep
			if chunk < 0 {
				continue
			}
			if visit == nil {
				visit = newVisitor(thread)
			}
			visit(t.bounds[chunk], t.bounds[chunk+1])
			if unreported++; unreported == batch {
				t.advance(unreported)
				unreported = 0
			}
		}
		t.advance(unreported)
	})
}

// A visitor does one thread's part of a pass at one vertex.
type visitor func(v uint32)

// visit calls a visitor at every vertex. Each thread makes its own.
func (t *team) visit(threads int, newVisitor func(thread int) visitor) {
	t.inChunks(threads, func(thread int) chunkVisitor {
		visit := newVisitor(thread)
		return func(first, end uint32) {
			for v := first; v < end && !t.stopped.Load(); v++ {
				visit(v)
			}
		}
	})
}

// accumulate is visit for visitors that add to cells all over a sheet. Each
// thread has a private copy, and the result is their sum.
func accumulate[T uint32 | uint64](t *team, cells int, newVisitor func(sums []T) visitor) []T {
	copies := make([][]T, min(t.threads, max(2, privateBytes/8/(cells+1))))
	t.visit(len(copies), func(thread int) visitor {
		copies[thread] = bulk.Make[T](cells)
		return newVisitor(copies[thread])
	})
	var used [][]T
	for _, sums := range copies {
		if sums != nil {
			used = append(used, sums)
		}
	}
	if len(used) == 0 {
		return nil
	}
	t.inRanges(cells, func(from, to int) {
		total := used[0][from:to]
		for _, sums := range used[1:] {
			for i, x := range sums[from:to] {
				total[i] += x
			}
		}
	})
	return used[0]
}

// inRanges shares a plain loop over 0..size-1 among the threads.
func (t *team) inRanges(size int, do func(from, to int)) {
	const step = 2 * minParallelWork
	inParallel(t.threads, (size+step-1)/step, func(i int) {
		if !t.stopped.Load() {
			do(i*step, min(size, (i+1)*step))
		}
	})
}

// resize returns a slice of the given length and any content, reusing s if it can.
func resize[T any](s []T, size int) []T {
	if size <= cap(s) {
		return s[:size]
	}
	return bulk.Make[T](max(size, 2*cap(s)))[:size]
}

// zeroed returns a slice of zeros, reusing s if it can.
func zeroed[T any](s []T, size int) []T {
	s = resize(s, size)
	clear(s)
	return s
}

// oneIf compiles to no branch, which keeps filters fast on unpredictable data.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
