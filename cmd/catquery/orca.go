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
		UsageText: "catquery orca [node|edge] 4|5 IN OUT",
		Description: `IN has the numbers of vertices and of edges, and then the two ends of each edge, counted from 0.
OUT gets a row of orbit counts for each vertex, or for each edge in the order of IN. If OUT is std,
the line "orbit counts: " and then the rows go to standard output. A link to catquery that is named
orca runs this command, for programs that call ORCA.

Examples:
  catquery orca node 5 graph.in graph.out
  catquery orca edge 4 graph.in std`,
		Action: runORCA,
	}
}

func runORCA(c *cli.Context) error {
	args := c.Args().Slice()
	if len(args) == 3 && args[0] != "node" && args[0] != "edge" { // as before ORCA had edge orbits
		args = append([]string{"node"}, args...)
	} else if err := app.Args(c, "node or edge", "an order (4 or 5)", "IN", "OUT"); err != nil {
		return err
	}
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
	if err := app.ProtectOnly(in); err != nil {
		return err
	}
	app.PaceCollector()
	opts := query.Options{Order: int(order[0] - '0'), Numbering: query.ORCA, Threads: app.Threads(c), Notice: app.Notifier(c)}
	// The file is opened first, so that a bad name fails before the work.
	return app.WriteFile(out, func(w io.Writer) error {
		done := app.MemoryOf(c).Reading(in)
		input, err := read.File(c.Context, in, read.Options{Format: "orca", KeepEdges: true, Threads: opts.Threads})
		done()
		if err != nil {
			return err
		}
		if opts.Memory, err = app.MemoryOf(c).Left(); err != nil {
			return err
		}
		progress := app.NewProgress(c, "counting")
		defer progress.Close()
		opts.Progress = progress.SetStage
		if kind == "edge" {
			opts.Per, opts.Edges = query.PerEdge, input.Edges
		}
		run, err := query.Start(c.Context, input.Graphs, opts)
		if err != nil {
			return err
		}
		if _, err = io.WriteString(w, heading); err == nil {
			err = write.Counts(c.Context, w, run, write.Options{Format: write.ORCA})
		}
		return errors.Join(err, run.Close())
	})
}
