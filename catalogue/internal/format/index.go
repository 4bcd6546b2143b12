package format

import (
	"iter"
	"math/bits"
)

const slotSize = 3

// An Index leads from the hash of a parent's key to the parent's place, by linear
// probing. A slot has a place plus 1, or 0 if it is empty, and the hash's low byte.
type Index []byte

// IndexSize returns the length of an index, which is at most four fifths full.
func IndexSize(parents int) int { return slotSize * (parents + parents/4 + 1) }

// start returns the offset of the slot at which the search for a hash starts.
func (x Index) start(hash uint64) int {
	slot, _ := bits.Mul64(hash, uint64(len(x)/slotSize))
	return int(slot) * slotSize
}

// Places yields the places, below parents, that a parent with that hash may have.
func (x Index) Places(hash uint64, parents int) iter.Seq[int] {
	return func(yield func(int) bool) {
		at := x.start(hash)
		for range len(x) / slotSize {
			place := int(le.Uint16(x[at:])) - 1
			if place < 0 || x[at+2] == byte(hash) && place < parents && !yield(place) {
				return
			}
			if at += slotSize; at == len(x) {
				at = 0
			}
		}
	}
}

// Put adds a parent.
func (x Index) Put(hash uint64, place int) {
	at := x.start(hash)
	for le.Uint16(x[at:]) != 0 {
		at = (at + slotSize) % len(x)
	}
	le.PutUint16(x[at:], uint16(place+1))
	x[at+2] = byte(hash)
}
