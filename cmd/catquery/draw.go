package main

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"orbitcat/catalogue/graphlet"
	"orbitcat/cmd/internal/app"
	"orbitcat/query"
	"orbitcat/query/draw"
)

func drawCommand() *cli.Command {
	const page = "Output flags"
	flags := []cli.Flag{
		app.OrderFlag(),
		&cli.BoolFlag{Name: "orbits", Usage: "draw vertex orbits, and not graphlets"},
		&cli.BoolFlag{Name: "edge-orbits", Usage: "draw edge orbits, and not graphlets"},
		&cli.BoolFlag{Name: "disconnected", Usage: "number all forms, not only the connected ones"},
		&cli.StringSliceFlag{Name: "id", Usage: "draw only this `NUMBER`, or a list such as 3,7,20-29; may be repeated"},
		&cli.StringSliceFlag{Name: "form", Usage: "draw only this `FORM`; may be repeated"},
		&cli.StringSliceFlag{Name: "pattern", Usage: "draw only the form that `TEXT` gives in the words of count --explain; may be repeated"},
		&cli.StringFlag{Name: "vertex", Usage: "draw the orbits that occur at the vertex `ID` of GRAPH"},
		&cli.IntFlag{Name: "top", Usage: "draw only the `N` patterns that are most frequent in GRAPH"},
		&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Category: page, TakesFile: true, Usage: "write to `FILE` (default: standard output)"},
		&cli.StringFlag{Name: "format", Category: page, Usage: "`svg|dot|tikz` (default: by the ending of -o, else svg)"},
		&cli.IntFlag{Name: "columns", Category: page, Usage: "put `N` pictures in a row"},
		&cli.StringFlag{Name: "title", Category: page, Usage: "head the sheet with `TEXT`, which may be empty (default: what is drawn)"},
	}
	return &cli.Command{
		Name:  "draw",
		Usage: "draw graphlets or orbits as SVG, DOT or TikZ",
		UsageText: `catquery draw (-n ORDER [-v N] [-e N] [--directed] | --catalogue FILE) [--orbits] [--id NUMBER]... [flags]
catquery draw GRAPH... -n ORDER [--orbits] [--id NUMBER]... [flags]`,
		Description: `Draws all the forms of a type, or those chosen. A GRAPH gives the type and the legend's labels; unless
forms are chosen, the sheet then has those that occur in it, with their counts, which are summed over a collection.

Examples:
  catquery draw -n 3 --vertex-labels female,male --orbits -o orbits.svg
  catquery draw -n 4 -v 3 -e 2 --directed --orbits --id 5145192 -o orbit.tex
  catquery draw --directed --pattern 'A -> B -> C, A -> C' -o loop.svg
  catquery draw -n 5 --orbits --numbering orca -o orca.svg
  catquery draw edges.csv --nodes nodes.csv -n 4 --vertex Ada --top 10 -o ada.svg`,
		Flags:  slices.Concat(flags, numberingFlags(), inputFlags()),
		Action: runDraw,
	}
}

func runDraw(c *cli.Context) error {
	writeSheet, err := sheetWriter(c)
	if err != nil {
		return err
	}
	s := &selection{c: c, opts: query.Options{Scope: app.Scope(c), Threads: app.Threads(c), Notice: app.Notifier(c)}}
	if err := s.checkFlags(); err != nil {
		return err
	}
	closeCatalogue, err := useNumbering(c, &s.opts)
	if err != nil {
		return err
	}
	defer closeCatalogue()
	return writeFinding(c, func(w io.Writer) error {
		if err := s.findType(); err != nil {
			return err
		}
		if err := s.pick(); err != nil {
			return err
		}
		if c.IsSet("title") {
			s.sheet.Title = c.String("title")
		}
		return writeSheet(s.sheet, c.Context, w)
	})
}

func sheetWriter(c *cli.Context) (func(draw.Sheet, context.Context, io.Writer) error, error) {
	_, format := endings(c.String("output"))
	if c.IsSet("format") {
		var err error
		if format, err = app.Choice(c, "format"); err != nil {
			return nil, err
		}
	}
	switch format {
	case "svg", "":
		return draw.Sheet.WriteSVG, nil
	case "dot", "gv":
		return draw.Sheet.WriteDOT, nil
	case "tikz", "tex":
		return draw.Sheet.WriteTikZ, nil
	}
	return nil, app.Usagef("draw cannot write .%s: end -o with .svg, .dot or .tex, or give --format", format)
}

// checkFlags reads what needs no file.
func (s *selection) checkFlags() (err error) {
	c := s.c
	s.opts.Per, s.sheet.Columns = query.PerGraph, c.Int("columns")
	switch {
	case c.Bool("edge-orbits") && c.Bool("orbits"):
		return app.Usagef("give --orbits or --edge-orbits, not both")
	case c.Bool("edge-orbits"):
		s.opts.Per, s.sheet.Kind = query.PerEdge, graphlet.EdgeOrbit
	case c.Bool("orbits") || c.IsSet("vertex"):
		s.opts.Per, s.sheet.Kind = query.PerVertex, graphlet.VertexOrbit
	}
	for _, flag := range []string{"columns", "top"} {
		if c.IsSet(flag) && c.Int(flag) < 1 {
			return app.Usagef("--%s is %d, but must be at least 1", flag, c.Int(flag))
		}
	}
	for _, flag := range []string{"vertex", "top"} {
		if c.IsSet(flag) && (c.NArg() == 0 || c.IsSet("id") || c.IsSet("form") || c.IsSet("pattern")) {
			return app.Usagef("--%s chooses among the patterns of a GRAPH, so it needs one, and does not go with --id, --form or --pattern", flag)
		}
	}
	if c.IsSet("unlisted") && c.NArg() == 0 {
		return app.Usagef("--unlisted is about the patterns of a GRAPH, but none is given")
	}
	ofType := []string{"directed", "undirected", "vertex-labels", "edge-labels", "vertex-colours", "edge-colours"}
	for _, flag := range inputFlags() {
		if name := flag.Names()[0]; c.NArg() == 0 && c.IsSet(name) && !slices.Contains(ofType, name) {
			return app.Usagef("--%s says how to read a GRAPH, but none is given", name)
		}
	}
	if c.IsSet("order") || !c.IsSet("catalogue") && !c.IsSet("form") && !c.IsSet("pattern") {
		if s.opts.Order, err = app.Order(c, 2); err != nil {
			return err
		}
	}
	return s.parseChoices()
}

// findType sets the sheet's type and labels from GRAPH, or else from the flags
// and, for what they leave out, from --catalogue.
func (s *selection) findType() (err error) {
	t := graphlet.Type{VertexColours: 1, EdgeColours: 1}
	if s.opts.Catalogue != nil {
		t = s.opts.Catalogue.Type()
	}
	if s.c.NArg() > 0 {
		input, err := readSomeHosts(s.c)
		if err != nil {
			return err
		}
		s.host, s.graphs = input.Graphs[0], input.Graphs
		t, s.sheet.VertexLabels, s.sheet.EdgeLabels = s.host.Type(t.Order), s.host.VertexLabels(), s.host.EdgeLabels()
	} else if t, err = s.typeOfFlags(t); err != nil {
		return err
	}
	worded, err := patternForms(s.c, wordsFor(t, s.sheet.VertexLabels, s.sheet.EdgeLabels), s.opts.Order)
	if err != nil {
		return err
	}
	if s.forms = append(s.forms, worded...); s.opts.Order == 0 && len(s.forms) > 0 {
		if t.Order = s.forms[0].Order(t.Directed); t.Order < 2 || t.Order > graphlet.MaxOrder {
			return app.Usagef("--form %v has %d entries, which fits no order from 2 to %d; directed forms need --directed",
				s.forms[0], len(s.forms[0]), graphlet.MaxOrder)
		}
	}
	t.Order = cmp.Or(s.opts.Order, t.Order)
	s.sheet.Type, s.opts.Order = t, t.Order
	return nil
}

func (s *selection) typeOfFlags(t graphlet.Type) (graphlet.Type, error) {
	given, err := inputOptions(s.c)
	if err != nil {
		return t, err
	}
	if cat := s.opts.Catalogue; cat != nil && cat.Sparse() {
		s.sheet.VertexLabels, s.sheet.EdgeLabels = cat.Labels()
		return t, checkAgainstLabels(s.c, cat)
	}
	s.sheet.VertexLabels, s.sheet.EdgeLabels = given.VertexLabels, given.EdgeLabels
	t.VertexColours = cmp.Or(given.VertexColours, max(t.VertexColours, len(given.VertexLabels)))
	t.EdgeColours = cmp.Or(given.EdgeColours, max(t.EdgeColours, len(given.EdgeLabels)))
	t.Directed = s.c.Bool("directed") || t.Directed && !s.c.Bool("undirected")
	if len(given.VertexLabels) > t.VertexColours || len(given.EdgeLabels) > t.EdgeColours {
		return t, app.Usagef("there are more labels than the colours of -v %d -e %d", t.VertexColours, t.EdgeColours)
	}
	return t, nil
}
