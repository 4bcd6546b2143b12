package pattern

import (
	"fmt"
	"slices"
	"strings"

	"orbitcat/query/host"
)

// ParseIn is [Labels.Parse] for a search in some hosts with the same labels, whose
// vertices and edges may have several. If the hosts count each label, or the search is
// not for induced subgraphs, a label matches whatever carries it, and a+b needs both.
// Otherwise a label matches only what has no other, and warnings say what that leaves out.
func ParseIn(graphs []*host.Graph, text string, order int, nonInduced bool) (_ Pattern, warnings []string, _ error) {
	b := builder{wildcards: true}
	if len(graphs) == 0 {
		p, err := b.parse(text, order)
		return p, nil, err
	}
	g := graphs[0]
	b.Labels = Labels{Directed: g.Directed(), Vertex: g.VertexLabels(), Edge: g.EdgeLabels()}
	vertexSets, edgeSets := g.Combined().LabelSets()
	b.sets = [2]labelSets{newLabelSets(b.Vertex, vertexSets), newLabelSets(b.Edge, edgeSets)}
	for i := range b.sets {
		b.sets[i].carried = len(b.sets[i].sets) > 0 && (nonInduced || g.Combined() != g)
	}
	p, err := b.parse(text, order)
	if err != nil {
		return Pattern{}, nil, err
	}
	for i, s := range b.sets {
		for _, label := range s.exact {
			if n := s.carriers(graphs, i == 1, label); n > 0 {
				warnings = append(warnings, missed(n, i == 1, label))
			}
		}
	}
	return p, warnings, nil
}

// labelSets is what a pattern's words know of the combined labels of vertices, or of edges.
type labelSets struct {
	sets    map[string][]string
	singles []string
	carried bool     // a label matches whatever carries it
	exact   []string // the labels that the words name, if not
}

func newLabelSets(labels []string, sets map[string][]string) labelSets {
	s := labelSets{sets: sets}
	if len(sets) == 0 {
		return s
	}
	for _, label := range labels {
		s.singles = append(s.singles, s.of(label)...)
	}
	slices.Sort(s.singles)
	s.singles = slices.Compact(s.singles)
	return s
}

func (s *labelSets) of(label string) []string {
	if set := s.sets[label]; set != nil {
		return set
	}
	return []string{label}
}

// split returns the single labels that make a text when joined by +, or nil.
func (s *labelSets) split(text string) []string {
	const mostParts = 16 // a label such as CD4+ makes for several ways to split
	if _, ok := slices.BinarySearch(s.singles, text); ok {
		return []string{text}
	}
	if set := s.sets[text]; set != nil || strings.Count(text, "+") > mostParts {
		return set
	}
	for i := range len(text) {
		if _, ok := slices.BinarySearch(s.singles, text[:i]); ok && text[i] == '+' {
			if rest := s.split(text[i+1:]); rest != nil {
				return append([]string{text[:i]}, rest...)
			}
		}
	}
	return nil
}

// colourOrCarried returns a label's colour, or else the single labels that it asks for.
func (b *builder) colourOrCarried(l *label, of string, labels []string, s *labelSets) (colour uint16, carries []string, err error) {
	if isBare(l.raw) {
		carries = s.split(l.raw)
	}
	if carries == nil {
		carries = s.split(l.text)
	}
	if s.carried {
		if carries == nil {
			_, err = b.colour(l, of, s.singles)
		}
		return 0, carries, err
	}
	colour, err = b.colour(l, of, labels)
	switch {
	case err != nil && carries != nil:
		return 0, nil, b.errorf(l.at, "no %s has just the label %q, though some may have it among others; --each-label matches those", of, l.text)
	case err == nil && len(s.sets) > 0 && !slices.Contains(s.exact, labels[colour]):
		s.exact = append(s.exact, labels[colour])
	}
	return colour, nil, err
}

// carry makes an entry match whatever has some labels, unless there are none.
func (b *builder) carry(entry int, labels []string) {
	if labels == nil {
		return
	}
	if b.Carries == nil {
		b.Carries = make([][]string, len(b.Form))
	}
	b.Carries[entry], b.Any[entry] = append(b.Carries[entry], labels...), true
}

// carriers returns how many vertices, or edges, have a label among others.
func (s *labelSets) carriers(graphs []*host.Graph, ofEdges bool, label string) (n int) {
	labels := graphs[0].VertexLabels()
	if ofEdges {
		labels = graphs[0].EdgeLabels()
	}
	has := make([]int, len(labels))
	for i, other := range labels {
		if other != label && !slices.ContainsFunc(s.of(label), func(single string) bool { return !slices.Contains(s.sets[other], single) }) {
			has[i] = 1
		}
	}
	for _, g := range graphs {
		for u := range int32(g.Len()) {
			if !ofEdges {
				n += has[g.Colour(u)]
				continue
			}
			out, _ := g.Arcs(u)
			for i, v := range g.Neighbours(u) {
				if out[i] != 0 && (g.Directed() || u < v) {
					n += has[out[i]-1]
				}
			}
		}
	}
	return n
}

func missed(n int, ofEdges bool, label string) string {
	things := [...]string{"vertex has", "vertices have", "edge has", "edges have"}
	at := min(n-1, 1)
	if ofEdges {
		at += 2
	}
	return fmt.Sprintf("%d %s the label %q among others, which the pattern does not match; --each-label or --non-induced does", n, things[at], label)
}
