package schedule

import (
	"cmp"
	"math/bits"
	"slices"
)

// A Share is the work of one of several runs, which take no notice of each other.
// The zero Share is all of the work.
type Share struct{ Index, Count int }

// Has reports whether the item with a number is in the share. Items are dealt by
// the golden ratio, so that no period in their costs favours a share.
func (s Share) Has(item int64) bool {
	share, _ := bits.Mul64(uint64(item)*0x9e3779b97f4a7c15, uint64(s.Count))
	return int(share) == s.Index
}

// Chunks returns the share's chunks, in the order that they had. Neighbouring
// chunks cost about the same, and the dearest are at the ends, so they are dealt
// to and fro from the last.
func (s Share) Chunks(all []Chunk) []Chunk {
	if s.Count <= 1 {
		return all
	}
	descending := func(a, b Chunk) int { return cmp.Compare(b.First, a.First) }
	sorted := slices.SortedFunc(slices.Values(all), descending)
	return slices.DeleteFunc(slices.Clone(all), func(c Chunk) bool {
		place, _ := slices.BinarySearchFunc(sorted, c, descending)
		turn := place % (2 * s.Count)
		return min(turn, 2*s.Count-1-turn) != s.Index
	})
}
