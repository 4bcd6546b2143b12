// Package picture lays out forms and turns them into marks: the lines, shapes
// and numerals that the sheets of package draw and the page of package report
// are made of.
package picture

import (
	"math"
	"slices"

	"orbitcat/catalogue/graphlet"
)

// A Role says how a vertex or a link stands to the root of an orbit.
type Role int

// The roles.
const (
	Plain Role = iota
	Root
	Twin // a symmetry of the graphlet maps the root to it
)

// A Vertex is a vertex with its place.
type Vertex struct {
	At     Point
	Colour uint16
	Role   Role
}

// A Link joins the vertices U < V. Out is the colour of the arc from U and In
// of the arc from V, with 0 for none; in an undirected form they are equal.
type Link struct {
	U, V    int
	Out, In uint16
	Role    Role
}

// A Figure is a form laid out, with its vertices in the form's order.
type Figure struct {
	Vertices []Vertex
	Links    []Link
}

// An Artist draws forms of one type, for one goroutine. The first three fields
// must be set before use; there must be a label for every colour drawn.
type Artist struct {
	Directed                 bool
	VertexLabels, EdgeLabels []string

	canoniser graphlet.Canoniser
	// The places of the colours among those on a sheet, if Distinguish was called.
	vertexRanks, edgeRanks map[uint16]int

	layouts map[string][][]Point // by canonical skeleton
}

// Side returns the side of the square that holds any picture of an order.
func (a *Artist) Side(order int) float64 {
	return 2 * math.Round(a.spread()*reach(order)+ringRadius+3)
}

// spread is how much longer links must be to have room for arrowheads and numerals.
func (a *Artist) spread() float64 {
	spread := 1.0
	if a.Directed {
		spread += 0.2
	}
	if len(a.EdgeLabels) > edgeStyles {
		spread += 0.25
	}
	return spread
}

// Lay lays out a valid form of at most graphlet.MaxOrder vertices, in any
// labelling. Graphlets with one skeleton get one shape, and the orbits of a
// graphlet look like it.
func (a *Artist) Lay(f graphlet.Form, kind graphlet.Kind) Figure {
	whole := a.canoniser.Canonical(nil, f, a.Directed, graphlet.Graphlet)
	vertexAt := slices.Clone(a.canoniser.Labelling())
	fig := Figure{Vertices: make([]Vertex, len(vertexAt))}
	for i, at := range a.place(whole) {
		v := vertexAt[i]
		fig.Vertices[v] = Vertex{At: at.times(a.spread()), Colour: a.entry(f, v, v)}
	}
	for v := range fig.Vertices {
		for u := range v {
			if out, in := a.entry(f, u, v), a.entry(f, v, u); out|in != 0 {
				fig.Links = append(fig.Links, Link{U: u, V: v, Out: out, In: in})
			}
		}
	}
	if kind == graphlet.Graphlet {
		return fig
	}
	orbit := a.canoniser.Canonical(nil, f, a.Directed, kind)
	role := func(isRoot bool, roots ...int) Role {
		switch {
		case isRoot:
			return Root
		case slices.Equal(a.rootedAt(f, roots), orbit):
			return Twin
		}
		return Plain
	}
	if kind == graphlet.VertexOrbit {
		for v := range fig.Vertices {
			fig.Vertices[v].Role = role(v == 0, v)
		}
		return fig
	}
	for i, l := range fig.Links {
		fig.Links[i].Role = role(l.V == 1, l.U, l.V)
	}
	return fig
}

func (a *Artist) entry(f graphlet.Form, i, j int) uint16 {
	return f[graphlet.Index(i, j, a.Directed)]
}

// rootedAt returns the canonical form of f with the given one or two roots.
func (a *Artist) rootedAt(f graphlet.Form, roots []int) graphlet.Form {
	order := slices.Clone(roots)
	for v := range f.Order(a.Directed) {
		if !slices.Contains(roots, v) {
			order = append(order, v)
		}
	}
	return a.canoniser.Canonical(nil, f.Permute(a.Directed, order), a.Directed, graphlet.Kind(len(roots)))
}

// place returns where each vertex of f goes.
func (a *Artist) place(f graphlet.Form) []Point {
	order := f.Order(a.Directed)
	bare := make(graphlet.Form, graphlet.FormLen(order, false))
	for j := range order {
		for i := range j {
			bare[graphlet.Index(i, j, false)] = min(1, a.entry(f, i, j)|a.entry(f, j, i))
		}
	}
	bare = a.canoniser.Canonical(nil, bare, false, graphlet.Graphlet)
	key := bare.String()
	if a.layouts == nil {
		a.layouts = map[string][][]Point{}
	}
	if a.layouts[key] == nil {
		a.layouts[key] = newSkeleton(bare).layouts()
	}
	best, at, least := make([]Point, order), make([]Point, order), math.Inf(1)
	for _, layout := range a.layouts[key] {
		for i, v := range a.canoniser.Labelling() {
			at[v] = layout[i]
		}
		if cost := a.untidiness(f, at); cost < least-tie {
			least = cost
			copy(best, at)
		}
	}
	return best
}

// untidiness is least where arcs point down, colours are mirrored from left to
// right, and the picture stands on its wider end.
func (a *Artist) untidiness(f graphlet.Form, at []Point) float64 {
	var cost float64
	mirror := mirrorImages(at)
	for i, p := range at {
		cost -= p.Y / 1000
		for j, q := range at {
			if a.entry(f, i, j) != a.entry(f, mirror[i], mirror[j]) {
				cost += 0.3
			}
			if i != j && a.entry(f, i, j) != 0 && a.entry(f, j, i) == 0 {
				cost -= q.minus(p).unit().Y
			}
		}
	}
	return cost
}
