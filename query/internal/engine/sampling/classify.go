package sampling

import (
	"math/bits"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/tally"
)

const hashFactor = 0x9e3779b97f4a7c15

// A classifier finds the patterns of keys, for one goroutine. A key is looked
// for among the recent ones, and then, normalised, among all that were met.
// Only a new one costs a search for its canonical form.
type classifier struct {
	*layout
	table *tally.Table

	recent      []recentKey // by hash; only for keys of one word
	recentShift uint

	known      []uint64 // an open hash table; a slot is the pattern plus 1, and then the key
	knownShift uint
	knownKeys  int

	canoniser graphlet.Canoniser
	scratch   graphlet.Form
	normal    [batchSize * maxWords]uint64
}

type recentKey struct {
	key     uint64 // never 0, as a pattern has a link
	pattern int32
}

// newClassifier returns a classifier that remembers about so many recent keys.
func newClassifier(l *layout, table *tally.Table, recent int) *classifier {
	size := bits.Len(uint(max(recent, 2))) - 1
	c := &classifier{layout: l, table: table, recent: bulk.Make[recentKey](1 << size), recentShift: uint(64 - size)}
	c.forget()
	return c
}

// forget must follow when the table is emptied.
func (c *classifier) forget() {
	const size = 6
	clear(c.recent)
	c.known, c.knownShift, c.knownKeys = make([]uint64, (c.words+1)<<size), 64-size, 0
}

// classify sets the patterns of as many of the keys.
func (c *classifier) classify(k *keyBatch, patterns []int32) {
	var missed [batchSize]uint8
	var misses uint
	recent, shift, words := c.recent, c.recentShift%64, c.words
	for i, key := range k.words[0][:len(patterns)] {
		r := &recent[key*hashFactor>>shift]
		patterns[i], missed[misses%batchSize] = r.pattern, uint8(i)
		if r.key != key || words > 1 {
			misses++
		}
	}
	var key [maxWords]uint64
	for j, i := range missed[:misses] {
		for w := range words {
			key[w] = k.words[w][i]
		}
		c.normalise(c.normal[j*words:][:words], key[:words])
	}
	for j, i := range missed[:misses] {
		patterns[i] = c.pattern(c.normal[j*words:][:words])
		recent[k.words[0][i]*hashFactor>>shift] = recentKey{k.words[0][i], patterns[i]}
	}
}

// pattern returns the pattern of a key, which is best normalised.
func (c *classifier) pattern(key []uint64) int32 {
	slot := c.find(key)
	if slot[0] != 0 {
		return int32(slot[0] - 1)
	}
	c.scratch = c.form(c.scratch, key)
	c.scratch = c.canoniser.Canonical(c.scratch, c.scratch, c.directed, graphlet.Kind(c.roots))
	pattern := c.table.Intern(c.scratch)
	slot[0] = uint64(pattern) + 1
	copy(slot[1:], key)
	if c.knownKeys++; 2*c.knownKeys > 1<<(64-c.knownShift) {
		old := c.known
		c.known, c.knownShift = bulk.Make[uint64](2*len(old)), c.knownShift-1
		for slot := range slices.Chunk(old, c.words+1) {
			if slot[0] != 0 {
				copy(c.find(slot[1:]), slot)
			}
		}
	}
	return pattern
}

// find returns the slot that has a key, or else the free one that would.
func (c *classifier) find(key []uint64) []uint64 {
	var hash uint64
	for _, word := range key {
		hash = (hash>>32 ^ hash ^ word) * hashFactor
	}
	size := len(key) + 1
	for at := int(hash>>(c.knownShift%64)) * size; ; at += size {
		if at == len(c.known) {
			at = 0
		}
		if slot := c.known[at : at+size]; slot[0] == 0 || slices.Equal(slot[1:], key) {
			return slot
		}
	}
}
