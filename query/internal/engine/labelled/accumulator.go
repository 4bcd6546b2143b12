package labelled

import (
	"math"
	"math/bits"
	"slices"

	"orbitcat/query/internal/bulk"
)

// denseLimit is the largest range of keys that an accumulator holds in a flat array.
const denseLimit = 1 << 16

// An accumulator sums terms by key: in a flat array where the keys' range is small, and
// in a hash table otherwise. Either way, emptying it costs only what it holds.
type accumulator struct {
	counts []uint64
	used   []uint32 // the first n are the places in counts that are not zero
	n      int
	hashed bool
	keys   []uint64 // if hashed, the key at each place that is in use
	memory *account
	ahead  uint64 // keeps the compiler from dropping what is read ahead
}

// open readies an empty accumulator for keys below size. A hash table that has
// grown to a good part of that gives way to the array.
func (b *accumulator) open(size uint64) {
	b.hashed = size > max(denseLimit, 6*uint64(len(b.keys)))
	if b.hashed && len(b.keys) == 0 {
		b.keys = make([]uint64, 64)
	}
	if b.hashed {
		size = uint64(len(b.keys))
	}
	if uint64(len(b.counts)) < size {
		b.memory.charge(12 * (int(size) - len(b.counts)))
		b.counts, b.used = bulk.Make[uint64](int(size)), bulk.Make[uint32](int(size)+1)
	}
}

func (b *accumulator) home(key uint64) uint64 {
	return key * 0x9e3779b97f4a7c15 >> (bits.LeadingZeros64(uint64(len(b.keys)-1)) & 63)
}

func (b *accumulator) addHashed(key, n uint64) {
	if 2*b.n >= len(b.keys) {
		more := len(b.keys)
		if more < denseLimit {
			more *= 3
		}
		b.memory.charge((8 + termBytes/2) * more) // the keys, and where they are drained to
		held := b.drain(make(histogram, 0, b.n))
		b.keys = bulk.Make[uint64](len(b.keys) + more)
		b.open(math.MaxUint64)
		b.addAll(0, held, 1)
	}
	mask, i := uint64(len(b.keys)-1), b.home(key)
	for b.counts[i] != 0 && b.keys[i] != key {
		i = (i + 1) & mask
	}
	if b.counts[i] == 0 {
		b.keys[i], b.used[b.n] = key, uint32(i)
		b.n++
	}
	b.counts[i] += n
}

// bump adds to a flat accumulator that has held places in use, and returns how many it
// has then. It does not branch, since whether a key is new is hard to predict.
func bump(counts []uint64, used []uint32, held int, key, n uint64) int {
	old := counts[key]
	counts[key] = old + n
	used[held] = uint32(key)
	if old == 0 {
		held++
	}
	return held
}

// add adds one term.
func (b *accumulator) add(key, n uint64) {
	if b.hashed {
		b.addHashed(key, n)
		return
	}
	b.n = bump(b.counts, b.used, b.n, key, n)
}

// addKeys adds 1 at base plus each key.
func (b *accumulator) addKeys(base uint64, keys []uint64) {
	if b.hashed {
		for _, key := range keys {
			b.addHashed(base+key, 1)
		}
		return
	}
	counts, used, held := b.counts, b.used, b.n
	for _, key := range keys {
		held = bump(counts, used, held, base+key, 1)
	}
	b.n = held
}

// addAll adds p, times a factor, with base added to its keys.
func (b *accumulator) addAll(base uint64, p histogram, times uint64) {
	if b.hashed {
		for terms := range slices.Chunk(p, batchLen) {
			for i := 0; i < len(terms) && len(b.keys) > denseLimit/4; i++ { // so that the cache misses overlap
				at := b.home(base + terms[i].key)
				b.ahead += b.keys[at] + b.counts[at]
			}
			for _, t := range terms {
				b.addHashed(base+t.key, t.n*times)
			}
		}
		return
	}
	counts, used, held := b.counts, b.used, b.n
	for _, t := range p {
		held = bump(counts, used, held, base+t.key, t.n*times)
	}
	b.n = held
}

// addProduct adds the product of p and q, whose keys are below size, with base
// added to p's keys.
func (b *accumulator) addProduct(base uint64, p, q histogram, size uint64) {
	if b.hashed {
		for _, s := range p {
			b.addAll((base+s.key)*size, q, s.n)
		}
		return
	}
	counts, used, held := b.counts, b.used, b.n
	for _, s := range p {
		at := (base + s.key) * size
		for _, t := range q {
			held = bump(counts, used, held, at+t.key, s.n*t.n)
		}
	}
	b.n = held
}

// addPairs adds the unordered pairs of different things that p counts, with
// base added to the key of the first. The keys of p are below size.
func (b *accumulator) addPairs(base uint64, p histogram, size uint64) {
	if b.hashed {
		for i, s := range p {
			at := (base + s.key) * size
			if s.n > 1 {
				b.addHashed(at+s.key, s.n*(s.n-1)/2)
			}
			b.addAll(at, p[:i], s.n)
		}
		return
	}
	counts, used, held := b.counts, b.used, b.n
	for i, s := range p {
		at := (base + s.key) * size
		if s.n > 1 {
			held = bump(counts, used, held, at+s.key, s.n*(s.n-1)/2)
		}
		for _, t := range p[:i] {
			held = bump(counts, used, held, at+t.key, s.n*t.n)
		}
	}
	b.n = held
}

// drain appends the accumulator's terms to dst and empties it.
func (b *accumulator) drain(dst histogram) histogram {
	counts := b.counts
	dst = bulk.Grow(dst, b.n)
	for _, i := range b.used[:b.n] {
		key := uint64(i)
		if b.hashed {
			key = b.keys[i]
		}
		dst = append(dst, term{key, counts[i]})
		counts[i] = 0
	}
	b.n = 0
	return dst
}
