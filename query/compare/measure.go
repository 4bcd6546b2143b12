package compare

import (
	"context"
	"fmt"
	"strings"

	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/counts"
)

// A Measure is a way to compare. All but GDDA are distances: 0 for equal graphs.
type Measure string

// The measures.
const (
	// Graphlet correlation distances over fixed orbits, for plain hosts.
	GCD11 Measure = "gcd11"
	GCD58 Measure = "gcd58"
	GCD73 Measure = "gcd73"
	// The same for directed hosts without colours.
	DGCD13  Measure = "dgcd13"
	DGCD129 Measure = "dgcd129"

	// These suit every type.
	GCD    Measure = "gcd"    // graphlet correlation distance over the orbits that occur
	GDDA   Measure = "gdda"   // agreement of graphlet degree distributions: 1 for equal graphs
	RGF    Measure = "rgf"    // relative graphlet frequency distance
	NetEmd Measure = "netemd" // earth mover's distance between the shapes of those distributions

	// Maximum mean discrepancies between two sets of graphs, of every type.
	MMD   Measure = "mmd"    // over Euclidean distances
	MMDTV Measure = "mmd-tv" // over total variation
)

// Measures returns all measures.
func Measures() []Measure {
	return []Measure{GCD11, GCD58, GCD73, DGCD13, DGCD129, GCD, GDDA, RGF, NetEmd, MMD, MMDTV}
}

// OfSets reports whether m is for [Sets], and not for [Graphs].
func (m Measure) OfSets() bool { return m == MMD || m == MMDTV }

// A method says how a measure is computed.
type method struct {
	// A measure over fixed orbits has their numbering and highest order, and
	// the numbers if it takes only some.
	numbering query.Numbering
	order     int
	only      []int

	per        query.Per
	minOrder   int
	maxColumns int
	summarise  func(context.Context, *counts.Table) summary
	effort     func(counts.Size) effort

	// irregular, if not nil, reports whether a graph needs the convention.
	irregular  func(s summary, columns int) bool
	convention string
}

func (m Measure) method() (method, bool) {
	switch m {
	case GCD11, GCD58, GCD73, DGCD13, DGCD129, GCD:
		return correlationMethod(m), true
	case GDDA:
		return method{summarise: summariseDegrees, effort: degreeEffort}, true
	case RGF:
		return frequencyMethod(), true
	case NetEmd:
		return method{summarise: summariseQuantiles, effort: quantileEffort}, true
	case MMD, MMDTV:
		return meanMethod(m), true
	}
	return method{}, false
}

func (m method) suits(g *host.Graph) bool {
	colourless := len(g.VertexLabels()) <= 1 && len(g.EdgeLabels()) <= 1
	return m.order == 0 || colourless && g.Directed() == (m.numbering == query.Sarajlic)
}

// lacks says what a graph would need for the measure to be defined, if anything.
func (c *comparison) lacks(g *host.Graph) string {
	switch {
	case c.Measure == NetEmd && g.Links() == 0:
		return "edges"
	case c.Measure.OfSets() && g.Len() == 0:
		return "vertices"
	}
	return ""
}

// choose finds the measure's method, and completes the plan.
func (c *comparison) choose() error {
	g := c.plan.Graphs[0]
	var known bool
	switch c.method, known = c.Measure.method(); {
	case !known:
		return fmt.Errorf("there is no measure %q; these graphs can have %s", c.Measure, suitable(g))
	case !c.suits(g):
		return c.unsuited(g)
	case c.order > 0 && c.Catalogue != nil:
		return fmt.Errorf("%s has its own orbits; to take those of a catalogue, use gcd", c.Measure)
	case c.Order > 0 && c.Order < max(c.order, c.minOrder):
		return fmt.Errorf("the order is %d, but %s needs order %d", c.Order, c.Measure, max(c.order, c.minOrder))
	case c.Order > c.order && c.order > 0:
		c.Notice(fmt.Sprintf("the orbits of %s end at order %d, so order %d is not counted", c.Measure, c.order, c.Order))
	}
	opts := query.Options{Order: c.Order, Per: c.per, Catalogue: c.Catalogue, SkipUnlisted: c.SkipUnlisted, Threads: c.Threads, Notice: c.Notice}
	counts.ChooseColumns(&opts, g, c.Measure != GCD)
	if c.order > 0 {
		opts.Order, opts.Numbering = c.order, c.numbering
	} else if c.Order == 0 && c.Measure.OfSets() {
		opts.Order = min(opts.Order, 4)
	}
	c.plan.Options, c.plan.Only, c.plan.MinOrder = opts, c.only, c.minOrder
	c.plan.MaxColumns, c.plan.Memory = c.maxColumns, max(c.Memory, 0)
	c.plan.Meter = counts.NewMeter(c.price, c.Progress, c.Forecast)
	return nil
}

func (c *comparison) unsuited(g *host.Graph) error {
	var has, flags []string
	needs := "undirected graphs without colours"
	if c.numbering == query.Sarajlic {
		needs = "directed graphs without colours"
	}
	if directed := c.numbering == query.Sarajlic; g.Directed() && !directed {
		has, flags = append(has, "are directed"), append(flags, "--undirected")
	} else if !g.Directed() && directed {
		has, flags = append(has, "are undirected"), append(flags, "--directed")
	}
	if n := len(g.VertexLabels()); n > 1 {
		has, flags = append(has, fmt.Sprintf("have %d vertex colours", n)), append(flags, "--vertex-attr none")
	}
	if n := len(g.EdgeLabels()); n > 1 {
		has, flags = append(has, fmt.Sprintf("have %d edge colours", n)), append(flags, "--edge-attr none")
	}
	return fmt.Errorf("%s is for %s, but these %s; use %s, or read them with %s",
		c.Measure, needs, strings.Join(has, " and "), suitable(g), strings.Join(flags, " "))
}

// suitable lists the measures that suit a graph's type.
func suitable(g *host.Graph) string {
	var names []string
	for _, measure := range Measures() {
		if m, _ := measure.method(); m.suits(g) {
			names = append(names, string(measure))
		}
	}
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " or " + names[last]
}
