package draft

import (
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"math/rand/v2"

	"orbitcat/query/internal/bulk"
)

// An Interner numbers byte strings from 0 as they first come, without an
// allocation for each. Its zero value is empty.
type Interner struct {
	seed  maphash.Seed
	salt  uint64
	slots []slot // open addressing, at most half full
	bytes []byte // all the strings, end to end
	ends  []int  // string i is bytes[ends[i]:ends[i+1]]
}

// A slot holds a string of up to inline bytes itself, so that finding it reads
// no other memory. Of a longer string it holds a hash.
type slot struct {
	low  uint64
	high uint32 // its top byte is the length, or 255
	next int32  // the number plus 1; 0 in an empty slot
}

const inline = 11

func (t *Interner) slotOf(b []byte) slot {
	n := len(b)
	s := slot{high: uint32(n) << 24}
	switch {
	case n > inline:
		return slot{low: maphash.Bytes(t.seed, b), high: 255 << 24}
	case n >= 8:
		s.low, s.high = binary.LittleEndian.Uint64(b), s.high|binary.LittleEndian.Uint32(b[n-4:])>>8
	case n >= 4:
		s.low = uint64(binary.LittleEndian.Uint32(b)) | uint64(binary.LittleEndian.Uint32(b[n-4:]))<<32
	case n > 0:
		s.low = uint64(b[0]) | uint64(b[n/2])<<8 | uint64(b[n-1])<<16
	}
	return s
}

// home returns the slot at which the search for s starts, before masking.
func (t *Interner) home(s slot) int {
	high, low := bits.Mul64(s.low^t.salt, uint64(s.high)<<32^0x9e3779b97f4a7c15)
	return int((high ^ low) * 0xbf58476d1ce4e5b9 >> 32)
}

// Len returns the number of strings.
func (t *Interner) Len() int { return max(len(t.ends)-1, 0) }

// At returns string i, which the caller must not change.
func (t *Interner) At(i int32) []byte { return t.bytes[t.ends[i]:t.ends[i+1]] }

// Number returns the number of b, which it copies if it is new.
func (t *Interner) Number(b []byte) int32 {
	if 2*len(t.ends) >= len(t.slots) {
		t.grow()
	}
	key, mask := t.slotOf(b), len(t.slots)-1
	for at := t.home(key); ; at++ {
		s := &t.slots[at&mask]
		if s.next == 0 {
			*s = slot{key.low, key.high, int32(len(t.ends))}
			t.bytes = append(Room(t.bytes, len(b)), b...)
			t.ends = append(Room(t.ends, 1), len(t.bytes))
			return s.next - 1
		}
		if s.low == key.low && s.high == key.high && (len(b) <= inline || string(t.At(s.next-1)) == string(b)) {
			return s.next - 1
		}
	}
}

func (t *Interner) grow() {
	if t.slots == nil {
		t.seed, t.salt, t.ends = maphash.MakeSeed(), rand.Uint64(), []int{0}
	}
	old := t.slots
	t.slots = make([]slot, max(16, 2*len(old)))
	mask := len(t.slots) - 1
	for _, s := range old {
		if s.next != 0 {
			at := t.home(s)
			for t.slots[at&mask].next != 0 {
				at++
			}
			t.slots[at&mask] = s
		}
	}
}

// Strings returns all the strings, in one allocation. It is never nil.
func (t *Interner) Strings() []string {
	all, list := string(t.bytes), bulk.Make[string](t.Len())
	for i := range list {
		list[i] = all[t.ends[i]:t.ends[i+1]]
	}
	return list
}
