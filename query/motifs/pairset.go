package motifs

import "math/bits"

// pair returns the key of two distinct vertices in either order. It is never 0.
func pair(u, v int32) uint64 { return uint64(min(u, v))<<32 | uint64(max(u, v)) }

// A pairSet holds the adjacent pairs of a graph that is being rewired. It
// probes linearly, and closes the gap at each removal, so that it stays as
// fast after millions of exchanges as at the start.
type pairSet struct {
	slots []uint64 // 0 is free
	shift uint
	mask  uint64
}

// reset empties the set and gives it room for n pairs, in at most a quarter of its slots.
func (s *pairSet) reset(n int) {
	size := bits.Len(uint(4*n) | 1)
	if len(s.slots) != 1<<size {
		*s = pairSet{slots: make([]uint64, 1<<size), shift: uint(64 - size), mask: 1<<size - 1}
	}
	clear(s.slots)
}

func (s *pairSet) home(key uint64) uint64 {
	hi, lo := bits.Mul64(key, 0x9e3779b97f4a7c15)
	return (hi ^ lo) * 0xd6e8feb86659fd93 >> (s.shift & 63)
}

// find returns the slot that holds key, or else the free one where it would go.
func (s *pairSet) find(key uint64) uint64 {
	i := s.home(key)
	for s.slots[i] != key && s.slots[i] != 0 {
		i = (i + 1) & s.mask
	}
	return i
}

func (s *pairSet) has(key uint64) bool { return s.slots[s.find(key)] != 0 }

func (s *pairSet) add(key uint64) { s.slots[s.find(key)] = key }

func (s *pairSet) remove(key uint64) {
	gap := s.find(key)
	for i := (gap + 1) & s.mask; s.slots[i] != 0; i = (i + 1) & s.mask {
		// A later key moves back if the gap lies on its way from its home.
		if (i-s.home(s.slots[i]))&s.mask >= (i-gap)&s.mask {
			s.slots[gap], gap = s.slots[i], i
		}
	}
	s.slots[gap] = 0
}
