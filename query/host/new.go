package host

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
)

// An Edge joins two vertices. Its colour counts from 1.
type Edge struct {
	From, To int32
	Colour   uint16
}

// A Spec describes a graph for New.
type Spec struct {
	Vertices int
	Directed bool
	Edges    []Edge
	Names    []string // nil: vertices are named by their numbers
	Colours  []uint16 // nil: all are 0

	// The labels fix the numbers of colours. If nil, there are as many colours
	// as the largest one needs, labelled by their numbers.
	VertexLabels, EdgeLabels []string
}

// New returns the graph that s describes. Loops and repeated edges are errors.
func New(s Spec) (*Graph, error) {
	g := &Graph{directed: s.Directed, names: s.Names, colours: s.Colours,
		vertexLabels: s.VertexLabels, edgeLabels: s.EdgeLabels, offsets: make([]int, s.Vertices+1)}
	if g.colours == nil {
		g.colours = make([]uint16, s.Vertices)
	}
	type half struct {
		from, to int32
		out, in  uint16
	}
	var halves []half
	topVertex, topEdge := 0, 1
	for _, c := range g.colours {
		topVertex = max(topVertex, int(c))
	}
	for _, e := range s.Edges {
		if e.From == e.To || e.Colour == 0 {
			return nil, fmt.Errorf("edge %d-%d is a loop or has colour 0", e.From, e.To)
		}
		topEdge = max(topEdge, int(e.Colour))
		back := e.Colour
		if s.Directed {
			back = 0
		}
		halves = append(halves, half{e.From, e.To, e.Colour, back}, half{e.To, e.From, back, e.Colour})
	}
	slices.SortFunc(halves, func(a, b half) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to)) })
	for i, h := range halves {
		if i == 0 || halves[i-1].from != h.from || halves[i-1].to != h.to {
			g.neighbours, g.out, g.in = append(g.neighbours, h.to), append(g.out, 0), append(g.in, 0)
			g.offsets[h.from+1]++
		}
		last := len(g.out) - 1
		if h.out != 0 && g.out[last] != 0 {
			return nil, fmt.Errorf("edge %d-%d is repeated", h.from, h.to)
		}
		g.out[last] |= h.out
		g.in[last] |= h.in
	}
	for v := range s.Vertices {
		g.offsets[v+1] += g.offsets[v]
	}
	for c := 0; s.VertexLabels == nil && c <= topVertex; c++ {
		g.vertexLabels = append(g.vertexLabels, strconv.Itoa(c))
	}
	for c := 1; s.EdgeLabels == nil && c <= topEdge; c++ {
		g.edgeLabels = append(g.edgeLabels, strconv.Itoa(c))
	}
	return g, nil
}

// Name returns the name of vertex v.
func (g *Graph) Name(v int32) string {
	if g.names == nil {
		return strconv.Itoa(int(v))
	}
	return g.names[v]
}
