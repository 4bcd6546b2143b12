// Package adjacency turns edges into sorted adjacency lists in linear time. It
// holds the parts of a host graph that package host and its readers share.
package adjacency

import "math"

// MaxEdges is the most edges that Build takes, as it counts in 32 bits.
const MaxEdges = math.MaxInt32

// An Edge joins two vertices. Its colour counts from 1.
type Edge struct {
	From, To int32
	Colour   uint16
}

// Lists gives each vertex its neighbours in either direction, ascending.
type Lists struct {
	Directed   bool
	Offsets    []int
	Neighbours []int32

	// Out and In hold the colours of the arcs from and to the vertex, beside
	// Neighbours. They are one slice if the graph is undirected. If Plain is
	// set, they hold only as many ones as the largest degree needs.
	Out, In []uint16
	Plain   bool
}

// Dropped counts the edges that Build left out.
type Dropped struct {
	Loops   int
	Repeats int // parallel to an earlier edge, without changing its colour
	Merged  int // parallel to an earlier edge, changing its colour
}

// A Job says how Build treats its edges.
type Job struct {
	Vertices int
	Threads  int
	Directed bool
	Coloured bool // if not, every edge has colour 1 whatever it says

	// Combine gives the colour of an edge that has a parallel one of another
	// colour. If it is nil, the first colour stands. Calls never overlap.
	Combine func(have, next uint16) uint16
}

// anyEdge lets package host pass its own edge type without a copy.
type anyEdge interface {
	~struct {
		From, To int32
		Colour   uint16
	}
}

// FirstRepeat returns the index of the first edge that is parallel to an
// earlier one, or -1. It is slow, and serves to word an error.
func FirstRepeat[E anyEdge](edges []E, directed bool) int {
	seen := make(map[[2]int32]bool)
	for i := range edges {
		e := Edge(edges[i])
		pair := [2]int32{e.From, e.To}
		if !directed && e.From > e.To {
			pair = [2]int32{e.To, e.From}
		}
		if seen[pair] {
			return i
		}
		seen[pair] = true
	}
	return -1
}
