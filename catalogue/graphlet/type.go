// Package graphlet describes small coloured graphs: their types, their
// serialisation, their canonical forms and how many of them there are.
package graphlet

import "fmt"

// MaxOrder is the largest order that is catalogued or counted.
const MaxOrder = 8

// MaxColours is the largest number of vertex colours, or of edge colours.
const MaxColours = 1<<16 - 1

// A Type is the set of graphs on exactly Order vertices whose vertices have
// colours in 0..VertexColours-1 and whose edges have colours in 1..EdgeColours.
type Type struct {
	Order         int
	VertexColours int
	EdgeColours   int
	Directed      bool
}

// Validate reports an order or a number of colours that is out of range.
func (t Type) Validate() error {
	switch {
	case t.Order < 1 || t.Order > MaxOrder:
		return fmt.Errorf("order %d is out of range: it must be 1 to %d", t.Order, MaxOrder)
	case t.VertexColours < 1 || t.VertexColours > MaxColours:
		return fmt.Errorf("%d vertex colours are out of range: there must be 1 to %d", t.VertexColours, MaxColours)
	case t.EdgeColours < 1 || t.EdgeColours > MaxColours:
		return fmt.Errorf("%d edge colours are out of range: there must be 1 to %d", t.EdgeColours, MaxColours)
	}
	return nil
}

// String returns the type as in "(4,3,1)" or "directed (4,3,2)".
func (t Type) String() string {
	s := fmt.Sprintf("(%d,%d,%d)", t.Order, t.VertexColours, t.EdgeColours)
	if t.Directed {
		return "directed " + s
	}
	return s
}

// FileName returns the name of the type's catalogue, as in "n4v3e1.orbcat" or,
// if it is directed, "n4v3e2d.orbcat".
func (t Type) FileName() string {
	directed := ""
	if t.Directed {
		directed = "d"
	}
	return fmt.Sprintf("n%dv%de%d%s.orbcat", t.Order, t.VertexColours, t.EdgeColours, directed)
}

// Check reports why f is not the serialisation of a graph of type t: it has
// the wrong length, or a colour outside the type. f need not be canonical.
func (t Type) Check(f Form) error {
	if want := FormLen(t.Order, t.Directed); len(f) != want {
		return fmt.Errorf("form %v has %d entries, but a form of type %v has %d", f, len(f), t, want)
	}
	for j := range t.Order {
		start := FormLen(j, t.Directed)
		for i, c := range f[start:FormLen(j+1, t.Directed)] {
			switch {
			case i == j && int(c) >= t.VertexColours:
				return fmt.Errorf("form %v has the vertex colour %d in entry %d, but type %v allows %s",
					f, c, start+i+1, t, span(0, t.VertexColours-1))
			case i != j && int(c) > t.EdgeColours:
				return fmt.Errorf("form %v has the edge colour %d in entry %d, but type %v allows %s, or 0 for no edge",
					f, c, start+i+1, t, span(1, t.EdgeColours))
			}
		}
	}
	return nil
}

func span(lo, hi int) string {
	if lo == hi {
		return fmt.Sprintf("only %d", lo)
	}
	return fmt.Sprintf("%d to %d", lo, hi)
}

// A Kind says which vertices of a form are set apart. Its value is their number.
type Kind int

// The kinds of form.
const (
	Graphlet    Kind = iota // no vertex is set apart
	VertexOrbit             // the root comes first
	EdgeOrbit               // the two ends of an edge come first, in either order
)

// A Scope says which forms a number counts among.
type Scope int

// The scopes.
const (
	Connected Scope = iota // the weakly connected forms
	All                    // every form
)
