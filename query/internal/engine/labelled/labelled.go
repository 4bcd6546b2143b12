// Package labelled counts the connected patterns of up to five vertices in
// hosts with colours or directions, without listing them.
//
// For each rooted shape, a kernel counts maps into the host by signature: the
// colours and link labels that they meet. Trees that hang from a root or a
// cycle are products of histograms, so only cycles and cliques are visited. The
// solver then corrects for vertices that coincide and for edges that the shape
// lacks, by relations that plan derives from the shapes.
//
// Only the lower orders are kept for the whole host, in tables. The highest is
// counted one root at a time, so its rows stream.
package labelled

import (
	"context"
	"errors"
	"math"
	"sync/atomic"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

const maxOrder = 5

// ErrUnsuited reports a job that the engine does not take: edge orbits past
// order 4, or a host with so many labels that a signature passes 64 bits.
var ErrUnsuited = errors.New("the job is beyond the combinatorial engine")

// A scheme is a plan with the sizes of its signatures in one host.
type scheme struct {
	*kernelPlan
	sizes   []uint64   // by kernel
	strides [][]uint64 // by kernel and digit
}

func newScheme(p *kernelPlan, n *graph) *scheme {
	s := &scheme{kernelPlan: p, sizes: make([]uint64, len(p.kernels)), strides: make([][]uint64, len(p.kernels))}
	for id := range p.kernels {
		digits, size := p.kernels[id].digits, uint64(1)
		s.strides[id] = make([]uint64, len(digits))
		for i := len(digits) - 1; i >= 0; i-- {
			s.strides[id][i] = size
			if digits[i].from == digits[i].to {
				size *= n.colourSize
			} else {
				size *= n.linkSize
			}
		}
		s.sizes[id] = size
	}
	return s
}

// A counter is a prepared job.
type counter struct {
	job     tally.Job
	ranked  *graph
	chunks  []schedule.Chunk
	*scheme         // for vertices
	asked   *scheme // for the job's roots
	tables  [maxOrder]*kernelTable
	squares *vertexAccumulator // if kSquare has been scattered beforehand

	threads      int           // that the memory allows
	held         *atomic.Int64 // bytes; see account
	sorterBytes  int64         // for each worker's sorter, and as much again for its patterns; 0 for no limit
	narrow       bool          // all counts and their sums fit in 63 bits
	maps         []kernelMaps  // by kernel of asked
	done, weight int64         // of the passes, for progress

	arcSizes     [arcHistograms]uint64
	pendants     [maxOrder + 1][]int // by order, and by the place of the kernel that hangs
	path, cherry int                 // the two trees of order 3
	unit         [1]term
}

// suits returns the host's alphabet if the engine takes the job.
func suits(job tally.Job) *alphabet {
	order := job.MaxOrder
	if job.Scope != graphlet.Connected || order > maxOrder || order > 4 && job.Kind == graphlet.EdgeOrbit ||
		job.Host.Links() > math.MaxInt32/2 {
		return nil
	}
	a := newAlphabet(job.Host)
	if a == nil {
		return nil
	}
	// The longest signature is a clique's.
	order = max(order, 3)
	size := math.Pow(float64(len(a.colours)), float64(order-1)) * math.Pow(float64(len(a.links)), float64(order*(order-1)/2))
	if size >= 0x1.fp63 || len(a.colours)*len(a.links)*len(a.links) > math.MaxUint32 {
		return nil
	}
	return a
}

// Prepare is a tally.Prepare. It fills the tables around the job's vertices.
func Prepare(ctx context.Context, job tally.Job) (tally.Counter, error) {
	a := suits(job)
	if a == nil {
		return nil, ErrUnsuited
	}
	held := new(atomic.Int64)
	held.Store(fixedBytes(job, a))
	if job.Memory > 0 && held.Load() > job.Memory {
		return nil, tally.ErrMemory
	}
	n := newGraph(job.Host, a)
	if err := checkTrees(n, job.MaxOrder); err != nil {
		return nil, err
	}
	c := &counter{job: job, ranked: n, unit: [1]term{one}, held: held, narrow: isNarrow(n, job.MaxOrder),
		threads: threadsFor(job)}
	c.chunks = schedule.Split(int(n.len()), chunkArcs, true, func(v uint32) uint32 { return uint32(len(n.all(int32(v)))) + 1 })
	stored, byCensus := job.MaxOrder-1, takesCensus(job, a)
	switch {
	case byCensus:
		c.scheme, stored = newScheme(planFor(1, 3), n), 3
		c.asked = c.scheme
	case job.Kind == graphlet.EdgeOrbit:
		c.scheme, c.asked = newScheme(planFor(1, 3), n), newScheme(planFor(2, job.MaxOrder), n)
		if job.MaxOrder > 2 {
			stored = 3
		}
	default:
		c.scheme = newScheme(planFor(1, job.MaxOrder), n)
		c.asked = c.scheme
	}
	for which := range c.arcSizes {
		c.arcSizes[which] = arcLayout(which).size(n)
	}
	for id := range c.kernels {
		switch k := &c.kernels[id]; {
		case k.method == byPendant:
			order := k.shape.Order
			if c.pendants[order] == nil {
				c.pendants[order] = make([]int, len(c.byOrder[order-1]))
			}
			c.pendants[order][c.kernels[k.p].place] = id
			if k.p == kStep {
				c.path = id
			}
		case k.method == bySubsets && k.q == 2:
			c.cherry = id
		}
	}
	c.maps = make([]kernelMaps, len(c.asked.kernels))
	scatter := job.MaxOrder == 4 && job.Kind != graphlet.EdgeOrbit && c.scatteringPays()
	for order := 2; order <= stored || order == max(2, job.MaxOrder) && job.Kind == graphlet.Graphlet; order++ {
		c.weight += passWeight(order)
	}
	if scatter {
		c.weight += scatterWeight
	}
	if err := c.fillTables(ctx, stored); err != nil {
		return nil, err
	}
	if byCensus {
		return c.takeCensus(ctx)
	}
	if job.Kind == graphlet.Graphlet {
		job.Part.Divide(tally.Method{Name: "labelled", PerVertex: true})
	}
	if scatter {
		if err := c.scatterSquares(ctx); err != nil {
			return nil, err
		}
	}
	if job.Memory > 0 {
		c.sorterBytes = max(1, (job.Memory-held.Load())/int64(6*c.threads))
	}
	return c, nil
}

// threadsFor returns how many of the job's threads fit in its memory.
func threadsFor(job tally.Job) int { return job.ThreadsWithin(16<<20 + 32*int64(job.Host.Len())) }

// NewWorker implements tally.Counter.
func (c *counter) NewWorker() tally.Worker { return c.newWorker() }

// MaxWorkers implements tally.Limiter.
func (c *counter) MaxWorkers() int { return c.threads }

// fixedBytes returns what the graph and the tables take before any histogram.
func fixedBytes(job tally.Job, a *alphabet) int64 {
	if takesCensus(job, a) {
		job.MaxOrder = 4 // which stores the same tables
	}
	perVertex, perArc := [...]int64{30, 30, 30, 70, 120, 250}, [...]int64{8, 8, 8, 17, 17, 50}
	return perVertex[job.MaxOrder]*int64(job.Host.Len()) + perArc[job.MaxOrder]*2*int64(job.Host.Links())
}

// fillTables fills the tables up to an order. Each order down is needed one
// step further from the roots.
func (c *counter) fillTables(ctx context.Context, top int) error {
	away := c.distances(top)
	if away == nil && top > 2 {
		if err := c.markTriangles(ctx); err != nil {
			return err
		}
	}
	for order := 2; order <= top; order++ {
		c.tables[order] = newKernelTable(c.ranked, order, len(c.byOrder[order]))
		workers, err := c.eachVertex(ctx, passWeight(order), func(w *worker, v int32) error {
			if away == nil || int(away[v]) <= top+1-order {
				w.store(v, order)
			}
			return nil
		})
		releaseAll(workers)
		if err != nil {
			return err
		}
	}
	return nil
}

// distances returns each vertex's distance from the job's vertices, capped at
// limit, or nil if the job is for all.
func (c *counter) distances(limit int) []int8 {
	if c.job.Vertices == nil || c.job.Kind == graphlet.Graphlet {
		return nil
	}
	away := make([]int8, c.ranked.len())
	for v := range away {
		away[v] = int8(limit)
	}
	var queue []int32
	for _, v := range c.job.Vertices {
		away[c.ranked.rank[v]] = 0
		queue = append(queue, c.ranked.rank[v])
	}
	for i := 0; i < len(queue); i++ {
		for _, a := range c.ranked.all(queue[i]) {
			if next := away[queue[i]] + 1; next < away[a.to] {
				away[a.to] = next
				queue = append(queue, a.to)
			}
		}
	}
	return away
}
