package builder

import (
	"context"
	"errors"
	"iter"
	"runtime"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/writer"
)

const (
	// checkpointEvery bounds the work that a crash can lose.
	checkpointEvery = time.Second

	// aheadPerThread is how many segments a thread may finish while an earlier one,
	// or the disk, is slow. It bounds the memory of a build.
	aheadPerThread = 64
)

// A run hands segments to workers in order, and appends their results in the
// same order, so the file does not depend on who did what. There is no goroutine
// but the workers: the one that finishes the earliest missing segment writes.
type run struct {
	masks []*masks // by order
	room  chan struct{}

	taking  sync.Mutex
	pending func() (writer.Segment, bool)
	last    writer.Segment
	cursor  *cursor
	taken   int

	delivering sync.Mutex
	finished   map[int][]byte
	written    int

	// These belong to the worker that holds the segment numbered written.
	w        *writer.Writer
	progress func(done, total uint64)
	synced   time.Time
}

// fill appends all the segments that w lacks.
func fill(ctx context.Context, w *writer.Writer, t graphlet.Type, opts Options) error {
	done, total := w.Progress()
	threads := opts.Threads
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	threads = int(min(uint64(threads), total-done))
	r := &run{
		masks:    make([]*masks, t.Order+1),
		room:     make(chan struct{}, aheadPerThread*threads),
		finished: make(map[int][]byte),
		w:        w,
		progress: opts.Progress,
		synced:   time.Now(),
	}
	for order := 1; order <= t.Order; order++ {
		r.masks[order] = newMasks(t, order)
	}
	// iter.Pull switches goroutines directly, and works from any of them in turn.
	var stop func()
	r.pending, stop = iter.Pull(w.Pending())
	defer stop()

	group, groupCtx := errgroup.WithContext(ctx)
	for range threads {
		group.Go(func() error { return r.work(groupCtx) })
	}
	err := group.Wait()
	if err != nil && errors.Is(err, ctx.Err()) {
		return errors.Join(err, w.Checkpoint())
	}
	return err
}

func (r *run) work(ctx context.Context) error {
	var (
		encoder writer.Encoder
		e       *extender
		keys    []uint64
	)
	for {
		select {
		case r.room <- struct{}{}:
		case <-ctx.Done():
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		s, turn, ok := r.take(ctx, &keys)
		if !ok {
			<-r.room
			return nil
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if e == nil || e.order != s.Order || e.roots != int(s.Kind) {
			e = newExtender(r.masks[s.Order], s.Kind)
		}
		segment, err := encoder.Encode(s, keys, e.extend)
		if err != nil {
			return err
		}
		if err := r.deliver(turn, segment); err != nil {
			return err
		}
	}
}

// take returns the next segment and its turn to be written, and sets keys to its parents.
func (r *run) take(ctx context.Context, keys *[]uint64) (s writer.Segment, turn int, ok bool) {
	r.taking.Lock()
	defer r.taking.Unlock()
	if s, ok = r.pending(); !ok {
		return s, 0, false
	}
	if s.Kind != r.last.Kind || s.Order != r.last.Order {
		r.cursor = newCursor(r.masks, s.Kind, s.Order-1)
	}
	*keys = r.cursor.keys(ctx, (*keys)[:0], s.First, s.Parents)
	r.last = s
	r.taken++
	return s, r.taken - 1, true
}

// deliver leaves a segment to be written, and writes all whose turn has come.
func (r *run) deliver(turn int, segment []byte) error {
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

func (r *run) write(segment []byte) error {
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
