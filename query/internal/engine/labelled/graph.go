package labelled

import (
	"sort"

	"orbitcat/query/host"
	"orbitcat/query/internal/bulk"
)

// An alphabet numbers the colours and link labels that occur in a host, so
// that signatures are as short as they can be.
type alphabet struct {
	colours []uint16    // the host's colour for each of ours
	links   [][2]uint16 // the colours of a link's arcs, out and in
	back    []uint16    // the same link seen from its other end

	colourOf []uint16
	small    [16][16]uint16 // the link plus 1, for small arc colours
	large    map[[2]uint16]uint16
}

// maxLinks is the number of link labels that an alphabet can hold.
const maxLinks = 1<<16 - 2

// newAlphabet returns nil if the host has more than maxLinks link labels.
func newAlphabet(g *host.Graph) *alphabet {
	a := &alphabet{colourOf: make([]uint16, len(g.VertexLabels())), large: map[[2]uint16]uint16{}}
	seen := make([]bool, len(a.colourOf))
	for v := range int32(g.Len()) {
		if c := g.Colour(v); !seen[c] {
			seen[c] = true
			a.colourOf[c] = uint16(len(a.colours))
			a.colours = append(a.colours, c)
		}
		out, in := g.Arcs(v)
		for i := range out {
			if a.find(out[i], in[i]) != 0 {
				continue
			}
			if len(a.links) >= maxLinks {
				return nil
			}
			a.add(out[i], in[i])
			if out[i] != in[i] {
				a.add(in[i], out[i])
			}
		}
	}
	for _, l := range a.links {
		a.back = append(a.back, a.find(l[1], l[0])-1)
	}
	return a
}

// find returns the number of a link plus 1, or 0 if it is new.
func (a *alphabet) find(out, in uint16) uint16 {
	if out|in < 16 {
		return a.small[out&15][in&15]
	}
	return a.large[[2]uint16{out, in}]
}

func (a *alphabet) add(out, in uint16) {
	a.links = append(a.links, [2]uint16{out, in})
	if out|in < 16 {
		a.small[out][in] = uint16(len(a.links))
	} else {
		a.large[[2]uint16{out, in}] = uint16(len(a.links))
	}
}

// An arc leads to a vertex of some colour by a link of some label.
type arc struct {
	to           int32
	link, colour uint16
}

type node struct {
	first    uint32 // of its arcs
	up, core uint32 // where its arcs to earlier vertices, and those in the 2-core, end
	colour   uint16
}

// A graph is the host with its vertices renumbered: first the 2-core, where
// all cycles lie, and within that by falling degree. Following only the arcs
// "up" to earlier vertices meets each clique once and never scans a hub.
type graph struct {
	*alphabet
	rank  []int32 // of each host vertex
	nodes []node  // with one more at the end
	arcs  []arc   // each vertex's, ascending
	// closes is false for the arc from r to a if no vertex earlier than a makes
	// a triangle with it. It is nil unless markTriangles has run.
	closes []bool
	large  bool  // it outgrows the processor's nearer caches
	cores  int32 // the number of vertices in the 2-core

	// The number of values of a colour, a link, a step (link and colour), a
	// wedge (step and link) and a corner (wedge and link).
	colourSize, linkSize, stepSize, wedgeSize, cornerSize uint64
}

func newGraph(g *host.Graph, a *alphabet) *graph {
	n := &graph{alphabet: a, colourSize: uint64(len(a.colours)), linkSize: uint64(max(1, len(a.links)))}
	n.stepSize = n.linkSize * n.colourSize
	n.wedgeSize = n.stepSize * n.linkSize
	n.cornerSize = n.wedgeSize * n.linkSize

	n.large = g.Len() > 1<<13

	var order []int32
	order, n.cores = rankVertices(g)
	n.rank = bulk.Make[int32](len(order))
	n.nodes = bulk.Make[node](len(order) + 1)
	next := bulk.Make[uint32](len(order))
	for r, v := range order {
		n.rank[v] = int32(r)
		n.nodes[r].colour = a.colourOf[g.Colour(v)]
		next[v] = n.nodes[r].first
		n.nodes[r+1].first = next[v] + uint32(len(g.Neighbours(v)))
	}
	// Each vertex in turn enters itself in its neighbours' lists, which sorts them.
	n.arcs = bulk.Make[arc](2 * g.Links())
	enter := func(r int32) {
		v := order[r]
		n.nodes[r].up, n.nodes[r].core = next[v], n.nodes[r].first
		out, in := g.Arcs(v)
		for i, u := range g.Neighbours(v) {
			n.arcs[next[u]] = arc{r, a.find(in[i], out[i]) - 1, n.nodes[r].colour}
			next[u]++
		}
	}
	for r := range n.cores {
		enter(r)
	}
	for r, v := range order[:n.cores] {
		n.nodes[r].core = next[v]
	}
	for r := n.cores; int(r) < len(order); r++ {
		enter(r)
	}
	return n
}

// rankVertices returns the host's vertices in the graph's order, and the
// size of the 2-core.
func rankVertices(g *host.Graph) (order []int32, cores int32) {
	left := bulk.Make[int32](g.Len())
	var peeled []int32
	top := int32(0)
	for v := range int32(g.Len()) {
		left[v] = int32(len(g.Neighbours(v)))
		top = max(top, left[v])
		if left[v] < 2 {
			peeled = append(peeled, v)
		}
	}
	for i := 0; i < len(peeled); i++ {
		for _, u := range g.Neighbours(peeled[i]) {
			if left[u]--; left[u] == 1 {
				peeled = append(peeled, u)
			}
		}
	}
	for v, degree := range left { // the peeled vertices come last
		left[v] = top - max(degree, 0)
	}
	order = bulk.Order(left)
	cores = int32(len(order) - len(peeled))
	return append(order[:cores], peeled...), cores
}

func (n *graph) len() int32 { return int32(len(n.rank)) }

// all returns v's arcs.
func (n *graph) all(v int32) []arc { return n.arcs[n.nodes[v].first:n.nodes[v+1].first] }

// core returns v's arcs within the 2-core, a prefix of all.
func (n *graph) core(v int32) []arc { return n.arcs[n.nodes[v].first:n.nodes[v].core] }

// up returns the arcs from v to earlier vertices, a prefix of all.
func (n *graph) up(v int32) []arc { return n.arcs[n.nodes[v].first:n.nodes[v].up] }

// step returns the signature of an arc: its link, then the colour that it reaches.
func (n *graph) step(a arc) uint64 { return uint64(a.link)*n.colourSize + uint64(a.colour) }

// arcTo returns the place among u's arcs of the first that leads to v or beyond.
func (n *graph) arcTo(u, v int32) int32 {
	arcs := n.all(u)
	return int32(sort.Search(len(arcs), func(i int) bool { return arcs[i].to >= v }))
}

// findArc returns the place of the arc from u to v, if there is one.
func (n *graph) findArc(u, v int32) (place int32, ok bool) {
	arcs, place := n.all(u), n.arcTo(u, v)
	return place, int(place) < len(arcs) && arcs[place].to == v
}

// arcOf is the inverse of step.
func (n *graph) arcOf(step uint64) arc {
	return arc{link: uint16(step / n.colourSize), colour: uint16(step % n.colourSize)}
}
