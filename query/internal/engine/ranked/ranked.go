// Package ranked renumbers a host by ascending degree. An engine that meets each cycle
// from its highest vertex, and each clique from its lowest, never walks the arcs of a
// hub from each of the hub's neighbours.
package ranked

import (
	"slices"
	"sort"
)

// A Graph is a host with its vertices renumbered by ascending degree, so
// that "above" means "of no smaller degree". Each edge is two arcs, and the
// arcs from a vertex are consecutive and sorted by their heads.
type Graph struct {
	Rank  []uint32 // by vertex of the host
	Start []uint32 // by vertex, and one more: its first arc
	Up    []uint32 // by vertex: its first arc to a vertex above it
	Head  []uint32 // by arc
	Twin  []uint32 // by arc: the opposite arc
}

// Vertices returns the number of vertices.
func (g *Graph) Vertices() int { return len(g.Rank) }

// Edges returns the number of edges.
func (g *Graph) Edges() int { return len(g.Head) / 2 }

// Degree returns the number of v's neighbours.
func (g *Graph) Degree(v uint32) uint32 { return g.Start[v+1] - g.Start[v] }

// Neighbours returns v's neighbours, ascending.
func (g *Graph) Neighbours(v uint32) []uint32 { return g.Head[g.Start[v]:g.Start[v+1]] }

// Below returns the neighbours that come before v.
func (g *Graph) Below(v uint32) []uint32 { return g.Head[g.Start[v]:g.Up[v]] }

// Above returns the neighbours that come after v.
func (g *Graph) Above(v uint32) []uint32 { return g.Head[g.Up[v]:g.Start[v+1]] }

// MaxDegree returns the largest degree.
func (g *Graph) MaxDegree() uint32 {
	if g.Vertices() == 0 {
		return 0
	}
	return g.Degree(uint32(g.Vertices() - 1))
}

// Arc returns the arc from u to its neighbour v. It searches the shorter list.
func (g *Graph) Arc(u, v uint32) uint32 {
	low := min(u, v)
	i, _ := slices.BinarySearch(g.Above(low), max(u, v))
	if u == low {
		return g.Up[low] + uint32(i)
	}
	return g.Twin[g.Up[low]+uint32(i)]
}

// firstFrom returns the first vertex whose arcs start at or after the given one.
func (g *Graph) firstFrom(arc int) uint32 {
	return uint32(sort.Search(g.Vertices(), func(v int) bool { return int(g.Start[v]) >= arc }))
}
