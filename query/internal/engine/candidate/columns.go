package candidate

import "slices"

// none is the anchor of a worker that has none.
const none = -1

// A column is a vertex's colour and its links from the ends of a pair. Those below
// the number of colours have no link, and are those colours. Any other extends a
// shorter column by a link from one of these ends.
const (
	fromAnchor = iota
	fromOther
)

func (w *worker) extended(column int32, end int32, l link) int32 {
	return w.colours + w.columns.place(key{x: column, y: end, link: l})
}

// columnKey returns the shorter column as x, the end as y, and the link.
func (w *worker) columnKey(column int32) key { return w.columns.cells[column-w.colours].key }

func (w *worker) shorter(column int32) int32 { return w.columnKey(column).x }

// A profile holds the counts around a vertex that is the only end so far.
type profile struct{ sizes, links []cell }

// keptDegree is the degree from which a vertex's profile is kept for later pairs.
const keptDegree = 12

// setAnchor makes u the anchor, unless it is already.
func (w *worker) setAnchor(u int32) {
	if u == w.anchor {
		return
	}
	w.dropAnchor()
	neighbours := w.host.Neighbours(u)
	w.mark(u, fromAnchor)
	p, known := w.profiles[u]
	if !known {
		w.join(u)
		if len(neighbours) < keptDegree {
			p = w.spare
		}
		p = profile{w.sizes.appendNonZero(p.sizes[:0]), w.links.appendNonZero(p.links[:0])}
		w.sizes.reset()
		w.links.reset()
		if len(neighbours) < keptDegree {
			w.spare = p
		} else {
			w.profiles[u], w.profiled = p, w.profiled+2+len(p.sizes)+len(p.links)
		}
	}
	for _, x := range neighbours {
		w.column[x], w.joined[x] = w.joined[x], 0
	}
	w.anchor, w.profile = u, p
}

func (w *worker) dropAnchor() {
	if w.anchor == none {
		return
	}
	for _, x := range w.host.Neighbours(w.anchor) {
		w.column[x] = int32(w.host.Colour(x))
	}
	w.anchor = none
	w.forgetGroups()
}

// mark sets w.joined for the neighbours of an end, the anchor excepted.
func (w *worker) mark(v, end int32) {
	out, in := w.host.Arcs(v)
	var before, after int32
	var last link
	for i, x := range w.host.Neighbours(v) {
		if x == w.anchor {
			continue
		}
		if l := linkOf(out[i], in[i]); l != last || w.column[x] != before {
			before, last = w.column[x], l
			after = w.extended(before, end, l)
		}
		w.joined[x] = after
	}
}

// join adds to w.sizes and w.links what changes when the marked vertex v becomes
// an end: it leaves its own column, and its neighbours move to longer ones.
func (w *worker) join(v int32) {
	if w.column[v] >= w.colours {
		w.sizes.add(key{x: w.column[v]}, -1)
	}
	if w.job.MaxOrder == maxOrder {
		w.prefetch(w.host.Neighbours(v))
	}
	for _, x := range w.host.Neighbours(v) {
		if x == w.anchor {
			continue
		}
		w.sizes.add(key{x: w.joined[x]}, 1)
		if w.column[x] >= w.colours {
			w.sizes.add(key{x: w.column[x]}, -1)
		}
		if w.job.MaxOrder == maxOrder {
			w.readLinks(x)
		}
	}
	// Each link has been moved at one end at a time, as if the other had stayed.
	for _, c := range w.moved.cells {
		w.addLinks(c.x, c.y, c.link, c.n)
		w.addLinks(w.shorter(c.x), c.y, c.link, -c.n)
	}
	// A link between two of v's neighbours moves at both ends, so it is now at
	// each of the two half-way places, and has been taken twice from its old one.
	for _, c := range w.inner.cells {
		x, y := w.shorter(c.x), w.shorter(c.y)
		w.addLinks(c.x, c.y, c.link, c.n)
		w.addLinks(c.x, y, c.link, -c.n)
		w.addLinks(x, c.y, c.link, -c.n)
		w.addLinks(x, y, c.link, c.n)
	}
	// The links to v itself have moved too, but are now part of the columns.
	for i := 0; w.job.MaxOrder == maxOrder && i < len(w.sizes.cells); i++ {
		c := w.sizes.cells[i]
		if k := w.columnKey(c.x); w.anchor == none || k.y == fromOther {
			w.addLinks(w.column[v], c.x, k.link, -c.n)
		}
	}
	w.moved.reset()
	w.inner.reset()
}

// prefetch touches what readLinks will read. These loads do not wait for each other,
// so the processor fetches them from memory together.
func (w *worker) prefetch(vertices []int32) {
	var sum int32
	for _, x := range vertices[:min(len(vertices), 256)] {
		sum += w.host.Neighbours(x)[0]
		if s := w.summaries[x].Load(); s != nil {
			sum += s.groups[0].n
			for i := 0; i < len(s.higher); i += 16 {
				sum += s.higher[i]
			}
			if at := w.spans[x]; at.to > at.from {
				sum += w.grouped[at.from].n
			}
		}
	}
	w.fetched = sum
}

// readLinks counts the links of a marked vertex in w.moved, and those to another
// marked vertex that outranks it in w.inner.
func (w *worker) readLinks(x int32) {
	joined, column := w.joined, w.joined[x]
	neighbours := w.host.Neighbours(x)
	if len(neighbours) > fewNeighbours {
		s := w.summary(x)
		for _, g := range w.groups(x, s) {
			w.moved.add(key{x: column, y: g.column, link: g.link}, int64(g.n))
		}
		// The marked ones are picked out first, in a loop without a branch.
		w.found = slices.Grow(w.found[:0], len(s.higher))
		found, size := w.found[:len(s.higher)], 0
		for i, y := range s.higher {
			found[size] = int32(i)
			size += int(uint32(-joined[y]) >> 31)
		}
		for _, i := range found[:size] {
			w.inner.add(key{x: column, y: joined[s.higher[i]], link: s.links[min(int(i), len(s.links)-1)]}, 1)
		}
		return
	}
	out, in := w.host.Arcs(x)
	for i, y := range neighbours {
		if y == w.anchor {
			continue
		}
		l := linkOf(out[i], in[i])
		w.moved.add(key{x: column, y: w.column[y], link: l}, 1)
		if joined[y] != 0 && w.outranks(y, x) {
			w.inner.add(key{x: column, y: joined[y], link: l}, 1)
		}
	}
}

// addLinks counts n more links between two columns, unless neither touches an end.
// With no link, it counts pairs of vertices that are not adjacent.
func (w *worker) addLinks(x, y int32, l link, n int64) {
	if x < y || x == y && l.reverse() < l {
		x, y, l = y, x, l.reverse()
	}
	if x >= w.colours {
		w.links.add(key{x: x, y: y, link: l}, n)
	}
}
