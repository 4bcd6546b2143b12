package read

import (
	"fmt"
	"slices"
	"strings"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host/internal/adjacency"
	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// assignSets gives a colour to each of the labels that occur, of which some may be sets,
// and returns the labels of those colours and the place of each occurring one. Where a
// label is not among those listed, it also returns the occurring one that has it.
func (p *palette) assignSets(occurring []string) (labels []string, places map[string]int, culprit string, err error) {
	switch {
	case !slices.ContainsFunc(occurring, draft.IsSet):
		culprit, err = p.assign(occurring)
		return p.labels, p.index, culprit, err
	case p.each:
		return p.assignSingles(occurring)
	}
	p.literal, p.sets = false, make(map[string][]string)
	taken := make(map[string]bool)
	for _, label := range occurring {
		taken[label] = true
	}
	names := slices.Clone(occurring)
	for i, label := range occurring {
		if draft.IsSet(label) {
			set := draft.SplitSet(label)
			sortLabels(set, p.scale)
			names[i] = combinedName(set, taken)
			p.sets[names[i]] = set
		}
	}
	if culprit, err = p.assign(slices.Clone(names)); err != nil {
		if p.sets[culprit] != nil {
			err = fmt.Errorf("%w; with --each-label the list is of single labels", err)
		}
		if at := slices.Index(names, culprit); at >= 0 {
			culprit = occurring[at]
		}
		return nil, nil, culprit, err
	}
	places = make(map[string]int)
	for i, label := range occurring {
		places[label] = p.index[names[i]]
		if p.labels[places[label]] != names[i] { // it has gone into the rest
			delete(p.sets, names[i])
		}
	}
	return p.labels, places, "", nil
}

// combinedName joins some labels by +, in brackets if that is another label's name.
func combinedName(set []string, taken map[string]bool) string {
	name := strings.Join(set, "+")
	for taken[name] {
		name = "(" + name + ")"
	}
	taken[name] = true
	return name
}

// assignSingles is assignSets where the palette's own colours are the single labels.
// The labels that it returns stand for sets of those, unless no set is left with two.
func (p *palette) assignSingles(occurring []string) (labels []string, places map[string]int, culprit string, err error) {
	var singles []string
	owner := make(map[string]string)
	for _, label := range occurring {
		for _, single := range draft.SplitSet(label) {
			if owner[single] == "" {
				singles, owner[single] = append(singles, single), label
			}
		}
	}
	p.literal = p.literal && !slices.ContainsFunc(singles, func(l string) bool { return !text.IsInteger(l) })
	if culprit, err = p.assign(singles); err != nil {
		return nil, nil, owner[culprit], err
	}
	// Each single label keeps its colour, and the sets come after them.
	own := make([][]uint16, len(occurring))
	var sets [][]uint16
	for i, label := range occurring {
		for _, single := range draft.SplitSet(label) {
			own[i] = append(own[i], uint16(p.index[single]))
		}
		slices.Sort(own[i])
		if own[i] = slices.Compact(own[i]); len(own[i]) > 1 {
			sets = append(sets, own[i])
		}
	}
	slices.SortFunc(sets, slices.Compare)
	sets = slices.CompactFunc(sets, slices.Equal)
	if len(p.labels)+len(sets) > graphlet.MaxColours {
		return nil, nil, "", fmt.Errorf("there are %d %s labels and %d sets of them, but the limit is %d in all", len(p.labels), p.kind, len(sets), graphlet.MaxColours)
	}
	places = make(map[string]int)
	for i, label := range occurring {
		places[label] = int(own[i][0])
		if at, found := slices.BinarySearchFunc(sets, own[i], slices.Compare); found {
			places[label] = len(p.labels) + at
		}
	}
	return p.nameSets(sets), places, "", nil
}

// nameSets returns the palette's labels, and after them those of some sets of its colours.
func (p *palette) nameSets(sets [][]uint16) (labels []string) {
	if len(sets) == 0 {
		return p.labels
	}
	taken := make(map[string]bool)
	for i, label := range p.labels {
		labels, p.choices, taken[label] = append(labels, label), append(p.choices, []uint16{uint16(i)}), true
	}
	p.sets = make(map[string][]string)
	for _, set := range sets {
		var singles []string
		for _, place := range set {
			singles = append(singles, p.labels[place])
		}
		name := combinedName(singles, taken)
		labels, p.choices, p.sets[name] = append(labels, name), append(p.choices, set), singles
	}
	return labels
}

// giveSets tells the painted items which of their labels are several.
func giveSets(items []*item, vertices, edges *palette) {
	for _, it := range items {
		it.parts.VertexSets, it.parts.EdgeSets = vertices.sets, edges.sets
	}
	if vertices.choices == nil && edges.choices == nil {
		return
	}
	eachLabel := adjacency.EachLabel(vertices.labels, edges.labels, adjacency.Choices{Vertex: vertices.choices, Edge: edges.choices})
	for _, it := range items {
		it.parts = eachLabel(it.parts)
	}
}

// example returns the first of the combined labels, or "" if there is none.
func (p *palette) example() (first string) {
	for name := range p.sets {
		if first == "" || name < first {
			first = name
		}
	}
	return first
}

// setsNotice says what became of the things that have several labels, where merged
// parallel edges gave some of them.
func (p *palette) setsNotice(merged int) []string {
	example := p.example()
	parallel := "merged " + text.Count(merged, "parallel edge", "parallel edges") + " into others with a different label"
	switch {
	case example == "" && merged > 0:
		return []string{parallel}
	case example == "":
		return nil
	case p.each:
		return []string{fmt.Sprintf("some %s have several labels, such as %s, and count once for each", p.plural(), text.Quote(example))}
	case merged > 0:
		return []string{fmt.Sprintf("%s, giving combined labels such as %s; --each-label counts the single ones", parallel, text.Quote(example))}
	}
	return []string{fmt.Sprintf("some %s have several labels, giving combined ones such as %s; --each-label counts the single ones", p.plural(), text.Quote(example))}
}

func (p *palette) plural() string {
	if p.kind == "vertex" {
		return "vertices"
	}
	return "edges"
}
