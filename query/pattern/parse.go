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

	// The next three are nil, or likewise have a value for each entry. Carries holds
	// the single labels that the colour must have, among others or alone.
	Carries [][]string
	// EitherWay marks an arc of Form that stands for any link between its ends, and Apart
	// two vertices that must have none, even in a subgraph that need not be induced.
	EitherWay, Apart []bool

	// Names are what the words call the vertices, by place, and Text is the words.
	Names []string
	Text  string
}

// Parse reads a pattern in which a vertex or edge without a label may have any.
//
// Vertices that are all called A to H take those places in the form; otherwise
// they come in the order in which they are first named. If order is not 0, the
// pattern has that many vertices, and those that it does not name are isolated.
// An error shows the place of the fault.
func (l Labels) Parse(text string, order int) (Pattern, error) {
	return (&builder{Labels: l, wildcards: true}).parse(text, order)
}

// ParseForm is like Parse for a pattern that must be a single form, and so have
// a label wherever there is a choice.
func (l Labels) ParseForm(text string, order int) (graphlet.Form, error) {
	p, err := (&builder{Labels: l}).parse(text, order)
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
	sets      [2]labelSets // of vertices and of edges
}

func (b *builder) parse(text string, order int) (Pattern, error) {
	if order < 0 || order > graphlet.MaxOrder {
		return Pattern{}, fmt.Errorf("the order is %d, but must be from 1 to %d", order, graphlet.MaxOrder)
	}
	words := text
	if triad, ok := triadWords(strings.TrimSpace(text)); ok {
		if !b.Directed {
			return Pattern{}, source(text).errorf(0, "this is the name of a triad, which has directions; give --directed")
		}
		words = triad
	}
	s := scanner{source: source(words), labels: slices.Concat(b.Edge, b.sets[1].singles)}
	if err := s.scan(); err != nil {
		return Pattern{}, err
	}
	b.source, b.Text = s.source, text
	order, err := b.place(s.vertices, order)
	if err != nil {
		return Pattern{}, err
	}
	size := graphlet.FormLen(order, b.Directed)
	b.Names = strings.Split("ABCDEFGH"[:order], "")
	for name, place := range b.places {
		b.Names[place] = name
	}
	b.Form, b.Any, b.given = make(graphlet.Form, size), make([]bool, size), make([]bool, size)
	if err := b.colourVertices(s.vertices, order); err != nil {
		return Pattern{}, err
	}
	for _, e := range s.edges {
		if err := b.addEdge(e); err != nil {
			return Pattern{}, err
		}
	}
	if !slices.Contains(b.Any, true) && b.Apart == nil {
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
		colour, carries, err := b.colourOrCarried(v.label, "vertex", b.Vertex, &b.sets[0])
		if err != nil {
			return err
		}
		entry := graphlet.Index(b.places[v.name], b.places[v.name], b.Directed)
		b.carry(entry, carries)
		if b.given[entry] && b.Form[entry] != colour {
			return b.errorf(v.label.at, "%s already has the label %s", v.name, written(b.Vertex[b.Form[entry]]))
		}
		b.Form[entry], b.given[entry] = colour, true
	}
	for place := range order {
		entry := graphlet.Index(place, place, b.Directed)
		b.Any[entry] = b.Any[entry] || !b.given[entry] && len(b.Vertex) > 1
		if !b.Any[entry] || b.wildcards {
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
	case e.apart || e.either && b.Directed:
		return b.addLink(e)
	case b.Directed && !e.forth && !e.back:
		return b.errorf(e.at, "the type is directed, so write %s -> %s or %[1]s <- %[2]s, or give --undirected", e.from, e.to)
	case !b.Directed && (e.forth || e.back):
		return b.errorf(e.at, "the type is undirected, so write %s - %s, or give --directed", e.from, e.to)
	}
	var colour uint16
	var carries []string
	anyColour := e.label == nil && len(b.Edge) > 1
	if anyColour && !b.wildcards {
		return b.errorf(e.at, "this edge needs a label, as in -%s-; the edge labels are %s", written(b.Edge[0]), list(b.Edge))
	} else if e.label != nil {
		var err error
		if colour, carries, err = b.colourOrCarried(e.label, "edge", b.Edge, &b.sets[1]); err != nil {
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
		b.carry(entry, carries)
	}
	return nil
}

// addLink adds A ~ B in a directed type, or A !- B.
func (b *builder) addLink(e edge) error {
	forth, back := graphlet.Index(b.places[e.from], b.places[e.to], b.Directed), graphlet.Index(b.places[e.to], b.places[e.from], b.Directed)
	marks := &b.Apart
	switch {
	case b.given[forth] || b.given[back]:
		return b.errorf(e.at, "the link between %s and %s is given twice", e.from, e.to)
	case e.either && !b.wildcards:
		return b.errorf(e.at, "this link needs a direction, as in %s -> %s", e.from, e.to)
	case e.either:
		marks, b.Form[forth], b.Any[forth] = &b.EitherWay, 1, true
	}
	if *marks == nil {
		*marks = make([]bool, len(b.Form))
	}
	(*marks)[forth], b.given[forth], b.given[back] = true, true, true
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
