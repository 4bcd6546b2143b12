package main

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"orbitcat/cmd/internal/app"
	"orbitcat/query"
	"orbitcat/query/find"
	"orbitcat/query/host"
	"orbitcat/query/write"
)

func adjacencyCommand() *cli.Command {
	flags := []cli.Flag{
		app.OrderFlag(),
		&cli.StringFlag{Name: "pattern", Usage: "count the instances of the pattern `TEXT`, as find takes it"},
		&cli.StringFlag{Name: "form", Usage: "count those of the graphlet `FORM`, in any labelling"},
		&cli.StringFlag{Name: "id", Usage: "count those of the graphlet that count --per graph gives this `NUMBER`; needs -n"},
		&cli.BoolFlag{Name: "non-induced", Usage: "take every subgraph with the pattern, whatever further edges its vertices have"},
		&cli.BoolFlag{Name: "disconnected", Usage: "NUMBER counts among all forms, and the pattern need not be connected"},
		&cli.StringFlag{Name: "ends", Usage: "take only instances with the pattern's vertices `A,B` on the source and the target"},
		&cli.StringSliceFlag{Name: "vertex", KeepSpace: true, Usage: "count only the row of the vertex `ID`; may be repeated"},
	}
	const category = "Output flags"
	output := []cli.Flag{
		&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Category: category, TakesFile: true,
			Usage: "write to `FILE`, compressed if it ends in .gz or .zst (default: standard output)"},
		&cli.StringFlag{Name: "format", Category: category,
			Usage: "`tsv|csv|npz|mtx`: a table, or a sparse matrix of vertices by vertices (default: the ending of -o, else tsv)"},
		app.Writes(&cli.StringFlag{Name: "row-names", Category: category, TakesFile: true,
			Usage: "list a matrix's vertices in `FILE` (default: beside -o, adding .rows.tsv)"}),
	}
	return &cli.Command{
		Name:      "adjacency",
		Usage:     "count the instances of one pattern that each two vertices share",
		UsageText: "catquery adjacency GRAPH (--pattern TEXT | --form FORM | -n ORDER --id NUMBER) [--ends A,B] [flags]",
		Description: `Writes source, target and count for each two vertices that lie in some instance together, whether or
not they are adjacent. With --ends it counts a metapath, or any pattern between two of its vertices.
Patterns of up to four vertices are counted without listing their instances.

Examples:
  catquery adjacency graph.txt --pattern 'A - B - C - A' -o triangles.npz
  catquery adjacency edges.csv --directed --pattern 'A -> B -> C, A -> C'
  catquery adjacency edges.csv --nodes nodes.csv --pattern 'A=drug B=gene C=disease; A - B - C' --non-induced --ends A,C
  catquery adjacency graph.txt -n 4 --id 1 --vertex Ada`,
		Flags: slices.Concat(flags, pairsFlags("count only the pairs in the table `FILE`, which has a source and a target in each row"),
			costFlags(), numberingFlags(), output, inputFlags()),
		Action: runAdjacency,
	}
}

func runAdjacency(c *cli.Context) error {
	start := time.Now()
	var s search
	if err := s.readFlags(c); err != nil {
		return err
	}
	if err := checkAdjacencyFlags(c); err != nil {
		return err
	}
	app.PaceCollector()
	closeCatalogue, err := useNumbering(c, &s.numbering)
	if err != nil {
		return err
	}
	defer closeCatalogue()
	out, err := createResult(c)
	if err != nil {
		return err
	}
	defer out.discard()
	found, opts, err := s.startAdjacency(c)
	if err != nil {
		return err
	}
	progress := app.NewProgress(c, "counting")
	defer progress.Close()
	if !app.Quiet(c) {
		opts.Progress = progress.Set
	}
	if out.onTerminal() { // a bar would be torn up by the rows
		out.beforeWriting = progress.Close
	}
	matrix, err := found.Adjacency(opts)
	if err != nil {
		return err
	}
	forecast := func(ctx context.Context) (query.Cost, error) { return write.AdjacencyCost(ctx, matrix, out.options) }
	if c.Bool("dry-run") {
		return dryRun(c, start, forecast)
	}
	quicker := []string{"--vertex", "--pairs", "more labels"}
	if c.IsSet("vertex") || c.IsSet("pairs") {
		quicker = quicker[2:]
	}
	stop := announce(c, progress, forecast, quicker...)
	err = write.Adjacency(c.Context, out, matrix, out.options)
	if stop(); err != nil {
		return err
	}
	return out.commit()
}

func checkAdjacencyFlags(c *cli.Context) error {
	if c.IsSet("id") && c.String("numbering") == "form" {
		return app.Usagef("--id does not go with --numbering form, which has no numbers: give --form")
	}
	if c.IsSet("format") {
		if _, err := app.Choice(c, "format"); err != nil {
			return err
		}
	}
	if err := checkEnding(c, "npy", "wide", "orca"); err != nil {
		return err
	}
	return checkPairs(c)
}

// startAdjacency reads the host, and checks the pattern and the part of the matrix against it.
func (s *search) startAdjacency(c *cli.Context) (_ *find.Search, opts find.AdjacencyOptions, _ error) {
	g, _, err := readHost(c)
	if err != nil {
		return nil, opts, err
	}
	if err := s.resolvePattern(c, g); err != nil {
		return nil, opts, err
	}
	if opts.Ends, err = s.ends(c, g); err != nil {
		return nil, opts, err
	}
	for _, name := range c.StringSlice("vertex") {
		v, ok := g.Vertex(name)
		if !ok {
			return nil, opts, fmt.Errorf("there is no vertex %q: --vertex must be the name of one of the graph's %d vertices%s", name, g.Len(), exampleName(g))
		}
		opts.Vertices = append(opts.Vertices, v)
	}
	if c.IsSet("pairs") {
		pairs, err := readPairs(c, g, false)
		if err != nil {
			return nil, opts, err
		}
		opts.Pairs = pairs.Edges
	}
	if opts.Memory, err = app.MemoryOf(c).Left(); err != nil {
		return nil, opts, err
	}
	found, err := find.NewSearch(g, s.Pattern, s.opts)
	return found, opts, err
}

// ends returns the places in the pattern of the two vertices of --ends, or nil.
func (s *search) ends(c *cli.Context, g *host.Graph) (*[2]int, error) {
	if !c.IsSet("ends") {
		return nil, nil
	}
	names := s.vertexNames(s.Form.Order(g.Directed()))
	first, second, _ := strings.Cut(c.String("ends"), ",")
	ends := [2]int{slices.Index(names, strings.TrimSpace(first)), slices.Index(names, strings.TrimSpace(second))}
	if min(ends[0], ends[1]) < 0 || ends[0] == ends[1] {
		return nil, app.Usagef("--ends is %q, but must be two of the pattern's vertices %s, with a comma between", c.String("ends"), app.List(names, "and"))
	}
	return &ends, nil
}
