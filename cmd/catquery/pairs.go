package main

import (
	"fmt"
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

// checkCountPairs refuses the flags of count that do not go with --pairs, which implies --per edge.
func checkCountPairs(c *cli.Context) error {
	if err := checkPairs(c); err != nil || !c.IsSet("pairs") {
		return err
	}
	switch {
	case c.IsSet("per") && c.String("per") != "edge":
		return app.Usagef("--pairs counts edge orbits, so it does not go with --per %s", c.String("per"))
	case c.Bool("disconnected"):
		return app.Usagef("--pairs does not go with --disconnected, which would need the whole graph's counts anew for each pair")
	case c.Bool("estimate"):
		return app.Usagef("--pairs does not go with --estimate, which has no edge orbits")
	case c.IsSet("part") || c.IsSet("from-parts"):
		return app.Usagef("pairs share no work, so --pairs does not go with --part or --from-parts: --shard divides them")
	}
	return c.Set("per", "edge")
}

// candidatePairs returns the pairs of count --pairs, or nil, and adds their file to the input.
func candidatePairs(c *cli.Context, input *read.Result) ([]host.Edge, error) {
	if !c.IsSet("pairs") {
		return nil, nil
	}
	if len(input.Graphs) != 1 {
		return nil, fmt.Errorf("there are %d graphs, but --pairs takes one: give one file, or pick one of its graphs with --graph", len(input.Graphs))
	}
	pairs, err := readPairs(c, input.Graphs[0], true)
	if err != nil {
		return nil, err
	}
	input.Inputs, input.Notices = append(input.Inputs, pairs.Inputs...), append(input.Notices, pairs.Notices...)
	return pairs.Edges, nil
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
