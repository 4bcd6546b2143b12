package stream

import (
	"math/bits"
	"slices"
)

const (
	fewItems     = 12 // so many are sorted by insertion
	maxDigitBits = 11
	maxSlotBits  = 13
)

// An itemSorter sorts items by key, stably, and keeps its memory between calls. It
// compares few keys, as each comparison is a branch that cannot be predicted.
type itemSorter struct {
	other  []Item
	counts [2][1 << maxDigitBits]int32
	slots  [1 << maxSlotBits]int32
	marks  [1 << maxSlotBits / 64]uint64 // all zero between calls
}

func (s *itemSorter) sort(items []Item) {
	if len(items) <= fewItems {
		insertionSort(items)
		return
	}
	sorted := 1
	for sorted < len(items) && items[sorted-1].key <= items[sorted].key {
		sorted++
	}
	if sorted == len(items) {
		return
	}
	s.other = slices.Grow(s.other[:0], len(items))
	// Only the bits from low up to high differ among the keys.
	var differ uint64
	for i := range items {
		differ |= items[i].key ^ items[0].key
	}
	low, high := bits.TrailingZeros64(differ), bits.Len64(differ)
	size := bits.Len(uint(len(items)))
	if high-low <= min(maxSlotBits, size+6) && s.place(items, low, high-low) {
		return
	}
	// Two digits of about the size of len(items) leave few ties.
	digit := min((high-low+1)/2, size+1, maxDigitBits)
	shift := max(low, high-2*digit)
	s.radix(items, shift, digit)
	if shift == low {
		return
	}
	from := 0
	for to := 1; to <= len(items); to++ {
		if to < len(items) && (items[from].key^items[to].key)>>(shift&63) == 0 {
			continue
		}
		if to-from > 1 {
			s.sort(items[from:to])
		}
		from = to
	}
}

// radix sorts items by the two digits of their keys that lie above bit shift.
func (s *itemSorter) radix(items []Item, shift, digit int) {
	mask := (uint64(1)<<digit - 1) % (1 << maxDigitBits)
	first, second := shift&63, (shift+digit)&63
	minor, major := &s.counts[0], &s.counts[1]
	clear(minor[:mask+1])
	clear(major[:mask+1])
	for i := range items {
		minor[items[i].key>>first&mask]++
		major[items[i].key>>second&mask]++
	}
	var a, b int32
	for i := range mask + 1 {
		minor[i], a = a, a+minor[i]
		major[i], b = b, b+major[i]
	}
	other := s.other[:len(items)]
	for i := range items {
		next := &minor[items[i].key>>first&mask]
		other[*next] = items[i]
		*next++
	}
	for i := range other {
		next := &major[other[i].key>>second&mask]
		items[*next] = other[i]
		*next++
	}
}

// place sorts items whose keys differ in only a few bits, by marking each key
// in a bitmap. It changes nothing and returns false if two keys are equal.
func (s *itemSorter) place(items []Item, shift, width int) bool {
	mask := (uint64(1)<<width - 1) % (1 << maxSlotBits)
	other, marks := s.other[:len(items)], s.marks[:mask/64+1]
	defer clear(marks)
	copy(other, items)
	for i := range other {
		at := other[i].key >> (shift & 63) & mask
		s.slots[at] = int32(i)
		s.marks[at/64] |= 1 << (at % 64)
	}
	n := 0
	for w, word := range marks {
		for ; word != 0; word &= word - 1 {
			items[n] = other[s.slots[w*64+bits.TrailingZeros64(word)]]
			n++
		}
	}
	if n < len(items) {
		copy(items, other)
	}
	return n == len(items)
}

func insertionSort(items []Item) {
	for i := 1; i < len(items); i++ {
		item, j := items[i], i
		for ; j > 0 && items[j-1].key > item.key; j-- {
			items[j] = items[j-1]
		}
		items[j] = item
	}
}
