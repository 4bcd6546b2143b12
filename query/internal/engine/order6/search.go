package order6

import (
	"math/bits"

	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

// A search counts some shapes that formulas would count slowly, with a row of counts
// for each vertex. It finds each copy once, from one of its vertices, and credits them all.
type search struct {
	shapes []string // rooted at vertex 0
	// An injective search counts the maps that keep all vertices apart, in the
	// host as it is. The others count all maps, with twins merged.
	injective bool
	cost      func(*sizes, planKey) tally.Work
	// start returns one thread's visitor, which adds to the rows.
	start func(g *graph, key planKey, s *schedule.Scheduler, rows []tally.Count) func(x uint32)

	// width and column are nil where a row is one count. The maps of a shape in a
	// colouring are some times a column.
	width  func(planKey) int
	column func(key planKey, shape int, c colouring) (column int, times uint64)
}

// plainSearches are for the shapes of order 6 that keep a cycle wherever two adjacent
// pivots are put. All vertices of such a shape are alike, so it has one orbit.
var plainSearches = []*search{
	{shapes: []string{"03 04 05 13 14 15 23 24 25"}, injective: true, cost: (*sizes).bicliques, start: startBicliques},
	{shapes: []string{"01 02 12 34 35 45 03 14 25"}, cost: (*sizes).prisms, start: startPrisms},
	{shapes: []string{"01 02 03 04 05 12 13 14 15 23 24 25 34 35 45"}, injective: true, cost: (*sizes).cliques, start: startCliques},
}

// searches returns those that a plan uses.
func (key planKey) searches() []*search {
	switch {
	case key.isPlainSix():
		return plainSearches
	case key.searchesFives:
		return []*search{thetaSearch, apexSearch}
	}
	return nil
}

func (sr *search) widthFor(key planKey) int {
	if sr.width == nil {
		return 1
	}
	return sr.width(key)
}

// run returns the rows of all vertices.
func (sr *search) run(g *graph, key planKey, s *schedule.Scheduler, share *tally.Part) []tally.Count {
	size := g.vertices() * sr.widthFor(key)
	parts := make([][]tally.Count, s.Threads)
	parts[0] = bulk.Make[tally.Count](size)
	s.Visit(s.Threads, share.Chunks(g.chunks), func(thread int) func(uint32) {
		if thread > 0 {
			parts[thread] = bulk.Make[tally.Count](size)
		}
		return sr.start(g, key, s, parts[thread])
	})
	rows := parts[0]
	for _, part := range parts[1:] {
		for i, count := range part {
			rows[i] = rows[i].Add(count)
		}
	}
	s.Fail(tally.Exchange(share, sr.shapes[0], rows))
	return rows
}

func addCounts(row []tally.Count, more []uint64) {
	row = row[:len(more)]
	for i, count := range more {
		row[i] = row[i].Add(tally.Of(count))
	}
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
