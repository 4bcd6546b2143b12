package catalogue

import (
	"math/bits"
	"sort"

	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/internal/format"
)

// runWords is how many words of a set lie between two running totals.
const runWords = 16

// A block is a run of parents, decoded and ready to rank.
type block struct {
	number     uint64 // in the table
	before     format.Count
	words      int // in a set
	runs       int // in a set
	keys       []uint64
	sets       []uint64
	connecting [][]uint64  // for each parent, shared between those with the same components
	totals     [][2]uint32 // for each run and scope, the block's earlier forms
}

// newBlock returns the block and the number of its forms.
func newBlock(space *format.Space, keys, sets []uint64, before format.Count) (*block, format.Count) {
	b := &block{before: before, words: space.Words, runs: (space.Words + runWords - 1) / runWords, keys: keys, sets: sets}
	b.connecting = make([][]uint64, len(keys))
	b.totals = make([][2]uint32, 0, len(keys)*b.runs)
	var count format.Count
	scanner := space.NewScanner()
	for p, key := range keys {
		_, b.connecting[p] = scanner.Scan(key)
		set := b.set(p)
		for w := 0; w < b.words; w += runWords {
			b.totals = append(b.totals, [2]uint32{uint32(count[0]), uint32(count[1])})
			count = count.Plus(format.CountSet(set[w:min(w+runWords, b.words)], b.connecting[p][w:]))
		}
	}
	return b, count
}

// set returns all the extensions of parent p.
func (b *block) set(p int) []uint64 { return b.sets[p*b.words:][:b.words] }

// mask returns a set whose intersection with parent p's is its forms in the scope.
func (b *block) mask(p int, scope graphlet.Scope) []uint64 {
	if scope == graphlet.Connected {
		return b.connecting[p]
	}
	return b.set(p)
}

// parent returns the position of the parent with a key, and whether there is one.
// It looks no further back than position from, and always returns a valid position.
func (b *block) parent(key uint64, from int) (int, bool) {
	keys := b.keys
	if keys[from] == key {
		return from, true
	}
	if key < keys[from] || key > keys[len(keys)-1] {
		return from, false
	}
	// Keys rise by at least 1, so the parent is no further off than its key.
	at := from
	for n := int(min(key-keys[from]+1, uint64(len(keys)-from))); n > 1; n -= n / 2 {
		_, above := bits.Sub64(key, keys[at+n/2], 0)
		at += n / 2 & int(above-1)
	}
	return at, keys[at] == key
}

// rank returns the number of an extension of parent p, if it is in the scope.
func (b *block) rank(p, extension int, scope graphlet.Scope) (uint64, bool) {
	set, mask := b.set(p), b.mask(p, scope)
	at, bit := extension/64, uint64(1)<<(extension%64)
	word := set[at] & mask[at]
	n := int(b.totals[p*b.runs+at/runWords][scope]) + bits.OnesCount64(word&(bit-1))
	for w := at - at%runWords; w < at; w++ {
		n += bits.OnesCount64(set[w] & mask[w])
	}
	return b.before[scope] + uint64(n), word&bit != 0
}

// find is the inverse of rank, for a number that lies in the block.
func (b *block) find(number uint64, scope graphlet.Scope) (p, extension int) {
	n := uint32(number - b.before[scope])
	run := sort.Search(len(b.totals), func(i int) bool { return b.totals[i][scope] > n }) - 1
	n -= b.totals[run][scope]
	p = run / b.runs
	set, mask := b.set(p), b.mask(p, scope)
	for w := run % b.runs * runWords; ; w++ {
		word := set[w] & mask[w]
		if count := uint32(bits.OnesCount64(word)); n >= count {
			n -= count
			continue
		}
		for ; n > 0; n-- {
			word &= word - 1
		}
		return p, 64*w + bits.TrailingZeros64(word)
	}
}

// walk calls visit with the forms of the scope in order, from an extension of
// parent p, until it returns false. It builds each in f, and reports whether it
// reached the block's end.
func (b *block) walk(space *format.Space, scope graphlet.Scope, p, from int, f graphlet.Form, visit func() bool) bool {
	for ; p < len(b.keys); p, from = p+1, 0 {
		space.PutKey(f, b.keys[p])
		space.PutExtension(f, from)
		set, mask, at := b.set(p), b.mask(p, scope), from
		skip := uint64(1)<<(from%64) - 1
		for w := from / 64; w < b.words; w, skip = w+1, 0 {
			for word := set[w] & mask[w] &^ skip; word != 0; word &= word - 1 {
				next := 64*w + bits.TrailingZeros64(word)
				space.Advance(f, next-at)
				at = next
				if !visit() {
					return false
				}
			}
		}
	}
	return true
}
