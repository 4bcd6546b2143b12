package report

import (
	"cmp"
	"fmt"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/picture"
)

// The most colours of either sort, and sentences about the input, that a page lists.
const (
	maxColours = 500
	maxInput   = 50
)

// visibleKeys is about how many keys show without scrolling. Of more, the commonest come first.
const visibleKeys = 8

// A fact is a headline figure.
type fact struct{ Value, Name string }

// A colourRow says how much of the host has a colour.
type colourRow struct {
	Key          key
	Colour       uint16
	Count, Share string
}

// describeHost fills in what was read, and the legend.
func (p *page) describeHost(g *host.Graph, input []string) {
	for _, sentence := range input[:min(len(input), maxInput)] {
		p.Input = append(p.Input, clip(sentence))
	}
	if len(input) > maxInput {
		p.LeftOut = append(p.LeftOut, grouped(len(input)-maxInput)+" more remarks on the input.")
	}
	vertices, edges := make([]int, len(g.VertexLabels())), make([]int, len(g.EdgeLabels())+1)
	vertexChoices, edgeChoices := g.Choices()
	g = g.Combined()
	// A thing with several labels is counted under each.
	tell := func(counts []int, choices [][]uint16, label uint16) {
		if choices == nil {
			counts[label]++
			return
		}
		for _, single := range choices[label] {
			counts[single]++
		}
	}
	var arcs, isolated, largest int
	for u := range int32(g.Len()) {
		tell(vertices, vertexChoices, g.Colour(u))
		out, _ := g.Arcs(u)
		largest = max(largest, len(out))
		if len(out) == 0 {
			isolated++
		}
		for i, v := range g.Neighbours(u) {
			if out[i] != 0 && (g.Directed() || u < v) {
				tell(edges[1:], edgeChoices, out[i]-1)
				arcs++
			}
		}
	}
	p.Facts = []fact{{grouped(g.Len()), "vertices"}, {grouped(arcs), "edges"}}
	if g.Directed() {
		p.Facts[1].Name = "arcs"
		p.Facts = append(p.Facts, fact{grouped(arcs - g.Links()), "mutual pairs"})
	}
	p.Facts = append(p.Facts, fact{grouped(largest), "largest degree"})
	if isolated > 0 {
		p.Facts = append(p.Facts, fact{grouped(isolated), "isolated"})
	}

	// The legend is that of a figure with every colour that the host has.
	var everything picture.Figure
	for _, c := range p.commonest(vertices, "vertex") {
		everything.Vertices = append(everything.Vertices, picture.Vertex{Colour: c})
	}
	for _, c := range p.commonest(edges, "edge") {
		everything.Links = append(everything.Links, picture.Link{Out: c})
	}
	count := func(k picture.Key) int {
		if k.Edge {
			return edges[k.Colour]
		}
		return vertices[k.Colour]
	}
	keys := p.artist.Legend([]picture.Figure{everything}, graphlet.Graphlet)
	if len(keys) > visibleKeys {
		slices.SortStableFunc(keys, func(a, b picture.Key) int { return cmp.Compare(count(b), count(a)) })
	}
	for _, k := range keys {
		rows, total := &p.VertexColours, g.Len()
		if k.Edge {
			rows, total = &p.EdgeColours, arcs
		}
		*rows = append(*rows, colourRow{newKey(k), k.Colour, grouped(count(k)), percent(float64(count(k)) / float64(total))})
	}
	for _, role := range []picture.Role{picture.Root, picture.Twin} {
		p.Roles = append(p.Roles, newKey(picture.RoleKey(role, graphlet.VertexOrbit)))
	}
}

// commonest returns the colours that occur, as far as the page lists them.
func (p *page) commonest(counts []int, sort string) []uint16 {
	var colours []uint16
	for c, n := range counts {
		if n > 0 {
			colours = append(colours, uint16(c))
		}
	}
	if len(colours) <= maxColours {
		return colours
	}
	p.LeftOut = append(p.LeftOut, fmt.Sprintf("The labels of the %s rarest %s colours.", grouped(len(colours)-maxColours), sort))
	slices.SortStableFunc(colours, func(a, b uint16) int { return cmp.Compare(counts[b], counts[a]) })
	return colours[:maxColours]
}
