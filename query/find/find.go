// Package find lists the instances of one graphlet, orbit or pattern in a host graph.
package find

import (
	"context"
	"fmt"
	"iter"
	"runtime"
	"sync"
	"sync/atomic"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/pattern"
)

// Options say which instances to list. The zero value lists all instances of a graphlet.
type Options struct {
	// Kind says whether the form's first vertex, or first two, are roots.
	Kind graphlet.Kind
	// Vertex, if not nil, must be an instance's root, one end of its edge, or
	// for a graphlet any of its vertices.
	Vertex *int32
	// NonInduced lists every subgraph with the form, whatever further edges the
	// host has among its vertices. A vertex set may then hold several.
	NonInduced bool
	// Threads is the number of goroutines that search; at most 0 means one for
	// each core. It does not change the instances or their sequence.
	Threads int
}

// Instances yields the occurrences of a form in g as they are found.
// The form may be any labelling of a graph of g's type, connected or not.
//
// An instance lists host vertices in the order of the form's, and is valid
// until the next is yielded. Each occurrence comes once, or once for each root
// that it has in the orbit, so there are as many instances as a count reports.
// An error is yielded last, with no instance.
func Instances(ctx context.Context, g *host.Graph, form graphlet.Form, opts Options) iter.Seq2[[]int32, error] {
	return func(yield func([]int32, error) bool) {
		if s, err := NewSearch(g, pattern.Pattern{Form: form}, opts); err != nil {
			yield(nil, err)
		} else {
			s.Instances(ctx)(yield)
		}
	}
}

// A Search is for a pattern, which may leave colours open. Its instances are
// those of all the forms that the pattern allows. It is safe for concurrent use.
type Search struct {
	target  *target
	vertex  *int32
	threads int
	worked  atomic.Int64
}

// NewSearch checks a pattern against a host, and searches nothing yet.
func NewSearch(g *host.Graph, p pattern.Pattern, opts Options) (*Search, error) {
	t, err := newTarget(g, p, opts)
	if err != nil {
		return nil, err
	}
	if opts.Vertex != nil && (*opts.Vertex < 0 || int(*opts.Vertex) >= g.Len()) {
		return nil, fmt.Errorf("vertex %d is out of range: the host has %d vertices, numbered from 0", *opts.Vertex, g.Len())
	}
	if opts.Threads <= 0 {
		opts.Threads = runtime.GOMAXPROCS(0)
	}
	return &Search{target: t, vertex: opts.Vertex, threads: opts.Threads}, nil
}

// Instances yields the instances, as the function [Instances] does.
func (s *Search) Instances(ctx context.Context) iter.Seq2[[]int32, error] {
	return func(yield func([]int32, error) bool) {
		order := s.target.order
		for batch := range s.batches(ctx) {
			for ; len(batch) > 0; batch = batch[order:] {
				if !yield(batch[:order:order], nil) {
					return
				}
			}
		}
		if err := ctx.Err(); err != nil {
			yield(nil, err)
		}
	}
}

// A task may be batchesAhead ahead of the output, and a thread tasksAhead.
const batchesAhead, tasksAhead = 4, 8

// A task is the search by one plan from each of the vertices from..to-1.
type task struct {
	plan     []step
	from, to int32
	found    chan []int32 // batches of instances, end to end
}

// tasks divides the search, in the sequence of its results.
func (p *target) tasks(vertex *int32) iter.Seq[task] {
	return func(yield func(task) bool) {
		if !p.possible() {
			return
		}
		if vertex != nil {
			for _, first := range p.distinctStarts() {
				if !yield(task{plan: p.steps(first, true), from: *vertex, to: *vertex + 1}) {
					return
				}
			}
			return
		}
		const parts = 1024
		plan, n := p.steps(p.bestStart(), false), p.host.Len()
		for from, size := 0, 1+n/parts; from < n; from += size {
			if !yield(task{plan: plan, from: int32(from), to: int32(min(n, from+size))}) {
				return
			}
		}
	}
}

// batches runs the tasks on several goroutines and yields their batches in the
// tasks' sequence. A task that is ahead waits once it holds a few batches, so
// memory does not grow with the result. It ends early if ctx is cancelled.
func (s *Search) batches(ctx context.Context) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		var running sync.WaitGroup
		defer running.Wait()
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		waiting, started := make(chan task), make(chan task, tasksAhead*s.threads)
		running.Go(func() {
			defer close(waiting)
			defer close(started)
			for t := range s.target.tasks(s.vertex) {
				t.found = make(chan []int32, batchesAhead)
				if !send(ctx, waiting, t) || !send(ctx, started, t) {
					return
				}
			}
		})
		for range s.threads {
			running.Go(func() {
				m := matcher{ctx: ctx, target: s.target, worked: &s.worked}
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
