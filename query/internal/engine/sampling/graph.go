package sampling

import (
	"math/bits"
	"slices"

	"orbitcat/query/host"
	"orbitcat/query/internal/bulk"
)

// A graph is the host with its vertices renumbered by descending degree. So the
// hubs, which most samples hold, lie together, and a vertex's first neighbour
// is one of the highest degree: its heaviest.
type graph struct {
	rank       []uint32 // by the host's vertex
	vertices   []vertex
	neighbours []uint32
	colours    []uint16
	links      []uint32 // the codes of the links, beside neighbours; nil if all are 1

	// The links among the first inMatrix vertices are also cells of a matrix.
	matrix     []uint32
	inMatrix   uint32
	cellShift  uint32 // a cell has 1<<cellShift bits
	rowBits    uint32
	signatures []uint64 // of each vertex's neighbours, if some vertex is outside the matrix
	// The first vertices then also have a bit for each vertex, which is set for their neighbours.
	hubRows        []uint64
	hubs, hubWords uint32
}

type vertex struct {
	start, degree uint32 // in neighbours
	heaviest      uint32
}

func signatureBit(v uint32) uint32 { return v * 0x9e3779b1 >> 26 }

// graphBytes returns the size of a host's graph without its matrix.
func graphBytes(h *host.Graph, l *keyLayout) int64 {
	perLink := int64(8)
	if l.linkBits > 1 {
		perLink = 16
	}
	return 30*int64(h.Len()) + perLink*int64(h.Links())
}

func newGraph(h *host.Graph, l *keyLayout, matrixBytes int64) *graph {
	n := h.Len()
	g := &graph{rank: make([]uint32, n), vertices: make([]vertex, n), colours: make([]uint16, n),
		neighbours: bulk.Make[uint32](2 * h.Links())}
	if l.linkBits > 1 {
		g.links = bulk.Make[uint32](len(g.neighbours))
	}
	order := byDegree(h)
	var start uint32
	for v, old := range order {
		g.rank[old], g.colours[v], g.vertices[v].start = uint32(v), h.Colour(old), start
		start += uint32(len(h.Neighbours(old)))
	}
	for v, old := range order {
		out, in := h.Arcs(old)
		for i, neighbour := range h.Neighbours(old) {
			u := &g.vertices[g.rank[neighbour]]
			at := u.start + u.degree
			g.neighbours[at] = uint32(v)
			if g.links != nil {
				g.links[at] = l.code(in[i], out[i])
			}
			if u.degree++; u.degree == 1 {
				u.heaviest = uint32(v)
			}
		}
	}
	g.index(l, matrixBytes)
	return g
}

// byDegree returns the vertices by descending degree, and ascending among equals.
func byDegree(h *host.Graph) []int32 {
	lacking := make([]int32, h.Len()) // the vertices that each is not joined to
	for v := range lacking {
		lacking[v] = int32(h.Len() - len(h.Neighbours(int32(v))))
	}
	return bulk.Order(lacking)
}

// index makes the matrix and the hubs' rows, each of at most the given size, and the signatures.
func (g *graph) index(l *keyLayout, matrixBytes int64) {
	g.cellShift = uint32(bits.Len(l.linkBits - 1))
	for size := uint64(len(g.vertices)); ; size = size * 7 / 8 {
		// Rows of an odd number of words do not crowd into a few sets of the cache.
		if rowBits := (size<<g.cellShift/64 + 1 | 1) * 64; size*(rowBits/8) <= uint64(matrixBytes) {
			g.inMatrix, g.rowBits = uint32(size), uint32(rowBits)
			break
		}
	}
	g.matrix = bulk.Make[uint32](int(g.inMatrix * g.rowBits / 32))
	for v := range g.inMatrix {
		for i, u := range g.around(v) {
			if u >= g.inMatrix {
				break
			}
			at := v*g.rowBits + u<<g.cellShift
			g.matrix[at/32] |= g.linkAt(v, i) << (at % 32)
		}
	}
	if int(g.inMatrix) < len(g.vertices) {
		g.signatures = make([]uint64, len(g.vertices))
		for v := range g.signatures {
			for _, u := range g.around(uint32(v)) {
				g.signatures[v] |= 1 << signatureBit(u)
			}
		}
		g.hubWords = uint32(len(g.vertices)/64 + 1)
		g.hubs = uint32(min(matrixBytes/8/int64(g.hubWords), int64(g.inMatrix)))
		g.hubRows = bulk.Make[uint64](int(g.hubs * g.hubWords))
		for v := range g.hubs {
			for _, u := range g.around(v) {
				g.hubRows[v*g.hubWords+u/64] |= 1 << (u % 64)
			}
		}
	}
}

func (g *graph) around(v uint32) []uint32 {
	x := &g.vertices[v]
	return g.neighbours[x.start:][:x.degree]
}

// linkAt returns the code of the link from v to its i-th neighbour.
func (g *graph) linkAt(v uint32, i int) uint32 {
	if g.links == nil {
		return 1
	}
	return g.links[g.vertices[v].start+uint32(i)]
}

// cell returns the code of the link between two vertices of the matrix, below other bits.
func (g *graph) cell(u, v uint32) uint32 {
	at := u*g.rowBits + v<<(g.cellShift%32)
	return g.matrix[at/32] >> (at % 32)
}

// hubBit returns 1 if a hub is linked to u, and otherwise 0.
func (g *graph) hubBit(hub, u uint32) uint32 {
	return uint32(g.hubRows[hub*g.hubWords+u/64] >> (u % 64) & 1)
}

// search returns the code of the link from u to an earlier vertex, or 0, without the matrix.
func (g *graph) search(u, v uint32) uint32 {
	if v < g.hubs {
		if linked := g.hubBit(v, u); linked == 0 || g.links == nil {
			return linked
		}
	}
	around, end := g.around(u), 8 // v is mostly among the first, as the degrees descend
	for end < len(around) && around[end-1] < v {
		end *= 4
	}
	if i, found := slices.BinarySearch(around[:min(end, len(around))], v); found {
		return g.linkAt(u, i)
	}
	return 0
}

// adjacent returns 1 if two vertices of a plain graph are linked, and otherwise 0.
func (g *graph) adjacent(u, v uint32) uint32 {
	if u < g.hubs {
		return g.hubBit(u, v)
	}
	if max(u, v) < g.inMatrix {
		return g.cell(u, v) & 1
	}
	return g.searchBySignature(max(u, v), min(u, v))
}

func (g *graph) searchBySignature(u, v uint32) uint32 {
	if g.signatures[u]>>signatureBit(v)&1 == 0 {
		return 0
	}
	return g.search(u, v)
}
