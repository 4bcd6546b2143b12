package plain

import "orbitcat/query/internal/bulk"

// An upperNeighbourhood holds the triangles u < a < b of one bottom vertex u, as the graph on
// the neighbours above u. These are its members, numbered from 0. They are few
// even at a hub: each has at least u's degree.
type upperNeighbourhood struct {
	*graph
	member     []uint32 // by vertex: its number plus 1, or 0
	size       int
	ends       []int // by member a: where its triangles end
	upperEdges []upperEdge

	matrix bitMatrix
}

// An upperEdge joins two members, and so closes a triangle. It is listed under
// the middle vertex a.
type upperEdge struct {
	b   uint32 // the top vertex, as a member
	arc uint32 // from a to b
}

func newUpperNeighbourhood(g *graph) *upperNeighbourhood {
	return &upperNeighbourhood{graph: g, member: bulk.Make[uint32](g.Vertices())}
}

// open lists the triangles whose bottom vertex is u, and reports if there are any.
func (f *upperNeighbourhood) open(u uint32) bool {
	members := f.Above(u)
	if f.size = len(members); f.size < 2 {
		return false
	}
	for i, a := range members {
		f.member[a] = uint32(i + 1)
	}
	f.ends = bulk.Resize(f.ends, f.size+1)
	f.upperEdges = bulk.Resize(f.upperEdges, f.size*(f.size-1)/2+1)
	count := 0
	for i, a := range members[:f.size-1] {
		count += findUpperEdges(f.upperEdges[count:], f.Above(a), f.member, f.Up[a])
		f.ends[i+1] = count
	}
	f.ends[f.size], f.upperEdges = count, f.upperEdges[:count]
	fill(f.member, members, 0)
	return count > 0
}

// findUpperEdges lists the members among the heads of the arcs that start at first.
// It may write one triangle more than it finds.
//
//go:noinline
func findUpperEdges(dst []upperEdge, heads, member []uint32, first uint32) (count int) {
	for i, b := range heads {
		m := member[b]
		dst[count] = upperEdge{m - 1, first + uint32(i)}
		count += oneIf(m != 0)
	}
	return count
}

// upperEdgesOf returns the triangles whose middle vertex is member a.
func (f *upperNeighbourhood) upperEdgesOf(a int) []upperEdge {
	return f.upperEdges[f.ends[a]:f.ends[a+1]]
}

// fillMatrix makes the adjacency matrix of the open upper neighbourhood.
func (f *upperNeighbourhood) fillMatrix() {
	m := &f.matrix
	m.reset(f.size)
	for a := range f.size {
		for _, t := range f.upperEdgesOf(a) {
			m.upper[int(t.b/64)*m.stride+a] |= 1 << (t.b % 64)
		}
	}
	m.mirror()
}
