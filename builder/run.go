package builder

import (
	"context"
	"errors"
	"iter"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"orbitcat/catalogue/writer"
)

// checkpointEvery bounds the work that a crash can lose. Tests change it.
var checkpointEvery = time.Second

const (
	// aheadPerThread is how many segments a thread may finish while an earlier one,
	// or the disk, is slow. It bounds the memory of a build.
	aheadPerThread = 64
)

// A task makes one segment. W is what a thread keeps from task to task.
type task[W any] func(worker *W) ([]byte, error)

// A run hands tasks to workers in order, and appends their results in the same
// order, so the file does not depend on who did what. There is no goroutine but
// the workers: the one that finishes the earliest missing segment writes.
type run[W any] struct {
	room chan struct{}

	taking  sync.Mutex
	pending func() (task[W], bool)
	taken   int

	delivering sync.Mutex
	finished   map[int][]byte
	written    int

	// These belong to the worker that holds the segment numbered written.
	w        *writer.Writer
	progress func(done, total uint64)
	synced   time.Time
}

// fill appends the segments that tasks make. Once ctx has ended, the tasks may
// stop short or be wrong.
func fill[W any](ctx context.Context, w *writer.Writer, opts Options, tasks iter.Seq[task[W]]) error {
	r := &run[W]{
		room:     make(chan struct{}, aheadPerThread*opts.threads()),
		finished: make(map[int][]byte),
		w:        w,
		progress: opts.Progress,
		synced:   time.Now(),
	}
	// iter.Pull switches goroutines directly, and works from any of them in turn.
	var stop func()
	r.pending, stop = iter.Pull(tasks)
	defer stop()

	group, groupCtx := errgroup.WithContext(ctx)
	for range opts.threads() {
		group.Go(func() error { return r.work(ctx, groupCtx) })
	}
	err := group.Wait()
	if err != nil && errors.Is(err, ctx.Err()) {
		return errors.Join(err, w.Checkpoint())
	}
	return err
}

// work asks the tasks' own context after each, as ctx hears of its end a moment later.
func (r *run[W]) work(ofTasks, ctx context.Context) error {
	var worker W
	for {
		select {
		case r.room <- struct{}{}:
		case <-ctx.Done():
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		build, turn, ok := r.take()
		if err := ofTasks.Err(); err != nil || !ok {
			<-r.room
			return err
		}
		segment, err := build(&worker)
		if err != nil {
			return err
		}
		if err := r.deliver(turn, segment); err != nil {
			return err
		}
	}
}

// take returns the next task, and its turn to be written.
func (r *run[W]) take() (build task[W], turn int, ok bool) {
	r.taking.Lock()
	defer r.taking.Unlock()
	build, ok = r.pending()
	r.taken++
	return build, r.taken - 1, ok
}

// deliver leaves a segment to be written, and writes all whose turn has come.
func (r *run[W]) deliver(turn int, segment []byte) error {
	r.delivering.Lock()
	defer r.delivering.Unlock()
	r.finished[turn] = segment
	for {
		segment, ok := r.finished[r.written]
		if !ok {
			return nil
		}
		delete(r.finished, r.written)
		r.delivering.Unlock()
		err := r.write(segment)
		r.delivering.Lock()
		if err != nil {
			return err
		}
		r.written++
		<-r.room
	}
}

func (r *run[W]) write(segment []byte) error {
	if err := r.w.Append(segment); err != nil {
		return err
	}
	if time.Since(r.synced) >= checkpointEvery {
		if err := r.w.Checkpoint(); err != nil {
			return err
		}
		r.synced = time.Now()
	}
	if r.progress != nil {
		r.progress(r.w.Progress())
	}
	return nil
}
