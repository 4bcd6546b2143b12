package listing

import (
	"orbitcat/query/host"
	"orbitcat/query/internal/bulk"
)

// rowLimit is the largest number of (column, link) pairs that are tallied in a
// flat array. With more, each link goes straight to its leaf.
const rowLimit = 1 << 18

// classes groups the end of the queue by column.
type classes struct {
	list    []class
	of      []int32 // by column: scratch for group, all zero between uses
	members []member
	row     []int64 // by column×links + link; all zero between uses
	used    []int32 // the entries of row that are not zero
}

type class struct {
	column     int32
	start, end int32 // in members
}

type member struct{ vertex, place int32 }

func (c class) size() int64 { return int64(c.end - c.start) }

func (w *walker) membersOf(c class) []member { return w.classes.members[c.start:c.end] }

// group returns the classes of the vertices in queue[from:].
func (w *walker) group(from int) []class {
	c := &w.classes
	c.of, c.members = bulk.AtLeast(c.of, w.columnCount()), bulk.AtLeast(c.members, len(w.queue))
	list, of, members, states := c.list[:0], c.of, c.members, w.states
	for _, v := range w.queue[from:] {
		column := states[v].column
		if of[column] == 0 {
			list = append(list, class{column: column})
		}
		of[column]++
	}
	var end int32
	for i := range list {
		k := &list[i]
		k.start, k.end, of[k.column] = end, end+of[k.column], end
		end = k.end
	}
	for i, v := range w.queue[from:] {
		next := &of[states[v].column]
		members[*next] = member{v, int32(from + i)}
		*next++
	}
	for _, k := range list {
		of[k.column] = 0
	}
	c.list = list
	return list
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
		c.row = bulk.AtLeast(c.row, w.columnCount()*w.links)
		c.used = bulk.AtLeast(c.used, len(c.row)+1)
	}
	for i, a := range list {
		withX := w.extended(prefix, a.column)
		if a.size() > 1 {
			w.add(key{parent: withX, step: a.column}, a.size()*(a.size()-1)/2)
		}
		for _, b := range list[i+1:] {
			w.add(key{parent: withX, step: b.column}, a.size()*b.size())
		}
		var steps int
		switch {
		case w.links == 2 && w.colours <= fewColours:
			steps = w.tallyPlainLinks(withX, a)
		case flat:
			steps = w.tallyLinks(withX, a)
		default:
			steps = w.addLinks(withX, a)
		}
		w.scanned += int64(steps)
		if !w.poll(steps + len(list)) {
			return
		}
	}
}

// tallyLinks counts the links from a class to vertices that can follow, and
// returns the number of links that it read. It is the engine's inner loop, and
// has no branch on the data, as which neighbours can follow is hard to predict.
func (w *walker) tallyLinks(withX int32, a class) (steps int) {
	row, used, links := w.classes.row, w.classes.used, int32(w.links)
	n := 0
	for _, x := range w.membersOf(a) {
		steps += len(w.host.Neighbours(x.vertex))
		n = w.tallyLinksOf(x, n)
	}
	for _, entry := range used[:n] {
		w.add(key{withX, entry / links, uint32(entry % links)}, row[entry])
		row[entry] = 0
	}
	return steps
}

// tallyLinksOf adds one vertex's links to the row, of which n entries are in
// use, and returns how many then are.
func (w *walker) tallyLinksOf(x member, n int) int {
	row, used, states, links, radix := w.classes.row, w.classes.used, w.states, int32(w.links), int32(w.radix)
	neighbours := w.host.Neighbours(x.vertex)
	out, in := w.host.Arcs(x.vertex)
	out, in = out[:len(neighbours)], in[:len(neighbours)]
	for i, y := range neighbours {
		s := states[y]
		entry := s.column*links + int32(out[i])*radix + int32(in[i])
		old, one := row[entry], s.follows(x)
		row[entry], used[n] = old+one, entry
		n += int((old - 1) >> 63 & one)
	}
	return n
}

// follows returns 1 if the vertex can be placed after x, and otherwise 0.
func (s state) follows(x member) int64 { return int64(uint32(x.place-s.place) >> 31) }

// fewColours is the number of vertex colours up to which it is cheaper to look
// at every column in play than to note which were met.
const fewColours = 4

// tallyPlainLinks is tallyLinks for links that are all alike, and few colours.
func (w *walker) tallyPlainLinks(withX int32, a class) (steps int) {
	row := w.classes.row
	steps = tallyColumns(row, w.states, w.host, w.membersOf(a))
	flush := func(column int32) {
		if n := row[column]; n != 0 {
			w.add(key{withX, column, 1}, n)
			row[column] = 0
		}
	}
	for colour := range w.colours {
		flush(colour)
	}
	for _, b := range w.classes.list {
		flush(b.column)
	}
	return steps
}

// tallyColumns stands apart so that its loop keeps all it needs in registers.
func tallyColumns(row []int64, states []state, g *host.Graph, members []member) (steps int) {
	for _, x := range members {
		neighbours := g.Neighbours(x.vertex)
		steps += len(neighbours)
		for _, y := range neighbours {
			s := states[y]
			row[s.column] += s.follows(x)
		}
	}
	return steps
}

// addLinks is tallyLinks for hosts with too many labels for a flat array.
func (w *walker) addLinks(withX int32, a class) (steps int) {
	for _, x := range w.membersOf(a) {
		neighbours := w.host.Neighbours(x.vertex)
		out, in := w.host.Arcs(x.vertex)
		steps += len(neighbours)
		for i, y := range neighbours {
			if s := w.states[y]; s.place > x.place && w.err == nil {
				w.add(key{withX, s.column, w.link(out[i], in[i])}, 1)
			}
		}
	}
	return steps
}
