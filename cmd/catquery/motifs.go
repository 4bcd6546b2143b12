package main

import (
	"cmp"
	"context"
	"io"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"orbitcat/cmd/internal/app"
	"orbitcat/query"
	"orbitcat/query/motifs"
)

func motifsCommand() *cli.Command {
	flags := []cli.Flag{
		app.OrderFlag(),
		&cli.StringFlag{Name: "tail", Value: "over", Usage: "`over|under|both`: p is for more frequent than by chance, less frequent, or either"},
		&cli.StringFlag{Name: "sort", Value: "graphlet", Usage: "`graphlet|count|z`: order the rows by number, or from the largest count or z"},
		&cli.StringFlag{Name: "format", Usage: "`tsv|csv` (default: by the ending of -o, else tsv)"},
		app.OutputFlag(),
	}
	return &cli.Command{
		Name:      "motifs",
		Usage:     "compare each graphlet's count with its counts in random hosts",
		UsageText: "catquery motifs GRAPH -n ORDER [--random N] [--seed S] [flags]",
		Description: `The columns are the graphlet, its form, its count, the mean and standard deviation of its counts in the
random hosts, the z-score, the empirical p-value, and the q-value of Benjamini and Hochberg.

Examples:
  catquery motifs genes.txt --directed -n 3 --random 1000
  catquery motifs edges.csv --nodes nodes.csv -n 4 --sort z -o motifs.csv
  catquery motifs graph.txt -n 7 --estimate
  catquery motifs graph.gml --vertex-attr party -n 3 --null colours --tail both`,
		Flags:  slices.Concat(flags, chanceFlags(100), estimateFlags("in the graph, and in each random host"), costFlags(), numberingFlags(), inputFlags()),
		Action: runMotifs,
	}
}

// chanceFlags returns the flags that chanceOptions reads, with a default number of random hosts.
func chanceFlags(random int) []cli.Flag {
	return []cli.Flag{
		&cli.IntFlag{Name: "random", Value: random, Usage: "compare with `N` random hosts"},
		&cli.Uint64Flag{Name: "seed", Value: 1, Usage: "make the random hosts, and any samples, from the number `S`"},
		&cli.StringFlag{Name: "null", Value: "rewire", Usage: "`rewire|colours`: random hosts have their links rewired, or their vertex colours shuffled"},
		&cli.IntFlag{Name: "swaps", Value: 10, Usage: "rewiring tries `N` exchanges for each link"},
	}
}

func chanceOptions(c *cli.Context) (motifs.Options, error) {
	opts := motifs.Options{Random: c.Int("random"), Seed: c.Uint64("seed"), Swaps: c.Int("swaps")}
	for _, flag := range []string{"random", "swaps"} {
		if c.Int(flag) < 1 {
			return opts, app.Usagef("--%s is %d, but must be at least 1", flag, c.Int(flag))
		}
	}
	if c.String("null") != "colors" {
		if null, err := app.Choice(c, "null"); err != nil || null == "rewire" {
			return opts, err
		}
	}
	opts.Null = motifs.Recolour
	if c.IsSet("swaps") {
		return opts, app.Usagef("--swaps does not go with --null colours, which moves no link")
	}
	return opts, nil
}

func motifOptions(c *cli.Context) (opts motifs.Options, table motifTable, err error) {
	if opts, err = chanceOptions(c); err != nil {
		return opts, table, err
	}
	opts.Threads, opts.Notice = app.Threads(c), app.Notifier(c)
	var tail, sort string
	var errs [5]error
	opts.Order, errs[0] = app.Order(c, 2)
	tail, errs[1] = app.Choice(c, "tail")
	sort, errs[2] = app.Choice(c, "sort")
	_, format := endings(c.String("output"))
	if c.IsSet("format") {
		format, errs[3] = app.Choice(c, "format")
	}
	opts.Estimate, errs[4] = estimateOptions(c)
	opts.Tail = map[string]motifs.Tail{"over": motifs.Over, "under": motifs.Under, "both": motifs.Both}[tail]
	opts.Sort = map[string]motifs.Sort{"graphlet": motifs.ByForm, "count": motifs.ByCount, "z": motifs.ByZ}[sort]
	if table = (motifTable{separator: '\t', sort: opts.Sort, estimated: opts.Estimate != nil}); format == "csv" {
		table.separator = ','
	}
	return opts, table, cmp.Or(errs[:]...)
}

func runMotifs(c *cli.Context) error {
	start := time.Now()
	opts, table, err := motifOptions(c)
	if err != nil {
		return err
	}
	memory, err := limitMemory(c)
	if err != nil {
		return err
	}
	numbering := query.Options{Per: query.PerGraph, Threads: opts.Threads, Notice: opts.Notice}
	closeCatalogue, err := useNumbering(c, &numbering)
	if err != nil {
		return err
	}
	defer closeCatalogue()
	return writeUnlessDry(c, func(w io.Writer) error {
		g, _, err := readHost(c)
		if err != nil {
			return err
		}
		if table.numbers, err = query.OpenNumbers(c.Context, g.Type(opts.Order), numbering); err != nil {
			return err
		}
		defer func() { _ = table.numbers.Close() }() // it has only been read from
		table.renumbered = numbering.Numbering == query.ORCA || numbering.Numbering == query.Geomine && !g.Directed()
		if opts.Memory, err = memory.Left(); err != nil {
			return err
		}
		progress := app.NewProgress(c, "counting")
		defer progress.Close()
		if opts.Advance = progress.Set; onTerminal(c.String("output")) { // a bar would be torn up by the rows
			table.beforeWriting = progress.Close
		}
		run, err := motifs.Start(c.Context, g, opts)
		if err != nil {
			return memory.Explain(err)
		}
		defer func() { _ = run.Close() }() // it has written nothing
		return announced(c, start, progress, run.Cost, quickerFindings(opts.Estimate, true), func() error {
			if err := table.write(w, motifs.Listed(run.Rows(c.Context), table.numbers, numbering)); err != nil {
				return err
			}
			progress.Close()
			noticeMotifs(c, run.Result(), opts.Seed)
			return nil
		})
	})
}

func noticeMotifs(c *cli.Context, result *motifs.Result, seed uint64) {
	if result.Samples > 0 {
		app.Noticef(c, "estimated with --samples %d --seed %d in the host and in each random host: sd takes in the error of sampling, "+
			"so more samples may show more; graphlets that were never drawn have no row", result.Samples, seed)
	}
	for _, warning := range result.Warnings {
		app.Noticef(c, "warning: %s", warning)
	}
}

// writeUnlessDry is writeFinding, but under --dry-run makes no file.
func writeUnlessDry(c *cli.Context, work func(io.Writer) error) error {
	if c.Bool("dry-run") {
		return work(io.Discard)
	}
	return writeFinding(c, work)
}

// announced does some work with an early notice of its cost, or under --dry-run only prints that.
func announced(c *cli.Context, start time.Time, progress *app.Progress, forecast func(context.Context) (query.Cost, error), quicker []string, work func() error) error {
	if !c.Bool("dry-run") {
		defer announce(c, progress, forecast, quicker...)()
		return work()
	}
	progress.Close()
	before := usageSince(start)
	cost, err := forecast(c.Context)
	if err != nil {
		return err
	}
	return printCost(cost, before)
}

// quickerFindings names the ways to quicker motifs, or a quicker report.
func quickerFindings(estimate *query.Sampling, random bool) []string {
	ways := []string{"--estimate"}
	if estimate != nil {
		ways[0] = "fewer --samples"
	}
	if random {
		ways = append(ways, "fewer --random hosts")
	}
	return append(ways, "a lower order")
}
