package plain

import (
	"slices"
	"sort"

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
