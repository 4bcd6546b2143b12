package plain

import "math/bits"

// A fan holds the triangles u < a < b of one bottom vertex u, as the graph on
// the neighbours above u. These are its members, numbered from 0. They are few
// even at a hub: each has at least u's degree.
type fan struct {
	*graph
	member []uint32 // by vertex: its number plus 1, or 0
	size   int
	ends   []int // by member a: where its blades end
	blades []blade

	// matrix is the members' adjacency matrix, a word column after another:
	// bit b%64 of matrix[b/64*size+a] says that a and b are adjacent.
	matrix []uint64
	words  int
}

// A blade is a triangle of a fan, listed under its middle vertex a.
type blade struct {
	b   uint32 // the top vertex, as a member
	arc uint32 // from a to b
}

func newFan(g *graph) *fan { return &fan{graph: g, member: make([]uint32, g.vertices())} }

// open lists the triangles whose bottom vertex is u, and reports if there are any.
func (f *fan) open(u uint32) bool {
	members := f.above(u)
	if f.size = len(members); f.size < 2 {
		return false
	}
	for i, a := range members {
		f.member[a] = uint32(i + 1)
	}
	f.ends = resize(f.ends, f.size+1)
	f.blades = resize(f.blades, f.size*(f.size-1)/2+1)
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

// column returns one word of every row of the matrix.
func (f *fan) column(word int) []uint64 { return f.matrix[word*f.size:][:f.size] }

// fillMatrix makes the matrix of the open fan.
func (f *fan) fillMatrix() {
	f.words = (f.size + 63) / 64
	f.matrix = zeroed(f.matrix, f.words*f.size)
	matrix, size := f.matrix, f.size
	for a := range size {
		column, bit := f.column(a/64), uint64(1)<<(a%64)
		for _, t := range f.bladesOf(a) {
			column[t.b] |= bit
			matrix[int(t.b/64)*size+a] |= 1 << (t.b % 64)
		}
	}
}

// common returns the number of members adjacent to both a and b.
func (f *fan) common(a, b int) (count int) {
	for i := 0; i < len(f.matrix); i += f.size {
		count += bits.OnesCount64(f.matrix[i+a] & f.matrix[i+b])
	}
	return count
}
