package sets

import (
	"math/bits"

	"orbitcat/query/internal/bulk"
)

// flatLimit is the largest number of (class, link) pairs that are tallied in a
// flat array, and not in a hash table.
const flatLimit = 1 << 17

// classes groups the vertices that can follow the placed ones by their columns.
// A fresh vertex's class is its colour. The classes of the queue come after those.
type classes struct {
	colours int32
	list    []class
	members []int32
	slots   []int32 // a hash table of places in list or in endings, plus 1

	endings []ending
	tally   []uint32 // by class and link; all zero between uses
	used    []uint32 // the places in tally that are not zero
}

type class struct {
	first      int32 // the place in the queue of one member
	start, end int32 // in members
	linked     uint32
}

// An ending is a way to end a set with a vertex y after x: y's class, the link
// from x to y, and the number of such pairs with x in one class.
type ending struct {
	class int32
	link  uint32
	count uint64
}

// clearSlots readies the hash table for n keys, and returns the shift for its hashes.
func (c *classes) clearSlots(n int) uint8 {
	size := bits.Len(uint(n)) + 1
	c.slots = bulk.Zeroed(c.slots, 1<<size)
	return uint8(64 - size)
}

// group returns the classes of queue[from:]. Until ungroup, the places of those
// vertices are in the order of their classes.
func (w *Walker) group(from int) []class {
	c, queue, states := &w.classes, w.queue[from:], w.states
	shift, list := c.clearSlots(len(queue))&63, c.list[:0]
	slots, placed := c.slots, w.order-1
	for i, v := range queue {
		col := &w.columns[from+i]
		at := int(col.hash(placed) * 0x9e3779b97f4a7c15 >> shift)
		for slots[at] != 0 && w.columns[list[slots[at]-1].first] != *col {
			at = (at + 1) & (len(slots) - 1)
		}
		if slots[at] == 0 {
			list = append(list, class{first: int32(from + i)})
			slots[at] = int32(len(list))
		}
		list[slots[at]-1].end++
		states[v].class = c.colours + slots[at] - 1
	}
	var end int32
	for i := range list {
		k := &list[i]
		k.start, k.end, end = end, end, end+k.end
	}
	c.list, c.members = list, bulk.Resize(c.members, len(queue))
	for _, v := range queue {
		k := &list[states[v].class-c.colours]
		c.members[k.end], states[v].place = v, int32(from)+k.end
		k.end++
	}
	return list
}

func (w *Walker) ungroup(from int) {
	for i, v := range w.queue[from:] {
		w.states[v].place = int32(from + i)
	}
}

// columnOf returns the column of a class.
func (w *Walker) columnOf(class int32) column {
	if class < w.classes.colours {
		return column{colour: uint16(class)}
	}
	return w.columns[w.classes.list[class-w.classes.colours].first]
}

// countPairs counts the ways to end a set with two more vertices x and y,
// without placing either. x is in queue[from:], and y is
//
//	prefix     prefix     prefix
//	 /   \      /   \      /
//	x     y    x --- y    x --- y
//
// later in the queue, apart from x or linked to it, or a fresh neighbour of x.
func (w *Walker) countPairs(from int) {
	list := w.group(from)
	w.keys.beginPrefix(w)
	for a := 0; a < len(list) && w.err == nil; a++ {
		endings, scanned := w.endingsAfter(a)
		w.addEndings(a, endings)
		w.poll(scanned + endingSteps*len(endings))
	}
	w.ungroup(from)
}

// endingsAfter returns the endings whose x is in the class list[a], and the
// number of links that it read. The linked pairs are found along x's links. The
// others are what those leave of a product of two classes' sizes.
func (w *Walker) endingsAfter(a int) (endings []ending, scanned int) {
	c := &w.classes
	members := c.members[c.list[a].start:c.list[a].end]
	if size := (int(c.colours) + len(c.list)) << w.linkBits; size <= flatLimit {
		c.tally, c.used = bulk.AtLeast(c.tally, size), bulk.AtLeast(c.used, size+1)
		endings, scanned = w.tallyFlat(members)
	} else {
		endings, scanned = w.tallyHashed(members)
	}
	list := c.list
	for _, e := range endings {
		if e.class >= c.colours {
			list[e.class-c.colours].linked += uint32(e.count)
		}
	}
	n, size := len(endings), uint64(len(members))
	endings = bulk.Grow(endings, len(list)-a)[:n+len(list)-a]
	pairs := size * (size - 1) / 2
	for b := a; b < len(list); b++ {
		if b > a {
			pairs = size * uint64(list[b].end-list[b].start)
		}
		pairs -= uint64(list[b].linked)
		endings[n], list[b].linked = ending{c.colours + int32(b), 0, pairs}, 0
		if pairs != 0 {
			n++
		}
	}
	c.endings = endings
	return endings[:n], scanned
}

func (w *Walker) tallyFlat(members []int32) (endings []ending, scanned int) {
	c, n := &w.classes, 0
	for _, x := range members {
		scanned += len(w.host.Neighbours(x))
		n = w.tallyLinksOf(x, n)
	}
	endings, tally, shift := bulk.Resize(c.endings, n), c.tally, w.linkBits&31
	for i, at := range c.used[:n] {
		endings[i], tally[at] = ending{int32(at >> shift), at & (1<<shift - 1), uint64(tally[at])}, 0
	}
	return endings, scanned
}

// tallyLinksOf adds one vertex's links to the tally, of which n places are in
// use, and returns how many then are. It has no branch on the data, as which
// neighbours can follow is hard to predict.
func (w *Walker) tallyLinksOf(x int32, n int) int {
	tally, used, states, place := w.classes.tally, w.classes.used, w.states, w.states[x].place
	neighbours := w.host.Neighbours(x)
	if w.linkBits == 1 {
		for _, y := range neighbours {
			s := states[y]
			follows := uint32(place-s.place) >> 31
			at := (2*uint32(s.class) + 1) & -follows
			old := tally[at]
			tally[at], used[n] = old+follows, at
			n += int((old - 1) >> 31 & follows)
		}
		return n
	}
	out, in := w.host.Arcs(x)
	out, in = out[:len(neighbours)], in[:len(neighbours)]
	outShift, classShift := w.outShift&31, w.linkBits&31
	for i, y := range neighbours {
		s := states[y]
		follows := uint32(place-s.place) >> 31
		at := (uint32(s.class)<<classShift | uint32(out[i])<<outShift | uint32(in[i])) & -follows
		old := tally[at]
		tally[at], used[n] = old+follows, at
		n += int((old - 1) >> 31 & follows)
	}
	return n
}

func (w *Walker) tallyHashed(members []int32) (endings []ending, scanned int) {
	c, states := &w.classes, w.states
	for _, x := range members {
		scanned += len(w.host.Neighbours(x))
	}
	shift := c.clearSlots(scanned) & 63
	endings, slots := c.endings[:0], c.slots
	for _, x := range members {
		out, in := w.host.Arcs(x)
		for i, y := range w.host.Neighbours(x) {
			s := states[y]
			if s.place <= states[x].place {
				continue
			}
			link := uint32(out[i])<<(w.outShift&31) | uint32(in[i])
			at := int((uint64(s.class)<<32 | uint64(link)) * 0x9e3779b97f4a7c15 >> shift)
			for slots[at] != 0 && (endings[slots[at]-1].class != s.class || endings[slots[at]-1].link != link) {
				at = (at + 1) & (len(slots) - 1)
			}
			if slots[at] == 0 {
				endings = append(endings, ending{s.class, link, 0})
				slots[at] = int32(len(endings))
			}
			endings[slots[at]-1].count++
		}
	}
	return endings, scanned
}
