// Package spanning derives counts of spanning subgraphs from induced counts, for
// every type, kind and order: all of them (non-induced counts), or those that
// keep one arc of each mutual pair (the counts of Sarajlić and others, 2016).
//
// Both are linear maps, and both are applied one arc at a time. Round k takes
// the patterns that lack k arcs and deletes one more from each. A pattern thus
// needs only the list of its children, and patterns that many vertex sets lead
// to are handled once a round, so a clique's 2^28 subgraphs are never listed.
package spanning

import (
	"context"
	"fmt"
	"math"
	"math/bits"

	"orbitcat/query/internal/engine/tally"
)

// NonInduced turns an engine of induced counts into one that counts every
// subgraph: a vertex set counts once for each subset of its arcs that is in the
// job's scope and, per edge, leaves the roots adjacent.
func NonInduced(induced tally.Prepare) tally.Prepare { return wrap(induced, false) }

// Oriented turns an engine of induced counts into one in which a vertex set
// with m mutual pairs counts 2^m times, once for each way to keep one arc of
// each pair. The host must be directed.
func Oriented(induced tally.Prepare) tally.Prepare { return wrap(induced, true) }

func wrap(induced tally.Prepare, orient bool) tally.Prepare {
	return func(ctx context.Context, job tally.Job) (tally.Counter, error) {
		job.Memory -= job.Memory / 2 // the other half is for the patterns here
		inner, err := induced(ctx, job)
		if err != nil {
			return nil, err
		}
		return &counter{inner, rule{job.Kind, job.Scope, job.Host.Directed(), orient}, job.Memory, int64(max(job.Threads, 1))}, nil
	}
}

type counter struct {
	induced         tally.Counter
	rule            rule
	memory, threads int64
}

func (c *counter) NewWorker() tally.Worker {
	return &worker{induced: c.induced.NewWorker(), patterns: patterns{rule: c.rule}, counter: c}
}

// Recycle keeps the patterns and their children, which depend only on the type.
func (c *counter) Recycle(old tally.Worker) tally.Worker {
	w, ok := old.(*worker)
	if !ok || w.rule != c.rule {
		return c.NewWorker()
	}
	if r, ok := c.induced.(tally.Recycler); ok {
		w.induced = r.Recycle(w.induced)
	} else {
		w.induced = c.induced.NewWorker()
	}
	w.counter, w.own = c, w.own[:0]
	return w
}

func (c *counter) MaxWorkers() int {
	if l, ok := c.induced.(tally.Limiter); ok {
		return l.MaxWorkers()
	}
	return math.MaxInt
}

type worker struct {
	patterns
	counter *counter
	induced tally.Worker
	own     []int32      // by pattern of from: the pattern here, plus 1
	from    *tally.Table // the induced worker's latest, which changes if it falls back on another engine
	epoch   int          // of from

	round       []tally.Entry
	next, total sums
}

func (w *worker) Table() *tally.Table { return &w.table }

func (w *worker) Count(ctx context.Context, root tally.Root) ([]tally.Entry, error) {
	induced, err := w.induced.Count(ctx, root)
	if err != nil {
		return nil, err
	}
	w.start(induced)
	for deleted := uint64(1); len(w.round) > 0; deleted++ {
		if err := w.deleteArc(ctx); err != nil {
			w.next, w.total = sums{}, sums{}
			return nil, err
		}
		w.round = w.next.drain(w.round[:0])
		// Any of the deleted arcs may have been the last. Mutual pairs, by
		// contrast, are taken in one sequence.
		for i := 0; !w.orient && deleted > 1 && i < len(w.round); i++ {
			w.round[i].Count, _ = w.round[i].Count.Div(deleted)
		}
	}
	w.round = w.total.drain(w.round)
	return w.round, nil
}

// start makes the induced counts the first round.
func (w *worker) start(induced []tally.Entry) {
	from := w.induced.Table()
	if trimmed := w.trim(w.counter.memory / w.counter.threads); trimmed || w.from != from || w.epoch != from.Epoch() {
		w.own, w.from, w.epoch = w.own[:0], from, from.Epoch()
	}
	w.own = append(w.own, make([]int32, from.Len()-len(w.own))...)
	w.round = w.round[:0]
	for _, e := range induced {
		if w.own[e.Pattern] == 0 {
			w.own[e.Pattern] = w.intern(from.Form(e.Pattern)) + 1
		}
		e.Pattern = w.own[e.Pattern] - 1
		w.round = append(w.round, e)
	}
}

// deleteArc adds the round to the total, and each pattern's count to the next
// round's sums of its children.
func (w *worker) deleteArc(ctx context.Context) error {
	const pollEvery = 1 << 10
	for i, e := range w.round {
		if i%pollEvery == pollEvery-1 {
			if err := w.poll(ctx); err != nil {
				return err
			}
		}
		children := w.childrenOf(e.Pattern)
		w.next.reach(w.table.Len())
		w.total.reach(w.table.Len())
		var flip sided
		if e.Flipped {
			flip = 1
		}
		var carry uint64
		if !w.orient || len(children) == 0 {
			carry = w.total.add(sided(2*e.Pattern)|flip, e.Count)
		}
		for _, child := range children {
			if flip != 0 && !w.facts[child/2].reversible {
				child ^= 1
			}
			carry |= w.next.add(child, e.Count)
		}
		if carry != 0 {
			return tally.ErrOverflow
		}
	}
	return nil
}

// poll reports why the work at a root cannot go on.
func (w *worker) poll(ctx context.Context) error {
	if limit := w.counter.memory; limit > 0 && w.bytes() > limit {
		return fmt.Errorf("the subgraphs have over %d forms, which is more than the memory holds; give a higher --memory or a lower order", w.table.Len())
	}
	return ctx.Err()
}

// sums holds a count for each side of each pattern, few of which are above zero.
type sums struct {
	counts  [2][]tally.Count // unflipped and flipped, by pattern; the second grows on demand
	touched []sided
}

// reach makes room for the unflipped patterns below n.
func (s *sums) reach(n int) {
	if more := n - len(s.counts[0]); more > 0 {
		s.counts[0] = append(s.counts[0], make([]tally.Count, more)...)
	}
}

// add adds a count above zero, and returns the carry out of 128 bits.
func (s *sums) add(p sided, c tally.Count) (carry uint64) {
	if p&1 == 1 && int(p/2) >= len(s.counts[1]) {
		s.counts[1] = append(s.counts[1], make([]tally.Count, len(s.counts[0])-len(s.counts[1]))...)
	}
	sum := &s.counts[p&1][p/2]
	if sum.IsZero() {
		s.touched = append(s.touched, p)
	}
	sum.Lo, carry = bits.Add64(sum.Lo, c.Lo, 0)
	sum.Hi, carry = bits.Add64(sum.Hi, c.Hi, carry)
	return carry
}

// drain appends the sums to dst, and sets them to zero.
func (s *sums) drain(dst []tally.Entry) []tally.Entry {
	for _, p := range s.touched {
		sum := &s.counts[p&1][p/2]
		dst = append(dst, tally.Entry{Count: *sum, Pattern: int32(p / 2), Flipped: p&1 == 1})
		*sum = tally.Count{}
	}
	s.touched = s.touched[:0]
	return dst
}
