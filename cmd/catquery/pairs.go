package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"orbitcat/cmd/internal/app"
	"orbitcat/query/host"
	"orbitcat/query/host/read"
)

// pairsFlags returns the flags that readPairs reads.
func pairsFlags(usage string) []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "pairs", TakesFile: true, Usage: usage},
		&cli.BoolFlag{Name: "pairs-header", Usage: "the first row of --pairs is a header, whatever it says"},
	}
}

// checkPairs refuses the flags that do not go with --pairs in any command.
func checkPairs(c *cli.Context) error {
	switch path := c.String("pairs"); {
	case !c.IsSet("pairs") && c.Bool("pairs-header"):
		return app.Usagef("--pairs-header needs --pairs FILE")
	case !c.IsSet("pairs"):
	case path == "":
		return app.Usagef("--pairs needs the name of a file, or - for standard input")
	case c.IsSet("vertex"):
		return app.Usagef("give --pairs or --vertex, not both")
	case path == "-" && (c.String("nodes") == "-" || slices.Contains(c.Args().Slice(), "-")):
		return app.Usagef("standard input can be read only once")
	}
	return nil
}

// readPairs reads the table of --pairs, and prints what was read.
func readPairs(c *cli.Context, g *host.Graph, labelled bool) (*read.Result, error) {
	opts, err := inputOptions(c)
	if err != nil {
		return nil, err
	}
	defer app.MemoryOf(c).Reading(c.String("pairs"))()
	res, err := read.Pairs(c.Context, c.String("pairs"), g, read.PairOptions{Graph: opts, Header: c.Bool("pairs-header"), Unlabelled: !labelled})
	if err := acceptInput(c, res, err); err != nil {
		return nil, err
	}
	adjacent, plural := 0, "s"
	for _, p := range res.Edges {
		if _, ok := slices.BinarySearch(g.Neighbours(p.From), p.To); ok {
			adjacent++
		}
	}
	if len(res.Edges) == 1 {
		plural = ""
	}
	app.Summaryf(c, "read %d pair%s, %d of them adjacent", len(res.Edges), plural, adjacent)
	return res, nil
}
