package order6

import (
	"slices"

	"orbitcat/query/host"
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
)

// chunkArcs is about the number of arcs that a thread takes at a time.
const chunkArcs = 64

// A graph is the host with its vertices renumbered by ascending degree, so that
// "above" means "of no smaller degree". A vertex may stand for several twins:
// vertices of the host with the same colour and neighbours. Rows ascend.
type graph struct {
	adjacency
	place   []uint32 // by vertex of the host
	twins   []uint64 // by vertex: how many it stands for
	colours []uint8  // by vertex: a place in the palette
	merged  bool     // whether any stands for more than one
	chunks  []schedule.Chunk

	// links holds, by vertex, the edges among its neighbours.
	links []adjacency
	// opposite holds the reverse of each arc, if a plan has tables of arcs.
	opposite []uint32
}

// newGraph renumbers a host. If first is not nil, it gives the vertex that each
// is merged into.
func newGraph(h *host.Graph, p palette, first []int32) *graph {
	stays := func(v int32) bool { return first == nil || first[v] == v }
	degrees := make([]uint32, h.Len())
	var next []uint32 // by degree
	arcs := 0
	for v := range int32(h.Len()) {
		if !stays(v) {
			continue
		}
		for _, w := range h.Neighbours(v) {
			degrees[v] += uint32(oneIf(stays(w)))
		}
		next = bulk.AtLeast(next, int(degrees[v])+1)
		next[degrees[v]]++
		arcs += int(degrees[v])
	}
	var n uint32
	for degree, count := range next {
		next[degree], n = n, n+count
	}
	g := &graph{place: make([]uint32, h.Len()), twins: make([]uint64, n), colours: make([]uint8, n), merged: first != nil}
	g.rows, g.heads = make([]span, n), bulk.Make[uint32](arcs)
	byPlace := make([]int32, n)
	for v := range int32(h.Len()) {
		if stays(v) {
			g.place[v], byPlace[next[degrees[v]]] = next[degrees[v]], v
			next[degrees[v]]++
		} else {
			g.place[v] = g.place[first[v]]
		}
		g.twins[g.place[v]]++
	}
	var start uint32
	for i, v := range byPlace {
		g.rows[i], start = span{start, start}, start+degrees[v]
		g.colours[i] = p.placeOf(h.Colour(v))
	}
	for i, v := range byPlace {
		for _, w := range h.Neighbours(v) {
			if r := &g.rows[g.place[w]]; stays(w) {
				g.heads[r.end] = uint32(i)
				r.end++
			}
		}
	}
	g.chunks = schedule.Split(int(n), chunkArcs, false, func(v uint32) uint32 { return uint32(len(g.row(v))) + 1 })
	return g
}

func (g *graph) vertices() int { return len(g.rows) }

// below returns the neighbours of v that come before a limit.
func (g *graph) below(v, limit uint32) []uint32 {
	return g.row(v)[:search32(g.row(v), limit)]
}

// arc returns the place of the arc from u to its neighbour v.
func (g *graph) arc(u, v uint32) uint32 { return g.rows[u].first + uint32(search32(g.row(u), v)) }

func (g *graph) findOpposites() {
	g.opposite = bulk.Make[uint32](len(g.heads))
	taken := make([]uint32, g.vertices())
	for arc, v := range g.heads {
		g.opposite[arc] = g.rows[v].first + taken[v]
		taken[v]++
	}
}

func (g *graph) above(v uint32) []uint32 { return g.row(v)[len(g.below(v, v)):] }

func (g *graph) findLinks(s *schedule.Scheduler) {
	g.links = make([]adjacency, g.vertices())
	s.Visit(s.Threads, g.chunks, func(int) func(uint32) {
		var link adjacency
		places := make([]uint32, g.vertices())
		return func(x uint32) {
			link.induce(&g.adjacency, g.row(x), places)
			g.links[x] = adjacency{slices.Clone(link.rows), slices.Clone(link.heads), link.arcs}
		}
	})
}

// mergeShare is the share of the wedges that merging twins must remove, to pay
// for the multiplications by their numbers.
const mergeShare = 0.25

// findTwins returns each vertex's first twin, or nil if merging would not pay.
func findTwins(h *host.Graph) []int32 {
	first := make([]int32, h.Len())
	byHash := make(map[uint64]int32, h.Len())
	for v := range int32(h.Len()) {
		hash := uint64(h.Colour(v))
		for _, w := range h.Neighbours(v) {
			hash = (hash ^ hash>>29 + uint64(w) + 1) * 0x9e3779b97f4a7c15
		}
		// A collision only leaves some twins unmerged.
		if u, ok := byHash[hash]; ok && h.Colour(u) == h.Colour(v) && slices.Equal(h.Neighbours(u), h.Neighbours(v)) {
			first[v] = u
		} else {
			first[v], byHash[hash] = v, v
		}
	}
	var before, after float64
	for v := range int32(h.Len()) {
		degree := 0
		for _, w := range h.Neighbours(v) {
			degree += oneIf(first[w] == w && first[v] == v)
		}
		all := float64(len(h.Neighbours(v)))
		before, after = before+all*all, after+float64(degree)*float64(degree)
	}
	if after >= (1-mergeShare)*before {
		return nil
	}
	return first
}
