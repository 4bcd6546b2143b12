package report

import "slices"

// A shortlist finds the first items in some order, the earlier offered among equals.
type shortlist[T any] struct {
	size    int
	compare func(a, b T) int

	offered int
	items   []T
	cut     bool // items[size-1] is the one to beat
}

// offer reports whether the item may be among the best.
func (s *shortlist[T]) offer(item T) bool {
	s.offered++
	if s.cut && s.compare(item, s.items[s.size-1]) >= 0 {
		return false
	}
	if s.items = append(s.items, item); len(s.items) == 2*s.size {
		s.items, s.cut = s.best(), true
	}
	return true
}

// best returns the best items, which are valid until the next offer.
func (s *shortlist[T]) best() []T {
	slices.SortStableFunc(s.items, s.compare)
	return s.items[:min(len(s.items), s.size)]
}

func (s *shortlist[T]) reset() { s.offered, s.items, s.cut = 0, s.items[:0], false }
