package listing

import (
	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// memoLimit is the number of leaves, or of inner nodes of the trie, past which
// a walker forgets them, so that memory stays flat where few patterns recur.
// Tests lower it.
var memoLimit = 1 << 19

// canonicalWork is what a canonical form counts for between polls.
const canonicalWork = 256

// sums holds a walker's counts: by leaf while it walks, then by canonical form.
type sums struct {
	kind    graphlet.Kind
	leaves  index
	byLeaf  []leafSum
	pending []int32 // the leaves whose counts may not be zero
	tally.Sums

	canoniser graphlet.Canoniser
	form      graphlet.Form
}

type leafSum struct {
	count   tally.Count
	pattern int32 // or unknown
	flipped bool
}

const unknown = -1

// add counts a leaf n more times.
func (w *walker) add(leaf key, n int64) {
	if len(w.sums.byLeaf) >= memoLimit {
		w.forgetLeaves()
	}
	w.sums.add(leaf, tally.Signed(n))
}

func (s *sums) add(leaf key, n tally.Count) {
	i := s.leaves.number(leaf)
	if int(i) == len(s.byLeaf) {
		s.byLeaf = append(s.byLeaf, leafSum{pattern: unknown})
	}
	sum := &s.byLeaf[i]
	if sum.count.IsZero() {
		s.pending = append(s.pending, i)
	}
	sum.count = sum.count.Add(n)
}

// settle moves the counts from the leaves to the row.
func (w *walker) settle() {
	s := &w.sums
	// countPairs counted each linked pair from the queue as unlinked too. The
	// two vertices may have been in the other order there, so that one leaf
	// ends below zero; the sum for their common form is right.
	for _, i := range s.pending {
		if leaf := s.leaves.keys[i]; leaf.link != 0 && leaf.step >= w.colours {
			s.add(key{parent: leaf.parent, step: leaf.step}, tally.Count{}.Sub(s.byLeaf[i].count))
		}
	}
	for _, i := range s.pending {
		sum := &s.byLeaf[i]
		if !sum.count.IsZero() && w.poll(1) {
			if sum.pattern == unknown {
				s.form = w.form(s.form, s.leaves.keys[i])
				s.form = s.canoniser.Canonical(s.form, s.form, w.directed, s.kind)
				sum.pattern = s.Table.Intern(s.form)
				sum.flipped = s.kind == graphlet.EdgeOrbit && s.canoniser.Labelling()[0] == 1
				w.work += canonicalWork
			}
			s.Add(tally.Entry{Count: sum.count, Pattern: sum.pattern, Flipped: sum.flipped})
		}
		sum.count = tally.Count{}
	}
	s.pending = s.pending[:0]
}

func (w *walker) forgetLeaves() {
	w.settle()
	w.sums.leaves.reset()
	w.sums.byLeaf = w.sums.byLeaf[:0]
}

// forgetTrie must be called between roots, when no vertex has a column with links.
func (w *walker) forgetTrie() {
	w.forgetLeaves()
	if w.matrix != nil {
		w.matrix.forgetLeaves()
	}
	w.columns.reset()
	w.prefixes.reset()
}
