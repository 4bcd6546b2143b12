package main

import (
	"slices"
	"strconv"

	"github.com/urfave/cli/v2"

	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
	"orbitcat/cmd/internal/app"
	"orbitcat/query"
	"orbitcat/query/host/read"
	"orbitcat/query/pattern"
)

// readForCatalogue reads hosts. If --catalogue has labels, it gives them their
// direction and their colours.
func readForCatalogue(c *cli.Context, paths []string, opts read.Options) (*read.Result, error) {
	defer app.MemoryOf(c).Reading(append(slices.Clip(paths), opts.Nodes)...)()
	if !c.IsSet("catalogue") {
		return read.Files(c.Context, paths, opts)
	}
	cat, err := catalogue.Open(c.String("catalogue"))
	if err != nil {
		return nil, err
	}
	defer func() { _ = cat.Close() }() // it has only been read from
	if !cat.Sparse() {
		return read.Files(c.Context, paths, opts)
	}
	if err := checkAgainstLabels(c, cat); err != nil {
		return nil, err
	}
	if opts.Directed = read.No; cat.Type().Directed {
		opts.Directed = read.Yes
	}
	opts.VertexLabels, opts.EdgeLabels, opts.VertexColours, opts.EdgeColours = nil, nil, 0, 0
	vertexLabels, edgeLabels := cat.Labels()
	// The catalogue's labels are the ones that --rest leaves as they are.
	if opts.Rest != "" && slices.Contains(vertexLabels, opts.Rest) {
		opts.VertexLabels = vertexLabels
	}
	if opts.Rest != "" && slices.Contains(edgeLabels, opts.Rest) {
		opts.EdgeLabels = edgeLabels
	}
	if opts.Rest != "" && opts.VertexLabels == nil && opts.EdgeLabels == nil {
		return nil, app.Usagef("--rest is %q, but the catalogue has no such label", opts.Rest)
	}
	if edgeLabels == nil && !slices.ContainsFunc([]string{"edge-attr", "edge-sign", "edge-bins"}, c.IsSet) {
		opts.EdgeAttr = "none"
	}
	res, err := read.Files(c.Context, paths, opts)
	if err != nil || len(res.Graphs) == 0 {
		return res, err
	}
	// A host without labels has the labels 0 and 1, which the catalogue may have too.
	g := res.Graphs[0]
	if len(vertexLabels) > 1 && slices.Equal(g.VertexLabels(), []string{"0"}) {
		app.Noticef(c, "warning: the catalogue has %d vertex labels, but every vertex has the label 0; --vertex-attr or --nodes gives vertices labels", len(vertexLabels))
	}
	if len(edgeLabels) > 1 && slices.Equal(g.EdgeLabels(), []string{"1"}) && g.Links() > 0 {
		app.Noticef(c, "warning: the catalogue has %d edge labels, but every edge has the label 1; --edge-attr gives edges labels", len(edgeLabels))
	}
	graphs, err := query.Relabel(res.Graphs, cat, c.String("unlisted") == "skip")
	if err != nil {
		return nil, err
	}
	res.SetGraphs(graphs)
	return res, nil
}

// checkAgainstLabels refuses the flags that contradict a sparse catalogue.
func checkAgainstLabels(c *cli.Context, cat *catalogue.Catalogue) error {
	t := cat.Type()
	vertexLabels, edgeLabels := cat.Labels()
	differs := func(flag string, own []string) bool {
		given, err := labelList(c, flag)
		if rest := c.String("rest"); rest != "" && !slices.Contains(given, rest) {
			given = append(given, rest)
		}
		return c.IsSet(flag) && (err != nil || !slices.Equal(given, own))
	}
	var flag string
	switch {
	case c.Bool("directed") && !t.Directed:
		flag = "--directed"
	case c.Bool("undirected") && t.Directed:
		flag = "--undirected"
	case c.IsSet("vertex-colours") && c.Int("vertex-colours") != t.VertexColours:
		flag = "-v"
	case c.IsSet("edge-colours") && c.Int("edge-colours") != t.EdgeColours:
		flag = "-e"
	case differs("vertex-labels", vertexLabels):
		flag = "--vertex-labels"
	case differs("edge-labels", edgeLabels):
		flag = "--edge-labels"
	default:
		return nil
	}
	return app.Usagef("%s contradicts the catalogue, which is of %v and has its own labels and direction; leave it out", flag, t)
}

// wordsFor returns the labels of a type's colours: those given, and then their numbers.
func wordsFor(t graphlet.Type, vertex, edge []string) pattern.Labels {
	words := pattern.Labels{Directed: t.Directed, Vertex: slices.Clip(vertex), Edge: slices.Clip(edge)}
	for c := len(words.Vertex); c < t.VertexColours; c++ {
		words.Vertex = append(words.Vertex, strconv.Itoa(c))
	}
	for c := len(words.Edge); c < t.EdgeColours; c++ {
		words.Edge = append(words.Edge, strconv.Itoa(c+1))
	}
	return words
}
