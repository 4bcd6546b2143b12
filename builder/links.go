package builder

import (
	"cmp"
	"slices"

	"orbitcat/catalogue/schema"
)

// links is a schema, arranged by vertex colour. It is constant once made, and
// shared between goroutines.
type links struct {
	directed bool
	colours  []uint16 // all of them
	from     []linksFrom
}

// linksFrom says how one vertex colour can be joined to others. Its lists ascend.
type linksFrom struct {
	neighbours []uint16   // the colours that an arc either way can join to it
	out        [][]uint16 // beside neighbours, the colours of the arcs to each
	fans       []fan
}

// A fan is the vertex colours that the arcs of one edge colour can lead to.
type fan struct {
	colour  uint16
	targets []uint16
}

func newLinks(s *schema.Schema) *links {
	t := s.Type(1)
	l := &links{directed: t.Directed, from: make([]linksFrom, t.VertexColours)}
	for c := range t.VertexColours {
		l.colours = append(l.colours, uint16(c))
	}
	// Each edge is listed from both ends. Against an arc it has no colour.
	arcs := slices.Clone(s.Edges())
	for _, e := range s.Edges() {
		back := schema.Edge{Source: e.Target, Target: e.Source}
		if !t.Directed {
			back.Colour = e.Colour
		}
		arcs = append(arcs, back)
	}
	slices.SortFunc(arcs, func(a, b schema.Edge) int {
		return cmp.Or(cmp.Compare(a.Target, b.Target), cmp.Compare(a.Colour, b.Colour), cmp.Compare(a.Source, b.Source))
	})
	arcs = slices.Compact(arcs)
	for _, e := range arcs {
		f := &l.from[e.Source]
		if n := len(f.neighbours); n == 0 || f.neighbours[n-1] != e.Target {
			f.neighbours, f.out = append(f.neighbours, e.Target), append(f.out, nil)
		}
		if last := len(f.out) - 1; e.Colour != 0 {
			f.out[last] = append(f.out[last], e.Colour)
		}
	}
	slices.SortStableFunc(arcs, func(a, b schema.Edge) int { return cmp.Compare(a.Colour, b.Colour) })
	for _, e := range arcs {
		if f := &l.from[e.Source]; e.Colour != 0 {
			if n := len(f.fans); n == 0 || f.fans[n-1].colour != e.Colour {
				f.fans = append(f.fans, fan{colour: e.Colour})
			}
			last := &f.fans[len(f.fans)-1]
			last.targets = append(last.targets, e.Target)
		}
	}
	return l
}

// arcs returns the colours that an arc from one vertex colour to another can
// have, and whether the two can be adjacent at all.
func (l *links) arcs(source, target uint16) (colours []uint16, adjacent bool) {
	f := &l.from[source]
	if at, ok := slices.BinarySearch(f.neighbours, target); ok {
		return f.out[at], true
	}
	return nil, false
}

// intersect appends to dst what two ascending lists share.
func intersect(dst, a, b []uint16) []uint16 {
	if len(a) > len(b) {
		a, b = b, a
	}
	for _, x := range a {
		at, found := slices.BinarySearch(b, x)
		b = b[at:]
		if found {
			dst = append(dst, x)
		}
	}
	return dst
}
