package listing

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

// A share is one walker's part in a walk that several make together. All take
// the same first steps, and number the placements at one position alike; each
// placement, with all below it, goes to whoever claims its number first. So even the
// sets of a single hub are spread over all threads.
type share struct {
	claims        *atomic.Int64
	position      int // or nowhere, for a walker on its own
	seen, claimed int64
	progress      func(scanned int64)
}

const nowhere = -1

// claim reports whether the next shared placement is this walker's.
func (s *share) claim() bool {
	if s.seen++; s.seen > s.claimed {
		s.claimed = s.claims.Add(1)
	}
	return s.seen == s.claimed
}

// sharedPosition returns the position at which walkers divide the work: deep
// enough for small parts, but above the last placement where there is a
// choice, as they would then claim too often.
func sharedPosition(order int, kind graphlet.Kind) int {
	roots := max(1, int(kind))
	return min(max(roots, min(order-4, roots+1)), max(order-3, roots-1))
}

// count returns the counts at the root, or in the whole host for graphlets, as
// far as they are this walker's share. ranked lists the vertices for graphlets.
func (w *walker) count(ctx context.Context, job *tally.Job, root tally.Root, ranked []int32) ([]tally.Entry, error) {
	if w.ctx, w.err = ctx, ctx.Err(); w.sums.Table.Trim() {
		w.forgetLeaves()
	}
	for w.order = max(job.MinOrder, int(job.Kind)); w.order <= job.MaxOrder; w.order++ {
		w.share.position = nowhere
		if w.share.claims != nil {
			w.share.position = sharedPosition(w.order, job.Kind)
		}
		if job.Kind == graphlet.Graphlet {
			w.walkHost(ranked)
		} else {
			w.walk(root, job.Kind)
		}
	}
	w.settle()
	entries := w.sums.Take()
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
	degrees := make([]int32, g.Len())
	for v := range degrees {
		degrees[v] = int32(len(g.Neighbours(int32(v))))
	}
	ranked := bulk.Order(degrees)
	slices.Reverse(ranked)
	return ranked
}

// A sharedWalk has a walker for each thread. They count one thing at a time.
type sharedWalk struct {
	job     *tally.Job
	busy    sync.Mutex
	walkers []*walker
}

func newSharedWalk(job *tally.Job) *sharedWalk {
	return &sharedWalk{job: job, walkers: make([]*walker, job.Threads)}
}

// each runs one function on all walkers at once, and returns the first error.
func (t *sharedWalk) each(progress func(int64), run func(i int, w *walker) error) error {
	var claims *atomic.Int64
	if len(t.walkers) > 1 {
		claims = new(atomic.Int64)
	}
	errs := make([]error, len(t.walkers))
	schedule.Tasks(len(t.walkers), len(t.walkers), func(i int) {
		if t.walkers[i] == nil {
			t.walkers[i] = newWalker(t.job.Host, t.job.Kind)
		}
		t.walkers[i].share = share{claims: claims, progress: progress}
		errs[i] = run(i, t.walkers[i])
	})
	return cmp.Or(errs...)
}

// count adds up the counts at a root, or in the whole host.
func (t *sharedWalk) count(ctx context.Context, root tally.Root, progress func(int64), into *tally.Sums) error {
	t.busy.Lock()
	defer t.busy.Unlock()
	var ranked []int32
	if t.job.Kind == graphlet.Graphlet {
		ranked = byDegree(t.job.Host)
	}
	var adding sync.Mutex
	return t.each(progress, func(_ int, w *walker) error {
		part, err := w.count(ctx, t.job, root, ranked)
		adding.Lock()
		defer adding.Unlock()
		for entries := range slices.Chunk(part, pollEvery) {
			if err = ctx.Err(); err == nil {
				into.AddAll(entries, &w.sums.Table)
			}
		}
		return err
	})
}
