package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"orbitcat/catalogue/graphlet"
	"orbitcat/cmd/internal/app"
	"orbitcat/query/host"
	"orbitcat/query/host/read"
)

// inputFlags returns the flags of every subcommand that reads a host.
func inputFlags() []cli.Flag {
	const input, colours, tables = "Input", "Colours", "Tables that are not detected"
	word := func(category, name, usage string) cli.Flag {
		return &cli.StringFlag{Category: category, Name: name, Usage: usage}
	}
	yes := func(category, name, usage string) cli.Flag {
		return &cli.BoolFlag{Category: category, Name: name, Usage: usage}
	}
	return []cli.Flag{
		word(input, "input-format", "`"+strings.Join(read.Formats(), "|")+"`: override detection; matrix is the paper's, of colours"),
		yes(input, "directed", "read edges as arcs (default: as the file declares, else undirected)"),
		yes(input, "undirected", "ignore directions"),
		word(input, "nodes", "read a table of vertices from `FILE`, the name first; of two columns the second is the colour"),
		word(input, "vertex-name", "name vertices by the attribute `A` (default: their labels if distinct, else their ids)"),
		word(input, "graph", "read only the graph of a collection with this `NAME` or position"),
		word(input, "encoding", "text without a byte-order mark is in `ENCODING` (default: UTF-8, else Windows-1252)"),

		word(colours, "vertex-attr", "colour vertices by the attribute, column name or column number `A`, or none"),
		word(colours, "edge-attr", "colour edges by the attribute, column name or column number `A`, or none"),
		yes(colours, "edge-sign", "colour edges by the sign of that attribute, or of their weight"),
		word(colours, "vertex-labels", "give the labels in `LIST`, such as a,b,c, the colours 0, 1, ..."),
		word(colours, "edge-labels", "give the labels in `LIST` the colours 1, 2, ..."),
		&cli.IntFlag{Category: colours, Name: "vertex-colours", Aliases: []string{"v"}, Usage: "vertices have `N` colours (default: as many as labels)"},
		&cli.IntFlag{Category: colours, Name: "edge-colours", Aliases: []string{"e"}, Usage: "edges have `N` colours (default: as many as labels)"},

		word(tables, "source-column", "edges start in the column with the name or number `C`"),
		word(tables, "target-column", "edges end in the column with the name or number `C`"),
		word(tables, "delimiter", "fields are separated by `D`: a punctuation mark, tab or space"),
		yes(tables, "header", "the first row is not an edge"),
		yes(tables, "no-header", "the first row is an edge"),
		yes(tables, "nodes-header", "the first row of --nodes is a header"),
		yes(tables, "no-nodes-header", "the first row of --nodes is a vertex"),
		yes(tables, "nodes-by-row", "edges give row numbers of --nodes, not names"),
	}
}

// inputOptions returns the options that inputFlags give.
func inputOptions(c *cli.Context) (read.Options, error) {
	opts := read.Options{
		Format: c.String("input-format"), Encoding: c.String("encoding"), Graph: c.String("graph"),
		Delimiter: c.String("delimiter"), SourceColumn: c.String("source-column"), TargetColumn: c.String("target-column"),
		Nodes: c.String("nodes"), NodesByRow: c.Bool("nodes-by-row"),
		VertexName: c.String("vertex-name"), VertexAttr: c.String("vertex-attr"),
		EdgeAttr: c.String("edge-attr"), EdgeSign: c.Bool("edge-sign"),
		Threads: app.Threads(c), Checksums: c.IsSet("provenance"),
	}
	var errs [7]error
	opts.Directed, errs[0] = either(c, "directed", "undirected")
	opts.Header, errs[1] = either(c, "header", "no-header")
	opts.NodesHeader, errs[2] = either(c, "nodes-header", "no-nodes-header")
	opts.VertexLabels, errs[3] = labelList(c, "vertex-labels")
	opts.EdgeLabels, errs[4] = labelList(c, "edge-labels")
	opts.VertexColours, errs[5] = colourCount(c, "vertex-colours")
	opts.EdgeColours, errs[6] = colourCount(c, "edge-colours")
	for _, err := range errs {
		if err != nil {
			return opts, err
		}
	}
	return opts, nil
}

func either(c *cli.Context, yes, no string) (read.Choice, error) {
	switch {
	case c.Bool(yes) && c.Bool(no):
		return read.Detect, app.Usagef("--%s and --%s cannot go together", yes, no)
	case c.Bool(yes):
		return read.Yes, nil
	case c.Bool(no):
		return read.No, nil
	}
	return read.Detect, nil
}

// labelList splits a flag's value as a line of CSV, so that a label may hold a comma.
func labelList(c *cli.Context, flag string) ([]string, error) {
	if !c.IsSet(flag) {
		return nil, nil
	}
	r := csv.NewReader(strings.NewReader(c.String(flag)))
	r.TrimLeadingSpace, r.LazyQuotes = true, true
	rows, err := r.ReadAll()
	if err != nil || len(rows) != 1 {
		return nil, app.Usagef("--%s takes one line of labels such as a,b,c", flag)
	}
	for i, label := range rows[0] {
		rows[0][i] = strings.TrimSpace(label)
	}
	return rows[0], nil
}

func colourCount(c *cli.Context, flag string) (int, error) {
	n := c.Int(flag)
	if c.IsSet(flag) && (n < 1 || n > graphlet.MaxColours) {
		return 0, app.Usagef("-%s is %d, but must be from 1 to %d", flag[:1], n, graphlet.MaxColours)
	}
	return n, nil
}

// readHosts reads all the command's arguments, and prints what was read.
func readHosts(c *cli.Context) (*read.Result, error) {
	if c.NArg() == 0 {
		return nil, app.Usagef("GRAPH is missing: give a file, or - for standard input")
	}
	return readPaths(c, c.Args().Slice())
}

// readPaths reads files as one collection, and prints what was read.
func readPaths(c *cli.Context, paths []string) (*read.Result, error) {
	opts, err := inputOptions(c)
	if err != nil {
		return nil, err
	}
	res, err := read.Files(c.Context, paths, opts)
	if wrong := read.OptionError(""); errors.As(err, &wrong) {
		return nil, app.Usagef("%v", wrong)
	} else if err != nil {
		return nil, err
	}
	for _, input := range res.Inputs {
		if err := app.Protect(input.Path); err != nil {
			return nil, err
		}
	}
	for _, notice := range res.Notices {
		app.Noticef(c, "%s", notice)
	}
	app.Noticef(c, "%s", res.Summary)
	return res, nil
}

// readHost is readHosts for a subcommand that takes exactly one graph.
func readHost(c *cli.Context) (*host.Graph, *read.Result, error) {
	if c.NArg() > 1 {
		return nil, nil, app.Args(c, "GRAPH")
	}
	res, err := readHosts(c)
	if err != nil {
		return nil, nil, err
	}
	if len(res.Graphs) != 1 {
		return nil, nil, fmt.Errorf("%s has %d graphs, but %s takes one: pick it with --graph", c.Args().First(), len(res.Graphs), c.Command.Name)
	}
	return res.Graphs[0], res, nil
}
