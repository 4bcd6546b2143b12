package host

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host/internal/adjacency"
	"orbitcat/query/internal/bulk"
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
	Names    []string // distinct; nil: vertices are named by their numbers
	Colours  []uint16 // nil: all are 0

	// The labels fix the numbers of colours. If nil, there are as many colours
	// as the largest one needs, labelled by their numbers.
	VertexLabels, EdgeLabels []string
	// VertexSets and EdgeSets hold the single labels of those labels that stand for
	// several, as bus+tram does for bus and tram.
	VertexSets, EdgeSets map[string][]string
}

// New returns the graph that s describes, in time linear in its size. Loops and
// repeated edges are errors. The graph shares no memory with s.
func New(s Spec) (*Graph, error) {
	topVertex, err := s.checkVertices()
	if err != nil {
		return nil, err
	}
	topEdge, err := s.checkEdges()
	if err != nil {
		return nil, err
	}
	p := adjacency.Parts{Colours: bulk.Make[uint16](s.Vertices)}
	copy(p.Colours, s.Colours)
	p.Names.Text = slices.Clone(s.Names)
	p.VertexSets, p.EdgeSets = cloneSets(s.VertexSets), cloneSets(s.EdgeSets)
	if p.VertexLabels, err = labels("vertex", s.VertexLabels, 0, topVertex); err != nil {
		return nil, err
	}
	if p.EdgeLabels, err = labels("edge", s.EdgeLabels, 1, topEdge); err != nil {
		return nil, err
	}
	var dropped adjacency.Dropped
	p.Lists, dropped = adjacency.Build(adjacency.Job{Vertices: s.Vertices, Directed: s.Directed, Coloured: topEdge > 1}, s.Edges)
	if dropped.Repeats > 0 {
		e := s.Edges[adjacency.FirstRepeat(s.Edges, s.Directed)]
		return nil, fmt.Errorf("edge %d-%d is repeated", e.From, e.To)
	}
	return Assemble(p), nil
}

// Assemble wraps parts that are known to be valid. It serves the readers below
// this package, which alone can make its argument; other callers use New.
func Assemble(p adjacency.Parts) *Graph {
	g := &Graph{parts: &p, offsets: p.Offsets, neighbours: p.Neighbours, colours: p.Colours}
	g.setCombined()
	return g
}

// AssembleMembers is Assemble for parts that hold several graphs side by side, which
// it appends. Member i has the vertices up to end(i). The parts are used up.
func AssembleMembers(graphs []*Graph, p adjacency.Parts, members int, end func(i int) int32) []*Graph {
	all, first := make([]Graph, members), int32(0)
	for i := range all {
		g, next := &all[i], end(i)
		g.parts, g.first, g.offsets, g.neighbours, g.colours = &p, first, p.Offsets[first:next+1], p.Neighbours, p.Colours[first:next]
		for arc := p.Offsets[first]; arc < p.Offsets[next]; arc++ {
			p.Neighbours[arc] -= first
		}
		g.setCombined()
		graphs, first = append(graphs, g), next
	}
	return graphs
}

// ownParts returns the parts of this graph alone.
func (g *Graph) ownParts() adjacency.Parts {
	p := *g.parts
	from, to := g.offsets[0], g.offsets[g.Len()]
	p.Names, p.Colours, p.Neighbours, p.Offsets = g.names(), g.colours, g.neighbours[from:to], g.offsets
	if !p.Plain {
		p.Out, p.In = p.Out[from:to], p.In[from:to]
	}
	if from > 0 {
		p.Offsets = slices.Clone(g.offsets)
		for v := range p.Offsets {
			p.Offsets[v] -= from
		}
	}
	return p
}

// checkVertices returns the largest vertex colour.
func (s *Spec) checkVertices() (top int, err error) {
	switch {
	case s.Vertices < 0 || s.Vertices >= math.MaxInt32:
		return 0, fmt.Errorf("a host has 0 to %d vertices, not %d", math.MaxInt32-1, s.Vertices)
	case s.Names != nil && len(s.Names) != s.Vertices:
		return 0, fmt.Errorf("%d names for %d vertices", len(s.Names), s.Vertices)
	case s.Colours != nil && len(s.Colours) != s.Vertices:
		return 0, fmt.Errorf("%d colours for %d vertices", len(s.Colours), s.Vertices)
	}
	seen := make(map[string]struct{}, len(s.Names))
	for v, name := range s.Names {
		seen[name] = struct{}{}
		if len(seen) <= v {
			return 0, fmt.Errorf("two vertices are named %q", name)
		}
	}
	for _, c := range s.Colours {
		top = max(top, int(c))
	}
	return top, nil
}

// checkEdges returns the largest edge colour, or 1 if there is no edge.
func (s *Spec) checkEdges() (top int, err error) {
	if len(s.Edges) > adjacency.MaxEdges {
		return 0, fmt.Errorf("a host has at most %d edges, not %d", adjacency.MaxEdges, len(s.Edges))
	}
	top = 1
	for _, e := range s.Edges {
		switch {
		case uint32(e.From) >= uint32(s.Vertices) || uint32(e.To) >= uint32(s.Vertices):
			return 0, fmt.Errorf("edge %d-%d has an end outside the %d vertices", e.From, e.To, s.Vertices)
		case e.From == e.To:
			return 0, fmt.Errorf("edge %d-%d is a loop", e.From, e.To)
		case e.Colour == 0:
			return 0, fmt.Errorf("edge %d-%d has colour 0; edge colours count from 1", e.From, e.To)
		}
		top = max(top, int(e.Colour))
	}
	return top, nil
}

// labels returns the labels of the colours from first on, which must reach top.
func labels(what string, given []string, first, top int) ([]string, error) {
	if need := max(top-first+1, len(given)); need > graphlet.MaxColours {
		return nil, fmt.Errorf("%d %s colours are more than the %d allowed", need, what, graphlet.MaxColours)
	}
	if given != nil {
		if top-first >= len(given) {
			return nil, fmt.Errorf("%s colour %d has no label: there are %d", what, top, len(given))
		}
		return slices.Clone(given), nil
	}
	numbers := make([]string, top-first+1)
	for i := range numbers {
		numbers[i] = strconv.Itoa(first + i)
	}
	return numbers, nil
}
