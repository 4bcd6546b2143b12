package main

import (
	"cmp"
	"context"
	"fmt"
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
		&cli.BoolFlag{Name: "pool", Usage: "test the sums over a collection, and not each graph; each is randomised by itself"},
		&cli.BoolFlag{Name: "profile", Usage: "add the significance profile: the z-scores, scaled to a vector of length 1"},
		&cli.StringSliceFlag{Name: "random-from", KeepSpace: true, TakesFile: true, Usage: "take the random hosts from the files or collections `GRAPH...`"},
		&cli.StringFlag{Name: "format", Usage: "`tsv|csv` (default: by the ending of -o, else tsv)"},
		app.OutputFlag(),
	}
	return &cli.Command{
		Name:      "motifs",
		Usage:     "compare each graphlet's count with its counts in random hosts",
		UsageText: "catquery motifs GRAPH... -n ORDER [--random N] [--seed S] [flags]",
		Description: `The columns are the graphlet, its form, its count, the mean and standard deviation of its counts in the
random hosts, the z-score, the empirical p-value, and the q-value of Benjamini and Hochberg. A collection adds a
first column graph. For graphs of points take --null colours, as rewiring makes everything significant there.

Examples:
  catquery motifs genes.txt --directed -n 3 --random 1000
  catquery motifs edges.csv --nodes nodes.csv -n 4 --sort z -o motifs.csv
  catquery motifs graph.txt -n 7 --estimate
  catquery motifs graph.gml --vertex-attr party -n 3 --null colours --tail both
  catquery motifs cells.csv --points x,y --split-by image --vertex-attr type -n 3 --null colours --pool --explain`,
		Flags:  slices.Concat(flags, findingFlags(), chanceFlags(100), estimateFlags("in the graph, and in each random host"), costFlags(), numberingFlags(), inputFlags()),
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
	opts.Threads, opts.Notice, opts.Profile = app.Threads(c), app.Notifier(c), c.Bool("profile")
	var tail, sort string
	var errs [6]error
	opts.Order, errs[0] = app.Order(c, 2)
	tail, errs[1] = app.Choice(c, "tail")
	sort, errs[2] = app.Choice(c, "sort")
	_, format := endings(c.String("output"))
	if c.IsSet("format") {
		format, errs[3] = app.Choice(c, "format")
	}
	opts.Estimate, errs[4] = estimateOptions(c)
	errs[5] = checkRandomFrom(c)
	opts.Tail = map[string]motifs.Tail{"over": motifs.Over, "under": motifs.Under, "both": motifs.Both}[tail]
	opts.Sort = map[string]motifs.Sort{"graphlet": motifs.ByForm, "count": motifs.ByCount, "z": motifs.ByZ}[sort]
	table = motifTable{format: "tsv", sort: opts.Sort, estimated: opts.Estimate != nil, profile: opts.Profile}
	if format == "csv" {
		table.format = format
	}
	return opts, table, cmp.Or(errs[:]...)
}

func runMotifs(c *cli.Context) error {
	start := time.Now()
	opts, table, err := motifOptions(c)
	if err != nil {
		return err
	}
	numbering := query.Options{Per: query.PerGraph, Threads: opts.Threads, Notice: opts.Notice}
	closeCatalogue, err := useNumbering(c, &numbering)
	if err != nil {
		return err
	}
	defer closeCatalogue()
	return writeRecorded(c, func(w io.Writer, record *provenance) error {
		hosts, err := readMotifHosts(c)
		if err != nil {
			return err
		}
		if table.columns, err = openFormColumns(c, hosts.graphs[0], opts.Order, numbering, table.format); err != nil {
			return err
		}
		defer table.columns.close()
		if opts.Memory, err = app.MemoryOf(c).Left(); err != nil {
			return err
		}
		m := motifTesting{c: c, start: start, hosts: hosts, opts: opts, table: &table, progress: app.NewProgress(c, "counting")}
		defer m.progress.Close()
		table.begin(w, hosts.names != nil)
		if onTerminal(c.String("output")) { // a bar would be torn up by the rows
			table.beforeWriting = m.progress.Close
		}
		if err := m.testAll(); err != nil || c.Bool("dry-run") {
			return err
		}
		m.progress.Close()
		m.notice()
		*record = m.record()
		return nil
	})
}

// A motifTesting is the comparisons of one command.
type motifTesting struct {
	c        *cli.Context
	start    time.Time
	hosts    *motifHosts
	opts     motifs.Options
	table    *motifTable
	progress *app.Progress
	results  []motifs.Result
}

func (m *motifTesting) testAll() error {
	quicker := quickerFindings(m.opts.Estimate, true)
	if m.hosts.runs() == 1 {
		m.opts.Advance = m.progress.Set
		return m.withRun(m.c.Context, 0, m.opts, func(run *motifs.Run) error {
			return announced(m.c, m.start, m.progress, run.Cost, quicker, func() error { return m.test(0, run) })
		})
	}
	forecast := func(ctx context.Context) (query.Cost, error) {
		return collectionCost(m.hosts.graphs, func(i int) (cost query.Cost, err error) {
			err = m.withRun(ctx, i, m.opts, func(run *motifs.Run) error {
				cost, err = run.Cost(ctx)
				return err
			})
			return cost, err
		})
	}
	return announced(m.c, m.start, m.progress, forecast, quicker, func() error {
		for i, track := range collectionProgress(m.hosts.graphs, m.progress) {
			opts := m.opts
			opts.Advance = track
			if err := m.withRun(m.c.Context, i, opts, func(run *motifs.Run) error { return m.test(i, run) }); err != nil {
				return fmt.Errorf("graph %q: %w", m.hosts.names[i], err)
			}
		}
		return nil
	})
}

func (m *motifTesting) withRun(ctx context.Context, i int, opts motifs.Options, use func(*motifs.Run) error) error {
	run, err := m.hosts.start(ctx, i, opts)
	if err != nil {
		return err
	}
	defer func() { _ = run.Close() }() // it has written nothing
	return use(run)
}

func (m *motifTesting) test(i int, run *motifs.Run) error {
	var graph []string
	if m.hosts.names != nil {
		graph = m.hosts.names[i : i+1]
	}
	columns := m.table.columns
	err := m.table.write(motifs.Listed(run.Rows(m.c.Context), columns.numbers, columns.numbering), graph...)
	m.results = append(m.results, *run.Result())
	return err
}

// notice gives each warning once, with the first graph that it is about.
func (m *motifTesting) notice() {
	const most = 5
	if samples := m.results[0].Samples; samples > 0 {
		app.Noticef(m.c, "estimated with --samples %d --seed %d in the host and in each random host: sd takes in the error of sampling, "+
			"so more samples may show more; graphlets that were never drawn have no row", samples, m.opts.Seed)
	}
	if m.c.IsSet("points") && m.opts.Null == motifs.Rewire && m.hosts.random == nil && !m.c.IsSet("null") {
		app.Noticef(m.c, "warning: rewiring ignores where the points are, so nearly every graphlet will look significant; --null colours keeps the graph")
	}
	var warnings []string
	graphs := make(map[string][]int)
	for i, result := range m.results {
		for _, warning := range result.Warnings {
			if graphs[warning] == nil {
				warnings = append(warnings, warning)
			}
			graphs[warning] = append(graphs[warning], i)
		}
	}
	for _, warning := range warnings[:min(len(warnings), most)] {
		switch which := graphs[warning]; {
		case m.hosts.names == nil:
			app.Noticef(m.c, "warning: %s", warning)
		case len(which) == 1:
			app.Noticef(m.c, "warning: graph %q: %s", m.hosts.names[which[0]], warning)
		default:
			app.Noticef(m.c, "warning: graph %q and %d more: %s", m.hosts.names[which[0]], len(which)-1, warning)
		}
	}
	if len(warnings) > most {
		app.Noticef(m.c, "warning: other graphs have %d more such warnings", len(warnings)-most)
	}
}

func (m *motifTesting) record() provenance {
	p, result := findingRecord(m.c, m.hosts.input, m.table.columns, m.table.format), m.results[0]
	p.Motifs = &provenanceMotifs{Null: "given", Random: result.Random, Seed: m.opts.Seed, Tail: m.c.String("tail"), Pooled: m.hosts.pooled}
	if m.opts.Null == motifs.Recolour {
		p.Motifs.Null = "colours"
	} else if m.hosts.random == nil {
		p.Motifs.Null, p.Motifs.Swaps = "rewire", m.opts.Swaps
	}
	if result.Samples > 0 {
		p.Estimate = &provenanceEstimate{result.Samples, m.opts.Estimate.Seed}
	}
	return p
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
