package main

import (
	"fmt"
	"io"
	"math"

	"github.com/urfave/cli/v2"

	"orbitcat/builder"
	"orbitcat/catalogue/graphlet"
	"orbitcat/cmd/internal/app"
	"orbitcat/cmd/internal/sizes"
)

func planCommand() *cli.Command {
	return &cli.Command{
		Name:      "plan",
		Usage:     "give the exact size of a type, and estimate what building it takes",
		UsageText: "catbuild plan -n ORDER [-v N] [-e N] [--directed] [--edge-orbits] [--json]",
		Description: `The counts come from Burnside's lemma, at once however large the type is.

Examples:
  catbuild plan -n 4 -v 3 -e 2 --directed
  catbuild plan -n 8 --json`,
		Flags:  append(app.TypeFlags(), edgeOrbitsFlag(), &cli.BoolFlag{Name: "json", Usage: "print one JSON object"}),
		Action: plan,
	}
}

func plan(c *cli.Context) error {
	if err := app.Args(c); err != nil {
		return err
	}
	t, err := app.Type(c)
	if err != nil {
		return err
	}
	p, err := builder.NewPlan(t, c.Bool("edge-orbits"))
	if err != nil {
		return err
	}
	opts := planOptions{edgeOrbits: c.Bool("edge-orbits"), json: c.Bool("json"), threads: app.Threads(c)}
	return app.WriteFile("-", func(w io.Writer) error { return writePlan(w, p, opts) })
}

type planOptions struct {
	edgeOrbits, json bool
	threads          int
}

func writePlan(w io.Writer, p *builder.Plan, opts planOptions) error {
	table := sizes.Table{Type: p.Type, EdgeOrbits: opts.edgeOrbits, Size: graphlet.Type.Size}
	seconds := p.CPUSeconds / float64(opts.threads)
	if opts.json {
		return table.WriteJSON(w, []sizes.Field{
			{Name: "file", Value: p.Type.FileName()},
			{Name: "buildable", Value: p.Refusal == nil},
			{Name: "estimated_bytes", Value: math.Ceil(p.Bytes)},
			{Name: "estimated_cpu_seconds", Value: math.Ceil(1000*p.CPUSeconds) / 1000},
			{Name: "estimated_seconds", Value: math.Ceil(1000*seconds) / 1000},
		})
	}
	fmt.Fprintf(w, "type: %v\nfile: %s\n", p.Type, p.Type.FileName())
	if err := table.WriteText(w); err != nil {
		return err
	}
	duration := "about " + app.Duration(seconds)
	if seconds < 1 {
		duration = "under 1 s"
	}
	fmt.Fprintf(w, "estimated size: about %s\nestimated time: %s with --threads %d\n", p.FileSize(), duration, opts.threads)
	if p.Refusal != nil {
		fmt.Fprintln(w, p.Refusal)
	}
	return nil
}
