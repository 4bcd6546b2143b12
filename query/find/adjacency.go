package find

import (
	"context"
	"errors"
	"fmt"

	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tworooted"
	"orbitcat/query/internal/pairmatrix"
)

// AdjacencyOptions say which counts an [Adjacency] has. The zero value asks for all.
type AdjacencyOptions struct {
	// Ends, if not nil, are the places of two of the pattern's vertices. An instance
	// then counts only if it can be laid with these on the source and the target.
	Ends *[2]int
	// Vertices, if not nil, are the only sources.
	Vertices []int32
	// Pairs, if not nil, are the only pairs. Their colours are ignored.
	Pairs []host.Edge
	// Memory, if above 0, is the bytes that may be held beside the host. It never changes a result.
	Memory int64
	// Progress may be nil, and is called from any goroutine.
	Progress func(done, total int64)
}

// An Adjacency is the matrix of the number of instances that each two vertices
// share, whether or not they are adjacent: the motif adjacency of Benson, Gleich
// and Leskovec (2016). Package write writes it.
//
// Its rows are counted as they are read, so it need not fit in memory. Up to order 4
// the instances are not listed.
type Adjacency struct{ handle } //nolint:unused // package pairmatrix uses its method

// handle keeps the embedded field of an Adjacency unexported.
type handle = pairmatrix.Handle //nolint:unused // as above

// An AdjacencyRow holds the entries of one vertex that are not zero, by ascending target.
type AdjacencyRow struct {
	Source  int32
	Targets []int32
	Counts  []uint64
}

// Adjacency returns the matrix of a search for a graphlet in the whole host, and counts nothing yet.
func (s *Search) Adjacency(opts AdjacencyOptions) (*Adjacency, error) {
	t, ends := s.pattern, opts.Ends
	switch {
	case t.Roots > 0 || s.local:
		return nil, errors.New("an adjacency matrix needs a search for a graphlet in the whole host, without roots or a vertex")
	case t.Order < 2:
		return nil, errors.New("an adjacency matrix needs a pattern of at least two vertices")
	case ends != nil && (ends[0] == ends[1] || min(ends[0], ends[1]) < 0 || max(ends[0], ends[1]) >= t.Order):
		return nil, fmt.Errorf("the ends are %d and %d, but must be two different vertices of the pattern, from 0 to %d", ends[0], ends[1], t.Order-1)
	case opts.Vertices != nil && opts.Pairs != nil:
		return nil, errors.New("an adjacency matrix can be limited to some vertices or to some pairs, but not to both")
	}
	pattern := s.twoRooted()
	pattern.Ends = ends
	var methods []pairmatrix.Method
	if plan := tworooted.NewPlan(s.host.Combined(), pattern, opts.Pairs != nil); plan != nil {
		shared, worker := plan.Bytes()
		methods = append(methods, pairmatrix.Method{Prepare: plan.Prepare, Starts: plan.Starts, SharedBytes: shared, WorkerBytes: worker,
			NewWorker: func() pairmatrix.Worker { return algebra{plan.NewWorker()} }})
	}
	m, err := pairmatrix.New(pairmatrix.Request{Host: s.host, Symmetric: ends == nil, Vertices: opts.Vertices, Pairs: opts.Pairs,
		Threads: s.threads, Memory: max(0, opts.Memory), Progress: opts.Progress}, append(methods, s.listing(pattern))...)
	if err != nil {
		return nil, err
	}
	a := new(Adjacency)
	pairmatrix.Hold(a, m)
	return a, nil
}

// twoRooted describes the pattern to those who count it between two vertices.
func (s *Search) twoRooted() tworooted.Pattern {
	return tworooted.Pattern{Order: s.pattern.Order, Vertex: s.pattern.VertexMark, Link: s.pattern.LinkMark}
}

// algebra counts rows without listing.
type algebra struct{ *tworooted.Worker }

func (a algebra) Row(ctx context.Context, source, after int32, wanted []int32) ([]int32, []uint64, error) {
	targets, counts := a.Worker.Row(source, after, wanted)
	return targets, counts, ctx.Err()
}

// Each passes the rows that are not empty to visit, by ascending source. A symmetric
// matrix has each pair both ways round. The calls come one after another, from any
// goroutine, and must not keep the row's slices. It returns the first error.
func (a *Adjacency) Each(ctx context.Context, visit func(AdjacencyRow) error) error {
	return pairmatrix.Each(ctx, pairmatrix.Of(a), false, func(r pairmatrix.Row) error { return visit(AdjacencyRow(r)) })
}
