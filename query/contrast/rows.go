package contrast

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/internal/engine/sorter"
	"orbitcat/query/internal/fdr"
)

// rowBytes allows for the copy of a row that is made when the stretches are joined.
func rowBytes(l *sorter.KeyLayout) int64 { return 2 * (8*int64(l.Words) + 40) }

// A stretch is the rows whose keys lie from one bound up to the next.
type stretch struct {
	from, to []uint64 // nil for no bound
	keys     []uint64
	tests    []test
	unlisted int
	err      error
}

// stretches cuts the keys at evenly spaced ones of a sample from all the lists.
func (res *Result) stretches() []stretch {
	const most, sampled = 128, 2048
	words, total := res.run.layout.Words, 0
	for _, l := range res.counts.lists {
		total += len(l.counts)
	}
	var sample [][]uint64
	at := 0
	for _, l := range res.counts.lists {
		for ; at < len(l.counts); at += 1 + total/sampled {
			sample = append(sample, l.key(at, words))
		}
		at -= len(l.counts)
	}
	slices.SortFunc(sample, slices.Compare)
	sample = slices.CompactFunc(sample, slices.Equal)
	all := make([]stretch, max(1, min(most, len(sample)/8)))
	for i := 1; i < len(all); i++ {
		all[i].from = sample[i*len(sample)/len(all)]
		all[i-1].to = all[i].from
	}
	return all
}

// testAll makes the rows, a stretch at a time on each thread.
func (res *Result) testAll(ctx context.Context) error {
	r, stretches := res.run, res.stretches()
	t := tester{Result: res, rankTest: newRankTest(len(r.groups[0].Subjects), len(r.groups[1].Subjects))}
	if c := r.options.Catalogue; c != nil && c.Sparse() {
		var err error
		t.listed, err = query.OpenNumbers(ctx, r.layout.Type, query.Options{Per: query.PerGraph, Catalogue: c, SkipUnlisted: r.options.SkipUnlisted})
		if err != nil {
			return err
		}
		defer func() { _ = t.listed.Close() }() // it has only been read from
	}
	var group errgroup.Group
	group.SetLimit(r.options.Threads)
	for i := range stretches {
		group.Go(func() error {
			stretches[i].err = t.fill(ctx, &stretches[i])
			r.meter.Track(testingPart, 1/float64(len(stretches)))(1, 1)
			return nil
		})
	}
	_ = group.Wait() // each stretch keeps its error, so that the first is the same on any threads
	rows, unlisted := int(t.rows.Load()), 0
	if at := slices.IndexFunc(stretches, func(s stretch) bool { return s.err != nil }); at >= 0 {
		return stretches[at].err
	}
	res.keys, res.tests = make([]uint64, 0, rows*r.layout.Words), make([]test, 0, rows)
	for _, s := range stretches {
		res.keys, res.tests, unlisted = append(res.keys, s.keys...), append(res.tests, s.tests...), unlisted+s.unlisted
	}
	if unlisted > 0 && r.options.Notice != nil {
		r.options.Notice(fmt.Sprintf("left out the graphlets that the catalogue lacks: %d", unlisted))
	}
	return nil
}

// A tester holds what the threads share.
type tester struct {
	*Result
	rankTest *rankTest
	listed   *query.Numbers // nil unless there is a sparse catalogue
	rows     atomic.Int64
}

func (t *tester) fill(ctx context.Context, s *stretch) error {
	r := t.run
	v, m := newValuer(r, t.counts), newMerger(t.counts.lists, r.layout.Words, s.from, s.to)
	f := make(graphlet.Form, len(r.layout.Fields))
	var sorted [2][]float64
	for key, found := m.next(); key != nil; key, found = m.next() {
		r.layout.Unpack(f, key)
		if t.listed != nil {
			_, err := t.listed.Number(f)
			if errors.Is(err, catalogue.ErrNotFound) && r.options.SkipUnlisted {
				s.unlisted++
				continue
			} else if err != nil {
				return err
			}
		}
		if err := cmp.Or(ctx.Err(), r.checkMemory(t.counts.bytes+t.rows.Add(1)*rowBytes(r.layout))); err != nil {
			return err
		}
		s.keys, s.tests = append(s.keys, key...), append(s.tests, t.rankTest.of(v.subjectValues(f, found), &sorted))
	}
	return nil
}

// adjust gives each row its q.
func (res *Result) adjust() {
	rows := make(map[float64]int64)
	for _, t := range res.tests {
		rows[t.p]++
	}
	qs := fdr.Adjust(rows)
	for i := range res.tests {
		res.tests[i].q = qs[res.tests[i].p]
	}
}

func (res *Result) warn() {
	const level = 0.05
	a, b := len(res.run.groups[0].Subjects), len(res.run.groups[1].Subjects)
	lowest := newRankTest(a, b).p(0, 0)
	warning := ""
	switch {
	case res.Len() == 0:
		warning = fmt.Sprintf("no connected graphlet of order %d occurs in the graphs", res.run.options.Order)
	case lowest > level:
		warning = fmt.Sprintf("groups of %d and %d subjects are too small for any q to reach %v: even a graphlet that parts them fully has p = %.2g", a, b, level, lowest)
	case lowest*float64(res.Len()) > level && !slices.ContainsFunc(res.tests, func(t test) bool { return t.q <= level }):
		warning = fmt.Sprintf("groups of %d and %d subjects are too small for q to reach %v among %d graphlets, unless %.0f of those part them fully; "+
			"a lower order or fewer labels give fewer graphlets", a, b, level, res.Len(), math.Ceil(lowest*float64(res.Len())/level))
	default:
		return
	}
	res.Warnings = append(res.Warnings, warning)
}

// ranking returns the places of the rows in the order of Ranked.
func (res *Result) ranking() []int {
	order := make([]int, res.Len())
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int {
		a, b := &res.tests[i], &res.tests[j]
		if a.p != b.p {
			return cmp.Compare(a.p, b.p)
		}
		return cmp.Or(cmp.Compare(math.Abs(b.means[1]-b.means[0]), math.Abs(a.means[1]-a.means[0])), cmp.Compare(i, j))
	})
	return order
}
