package sorter

import (
	"context"
	"math/bits"
	"unsafe"

	"orbitcat/catalogue/runs"
	"orbitcat/query/internal/bulk"
)

const (
	minSlots = 32
	// cachedBytes is the size of a table up to which reading ahead gains nothing.
	cachedBytes = 512 << 10
	lookAhead   = 64
)

// A hashTable sums records in a hash table with linear probing. It has two buffers,
// between which it moves them to grow and to sort.
type hashTable[R record] struct {
	slots    []R // a free one has the count 0
	spare    []R
	filled   int
	maxSlots int
	expected int          // about how many keys the last root had
	total    uint64       // of all counts, which bounds each
	sorted   []R          // after sort
	pile     runs.Pile[R] // of the records that did not fit
	ahead    uint64       // keeps the compiler from dropping what is read ahead
}

func newTable[R record](memory int64) *hashTable[R] {
	return &hashTable[R]{maxSlots: max(minSlots, int(memory/2/int64(unsafe.Sizeof(*new(R))))),
		pile: runs.Pile[R]{Format: format[R](), Width: mergeWidth}}
}

func (t *hashTable[R]) Len() int { return t.filled }

func home[R record](r *R, slots int) int {
	var h uint64
	for i := range len(*r) - 1 {
		hi, lo := bits.Mul64(h^(*r)[i], 0x9e3779b97f4a7c15)
		h = (hi ^ lo) * 0xd6e8feb86659fd93
	}
	slot, _ := bits.Mul64(h, uint64(slots))
	return int(slot)
}

func sameKey[R record](a, b *R) bool {
	var differ uint64
	for i := range len(*a) - 1 {
		differ |= (*a)[i] ^ (*b)[i]
	}
	return differ == 0
}

// room returns how many more keys fit. A small table is kept half empty.
func (t *hashTable[R]) room() int {
	if len(t.slots) == t.maxSlots || !t.cached() {
		return len(t.slots)/4*3 - t.filled
	}
	return len(t.slots)/2 - t.filled
}

func (t *hashTable[R]) cached() bool {
	return len(t.slots)*int(unsafe.Sizeof(t.slots[0])) <= cachedBytes
}

func (t *hashTable[R]) Add(ctx context.Context, words []uint64) error {
	for records := recordsOf[R](words); len(records) > 0; {
		n := min(len(records), t.room(), lookAhead)
		switch {
		case n > 0:
			var carry, over uint64
			for i := range records[:n] {
				t.total, carry = bits.Add64(t.total, records[i][len(records[i])-1], 0)
				over |= carry
			}
			if over != 0 {
				return ErrOverflow
			}
			t.insert(records[:n])
			records = records[n:]
		case len(t.slots) < t.maxSlots:
			t.grow(len(records))
		default:
			t.sort()
			if err := t.spill(ctx); err != nil {
				return err
			}
			clear(t.slots)
			t.filled = 0
		}
	}
	return nil
}

// insert adds at most lookAhead records. It first reads all their slots, so that
// the cache misses overlap.
func (t *hashTable[R]) insert(records []R) {
	var homes [lookAhead]int
	slots := t.slots
	for i := range records {
		homes[i] = home(&records[i], len(slots))
	}
	if !t.cached() {
		sum := t.ahead
		for _, at := range homes[:len(records)] {
			sum += slots[at][0]
		}
		t.ahead = sum
	}
	for i := range records {
		r := &records[i]
		last := len(*r) - 1
		for at := homes[i]; ; {
			s := &slots[at]
			if (*s)[last] == 0 {
				*s = *r
				t.filled++
				break
			}
			if sameKey(s, r) {
				(*s)[last] += (*r)[last]
				break
			}
			if at++; at == len(slots) {
				at = 0
			}
		}
	}
}

// compact moves the records to the start of the slots, and returns them.
func (t *hashTable[R]) compact() []R {
	slots, n := t.slots, 0
	for i := range slots {
		slots[n] = slots[i]
		if slots[i][len(slots[i])-1] != 0 {
			n++
		}
	}
	return slots[:n]
}

// reserve gives the spare buffer n records of any value.
func (t *hashTable[R]) reserve(n int) []R {
	if cap(t.spare) < n {
		t.spare = nil // so that it can be freed first
		t.spare = bulk.Make[R](n)
	}
	return t.spare[:n]
}

func (t *hashTable[R]) grow(coming int) {
	size := max(2*len(t.slots), 2*t.expected, 2*coming, minSlots)
	if t.cached() {
		size = max(size, 4*len(t.slots))
	}
	if size > t.maxSlots/4*3 {
		size = t.maxSlots
	}
	old, used := t.compact(), cap(t.spare) >= size
	t.slots, t.spare, t.filled = t.reserve(size), t.slots, 0
	if used {
		clear(t.slots)
	}
	for ; len(old) > 0; old = old[min(lookAhead, len(old)):] {
		t.insert(old[:min(lookAhead, len(old))])
	}
}

func (t *hashTable[R]) sort() {
	t.sorted = t.compact()
	if len(t.sorted) > fewRecords {
		radixSort(t.sorted, t.reserve(len(t.sorted)), 0, false)
	} else {
		insertionSort(t.sorted)
	}
}

func (t *hashTable[R]) Reset() {
	if cap(t.slots) > cap(t.spare) {
		t.slots, t.spare = t.spare, t.slots
	}
	t.slots, t.expected, t.filled, t.total, t.sorted = t.slots[:0], t.filled/2, 0, 0, nil
	t.pile.Close()
}
