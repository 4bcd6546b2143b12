// Package schema describes which kinds of edge may occur in a network, and
// counts the connected forms in which every edge is of such a kind.
package schema

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"orbitcat/catalogue/graphlet"
)

// An Edge is a kind of edge: the colours of its ends, and its own, from 1.
type Edge struct{ Source, Target, Colour uint16 }

func compareEdges(a, b Edge) int {
	return cmp.Or(cmp.Compare(a.Source, b.Source), cmp.Compare(a.Target, b.Target), cmp.Compare(a.Colour, b.Colour))
}

// A Schema is a set of kinds of edge, with the labels of their colours. It never
// changes, and is safe for concurrent use.
type Schema struct {
	vertexLabels, edgeLabels []string
	directed                 bool
	edges                    []Edge // sorted; if undirected, Source <= Target
}

// New returns the schema of some edges, which may repeat. Edge colour c has the
// label at index c-1; without edge labels, every edge has the colour 1.
func New(vertexLabels, edgeLabels []string, directed bool, edges []Edge) (*Schema, error) {
	s := &Schema{slices.Clone(vertexLabels), slices.Clone(edgeLabels), directed, slices.Clone(edges)}
	t := s.Type(1)
	if err := t.Validate(); err != nil {
		return nil, err
	}
	for _, labels := range [][]string{vertexLabels, edgeLabels} {
		if len(slices.Compact(slices.Sorted(slices.Values(labels)))) < len(labels) {
			return nil, errors.New("two colours have the same label")
		}
	}
	for i, e := range edges {
		if int(max(e.Source, e.Target)) >= t.VertexColours || e.Colour == 0 || int(e.Colour) > t.EdgeColours {
			return nil, fmt.Errorf("the edge %v has a colour without a label", e)
		}
		s.edges[i] = s.stored(e)
	}
	slices.SortFunc(s.edges, compareEdges)
	s.edges = slices.Compact(s.edges)
	return s, nil
}

func (s *Schema) stored(e Edge) Edge {
	if !s.directed && e.Source > e.Target {
		e.Source, e.Target = e.Target, e.Source
	}
	return e
}

// Type returns the type of the schema's forms of an order.
func (s *Schema) Type(order int) graphlet.Type {
	return graphlet.Type{Order: order, VertexColours: len(s.vertexLabels), EdgeColours: max(len(s.edgeLabels), 1), Directed: s.directed}
}

// Labels returns the labels as New takes them. The caller must not change them.
func (s *Schema) Labels() (vertex, edge []string) { return s.vertexLabels, s.edgeLabels }

// Edges returns the kinds of edge, sorted by source, target and colour. An
// undirected one has the lower colour as its source. The caller must not change them.
func (s *Schema) Edges() []Edge { return s.edges }

// Forbidden returns an edge of a form that the schema does not allow, if there is one.
func (s *Schema) Forbidden(f graphlet.Form) (Edge, bool) {
	at := func(i, j int) uint16 { return f[graphlet.Index(i, j, s.directed)] }
	order := f.Order(s.directed)
	for i := range order {
		for j := range order {
			if i == j || j < i && !s.directed || at(i, j) == 0 {
				continue
			}
			e := s.stored(Edge{at(i, i), at(j, j), at(i, j)})
			if _, ok := slices.BinarySearchFunc(s.edges, e, compareEdges); !ok {
				return e, true
			}
		}
	}
	return Edge{}, false
}

// Describe puts a kind of edge in words: `edge "binds" between "drug" and "gene"`.
func (s *Schema) Describe(e Edge) string {
	label, source, target := "", s.vertexLabels[e.Source], s.vertexLabels[e.Target]
	if len(s.edgeLabels) > 0 {
		label = fmt.Sprintf(" %q", s.edgeLabels[e.Colour-1])
	}
	if s.directed {
		return fmt.Sprintf("arc%s from %q to %q", label, source, target)
	}
	return fmt.Sprintf("edge%s between %q and %q", label, source, target)
}
