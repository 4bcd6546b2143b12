package listing

import (
	"context"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// ledgerWidth returns the number of counts that a ledger needs for each vertex,
// or 0 if the job is better done root by root.
func ledgerWidth(job tally.Job) int {
	const lowestOrder, mostCounts = 6, 1 << 25 // 256 MB for all threads
	if job.Kind != graphlet.VertexOrbit || job.Vertices != nil || job.MaxOrder < lowestOrder {
		return 0
	}
	orbits := job.Host.Type(job.MaxOrder).Size(graphlet.VertexOrbit, graphlet.Connected)
	if !orbits.IsInt64() || orbits.Int64() > int64(mostCounts/max(1, job.Threads)/max(1, job.Host.Len())) {
		return 0
	}
	// A small sparse host, such as a molecule, has less work than a ledger has counts.
	var work float64
	for v := range int32(job.Host.Len()) {
		work += power(float64(len(job.Host.Neighbours(v))), job.MaxOrder)
	}
	if work < float64(orbits.Int64())*float64(job.Host.Len()) {
		return 0
	}
	return int(orbits.Int64())
}

// prepareLedgers counts the highest order for all vertices in one walk of the
// host. The lower orders cost little beside it, and are left to the workers.
func prepareLedgers(ctx context.Context, job tally.Job) (tally.Counter, error) {
	whole := job
	whole.Kind, whole.MinOrder = graphlet.Graphlet, job.MaxOrder
	h := &held{counter: counter{job: job}, ledgers: make([]*ledger, job.Threads)}
	width, ranked := ledgerWidth(job), byDegree(job.Host)
	err := newTeam(&whole).each(progressOf(whole), func(i int, w *walker) error {
		w.ledger = &ledger{width: width, counts: make([]uint64, width*job.Host.Len())}
		_, err := w.count(ctx, &whole, tally.Root{}, ranked)
		h.ledgers[i] = &ledger{width: width, counts: w.ledger.counts, sets: w.ledger.sets, orbits: w.ledger.orbits}
		return err
	})
	if err != nil {
		return nil, err
	}
	for _, l := range h.ledgers {
		if l.sets.Hi != 0 { // no vertex is in more sets than there are
			return &h.counter, nil
		}
	}
	h.job.MaxOrder--
	return h, nil
}

// held is a counter whose highest order is in ledgers.
type held struct {
	counter // for the lower orders
	ledgers []*ledger
}

func (h *held) NewWorker() tally.Worker { return &heldWorker{held: h, lower: h.counter.NewWorker()} }

type heldWorker struct {
	*held
	lower tally.Worker
	row   row
}

func (h *heldWorker) Table() *tally.Table { return &h.row.table }

func (h *heldWorker) Count(ctx context.Context, root tally.Root) ([]tally.Entry, error) {
	entries, err := h.lower.Count(ctx, root)
	if err != nil {
		return nil, err
	}
	h.row.putAll(entries, h.lower.Table())
	for _, l := range h.ledgers {
		for orbit, n := range l.row(root.U)[:l.orbits.Len()] {
			if n != 0 {
				h.row.put(tally.Entry{Count: tally.Of(n), Pattern: h.row.table.Intern(l.orbits.Form(int32(orbit)))})
			}
		}
	}
	return h.row.take(), nil
}
