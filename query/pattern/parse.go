package pattern

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"orbitcat/catalogue/graphlet"
)

// A Pattern is a form in which some vertices and edges may have any colour.
type Pattern struct {
	// Form has the first colour where any will do.
	Form graphlet.Form
	// Any is nil if every colour is given. Otherwise it says, for each entry of
	// Form, whether any colour will do.
	Any []bool
}

// Parse reads a pattern in which a vertex or edge without a label may have any.
//
// Vertices that are all called A to H take those places in the form; otherwise
// they come in the order in which they are first named. If order is not 0, the
// pattern has that many vertices, and those that it does not name are isolated.
// An error shows the place of the fault.
func (l Labels) Parse(text string, order int) (Pattern, error) { return l.parse(text, order, true) }

// ParseForm is like Parse for a pattern that must be a single form, and so have
// a label wherever there is a choice.
func (l Labels) ParseForm(text string, order int) (graphlet.Form, error) {
	p, err := l.parse(text, order, false)
	return p.Form, err
}

// A builder fills in a pattern's entries from the statements of its text.
type builder struct {
	Labels
	Pattern
	source
	places    map[string]int // by name
	given     []bool         // by entry
	wildcards bool
}

func (l Labels) parse(text string, order int, wildcards bool) (Pattern, error) {
	if order < 0 || order > graphlet.MaxOrder {
		return Pattern{}, fmt.Errorf("the order is %d, but must be from 1 to %d", order, graphlet.MaxOrder)
	}
	s := scanner{source: source(text), labels: l.Edge}
	if err := s.scan(); err != nil {
		return Pattern{}, err
	}
	b := builder{Labels: l, source: s.source, wildcards: wildcards}
	order, err := b.place(s.vertices, order)
	if err != nil {
		return Pattern{}, err
	}
	size := graphlet.FormLen(order, l.Directed)
	b.Form, b.Any, b.given = make(graphlet.Form, size), make([]bool, size), make([]bool, size)
	if err := b.colourVertices(s.vertices, order); err != nil {
		return Pattern{}, err
	}
	for _, e := range s.edges {
		if err := b.addEdge(e); err != nil {
			return Pattern{}, err
		}
	}
	if !slices.Contains(b.Any, true) {
		b.Any = nil
	}
	return b.Pattern, nil
}

// place gives each name its place in the form, and returns the order.
func (b *builder) place(vertices []vertex, order int) (int, error) {
	lettered := !slices.ContainsFunc(vertices, func(v vertex) bool { return !isLetter(v.name) })
	b.places = map[string]int{}
	named := 0
	for _, v := range vertices {
		place, known := b.places[v.name]
		if lettered {
			place = int(v.name[0] - 'A')
		} else if !known {
			place = len(b.places)
		}
		switch b.places[v.name], named = place, max(named, place+1); {
		case order > 0 && named > order:
			return 0, b.errorf(v.at, "%s is vertex number %d, but the order is %d", v.name, named, order)
		case named > graphlet.MaxOrder:
			return 0, b.errorf(v.at, "%s is vertex number %d, but a pattern has at most %d", v.name, named, graphlet.MaxOrder)
		}
	}
	if named+order == 0 {
		return 0, b.errorf(0, "the pattern names no vertex, so it needs an order (-n)")
	}
	return cmp.Or(order, named), nil
}

func (b *builder) colourVertices(vertices []vertex, order int) error {
	for _, v := range vertices {
		if v.label == nil {
			continue
		}
		colour, err := b.colour(v.label, "vertex", b.Vertex)
		if err != nil {
			return err
		}
		entry := graphlet.Index(b.places[v.name], b.places[v.name], b.Directed)
		if b.given[entry] && b.Form[entry] != colour {
			return b.errorf(v.label.at, "%s already has the label %s", v.name, written(b.Vertex[b.Form[entry]]))
		}
		b.Form[entry], b.given[entry] = colour, true
	}
	for place := range order {
		entry := graphlet.Index(place, place, b.Directed)
		if b.Any[entry] = !b.given[entry] && len(b.Vertex) > 1; !b.Any[entry] || b.wildcards {
			continue
		}
		v := vertex{name: string(rune('A' + place)), at: len(b.source)}
		if i := slices.IndexFunc(vertices, func(v vertex) bool { return b.places[v.name] == place }); i >= 0 {
			v = vertices[i]
		}
		return b.errorf(v.at, "%s needs a label, as in %[1]s=%s; the vertex labels are %s", v.name, written(b.Vertex[0]), list(b.Vertex))
	}
	return nil
}

func (b *builder) addEdge(e edge) error {
	switch {
	case e.from == e.to:
		return b.errorf(e.at, "this edge is a loop, and graphlets have none")
	case b.Directed && !e.forth && !e.back:
		return b.errorf(e.at, "the type is directed, so write %s -> %s or %[1]s <- %[2]s, or give --undirected", e.from, e.to)
	case !b.Directed && (e.forth || e.back):
		return b.errorf(e.at, "the type is undirected, so write %s - %s, or give --directed", e.from, e.to)
	}
	var colour uint16
	anyColour := e.label == nil && len(b.Edge) > 1
	if anyColour && !b.wildcards {
		return b.errorf(e.at, "this edge needs a label, as in -%s-; the edge labels are %s", written(b.Edge[0]), list(b.Edge))
	} else if e.label != nil {
		var err error
		if colour, err = b.colour(e.label, "edge", b.Edge); err != nil {
			return err
		}
	}
	var entries []int
	if e.forth || !e.back {
		entries = append(entries, graphlet.Index(b.places[e.from], b.places[e.to], b.Directed))
	}
	if e.back {
		entries = append(entries, graphlet.Index(b.places[e.to], b.places[e.from], b.Directed))
	}
	for _, entry := range entries {
		if b.given[entry] {
			return b.errorf(e.at, "this edge between %s and %s is given twice", e.from, e.to)
		}
		b.Form[entry], b.Any[entry], b.given[entry] = colour+1, anyColour, true
	}
	return nil
}

// colour returns a label's place among those of vertices or edges.
func (b *builder) colour(l *label, of string, labels []string) (uint16, error) {
	if i := slices.Index(labels, l.raw); i >= 0 && isBare(l.raw) {
		return uint16(i), nil
	}
	if i := slices.Index(labels, l.text); i >= 0 {
		return uint16(i), nil
	}
	// A long list is cut short, so the nearest label is named.
	hint, least := "", min(3, len(l.text)/2)+1
	for _, known := range labels {
		if d := levenshtein.ComputeDistance(strings.ToLower(l.text), strings.ToLower(known)); d < least {
			hint, least = "; did you mean "+written(known)+"?", d
		}
	}
	return 0, b.errorf(l.at, "no %s has the label %q; the %[1]s labels are %[3]s%s", of, l.text, list(labels), hint)
}

// list returns the first labels, as a pattern would have them.
func list(labels []string) string {
	const most = 50
	var words []string
	for _, label := range labels[:min(len(labels), most)] {
		words = append(words, written(label))
	}
	if len(labels) > most {
		words = append(words, fmt.Sprintf("and %d more", len(labels)-most))
	}
	return cmp.Or(strings.Join(words, ", "), "none")
}
