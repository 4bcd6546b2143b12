package plain

import "orbitcat/query/internal/bulk"

// A fan holds the triangles u < a < b of one bottom vertex u, as the graph on
// the neighbours above u. These are its members, numbered from 0. They are few
// even at a hub: each has at least u's degree.
type fan struct {
	*graph
	member []uint32 // by vertex: its number plus 1, or 0
	size   int
	ends   []int // by member a: where its blades end
	blades []blade

	matrix bitMatrix
}

// A blade is a triangle of a fan, listed under its middle vertex a.
type blade struct {
	b   uint32 // the top vertex, as a member
	arc uint32 // from a to b
}

func newFan(g *graph) *fan { return &fan{graph: g, member: bulk.Make[uint32](g.vertices())} }

// open lists the triangles whose bottom vertex is u, and reports if there are any.
func (f *fan) open(u uint32) bool {
	members := f.above(u)
	if f.size = len(members); f.size < 2 {
		return false
	}
	for i, a := range members {
		f.member[a] = uint32(i + 1)
	}
	f.ends = bulk.Resize(f.ends, f.size+1)
	f.blades = bulk.Resize(f.blades, f.size*(f.size-1)/2+1)
	count := 0
	for i, a := range members[:f.size-1] {
		count += findBlades(f.blades[count:], f.above(a), f.member, f.up[a])
		f.ends[i+1] = count
	}
	f.ends[f.size], f.blades = count, f.blades[:count]
	fill(f.member, members, 0)
	return count > 0
}

// findBlades lists the members among the heads of the arcs that start at first.
// It may write one blade more than it finds.
//
//go:noinline
func findBlades(dst []blade, heads, member []uint32, first uint32) (count int) {
	for i, b := range heads {
		m := member[b]
		dst[count] = blade{m - 1, first + uint32(i)}
		count += oneIf(m != 0)
	}
	return count
}

// bladesOf returns the triangles whose middle vertex is member a.
func (f *fan) bladesOf(a int) []blade { return f.blades[f.ends[a]:f.ends[a+1]] }

// fillMatrix makes the adjacency matrix of the open fan.
func (f *fan) fillMatrix() {
	m := &f.matrix
	m.reset(f.size)
	for a := range f.size {
		for _, t := range f.bladesOf(a) {
			m.upper[int(t.b/64)*m.stride+a] |= 1 << (t.b % 64)
		}
	}
	m.mirror()
}
