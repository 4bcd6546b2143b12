package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"orbitcat/catalogue/graphlet"
	"orbitcat/cmd/internal/app"
	"orbitcat/query/host"
	"orbitcat/query/host/read"
)

// inputFlags returns the flags of every subcommand that reads a host.
func inputFlags() []cli.Flag {
	const input, cohorts, colours, tables = "Input", "Points, and several graphs in one table", "Colours", "Tables that are not detected"
	word := func(category, name, usage string) cli.Flag {
		return &cli.GenericFlag{Category: category, Name: name, Usage: usage, Value: new(oneValue)}
	}
	words := func(category, name, usage string) cli.Flag {
		return &cli.StringSliceFlag{Category: category, Name: name, Usage: usage, KeepSpace: true}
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
		word(input, "sheet", "read the sheet of a workbook with this `NAME` or position (default: edges, else the first)"),
		words(input, "where", "keep the edges that pass a `TEST` such as 'score>=700', with = != < <= > or >=; may be repeated"),
		word(input, "encoding", "text without a byte-order mark is in `ENCODING` (default: UTF-8, else Windows-1252)"),

		word(cohorts, "points", "GRAPH is a table of points, with their coordinates in the columns of `LIST`, such as x,y or x,y,z"),
		word(cohorts, "join", "join points by the `RULE` delaunay, nearest:K or radius:R (default: delaunay)"),
		&cli.Float64Flag{Category: cohorts, Name: "max-distance", Usage: "drop the edges between points that are more than `D` apart"},
		word(cohorts, "split-by", "make a graph for each value in the column `C` of GRAPH, and of --nodes if that has it"),
		word(cohorts, "split-every", "with --split-by, make a graph for each window of a `WIDTH` such as 3600, 12h or 7d"),

		words(colours, "vertex-attr", "colour vertices by the attribute, column name or column number `A`, or none; repeat it to colour by several"),
		words(colours, "edge-attr", "colour edges by the attribute, column name or column number `A`, or none; repeat it to colour by several"),
		yes(colours, "edge-sign", "colour edges by the sign of that attribute, or of their weight"),
		word(colours, "vertex-bins", "colour vertices by the interval that their attribute falls in, between `BOUNDS` such as 18,65 or 2020-01-31"),
		word(colours, "edge-bins", "colour edges likewise; each of the `BOUNDS` belongs to the interval above it"),
		word(colours, "vertex-labels", "give the labels in `LIST`, such as a,b,c, the colours 0, 1, ..."),
		word(colours, "edge-labels", "give the labels in `LIST` the colours 1, 2, ..."),
		word(colours, "rest", "give all that --vertex-labels or --edge-labels does not list this one `LABEL`, as the last colour"),
		word(colours, "label-separator", "split the values that colour at the text `S`, into several labels"),
		yes(colours, "each-label", "count once for each label of a vertex or an edge that has several (default: their set is one label, such as bus+tram)"),
		&cli.IntFlag{Category: colours, Name: "vertex-colours", Aliases: []string{"v"}, Usage: "vertices have `N` colours (default: as many as labels)"},
		&cli.IntFlag{Category: colours, Name: "edge-colours", Aliases: []string{"e"}, Usage: "edges have `N` colours (default: as many as labels)"},

		word(tables, "source-column", "edges start in the column with the name or number `C`"),
		word(tables, "target-column", "edges end in the column with the name or number `C`"),
		word(tables, "delimiter", "fields are separated by `D`: a punctuation mark, tab or space"),
		yes(tables, "header", "the first row is a header"),
		yes(tables, "no-header", "the first row is data"),
		yes(tables, "nodes-header", "the first row of --nodes is a header"),
		yes(tables, "no-nodes-header", "the first row of --nodes is a vertex"),
		word(tables, "nodes-name-column", "the vertices of --nodes are in the column with the name or number `C`"),
		word(tables, "nodes-sheet", "--nodes is the sheet with this `NAME` or position (default: nodes, else the first)"),
		yes(tables, "nodes-by-row", "edges give row numbers of --nodes, not names"),
	}
}

// A oneValue is the value of a flag that a second, different one would silently replace.
type oneValue string

func (v *oneValue) String() string { return string(*v) }

func (v *oneValue) Set(value string) error {
	if *v != "" && string(*v) != value {
		return fmt.Errorf("it is already %q, and takes one value", string(*v))
	}
	*v = oneValue(value)
	return nil
}

// inputOptions returns the options that inputFlags give.
func inputOptions(c *cli.Context) (read.Options, error) {
	opts := read.Options{
		Format: c.String("input-format"), Encoding: c.String("encoding"), Graph: c.String("graph"),
		Delimiter: c.String("delimiter"), SourceColumn: c.String("source-column"), TargetColumn: c.String("target-column"),
		Nodes: c.String("nodes"), NodesByRow: c.Bool("nodes-by-row"),
		Sheet: c.String("sheet"), NodesSheet: c.String("nodes-sheet"), NodesNameColumn: c.String("nodes-name-column"),
		VertexName: c.String("vertex-name"), Where: c.StringSlice("where"), EdgeSign: c.Bool("edge-sign"),
		Join: c.String("join"), MaxDistance: c.Float64("max-distance"), SplitBy: c.String("split-by"), SplitEvery: c.String("split-every"),
		Rest: c.String("rest"), LabelSeparator: c.String("label-separator"), EachLabel: c.Bool("each-label"),
		Stdin: app.Stdin(), Threads: app.Threads(c), Checksums: c.IsSet("provenance"),
	}
	if attrs := c.StringSlice("vertex-attr"); len(attrs) > 0 {
		opts.VertexAttr, opts.MoreVertexAttrs = attrs[0], attrs[1:]
	}
	if attrs := c.StringSlice("edge-attr"); len(attrs) > 0 {
		opts.EdgeAttr, opts.MoreEdgeAttrs = attrs[0], attrs[1:]
	}
	if c.IsSet("rest") && opts.Rest == "" || c.IsSet("label-separator") && opts.LabelSeparator == "" {
		return opts, app.Usagef("--rest and --label-separator cannot be empty")
	}
	if c.IsSet("max-distance") && opts.MaxDistance == 0 {
		return opts, app.Usagef("--max-distance must be above 0")
	}
	var errs [8]error
	opts.Points, errs[7] = labelList(c, "points")
	opts.Directed, errs[0] = either(c, "directed", "undirected")
	opts.Header, errs[1] = either(c, "header", "no-header")
	opts.NodesHeader, errs[2] = either(c, "nodes-header", "no-nodes-header")
	opts.VertexLabels, errs[3] = labelList(c, "vertex-labels")
	opts.EdgeLabels, errs[4] = labelList(c, "edge-labels")
	opts.VertexColours, errs[5] = colourCount(c, "vertex-colours")
	opts.EdgeColours, errs[6] = colourCount(c, "edge-colours")
	opts.VertexBins, opts.VertexDateBins = bounds(c, "vertex-bins")
	opts.EdgeBins, opts.EdgeDateBins = bounds(c, "edge-bins")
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

// bounds returns the bounds of bins as numbers, or else as words that should be dates.
func bounds(c *cli.Context, flag string) (numbers []float64, dates []string) {
	if !c.IsSet(flag) {
		return nil, nil
	}
	for word := range strings.SplitSeq(c.String(flag), ",") {
		dates = append(dates, strings.TrimSpace(word))
		if bound, err := strconv.ParseFloat(strings.TrimSpace(word), 64); err == nil {
			numbers = append(numbers, bound)
		}
	}
	if len(numbers) < len(dates) {
		return nil, dates
	}
	return numbers, nil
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
		return nil, missingGraph()
	}
	return readPaths(c, c.Args().Slice())
}

func missingGraph() error {
	return app.Usagef("GRAPH is missing: give a file, or - for standard input")
}

// readPaths reads files as one collection, and prints what was read.
func readPaths(c *cli.Context, paths []string) (*read.Result, error) {
	opts, err := inputOptions(c)
	if err != nil {
		return nil, err
	}
	res, err := readForCatalogue(c, paths, opts)
	if err := acceptInput(c, res, err); err != nil {
		return nil, err
	}
	app.Summaryf(c, "%s", res.Summary)
	return res, nil
}

// acceptInput takes the outcome of reading. It keeps the outputs off the files that
// were read, and prints the notices.
func acceptInput(c *cli.Context, res *read.Result, err error) error {
	if wrong := read.OptionError(""); errors.As(err, &wrong) {
		return app.Usagef("%v", wrong)
	} else if err != nil {
		return err
	}
	for _, input := range res.Inputs {
		if err := app.Protect(input.Path); err != nil {
			return err
		}
	}
	for _, notice := range res.Notices {
		app.Noticef(c, "%s", notice)
	}
	return nil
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
