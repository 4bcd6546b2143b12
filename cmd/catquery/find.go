package main

import (
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"

	"github.com/urfave/cli/v2"

	"orbitcat/catalogue/graphlet"
	"orbitcat/cmd/internal/app"
	"orbitcat/query"
	"orbitcat/query/find"
	"orbitcat/query/host"
	"orbitcat/query/write"
)

func findCommand() *cli.Command {
	flags := []cli.Flag{
		app.OrderFlag(),
		&cli.StringFlag{Name: "form", Usage: "find `FORM`, in any labelling that has its roots first; -n is then optional"},
		&cli.StringFlag{Name: "id", Usage: "find the pattern that count gives this `NUMBER`"},
		&cli.BoolFlag{Name: "orbits", Usage: "the pattern is a vertex orbit, as count gives by default, and not a graphlet"},
		&cli.BoolFlag{Name: "edge-orbits", Usage: "the pattern is an edge orbit, and not a graphlet"},
		&cli.BoolFlag{Name: "disconnected", Usage: "NUMBER counts among all forms, and FORM need not be connected"},
		&cli.StringFlag{Name: "vertex", Usage: "find only instances with the vertex `ID`: as a root, if the pattern is an orbit"},
		&cli.Int64Flag{Name: "limit", Usage: "stop after `N` instances (default: find all)"},
		&cli.StringFlag{Name: "format", Usage: "`tsv|csv` (default: by the ending of -o, else tsv)"},
		app.OutputFlag(),
	}
	return &cli.Command{
		Name:      "find",
		Usage:     "list the instances of one graphlet or orbit in a graph",
		UsageText: "catquery find GRAPH -n ORDER (--form FORM | --id NUMBER) [--orbits] [--vertex ID] [--limit N] [flags]",
		Description: `Prints each induced instance as it is found. Column v0 names the vertex that stands for the form's
first, v1 its second, and so on; an orbit's root is v0. There are as many rows as count reports.

Examples:
  catquery find graph.txt --form 0,1,0,1,1,0
  catquery find edges.csv --nodes nodes.csv --directed -n 3 --orbits --id 42 --vertex Ada
  catquery find graph.txt -n 5 --orbits --numbering orca --id 72 --limit 10`,
		Flags:  slices.Concat(flags, numberingFlags(), inputFlags()),
		Action: runFind,
	}
}

// A search is what find was asked for.
type search struct {
	form      graphlet.Form // nil if it is given by id
	id        uint64
	numbering query.Options
	opts      find.Options
	limit     int64 // or -1
	format    write.Format
}

func runFind(c *cli.Context) error {
	var s search
	if err := s.readFlags(c); err != nil {
		return err
	}
	closeCatalogue, err := useNumbering(c, &s.numbering)
	if err != nil {
		return err
	}
	defer closeCatalogue()
	if s.form == nil && s.numbering.Numbering == query.ByForm {
		return app.Usagef("--id does not go with --numbering form, which has no numbers: give --form")
	}
	return writeFinding(c, func(w io.Writer) error {
		g, _, err := readHost(c)
		if err == nil {
			err = s.resolve(c, g)
		}
		if err != nil {
			return err
		}
		rows, err := s.print(w, g, find.Instances(c.Context, g, s.form, s.opts))
		if err == nil {
			s.summarise(c, rows)
		}
		return err
	})
}

func (s *search) readFlags(c *cli.Context) (err error) {
	s.numbering = query.Options{Per: query.PerGraph, Scope: app.Scope(c), Threads: app.Threads(c), Notice: app.Notifier(c)}
	s.opts.Threads, s.limit, s.format = app.Threads(c), -1, write.TSV
	switch {
	case c.IsSet("form") == c.IsSet("id"):
		return app.Usagef("give exactly one of --form FORM and --id NUMBER")
	case c.Bool("orbits") && c.Bool("edge-orbits"):
		return app.Usagef("give --orbits or --edge-orbits, not both")
	case c.Bool("orbits"):
		s.numbering.Per, s.opts.Kind = query.PerVertex, graphlet.VertexOrbit
	case c.Bool("edge-orbits"):
		s.numbering.Per, s.opts.Kind = query.PerEdge, graphlet.EdgeOrbit
	}
	if c.IsSet("form") {
		if s.form, err = graphlet.ParseForm(c.String("form")); err != nil {
			return app.Usagef("--form: %v", err)
		}
	} else if s.id, err = strconv.ParseUint(c.String("id"), 10, 64); err != nil {
		return app.Usagef("--id is %q, but must be a whole number from 0", c.String("id"))
	}
	if c.IsSet("order") || s.form == nil {
		if s.numbering.Order, err = app.Order(c, 2); err != nil {
			return err
		}
	}
	if c.IsSet("limit") {
		if s.limit = c.Int64("limit"); s.limit < 1 {
			return app.Usagef("--limit is %d, but must be at least 1", s.limit)
		}
	}
	if c.IsSet("format") {
		format, err := app.Choice(c, "format", "tsv", "csv")
		s.format = write.Format(format)
		return err
	}
	if _, ending := endings(c.String("output")); ending == "csv" {
		s.format = write.CSV
	}
	return nil
}

// resolve finds the vertex and the form, now that the host is known.
func (s *search) resolve(c *cli.Context, g *host.Graph) error {
	if c.IsSet("vertex") {
		v, ok := g.Vertex(c.String("vertex"))
		if !ok {
			return fmt.Errorf("there is no vertex %q: --vertex must be the name of one of the graph's %d vertices%s",
				c.String("vertex"), g.Len(), exampleName(g))
		}
		s.opts.Vertex = &v
	}
	if s.form == nil {
		return s.formOfNumber(c, g)
	}
	order := s.numbering.Order
	if order == 0 {
		if order = s.form.Order(g.Directed()); order < 2 || order > graphlet.MaxOrder {
			return fmt.Errorf("form %v has %d entries, but in this graph's type orders 2, 3, ... %d have %d, %d, ... %d%s",
				s.form, len(s.form), graphlet.MaxOrder, graphlet.FormLen(2, g.Directed()), graphlet.FormLen(3, g.Directed()),
				graphlet.FormLen(graphlet.MaxOrder, g.Directed()), directionHint(s.form, g))
		}
	}
	if err := g.Type(order).Check(s.form); err != nil {
		return fmt.Errorf("%w%s", err, directionHint(s.form, g))
	}
	if s.numbering.Scope == graphlet.Connected && !s.form.Connected(g.Directed()) {
		return fmt.Errorf("form %v is not connected; give --disconnected to find it all the same", s.form)
	}
	_, err := graphlet.Canonical(s.form, g.Directed(), s.opts.Kind) // checks the roots before the header is out
	return err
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
		s.form, err = numbers.Printed(f)
	}
	return err
}

// print writes the header and the instances, and returns how many there were.
func (s *search) print(w io.Writer, g *host.Graph, instances iter.Seq2[[]int32, error]) (rows int64, err error) {
	// The first rows are flushed one by one, as a rare pattern's come slowly.
	const promptRows = 256
	separator := byte('\t')
	if s.format == write.CSV {
		separator = ','
	}
	var line []byte
	for i := range s.form.Order(g.Directed()) {
		line = append(fmt.Appendf(line, "v%d", i), separator)
	}
	endLine := func() error {
		line[len(line)-1] = '\n'
		_, err := w.Write(line)
		if buffered, ok := w.(interface{ Flush() error }); ok && err == nil && rows < promptRows {
			err = buffered.Flush()
		}
		line = line[:0]
		return err
	}
	if err := endLine(); err != nil {
		return 0, err
	}
	fields := make([][]byte, g.Len()) // by vertex: its name, escaped, and the separator
	for instance, err := range instances {
		if err != nil {
			return rows, err
		}
		for _, v := range instance {
			if fields[v] == nil {
				fields[v] = append(write.AppendName(nil, g.Name(v), s.format), separator)
			}
			line = append(line, fields[v]...)
		}
		rows++
		if err := endLine(); err != nil || rows == s.limit {
			return rows, err
		}
	}
	return rows, nil
}

// summarise says what was sought, since a number means another pattern in each kind.
func (s *search) summarise(c *cli.Context, rows int64) {
	verb, plural := "found", "s"
	if rows == s.limit {
		verb = "stopped at"
	}
	if rows == 1 {
		plural = ""
	}
	kind := [...]string{"graphlet", "orbit", "edge orbit"}[s.opts.Kind]
	app.Noticef(c, "%s %d instance%s of the %s %v", verb, rows, plural, kind, s.form)
}
