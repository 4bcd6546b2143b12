package labelled

import (
	"math/bits"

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
	colour    uint16
	tables    []signatureTable // by kernel
	words     []uint64
	givers    []giver
	receivers []uint64 // by giver and deletion
	records   []uint64
	sorters   [maxOrder + 1]sorter.Sorter // by order
	layouts   [maxOrder + 1]*sorter.Layout
	result    sorter.Result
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

// find returns a pattern that is known to occur.
func (t *signatureTable) find(key uint64) *copies { return &t.states[*t.slot(key)-1].copies }

func newDirectSolver(w *worker) *directSolver {
	s := &directSolver{worker: w, tables: make([]signatureTable, len(w.asked.kernels))}
	for order := w.job.MinOrder; order <= w.job.MaxOrder; order++ {
		s.layouts[order] = sorter.NewLayout(w.job.Host.Type(order))
		s.sorters[order] = sorter.New(s.layouts[order], w.sorterBytes())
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
		size := len(p) + len(p)/4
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
	if symmetries != nil {
		s.words = bulk.Resize(s.words, symmetries.width)
	}
	for _, term := range p {
		if symmetries != nil {
			symmetries.apply(s.words, s.colour, term.key)
			term.key = least(s.words)
		}
		slot := t.slot(term.key)
		if *slot == 0 {
			t.states = append(t.states, directState{key: term.key})
			*slot = int32(len(t.states))
		}
		t.states[*slot-1].sum += term.n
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
	k, maps, states := &s.asked.kernels[kernel], s.mapsOf(kernel), s.tables[kernel].states
	var relations, orderings []uint64
	if maps.relations != nil {
		relations = make([]uint64, maps.relations.width)
	}
	if maps.orderings != nil {
		orderings = make([]uint64, maps.orderings.width)
	}
	s.records = s.records[:0]
	for i := range states {
		st := &states[i]
		n := st.sum
		if k.copy > 1 {
			n /= k.copy
		}
		if n == 0 {
			continue
		}
		within, denser := st.resolve()
		induced := n - denser
		if relations != nil {
			maps.relations.apply(relations, s.colour, st.key)
			words := relations
			if len(k.deletions) > 0 {
				s.givers = append(s.givers, giver{induced, within})
			}
			for j := range k.deletions {
				r := &k.deletions[j]
				s.receivers = append(s.receivers, least(words[:r.variants]))
				words = words[r.variants:]
			}
			if len(s.givers) == mostGivers {
				s.handDown(k)
			}
			for j := range k.lifts {
				r := &k.lifts[j]
				s.tables[r.kernel].find(least(words[:r.variants])).sum -= n * uint64(r.times)
				words = words[r.variants:]
			}
		}
		switch {
		case induced == 0 || order < s.job.MinOrder:
			continue
		case orderings != nil:
			maps.orderings.apply(orderings, s.colour, st.key)
			s.records = append(s.records, least(orderings), induced)
		default:
			form, flipped := s.solver.canonicalForm(signature{key: st.key, kernel: uint16(kernel), colour: s.colour})
			s.addRecord(form, order, flipped, induced)
		}
		if len(s.records) >= 1<<10 {
			if err := s.flush(order); err != nil {
				return err
			}
		}
	}
	s.handDown(k)
	return s.flush(order)
}

// A giver is what a pattern hands to those with one edge fewer.
type giver struct {
	induced uint64
	within  [5]uint64
}

const mostGivers = 64

// handDown passes on the copies of the waiting givers. Each step is a short loop
// over all of them, so that its cache misses overlap.
func (s *directSolver) handDown(k *kernel) {
	var places [mostGivers]int32
	for j := range k.deletions {
		t := &s.tables[k.deletions[j].kernel]
		for i := range s.givers {
			places[i] = *t.slot(s.receivers[i*len(k.deletions)+j])
		}
		for i := range s.givers {
			t.states[places[i]-1].receive(s.givers[i].induced, &s.givers[i].within)
		}
	}
	s.givers, s.receivers = s.givers[:0], s.receivers[:0]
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
