package main

import (
	"cmp"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"orbitcat/cmd/internal/app"
	"orbitcat/cmd/internal/parquetout"
	"orbitcat/query/write"
)

// resultFlags returns the flags that createResult reads.
func resultFlags() []cli.Flag {
	const category = "Output flags"
	return []cli.Flag{
		&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Category: category, TakesFile: true,
			Usage: "write to `FILE`, as Parquet if it ends in .parquet, compressed if in .gz or .zst (default: standard output)"},
		&cli.StringFlag{Name: "format", Category: category,
			Usage: "`tsv|csv|wide|orca|npy|npz|mtx`: the first two are tables, the others matrices (default: the ending of -o, else tsv)"},
		&cli.BoolFlag{Name: "forms", Category: category, Usage: "add each count's form"},
		&cli.BoolFlag{Name: "explain", Category: category, Usage: "add each count's pattern in words, with the root as A"},
		namesFlag(category),
		app.Writes(&cli.StringFlag{Name: "row-names", Category: category, TakesFile: true,
			Usage: "list a matrix's rows in `FILE` (default: beside -o, adding .rows.tsv)"}),
		app.Writes(&cli.StringFlag{Name: "column-names", Category: category, TakesFile: true,
			Usage: "list a matrix's columns in `FILE` (default: beside -o, adding .columns.tsv)"}),
		app.Writes(&cli.StringFlag{Name: "provenance", Category: category, TakesFile: true,
			Usage: "record in the JSON `FILE` what is needed to redo the result"}),
	}
}

// A result is the output of a count and the files that go with it. None of them
// gets its name before all are written.
type result struct {
	options       write.Options
	provenance    io.Writer // nil if not wanted
	beforeWriting func()    // if not nil, called once

	path        string
	entries     parquetout.Type // of a matrix
	main        io.Writer
	compressors []io.Closer
	files       []*app.File // the main one first
}

func createResult(c *cli.Context) (_ *result, err error) {
	r := &result{path: c.String("output"), entries: parquetout.Integer}
	if c.Bool("estimate") {
		r.entries = parquetout.Real
	}
	_, ending := endings(r.path)
	if r.options, err = writeOptions(c, ending); err != nil {
		return nil, err
	}
	if err := checkEnding(c); err != nil {
		return nil, err
	}
	format := r.options.Format
	if (format == write.NPY || format == write.NPZ) && r.onTerminal() {
		return nil, app.Usagef("%s is not text: name a file with -o, or redirect standard output", format)
	}
	defer func() {
		if err != nil {
			r.discard()
		}
	}()
	if r.path == "" {
		r.path = "-"
	}
	if r.main, err = r.create(r.path); err != nil {
		return nil, err
	}
	rows, columns := c.String("row-names"), c.String("column-names")
	if r.files[0].Regular() {
		r.options.TempDir = filepath.Dir(r.path)
		if rows == "" && !isTable(format) && format != write.Wide {
			rows = r.path + ".rows.tsv"
		}
		if columns == "" && !isTable(format) && format != write.Wide && c.Command.Name != "adjacency" { // whose columns are its rows
			columns = r.path + ".columns.tsv"
		}
	}
	if r.options.Rows, err = r.create(rows); err != nil {
		return nil, err
	}
	if r.options.Columns, err = r.create(columns); err != nil {
		return nil, err
	}
	r.provenance, err = r.create(c.String("provenance"))
	return r, err
}

func isTable(f write.Format) bool { return f == write.TSV || f == write.CSV }

func writeOptions(c *cli.Context, ending string) (write.Options, error) {
	formats := []string{"tsv", "csv", "wide", "orca", "npy", "npz", "mtx"}
	opts := write.Options{Format: write.TSV, Forms: c.Bool("forms"), Explain: c.Bool("explain"), Names: c.Bool("names")}
	if name := c.String("format"); name == "packed" || name == "packed-named" || name == "packed-rows" { // private to the Python package
		opts.Format = write.Format(name)
	} else if c.IsSet("format") {
		name, err := app.Choice(c, "format", formats...)
		if err != nil {
			return opts, err
		}
		opts.Format = write.Format(name)
	} else if slices.Contains(formats, ending) {
		opts.Format = write.Format(ending)
	}
	if !c.IsSet("shard") && !c.IsSet("vertex") { // which leave graphs out on purpose
		opts.Notice = app.Notifier(c)
	}
	opts.Commas = opts.Format == write.Wide && ending == "csv"
	if isTable(opts.Format) && (c.IsSet("row-names") || c.IsSet("column-names")) {
		return opts, app.Usagef("--row-names and --column-names go with a matrix, but the format is %s", opts.Format)
	}
	if opts.Names && (!isTable(opts.Format) || c.String("per") != "graph") {
		return opts, app.Usagef("--names goes with --per graph, in tsv or csv")
	}
	if !isTable(opts.Format) && opts.Explain && !strings.HasPrefix(string(opts.Format), "packed") {
		return opts, app.Usagef("--explain goes with tsv or csv, but the format is %s", opts.Format)
	}
	var errRows, errColumns error
	opts.RowCommas, errRows = listCommas(c, "row-names")
	opts.ColumnCommas, errColumns = listCommas(c, "column-names")
	return opts, cmp.Or(errRows, errColumns)
}

// listCommas reports whether the list that a flag names is comma-separated.
func listCommas(c *cli.Context, flag string) (bool, error) {
	_, ending := endings(c.String(flag))
	if isForeign(ending) || slices.Contains([]string{"npy", "npz", "mtx", "json"}, ending) {
		return false, app.Usagef("--%s cannot write .%s: end its name in .tsv or .csv; a further .gz or .zst compresses", flag, ending)
	}
	return ending == "csv", nil
}

// create adds a file to the result, unless path is empty. It is compressed if
// its name says so.
func (r *result) create(path string) (io.Writer, error) {
	if path == "" {
		return nil, nil
	}
	f, err := app.Create(path)
	if err != nil {
		return nil, err
	}
	twice := slices.ContainsFunc(r.files, f.Same)
	if r.files = append(r.files, f); twice {
		return nil, app.Usagef("%s is named as two different outputs", path)
	}
	compression, _ := endings(path)
	if compression == "" {
		return f, nil
	}
	types := parquetout.ByHeading
	if path == r.path && r.options.Format == write.Wide {
		types = parquetout.Matrix(r.entries, "graph", "vertex", "source", "target")
	}
	compressor, err := compress(f, compression, types)
	r.compressors = append(r.compressors, compressor)
	return compressor, err
}

func (r *result) onTerminal() bool { return onTerminal(r.path) }

// onTerminal reports whether the output with a path goes to a terminal.
func onTerminal(path string) bool {
	return (path == "" || path == "-") && term.IsTerminal(int(os.Stdout.Fd()))
}

func (r *result) Write(b []byte) (int, error) {
	if r.beforeWriting != nil {
		r.beforeWriting()
		r.beforeWriting = nil
	}
	return r.main.Write(b)
}

// commit names the files, the main one last.
func (r *result) commit() error {
	for _, compressor := range r.compressors {
		if err := compressor.Close(); err != nil {
			return err
		}
	}
	for _, f := range slices.Backward(r.files) {
		if err := f.Commit(); err != nil {
			return err
		}
	}
	return nil
}

func (r *result) discard() {
	for _, f := range r.files {
		f.Discard()
	}
}
