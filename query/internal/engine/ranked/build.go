package ranked

import (
	"context"

	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
)

// maxBands bounds the threads that renumber a host, to twice as many. Each
// needs a cursor for every vertex.
const maxBands = 8

// arcsPerThread is the least work that pays for a thread.
const arcsPerThread = 1 << 15

// rankStep is the number of vertices between checks for cancelling.
const rankStep = 128

// A ranking renumbers a host. Visiting the vertices in order and appending each
// to its neighbours' lists sorts the lists.
//
// The vertices are cut into bands, each of which fills its own stretch of every
// list. Two threads share a band and need no more bookkeeping than one: the
// second starts from the top, and fills each stretch from its end.
type ranking struct {
	*Graph
	host    Host
	threads int
	order   []int32    // the host's vertices by rank
	cuts    []uint32   // the first vertex of each half of a band, and one more
	limits  [][]uint32 // by band, and one more, and by vertex: where its stretch starts
	cursors [][]uint32 // by half of a band, and by vertex
}

// A Host is a simple graph without directions, such as the links of a host.Graph.
type Host interface {
	Len() int
	Links() int
	Neighbours(v int32) []int32
}

// New returns the renumbered host, which means nothing if ctx is cancelled.
func New(ctx context.Context, h Host, threads int) *Graph {
	n, arcs := h.Len(), 2*h.Links()
	g := &Graph{Head: bulk.Make[uint32](arcs), Twin: bulk.Make[uint32](arcs), Up: bulk.Make[uint32](n)}
	r := &ranking{Graph: g, host: h, threads: max(1, min(threads, arcs/arcsPerThread)), order: g.sortByDegree(h)}
	halves := 2 * max(1, min(r.threads/2, maxBands))
	for half := range halves {
		r.cuts, r.cursors = append(r.cuts, g.firstFrom(arcs/halves*half)), append(r.cursors, bulk.Make[uint32](n))
	}
	r.cuts = append(r.cuts, uint32(n))
	r.findLimits(ctx)
	r.fromBothEnds(ctx, r.ascendHeads, r.descendHeads)
	r.fromBothEnds(ctx, r.ascendTwins, r.descendTwins)
	return g
}

// sortByDegree sets Rank and Start, and returns the host's vertices by rank.
func (g *Graph) sortByDegree(h Host) []int32 {
	n := h.Len()
	g.Rank, g.Start = bulk.Make[uint32](n), bulk.Make[uint32](n+1)
	for v := range g.Rank {
		g.Rank[v] = uint32(len(h.Neighbours(int32(v))))
	}
	order := bulk.Order(g.Rank)
	for r, v := range order {
		g.Start[r+1], g.Rank[v] = g.Start[r]+g.Rank[v], uint32(r)
	}
	return order
}

// findLimits counts the arcs from every band but the last.
func (r *ranking) findLimits(ctx context.Context) {
	schedule.Tasks(r.threads, len(r.cursors)-2, func(half int) {
		counts, rank := r.cursors[half], r.Rank
		for i, v := range r.order[r.cuts[half]:r.cuts[half+1]] {
			if i%rankStep == 0 && ctx.Err() != nil {
				return
			}
			for _, w := range r.host.Neighbours(v) {
				counts[rank[w]]++
			}
		}
	})
	r.limits = [][]uint32{r.Start}
	for half := 0; half < len(r.cursors)-2; half += 2 {
		limit := bulk.Make[uint32](r.Vertices())
		for v := range limit {
			limit[v] = r.limits[half/2][v] + r.cursors[half][v] + r.cursors[half+1][v]
		}
		r.limits = append(r.limits, limit)
	}
	r.limits = append(r.limits, r.Start[1:])
}

// fromBothEnds calls ascend for the lower half of each band and descend for the
// upper, with the half's vertices and cursors at its end of each stretch.
func (r *ranking) fromBothEnds(ctx context.Context, ascend, descend func(first, end uint32, cursors []uint32)) {
	schedule.Tasks(r.threads, len(r.cursors), func(half int) {
		first, end, cursors := r.cuts[half], r.cuts[half+1], r.cursors[half]
		copy(cursors, r.limits[(half+1)/2])
		for done := uint32(0); done < end-first && ctx.Err() == nil; done += rankStep {
			if next := min(end-first, done+rankStep); half%2 == 0 {
				ascend(first+done, first+next, cursors)
			} else {
				descend(end-next, end-done, cursors)
			}
		}
	})
}

func (r *ranking) ascendHeads(first, end uint32, cursors []uint32) {
	rank, head := r.Rank, r.Head
	for v := first; v < end; v++ {
		for _, w := range r.host.Neighbours(r.order[v]) {
			next := &cursors[rank[w]]
			head[*next] = v
			*next++
		}
	}
}

func (r *ranking) descendHeads(first, end uint32, cursors []uint32) {
	rank, head := r.Rank, r.Head
	for v := end; v > first; v-- {
		for _, w := range r.host.Neighbours(r.order[v-1]) {
			next := &cursors[rank[w]]
			*next--
			head[*next] = v - 1
		}
	}
}

// ascendTwins retraces ascendHeads, but writes in sequence. When it comes to a
// vertex, that vertex's own cursor has just passed its neighbours below.
func (r *ranking) ascendTwins(first, end uint32, cursors []uint32) {
	for v := first; v < end; v++ {
		r.Up[v] = cursors[v]
		twins := r.Twin[r.Start[v]:]
		for i, w := range r.Neighbours(v) {
			twins[i] = cursors[w]
			cursors[w]++
		}
	}
}

func (r *ranking) descendTwins(first, end uint32, cursors []uint32) {
	for v := end; v > first; v-- {
		r.Up[v-1] = cursors[v-1]
		twins := r.Twin[r.Start[v-1]:]
		for i, w := range r.Neighbours(v - 1) {
			cursors[w]--
			twins[i] = cursors[w]
		}
	}
}
