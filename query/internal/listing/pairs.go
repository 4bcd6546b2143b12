package listing

// rowLimit is the largest number of (column, link) pairs that are tallied in a
// flat array. With more, each link goes straight to its leaf.
const rowLimit = 1 << 18

// classes groups the end of the queue by column.
type classes struct {
	list    []class
	of      []int32 // by column: its place in list, plus 1
	earlier []int32 // by place in the queue: the previous member of the class, or -1
	row     []int64 // by column×links + link; all zero between uses
	used    []int32 // the entries of row that are not zero
}

type class struct {
	column int32
	last   int32 // the place of its last member
	size   int64
}

// group returns the classes of the vertices in queue[from:].
func (w *walker) group(from int) []class {
	c := &w.classes
	c.of, c.earlier = atLeast(c.of, w.columnCount()), atLeast(c.earlier, len(w.queue))
	list, of, earlier, states := c.list[:0], c.of, c.earlier, w.states
	for i, v := range w.queue[from:] {
		column := states[v].column
		if of[column] == 0 {
			list = append(list, class{column: column, last: -1})
			of[column] = int32(len(list))
		}
		k := &list[of[column]-1]
		earlier[from+i], k.last = k.last, int32(from+i)
		k.size++
	}
	for _, k := range list {
		of[k.column] = 0
	}
	c.list = list
	return list
}

// atLeast returns s, or a copy padded with zeros, with at least n elements.
func atLeast[T any](s []T, n int) []T {
	if len(s) >= n {
		return s
	}
	return append(s, make([]T, n-len(s))...)
}

// countPairs counts the ways to end a set with two more vertices x and y,
// without placing either. x is in queue[from:], and y is
//
//	prefix     prefix     prefix
//	 /   \      /   \      /
//	x     y    x --- y    x --- y
//
// also in the queue, apart from x or linked to it, or a fresh neighbour of x.
// The last two cases are found along x's links. The first is a product of class
// sizes, which takes in the second case too; settle takes that out again.
func (w *walker) countPairs(prefix int32, from int) {
	list := w.group(from)
	flat := w.columnCount() <= rowLimit/w.links
	if c := &w.classes; flat {
		c.row = atLeast(c.row, w.columnCount()*w.links)
		c.used = atLeast(c.used, len(c.row)+1)
	}
	for i, a := range list {
		withX := w.extended(prefix, a.column)
		if a.size > 1 {
			w.add(key{parent: withX, step: a.column}, a.size*(a.size-1)/2)
		}
		for _, b := range list[i+1:] {
			w.add(key{parent: withX, step: b.column}, a.size*b.size)
		}
		var steps int
		if flat {
			steps = w.tallyLinks(withX, a)
		} else {
			steps = w.addLinks(withX, a)
		}
		w.scanned += int64(steps)
		if !w.poll(steps + len(list)) {
			return
		}
	}
}

// tallyLinks counts the links from a class to vertices that can follow. It is
// the engine's inner loop, and has no branch on the data, as which neighbours
// can follow is hard to predict. It returns the number of links that it read.
func (w *walker) tallyLinks(withX int32, a class) (steps int) {
	c := &w.classes
	row, used, states, links, radix := c.row, c.used, w.states, int32(w.links), int32(w.radix)
	n := 0
	for at := a.last; at >= 0; at = c.earlier[at] {
		neighbours := w.host.Neighbours(w.queue[at])
		steps += len(neighbours)
		if links == 2 {
			for _, y := range neighbours {
				s := states[y]
				n = bump(row, used, n, 2*s.column+1, s.place, at)
			}
			continue
		}
		out, in := w.host.Arcs(w.queue[at])
		out, in = out[:len(neighbours)], in[:len(neighbours)]
		for i, y := range neighbours {
			s := states[y]
			n = bump(row, used, n, s.column*links+int32(out[i])*radix+int32(in[i]), s.place, at)
		}
	}
	for _, entry := range used[:n] {
		w.add(key{withX, entry / links, uint32(entry % links)}, row[entry])
		row[entry] = 0
	}
	return steps
}

// bump adds 1 to row[entry] if place > at, and returns the new length of used.
func bump(row []int64, used []int32, n int, entry, place, at int32) int {
	follows := int64(uint32(at-place) >> 31)
	old := row[entry]
	row[entry], used[n] = old+follows, entry
	return n + int((old-1)>>63&follows)
}

// addLinks is tallyLinks for hosts with too many labels for a flat array.
func (w *walker) addLinks(withX int32, a class) (steps int) {
	for at := a.last; at >= 0 && w.err == nil; at = w.classes.earlier[at] {
		neighbours := w.host.Neighbours(w.queue[at])
		out, in := w.host.Arcs(w.queue[at])
		steps += len(neighbours)
		for i, y := range neighbours {
			if s := w.states[y]; s.place > at {
				w.add(key{withX, s.column, w.link(out[i], in[i])}, 1)
			}
		}
	}
	return steps
}
