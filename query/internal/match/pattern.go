// Package match searches a host for the instances of a pattern, by backtracking.
//
// To lay a pattern is to give each of its vertices one of the host's, so that all
// labels and links fit. An instance is the subgraph that the pattern then covers,
// with its roots, and is found once however many ways there are to lay it.
package match

import (
	"fmt"
	"math"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/pattern"
)

// A demand is what a pattern asks of one vertex or arc: a colour from low up to
// low + span, where 0 is no arc.
type demand struct {
	low, span uint16
	carriers  *carriers // if not nil, the colour must be one of these too
	either    bool      // the arc may be missing, but then that back may not
}

// carriers says which colours have some single labels. A pattern has one for each set of labels.
type carriers struct{ has []bool }

func (d demand) has(colour uint16) bool {
	return colour-d.low <= d.span && (d.carriers == nil || d.carriers.has[colour])
}

// share returns the sum of the shares of the colours that meet the demand.
func (d demand) share(shares []float64) (sum float64) {
	for colour := int(d.low); colour < min(len(shares), int(d.low)+int(d.span)+1); colour++ {
		if d.has(uint16(colour)) {
			sum += shares[colour]
		}
	}
	return sum
}

// A Census is what a search needs to know of some hosts that have the same labels.
type Census struct {
	first *host.Graph
	// By colour, of the hosts' Combined: the share of the vertices, and of the ends of links.
	vertexShare, arcShare []float64
	// By the same colours: their single labels.
	vertexLabels, arcLabels [][]string
}

// NewCensus takes the census of at least one host.
func NewCensus(hosts []*host.Graph) *Census {
	g := hosts[0]
	t := g.Combined().Type(0)
	c := &Census{first: g, vertexShare: make([]float64, t.VertexColours), arcShare: make([]float64, t.EdgeColours+1)}
	var vertices, ends float64
	for _, g := range hosts {
		g = g.Combined()
		vertices, ends = vertices+float64(g.Len()), ends+float64(2*g.Links())
		if t.VertexColours == 1 && t.EdgeColours == 1 && !t.Directed {
			c.vertexShare[0], c.arcShare[1] = vertices, ends
			continue
		}
		for v := range int32(g.Len()) {
			c.vertexShare[g.Colour(v)]++
		}
		if t.EdgeColours == 1 && !t.Directed {
			c.arcShare[1] = ends
			continue
		}
		for v := range int32(g.Len()) {
			out, _ := g.Arcs(v)
			for _, colour := range out {
				c.arcShare[colour]++
			}
		}
	}
	for colour := range c.vertexShare {
		c.vertexShare[colour] /= max(1, vertices)
	}
	for colour := range c.arcShare {
		c.arcShare[colour] /= max(1, ends)
	}
	vertexSets, edgeSets := g.LabelSets()
	vertexChoices, edgeChoices := g.Choices()
	c.vertexLabels = singleLabels(g.VertexLabels(), vertexSets, vertexChoices)
	c.arcLabels = append([][]string{nil}, singleLabels(g.EdgeLabels(), edgeSets, edgeChoices)...)
	return c
}

func singleLabels(labels []string, sets map[string][]string, choices [][]uint16) (all [][]string) {
	for _, choice := range choices {
		var set []string
		for _, place := range choice {
			set = append(set, labels[place])
		}
		all = append(all, set)
	}
	for i := 0; choices == nil && i < len(labels); i++ {
		all = append(all, labels[i:i+1])
		if set := sets[labels[i]]; set != nil {
			all[i] = set
		}
	}
	return all
}

// Options say how a pattern is matched.
type Options struct {
	Kind       graphlet.Kind // its first vertex, or first two, may be roots
	NonInduced bool
	Pinned     []int // its vertices whose host vertices every search is given
}

// A Pattern is one that is ready to be sought in the hosts of a census. It is safe for concurrent use.
type Pattern struct {
	*Census
	Order, Roots int
	Induced      bool
	// Ambiguous says that an instance may be laid in ways that no symmetry relates.
	Ambiguous bool

	pinned    []int
	eachLabel bool
	matrix    [graphlet.MaxOrder][graphlet.MaxOrder]demand
}

// Compile checks a pattern against the hosts' labels.
func (c *Census) Compile(sought pattern.Pattern, opts Options) (*Pattern, error) {
	if err := check(c.first, sought, opts.Kind); err != nil {
		return nil, err
	}
	directed := c.first.Directed()
	p := &Pattern{Census: c, Order: sought.Form.Order(directed), Roots: int(opts.Kind), Induced: !opts.NonInduced,
		pinned: opts.Pinned, eachLabel: c.first.Combined() != c.first}
	known := make(map[string]*carriers)
	for u := range p.Order {
		for v := range p.Order {
			p.matrix[u][v] = p.demandOf(sought, u, v, known)
		}
	}
	p.Ambiguous = p.hasOtherWays()
	return p, nil
}

func check(g *host.Graph, sought pattern.Pattern, kind graphlet.Kind) error {
	form := sought.Form
	// Canonical checks the length, the kind and the roots. A form that is too long
	// must not reach it, as its search could be slow.
	if most := graphlet.FormLen(graphlet.MaxOrder, g.Directed()); len(form) > most {
		return fmt.Errorf("the form has %d entries: the highest order, %d, has %d", len(form), graphlet.MaxOrder, most)
	}
	if _, err := graphlet.Canonical(form, g.Directed(), kind); err != nil {
		return err
	}
	if err := g.Type(form.Order(g.Directed())).Check(form); err != nil {
		return err
	}
	for i, length := range []int{len(sought.Any), len(sought.Carries), len(sought.EitherWay), len(sought.Apart)} {
		if length != 0 && length != len(form) {
			return fmt.Errorf("the form has %d entries, but %s has %d", len(form), [...]string{"Any", "Carries", "EitherWay", "Apart"}[i], length)
		}
	}
	return nil
}

func (p *Pattern) demandOf(sought pattern.Pattern, u, v int, known map[string]*carriers) demand {
	g := p.first
	entry, back := graphlet.Index(u, v, g.Directed()), graphlet.Index(v, u, g.Directed())
	marked := func(marks []bool) bool { return len(marks) > 0 && (marks[entry] || marks[back]) }
	colour, open := sought.Form[entry], len(sought.Any) > 0 && sought.Any[entry]
	d, labels, own := demand{span: math.MaxUint16}, p.vertexLabels, g.VertexLabels()
	var first uint16
	if u != v {
		switch {
		case marked(sought.EitherWay) && g.Directed():
			return demand{span: math.MaxUint16, either: true}
		case colour == 0 && (p.Induced || marked(sought.Apart)):
			return demand{}
		case colour == 0:
			return demand{span: math.MaxUint16}
		}
		d, labels, own, first = demand{low: 1, span: math.MaxUint16 - 1}, p.arcLabels, g.EdgeLabels(), 1
	}
	var needed []string
	switch {
	case len(sought.Carries) > 0 && len(sought.Carries[entry]) > 0:
		needed = slices.Compact(slices.Sorted(slices.Values(sought.Carries[entry])))
	case open:
		return d
	case p.eachLabel:
		needed = own[colour-first:][:1]
	default:
		return demand{low: colour}
	}
	key := fmt.Sprintf("%d%q", first, needed)
	if known[key] == nil {
		known[key] = &carriers{make([]bool, len(labels))}
		for colour, set := range labels {
			known[key].has[colour] = !slices.ContainsFunc(needed, func(label string) bool { return !slices.Contains(set, label) })
		}
	}
	d.carriers = known[key]
	return d
}

// Vertex reports whether a host vertex of some colour may stand for the pattern's v.
func (p *Pattern) Vertex(v int, colour uint16) bool { return p.matrix[v][v].has(colour) }

// Link reports whether arcs of these colours may run from u to v and back, with 0 for none.
func (p *Pattern) Link(u, v int, out, in uint16) bool {
	return p.matrix[u][v].has(out) && p.matrix[v][u].has(in) && (out|in != 0 || !p.matrix[u][v].either)
}

// Arc reports whether the pattern has an arc from u to v.
func (p *Pattern) Arc(u, v int) bool { return u != v && p.matrix[u][v].low > 0 }

// Linked reports whether the pattern joins two vertices in some way.
func (p *Pattern) Linked(u, v int) bool { return p.Arc(u, v) || p.Arc(v, u) || p.matrix[u][v].either }

// Tells appends a byte for each distinction that the pattern makes among the colours of
// vertices or of arcs. It takes colours with the same bytes alike.
func (p *Pattern) Tells(dst []byte, ofArcs bool, colour uint16) []byte {
	for u := range p.Order {
		for v, d := range p.matrix[u][:p.Order] {
			var mark byte
			if (u != v) == ofArcs && d.has(colour) {
				mark = 1
				if d.carriers != nil && p.isSeveral(ofArcs, colour) {
					mark = 2
				}
			}
			dst = append(dst, mark)
		}
	}
	return dst
}

// isSeveral reports whether there is a choice among a colour's labels.
func (p *Pattern) isSeveral(ofArcs bool, colour uint16) bool {
	if ofArcs {
		return p.eachLabel && len(p.arcLabels[colour]) > 1
	}
	return p.eachLabel && len(p.vertexLabels[colour]) > 1
}
