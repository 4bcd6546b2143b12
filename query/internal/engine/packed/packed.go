// Package packed counts connected patterns in hosts with many labels, where few
// vertex sets share a pattern. The walkers of package sets visit groups of sets that
// differ only in their last two vertices, and pack each group's canonical form into
// a few words, which package sorter sums.
//
// Its memory is bounded whatever the number of
// patterns. The method is described in docs/method-packed.md.
package packed

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/sets"
	"orbitcat/query/internal/engine/sorter"
	"orbitcat/query/internal/engine/tally"
)

// A counter is a prepared job.
type counter struct {
	job     tally.Job
	ranked  []int32 // for graphlets
	threads int     // that the memory allows
	shared  bool    // they all work on one root
	share   schedule.Share
}

// Prepare is a [tally.Prepare] for the connected scope. It does next to nothing:
// each root is counted when it is asked for.
func Prepare(_ context.Context, job tally.Job) (tally.Counter, error) {
	if job.Scope != graphlet.Connected {
		return nil, errors.New("the packed engine counts only connected patterns")
	}
	if job.MinOrder < 1 || job.MinOrder > job.MaxOrder || job.MaxOrder > graphlet.MaxOrder {
		return nil, fmt.Errorf("orders %d to %d are out of range: they must lie within 1 to %d", job.MinOrder, job.MaxOrder, graphlet.MaxOrder)
	}
	c := newCounter(job)
	c.share = job.Part.Divide(tally.Method{Name: "packed", ByRoots: !c.shared})
	return c, nil
}

func newCounter(job tally.Job) *counter {
	c := &counter{job: job, threads: job.ThreadsWithin(2 * walkerBytes(job.Host)), shared: job.FewRoots()}
	if job.Kind == graphlet.Graphlet {
		c.ranked = sets.RankForTotals(job.Host)
	}
	return c
}

// walkerBytes is about what a walker holds beside its sorter.
func walkerBytes(g *host.Graph) int64 { return 4<<20 + 16*int64(g.Len()) }

func (c *counter) NewWorker() tally.Worker { return c.Recycle(nil) }

// MaxWorkers implements [tally.Limiter].
func (c *counter) MaxWorkers() int {
	if c.shared {
		return 1
	}
	return c.threads
}

// Recycle implements [tally.Recycler].
func (c *counter) Recycle(old tally.Worker) tally.Worker {
	w, ok := old.(*worker)
	if !ok || w.job.Kind != c.job.Kind || w.job.Host.Type(0) != c.job.Host.Type(0) || w.sorterBytes() > 2*c.sorterBytes() {
		w = new(worker)
	}
	w.counter = c
	threads := 1
	if c.shared {
		threads = c.threads
	}
	w.walkers = bulk.AtLeast(w.walkers, threads)[:threads]
	for i := range w.walkers {
		if w.walkers[i] == nil {
			w.walkers[i] = sets.NewWalker(c.job.Kind, c.sorterBytes())
		}
		w.walkers[i].Enter(c.job.Host)
	}
	return w
}

// sorterBytes is one thread's share of the memory, or 0 for no limit. Lower
// orders keep their sorters' buffers, but need far less.
func (c *counter) sorterBytes() int64 {
	if c.job.Memory == 0 {
		return 0
	}
	share := c.job.GrowingMemory() / int64(c.threads)
	share = max(share-walkerBytes(c.job.Host), share/2)
	if c.job.MinOrder < c.job.MaxOrder {
		share /= 2
	}
	return max(1, share)
}

type worker struct {
	*counter
	walkers []*sets.Walker
	sorters []sorter.Sorter
	result  sorter.Result
}

func (w *worker) Table() *tally.Table { return &w.result.Table }

func (w *worker) Count(ctx context.Context, root tally.Root) ([]tally.Entry, error) {
	return w.Stream(ctx, root, nil)
}

// Stream implements [tally.Streamer].
func (w *worker) Stream(ctx context.Context, root tally.Root, part func([]tally.Entry) error) ([]tally.Entry, error) {
	share, err := w.job.Part.ShareAt(root, "packed")
	if err != nil {
		return nil, err
	}
	share = cmp.Or(share, w.share)
	w.result.Begin()
	progress := progressOf(&w.job)
	for order := max(w.job.MinOrder, int(w.job.Kind)); order <= w.job.MaxOrder; order++ {
		var layout *sorter.KeyLayout
		w.sorters = bulk.Resize(w.sorters, len(w.walkers))
		for i, walker := range w.walkers {
			walker.Begin(ctx, order, progress)
			w.sorters[i], layout = walker.Sorter()
		}
		err := share.Together(len(w.walkers), func(thread int, claim schedule.Claim) error {
			return w.walkers[thread].Count(root, w.ranked, claim)
		})
		if err != nil {
			for s := range slices.Values(w.sorters) {
				s.Reset()
			}
			return nil, err
		}
		if err := w.result.Drain(ctx, layout, w.sorters, part); err != nil {
			return nil, err
		}
	}
	return w.result.Entries(), ctx.Err()
}

// progressOf returns the function to which walkers report their steps at the
// job's only root, or nil if no one listens.
func progressOf(job *tally.Job) func(steps int64) {
	if !job.OneRoot() || job.Progress == nil {
		return nil
	}
	return schedule.Estimated(job.Progress, func() float64 { return sets.Steps(sets.Survey(*job, 0)) * job.Part.Fraction() })
}
