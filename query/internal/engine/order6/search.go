package order6

import (
	"math/bits"

	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

// A search counts a shape that keeps a cycle wherever the planner puts its
// pivots. All vertices of such a shape are alike, so it has one orbit, and may be
// found from the top or the bottom vertex of its image alone.
type search struct {
	edges string
	// An injective search counts the maps that keep all vertices apart, in the
	// host as it is. The others count all maps, with twins merged.
	injective bool
	cost      func(*sizes) float64 // in nanoseconds
	// start returns one thread's visitor, which adds to the counts by vertex.
	start func(g *graph, s *schedule.Scheduler, counts []tally.Count) func(x uint32)
}

var searches = []*search{
	{"03 04 05 13 14 15 23 24 25", true, (*sizes).bicliques, startBicliques},
	{"01 02 12 34 35 45 03 14 25", false, (*sizes).prisms, startPrisms},
	{"01 02 03 04 05 12 13 14 15 23 24 25 34 35 45", true, (*sizes).cliques, startCliques},
}

// run returns the maps that send the root to each vertex.
func (sr *search) run(g *graph, s *schedule.Scheduler, share *tally.Part) []tally.Count {
	parts := make([][]tally.Count, s.Threads)
	s.Visit(s.Threads, share.Chunks(g.chunks), func(thread int) func(uint32) {
		parts[thread] = make([]tally.Count, g.vertices())
		return sr.start(g, s, parts[thread])
	})
	counts := make([]tally.Count, g.vertices())
	for _, part := range parts {
		for v, count := range part {
			counts[v] = counts[v].Add(count)
		}
	}
	s.Fail(tally.Exchange(share, sr.edges, counts))
	return counts
}

func addProduct(sum *tally.Count, a, b uint64) {
	hi, lo := bits.Mul64(a, b)
	*sum = sum.Add(tally.Count{Lo: lo, Hi: hi})
}

// lowWedges are the wedges x-a-y on which no vertex is above x. The middles are
// the first members, and x is one of the ends.
type lowWedges struct {
	*graph
	expansion expansion
	ends      adjacency // by member: the middles that it is adjacent to
	middles   []uint32
	trimmed   adjacency
	places    []uint32
}

func newLowWedges(g *graph) lowWedges {
	return lowWedges{graph: g, places: make([]uint32, g.vertices()), trimmed: adjacency{rows: make([]span, g.vertices()), heads: g.heads}}
}

// open finds the wedges from x, unless it has too few middles to top a shape.
func (w *lowWedges) open(x uint32) bool {
	if w.middles = w.below(x, x); len(w.middles) < 2 {
		return false
	}
	for _, a := range w.middles {
		first := w.rows[a].first
		w.trimmed.rows[a] = span{first, first + uint32(len(w.below(a, x+1)))}
	}
	w.expansion.expand(&w.trimmed, w.middles, w.places)
	w.ends.reverse(&w.expansion.adjacency, len(w.expansion.members))
	return true
}
