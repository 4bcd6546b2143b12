package main

import (
	"io"
	"path/filepath"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"orbitcat/cmd/internal/app"
	"orbitcat/query"
	"orbitcat/query/report"
)

func reportCommand() *cli.Command {
	flags := []cli.Flag{
		app.OrderFlag(),
		&cli.StringFlag{Name: "output", Aliases: []string{"o"}, TakesFile: true, Usage: "write the page to `FILE`"},
		&cli.StringFlag{Name: "title", Usage: "head the page with `TEXT` (default: the name of GRAPH)"},
	}
	return &cli.Command{
		Name:      "report",
		Usage:     "write an HTML page of a graph's graphlets, motifs and vertex profiles",
		UsageText: "catquery report GRAPH -n ORDER -o FILE.html [--random N] [flags]",
		Description: `The page works offline and stays under 10 MB. It shows what was read, the most frequent graphlets, with
--random the most surprising ones, and a searchable profile of each vertex's orbits.

Examples:
  catquery report graph.txt -n 4 -o report.html
  catquery report graph.txt -n 7 --estimate -o report.html
  catquery report edges.csv --nodes nodes.csv --directed -n 3 --random 1000 -o report.html`,
		Flags:  slices.Concat(flags, chanceFlags(0), estimateFlags("in the graph, in each random host, and among the vertices"), costFlags(), numberingFlags(), inputFlags()),
		Action: runReport,
	}
}

func reportOptions(c *cli.Context) (opts report.Options, err error) {
	opts = report.Options{Title: c.String("title"), Credit: "Made by orbitcat " + app.Version() + ".",
		Threads: app.Threads(c), Notice: app.Notifier(c)}
	if opts.Order, err = app.Order(c, 2); err != nil {
		return opts, err
	}
	if opts.Estimate, err = estimateOptions(c); err != nil {
		return opts, err
	}
	if !c.IsSet("output") && !c.Bool("dry-run") && onTerminal("") {
		return opts, app.Usagef("a report is a web page: name a file with -o, as in -o report.html")
	}
	if path := c.Args().First(); !c.IsSet("title") && path != "-" {
		opts.Title = filepath.Base(path)
	}
	if c.Int("random") != 0 {
		chance, err := chanceOptions(c)
		opts.Chance = &chance
		return opts, err
	}
	for _, flag := range []string{"seed", "null", "swaps"} {
		if c.IsSet(flag) && (flag != "seed" || opts.Estimate == nil) {
			return opts, app.Usagef("--%s needs --random N, the number of random hosts", flag)
		}
	}
	return opts, nil
}

func runReport(c *cli.Context) error {
	start := time.Now()
	opts, err := reportOptions(c)
	if err != nil {
		return err
	}
	memory := app.MemoryOf(c)
	var numbering query.Options
	closeCatalogue, err := useNumbering(c, &numbering)
	if err != nil {
		return err
	}
	defer closeCatalogue()
	opts.Numbering, opts.Catalogue, opts.SkipUnlisted = numbering.Numbering, numbering.Catalogue, numbering.SkipUnlisted
	return writeUnlessDry(c, func(w io.Writer) error {
		g, input, err := readHost(c)
		if err != nil {
			return err
		}
		opts.Input = append([]string{input.Summary}, input.Notices...)
		if opts.Memory, err = memory.Left(); err != nil {
			return err
		}
		progress := app.NewProgress(c, "counting")
		defer progress.Close()
		opts.Progress = progress.SetStage
		run, err := report.Start(c.Context, g, opts)
		if err != nil {
			return err
		}
		defer func() { _ = run.Close() }() // its catalogues have only been read from
		return announced(c, start, progress, run.Cost, quickerFindings(opts.Estimate, opts.Chance != nil), func() error { return run.Write(c.Context, w) })
	})
}
