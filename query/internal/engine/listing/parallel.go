package listing

import (
	"context"
	"slices"
	"sync"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

// A share is one walker's part in a walk that several make together.
type share struct {
	schedule.Claim
	position int // at which placements are claimed
	progress func(scanned int64)
}

// count returns the counts at the root, or in the whole host for graphlets, as
// far as they are this walker's share. ranked lists the vertices for graphlets.
func (w *walker) count(ctx context.Context, job *tally.Job, root tally.Root, ranked []int32) ([]tally.Entry, error) {
	w.ctx, w.err = ctx, ctx.Err()
	if w.sums.Table.Trim() {
		w.forgetLeaves()
	}
	w.memory = job.GrowingMemory() / int64(max(1, job.Threads))
	for w.order = max(job.MinOrder, int(job.Kind)); w.order <= job.MaxOrder; w.order++ {
		w.share.position = schedule.ClaimDepth(w.order, int(job.Kind))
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

// A sharedWalk has a walker for each thread. They count one thing at a time.
type sharedWalk struct {
	job     *tally.Job
	share   schedule.Share
	busy    sync.Mutex
	walkers []*walker
}

func newSharedWalk(job *tally.Job) *sharedWalk {
	return &sharedWalk{job: job, share: job.Part.Divide(tally.Method{Name: "listing"}), walkers: make([]*walker, job.Threads)}
}

// each runs one function on all walkers at once, and returns the first error.
func (t *sharedWalk) each(progress func(int64), run func(i int, w *walker) error) error {
	return t.share.Together(len(t.walkers), func(i int, claim schedule.Claim) error {
		if t.walkers[i] == nil {
			t.walkers[i] = newWalker(t.job.Host, t.job.Kind)
		}
		t.walkers[i].share = share{Claim: claim, progress: progress}
		return run(i, t.walkers[i])
	})
}

// count adds up the counts at a root, or in the whole host.
func (t *sharedWalk) count(ctx context.Context, root tally.Root, progress func(int64), into *tally.Sums) error {
	t.busy.Lock()
	defer t.busy.Unlock()
	var ranked []int32
	if t.job.Kind == graphlet.Graphlet {
		ranked = tally.ByDegree(t.job.Host)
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
