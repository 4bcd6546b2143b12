package main

import (
	"context"
	"errors"
	"time"

	"github.com/urfave/cli/v2"

	"orbitcat/catalogue/graphlet"
	"orbitcat/cmd/internal/app"
	"orbitcat/query"
	"orbitcat/query/write"
)

func countCommand() *cli.Command {
	flags := []cli.Flag{
		app.OrderFlag(),
		&cli.StringFlag{Name: "per", Value: "vertex", Usage: "`vertex|edge|graph`: count vertex orbits, edge orbits or graphlets"},
		&cli.StringSliceFlag{Name: "vertex", KeepSpace: true, Usage: "count only at the vertex `ID`, or at its edges; may be repeated"},
		&cli.StringSliceFlag{Name: "pattern", KeepSpace: true, Usage: "count only the pattern `TEXT`, as find takes it, in place of -n; repeat it for a column each"},
		&cli.BoolFlag{Name: "up-to", Usage: "count all orders from 2 to ORDER"},
		&cli.IntFlag{Name: "min-order", Usage: "count all orders from `M` to ORDER; order 1 is the vertex colours"},
		&cli.BoolFlag{Name: "hide-root-colour", Usage: "count each vertex's orbits as if its own colour were 0, so that they can predict it"},
		&cli.BoolFlag{Name: "disconnected", Usage: "count all forms, not only the connected ones"},
		&cli.BoolFlag{Name: "non-induced", Usage: "count every subgraph, not only the induced ones: a 4-clique holds three 4-cycles"},
		&cli.StringFlag{Name: "shard", Usage: "count only share `I/N` of the rows, with I from 0"},
	}
	flags = append(flags, partFlags()...)
	flags = append(flags, pairsFlags("count the edge orbits of each pair in the table `FILE` (source, target, perhaps a label), as if it alone were an edge")...)
	flags = append(flags, countEstimateFlags()...)
	flags = append(flags, costFlags()...)
	flags = append(flags, numberingFlags()...)
	flags = append(flags, saveCatalogueFlag())
	flags = append(flags, resultFlags()...)
	return &cli.Command{
		Name:      "count",
		Usage:     "count the orbits at each vertex or edge, or the graphlets of a graph",
		UsageText: "catquery count GRAPH... (-n ORDER | --pattern TEXT...) [flags]",
		Description: `Counts induced subgraphs, exactly unless --estimate is given. The result is a table of the counts that
are not zero, or a matrix with a row for every vertex, edge or graph. GRAPH is a file, or - for standard input.

Examples:
  catquery count graph.txt -n 4
  catquery count edges.csv --nodes nodes.csv --directed -n 3 --explain
  catquery count graph.gml --vertex-attr party -n 4 --vertex Ada --vertex Bob
  catquery count graph.txt -n 5 --numbering orca -o features.npy
  catquery count graph.txt -n 4 --pairs candidates.tsv -o features.npz
  catquery count graph.txt --pattern 'A - B - C - A' --pattern 'A - B - C - D - E - A' --format wide
  catquery count graph.txt -n 8 --per graph --estimate
  catquery count molecules/*.graphml -n 4 --up-to --per graph -o features.npz`,
		Flags:  append(flags, inputFlags()...),
		Action: countAndOffer,
	}
}

func runCount(c *cli.Context) error {
	start := time.Now()
	opts, err := countOptions(c)
	if err != nil {
		return err
	}
	memory := app.MemoryOf(c)
	app.PaceCollector()
	closeCatalogue, err := useNumbering(c, &opts)
	if err != nil {
		return err
	}
	defer closeCatalogue()
	if c.IsSet("part") {
		return countPart(c, opts)
	}
	// The files are opened first, so that a bad name fails before the work.
	out, err := createResult(c)
	if err != nil {
		return err
	}
	defer out.discard()
	input, err := readHosts(c)
	if err != nil {
		return err
	}
	if opts.Patterns, err = countedPatterns(c, input.Graphs, opts.Per); err != nil {
		return err
	}
	if input.Collection || len(input.Graphs) != 1 {
		out.options.Graphs = append([]string{}, input.Names...)
	}
	if opts.Pairs, err = candidatePairs(c, input); err != nil {
		return err
	}
	if opts.Memory, err = memory.Left(); err != nil {
		return err
	}
	progress := app.NewProgress(c, "counting")
	defer progress.Close()
	opts.Progress = progress.SetStage
	if out.onTerminal() { // a bar would be torn up by the rows
		out.beforeWriting = progress.Close
	}
	if !opts.DryRun {
		closeSaved, err := saveCatalogue(c, input.Graphs, &opts)
		if err != nil {
			return err
		}
		defer closeSaved()
	} else if c.IsSet("save-catalogue") {
		opts.Numbering = query.ByForm
	}
	run, err := query.Start(c.Context, input.Graphs, opts)
	if err != nil {
		return err
	}
	forecast := func(ctx context.Context) (query.Cost, error) { return write.Cost(ctx, run, out.options) }
	if opts.DryRun {
		before := usageSince(start)
		cost, err := forecast(c.Context)
		if err = errors.Join(err, run.Close()); err != nil {
			return err
		}
		if c.IsSet("save-catalogue") { // which counts twice
			cost.Seconds *= 2
		}
		return printCost(cost, before)
	}
	stop := func() {}
	if opts.Parts == nil {
		stop = announce(c, progress, forecast, quickerCounts(opts, c.Bool("each-label"))...)
	}
	err = write.Counts(c.Context, out, run, out.options)
	stop()
	if err == nil && out.provenance != nil {
		err = writeProvenance(out.provenance, c, input, opts, run, out)
	}
	if err = errors.Join(err, run.Close()); err != nil {
		return err
	}
	return out.commit()
}

// quickerCounts names the ways to a quicker count.
func quickerCounts(opts query.Options, eachLabel bool) (ways []string) {
	if opts.Patterns != nil {
		return []string{"more labels", "a smaller pattern"}
	}
	if eachLabel { // an estimate makes as many choices
		ways = append(ways, "fewer labels with --rest", "--pattern")
	} else if opts.Estimate != nil {
		ways = append(ways, "fewer --samples")
	} else if opts.Per != query.PerEdge && opts.Scope == graphlet.Connected && !opts.NonInduced {
		ways = append(ways, "--estimate")
	}
	if opts.Per != query.PerGraph && len(opts.Vertices) == 0 && opts.Pairs == nil {
		ways = append(ways, "--per graph", "--vertex")
	}
	return append(ways, "a lower order")
}

// countOptions reads and checks the flags that say what to count.
func countOptions(c *cli.Context) (opts query.Options, err error) {
	opts = query.Options{UpTo: c.Bool("up-to"), Scope: app.Scope(c), Vertices: c.StringSlice("vertex"),
		NonInduced: c.Bool("non-induced"), DryRun: c.Bool("dry-run"), Threads: app.Threads(c), Notice: app.Notifier(c)}
	if c.NArg() == 0 {
		return opts, app.Usagef("count needs a GRAPH: a file, or - for standard input")
	}
	if c.IsSet("pattern") {
		err = checkCountedPatterns(c)
	} else {
		opts.Order, err = app.Order(c, 2)
	}
	if err != nil {
		return opts, err
	}
	if opts.Shard, opts.Shards, err = app.Shard(c); err != nil {
		return opts, err
	}
	if err := checkPartFlags(c); err != nil {
		return opts, err
	}
	if opts.Parts, err = partFiles(c); err != nil {
		return opts, err
	}
	if err := checkCountPairs(c); err != nil {
		return opts, err
	}
	per, err := app.Choice(c, "per")
	if err != nil {
		return opts, err
	}
	opts.Per = map[string]query.Per{"vertex": query.PerVertex, "edge": query.PerEdge, "graph": query.PerGraph}[per]
	if opts.Per == query.PerGraph && len(opts.Vertices) > 0 {
		return opts, app.Usagef("--vertex does not go with --per graph, which counts in the whole host")
	}
	opts.MinOrder, opts.HideRootColour = c.Int("min-order"), c.Bool("hide-root-colour")
	switch numbering := c.String("numbering"); {
	case opts.HideRootColour && opts.Per != query.PerVertex:
		return opts, app.Usagef("--hide-root-colour does not go with --per %s: only the counts of a vertex have one root", per)
	case !c.IsSet("min-order"):
	case opts.MinOrder < 1 || opts.MinOrder > opts.Order:
		return opts, app.Usagef("--min-order is %d, but must be from 1 to the order, %d", opts.MinOrder, opts.Order)
	case numbering == "orca" || numbering == "sarajlic":
		return opts, app.Usagef("--min-order does not go with --numbering %s, whose numbers run through fixed orders", numbering)
	}
	opts.Estimate, err = countEstimate(c)
	return opts, err
}
