package plain

import (
	"slices"
	"sort"

	"orbitcat/query/host"
	"orbitcat/query/internal/bulk"
)

// A graph is the host with its vertices renumbered by ascending degree, so
// that "above" means "of no smaller degree". Each edge is two arcs, and the
// arcs from a vertex are consecutive and sorted by their heads.
type graph struct {
	rank  []uint32 // by vertex of the host
	start []uint32 // by vertex, and one more: its first arc
	up    []uint32 // by vertex: its first arc to a vertex above it
	head  []uint32 // by arc
	twin  []uint32 // by arc: the opposite arc
	side  []uint32 // by arc, after numberEdges: twice its edge, plus 1 if it leads down
}

func (g *graph) vertices() int          { return len(g.rank) }
func (g *graph) edges() int             { return len(g.head) / 2 }
func (g *graph) degree(v uint32) uint32 { return g.start[v+1] - g.start[v] }

func (g *graph) neighbours(v uint32) []uint32 { return g.head[g.start[v]:g.start[v+1]] }
func (g *graph) below(v uint32) []uint32      { return g.head[g.start[v]:g.up[v]] }
func (g *graph) above(v uint32) []uint32      { return g.head[g.up[v]:g.start[v+1]] }

func (g *graph) maxDegree() uint32 {
	if g.vertices() == 0 {
		return 0
	}
	return g.degree(uint32(g.vertices() - 1))
}

// arc returns the arc from u to its neighbour v. It searches the shorter list.
func (g *graph) arc(u, v uint32) uint32 {
	low := min(u, v)
	i, _ := slices.BinarySearch(g.above(low), max(u, v))
	if u == low {
		return g.up[low] + uint32(i)
	}
	return g.twin[g.up[low]+uint32(i)]
}

// firstFrom returns the first vertex whose arcs start at or after the given one.
func (g *graph) firstFrom(arc int) uint32 {
	return uint32(sort.Search(g.vertices(), func(v int) bool { return int(g.start[v]) >= arc }))
}

// seek returns the first place at or after from where the ascending list has v
// or more. Its cost is logarithmic in the distance.
func seek(list []uint32, from int, v uint32) int {
	step := 1
	for from+step <= len(list) && list[from+step-1] < v {
		from += step
		step *= 2
	}
	for step /= 2; step > 0; step /= 2 {
		if from+step <= len(list) && list[from+step-1] < v {
			from += step
		}
	}
	return from
}

// rankHost renumbers the host. Visiting the vertices in order and appending
// each to its neighbours' lists sorts the lists. A second thread needs no
// locks to help: it starts from the top, and fills each list from its end.
func rankHost(h *host.Graph, threads int) *graph {
	n, arcs := h.Len(), 2*h.Links()
	g := &graph{head: bulk.Make[uint32](arcs), twin: bulk.Make[uint32](arcs), up: bulk.Make[uint32](n)}
	order := g.sortByDegree(h)
	middle := g.firstFrom(arcs / 2)
	front, back := bulk.Make[uint32](n), bulk.Make[uint32](n)
	if arcs < minParallelWork {
		threads = 1
	}
	fromBothEnds := func(ascend, descend func()) {
		halves := [...]func(){
			func() { copy(front, g.start); ascend() },
			func() { copy(back, g.start[1:]); descend() },
		}
		inParallel(threads, len(halves), func(i int) { halves[i]() })
	}
	rank, head, twin := g.rank, g.head, g.twin
	fromBothEnds(func() {
		for v := range middle {
			for _, w := range h.Neighbours(order[v]) {
				next := &front[rank[w]]
				head[*next] = v
				*next++
			}
		}
	}, func() {
		for v := uint32(n); v > middle; v-- {
			for _, w := range h.Neighbours(order[v-1]) {
				next := &back[rank[w]]
				*next--
				head[*next] = v - 1
			}
		}
	})
	fromBothEnds(func() {
		for v := range middle {
			g.up[v] = front[v]
			for arc, end := g.start[v], g.start[v+1]; arc < end; arc++ {
				next := &front[head[arc]]
				twin[arc] = *next
				*next++
			}
		}
	}, func() {
		for v := uint32(n); v > middle; v-- {
			g.up[v-1] = back[v-1]
			for arc, end := g.start[v], g.start[v-1]; arc > end; arc-- {
				next := &back[head[arc-1]]
				*next--
				twin[arc-1] = *next
			}
		}
	})
	return g
}

// sortByDegree sets rank and start, and returns the host's vertices by rank.
func (g *graph) sortByDegree(h *host.Graph) []int32 {
	n := h.Len()
	g.rank, g.start = bulk.Make[uint32](n), bulk.Make[uint32](n+1)
	largest := 0
	for v := range g.rank {
		degree := len(h.Neighbours(int32(v)))
		g.rank[v], largest = uint32(degree), max(largest, degree)
	}
	next := make([]uint32, largest+1)
	for _, degree := range g.rank {
		next[degree]++
	}
	var v uint32
	for degree, count := range next {
		next[degree] = v
		for end := v + count; v < end; v++ {
			g.start[v+1] = g.start[v] + uint32(degree)
		}
	}
	order := bulk.Make[int32](n)
	for v, degree := range g.rank {
		g.rank[v], order[next[degree]] = next[degree], int32(v)
		next[degree]++
	}
	return order
}

// numberEdges sets side. The edges up from a vertex get consecutive numbers.
func (g *graph) numberEdges() {
	g.side = bulk.Make[uint32](len(g.head))
	var side uint32
	for v, first := range g.up {
		for arc := first; arc < g.start[v+1]; arc++ {
			g.side[arc], g.side[g.twin[arc]] = side, side+1
			side += 2
		}
	}
}
