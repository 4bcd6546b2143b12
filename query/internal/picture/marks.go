package picture

import "orbitcat/catalogue/graphlet"

const (
	ringRadius = 14  // of the ring about a root
	headLength = 8.5 // of an arrowhead
	headWidth  = 7
	laneOffset = 3.6 // of each of two mutual arcs from the line between their ends
)

// A Mark is one thing to paint: a text centred on its point if Text is set,
// else a circle about one point, a line between two, or a polygon.
type Mark struct {
	Points       []Point
	Size         float64 // a circle's radius or a text's height
	Text         string
	Fill, Stroke string // "" is none
	Width        float64
	Dash         []float64
}

// Marks returns the marks of a figure, from back to front.
func (a *Artist) Marks(fig Figure) []Mark {
	var halos, lines, numerals, vertices []Mark
	for _, l := range fig.Links {
		u, v := fig.Vertices[l.U], fig.Vertices[l.V]
		halos = append(halos, halo(u.At, v.At, l.Role)...)
		arc := func(from, to Vertex, colour uint16) {
			if colour == 0 {
				return
			}
			p, q := from.At, to.At
			along := q.minus(p).unit()
			if a.Directed {
				p, q = p.plus(along.times(a.clearance(from))), q.minus(along.times(a.clearance(to)))
			}
			// Off-centre, so that the numerals of crossing edges stay apart.
			numeralAt := p.plus(q.minus(p).times(0.36))
			if a.Directed && l.Out != 0 && l.In != 0 {
				lane := along.left().times(laneOffset)
				p, q, numeralAt = p.plus(lane), q.plus(lane), numeralAt.plus(lane.times(1.9))
			}
			lines = append(lines, a.edge(p, q, colour)...)
			numerals = append(numerals, a.edgeNumeral(numeralAt, colour)...)
		}
		arc(u, v, l.Out)
		if a.Directed {
			arc(v, u, l.In)
		}
	}
	for _, v := range fig.Vertices {
		vertices = append(append(vertices, rootRing(v.At, v.Role)...), a.vertex(v.At, v.Colour)...)
	}
	return append(append(append(halos, lines...), numerals...), vertices...)
}

// clearance is how far from a vertex's centre its arrows start and end.
func (a *Artist) clearance(v Vertex) float64 {
	if v.Role != Plain {
		return ringRadius + 1
	}
	return a.VertexStyle(v.Colour).radius + 1.5
}

func (a *Artist) vertex(at Point, colour uint16) []Mark {
	s := a.VertexStyle(colour)
	marks := []Mark{{Points: s.outline(at), Fill: s.Fill, Stroke: Ink, Width: 1}}
	if s.corners == 0 {
		marks[0].Points, marks[0].Size = []Point{at}, s.radius
	}
	if s.Numeral != "" {
		marks = append(marks, Mark{Points: []Point{at}, Text: s.Numeral, Size: min(11, 29/float64(len(s.Numeral))), Fill: s.NumeralInk})
	}
	return marks
}

func (a *Artist) edge(from, to Point, colour uint16) []Mark {
	s := a.EdgeStyle(colour)
	line := Mark{Points: []Point{from, to}, Stroke: s.Stroke, Width: 1.6, Dash: s.Dash}
	if !a.Directed {
		return []Mark{line}
	}
	along := to.minus(from).unit()
	base, barb := to.minus(along.times(headLength)), along.left().times(headWidth/2.0)
	line.Points[1] = base.plus(along)
	return []Mark{line, {Points: []Point{to, base.plus(barb), base.minus(barb)}, Fill: s.Stroke}}
}

func (a *Artist) edgeNumeral(at Point, colour uint16) []Mark {
	s := a.EdgeStyle(colour)
	if s.Numeral == "" {
		return nil
	}
	return []Mark{
		{Points: []Point{at}, Size: 7, Fill: Paper, Stroke: s.Stroke, Width: 0.6},
		{Points: []Point{at}, Text: s.Numeral, Size: min(10, 21/float64(len(s.Numeral))), Fill: Ink},
	}
}

func rootRing(at Point, role Role) []Mark {
	switch role {
	case Root:
		return []Mark{{Points: []Point{at}, Size: ringRadius - 0.5, Fill: Paper, Stroke: Ink, Width: 2}}
	case Twin:
		return []Mark{{Points: []Point{at}, Size: ringRadius - 0.5, Fill: Paper, Stroke: Faint, Width: 1.1, Dash: []float64{2, 2.24}}}
	}
	return nil
}

// halo is the band behind a root link.
func halo(from, to Point, role Role) []Mark {
	side := to.minus(from).unit().left().times(7.5)
	band := []Point{from.plus(side), to.plus(side), to.minus(side), from.minus(side)}
	switch role {
	case Root:
		return []Mark{{Points: band, Fill: "#faf3a0", Stroke: Ink, Width: 1}}
	case Twin:
		return []Mark{{Points: band, Stroke: Faint, Width: 0.8, Dash: []float64{2, 2.24}}}
	}
	return nil
}

// A Key is one line of a legend. Its marks lie within KeyWidth by KeyHeight
// about the origin.
type Key struct {
	Marks []Mark
	Label string

	// What it explains: a role if that is not Plain, else an edge or vertex colour.
	Role   Role
	Edge   bool
	Colour uint16
}

// The size of a key's marks.
const (
	KeyWidth  = 36
	KeyHeight = 30
)

// keyEnds returns the ends of the edge in a key.
func keyEnds() (west, east Point) { return Point{1 - KeyWidth/2, 0}, Point{KeyWidth/2 - 1, 0} }

// RoleKey returns the key of Root or Twin in orbits of a kind.
func RoleKey(role Role, kind graphlet.Kind) Key {
	key := Key{Marks: rootRing(Point{}, role), Label: [...]string{Root: "root", Twin: "in the root's orbit"}[role], Role: role}
	if kind == graphlet.EdgeOrbit {
		west, east := keyEnds()
		key.Marks, key.Edge = halo(west, east, role), true
	}
	return key
}

// Legend returns keys for the colours and roles in the figures. It leaves out
// a type's only colour unless that has a label of its own.
func (a *Artist) Legend(figures []Figure, kind graphlet.Kind) []Key {
	vertexUsed, edgeUsed := make([]bool, len(a.VertexLabels)), make([]bool, len(a.EdgeLabels)+1)
	var roleUsed [Twin + 1]bool
	for _, fig := range figures {
		for _, v := range fig.Vertices {
			vertexUsed[v.Colour], roleUsed[v.Role] = true, true
		}
		for _, l := range fig.Links {
			edgeUsed[l.Out], edgeUsed[l.In], roleUsed[l.Role] = true, true, true
		}
	}
	var keys []Key
	west, east := keyEnds()
	for c, used := range vertexUsed {
		if used && !anonymous(a.VertexLabels, "0") {
			keys = append(keys, Key{Marks: a.vertex(Point{}, uint16(c)), Label: a.VertexLabels[c], Colour: uint16(c)})
		}
	}
	for i, label := range a.EdgeLabels {
		if c := uint16(i + 1); edgeUsed[c] && !anonymous(a.EdgeLabels, "1") {
			marks := append(a.edge(west, east, c), a.edgeNumeral(Point{-3, 0}, c)...)
			keys = append(keys, Key{Marks: marks, Label: label, Edge: true, Colour: c})
		}
	}
	for role := Root; role <= Twin; role++ {
		if roleUsed[role] {
			keys = append(keys, RoleKey(role, kind))
		}
	}
	return keys
}

func anonymous(labels []string, number string) bool {
	return len(labels) == 1 && (labels[0] == number || labels[0] == "")
}
