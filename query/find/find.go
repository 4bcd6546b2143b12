// Package find lists the instances of one graphlet or orbit in a host graph.
package find

import (
	"context"
	"fmt"
	"iter"
	"runtime"
	"sync"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
)

// Options say which instances to list. The zero value lists all instances of a graphlet.
type Options struct {
	// Kind says whether the form's first vertex, or first two, are roots.
	Kind graphlet.Kind
	// Vertex, if not nil, must be an instance's root, one end of its edge, or
	// for a graphlet any of its vertices.
	Vertex *int32
	// Threads is the number of goroutines that search; at most 0 means one for
	// each core. It does not change the instances or their sequence.
	Threads int
}

// Instances yields the induced occurrences of a form in g as they are found.
// The form may be any labelling of a graph of g's type, connected or not.
//
// An instance lists host vertices in the order of the form's, and is valid
// until the next is yielded. Each vertex set comes once, or once for each root
// that it has in the orbit, so there are as many instances as a count reports.
// An error is yielded last, with no instance.
func Instances(ctx context.Context, g *host.Graph, form graphlet.Form, opts Options) iter.Seq2[[]int32, error] {
	return func(yield func([]int32, error) bool) {
		p, err := newPattern(g, form, opts.Kind)
		if err == nil && opts.Vertex != nil && (*opts.Vertex < 0 || int(*opts.Vertex) >= g.Len()) {
			err = fmt.Errorf("vertex %d is out of range: the host has %d vertices, numbered from 0", *opts.Vertex, g.Len())
		}
		if err != nil {
			yield(nil, err)
			return
		}
		threads := opts.Threads
		if threads <= 0 {
			threads = runtime.GOMAXPROCS(0)
		}
		for batch := range search(ctx, g, p.tasks(opts.Vertex), threads) {
			for ; len(batch) > 0; batch = batch[p.order:] {
				if !yield(batch[:p.order:p.order], nil) {
					return
				}
			}
		}
		if err := ctx.Err(); err != nil {
			yield(nil, err)
		}
	}
}

// A task is the search by one plan from each of the vertices from..to-1.
type task struct {
	plan     []step
	from, to int32
	found    chan []int32 // batches of instances, end to end
}

// tasks divides the search, in the sequence of its results.
func (p *pattern) tasks(vertex *int32) iter.Seq[task] {
	return func(yield func(task) bool) {
		if !p.possible() {
			return
		}
		if vertex != nil {
			for _, first := range p.distinctStarts() {
				if !yield(task{plan: p.plan(first, true), from: *vertex, to: *vertex + 1}) {
					return
				}
			}
			return
		}
		const parts = 1024
		plan, n := p.plan(p.bestStart(), false), p.host.Len()
		for from, size := 0, 1+n/parts; from < n; from += size {
			if !yield(task{plan: plan, from: int32(from), to: int32(min(n, from+size))}) {
				return
			}
		}
	}
}

// search runs tasks on several goroutines and yields their batches in the
// tasks' sequence. A task that is ahead waits once it holds a few batches, so
// memory does not grow with the result. It ends early if ctx is cancelled.
func search(ctx context.Context, g *host.Graph, tasks iter.Seq[task], threads int) iter.Seq[[]int32] {
	const batchesAhead, tasksAhead = 4, 8
	return func(yield func([]int32) bool) {
		var running sync.WaitGroup
		defer running.Wait()
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		waiting, started := make(chan task), make(chan task, tasksAhead*threads)
		running.Go(func() {
			defer close(waiting)
			defer close(started)
			for t := range tasks {
				t.found = make(chan []int32, batchesAhead)
				if !send(ctx, waiting, t) || !send(ctx, started, t) {
					return
				}
			}
		})
		for range threads {
			running.Go(func() {
				m := matcher{ctx: ctx, host: g}
				for t := range waiting {
					m.run(t)
				}
			})
		}
		for t := range started {
			for batch := range t.found {
				if ctx.Err() != nil || !yield(batch) {
					return
				}
			}
		}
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
