package stream

import (
	"math/bits"
	"slices"
)

const (
	fewItems     = 12 // so many are sorted by insertion
	maxDigitBits = 11
	maxSlots     = 1 << 15
)

// A sorter sorts items by key without comparing them, and keeps its memory.
type sorter struct {
	other  []Item
	counts []int32 // a stack of histograms
	slots  []int32
	marks  []uint64 // all zero between calls
}

func (s *sorter) sort(items []Item) {
	if len(items) <= fewItems {
		insertionSort(items)
		return
	}
	sorted := 1
	for sorted < len(items) && items[sorted-1].key <= items[sorted].key {
		sorted++
	}
	if sorted < len(items) {
		s.other = slices.Grow(s.other[:0], len(items))
		s.spread(items, 0)
	}
}

// spread deals the items into about as many buckets as there are items, by the
// leading bits of their range, and sorts each. The histograms of the callers
// take up counts[:depth].
func (s *sorter) spread(items []Item, depth int) {
	least, most := items[0].key, items[0].key
	for i := range items {
		least, most = min(least, items[i].key), max(most, items[i].key)
	}
	width := most - least
	if width == 0 || width < maxSlots && width < 256*uint64(len(items)) && s.place(items, least, int(width)+1) {
		return
	}
	shift := max(0, bits.Len64(width)-min(bits.Len(uint(len(items))), maxDigitBits)) & 63
	buckets := int(width>>shift) + 1
	s.counts = append(s.counts[:depth], make([]int32, buckets)...)
	ends := s.counts[depth:]
	other := s.other[:len(items)]
	for i, item := range items {
		other[i] = item
		ends[(item.key-least)>>shift]++
	}
	var sum, largest int32
	for i, n := range ends {
		ends[i], sum, largest = sum, sum+n, max(largest, n)
	}
	for _, item := range other {
		end := &ends[(item.key-least)>>shift]
		items[*end] = item
		*end++
	}
	if largest <= fewItems {
		insertionSort(items)
		return
	}
	// Stretches of small buckets are sorted together.
	var start, small int32
	for _, end := range ends {
		if end-start > fewItems {
			insertionSort(items[small:start])
			s.spread(items[start:end], depth+buckets)
			small = end
		}
		start = end
	}
	insertionSort(items[small:])
}

// place sorts items whose keys lie close together by marking each key in a
// bitmap. It changes nothing and returns false if two keys are equal.
func (s *sorter) place(items []Item, least uint64, width int) bool {
	if len(s.slots) < width {
		size := max(1<<bits.Len(uint(width-1)), 64)
		s.slots, s.marks = make([]int32, size), make([]uint64, size/64)
	}
	other, slots, marks := s.other[:len(items)], s.slots, s.marks[:(width+63)/64]
	var repeated uint64
	for i, item := range items {
		at := item.key - least
		other[i], slots[at] = item, int32(i)
		repeated |= marks[at/64] & (1 << (at % 64))
		marks[at/64] |= 1 << (at % 64)
	}
	if repeated != 0 {
		clear(marks)
		return false
	}
	n := 0
	for w, word := range marks {
		for ; word != 0; word &= word - 1 {
			items[n] = other[slots[w*64+bits.TrailingZeros64(word)]]
			n++
		}
	}
	clear(marks)
	return true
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
