package listing

import (
	"context"
	"math"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

// matrixWidth returns the number of counts that an orbit matrix needs for each vertex,
// or 0 if the job is better done root by root.
func matrixWidth(job tally.Job) int {
	const lowestOrder, mostCounts = 6, 1 << 25 // 256 MB for all threads
	if job.Kind != graphlet.VertexOrbit || job.Vertices != nil || job.MaxOrder < lowestOrder {
		return 0
	}
	orbits := job.Host.Type(job.MaxOrder).Size(graphlet.VertexOrbit, graphlet.Connected)
	room := int64(mostCounts)
	if job.Memory > 0 {
		room = min(room, job.Memory/16)
	}
	if !orbits.IsInt64() || orbits.Int64() > room/int64(max(1, job.Threads))/int64(max(1, job.Host.Len())) {
		return 0
	}
	// A small sparse host, such as a molecule, has less work than an orbit matrix has counts.
	var work float64
	for v := range int32(job.Host.Len()) {
		work += math.Pow(float64(len(job.Host.Neighbours(v))), float64(job.MaxOrder))
	}
	if work < float64(orbits.Int64())*float64(job.Host.Len()) {
		return 0
	}
	return int(orbits.Int64())
}

// prepareMatrices counts the highest order for all vertices in one walk of the
// host. The lower orders cost little beside it, and are left to the workers.
func prepareMatrices(ctx context.Context, job tally.Job) (tally.Counter, error) {
	whole := job
	whole.Kind, whole.MinOrder = graphlet.Graphlet, job.MaxOrder
	h := &precounted{counter: counter{job: job}, matrices: make([]*orbitMatrix, job.Threads)}
	width, ranked := matrixWidth(job), tally.ByDegree(job.Host)
	walk := newSharedWalk(&whole)
	h.share = job.Part.Divide(tally.Method{Name: "listing, for all vertices at once"})
	err := walk.each(progressOf(whole), func(i int, w *walker) error {
		w.matrix = &orbitMatrix{width: width, counts: make([]uint64, width*job.Host.Len())}
		_, err := w.count(ctx, &whole, tally.Root{}, ranked)
		h.matrices[i] = &orbitMatrix{width: width, counts: w.matrix.counts, sets: w.matrix.sets, orbits: w.matrix.orbits}
		return err
	})
	if err != nil {
		return nil, err
	}
	for _, l := range h.matrices {
		if l.sets.Hi == 0 { // no vertex is in more sets than there are
			continue
		}
		if job.Part != nil {
			h.shared = newSharedWalk(&h.job)
		}
		return &h.counter, nil
	}
	h.job.MaxOrder--
	return h, nil
}

// precounted is a counter whose highest order is in matrices.
type precounted struct {
	counter  // for the lower orders
	matrices []*orbitMatrix
	share    schedule.Share // of the roots, for the lower orders
}

func (h *precounted) NewWorker() tally.Worker {
	return &precountedWorker{precounted: h, lower: h.counter.NewWorker()}
}

// Recycle hides that of the embedded counter, whose workers lack the highest order.
func (h *precounted) Recycle(tally.Worker) tally.Worker { return h.NewWorker() }

type precountedWorker struct {
	*precounted
	lower tally.Worker
	row   tally.Sums
}

func (h *precountedWorker) Table() *tally.Table { return &h.row.Table }

func (h *precountedWorker) Count(ctx context.Context, root tally.Root) ([]tally.Entry, error) {
	if h.share.Has(int64(root.U)) {
		entries, err := h.lower.Count(ctx, root)
		if err != nil {
			return nil, err
		}
		h.row.AddAll(entries, h.lower.Table())
	}
	for _, l := range h.matrices {
		for orbit, n := range l.row(root.U)[:l.orbits.Len()] {
			if n != 0 {
				h.row.Add(tally.Entry{Count: tally.Of(n), Pattern: h.row.Table.Intern(l.orbits.Form(int32(orbit)))})
			}
		}
	}
	return h.row.Take(), ctx.Err()
}
