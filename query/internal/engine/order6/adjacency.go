package order6

import "orbitcat/query/internal/bulk"

// A span is the places from first up to end.
type span struct{ first, end uint32 }

// An adjacency holds a domain of arcs: for each tail, the places of its heads in
// their domain. Several may share their heads.
type adjacency struct {
	rows  []span
	heads []uint32
	arcs  int
}

func (a *adjacency) row(tail uint32) []uint32 { return a.heads[a.rows[tail].first:a.rows[tail].end] }

// choose makes a the chosen rows of another adjacency.
func (a *adjacency) choose(from *adjacency, tails []uint32) {
	a.rows, a.heads = bulk.Resize(a.rows, len(tails)), from.heads
	arcs := 0
	for i, tail := range tails {
		r := from.rows[tail]
		a.rows[i], arcs = r, arcs+int(r.end-r.first)
	}
	a.arcs = arcs
}

// reverse makes a the reverse of an adjacency with so many heads. Its rows ascend.
func (a *adjacency) reverse(of *adjacency, heads int) {
	a.rows, a.heads = bulk.Zeroed(a.rows, heads), bulk.Resize(a.heads, len(of.heads))
	rows := a.rows
	a.arcs = of.arcs
	for _, head := range of.heads {
		rows[head].end++
	}
	var first uint32
	for i, r := range rows {
		rows[i], first = span{first, first}, first+r.end
	}
	for tail := range uint32(len(of.rows)) {
		for _, head := range of.row(tail) {
			a.heads[rows[head].end] = tail
			rows[head].end++
		}
	}
}

// An expansion is the arcs from some vertices, and the vertices that they reach.
type expansion struct {
	adjacency
	members []uint32 // the tails, and then the other heads
}

// expand finds the arcs of an adjacency from some tails. places is scratch, with
// a zero for each head.
func (e *expansion) expand(from *adjacency, tails, places []uint32) {
	size := 0
	e.rows = bulk.Resize(e.rows, len(tails))
	for i, tail := range tails {
		places[tail] = uint32(i + 1)
		end := size + len(from.row(tail))
		e.rows[i], size = span{uint32(size), uint32(end)}, end
	}
	e.heads, e.members = bulk.Resize(e.heads, size), bulk.Resize(e.members, min(len(tails)+size, len(places))+1)
	members := copy(e.members, tails)
	e.arcs = size
	for i, tail := range tails {
		members = number(e.row(uint32(i)), from.row(tail), places, e.members, members)
	}
	e.members = e.members[:members]
	for _, v := range e.members {
		places[v] = 0
	}
}

// number sets dst to the places of some vertices among the members, which the
// new ones join. It returns the number of members, and may write one more.
//
//go:noinline
func number(dst, vertices, places, members []uint32, count int) int {
	dst = dst[:len(vertices)]
	for i, v := range vertices {
		place := places[v]
		members[count] = v
		count += oneIf(place == 0)
		if place == 0 {
			place = uint32(count)
		}
		places[v], dst[i] = place, place-1
	}
	return count
}

// induce makes a the arcs of another adjacency among some of its vertices.
func (a *adjacency) induce(from *adjacency, vertices, places []uint32) {
	a.between(from, vertices, vertices, places)
}

// between makes a the arcs of another adjacency from some tails to some heads. The
// heads and the rows ascend. places is scratch, with a zero for each vertex.
func (a *adjacency) between(from *adjacency, tails, heads, places []uint32) {
	// A row that is so many times as long as the heads is searched, and not read.
	const longRow = 24
	for i, v := range heads {
		places[v] = uint32(i + 1)
	}
	a.rows, a.heads = bulk.Resize(a.rows, len(tails)), a.heads[:0]
	for i, v := range tails {
		row, first := from.row(v), len(a.heads)
		if len(row) > longRow*len(heads) {
			a.heads = appendShared(a.heads, heads, row)
		} else {
			all := bulk.Grow(a.heads, min(len(row), len(heads))+1)
			a.heads = all[:first+placesOf(all[first:cap(all)], row, places)]
		}
		a.rows[i] = span{uint32(first), uint32(len(a.heads))}
	}
	for _, v := range heads {
		places[v] = 0
	}
	a.arcs = len(a.heads)
}

// appendShared appends the places of those of some vertices that a row has too. Both ascend.
func appendShared(dst, vertices, row []uint32) []uint32 {
	for place, v := range vertices {
		row = row[search32(row, v):]
		if len(row) > 0 && row[0] == v {
			dst = append(dst, uint32(place))
		}
	}
	return dst
}

// search32 returns how many of some ascending vertices are less than v. It has no
// branch that depends on them.
func search32(vertices []uint32, v uint32) int {
	if len(vertices) == 0 {
		return 0
	}
	first := 0
	for size := len(vertices); size > 1; {
		half := size / 2
		first += half & -oneIf(vertices[first+half-1] < v)
		size -= half
	}
	return first + oneIf(vertices[first] < v)
}

// placesOf lists the places of the vertices that have one. It may write one more.
//
//go:noinline
func placesOf(dst, vertices, places []uint32) (count int) {
	for _, v := range vertices {
		dst[count] = places[v] - 1
		count += oneIf(places[v] != 0)
	}
	return count
}

// oneIf compiles to no branch, which keeps filters fast on unpredictable data.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
