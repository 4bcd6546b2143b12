package main

import (
	"cmp"
	"errors"
	"io"
	"math"
	"os"
	"slices"
	"strconv"

	"github.com/urfave/cli/v2"

	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
	"orbitcat/cmd/internal/app"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/pattern"
	"orbitcat/query/write"
)

// findingFlags returns the flags that openFormColumns and writeRecorded read.
func findingFlags() []cli.Flag {
	return []cli.Flag{
		&cli.BoolFlag{Name: "explain", Usage: "add each graphlet's pattern in words"},
		namesFlag(""),
		app.Writes(&cli.StringFlag{Name: "provenance", TakesFile: true, Usage: "record in the JSON `FILE` what is needed to redo the result"}),
	}
}

func namesFlag(category string) cli.Flag {
	return &cli.BoolFlag{Name: "names", Category: category, Usage: "add each directed graphlet's name as a triad, such as 030T, and its number in mfinder"}
}

// formColumns writes the columns that say which graphlet a row of motifs or contrast is
// about: its number and form before the others, and its words and names after them.
type formColumns struct {
	format     write.Format
	separator  byte
	order      int
	numbering  query.Options
	numbers    *query.Numbers
	renumbered bool // the numbers do not ascend with the canonical forms

	words          pattern.Labels
	explain, names bool
	namer          pattern.Namer
}

// A formName is a graphlet's printed form, and its number.
type formName struct {
	form   graphlet.Form
	number uint64
}

// noNumber is the number of a graphlet that the catalogue lacks.
const noNumber = math.MaxUint64

func (a formName) compare(b formName) int {
	return cmp.Or(cmp.Compare(a.number, b.number), slices.Compare(a.form, b.form))
}

// openFormColumns returns the columns for the graphlets of hosts like g. The caller must close them.
func openFormColumns(c *cli.Context, g *host.Graph, order int, numbering query.Options, format string) (_ *formColumns, err error) {
	f := &formColumns{format: write.TSV, separator: '\t', order: order, numbering: numbering, explain: c.Bool("explain"), names: c.Bool("names"),
		words:      wordsFor(g.Type(order), g.VertexLabels(), g.EdgeLabels()),
		renumbered: numbering.Numbering == query.ORCA || numbering.Numbering == query.Geomine && !g.Directed()}
	if format == "csv" {
		f.format, f.separator = write.CSV, ','
	}
	if f.names && !g.Directed() {
		return nil, app.Usagef("--names is for directed hosts; pass --directed, or use --explain")
	}
	f.numbers, err = query.OpenNumbers(c.Context, g.Type(order), numbering)
	return f, err
}

func (f *formColumns) close() { _ = f.numbers.Close() } // it has only been read from

// name takes a canonical form.
func (f *formColumns) name(form graphlet.Form) (name formName, err error) {
	name.form = form
	if f.renumbered {
		name.form, err = f.numbers.Printed(form)
	}
	if err == nil && !f.numbers.ByForm() {
		name.number, err = f.numbers.Number(form)
	}
	if errors.Is(err, catalogue.ErrNotFound) { // only random hosts have it
		name.number, err = noNumber, nil
	}
	return name, err
}

// header returns the first line, given the headings of the columns between the leading and the trailing ones.
func (f *formColumns) header(middle ...string) []byte {
	headings := slices.Concat([]string{"graphlet", "form"}, middle)
	if f.numbers.ByForm() {
		headings = headings[1:]
	}
	if f.explain {
		headings = append(headings, "pattern")
	}
	if f.names {
		headings = append(headings, "triad", "mfinder")
	}
	return appendLine(nil, f.format, headings...)
}

// appendLeading appends the number and the form, with no separator after them.
func (f *formColumns) appendLeading(b []byte, name formName) []byte {
	if name.number == noNumber {
		b = append(b, 'N', 'A', f.separator)
	} else if !f.numbers.ByForm() {
		b = append(strconv.AppendUint(b, name.number, 10), f.separator)
	}
	if f.format == write.CSV {
		return append(name.form.Append(append(b, '"')), '"')
	}
	return name.form.Append(b)
}

// appendTrailing ends a line.
func (f *formColumns) appendTrailing(b []byte, name formName) []byte {
	if f.explain {
		b = write.AppendName(append(b, f.separator), f.words.Explain(name.form), f.format)
	}
	if f.names {
		triad, mfinder := f.namer.Names(name.form)
		b = append(append(append(b, f.separator), cmp.Or(triad, "NA")...), f.separator)
		b = strconv.AppendUint(b, mfinder, 10)
	}
	return append(b, '\n')
}

// caption returns what a picture says of a graphlet that it shows.
func (f *formColumns) caption(name formName) string {
	text := "graphlet " + strconv.FormatUint(name.number, 10)
	if f.numbers.ByForm() {
		text = name.form.String()
	}
	if f.names {
		triad, mfinder := f.namer.Names(name.form)
		if triad != "" {
			text += ", triad " + triad
		}
		text += ", mfinder " + strconv.FormatUint(mfinder, 10)
	}
	return text
}

// writeRecorded is writeUnlessDry for work that also fills in a record for --provenance.
// Neither file gets its name before both are written.
func writeRecorded(c *cli.Context, work func(io.Writer, *provenance) error) error {
	if c.Bool("dry-run") || c.String("provenance") == "" {
		return writeUnlessDry(c, func(w io.Writer) error { return work(w, new(provenance)) })
	}
	var beside result
	defer beside.discard()
	path := c.String("provenance")
	if samePlace(path, cmp.Or(c.String("output"), "-")) {
		return app.Usagef("%s is named as two different outputs", path)
	}
	file, err := beside.create(path)
	if err != nil {
		return err
	}
	err = writeFinding(c, func(w io.Writer) error {
		var record provenance
		if err := work(w, &record); err != nil {
			return err
		}
		return record.write(file)
	})
	if err != nil {
		return err
	}
	return beside.commit()
}

// samePlace reports whether two outputs would end up as one file.
func samePlace(a, b string) bool {
	var trial result
	defer trial.discard()
	for _, path := range []string{a, b} {
		if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
			return a == b // a pipe must be opened only once
		}
		f, err := app.Create(path)
		if err != nil {
			return false // the real attempt will say why
		}
		trial.files = append(trial.files, f)
	}
	return trial.files[0].Same(trial.files[1])
}
