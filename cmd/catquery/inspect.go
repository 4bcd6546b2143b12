package main

import (
	"io"

	"github.com/urfave/cli/v2"

	"orbitcat/cmd/internal/app"
	"orbitcat/query/host/read"
)

func inspectCommand() *cli.Command {
	return &cli.Command{
		Name:      "inspect",
		Usage:     "show how a graph file is read",
		UsageText: "catquery inspect GRAPH... [flags]",
		Description: `Reads the graph as count would, and shows the format, the role of each column, the first edges,
each attribute with its number of values, and the flags that pin this reading.

Examples:
  catquery inspect edges.csv
  catquery inspect links.txt --where 'score>=700' --nodes proteins.tsv`,
		Flags:  append([]cli.Flag{app.OutputFlag()}, inputFlags()...),
		Action: runInspect,
	}
}

func runInspect(c *cli.Context) error {
	if c.NArg() == 0 {
		return missingGraph()
	}
	opts, err := inputOptions(c)
	if err != nil {
		return err
	}
	done := app.MemoryOf(c).Reading(append(c.Args().Slice(), opts.Nodes)...)
	res, description, err := read.Inspect(c.Context, c.Args().Slice(), opts)
	done()
	if err := acceptInput(c, res, err); err != nil {
		return err
	}
	return app.Output(c, func(w io.Writer) error {
		_, err := io.WriteString(w, description)
		return err
	})
}
