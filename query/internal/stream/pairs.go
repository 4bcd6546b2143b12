package stream

import (
	"fmt"

	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
)

// CheckPairs returns an error unless each pair is of two different vertices of g.
func CheckPairs(g *host.Graph, pairs []host.Edge) error {
	for i, p := range pairs {
		switch {
		case min(p.From, p.To) < 0 || int(max(p.From, p.To)) >= g.Len():
			return fmt.Errorf("pair %d is of the vertices number %d and %d, but the host has %d, numbered from 0", i, p.From, p.To, g.Len())
		case p.From == p.To:
			return fmt.Errorf("pair %d has the vertex %q twice", i, g.Name(p.From))
		}
	}
	return nil
}

// PairRoots returns candidate pairs of g's vertices, in their order. Each has a colour.
func PairRoots(g *host.Graph, pairs []host.Edge) (Roots, error) {
	r := Roots{list: make([]tally.Root, len(pairs)), ends: []int{len(pairs)}}
	for i, p := range pairs {
		r.list[i] = tally.Root{U: p.From, V: p.To, Colour: p.Colour}
	}
	return r, CheckPairs(g, pairs)
}

// pairs returns the roots if they are candidate pairs, and otherwise nil.
func (r Roots) pairs() []tally.Root {
	if len(r.list) == 0 || r.list[0].Colour == 0 {
		return nil
	}
	return r.list
}
