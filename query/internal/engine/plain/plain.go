// Package plain counts the connected graphlets and orbits of up to five
// vertices in undirected hosts that use one vertex colour and one edge colour.
//
// It lists no subgraphs. A few passes over the host fill tables with kernels:
// the numbers of maps from a small rooted shape to each vertex or edge. A plan,
// derived from the shapes alone, expresses every other shape as a product of
// kernels or a sum of such products, and solves for the induced counts.
package plain

import (
	"context"
	"errors"
	"math"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/ranked"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

const maxOrder = 5

// maxLinks lets an arc be a uint32. It also bounds the kernels: two adjacent
// vertices of a shape have fewer than 2^32 images, and four that form two
// edges have fewer than 2^64.
const maxLinks = math.MaxInt32

var errUnsuited = errors.New("the plain engine counts connected forms of orders 1 to 5 " +
	"in undirected hosts with one vertex colour, one edge colour and fewer than 2^31 edges")

// Accepts reports whether Prepare can do the job.
func Accepts(job tally.Job) bool {
	_, plain := tally.PlainColours(job.Host)
	return plain && job.Host.Links() <= maxLinks &&
		job.Scope == graphlet.Connected && job.MaxOrder >= 1 && job.MaxOrder <= maxOrder
}

// A counter is a prepared job.
type counter struct {
	*graph
	job        tally.Job
	plan       *orbitPlan
	chunks     []schedule.Chunk
	ownChunks  []schedule.Chunk // those of the job's part
	tables     [tableCount]kernelTable
	outputs    []output
	hubDegree  int    // from which vertices are shared hubs
	wideDegree uint64 // from which a root's row may need more than 64 bits
}

// Prepare is a tally.Prepare for the jobs that Accepts accepts. Its workers
// return their entries sorted by order and then by form.
func Prepare(ctx context.Context, job tally.Job) (tally.Counter, error) {
	if !Accepts(job) {
		return nil, errUnsuited
	}
	hubDegree := math.MaxInt
	if job.MaxOrder == maxOrder && job.Host.Links() >= minHubEdges {
		hubDegree, _ = chooseHubs(job.Host)
	}
	return prepare(ctx, job, hubDegree)
}

func prepare(ctx context.Context, job tally.Job, hubDegree int) (tally.Counter, error) {
	roots := max(int(job.Kind), 1) // totals are sums over the vertices
	if job.Threads > 1 && job.Host.Links() >= minParallelWork {
		go func() { _, _ = planFor(roots, job.MaxOrder) }() // it is kept for the call below
	}
	threads := threadsFor(job)
	c := &counter{job: job, graph: &graph{Graph: *ranked.New(ctx, job.Host, threads)}, hubDegree: hubDegree}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	var err error
	if c.plan, err = planFor(roots, job.MaxOrder); err != nil {
		return nil, err
	}
	c.outputs = c.plan.outputs[job.Kind]
	for len(c.outputs) > 0 && c.outputs[0].form.Order < job.MinOrder {
		c.outputs = c.outputs[1:]
	}
	// One vertex is a root's neighbour, and each later one is one of at most maxDegree.
	c.wideDegree = math.MaxUint64
	for range job.MaxOrder - roots - 1 {
		c.wideDegree /= uint64(max(1, c.MaxDegree()))
	}

	c.chunks = schedule.Split(c.Vertices(), chunkArcs, false, func(v uint32) uint32 { return c.Degree(v) + 1 })
	c.ownChunks = job.Part.Chunks(c.chunks)
	s := schedule.New(ctx, threads, job.Progress)
	defer s.Close()
	for _, p := range c.plan.passes {
		s.Expect(p.weight)
	}
	c.countPartTriangles(s)
	for _, p := range c.plan.passes {
		if p.fills == nil && job.Part.Saving() { // it only derives
			continue
		}
		s.Weight = p.weight
		p.run(c, s)
		if s.Err() != nil {
			return nil, s.Err()
		}
	}
	if err := job.Part.Done("plain"); err != nil {
		return nil, err
	}
	return c, nil
}
