package shape

import (
	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// Form returns the serialisation of s in the colours of a plain host.
func (s Shape) Form(c tally.Colours) graphlet.Form {
	form := make(graphlet.Form, graphlet.FormLen(s.Order, false))
	for v := range s.Order {
		form[graphlet.Index(v, v, false)] = c.Vertex
	}
	for i, j := range s.Edges.All() {
		form[graphlet.Index(i, j, false)] = c.Edge
	}
	return form
}
