package main

import (
	"github.com/urfave/cli/v2"

	"orbitcat/catalogue/graphlet"
	"orbitcat/cmd/internal/app"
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
