package labelled

import (
	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/tally"
)

// Past cachedPatterns, a solver's patterns are not worth their cache misses, and a
// directSolver takes over. It does so from fewPatterns on if they have given fewer
// than rareRows rows each, in a host with over manySteps kinds of step.
// Where counts are too large for a directSolver, the solver instead forgets its
// patterns at mostPatterns. Tests lower cachedPatterns.
var cachedPatterns = 1 << 18

const (
	fewPatterns  = 1 << 13
	mostPatterns = 1 << 20
	rareRows     = 3
	manySteps    = 16
	patternBytes = 500 // with what the solver's users memoise
)

// copies is what is known of a pattern's copies at the current root.
type copies struct {
	sum uint64 // what its kernel counted, less the maps in which vertices coincide
	// within[k-1] is k times the number of its copies that lie within an
	// induced pattern with k more edges.
	within [6]uint64
}

// resolve sets the copies that lie within patterns with 1 to 5 more edges, and
// returns all that lie within denser patterns.
func (c *copies) resolve(within *[5]uint64) (all uint64) {
	w := &c.within
	within[0], within[1], within[2], within[3], within[4] = w[0], w[1]/2, w[2]/3, w[3]/4, w[4]/5
	return within[0] + within[1] + within[2] + within[3] + within[4] + w[5]/6
}

// receive takes the copies of a pattern with one more edge.
func (c *copies) receive(induced uint64, within *[5]uint64) {
	w := &c.within
	w[0] += induced
	w[1] += within[0]
	w[2] += within[1]
	w[3] += within[2]
	w[4] += within[3]
	w[5] += within[4]
}

// A state fills one cache line.
type state struct {
	copies
	list int32 // see relate; 0 until it is needed
	form int32 // twice its place in the table, plus 1 if flipped, plus 1; 0 until it is needed
}

// A solver turns what the kernels count at one root into induced counts.
//
// From the smallest order up, each pattern's copies are taken out of the larger
// kernels that reached them by letting vertices coincide. That leaves copies,
// induced or not. From the densest shape down, the copies that lie within denser
// patterns are then taken away. Those are handed down one deleted edge at a
// time, so that a 5-clique talks to its 10 neighbours and not to its 727
// connected subgraphs; a copy that is k edges down arrives by k routes.
//
// Only patterns that occur are touched. Whatever a pattern hands on has been
// counted by a kernel, so it is already active.
type solver struct {
	patterns
	limit, rows int
	replaceable bool // by a directSolver
	crowded     bool // it should be; the current root is then left unsolved
	memory      *account
	charged     int // patterns, if more than limit
	ids         []int32
	allStars    func(key uint64) tally.Count // for a census whose stars may pass 2^64
	colour      uint16
	active      [][]int32  // by kernel
	sums        tally.Sums // its table holds the entries' forms; only the totals add to it
	entries     []tally.Entry

	canoniser      graphlet.Canoniser
	raw, canonical graphlet.Form
}

// begin starts on a root.
func (s *solver) begin(colour uint16) {
	s.colour = colour
	switch {
	case s.states == nil:
		s.active = make([][]int32, len(s.kernels))
		s.reset()
	case s.replaceable:
		s.crowded = len(s.states) > fewPatterns && s.rows < rareRows*len(s.states) && s.stepSize > manySteps
	case len(s.states) > s.limit:
		s.reset()
		if s.job.Kind != graphlet.Graphlet { // the totals keep their sums by the table's numbers
			s.sums.Table.Reset()
		}
	}
}

// add takes a kernel's result. It looks up all the numbers first, so that the
// cache misses of one term need not wait for those of the last.
func (s *solver) add(kernel int, p histogram) {
	s.crowded = s.crowded || s.replaceable && max(len(s.states), 2*len(p)) > s.limit
	if len(p) == 0 || s.crowded {
		return
	}
	if over := max(len(s.states), s.sums.Table.Len()) + len(p) - max(s.limit, s.charged); over > 0 && !s.replaceable {
		s.memory.charge(over * patternBytes)
		s.charged = max(s.limit, s.charged) + over
	}
	ids := bulk.Resize(s.ids, len(p))
	s.numbers(ids, kernel, s.colour, p)
	states, n := s.states, len(s.active[kernel])
	active := bulk.Grow(s.active[kernel], len(p))[:n+len(p)]
	for i, t := range p {
		st := &states[ids[i]]
		active[n] = ids[i]
		if st.sum == 0 {
			n++
		}
		st.sum += t.n
	}
	s.ids, s.active[kernel] = ids, active[:n]
}

// solve returns the induced counts, and readies the solver for the next root.
// The root's steps are for stars, whose copies can pass 2^64.
func (s *solver) solve(steps histogram) ([]tally.Entry, error) {
	s.entries = s.entries[:0]
	wide := hasWideStars(steps)
	var cyclic tally.Count
	for order, kernels := range s.byOrder {
		for _, kernel := range kernels {
			k := &s.kernels[kernel]
			for _, id := range s.active[kernel] {
				copies := s.states[id].sum
				if k.copy > 1 {
					copies /= k.copy
				}
				switch {
				case wide && k.method == bySubsets:
					s.settle(id, s.starCopies(id, steps), k, order)
				case s.allStars != nil && k.shape.Edges.Len() == maxOrder-1 && k.shape.Neighbours(0) == 1<<maxOrder-2:
					s.settle(id, s.allStars(s.least[id].key), k, order)
				case copies != 0:
					s.settle(id, tally.Of(copies), k, order)
				}
				if len(k.deletions) > 0 {
					cyclic = cyclic.Add(tally.Of(copies))
				}
			}
			s.active[kernel] = s.active[kernel][:0]
		}
	}
	if cyclic.Hi != 0 || cyclic.Lo > cyclicLimit {
		return nil, errTooMany
	}
	s.rows += len(s.entries)
	return s.entries, nil
}

// settle hands on a pattern's copies and records those that are induced.
func (s *solver) settle(id int32, copies tally.Count, k *kernel, order int) {
	if s.states[id].list == 0 && len(k.deletions)+len(k.lifts) > 0 {
		s.relate(id)
	}
	states := s.states
	st := &states[id]
	list := s.lists[st.list:]
	deletions := list[1 : 1+list[0]]
	if len(k.lifts) > 0 {
		lifts := list[1+list[0]:]
		for lifts = lifts[1 : 1+2*lifts[0]]; len(lifts) > 1; lifts = lifts[2:] {
			states[lifts[0]].sum -= copies.Lo * uint64(lifts[1])
		}
	}
	st.sum = 0
	if order < s.job.MinOrder {
		return
	}
	var within [5]uint64
	denser := st.resolve(&within)
	induced := copies.Sub(tally.Of(denser))
	st.within = [6]uint64{}
	for _, sparser := range deletions {
		states[sparser].receive(induced.Lo, &within)
	}
	if induced.IsZero() {
		return
	}
	if st.form == 0 {
		st.form = s.intern(id) + 1
	}
	s.entries = bulk.Push(s.entries, tally.Entry{Count: induced, Pattern: (st.form - 1) >> 1, Flipped: st.form&1 == 0})
}

func (s *solver) intern(id int32) int32 {
	form, flipped := s.canonicalForm(s.least[id])
	if flipped {
		return 2*s.sums.Table.Intern(form) + 1
	}
	return 2 * s.sums.Table.Intern(form)
}

// canonicalForm returns a pattern's form, which lasts until the next call.
func (s *solver) canonicalForm(pattern signature) (f graphlet.Form, flipped bool) {
	s.raw = s.form(s.raw[:0], pattern)
	s.canonical = s.canoniser.Canonical(s.canonical, s.raw, s.job.Host.Directed(), s.job.Kind)
	return s.canonical, s.job.Kind == graphlet.EdgeOrbit && s.canoniser.Labelling()[0] == 1
}
