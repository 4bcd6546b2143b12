package order6

import (
	"context"
	"slices"

	"orbitcat/query/host"
	"orbitcat/query/internal/engine/ranked"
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
	// opposite holds the reverse of each arc.
	opposite []uint32
}

// newGraph renumbers a host. If first is not nil, it gives the vertex that each
// is merged into.
func newGraph(h *host.Graph, p palette, first []int32, threads int) *graph {
	var source ranked.Host = h
	var classes []int32
	if first != nil {
		source, classes = mergeTwins(h, first)
	}
	r := ranked.New(context.Background(), source, threads)
	n := r.Vertices()
	g := &graph{adjacency: adjacency{rows: make([]span, n), heads: r.Head}, opposite: r.Twin, place: r.Rank,
		twins: make([]uint64, n), colours: make([]uint8, n), merged: first != nil}
	for v := range g.rows {
		g.rows[v] = span{r.Start[v], r.Start[v+1]}
	}
	if g.merged {
		g.place = make([]uint32, h.Len())
		for v, class := range classes {
			g.place[v] = r.Rank[class]
		}
	}
	for v, place := range g.place {
		g.twins[place]++
		g.colours[place] = p.placeOf(h.Colour(int32(v)))
	}
	g.chunks = schedule.Split(n, chunkArcs, false, func(v uint32) uint32 { return uint32(len(g.row(v))) + 1 })
	return g
}

// A mergedHost is a ranked.Host with one vertex for each class of twins.
type mergedHost struct {
	ends  []int
	heads []int32
}

func (m *mergedHost) Len() int                   { return len(m.ends) - 1 }
func (m *mergedHost) Links() int                 { return len(m.heads) / 2 }
func (m *mergedHost) Neighbours(v int32) []int32 { return m.heads[m.ends[v]:m.ends[v+1]] }

// mergeTwins returns the merged host, and the class of each vertex.
func mergeTwins(h *host.Graph, first []int32) (*mergedHost, []int32) {
	m, classes, next := &mergedHost{ends: []int{0}}, make([]int32, h.Len()), int32(0)
	for v, twin := range first {
		classes[v] = classes[twin]
		if int(twin) == v {
			classes[v], next = next, next+1
		}
	}
	for v, twin := range first {
		if int(twin) != v {
			continue
		}
		for _, w := range h.Neighbours(twin) {
			if first[w] == w {
				m.heads = append(m.heads, classes[w])
			}
		}
		m.ends = append(m.ends, len(m.heads))
	}
	return m, classes
}

func (g *graph) vertices() int { return len(g.rows) }

// below returns the neighbours of v that come before a limit.
func (g *graph) below(v, limit uint32) []uint32 {
	return g.row(v)[:search32(g.row(v), limit)]
}

// arc returns the place of the arc from u to its neighbour v.
func (g *graph) arc(u, v uint32) uint32 { return g.rows[u].first + uint32(search32(g.row(u), v)) }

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
