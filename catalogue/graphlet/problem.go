package graphlet

import "math/bits"

// A problem is a graph and the orderings of its vertices that a search may
// choose among. Sets of vertices are bit masks.
//
// The vertices that are not yet placed wait in a list of pools, and the next
// vertex comes from the first pool. For the native form the pools are the roots
// and the rest. GEOMINE splits each pool further by sums within the pool, which
// no other pool affects, so a pool need not be split until it comes first.
type problem struct {
	n, roots          int
	directed, geomine bool
	matrix            []uint16
	vertexBits        int // the width of the largest vertex colour
	edgeBits          int
	pools             []pool // the nodes of all lists; a search drops them as it backs up
	labelling         []int  // the result
}

// A pool is a node in a list of sets of vertices. Lists share their tails.
type pool struct {
	vertices uint64
	next     int
}

const noPool = -1

func (p *problem) load(f Form, directed bool, kind Kind, geomine bool) {
	n := f.Order(directed)
	p.n, p.roots, p.directed, p.geomine = n, min(int(kind), n), directed, geomine
	p.matrix, p.labelling = resize(p.matrix, n*n), resize(p.labelling, n)
	var colours, edges uint16
	matrix := p.matrix
	for j := range n {
		column := f[FormLen(j, directed):]
		for i, c := range column[:j] {
			back := c
			if directed {
				back = column[2*j-i]
			}
			matrix[i*n+j], matrix[j*n+i] = c, back
			edges |= c | back
		}
		matrix[j*n+j] = column[j]
		colours |= column[j]
	}
	p.vertexBits, p.edgeBits = bits.Len16(colours), bits.Len16(edges)
}

func (p *problem) at(u, v int) uint16 { return p.matrix[u*p.n+v] }

// below returns the set of the first n vertices.
func below(n int) uint64 { return 1<<uint(n) - 1 }

// twins reports whether exchanging u and v is an automorphism of the subgraph
// that they and the vertices in among induce.
func (p *problem) twins(u, v int, among uint64) bool {
	if p.at(u, u) != p.at(v, v) || p.at(u, v) != p.at(v, u) {
		return false
	}
	for among &^= 1<<uint(u) | 1<<uint(v); among != 0; among &= among - 1 {
		w := bits.TrailingZeros64(among)
		if p.at(u, w) != p.at(v, w) || p.directed && p.at(w, u) != p.at(w, v) {
			return false
		}
	}
	return true
}

// firstList returns the list of pools before any vertex is placed.
func (p *problem) firstList() int {
	p.pools = p.pools[:0]
	return p.push(below(p.roots), p.push(below(p.n)&^below(p.roots), noPool))
}

// push returns the list with a pool of the vertices, if any, in front.
func (p *problem) push(vertices uint64, list int) int {
	if vertices == 0 {
		return list
	}
	p.pools = append(p.pools, pool{vertices, list})
	return len(p.pools) - 1
}

// pop returns the vertices that may be placed next, and the list after them.
func (p *problem) pop(list int) (vertices uint64, rest int) {
	for {
		first := p.pools[list]
		if !p.geomine || first.vertices&(first.vertices-1) == 0 {
			return first.vertices, first.next
		}
		if list = p.split(first); p.pools[list].vertices == first.vertices {
			return first.vertices, first.next
		}
	}
}

// split replaces a pool by its parts of equal sum towards the pool, ascending.
func (p *problem) split(whole pool) int {
	var sums [searchOrder]int32
	for us := whole.vertices; us != 0; us &= us - 1 {
		u := bits.TrailingZeros64(us)
		for vs := whole.vertices; vs != 0; vs &= vs - 1 {
			sums[u] += int32(p.at(u, bits.TrailingZeros64(vs)))
		}
	}
	list := whole.next
	for left := whole.vertices; left != 0; {
		var part uint64
		top := int32(-1)
		for us := left; us != 0; us &= us - 1 {
			sum := sums[bits.TrailingZeros64(us)]
			if sum > top {
				top, part = sum, 0
			}
			if sum == top {
				part |= us & -us
			}
		}
		list = p.push(part, list)
		left &^= part
	}
	return list
}

// anyOrder reports whether a pool's vertices may be placed in every order,
// which is so if placing some never splits the others.
func (p *problem) anyOrder(vertices uint64) bool {
	if !p.geomine {
		return true
	}
	u := bits.TrailingZeros64(vertices)
	for vs := vertices & (vertices - 1); vs != 0; vs &= vs - 1 {
		if !p.twins(u, bits.TrailingZeros64(vs), vertices) {
			return false
		}
	}
	return true
}
