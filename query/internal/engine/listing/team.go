package listing

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
)

// A share is one walker's part in a walk that a team makes together. All take
// the same first steps, and number the placements at one position alike; each
// placement, with all below it, goes to whoever draws its number. So even the
// sets of a single hub are spread over all threads.
type share struct {
	tickets      *atomic.Int64
	position     int // or nowhere, for a walker on its own
	seen, ticket int64
	progress     func(scanned int64)
}

const nowhere = -1

// claim reports whether the next shared placement is this walker's.
func (s *share) claim() bool {
	if s.seen++; s.seen > s.ticket {
		s.ticket = s.tickets.Add(1)
	}
	return s.seen == s.ticket
}

// sharedPosition returns the position at which a team divides the work: deep
// enough for small parts, but above the last placement where there is a
// choice, as tickets would then be drawn too often.
func sharedPosition(order int, kind graphlet.Kind) int {
	roots := max(1, int(kind))
	return min(max(roots, min(order-4, roots+1)), max(order-3, roots-1))
}

// count returns the counts at the root, or in the whole host for graphlets, as
// far as they are this walker's share. ranked lists the vertices for graphlets.
func (w *walker) count(ctx context.Context, job *tally.Job, root tally.Root, ranked []int32) ([]tally.Entry, error) {
	if w.ctx, w.err = ctx, ctx.Err(); w.sums.table.Trim() {
		w.forgetLeaves()
	}
	for w.order = max(job.MinOrder, int(job.Kind)); w.order <= job.MaxOrder; w.order++ {
		w.share.position = nowhere
		if w.share.tickets != nil {
			w.share.position = sharedPosition(w.order, job.Kind)
		}
		if job.Kind == graphlet.Graphlet {
			w.walkHost(ranked)
		} else {
			w.walk(root, job.Kind)
		}
	}
	w.settle()
	entries := w.sums.take()
	if w.err != nil {
		return nil, w.err
	}
	return entries, nil
}

// walkHost counts each set once, from its first vertex in the ranking.
func (w *walker) walkHost(ranked []int32) {
	for _, v := range ranked {
		if w.err != nil {
			break
		}
		w.walk(tally.Root{U: v}, graphlet.Graphlet)
		w.states[v].place = barred
	}
	for v := range w.states {
		w.states[v].place = fresh
	}
}

// byDegree returns the vertices by descending degree. Hubs are then placed
// first, so their neighbours are counted by products and their links seldom read.
func byDegree(g *host.Graph) []int32 {
	var next []int // by degree: first the number of vertices, then where the next goes
	for v := range int32(g.Len()) {
		degree := len(g.Neighbours(v))
		next = atLeast(next, degree+1)
		next[degree]++
	}
	end := g.Len()
	for degree, n := range next {
		end -= n
		next[degree] = end
	}
	ranked := make([]int32, g.Len())
	for v := range int32(g.Len()) {
		degree := len(g.Neighbours(v))
		ranked[next[degree]] = v
		next[degree]++
	}
	return ranked
}

// A team is one walker for each thread, which count one thing at a time.
type team struct {
	job     *tally.Job
	busy    sync.Mutex
	walkers []*walker
}

func newTeam(job *tally.Job) *team { return &team{job: job, walkers: make([]*walker, job.Threads)} }

// each runs one function on all walkers at once, and returns the first error.
func (t *team) each(progress func(int64), run func(i int, w *walker) error) error {
	var tickets *atomic.Int64
	if len(t.walkers) > 1 {
		tickets = new(atomic.Int64)
	}
	errs := make([]error, len(t.walkers))
	var running sync.WaitGroup
	for i := range t.walkers {
		running.Go(func() {
			if t.walkers[i] == nil {
				t.walkers[i] = newWalker(t.job.Host, t.job.Kind)
			}
			t.walkers[i].share = share{tickets: tickets, progress: progress}
			errs[i] = run(i, t.walkers[i])
		})
	}
	running.Wait()
	return cmp.Or(errs...)
}

// count adds the counts at a root, or in the whole host, to a row.
func (t *team) count(ctx context.Context, root tally.Root, progress func(int64), into *row) error {
	t.busy.Lock()
	defer t.busy.Unlock()
	var ranked []int32
	if t.job.Kind == graphlet.Graphlet {
		ranked = byDegree(t.job.Host)
	}
	parts := make([][]tally.Entry, len(t.walkers))
	err := t.each(progress, func(i int, w *walker) (err error) {
		parts[i], err = w.count(ctx, t.job, root, ranked)
		return err
	})
	if err != nil {
		return err
	}
	for i, part := range parts {
		for entries := range slices.Chunk(part, pollEvery) {
			if err := ctx.Err(); err != nil {
				return err
			}
			into.putAll(entries, &t.walkers[i].sums.table)
		}
	}
	return nil
}
