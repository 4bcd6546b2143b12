package listing

// A key names one step in a trie: its parent, and what the step adds.
type key struct {
	parent, step int32
	link         uint32
}

// An index numbers keys consecutively from 0. The zero index is empty.
type index struct {
	keys  []key
	slots []indexSlot
}

type indexSlot struct {
	key
	next int32 // the key's number plus 1, or 0 in a free slot
}

func (k key) hash() uint64 {
	h := (uint64(uint32(k.parent))<<32 | uint64(uint32(k.step))) * 0x9e3779b97f4a7c15
	return (h ^ h>>32 ^ uint64(k.link)) * 0xd6e8feb86659fd93 >> 32
}

// number returns the number of k, which is len(x.keys)-1 if k is new.
func (x *index) number(k key) int32 {
	if 2*len(x.keys) >= len(x.slots) {
		x.grow()
	}
	mask := uint64(len(x.slots) - 1)
	for i := k.hash() & mask; ; i = (i + 1) & mask {
		s := &x.slots[i]
		if s.next == 0 {
			x.keys = append(x.keys, k)
			*s = indexSlot{k, int32(len(x.keys))}
		}
		if s.key == k {
			return s.next - 1
		}
	}
}

func (x *index) grow() {
	x.slots = make([]indexSlot, max(64, 2*len(x.slots)))
	keys := x.keys
	x.keys = keys[:0]
	for _, k := range keys {
		x.number(k)
	}
}

func (x *index) reset() {
	x.keys = x.keys[:0]
	clear(x.slots)
}
