package motifs

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"orbitcat/query/host"
)

// StartPooled is [Start] for the sums of the counts in several graphs, which must have the same
// direction and labels. A random host is a random version of each graph: no link or colour
// moves from one graph to another.
func StartPooled(ctx context.Context, graphs []*host.Graph, o Options) (*Run, error) {
	if o.RandomHosts != nil {
		return nil, errors.New("given random hosts are versions of one graph, and cannot be pooled")
	}
	if len(graphs) == 0 {
		return nil, errors.New("there are no graphs to pool")
	}
	if err := checkAlike(graphs[0], graphs); err != nil {
		return nil, err
	}
	whole, starts, err := union(graphs)
	if err != nil {
		return nil, err
	}
	if o.Memory > 0 {
		o.Memory = max(1, o.Memory-16*int64(whole.Links())-8*int64(whole.Len()))
	}
	return startRun(ctx, whole, starts, o)
}

// checkAlike refuses graphs whose forms would mean something else than those of g.
func checkAlike(g *host.Graph, graphs []*host.Graph) error {
	for i, other := range graphs {
		if g == nil || other == nil {
			return errors.New("a host is nil")
		}
		if other.Directed() != g.Directed() || !slices.Equal(other.VertexLabels(), g.VertexLabels()) || !slices.Equal(other.EdgeLabels(), g.EdgeLabels()) {
			return fmt.Errorf("graph %d differs from the host in its direction or labels", i)
		}
	}
	return nil
}

// union returns the graphs side by side as one, and the first vertex of each.
func union(graphs []*host.Graph) (_ *host.Graph, starts []int32, err error) {
	first := graphs[0].Combined()
	s := host.Spec{Directed: first.Directed(), VertexLabels: first.VertexLabels(), EdgeLabels: first.EdgeLabels()}
	for _, g := range graphs {
		g = g.Combined()
		if err := checkAlike(first, []*host.Graph{g}); err != nil {
			return nil, nil, errors.New("the graphs differ in their sets of labels")
		}
		if g.Len() >= math.MaxInt32-s.Vertices {
			return nil, nil, errors.New("the graphs have too many vertices to be pooled")
		}
		start := int32(s.Vertices)
		starts, s.Vertices = append(starts, start), s.Vertices+g.Len()
		for u := range int32(g.Len()) {
			s.Colours = append(s.Colours, g.Colour(u))
			out, _ := g.Arcs(u)
			for i, v := range g.Neighbours(u) {
				if out[i] != 0 && (s.Directed || u < v) {
					s.Edges = append(s.Edges, host.Edge{From: start + u, To: start + v, Colour: out[i]})
				}
			}
		}
	}
	whole, err := host.New(s)
	if err != nil {
		return nil, nil, err
	}
	return whole.LabelledLike(graphs[0]), starts, nil
}
