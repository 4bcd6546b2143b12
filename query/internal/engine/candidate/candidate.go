// Package candidate counts the edge orbits of pairs of vertices that need not be
// adjacent, each as if it alone were an edge, up to order 4 and for every type.
//
// Listing the sets around a pair would cost the square of its degrees. Instead,
// each other vertex has a column: its colour and its links from the two ends. The
// sets of order 3 are then the sizes of the columns, and those of order 4 are
// products of two sizes, corrected by a count of the links by the columns at their
// ends. That count is kept for the end of higher degree, the anchor, and only
// the other end's neighbours are visited to bring it up to date. The method is
// described in docs/method-pairs.md.
package candidate

import (
	"context"
	"errors"
	"sync/atomic"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
)

const maxOrder = 4

func takes(job tally.Job) bool {
	return job.Pairs != nil && job.Scope == graphlet.Connected && job.MaxOrder <= maxOrder
}

// Prepare is a [tally.Prepare] for candidate pairs. It does next to nothing: a
// vertex is read when a pair first comes near it.
func Prepare(_ context.Context, job tally.Job) (tally.Counter, error) {
	if !takes(job) {
		return nil, errors.New("the candidate engine counts only connected patterns of up to 4 vertices, at given pairs")
	}
	f := footprint(job)
	c := &counter{job: job, host: job.Host, threads: f.Threads(job), share: 2 * memoBytes}
	if job.MaxOrder == maxOrder {
		c.summaries = make([]atomic.Pointer[summary], job.Host.Len())
	}
	if job.Memory > 0 {
		c.share = leastShare + (job.Memory-int64(f.Bytes(c.threads)))/int64(c.threads)
	}
	return c, nil
}

type counter struct {
	job       tally.Job
	host      *host.Graph
	summaries []atomic.Pointer[summary] // by vertex, made on demand
	threads   int
	share     int64 // the bytes that a worker may hold beside its arrays by vertex
}

// MaxWorkers implements [tally.Limiter].
func (c *counter) MaxWorkers() int { return c.threads }

func (c *counter) NewWorker() tally.Worker {
	w := &worker{counter: c, colours: int32(len(c.host.VertexLabels())), anchor: none,
		column: make([]int32, c.host.Len()), joined: make([]int32, c.host.Len()), profiles: map[int32]profile{}}
	if c.summaries != nil {
		w.spans = make([]span, c.host.Len())
	}
	for v := range w.column {
		w.column[v] = int32(c.host.Colour(int32(v)))
	}
	return w
}
