package main

import (
	"context"

	"github.com/urfave/cli/v2"

	"orbitcat/builder"
	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
	"orbitcat/cmd/internal/app"
	"orbitcat/query"
	"orbitcat/query/host"
)

func saveCatalogueFlag() cli.Flag {
	return app.WritesCatalogue(&cli.StringFlag{Name: "save-catalogue", TakesFile: true,
		Usage: "store the graphlets that occur, with their orbits and labels, in `FILE`, and number the result by them"}, ".saving")
}

// checkSaveCatalogue refuses the flags that do not go with --save-catalogue.
func checkSaveCatalogue(c *cli.Context) error {
	if !c.IsSet("save-catalogue") {
		return nil
	}
	path := c.String("save-catalogue")
	switch {
	case path == "" || path == "-":
		return app.Usagef("--save-catalogue needs the name of a file")
	case c.IsSet("catalogue") || c.String("numbering") != "native":
		return app.Usagef("--save-catalogue gives the numbers, so it does not go with --catalogue or another --numbering")
	case c.Bool("disconnected"):
		return app.Usagef("--save-catalogue stores connected forms only, so it does not go with --disconnected")
	case c.Bool("estimate"):
		return app.Usagef("--save-catalogue stores all that occurs, so it does not go with --estimate")
	}
	return nil
}

// saveCatalogue does what --save-catalogue asks for, if it is given, and makes
// the file the catalogue of opts. It returns a function that closes that.
func saveCatalogue(c *cli.Context, graphs []*host.Graph, opts *query.Options) (func(), error) {
	if !c.IsSet("save-catalogue") {
		return func() {}, nil
	}
	// Whatever the result is limited to, the catalogue is of the whole hosts, so
	// that every shard saves the same file.
	all := *opts
	all.Per, all.UpTo, all.Numbering, all.Pairs = query.PerGraph, true, query.ByForm, nil
	all.Vertices, all.Shard, all.Shards, all.MinOrder, all.HideRootColour = nil, 0, 0, 0, false
	build := builder.Options{EdgeOrbits: true, Threads: opts.Threads, Notice: opts.Notice}
	if progress := opts.Progress; progress != nil {
		all.Progress = func(_ string, done, total int64) { progress("finding graphlets", done, total) }
		build.Progress = func(done, total uint64) { progress("saving", int64(done), int64(total)) }
	}
	occurring := builder.Occurring{Order: opts.Order, VertexLabels: []string{"0"}, EdgeLabels: []string{"1"}}
	if len(graphs) > 0 {
		occurring.Directed, occurring.VertexLabels, occurring.EdgeLabels = graphs[0].Directed(), graphs[0].VertexLabels(), graphs[0].EdgeLabels()
	}
	occurring.Graphlets = func(yield func(graphlet.Form, error) bool) {
		if !yieldGraphlets(c.Context, graphs, all, yield) || !opts.HideRootColour && opts.Pairs == nil {
			return
		}
		// The forms of hidden roots and of candidate pairs need not occur in the hosts.
		all.Per, all.HideRootColour, all.Pairs = opts.Per, opts.HideRootColour, opts.Pairs
		yieldGraphlets(c.Context, graphs, all, yield)
	}
	path := c.String("save-catalogue")
	result, err := builder.BuildOccurring(c.Context, path, occurring, build)
	if err != nil {
		return nil, err
	}
	cat, err := catalogue.Open(path)
	if err != nil {
		return nil, err
	}
	app.Summaryf(c, "wrote %s: %d graphlets and %d orbits of order %d, %d bytes, digest %s", path, cat.Len(graphlet.Graphlet, opts.Order, graphlet.Connected),
		cat.Len(graphlet.VertexOrbit, opts.Order, graphlet.Connected), opts.Order, result.Bytes, result.Digest)
	opts.Catalogue = cat
	return func() { _ = cat.Close() }, nil // it has only been read from
}

// yieldGraphlets yields the graphlet of each row of a count, and reports whether to go on.
func yieldGraphlets(ctx context.Context, graphs []*host.Graph, opts query.Options, yield func(graphlet.Form, error) bool) bool {
	run, err := query.Start(ctx, graphs, opts)
	if err != nil {
		yield(nil, err)
		return false
	}
	defer func() { _ = run.Close() }() // it has only been read from
	var canoniser graphlet.Canoniser
	var unrooted graphlet.Form
	for row, err := range run.Rows(ctx) {
		if err == nil && opts.Per != query.PerGraph {
			unrooted = canoniser.Canonical(unrooted, row.Form, graphs[0].Directed(), graphlet.Graphlet)
			row.Form = unrooted
		}
		if !yield(row.Form, err) {
			return false
		}
	}
	return true
}
