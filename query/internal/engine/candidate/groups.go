package candidate

import "slices"

// searchSteps is what a search for one vertex in a list costs, in steps along the list.
const searchSteps = 24

// fewNeighbours is the degree up to which a vertex's links are read one by one,
// as grouping them would save nothing.
const fewNeighbours = 6

// A group is n links from one vertex that have the same label and lead to the
// same column.
type group struct {
	column int32
	link   link
	n      int32
}

// A summary is what all pairs need to know of a vertex's links.
type summary struct {
	groups []group // by the colours that they lead to
	higher []int32 // the neighbours that outrank it, of which even a hub has few
	links  []link  // beside those; only one if all are alike
}

// outranks reports whether y has more neighbours than x, or as many and comes later.
func (c *counter) outranks(y, x int32) bool {
	dy, dx := len(c.host.Neighbours(y)), len(c.host.Neighbours(x))
	return dy > dx || dy == dx && y > x
}

func (w *worker) summary(x int32) *summary {
	if s := w.summaries[x].Load(); s != nil {
		return s
	}
	out, in := w.host.Arcs(x)
	higher, links, alike := w.found[:0], w.labels[:0], true
	for i, y := range w.host.Neighbours(x) {
		l := linkOf(out[i], in[i])
		w.grouping.add(key{y: int32(w.host.Colour(y)), link: l}, 1)
		if w.outranks(y, x) {
			higher, links = append(higher, y), append(links, l)
			alike = alike && l == links[0]
		}
	}
	w.found, w.labels = higher, links
	if alike {
		links = links[:min(1, len(links))]
	}
	s := &summary{w.takeGroups(make([]group, 0, len(w.grouping.cells))), slices.Clone(higher), slices.Clone(links)}
	w.summaries[x].Store(s)
	return s
}

// takeGroups appends the groups in w.grouping, and empties it.
func (w *worker) takeGroups(dst []group) []group {
	for _, c := range w.grouping.cells {
		if c.n != 0 {
			dst = append(dst, group{c.y, c.link, int32(c.n)})
		}
	}
	w.grouping.reset()
	return dst
}

// A span is where a vertex's groups lie in worker.grouped. It is empty until they are made.
type span struct{ from, to uint32 }

// groups returns the links of x, but for one to the anchor, by the columns that
// they lead to. They are made once for all the pairs of one anchor.
func (w *worker) groups(x int32, s *summary) []group {
	if w.anchor == none {
		return s.groups
	}
	if at := w.spans[x]; at.to > 0 {
		return w.grouped[at.from:at.to]
	}
	neighbours, around := w.host.Neighbours(x), w.host.Neighbours(w.anchor)
	// Only the neighbours that x shares with the anchor have other columns than
	// their colours. They are found from the shorter list.
	if searchSteps*len(around) < len(neighbours) {
		for _, y := range around {
			if i, shared := slices.BinarySearch(neighbours, y); shared {
				w.regroup(x, i)
			}
		}
	} else {
		column, colours := w.column, w.colours
		for i, y := range neighbours {
			if column[y] >= colours {
				w.regroup(x, i)
			}
		}
	}
	if w.column[x] >= w.colours {
		w.grouping.add(key{y: w.column[w.anchor], link: w.columnKey(w.column[x]).link.reverse()}, -1)
	} else if len(w.grouping.cells) == 0 {
		return s.groups
	}
	for _, g := range s.groups {
		w.grouping.add(key{y: g.column, link: g.link}, int64(g.n))
	}
	from := len(w.grouped)
	w.grouped, w.spanned = w.takeGroups(w.grouped), append(w.spanned, x)
	w.spans[x] = span{uint32(from), uint32(len(w.grouped))}
	return w.grouped[from:]
}

// regroup moves the link to x's neighbour number i from that vertex's colour to its column.
func (w *worker) regroup(x int32, i int) {
	out, in := w.host.Arcs(x)
	y, l := w.host.Neighbours(x)[i], linkOf(out[i], in[i])
	w.grouping.add(key{y: w.column[y], link: l}, 1)
	w.grouping.add(key{y: int32(w.host.Colour(y)), link: l}, -1)
}

func (w *worker) forgetGroups() {
	for _, x := range w.spanned {
		w.spans[x] = span{}
	}
	w.grouped, w.spanned = w.grouped[:0], w.spanned[:0]
}
