// Package graphlet describes small coloured graphs: their types, their
// serialisation, their canonical forms and how many of them there are.
package graphlet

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
