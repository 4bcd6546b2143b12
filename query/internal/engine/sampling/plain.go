package sampling

import (
	"context"

	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/tally"
)

// A plainWorker serves hosts without colours or directions, whose patterns are
// the classes of skeletons.
type plainWorker struct {
	worker
	tallies, extended []classTally      // by thread: the hits of whole samples, and those of the extension
	clusters          map[class]float64 // if not nil, it gets the size of the cluster that a hit of the extension lies in, on average
	table             tally.Table
	entries           []tally.Entry

	patterns [][]int32 // by stratum and class: the pattern plus 1, or 0
	origins  []origin  // by pattern
}

type origin struct {
	stratum int32
	class   class
}

// A classTally counts one thread's hits by class. A sample that is extended may
// hit a class several times. Lo is the sum of those numbers, and Hi that of
// their squares less themselves.
type classTally struct {
	hits []tally.Count
	met  []class
	_    [64]byte // keeps the threads' apart in the cache
}

func (t *classTally) add(f *family, c class, hits tally.Count) {
	if int(c) >= len(t.hits) || t.hits[c].Lo == 0 {
		t.meet(f, c)
	}
	t.hits[c].Lo += hits.Lo
	t.hits[c].Hi += hits.Hi
}

func (t *classTally) meet(f *family, c class) {
	t.hits, t.met = bulk.AtLeast(t.hits, int(c)+1), append(t.met, c)
	f.spanningsOf(c) // now, while all threads are at work
}

// take moves the hits of other tallies to t.
func (t *classTally) take(f *family, others []classTally) {
	for i := range others {
		for _, c := range others[i].met {
			t.add(f, c, others[i].hits[c])
		}
		others[i] = classTally{}
	}
}

func (w *plainWorker) Table() *tally.Table { return &w.table }

func (w *plainWorker) Count(ctx context.Context, root tally.Root) ([]tally.Entry, error) {
	w.entries = w.entries[:0]
	if err := w.sample(ctx, root, w.run, w.collect); err != nil {
		clear(w.tallies)
		clear(w.extended)
		return nil, err
	}
	return w.entries, nil
}

// run draws and credits a block.
func (w *plainWorker) run(thread, stratum int, block int64) error {
	s, t, st, m := w.samplers[thread], &w.tallies[thread], &w.strata[stratum], &w.mixtures[stratum]
	var classes [batchSize]class
	if e := st.extension; block >= m.whole.blocks() {
		for count := range s.batches(&e.source, &m.smaller, block-m.whole.blocks(), 0) {
			e.classifyAll(classes[:count], s.keys.words[0][:count])
			for i, c := range classes[:count] {
				if s.keys.broken[i] == 0 && !e.common[c] {
					s.extend(st.family, &w.extended[thread], i)
				}
			}
		}
		return nil
	}
	for count := range s.batches(&st.source, &m.whole, block, w.root) {
		count = s.keys.keepInjective(st.layout, count)
		st.classifyAll(classes[:count], s.keys.words[0][:count])
		for _, c := range classes[:count] {
			t.add(st.family, c, tally.Of(1))
		}
	}
	return nil
}

// collect turns all threads' hits in a stratum into entries.
func (w *plainWorker) collect(stratum int) error {
	st, sum := &w.strata[stratum], &w.tallies[0]
	sum.take(st.family, w.tallies[1:])
	if st.extension != nil {
		for _, c := range sum.met {
			hits, weight := sum.hits[c].Lo, st.extension.weight(c)
			sum.hits[c] = tally.Count{Lo: hits * weight, Hi: hits * weight * (weight - 1)}
		}
		extended := &w.extended[0]
		extended.take(st.family, w.extended[1:])
		for i := 0; i < len(extended.met) && w.clusters != nil; i++ {
			hits := extended.hits[extended.met[i]]
			w.clusters[extended.met[i]] = 1 + float64(hits.Hi)/float64(hits.Lo)
		}
		sum.take(st.family, w.extended[:1])
	}
	patterns := bulk.AtLeast(w.patterns[stratum], len(sum.hits))
	for _, c := range sum.met {
		if patterns[c] == 0 {
			var room [maxPairs + maxOrder]uint16
			patterns[c] = 1 + w.table.Intern(st.canonical[c].form(room[:], st.order))
			w.origins = append(w.origins, origin{int32(stratum), c})
		}
		w.entries = append(w.entries, tally.Entry{Count: sum.hits[c], Pattern: patterns[c] - 1})
		sum.hits[c] = tally.Count{}
	}
	w.patterns[stratum], sum.met = patterns, sum.met[:0]
	return nil
}

// Estimate implements tally.Estimator.
func (w *plainWorker) Estimate(e tally.Entry) tally.Estimate {
	o := w.origins[e.Pattern]
	return w.chance(int(o.stratum), o.class).estimate(e.Count)
}
