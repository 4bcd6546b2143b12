package main

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"

	"github.com/urfave/cli/v2"

	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogues"
	"orbitcat/cmd/internal/app"
	"orbitcat/query/pattern"
	"orbitcat/query/write"
)

// entryFlags returns the flags that list and lookup share.
func entryFlags() []cli.Flag {
	return append(app.TypeFlags(),
		&cli.StringFlag{Name: "catalogue", TakesFile: true, Usage: "read the catalogue `FILE`, at its own order or that of -n"},
		&cli.BoolFlag{Name: "orbits", Usage: "vertex orbits, whose root comes first, and not graphlets"},
		&cli.BoolFlag{Name: "edge-orbits", Usage: "edge orbits, whose two ends come first, and not graphlets"},
		&cli.BoolFlag{Name: "disconnected", Usage: "number all forms, and not only the connected ones"},
		&cli.StringFlag{Name: "numbering", Value: "native", Usage: "`native|geomine|orca`: number forms as orbitcat, GEOMINE or ORCA does"},
		&cli.StringFlag{Name: "format", Value: "tsv",
			Usage: "`tsv|matrix|graph6|digraph6`: the last two are alike, and need a type without colours"},
		&cli.BoolFlag{Name: "explain", Usage: "add each form's pattern in words, with the root as A, in the catalogue's labels if it has any"},
		&cli.StringFlag{Name: "vertex-labels", Usage: "in patterns, call the colours 0, 1, ... by the labels in `LIST`, such as a,b,c"},
		&cli.StringFlag{Name: "edge-labels", Usage: "in patterns, call the colours 1, 2, ... of edges by the labels in `LIST`"},
		app.OutputFlag())
}

// entries are the numbered forms that list or lookup was asked about.
type entries struct {
	cat     *catalogue.Catalogue
	typ     graphlet.Type
	kind    graphlet.Kind
	scope   graphlet.Scope
	format  string
	words   pattern.Labels
	explain bool

	// GEOMINE's numberings, of the kind and of graphlets; nil for the native one.
	geomine, geomineGraphlets *catalogues.Numbering
	// ORCA's likewise, which take the place of the catalogue.
	orca, orcaGraphlets orcaList
}

// withEntries calls use with the entries that entryFlags select.
func withEntries(c *cli.Context, use func(*entries) error) (err error) {
	e := &entries{scope: app.Scope(c), explain: c.Bool("explain")}
	switch {
	case c.Bool("orbits") && c.Bool("edge-orbits"):
		return app.Usagef("give --orbits or --edge-orbits, not both")
	case c.Bool("orbits"):
		e.kind = graphlet.VertexOrbit
	case c.Bool("edge-orbits"):
		e.kind = graphlet.EdgeOrbit
	}
	numbering, err := app.Choice(c, "numbering")
	if err != nil {
		return err
	}
	if e.format, err = app.Choice(c, "format"); err != nil {
		return err
	}
	if e.explain && e.format != "tsv" {
		return app.Usagef("--explain goes with tsv, but the format is %s", e.format)
	}
	if numbering == "orca" {
		if err := e.useORCA(c); err != nil {
			return err
		}
		return use(e)
	}
	opts := catalogues.Options{EdgeOrbits: e.kind == graphlet.EdgeOrbit, Threads: app.Threads(c), Notice: app.Notifier(c)}
	if c.IsSet("catalogue") {
		if e.cat, err = catalogue.Open(c.String("catalogue")); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, e.cat.Close()) }()
	}
	if err := e.setType(c); err != nil {
		return err
	}
	if e.cat == nil {
		if e.cat, err = catalogues.Find(c.Context, e.typ, opts); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, e.cat.Close()) }()
	}
	if err := e.cat.Covers(e.typ, e.kind); err != nil {
		return err
	}
	if e.cat.Sparse() && e.scope == graphlet.All {
		return fmt.Errorf("%s holds only connected forms, so it does not go with --disconnected", c.String("catalogue"))
	}
	// A dry run spares the sorting, and takes the native numbers for GEOMINE's.
	if numbering == "geomine" && !e.typ.Directed && (!c.Bool("dry-run") || e.cat.Sparse()) {
		if err := e.useGeomine(c, opts); err != nil {
			return err
		}
	}
	return use(e)
}

func (e *entries) useGeomine(c *cli.Context, opts catalogues.Options) (err error) {
	bar := app.NewProgress(c, "numbering")
	defer bar.Close()
	opts.Progress = bar.Set
	e.geomine, err = catalogues.Geomine(c.Context, e.cat, e.kind, e.typ.Order, e.scope, opts)
	if err == nil && e.kind != graphlet.Graphlet {
		e.geomineGraphlets, err = catalogues.Geomine(c.Context, e.cat, graphlet.Graphlet, e.typ.Order, e.scope, opts)
	}
	return err
}

// setType takes the type from the flags, and what they leave out from --catalogue.
func (e *entries) setType(c *cli.Context) (err error) {
	vertexLabels, edgeLabels, err := e.labels(c)
	if err != nil {
		return err
	}
	if e.cat != nil {
		own := e.cat.Type()
		for flag, value := range map[string]string{
			"order":          strconv.Itoa(own.Order),
			"vertex-colours": strconv.Itoa(own.VertexColours),
			"edge-colours":   strconv.Itoa(own.EdgeColours),
			"directed":       strconv.FormatBool(own.Directed),
		} {
			if !c.IsSet(flag) {
				err = errors.Join(err, c.Set(flag, value))
			}
		}
	} else if !app.HasType(c) {
		err = app.Usagef("a type is needed: give -n ORDER, or --catalogue FILE")
	}
	if err != nil {
		return err
	}
	if e.typ, err = app.Type(c); err != nil {
		return err
	}
	if len(vertexLabels) > e.typ.VertexColours || len(edgeLabels) > e.typ.EdgeColours {
		return app.Usagef("there are more labels than the colours of -v %d -e %d", e.typ.VertexColours, e.typ.EdgeColours)
	}
	e.words = wordsFor(e.typ, vertexLabels, edgeLabels)
	if e.typ.Order < int(e.kind) {
		return app.Usagef("the order is %d, but an edge orbit has at least 2 vertices", e.typ.Order)
	}
	if e.format != "tsv" && e.format != "matrix" && (e.typ.VertexColours > 1 || e.typ.EdgeColours > 1) {
		return app.Usagef("%s cannot hold the colours of %v; use --format matrix", e.format, e.typ)
	}
	return nil
}

// labels returns those of a sparse catalogue, or else of the flags. Without a
// catalogue, their numbers are the defaults of -v and -e.
func (e *entries) labels(c *cli.Context) (vertex, edge []string, err error) {
	listed := c.IsSet("vertex-labels") || c.IsSet("edge-labels")
	if e.cat != nil && e.cat.Sparse() {
		if vertex, edge = e.cat.Labels(); listed {
			err = checkAgainstLabels(c, e.cat)
		}
		return vertex, edge, err
	}
	var lists [2][]string
	for i, of := range []string{"vertex", "edge"} {
		lists[i], err = labelList(c, of+"-labels")
		if distinct := slices.Compact(slices.Sorted(slices.Values(lists[i]))); len(distinct) < len(lists[i]) {
			err = app.Usagef("--%s-labels lists a label twice", of)
		} else if len(distinct) > 0 && e.cat == nil && !c.IsSet(of+"-colours") {
			err = c.Set(of+"-colours", strconv.Itoa(len(distinct)))
		}
		if err != nil {
			return nil, nil, err
		}
	}
	return lists[0], lists[1], nil
}

func (e *entries) len() uint64 {
	if e.orca != nil {
		return uint64(len(e.orca))
	}
	return e.cat.Len(e.kind, e.typ.Order, e.scope)
}

func (e *entries) form(number uint64) (graphlet.Form, error) {
	if e.orca != nil {
		return e.orca.form(number)
	}
	if e.geomine != nil {
		return e.geomine.Form(number)
	}
	return e.cat.Form(e.kind, e.typ.Order, e.scope, number)
}

// forms yields the forms numbered from first up to end.
func (e *entries) forms(first, end uint64) iter.Seq2[graphlet.Form, error] {
	if e.geomine == nil && e.orca == nil {
		return e.cat.Range(e.kind, e.typ.Order, e.scope, first, end)
	}
	return func(yield func(graphlet.Form, error) bool) {
		for number := first; number < end; number++ {
			if !yield(e.form(number)) {
				return
			}
		}
	}
}

func (e *entries) header() string {
	if e.format != "tsv" {
		return ""
	}
	header := "id\tform"
	if e.kind != graphlet.Graphlet {
		header += "\tgraphlet"
	}
	if e.explain {
		header += "\tpattern"
	}
	return header + "\n"
}

// An entryPrinter makes the text of entries, for one goroutine.
type entryPrinter struct {
	*entries
	canoniser graphlet.Canoniser
	canonical graphlet.Form
	text      []byte
}

// number returns the number of a form in any labelling, as one of the entries'
// kind or as a graphlet, and leaves the form that has it in p.canonical.
func (p *entryPrinter) number(f graphlet.Form, kind graphlet.Kind) (uint64, error) {
	if p.geomine == nil {
		p.canonical = p.canoniser.Canonical(p.canonical, f, p.typ.Directed, kind)
		switch {
		case p.orca == nil:
			return p.cat.Number(kind, p.scope, p.canonical)
		case kind != p.kind:
			return p.orcaGraphlets.number(p.canonical)
		}
		return p.orca.number(p.canonical)
	}
	p.canonical = p.canoniser.Geomine(p.canonical, f, false, kind)
	if kind != p.kind {
		return p.geomineGraphlets.Number(p.canonical)
	}
	return p.geomine.Number(p.canonical)
}

// addForm appends the entry of a valid form in any labelling.
func (p *entryPrinter) addForm(f graphlet.Form) error {
	number, err := p.number(f, p.kind)
	if err != nil {
		return err
	}
	return p.add(number, slices.Clone(p.canonical))
}

// add appends an entry to p.text.
func (p *entryPrinter) add(number uint64, f graphlet.Form) (err error) {
	if p.format != "tsv" && p.format != "matrix" {
		p.text, err = appendCanon(p.text, f, p.typ.Directed, p.format)
		return err
	}
	var whole uint64
	if p.kind != graphlet.Graphlet {
		if whole, err = p.number(f, graphlet.Graphlet); err != nil {
			return err
		}
	}
	if p.format == "tsv" {
		p.text = f.Append(append(strconv.AppendUint(p.text, number, 10), '\t'))
		if p.kind != graphlet.Graphlet {
			p.text = strconv.AppendUint(append(p.text, '\t'), whole, 10)
		}
		if p.explain {
			p.text = write.AppendName(append(p.text, '\t'), p.words.Explain(f), write.TSV)
		}
	} else {
		p.text = strconv.AppendUint(append(p.text, "# id "...), number, 10)
		if p.kind != graphlet.Graphlet {
			p.text = strconv.AppendUint(append(p.text, ", graphlet "...), whole, 10)
		}
		p.text, err = appendCanon(append(p.text, '\n'), f, p.typ.Directed, p.format)
	}
	p.text = append(p.text, '\n')
	return err
}
