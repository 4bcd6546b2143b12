package main

import (
	"github.com/urfave/cli/v2"

	"orbitcat/catalogue/graphlet"
	"orbitcat/cmd/internal/app"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/pattern"
)

// patternForms returns the form of each --pattern, for a command that needs
// single forms. If order is 0, a pattern has the vertices that it names.
func patternForms(c *cli.Context, words pattern.Labels, order int) (forms []graphlet.Form, err error) {
	padded := 0 // only a disconnected form has vertices that its words leave out
	if app.Scope(c) == graphlet.All {
		padded = order
	}
	for _, text := range c.StringSlice("pattern") {
		f, err := words.ParseForm(text, padded)
		if err != nil {
			return nil, app.Usagef("--pattern: %v", err)
		}
		// ORCA's numbers run on through the orders.
		if n := f.Order(words.Directed); order > 0 && (n > order || n < order && c.String("numbering") != "orca") {
			return nil, app.Usagef("--pattern %q is of order %d, but the order is %d; give -n %[2]d", text, n, order)
		} else if order == 0 && n < 2 {
			return nil, app.Usagef("--pattern has one vertex, but needs at least two")
		}
		forms = append(forms, f)
	}
	return forms, nil
}

// parsePattern reads one --pattern for a search in some hosts, and prints its warnings. If
// order is 0, the pattern has the vertices that it names.
func parsePattern(c *cli.Context, graphs []*host.Graph, text string, order int, kind graphlet.Kind) (pattern.Pattern, error) {
	p, warnings, err := pattern.ParseIn(graphs, text, order, c.Bool("non-induced"))
	directed := len(graphs) > 0 && graphs[0].Directed()
	switch {
	case err != nil:
		return p, app.Usagef("--pattern: %v", err)
	case p.Form.Order(directed) < 2:
		return p, app.Usagef("--pattern has one vertex, but needs at least two")
	case kind == graphlet.EdgeOrbit && !p.Form[:graphlet.FormLen(2, directed)].Connected(directed):
		return p, app.Usagef("--pattern is no edge orbit: its first two vertices, %s and %s, must be adjacent", p.Names[0], p.Names[1])
	case app.Scope(c) == graphlet.Connected && !p.Form.Connected(directed):
		return p, app.Usagef("--pattern does not connect its %d vertices; give --disconnected to %s it all the same", p.Form.Order(directed),
			map[bool]string{false: "find", true: "count"}[c.Command.Name == "count"])
	}
	for _, warning := range warnings {
		app.Noticef(c, "warning: %s", warning)
	}
	return p, nil
}

// checkCountedPatterns refuses the flags that do not go with count --pattern.
func checkCountedPatterns(c *cli.Context) error {
	for _, refused := range []struct {
		flags []string
		why   string
	}{
		{[]string{"order", "up-to", "min-order"}, "each pattern has its own order"},
		{[]string{"numbering", "catalogue", "save-catalogue"}, "the patterns are numbered by their places"},
		{[]string{"forms", "explain", "names"}, "a pattern may stand for many forms"},
		{[]string{"hide-root-colour"}, "a root without a label matches any"},
		{[]string{"estimate", "part", "from-parts", "pairs"}, "that needs a count of all forms"},
	} {
		for _, flag := range refused.flags {
			if c.IsSet(flag) {
				return app.Usagef("--pattern does not go with --%s: %s", flag, refused.why)
			}
		}
	}
	return nil
}

// countedPatterns reads each --pattern of count.
func countedPatterns(c *cli.Context, graphs []*host.Graph, per query.Per) (patterns []pattern.Pattern, _ error) {
	kind := graphlet.VertexOrbit
	if per == query.PerEdge {
		kind = graphlet.EdgeOrbit
	}
	for _, text := range c.StringSlice("pattern") {
		p, err := parsePattern(c, graphs, text, 0, kind)
		if err != nil {
			return nil, err
		}
		patterns = append(patterns, p)
	}
	return patterns, nil
}
