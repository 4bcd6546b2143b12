package main

import (
	"fmt"
	"io"
	"math"
	"math/big"

	"github.com/urfave/cli/v2"

	"orbitcat/builder"
	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/schema"
	"orbitcat/cmd/internal/app"
	"orbitcat/cmd/internal/sizes"
)

func planCommand() *cli.Command {
	return &cli.Command{
		Name:      "plan",
		Usage:     "give the exact size of a type or a schema, and estimate what building it takes",
		UsageText: "catbuild plan -n ORDER ([-v N] [-e N] | --schema FILE) [--directed] [--edge-orbits] [--json]",
		Description: `The counts come from Burnside's lemma, at once however large the type is.

Examples:
  catbuild plan -n 4 -v 3 -e 2 --directed
  catbuild plan -n 8 --json
  catbuild plan -n 5 --schema hetionet.tsv`,
		Flags:  append(app.TypeFlags(), schemaFlag(), edgeOrbitsFlag(), &cli.BoolFlag{Name: "json", Usage: "print one JSON object"}),
		Action: plan,
	}
}

func plan(c *cli.Context) error {
	if err := app.Args(c); err != nil {
		return err
	}
	t, allowed, err := subject(c)
	if err != nil {
		return err
	}
	table := sizes.Table{Type: t, EdgeOrbits: c.Bool("edge-orbits"), Size: graphlet.Type.Size}
	p, err := newPlan(c, &table, allowed)
	if err != nil {
		return err
	}
	opts := planOptions{file: fileName(c, t), json: c.Bool("json"), threads: app.Threads(c)}
	return app.WriteFile("-", func(w io.Writer) error { return writePlan(w, p, table, opts) })
}

// newPlan plans the table's type or, if there is one, a schema, whose sizes it
// then gives the table.
func newPlan(c *cli.Context, table *sizes.Table, allowed *schema.Schema) (*builder.Plan, error) {
	if allowed == nil {
		return builder.NewPlan(table.Type, table.EdgeOrbits)
	}
	p, err := builder.NewSchemaPlan(c.Context, allowed, table.Type.Order, table.EdgeOrbits)
	if err != nil {
		return nil, err
	}
	table.VertexLabels, table.EdgeLabels = allowed.Labels()
	table.Size = func(t graphlet.Type, kind graphlet.Kind, _ graphlet.Scope) *big.Int { return p.Sizes[kind][t.Order] }
	return &p.Plan, nil
}

type planOptions struct {
	file    string
	json    bool
	threads int
}

func writePlan(w io.Writer, p *builder.Plan, table sizes.Table, opts planOptions) error {
	seconds := p.CPUSeconds / float64(opts.threads)
	if opts.json {
		return table.WriteJSON(w, []sizes.Field{
			{Name: "file", Value: opts.file},
			{Name: "buildable", Value: p.Refusal == nil},
			{Name: "estimated_bytes", Value: math.Ceil(p.Bytes)},
			{Name: "estimated_cpu_seconds", Value: math.Ceil(1000*p.CPUSeconds) / 1000},
			{Name: "estimated_seconds", Value: math.Ceil(1000*seconds) / 1000},
		})
	}
	fmt.Fprintf(w, "type: %v\nfile: %s\n", p.Type, opts.file)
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
