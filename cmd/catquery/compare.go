package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"orbitcat/cmd/internal/app"
	"orbitcat/query"
	"orbitcat/query/compare"
	"orbitcat/query/host"
	"orbitcat/query/write"
)

func measureNames() (names []string) {
	for _, measure := range compare.Measures() {
		names = append(names, string(measure))
	}
	return names
}

func compareCommand() *cli.Command {
	flags := []cli.Flag{
		&cli.StringFlag{Name: "measure", Usage: "`" + strings.Join(measureNames(), "|") + "`: see above"},
		&cli.StringSliceFlag{Name: "against", KeepSpace: true, TakesFile: true,
			Usage: "compare with the graphs of `GRAPH`, or of a quoted pattern such as 'real/*.txt'; may be repeated"},
		&cli.IntFlag{Name: "permutations", Usage: "give mmd or mmd-tv a p-value, from `N` random divisions of the graphs into two sets"},
		&cli.Uint64Flag{Name: "seed", Value: 1, Usage: "make those divisions from the number `S`"},
		&cli.StringFlag{Name: "format", Usage: "`tsv|csv|wide|npy|svg`: pairs, a matrix, or a heat map (default: by the ending of -o, else tsv)"},
		app.OutputFlag(),
	}
	return &cli.Command{
		Name:      "compare",
		Usage:     "measure how alike graphs are, or two sets of graphs",
		UsageText: "catquery compare GRAPH... --measure M [-n ORDER] [--against GRAPH]... [flags]",
		Description: `Prints a value for each two graphs, or for each against each of --against. GRAPH may be a collection.

  gcd11, gcd58, gcd73  how orbits correlate, for plain graphs; gcd11 is the usual choice
  dgcd13, dgcd129      the same for directed graphs without colours
  gcd                  the same for any type, over the orbits that occur
  netemd               the shapes of the orbits' distributions, for graphs of unlike sizes
  gdda                 the agreement of those distributions: 1 for equal graphs, where all others give 0
  rgf                  the relative frequencies of graphlets
  mmd, mmd-tv          one value for two sets, as graph generators are scored

Examples:
  catquery compare a.txt b.txt c.txt --measure gcd11
  catquery compare cells/*.graphml --vertex-attr role --measure gcd -n 3 -o map.svg
  catquery compare models/*.txt --against yeast.txt --measure netemd
  catquery compare generated.g6 --against real.g6 --measure mmd-tv`,
		Flags:  slices.Concat(flags[:1], columnFlags("5 for plain graphs; 4 for others, and for mmd"), flags[1:], costFlags(), inputFlags()),
		Action: runCompare,
	}
}

// A comparison is what compare was asked for.
type comparison struct {
	opts   compare.Options
	paths  [2][]string // GRAPH and --against
	format string
	fields write.Format // TSV or CSV
}

func runCompare(c *cli.Context) error {
	start := time.Now()
	var asked comparison
	if err := asked.readFlags(c); err != nil {
		return err
	}
	columns, closeCatalogue, err := useColumns(c)
	if err != nil {
		return err
	}
	defer closeCatalogue()
	asked.opts.Order, asked.opts.Catalogue, asked.opts.SkipUnlisted = columns.Order, columns.Catalogue, columns.SkipUnlisted
	memory := app.MemoryOf(c)
	if c.Bool("dry-run") {
		graphs, err := asked.read(c, memory)
		if err != nil {
			return err
		}
		return dryRun(c, start, func(ctx context.Context) (query.Cost, error) {
			return compare.Cost(ctx, graphs[0], graphs[1], asked.opts)
		})
	}
	return writeFinding(c, func(w io.Writer) error {
		graphs, err := asked.read(c, memory)
		if err != nil {
			return err
		}
		progress := app.NewProgress(c, "comparing")
		defer progress.Close()
		if !app.Quiet(c) {
			asked.opts.Progress, asked.opts.Forecast = progress.SetStage, announcer(c, progress, asked.quicker()...)
		}
		if asked.opts.Measure.OfSets() {
			return asked.writeSets(c, w, graphs)
		}
		return asked.writeTable(c, w, graphs, progress)
	})
}

// read returns the graphs of GRAPH and of --against, and completes the options.
func (a *comparison) read(c *cli.Context, memory *app.Memory) ([2][]*host.Graph, error) {
	_, graphs, names, err := readTwoLists(c, a.paths)
	switch most := max(len(graphs[0]), len(graphs[1])); {
	case err != nil:
		return graphs, err
	case len(graphs[0])+len(graphs[1]) < 2:
		return graphs, fmt.Errorf("%s holds one graph: give another, or --against", a.paths[0][0])
	case most > compare.MaxDrawn && a.format == "svg":
		return graphs, fmt.Errorf("a heat map shows at most %d graphs a side, and there are %d: give fewer, or --format wide or npy", compare.MaxDrawn, most)
	case len(graphs[1]) > 0: // a shell gives --against only the first of its matches
		app.Summaryf(c, "comparing %d against %d", len(graphs[0]), len(graphs[1]))
	}
	a.opts.Names, a.opts.Format = slices.Concat(names[:]...), a.format
	a.opts.Memory, err = memory.Left()
	return graphs, err
}

// quicker names the ways to a quicker comparison.
func (a *comparison) quicker() []string {
	switch a.opts.Measure {
	case compare.GCD11, compare.DGCD13:
		return []string{"fewer graphs"}
	case compare.GCD58, compare.GCD73:
		return []string{"gcd11", "fewer graphs"}
	case compare.DGCD129:
		return []string{"dgcd13", "fewer graphs"}
	}
	return []string{"a lower order", "fewer graphs"}
}

func (a *comparison) readFlags(c *cli.Context) (err error) {
	if c.NArg() == 0 {
		return app.Usagef("compare needs graphs: two or more files, or a collection")
	} else if !c.IsSet("measure") {
		return app.Usagef("--measure is needed: %s; gcd11 is the usual one for plain graphs, and gcd for others", app.List(measureNames(), "or"))
	}
	measure, err := app.Choice(c, "measure", measureNames()...)
	if err != nil {
		return err
	}
	a.opts = compare.Options{Measure: compare.Measure(measure), Threads: app.Threads(c), Notice: app.Notifier(c)}
	a.opts.Permutations, a.opts.Seed = c.Int("permutations"), c.Uint64("seed")
	switch {
	case c.IsSet("permutations") && !a.opts.Measure.OfSets():
		return app.Usagef("--permutations tests two sets of graphs, so it needs --measure mmd or --measure mmd-tv")
	case c.IsSet("permutations") && (a.opts.Permutations < 1 || a.opts.Permutations > 1e9):
		return app.Usagef("--permutations is %d, but must be from 1 to 1000000000", a.opts.Permutations)
	case c.IsSet("seed") && !c.IsSet("permutations"):
		return app.Usagef("--seed is for --permutations, which is not given")
	}
	a.paths = [2][]string{c.Args().Slice(), matchingPaths(c.StringSlice("against"))}
	if a.opts.Measure.OfSets() && a.paths[1] == nil {
		if c.NArg() != 2 {
			return app.Usagef("%s compares two sets of graphs: give the second with --against", measure)
		}
		a.paths[0], a.paths[1] = a.paths[0][:1], a.paths[0][1:]
	}
	return cmp.Or(app.Protect(a.paths[1]...), a.readFormat(c))
}

func (a *comparison) readFormat(c *cli.Context) (err error) {
	formats := []string{"tsv", "csv", "wide", "npy", "svg"}
	_, ending := endings(c.String("output"))
	if a.format, a.fields = "tsv", write.TSV; c.IsSet("format") {
		a.format, err = app.Choice(c, "format", formats...)
	} else if slices.Contains(formats, ending) {
		a.format, err = ending, c.Set("format", ending) // which lets writeFinding take it
	}
	if a.format == "csv" || a.format == "wide" && ending == "csv" {
		a.fields = write.CSV
	}
	switch {
	case a.opts.Measure.OfSets() && err == nil && a.format != "tsv" && a.format != "csv":
		return app.Usagef("%s gives one value for the two sets, so the format must be tsv or csv", a.opts.Measure)
	case a.format == "npy" && toTerminal(c):
		return app.Usagef("npy is not text: name a file with -o, or redirect standard output")
	}
	return err
}

func (a *comparison) writeTable(c *cli.Context, w io.Writer, graphs [2][]*host.Graph, progress *app.Progress) error {
	table, err := compare.Graphs(c.Context, graphs[0], graphs[1], a.opts)
	if toTerminal(c) && a.format != "svg" { // a bar would be torn up by the rows
		progress.Close()
	}
	switch {
	case err != nil:
		return err
	case a.format == "wide":
		return table.WriteMatrix(c.Context, w, a.fields)
	case a.format == "npy":
		return table.WriteNPY(c.Context, w)
	case a.format == "svg":
		return table.WriteSVG(c.Context, w)
	}
	return table.WritePairs(c.Context, w, a.fields)
}

func (a *comparison) writeSets(c *cli.Context, w io.Writer, graphs [2][]*host.Graph) error {
	var value, p float64
	var err error
	if a.opts.Permutations > 0 {
		value, p, err = compare.SetsWithP(c.Context, graphs[0], graphs[1], a.opts)
	} else {
		value, err = compare.Sets(c.Context, graphs[0], graphs[1], a.opts)
	}
	if err != nil {
		return err
	}
	var names [2]string
	for i, paths := range a.paths {
		if names[i] = paths[0]; len(paths) > 1 {
			names[i] += fmt.Sprintf(" and %d more", len(paths)-1)
		}
	}
	header, row := []string{"a", "b", "value"}, append(names[:], string(write.AppendValue(nil, value)))
	if a.opts.Permutations > 0 {
		header, row = append(header, "p"), append(row, string(write.AppendValue(nil, p)))
	}
	_, err = w.Write(appendLine(appendLine(nil, a.fields, header...), a.fields, row...))
	return err
}
