package candidate

// A link is the colours of the arcs from one vertex to another and back. The two
// are equal in an undirected host, and 0 is no link.
type link uint32

func linkOf(out, in uint16) link { return link(out)<<16 | link(in) }

func (l link) out() uint16   { return uint16(l >> 16) }
func (l link) in() uint16    { return uint16(l) }
func (l link) reverse() link { return l<<16 | l>>16 }

// A key names two vertices by their columns x and y, and the link from the first
// to the second. Some tables need a context too.
type key struct {
	x, y    int32
	link    link
	context int32
}

// A cell is a key with a number.
type cell struct {
	key
	n int64
}

// A cellTable is a hash table of cells. It is several times as quick as a map at
// adding to a cell, and is emptied in the time that its cells take.
type cellTable struct {
	cells []cell  // in the order of their making
	slots []int32 // the place of a cell, plus 1
}

// cellBytes is the memory of a cell and its slots, with room for their growth.
const cellBytes = 80

func (k key) hash() int {
	a, b := uint64(uint32(k.x))<<32|uint64(uint32(k.y)), uint64(k.link)<<32|uint64(uint32(k.context))
	h := a*0x9e3779b97f4a7c15 + b*0xd6e8feb86659fd93
	return int((h ^ h>>32) * 0x9e3779b97f4a7c15 >> 33)
}

// place returns where a key's cell is, and makes one that holds 0 if need be.
func (t *cellTable) place(k key) int32 {
	if 4*len(t.cells) >= len(t.slots) {
		t.grow()
	}
	mask := len(t.slots) - 1
	for i := k.hash() & mask; ; i = (i + 1) & mask {
		at := t.slots[i] - 1
		if at < 0 {
			t.cells = append(t.cells, cell{key: k})
			t.slots[i] = int32(len(t.cells))
			return int32(len(t.cells) - 1)
		}
		if c := &t.cells[at]; c.x == k.x && c.y == k.y && c.link == k.link && c.context == k.context {
			return at
		}
	}
}

func (t *cellTable) add(k key, n int64) {
	at := t.place(k)
	t.cells[at].n += n
}

func (t *cellTable) grow() {
	cells := t.cells
	t.cells, t.slots = cells[:0], make([]int32, max(256, 2*len(t.slots)))
	for _, c := range cells {
		t.add(c.key, c.n)
	}
}

// reset empties the table.
func (t *cellTable) reset() {
	if mask := len(t.slots) - 1; 64*len(t.cells) < mask {
		for at, c := range t.cells {
			i := c.hash() & mask
			for int(t.slots[i]) != at+1 {
				i = (i + 1) & mask
			}
			t.slots[i] = 0
		}
	} else {
		clear(t.slots)
	}
	t.cells = t.cells[:0]
}

// appendNonZero appends the cells that do not hold 0.
func (t *cellTable) appendNonZero(dst []cell) []cell {
	for _, c := range t.cells {
		if c.n != 0 {
			dst = append(dst, c)
		}
	}
	return dst
}
