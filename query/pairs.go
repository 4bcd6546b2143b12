package query

import (
	"errors"
	"fmt"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
)

// colouredPairs checks o.Pairs against the other options, and returns them as colourPairs does.
func (o Options) colouredPairs(given, relabelled []*host.Graph) ([]host.Edge, error) {
	switch {
	case o.Pairs == nil:
		return nil, nil
	case o.Per != PerEdge || len(o.Vertices) > 0 || o.Edges != nil || len(given) != 1:
		return nil, errors.New("a list of pairs needs counts per edge in a single host, and no list of vertices or edges")
	case o.Scope != graphlet.Connected:
		return nil, errors.New("at a list of pairs only connected forms can be counted")
	}
	return colourPairs(o.Pairs, given[0], relabelled[0])
}

// colourPairs returns the pairs with the colours that an engine takes. Theirs are those of
// the host as it was given, whose labels a catalogue may have put in another order.
func colourPairs(pairs []host.Edge, given, relabelled *host.Graph) ([]host.Edge, error) {
	labels := given.EdgeLabels()
	colours := make([]uint16, len(labels)+1) // by the given one; 0 until it is needed
	coloured := slices.Clone(pairs)
	for i, p := range pairs {
		if int(p.Colour) > len(labels) {
			return nil, fmt.Errorf("pair %d has the colour %d, but the host has %d edge colours", i, p.Colour, len(labels))
		}
		if colours[p.Colour] == 0 {
			label := relabelled.EdgeLabels()[0]
			if p.Colour > 0 {
				label = labels[p.Colour-1]
			}
			if colours[p.Colour] = engineColour(relabelled, label); colours[p.Colour] == 0 {
				return nil, fmt.Errorf("pair %d has the label %q, which the host and the catalogue do not both have", i, label)
			}
		}
		coloured[i].Colour = colours[p.Colour]
	}
	return coloured, nil
}

// engineColour returns the colour that an engine sees on an edge with just one label, or 0 if there is none.
func engineColour(g *host.Graph, label string) uint16 {
	at := slices.Index(g.EdgeLabels(), label)
	if value, isNumber := labelValue(label); at < 0 && isNumber {
		at = slices.IndexFunc(g.EdgeLabels(), func(other string) bool {
			x, ok := labelValue(other)
			return ok && x == value
		})
	}
	if _, choices := g.Choices(); choices != nil && at >= 0 {
		at = slices.IndexFunc(choices, func(set []uint16) bool { return len(set) == 1 && int(set[0]) == at })
	}
	return uint16(at + 1)
}
