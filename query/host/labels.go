package host

import (
	"fmt"
	"maps"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host/internal/adjacency"
)

// LabelSets returns the single labels that each combined label stands for, such as
// bus and tram for bus+tram. The caller must not change them.
func (g *Graph) LabelSets() (vertex, edge map[string][]string) {
	return g.parts.VertexSets, g.parts.EdgeSets
}

// EachLabel returns a host whose labels are the single ones, in the order in which
// g's labels first have them. It is g itself if g has no combined label.
//
// In that host a vertex set counts once for each way to choose one label for each of its
// vertices and arcs. Its Type and labels are those of the forms that are counted, and
// Colour and Arcs give the lowest of the colours that a vertex or an arc has.
func (g *Graph) EachLabel() (*Graph, error) {
	if len(g.parts.VertexSets)+len(g.parts.EdgeSets) == 0 {
		return g, nil
	}
	p := g.ownParts()
	var choices adjacency.Choices
	var vertexLabels, edgeLabels []string
	vertexLabels, choices.Vertex = singles(p.VertexLabels, p.VertexSets)
	edgeLabels, choices.Edge = singles(p.EdgeLabels, p.EdgeSets)
	if n := max(len(vertexLabels), len(edgeLabels)); n > graphlet.MaxColours {
		return nil, fmt.Errorf("%d single labels are more than the %d allowed", n, graphlet.MaxColours)
	}
	return Assemble(adjacency.EachLabel(vertexLabels, edgeLabels, choices)(p)), nil
}

// singles returns the single labels, and the ascending places of those of each label.
func singles(labels []string, sets map[string][]string) (all []string, choices [][]uint16) {
	places := make(map[string]uint16)
	for _, label := range labels {
		set := sets[label]
		if len(set) == 0 {
			set = []string{label}
		}
		var own []uint16
		for _, single := range set {
			if _, ok := places[single]; !ok {
				places[single], all = uint16(len(all)), append(all, single)
			}
			own = append(own, places[single])
		}
		slices.Sort(own)
		choices = append(choices, slices.Compact(own))
	}
	return all, choices
}

// Combined returns the host in which each set of labels is one colour: g itself,
// unless g counts each label and has a vertex or an arc with several.
func (g *Graph) Combined() *Graph {
	if g.combined == nil {
		return g
	}
	return g.combined
}

func (g *Graph) setCombined() {
	if p := g.parts.Combined; p != nil {
		g.combined = &Graph{parts: p, first: g.first, offsets: g.offsets, neighbours: g.neighbours, colours: p.Colours[g.first:][:g.Len()]}
	}
}

// Choices returns, for each label of g.Combined(), the ascending places of its single
// labels among g's. Either result is nil if those labels are the same in both hosts.
// The caller must not change them.
func (g *Graph) Choices() (vertex, edge [][]uint16) {
	return g.parts.Choices.Vertex, g.parts.Choices.Edge
}

// LabelledLike returns g with its colours standing for the sets of labels that they
// do in other. It serves a host that was made from other.Combined(), with the same labels.
func (g *Graph) LabelledLike(other *Graph) *Graph {
	p := g.ownParts()
	p.VertexSets, p.EdgeSets = other.Combined().LabelSets()
	if other.combined != nil {
		p = adjacency.EachLabel(other.VertexLabels(), other.EdgeLabels(), other.parts.Choices)(p)
	}
	return Assemble(p)
}

func cloneSets(sets map[string][]string) map[string][]string {
	clone := maps.Clone(sets)
	for label, set := range clone {
		clone[label] = slices.Clone(set)
	}
	return clone
}
