package main

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"

	"github.com/urfave/cli/v2"

	"orbitcat/catalogue/graphlet"
	"orbitcat/cmd/internal/app"
	"orbitcat/query"
	"orbitcat/query/find"
	"orbitcat/query/host"
	"orbitcat/query/pattern"
	"orbitcat/query/write"
)

func findCommand() *cli.Command {
	flags := []cli.Flag{
		app.OrderFlag(),
		&cli.StringFlag{Name: "form", Usage: "find `FORM`, in any labelling that has its roots first; -n is then optional"},
		&cli.StringFlag{Name: "pattern", Usage: "find the pattern `TEXT`, in the words of count --explain; a vertex or edge without a label matches any"},
		&cli.StringFlag{Name: "id", Usage: "find the pattern that count gives this `NUMBER`"},
		&cli.BoolFlag{Name: "orbits", Usage: "the pattern is a vertex orbit, as count gives by default, and not a graphlet"},
		&cli.BoolFlag{Name: "edge-orbits", Usage: "the pattern is an edge orbit, and not a graphlet"},
		&cli.BoolFlag{Name: "disconnected", Usage: "NUMBER counts among all forms, and FORM need not be connected"},
		&cli.BoolFlag{Name: "non-induced", Usage: "find every subgraph with the pattern, whatever further edges its vertices have"},
		&cli.StringFlag{Name: "vertex", Usage: "find only instances with the vertex `ID`: as a root, if the pattern is an orbit"},
		&cli.StringSliceFlag{Name: "pin", KeepSpace: true, Usage: "find only instances in which the pattern's vertex A is the vertex ID, given as `A=ID`; may be repeated"},
		&cli.Int64Flag{Name: "limit", Usage: "stop after the first `N` instances, which tend to share a vertex (default: find all)"},
		&cli.IntFlag{Name: "sample", Usage: "print `N` of the instances, each equally likely"},
		&cli.Uint64Flag{Name: "seed", Value: 1, Usage: "with --sample, draw from the number `S`"},
		&cli.StringFlag{Name: "format", Usage: "`tsv|csv` (default: by the ending of -o, else tsv)"},
		app.OutputFlag(),
		dryRunFlag(),
	}
	return &cli.Command{
		Name:      "find",
		Usage:     "list the instances of one graphlet, orbit or pattern in a graph",
		UsageText: "catquery find GRAPH... (--pattern TEXT | --form FORM | -n ORDER --id NUMBER) [--orbits] [--vertex ID] [--limit N] [flags]",
		Description: `Prints each instance as it is found. Column v0 names the vertex that stands for the form's first, or
for A, v1 its second, or B, and so on; an orbit's root is v0. There are as many rows as count reports.

Examples:
  catquery find edges.csv --nodes nodes.csv --directed --pattern 'A=regulator; A -> B, B -> C'
  catquery find graph.txt --pattern 'A - B - C - D - A' --non-induced
  catquery find edges.csv --directed --pattern 030T --pin A=Ada --sample 20
  catquery find graph.txt --form 0,1,0,1,1,0
  catquery find edges.csv --nodes nodes.csv --directed -n 3 --orbits --id 42 --vertex Ada
  catquery find graph.txt -n 5 --orbits --numbering orca --id 72 --limit 10`,
		Flags:  slices.Concat(flags, numberingFlags(), inputFlags()),
		Action: runFind,
	}
}

// A search is what find was asked for.
type search struct {
	pattern.Pattern // its Form is nil until it is known
	id              uint64
	numbering       query.Options
	opts            find.Options
	limit           int64 // or -1
	sample          int   // or 0
	order           int
	collection      bool
	format          write.Format
}

func runFind(c *cli.Context) error {
	start := time.Now()
	var s search
	if err := s.readFlags(c); err != nil {
		return err
	}
	closeCatalogue, err := useNumbering(c, &s.numbering)
	if err != nil {
		return err
	}
	defer closeCatalogue()
	if c.IsSet("id") && s.numbering.Numbering == query.ByForm {
		return app.Usagef("--id does not go with --numbering form, which has no numbers: give --form")
	}
	if c.Bool("dry-run") {
		searches, err := s.start(c)
		if err != nil {
			return err
		}
		return dryRun(c, start, func(ctx context.Context) (query.Cost, error) {
			whole, err := costOfAll(ctx, searches)
			cost, _ := s.cost(whole)
			return cost, err
		})
	}
	return writeFinding(c, func(w io.Writer) error {
		searches, err := s.start(c)
		if err != nil {
			return err
		}
		return s.write(c, w, searches)
	})
}

func (s *search) readFlags(c *cli.Context) (err error) {
	s.numbering = query.Options{Per: query.PerGraph, Scope: app.Scope(c), Threads: app.Threads(c), Notice: app.Notifier(c)}
	s.opts.Threads, s.opts.NonInduced, s.limit = app.Threads(c), c.Bool("non-induced"), -1
	given := slices.DeleteFunc([]string{"form", "id", "pattern"}, func(flag string) bool { return !c.IsSet(flag) })
	switch {
	case len(given) != 1:
		return app.Usagef("give exactly one of --form FORM and --id NUMBER, or --pattern TEXT")
	case c.Bool("orbits") && c.Bool("edge-orbits"):
		return app.Usagef("give --orbits or --edge-orbits, not both")
	case c.Bool("orbits"):
		s.numbering.Per, s.opts.Kind = query.PerVertex, graphlet.VertexOrbit
	case c.Bool("edge-orbits"):
		s.numbering.Per, s.opts.Kind = query.PerEdge, graphlet.EdgeOrbit
	}
	if c.IsSet("form") {
		if s.Form, err = graphlet.ParseForm(c.String("form")); err != nil {
			return app.Usagef("--form: %v", err)
		}
	} else if s.id, err = strconv.ParseUint(c.String("id"), 10, 64); err != nil && c.IsSet("id") {
		return app.Usagef("--id is %q, but must be a whole number from 0", c.String("id"))
	}
	if c.IsSet("order") || c.IsSet("id") {
		if s.numbering.Order, err = app.Order(c, 2); err != nil {
			return err
		}
	}
	if c.IsSet("limit") {
		if s.limit = c.Int64("limit"); s.limit < 1 {
			return app.Usagef("--limit is %d, but must be at least 1", s.limit)
		}
	}
	s.sample = c.Int("sample")
	switch {
	case c.IsSet("sample") && s.sample < 1:
		return app.Usagef("--sample is %d, but must be at least 1", s.sample)
	case c.IsSet("sample") && c.IsSet("limit"):
		return app.Usagef("--sample does not go with --limit: one draws from all instances, and the other stops at the first")
	case c.IsSet("seed") && !c.IsSet("sample"):
		return app.Usagef("--seed needs --sample: without it nothing is random")
	}
	s.format, err = tableFormat(c)
	return err
}

// resolvePattern finds the form, now that the hosts are known.
func (s *search) resolvePattern(c *cli.Context, graphs ...*host.Graph) (err error) {
	g := graphs[0]
	if c.IsSet("id") {
		return s.formOfNumber(c, g)
	} else if c.IsSet("pattern") {
		s.Pattern, err = parsePattern(c, graphs, c.String("pattern"), s.numbering.Order, s.opts.Kind)
		return err
	}
	order := s.numbering.Order
	if order == 0 {
		if order = s.Form.Order(g.Directed()); order < 2 || order > graphlet.MaxOrder {
			return fmt.Errorf("form %v has %d entries, but in this graph's type orders 2, 3, ... %d have %d, %d, ... %d%s",
				s.Form, len(s.Form), graphlet.MaxOrder, graphlet.FormLen(2, g.Directed()), graphlet.FormLen(3, g.Directed()),
				graphlet.FormLen(graphlet.MaxOrder, g.Directed()), directionHint(s.Form, g))
		}
	}
	if err := g.Type(order).Check(s.Form); err != nil {
		return fmt.Errorf("%w%s", err, directionHint(s.Form, g))
	}
	if s.numbering.Scope == graphlet.Connected && !s.Form.Connected(g.Directed()) {
		return fmt.Errorf("form %v is not connected; give --disconnected to find it all the same", s.Form)
	}
	return nil
}

func exampleName(g *host.Graph) string {
	if g.Len() == 0 {
		return ""
	}
	return fmt.Sprintf(", such as %q", g.Name(0))
}

// directionHint names the flag under which a form's length would be right.
func directionHint(f graphlet.Form, g *host.Graph) string {
	switch {
	case f.Order(g.Directed()) > 0 || f.Order(!g.Directed()) == 0:
		return ""
	case g.Directed():
		return "; for an undirected form, give --undirected"
	}
	return "; for a directed form, give --directed"
}

// formOfNumber sets the form to the one that count prints beside the number.
func (s *search) formOfNumber(c *cli.Context, g *host.Graph) error {
	order := s.numbering.Order
	numbers, err := query.OpenNumbers(c.Context, g.Type(order), s.numbering)
	if err != nil {
		return err
	}
	defer func() { _ = numbers.Close() }() // it has only been read from
	if numbers.ByForm() {
		return fmt.Errorf("--id needs a catalogue of type %v: give one with --catalogue, or give --form", g.Type(order))
	}
	f, err := numbers.Form(order, s.id)
	// ORCA's numbers run on through the orders, so the number may be a lower one's.
	for lower := order - 1; err != nil && s.numbering.Numbering == query.ORCA && lower >= 2; lower-- {
		if smaller, errLower := numbers.Form(lower, s.id); errLower == nil {
			f, err = smaller, nil
		}
	}
	if err == nil {
		s.Form, err = numbers.Printed(f)
	}
	return err
}
