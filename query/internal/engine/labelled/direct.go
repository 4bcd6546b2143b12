package labelled

import (
	"math/bits"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/sorter"
	"orbitcat/query/internal/engine/tally"
)

// A directSolver does a solver's work without remembering patterns from one root
// to the next. Once there are more of them than the processor's cache holds, to
// work out a pattern's relations and form afresh, by linear maps, is quicker than
// to look them up. It counts in 64 bits, and hands its results to sorters.
type directSolver struct {
	*worker
	colour  uint16
	tables  []signatureTable // by kernel
	words   []uint64
	records []uint64
	sorters [maxOrder + 1]sorter.Sorter // by order
	layouts [maxOrder + 1]*sorter.KeyLayout
	result  sorter.Result
}

// A signatureTable holds the patterns of one kernel at the current root.
type signatureTable struct {
	states []directState
	slots  []int32 // places in states, plus 1: by signature if there are few, or else a hash table
	shift  uint8   // for its hashes; 0 if it is none
}

// A directState fills one cache line.
type directState struct {
	key uint64
	copies
}

func (t *signatureTable) slot(key uint64) *int32 {
	if t.shift == 0 {
		return &t.slots[key]
	}
	for at := int(key * 0x9e3779b97f4a7c15 >> (t.shift & 63)); ; at = (at + 1) & (len(t.slots) - 1) {
		if s := &t.slots[at]; *s == 0 || t.states[*s-1].key == key {
			return s
		}
	}
}

func newDirectSolver(w *worker) *directSolver {
	s := &directSolver{worker: w, tables: make([]signatureTable, len(w.asked.kernels))}
	for order := w.job.MinOrder; order <= w.job.MaxOrder; order++ {
		s.layouts[order] = sorter.NewLayout(w.job.Host.Type(order))
		s.sorters[order] = sorter.New(s.layouts[order], w.sorterBytes)
	}
	return s
}

// add takes a kernel's result, once for each root.
func (s *directSolver) add(kernel int, p histogram) {
	t := &s.tables[kernel]
	if len(p) == 0 {
		return
	}
	if len(p) > cap(t.states) {
		size := len(p) + len(p)/8
		s.charge((size - cap(t.states)) * (64 + 16))
		t.states = bulk.Make[directState](size)[:0]
	}
	if size := s.asked.sizes[kernel]; size > max(flatLimit, 16*uint64(cap(t.states))) {
		bits := bits.Len(uint(len(p))) + 1
		if cap(t.slots) < 1<<bits {
			t.slots = bulk.Make[int32](1 << bits)
		}
		t.slots, t.shift = bulk.Zeroed(t.slots, 1<<bits), uint8(64-bits)
	} else if t.slots == nil || t.shift != 0 {
		s.charge(4 * int(size))
		t.slots, t.shift = bulk.Make[int32](int(size)), 0
	}
	symmetries := s.mapsOf(kernel).symmetries
	var keys [batchLen]uint64
	for terms := range slices.Chunk(p, batchLen) {
		for i, term := range terms {
			keys[i] = term.key
		}
		if symmetries != nil {
			s.leastOf(keys[:len(terms)], symmetries)
		}
		var places [batchLen]int32
		for i, key := range keys[:len(terms)] {
			slot := t.slot(key)
			if *slot == 0 {
				t.states = t.states[:len(t.states)+1]
				t.states[len(t.states)-1] = directState{key: key}
				*slot = int32(len(t.states))
			}
			places[i] = *slot
		}
		for i, term := range terms {
			t.states[places[i]-1].sum += term.n
		}
	}
}

// apply sets s.words to the words of each key in turn.
func (s *directSolver) apply(m *linearMap, keys []uint64) {
	s.words = bulk.Resize(s.words, len(keys)*m.width)
	for i, key := range keys {
		m.apply(s.words[i*m.width:][:m.width], s.colour, key)
	}
}

// leastOf replaces each key by the least of its words.
func (s *directSolver) leastOf(keys []uint64, m *linearMap) {
	s.apply(m, keys)
	leastOfEach(keys, s.words, m.width, m.width)
}

// leastOfEach sets dst to the least of each of some runs of n words, which start a stride apart.
func leastOfEach(dst, words []uint64, n, stride int) {
	for i := range dst {
		dst[i] = words[i*stride]
	}
	for j := 1; j < n; j++ {
		for i, at := 0, j; i < len(dst); i, at = i+1, at+stride {
			dst[i] = min(dst[i], words[at])
		}
	}
}

// solve adds the root's induced counts to the sorters.
func (s *directSolver) solve() error {
	for order, kernels := range s.asked.byOrder {
		for _, kernel := range kernels {
			if t := &s.tables[kernel]; len(t.states) > 0 {
				if err := s.settleAll(kernel, order); err != nil {
					return err
				}
				for i := 0; t.shift == 0 && i < len(t.states); i++ {
					t.slots[t.states[i].key] = 0
				}
				t.states = t.states[:0]
			}
		}
	}
	return nil
}

// settleAll is solver.settle for all patterns of a kernel.
func (s *directSolver) settleAll(kernel, order int) error {
	k, maps := &s.asked.kernels[kernel], s.mapsOf(kernel)
	var b batch
	s.records = s.records[:0]
	for states := range slices.Chunk(s.tables[kernel].states, batchLen) {
		b.resolve(states, k.copy)
		if maps.relations != nil {
			s.handOn(&b, k, maps.relations)
		}
		if order < s.job.MinOrder {
			continue
		}
		n := 0
		for i, induced := range b.induced[:b.len] {
			b.keys[n], b.induced[n] = b.keys[i], induced
			if induced != 0 {
				n++
			}
		}
		if maps.orderings != nil {
			s.leastOf(b.keys[:n], maps.orderings)
		}
		for i, key := range b.keys[:n] {
			if maps.orderings != nil {
				s.records = append(s.records, key, b.induced[i])
				continue
			}
			form, flipped := s.solver.canonicalForm(signature{key: key, kernel: uint16(kernel), colour: s.colour})
			s.addRecord(form, order, flipped, b.induced[i])
		}
		if len(s.records) >= 1<<10 {
			if err := s.flush(order); err != nil {
				return err
			}
		}
	}
	return s.flush(order)
}

// batchLen patterns are taken at a time. Each step is a short loop over all of
// them, so that its cache misses overlap.
const batchLen = 64

// A batch holds patterns that have copies, induced or not.
type batch struct {
	len                   int
	keys, copies, induced [batchLen]uint64
	within                [batchLen][5]uint64
}

// resolve fills the batch from states in which each copy was counted some times.
func (b *batch) resolve(states []directState, times uint64) {
	b.len = 0
	for i := range states {
		st, at := &states[i], b.len
		n := st.sum
		if times > 1 {
			n /= times
		}
		denser := st.resolve(&b.within[at])
		b.keys[at], b.copies[at], b.induced[at] = st.key, n, n-denser
		if n != 0 {
			b.len++
		}
	}
}

// handOn passes a batch's copies to the patterns with an edge fewer, and takes
// them out of the kernels that fold onto them.
func (s *directSolver) handOn(b *batch, k *kernel, relations *linearMap) {
	if b.len == 0 {
		return
	}
	s.apply(relations, b.keys[:b.len])
	words := s.words
	var keys [batchLen]uint64
	find := func(r *reading) []directState {
		leastOfEach(keys[:b.len], words, r.variants, relations.width)
		t := &s.tables[r.kernel]
		for i, key := range keys[:b.len] {
			keys[i] = uint64(*t.slot(key) - 1)
		}
		words = words[r.variants:]
		return t.states
	}
	for j := range k.deletions {
		states := find(&k.deletions[j])
		for i, place := range keys[:b.len] {
			states[place].receive(b.induced[i], &b.within[i])
		}
	}
	for j := range k.lifts {
		states, times := find(&k.lifts[j]), uint64(k.lifts[j].times)
		for i, place := range keys[:b.len] {
			states[place].sum -= b.copies[i] * times
		}
	}
}

func (s *directSolver) addRecord(f graphlet.Form, order int, flipped bool, count uint64) {
	l, at := s.layouts[order], len(s.records)
	s.records = bulk.Grow(s.records, l.Words+1)[:at+l.Words+1]
	l.Pack(s.records[at:], f, flipped)
	s.records[at+l.Words] = count
}

func (s *directSolver) flush(order int) (err error) {
	if len(s.records) > 0 {
		err = s.sorters[order].Add(s.ctx, s.records)
	}
	s.records = s.records[:0]
	return err
}

// drain returns the sums of some solvers as a tally.Streamer does.
func (s *directSolver) drain(solvers []*directSolver, part func([]tally.Entry) error) ([]tally.Entry, error) {
	s.result.Begin()
	sorters := make([]sorter.Sorter, len(solvers))
	for order := s.job.MinOrder; order <= s.job.MaxOrder; order++ {
		for i, solver := range solvers {
			sorters[i] = solver.sorters[order]
		}
		if err := s.result.Drain(s.ctx, s.layouts[order], sorters, part); err != nil {
			return nil, err
		}
	}
	return s.result.Entries(), nil
}

// close removes any temporary files.
func (s *directSolver) close() {
	for _, sorter := range s.sorters[s.job.MinOrder : s.job.MaxOrder+1] {
		sorter.Reset()
	}
}
