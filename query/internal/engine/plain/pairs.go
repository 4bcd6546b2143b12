package plain

import (
	"math/bits"
	"slices"

	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
)

// minCommon is the number of common neighbours that two vertices need to be
// the poles of a shape of order 5: all three other vertices.
const minCommon = 3

// commonNeighbours holds the wedges u-a-v from one vertex u to its partners v: the
// neighbours above u, in order, and then the other vertices above u that have
// at least minCommon neighbours in common with it. A middle a is known by its
// place among u's neighbours.
//
// The common neighbours of u and a partner are a bit mask over the middles.
// All masks together have no more bits than the host has arcs, since a partner
// has at least u's degree.
type commonNeighbours struct {
	*graph
	scheduler *schedule.Scheduler
	triangles []uint32
	hubs      *sharedHubs
	hubShapes [maxHubs]wedgeShapes

	u        uint32
	middles  []uint32 // u's neighbours
	lower    int      // how many of them are below u
	partners []uint32
	common   []uint32 // by partner: the number of wedges to it
	masks    []uint64 // a word column after another, as in an upper neighbourhood

	first  []int    // by middle, and one more: its first wedge
	wedges []uint32 // by wedge: its partner
	shared []uint32 // by wedge: the common neighbours of u, a and v

	// seen counts wedges by end, from base. Raising base clears the counts
	// below minCommon, and the others are few.
	seen []uint32
	base uint32

	ends    [][]uint32 // by middle: where its wedges end
	reached []uint32
	trimmed [maxHubs][]uint32
	middle  []uint32 // by vertex: its place plus 1, or 0
	places  []uint32
	row     []rowWord
}

// A rowWord is a word of a bit mask that is not zero.
type rowWord struct {
	word int
	bits uint64
}

func newCommonNeighbours(c *counter, t *schedule.Scheduler, hubs *sharedHubs) *commonNeighbours {
	n := c.Vertices()
	return &commonNeighbours{graph: c.graph, scheduler: t, triangles: c.triangles(), hubs: hubs,
		seen: bulk.Make[uint32](n), middle: bulk.Make[uint32](n), partners: bulk.Make[uint32](n)}
}

func (l *commonNeighbours) words() int { return (len(l.middles) + 63) / 64 }

func (l *commonNeighbours) column(word int) []uint64 {
	return l.masks[word*len(l.partners):][:len(l.partners)]
}

func (l *commonNeighbours) wedgesOf(a int) (partners, shared []uint32) {
	return l.wedges[l.first[a]:l.first[a+1]], l.shared[l.first[a]:l.first[a+1]]
}

// visitor returns a visitor that opens each vertex and then takes some steps.
func (l *commonNeighbours) visitor(sums hubSums, steps ...func()) visitor {
	return func(u uint32) {
		useful := l.open(u)
		for i := 0; useful && i < len(steps) && !l.scheduler.Stopped(); i++ {
			steps[i]()
		}
		l.addHubsOf(u, sums)
		if useful {
			l.subtractPartners(sums)
		}
	}
}

// open finds the wedges from u, and reports whether any shape can have them.
func (l *commonNeighbours) open(u uint32) bool {
	if l.Degree(u) < minCommon {
		return false
	}
	fill(l.middle, l.middles, 0)
	l.u, l.middles, l.lower = u, l.Neighbours(u), len(l.Below(u))
	l.findEnds()
	l.findPartners()
	useful := slices.ContainsFunc(l.common, func(n uint32) bool { return n >= minCommon-1 })
	if useful {
		l.keepWedges()
		l.countShared()
	}
	fill(l.seen, l.partners, 0)
	return useful
}

// trimRatio is how many steps along a list cost as much as a search in it.
const trimRatio = 24

// findEnds sets ends. A partner is reached through three middles, so through
// one besides the two with the most wedges. Where those two are hubs, their
// lists are cut down to the ends that the others reach: walking them from each
// of their neighbours would be quadratic.
func (l *commonNeighbours) findEnds() {
	l.ends = bulk.Resize(l.ends, len(l.middles))
	total := len(l.middles) - l.lower
	for a, vertex := range l.middles {
		l.ends[a] = l.Head[l.Twin[int(l.Start[l.u])+a]+1 : l.Start[vertex+1]]
		total += len(l.ends[a])
	}
	if hubs := l.hubs.of(l.u); hubs != 0 {
		l.trimHubs(hubs)
		return
	}
	for hubs := minCommon - 1; hubs > 0; hubs-- {
		others, rest := len(l.ends)-hubs, total
		for _, ends := range l.ends[others:] {
			rest -= len(ends)
		}
		if len(l.ends[others]) > trimRatio*rest {
			l.trim(others)
			return
		}
	}
}

// reachedThrough returns u's neighbours above it and the ends of its first few middles.
func (l *commonNeighbours) reachedThrough(middles int) []uint32 {
	l.reached = append(l.reached[:0], l.middles[l.lower:]...)
	for _, ends := range l.ends[:middles] {
		l.reached = append(l.reached, ends...)
	}
	return l.reached
}

// trim cuts down the ends of all but the first few middles.
func (l *commonNeighbours) trim(others int) {
	reached := l.reachedThrough(others)
	slices.Sort(reached)
	reached = slices.Compact(reached)
	for i, ends := range l.ends[others:] {
		kept, j := l.trimmed[i][:0], 0
		for _, v := range reached {
			if j = seek(ends, j, v); j < len(ends) && ends[j] == v {
				kept = append(kept, v)
			}
		}
		l.trimmed[i], l.ends[others+i] = kept, kept
	}
}

// findPartners sets partners and common, and leaves each partner's number in
// seen, counted from base + minCommon.
func (l *commonNeighbours) findPartners() {
	if l.base += minCommon - 1; l.base > 1<<30 {
		clear(l.seen)
		l.base = 0
	}
	seen, enough := l.seen, l.base+minCommon
	partners := l.partners[:cap(l.partners)]
	adjacent := copy(partners, l.middles[l.lower:])
	fill(seen, partners[:adjacent], enough)
	count := adjacent
	for _, ends := range l.ends {
		count += countEnds(partners[count:], ends, seen, l.base)
	}
	l.partners, l.common = partners[:count], bulk.Resize(l.common, count)
	for i, v := range l.partners {
		l.common[i] = seen[v] - l.base - uint32(minCommon*oneIf(i < adjacent))
		seen[v] = enough + uint32(i)
	}
}

// countEnds counts a wedge to each end, and lists those that thereby become
// partners. It may write one more than it lists.
//
//go:noinline
func countEnds(partners, ends, seen []uint32, base uint32) (count int) {
	for _, v := range ends {
		wedges := max(seen[v], base) + 1
		seen[v], partners[count] = wedges, v
		count += oneIf(wedges == base+minCommon)
	}
	return count
}

// keepWedges lists the wedges that end at partners, and makes the masks.
func (l *commonNeighbours) keepWedges() {
	total := 0
	for _, wedges := range l.common {
		total += int(wedges)
	}
	l.wedges, l.shared = bulk.Resize(l.wedges, total+1), bulk.Zeroed(l.shared, total)
	l.masks, l.first = bulk.Zeroed(l.masks, l.words()*len(l.partners)), bulk.Resize(l.first, len(l.middles)+1)
	for a, ends := range l.ends {
		wedges := l.wedges[l.first[a]:]
		wedges = wedges[:selectFrom(wedges, ends, l.seen, l.base+minCommon)]
		l.first[a+1] = l.first[a] + len(wedges)
		setBit(l.column(a/64), wedges, 1<<(a%64))
	}
}

//go:noinline
func setBit(column []uint64, chosen []uint32, bit uint64) {
	for _, i := range chosen {
		column[i] |= bit
	}
}

// selectFrom lists by how much the chosen cells exceed least, leaving out those
// below it. It may write one more than it lists.
//
//go:noinline
func selectFrom(dst, chosen, cells []uint32, least uint32) (count int) {
	for _, i := range chosen {
		cell := cells[i]
		dst[count] = cell - least
		count += oneIf(cell >= least)
	}
	return count
}

// countShared sets shared.
func (l *commonNeighbours) countShared() {
	for a, vertex := range l.middles {
		l.middle[vertex] = uint32(a + 1)
	}
	l.places = bulk.Resize(l.places, len(l.middles)+1)
	for a := 0; a < len(l.middles) && !l.scheduler.Stopped(); a++ {
		wedges, shared := l.wedgesOf(a)
		if len(wedges) == 0 || l.triangles[int(l.Start[l.u])+a] == 0 {
			continue
		}
		row := l.rowOf(a)
		for ; len(row) >= 2; row = row[2:] {
			addCommonBits2(shared, wedges, l.column(row[0].word), l.column(row[1].word), row[0].bits, row[1].bits)
		}
		if len(row) == 1 {
			addCommonBits(shared, wedges, l.column(row[0].word), row[0].bits)
		}
	}
}

//go:noinline
func addCommonBits(counts, chosen []uint32, column []uint64, row uint64) {
	counts = counts[:len(chosen)]
	for i, partner := range chosen {
		counts[i] += uint32(bits.OnesCount64(column[partner] & row))
	}
}

// addCommonBits2 is addCommonBits for two words at once.
//
//go:noinline
func addCommonBits2(counts, chosen []uint32, column, column2 []uint64, row, row2 uint64) {
	counts, column2 = counts[:len(chosen)], column2[:len(column)]
	for i, partner := range chosen {
		counts[i] += uint32(bits.OnesCount64(column[partner]&row) + bits.OnesCount64(column2[partner]&row2))
	}
}

// rowOf returns the mask of the middles adjacent to middle a. It is valid until
// the next call.
func (l *commonNeighbours) rowOf(a int) []rowWord {
	row := l.row[:0]
	if a >= l.lower {
		for word := range l.words() {
			if mask := l.column(word)[a-l.lower]; mask != 0 {
				row = append(row, rowWord{word, mask})
			}
		}
	} else {
		places := l.places[:selectFrom(l.places, l.Neighbours(l.middles[a]), l.middle, 1)]
		for i := 0; i < len(places); {
			w := rowWord{word: int(places[i] / 64)}
			for ; i < len(places) && int(places[i]/64) == w.word; i++ {
				w.bits |= 1 << (places[i] % 64)
			}
			row = append(row, w)
		}
	}
	l.row = row
	return row
}

// apexes returns the number of common neighbours of u and two partners.
func (l *commonNeighbours) apexes(a, b int) (count uint64) {
	for i := 0; i < len(l.masks); i += len(l.partners) {
		count += uint64(bits.OnesCount64(l.masks[i+a] & l.masks[i+b]))
	}
	return count
}
