package main

import (
	"errors"
	"io"

	"github.com/urfave/cli/v2"

	"orbitcat/cmd/internal/app"
	"orbitcat/query"
	"orbitcat/query/host/read"
	"orbitcat/query/write"
)

func orcaCommand() *cli.Command {
	return &cli.Command{
		Name:      "orca",
		Usage:     "count as ORCA does, with its arguments, input and output",
		UsageText: "catquery orca node|edge 4|5 IN OUT",
		Description: `IN has the numbers of vertices and of edges, and then the two ends of each edge, counted from 0.
OUT gets a row of orbit counts for each vertex, or for each edge in the order of IN. If OUT is std,
the line "orbit counts: " and then the rows go to standard output.

Examples:
  catquery orca node 5 graph.in graph.out
  catquery orca edge 4 graph.in std`,
		Action: runORCA,
	}
}

func runORCA(c *cli.Context) error {
	if err := app.Args(c, "node or edge", "an order (4 or 5)", "IN", "OUT"); err != nil {
		return err
	}
	args := c.Args().Slice()
	kind, order, in, out := args[0], args[1], args[2], args[3]
	if kind != "node" && kind != "edge" {
		return app.Usagef("the kind of orbit is %q, but must be node or edge", kind)
	}
	if order != "4" && order != "5" {
		return app.Usagef("the order is %q, but must be 4 or 5", order)
	}
	heading := ""
	if out == "std" {
		heading, out = "orbit counts: \n", "-"
	}
	if err := keepInputs(out, []string{in}); err != nil {
		return err
	}
	collectLater()
	input, err := read.File(c.Context, in, read.Options{Format: "orca", KeepEdges: true, Threads: app.Threads(c)})
	if err != nil {
		return err
	}
	progress := app.NewProgress(c, "counting")
	defer progress.Close()
	opts := query.Options{Order: int(order[0] - '0'), Numbering: query.ORCA,
		Threads: app.Threads(c), Notice: app.Notifier(c), Progress: progress.SetStage}
	if kind == "edge" {
		opts.Per, opts.Edges = query.PerEdge, input.Edges
	}
	run, err := query.Start(c.Context, input.Graphs, opts)
	if err != nil {
		return err
	}
	return errors.Join(app.WriteFile(out, func(w io.Writer) error {
		if _, err := io.WriteString(w, heading); err != nil {
			return err
		}
		return write.Counts(c.Context, w, run, write.Options{Format: write.ORCA})
	}), run.Close())
}
