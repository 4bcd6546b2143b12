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
	"orbitcat/query/host"
	"orbitcat/query/similar"
	"orbitcat/query/write"
)

func similarCommand() *cli.Command {
	flags := []cli.Flag{
		&cli.StringSliceFlag{Name: "vertex", KeepSpace: true, Usage: "find matches only for the vertex `ID`; may be repeated"},
		&cli.StringFlag{Name: "in", TakesFile: true, Usage: "seek the matches in another `GRAPH`, which is read with the same flags"},
		&cli.IntFlag{Name: "top", Value: 10, Usage: "give the `K` best matches of each vertex"},
		&cli.StringFlag{Name: "format", Usage: "`tsv|csv` (default: by the ending of -o, else tsv)"},
		app.OutputFlag(),
	}
	return &cli.Command{
		Name:      "similar",
		Usage:     "find the vertices whose orbit counts are most alike",
		UsageText: "catquery similar GRAPH [-n ORDER] [--vertex ID]... [--in GRAPH] [--top K] [flags]",
		Description: `Prints the best matches of each vertex by signature similarity, which is 1 for equal counts. Of equally
similar vertices, those that come first in the graph are taken.

Examples:
  catquery similar ppi.txt --vertex TP53
  catquery similar yeast.txt --in human.txt --top 1 -o matches.csv
  catquery similar edges.csv --nodes nodes.csv --directed -n 3 --top 3`,
		Flags:  slices.Concat(columnFlags("5 for plain graphs, 4 for others"), flags, costFlags(), inputFlags()),
		Action: runSimilar,
	}
}

func runSimilar(c *cli.Context) error {
	start := time.Now()
	if err := app.Args(c, "GRAPH"); err != nil {
		return err
	}
	if c.Int("top") < 1 {
		return app.Usagef("--top is %d, but must be at least 1", c.Int("top"))
	}
	format, err := tableFormat(c)
	if err != nil {
		return err
	}
	columns, closeCatalogue, err := useColumns(c)
	if err != nil {
		return err
	}
	defer closeCatalogue()
	opts := similar.Options{Order: columns.Order, Catalogue: columns.Catalogue, SkipUnlisted: columns.SkipUnlisted,
		Vertices: c.StringSlice("vertex"), Top: c.Int("top"), Threads: app.Threads(c), Notice: app.Notifier(c)}
	memory := app.MemoryOf(c)
	var g *host.Graph
	read := func() (err error) {
		if g, opts.In, err = readSimilar(c); err == nil {
			opts.Memory, err = memory.Left()
		}
		return err
	}
	if c.Bool("dry-run") {
		if err := read(); err != nil {
			return err
		}
		return dryRun(c, start, func(ctx context.Context) (query.Cost, error) { return similar.Cost(ctx, g, opts) })
	}
	return writeFinding(c, func(w io.Writer) error {
		if err := read(); err != nil {
			return err
		}
		return writeMatches(c, w, g, opts, format)
	})
}

// readSimilar reads GRAPH and, if it is given, --in.
func readSimilar(c *cli.Context) (g, in *host.Graph, err error) {
	if !c.IsSet("in") {
		g, _, err = readHost(c)
		return g, nil, err
	}
	paths := [2][]string{{c.Args().First()}, {c.String("in")}}
	_, graphs, _, err := readTwoLists(c, paths)
	if err != nil {
		return nil, nil, err
	}
	for i, list := range graphs {
		if len(list) > 1 {
			return nil, nil, fmt.Errorf("%s has %d graphs, but with --in each file must have one", paths[i][0], len(list))
		}
	}
	return graphs[0][0], graphs[1][0], nil
}

func writeMatches(c *cli.Context, w io.Writer, g *host.Graph, opts similar.Options, format write.Format) error {
	progress := app.NewProgress(c, "comparing")
	defer progress.Close()
	if quicker := []string{"--vertex", "a lower order"}; !app.Quiet(c) {
		opts.Progress, opts.Forecast = progress.SetStage, announcer(c, progress, quicker[min(len(opts.Vertices), 1):]...)
	}
	// The header waits for the first row, so that a count which fails writes nothing.
	line := append(appendFields(nil, format, "vertex", "other"), "similarity\n"...)
	searched, onTerminal := cmp.Or(opts.In, g), toTerminal(c)
	for match, err := range similar.Vertices(c.Context, g, opts) {
		if err != nil {
			return err
		}
		if onTerminal { // a bar would be torn up by the rows
			progress.Close()
		}
		line = write.AppendValue(appendFields(line, format, g.Name(match.Vertex), searched.Name(match.Other)), match.Similarity)
		if _, err := w.Write(append(line, '\n')); err != nil {
			return err
		}
		line = line[:0]
	}
	_, err := w.Write(line)
	return err
}
