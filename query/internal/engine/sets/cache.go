package sets

import (
	"math/bits"
	"slices"

	"orbitcat/catalogue/graphlet"
)

const (
	minCacheWords = 1 << 9
	maxCacheWords = 1 << 17
)

// A cache remembers the canonical keys of recent forms. It outlives a host, so
// that what is learnt on one graph of a collection serves the next. It starts
// small, and grows as it misses.
type cache struct {
	slots  []uint64 // a form's key with its lowest bit set, and then the canonical key
	size   uint64
	misses uint64
}

// addSearched adds endings by way of the cache.
func (k *keys) addSearched(endings []ending) {
	for _, e := range endings {
		key := k.next(e.count)
		x, y := k.linked(k.raw, e.link)[:len(key)], k.raw.byClass[int(e.class)*len(key):][:len(key)]
		for i := range key {
			key[i] = x[i] + y[i]
		}
		k.canonise(key)
	}
}

// canonise replaces the key of a form by that of its canonical form.
func (k *keys) canonise(key []uint64) {
	c, words := &k.cache, len(key)
	if c.misses >= c.size && len(c.slots) < maxCacheWords {
		c.slots = make([]uint64, max(minCacheWords, 4*len(c.slots)))
		c.size, c.misses = uint64(len(c.slots)/(2*words)), 0
	}
	key[words-1] |= 1
	var hash uint64
	for _, word := range key {
		hi, lo := bits.Mul64(hash^word, 0x9e3779b97f4a7c15)
		hash = (hi ^ lo) * 0xd6e8feb86659fd93
	}
	at, _ := bits.Mul64(hash, c.size)
	slot := c.slots[int(at)*2*words:][:2*words]
	if !slices.Equal(slot[:words], key) {
		c.misses++
		copy(slot, key)
		k.Unpack(k.scratch, key)
		k.scratch = k.canoniser.Canonical(k.scratch, k.scratch, k.Type.Directed, k.kind)
		k.Pack(slot[words:], k.scratch, k.kind == graphlet.EdgeOrbit && k.canoniser.Labelling()[0] == 1)
	}
	for i := range key {
		key[i] = slot[words+i]
	}
}
