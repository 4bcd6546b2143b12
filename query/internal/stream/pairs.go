package stream

import (
	"fmt"

	"orbitcat/query/host"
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
