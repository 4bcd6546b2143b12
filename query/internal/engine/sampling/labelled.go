package sampling

import (
	"context"
	"math/bits"
	"slices"

	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/sorter"
	"orbitcat/query/internal/engine/tally"
)

// A labelledWorker serves hosts with colours or directions. There nearly every
// sample may be a pattern of its own, so the hits are summed by sorters.
type labelledWorker struct {
	worker
	tallies []*formTally // by thread
	result  sorter.Result
	relayed *relayed // if not nil, the latest entries are its
}

// A formTally counts one thread's hits by canonical form.
type formTally struct {
	canonisers []*canoniser // by stratum
	recent     [][]uint64   // by stratum, hashed slots: a key, which is never 0, and its canonical form's
	sums       []sorter.Sorter
	records    []uint64
	forms      [sorter.MaxWords][batchSize]uint64
}

func (w *labelledWorker) newTally() *formTally {
	t := new(formTally)
	for _, st := range w.strata {
		sorted := sorter.NewLayout(w.job.Host.Type(st.order))
		size := st.layout.words + sorted.Words
		t.canonisers = append(t.canonisers, newCanoniser(st.layout, sorted))
		t.recent = append(t.recent, bulk.Make[uint64](max(1, int(w.memory.recent/8)/size)*size))
		t.sums = append(t.sums, sorter.New(sorted, w.memory.sums))
	}
	return t
}

// add credits the first keys of a batch, which it spoils.
func (t *formTally) add(ctx context.Context, stratum int, k *keyBatch, count int) error {
	c, recent := t.canonisers[stratum], t.recent[stratum]
	words, sorted := c.words, c.sorted.Words
	size := words + sorted
	var places [batchSize]int
	var hashes [batchSize]uint64
	for w := range words {
		for i, key := range k.words[w][:count] {
			hashes[i] = (hashes[i]>>32 ^ hashes[i] ^ key) * 0x9e3779b97f4a7c15
		}
	}
	slots := uint64(len(recent) / size)
	for i, hash := range hashes[:count] {
		place, _ := bits.Mul64(hash, slots)
		places[i] = int(place) * size
		hashes[i] = recent[places[i]] // only to have the slots fetched together
	}
	t.records = bulk.Resize(t.records, count*(sorted+1))
	// The keys that are not in their slots move to the front, with their places.
	var hits, misses uint
	for i, place := range places[:count] {
		slot, differ := recent[place:place+size], uint64(0)
		for w := range words {
			differ |= slot[w] ^ k.words[w][i]
			k.words[w][misses%batchSize] = k.words[w][i]
		}
		record := t.records[hits*uint(sorted+1):][:sorted+1]
		for w := range sorted { // too few for a call to copy
			record[w] = slot[words+w]
		}
		missed := uint((differ | -differ) >> 63)
		record[sorted], places[misses%batchSize] = 1, place
		hits, misses = hits+1-missed, misses+missed
	}
	if misses > 0 {
		c.canonise(t.forms[:sorted], k.words[:words], int(misses))
	}
	for i, place := range places[:misses] {
		slot, record := recent[place:place+size], t.records[(int(hits)+i)*(sorted+1):][:sorted+1]
		for w := range words {
			slot[w] = k.words[w][i]
		}
		for w := range sorted {
			slot[words+w], record[w] = t.forms[w][i], t.forms[w][i]
		}
		record[sorted] = 1
	}
	return t.sums[stratum].Add(ctx, t.records)
}

func (w *labelledWorker) Table() *tally.Table {
	if w.relayed != nil {
		return &w.relayed.table
	}
	return &w.result.Table
}

func (w *labelledWorker) Count(ctx context.Context, root tally.Root) ([]tally.Entry, error) {
	return w.Stream(ctx, root, nil)
}

// Stream implements tally.Streamer.
func (w *labelledWorker) Stream(ctx context.Context, root tally.Root, part func([]tally.Entry) error) ([]tally.Entry, error) {
	w.result.Begin()
	err := w.sample(ctx, root, func(thread, stratum int, block int64) (err error) {
		if w.tallies[thread] == nil {
			w.tallies[thread] = w.newTally()
		}
		s, st := w.samplers[thread], &w.strata[stratum]
		for count := range s.batches(&st.source, &w.mixtures[stratum].whole, block, w.root) {
			if err = w.tallies[thread].add(ctx, stratum, &s.keys, s.keys.keepInjective(st.layout, count)); err != nil {
				break
			}
		}
		return err
	}, func(stratum int) error {
		used := slices.DeleteFunc(slices.Clone(w.tallies), func(t *formTally) bool { return t == nil })
		if len(used) == 0 {
			return nil
		}
		sums := make([]sorter.Sorter, len(used))
		for i, t := range used {
			sums[i] = t.sums[stratum]
		}
		drain := func(part func([]tally.Entry) error) error {
			return w.result.Drain(ctx, used[0].canonisers[stratum].sorted, sums, part)
		}
		if part == nil || len(w.samplers) == 1 {
			return drain(part)
		}
		return w.relay(ctx, drain, part)
	})
	if err != nil {
		for _, t := range w.tallies {
			for i := 0; t != nil && i < len(t.sums); i++ {
				t.sums[i].Reset()
			}
		}
		return nil, err
	}
	return w.result.Entries(), nil
}

// Estimate implements tally.Estimator.
func (w *labelledWorker) Estimate(e tally.Entry) tally.Estimate {
	if w.relayed != nil {
		return w.relayed.estimates[e.Pattern]
	}
	return w.estimate(e)
}

func (w *labelledWorker) estimate(e tally.Entry) tally.Estimate {
	form, directed := w.result.Table.Form(e.Pattern), w.job.Host.Directed()
	order := form.Order(directed)
	stratum := order - w.job.MinOrder
	return w.chance(stratum, w.strata[stratum].classify(skeletonOf(form, order, directed))).estimate(e.Count)
}
