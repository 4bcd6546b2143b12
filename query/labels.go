package query

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
)

// Relabel returns the hosts with the colours that a sparse catalogue gives their
// labels, as [Start] counts them. A number matches by value if it does not as text.
// A label that occurs but that the catalogue lacks gives catalogue.ErrNotFound,
// or with skipUnlisted takes a colour after the catalogue's. The hosts must all
// have the same labels. For any other catalogue, or nil, they stay as they are.
func Relabel(graphs []*host.Graph, c *catalogue.Catalogue, skipUnlisted bool) ([]*host.Graph, error) {
	if c == nil || !c.Sparse() || len(graphs) == 0 {
		return graphs, nil
	}
	if _, err := commonType(graphs, 0); err != nil {
		return nil, err
	}
	vertex := relabelling{noun: "vertex", own: graphs[0].VertexLabels(), skip: skipUnlisted}
	edge := relabelling{noun: "edge", first: 1, own: graphs[0].EdgeLabels(), skip: skipUnlisted}
	if vertex.labels, edge.labels = c.Labels(); edge.labels == nil {
		if len(edge.own) > 1 {
			return nil, fmt.Errorf("the edge labels %s are %w, whose schema has none; --edge-attr none ignores them", quoted(edge.own), catalogue.ErrNotFound)
		}
		edge.labels = edge.own
	}
	if slices.Equal(vertex.own, vertex.labels) && slices.Equal(edge.own, edge.labels) {
		return graphs, nil
	}
	vertexOccurs, edgeOccurs := occurringColours(graphs)
	if err := vertex.match(vertexOccurs); err != nil {
		return nil, err
	}
	if err := edge.match(edgeOccurs); err != nil {
		return nil, err
	}
	relabelled := make([]*host.Graph, len(graphs))
	for i, g := range graphs {
		relabelled[i] = g.Recoloured(vertex.labels, edge.labels, vertex.colours, edge.colours)
	}
	return relabelled, nil
}

func occurringColours(graphs []*host.Graph) (vertex, edge []bool) {
	first := graphs[0].Combined()
	vertex, edge = make([]bool, len(first.VertexLabels())), make([]bool, 1+len(first.EdgeLabels()))
	for _, g := range graphs {
		g = g.Combined()
		for v := range int32(g.Len()) {
			vertex[g.Colour(v)] = true
			out, _ := g.Arcs(v)
			for _, colour := range out {
				edge[colour] = true
			}
		}
	}
	vertexChoices, edgeChoices := graphs[0].Choices()
	return occurringSingles(vertex, vertexChoices, len(graphs[0].VertexLabels())), occurringSingles(edge[1:], edgeChoices, len(graphs[0].EdgeLabels()))
}

// occurringSingles says which single labels occur, given the combined ones that do.
func occurringSingles(combined []bool, choices [][]uint16, labels int) []bool {
	if choices == nil {
		return combined
	}
	occurs := make([]bool, labels)
	for i, set := range choices {
		for _, label := range set {
			occurs[label] = occurs[label] || combined[i]
		}
	}
	return occurs
}

// A relabelling takes the hosts' labels of vertices, or of edges, to a catalogue's.
type relabelling struct {
	noun    string
	first   int // the lowest colour
	skip    bool
	own     []string
	labels  []string // the catalogue's, and then any that it lacks
	colours []uint16 // beside own
}

// match sets the colours of the labels that occur.
func (r *relabelling) match(occurs []bool) error {
	byText, byValue := make(map[string]int), make(map[float64]int)
	for i, label := range r.labels {
		byText[label] = i
		if value, ok := labelValue(label); ok {
			byValue[value] = i
		}
	}
	var unlisted []string
	for i, label := range r.own {
		at, ok := byText[label]
		if value, isNumber := labelValue(label); !ok && isNumber {
			at, ok = byValue[value]
		}
		if !ok && occurs[i] {
			at, unlisted = len(r.labels)+len(unlisted), append(unlisted, label)
		}
		r.colours = append(r.colours, uint16(r.first+at))
	}
	switch {
	case len(unlisted) > 0 && !r.skip:
		subject := "labels " + quoted(unlisted) + " are"
		if len(unlisted) == 1 {
			subject = "label " + quoted(unlisted) + " is"
		}
		return fmt.Errorf("the %s %s %w, which has %s; --unlisted skip leaves out the patterns with such a label",
			r.noun, subject, catalogue.ErrNotFound, quoted(r.labels))
	case len(r.labels)+len(unlisted) > graphlet.MaxColours:
		return fmt.Errorf("the hosts and the catalogue have more than %d %s labels between them", graphlet.MaxColours, r.noun)
	}
	r.labels = slices.Concat(r.labels, unlisted)
	return nil
}

// labelValue returns a label's value, if it is a number that a float64 can tell
// from its neighbours.
func labelValue(label string) (float64, bool) {
	value, err := strconv.ParseFloat(label, 64)
	return value, err == nil && math.Abs(value) < 1<<53 && !strings.ContainsAny(label, "_xX")
}

// quoted lists the first few labels.
func quoted(labels []string) string {
	const most = 8
	var words []string
	for _, label := range labels[:min(len(labels), most)] {
		words = append(words, fmt.Sprintf("%.60q", label))
	}
	if len(labels) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(words, ", "), len(labels)-most)
	}
	return strings.Join(words, ", ")
}
