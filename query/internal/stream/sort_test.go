package stream

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var s itemSorter
	for trial := range 2000 {
		items := make([]Item, random.IntN(1<<random.IntN(13)))
		mask := random.Uint64() >> (1 + random.IntN(63))
		if trial%2 == 0 {
			mask &= random.Uint64() & random.Uint64() // clusters, and equal keys
		}
		places := random.Perm(3 * len(items))
		for i := range items {
			items[i] = Item{key: random.Uint64() & mask, Entry: int32(i)}
			if trial%3 == 0 { // distinct and close together
				items[i].key = mask + uint64(places[i])
			}
		}
		want := slices.Clone(items)
		slices.SortStableFunc(want, func(a, b Item) int { return cmp.Compare(a.key, b.key) })
		s.sort(items)
		if !slices.Equal(items, want) {
			t.Fatalf("trial %d: %d items are not sorted", trial, len(items))
		}
	}
}
