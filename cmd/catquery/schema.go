package main

import (
	"errors"
	"io"
	"maps"
	"slices"

	"github.com/urfave/cli/v2"

	"orbitcat/catalogue/schema"
	"orbitcat/cmd/internal/app"
	"orbitcat/query/host"
)

func schemaCommand() *cli.Command {
	return &cli.Command{
		Name:      "schema",
		Usage:     "list the kinds of edge that some graphs have, for catbuild --schema",
		UsageText: "catquery schema GRAPH... [flags]",
		Description: `Each row has the labels of an edge's two ends and, if edges have labels, its own. The table can be
edited: a catalogue that is built from it numbers every connected form whose edges it lists.

Examples:
  catquery schema edges.csv --nodes nodes.csv --edge-attr relation -o schema.tsv
  catquery schema molecules/*.graphml --vertex-attr element | catbuild build --schema - -n 5`,
		Flags:  append([]cli.Flag{app.OutputFlag()}, inputFlags()...),
		Action: runSchema,
	}
}

func runSchema(c *cli.Context) error {
	if compression, ending := endings(c.String("output")); compression != "" || ending == "csv" {
		return app.Usagef("a schema is plain, tab-separated text: end -o with .tsv")
	}
	return writeFinding(c, func(w io.Writer) error {
		input, err := readHosts(c)
		if err != nil {
			return err
		}
		if !slices.ContainsFunc(input.Graphs, func(g *host.Graph) bool { return g.Len() > 0 }) {
			return errors.New("there are no vertices, and so no schema")
		}
		s, err := schemaOf(input.Graphs)
		if err != nil {
			return err
		}
		if input.Graphs[0].Directed() {
			app.Noticef(c, "the rows are arcs, so build with --directed")
		}
		return s.Write(w)
	})
}

// schemaOf returns the schema of the edges that some hosts have.
func schemaOf(graphs []*host.Graph) (*schema.Schema, error) {
	edges := make(map[schema.Edge]bool)
	for _, g := range graphs {
		g = g.Combined()
		for u := range int32(g.Len()) {
			out, _ := g.Arcs(u)
			for i, v := range g.Neighbours(u) {
				if out[i] != 0 {
					edges[schema.Edge{Source: g.Colour(u), Target: g.Colour(v), Colour: out[i]}] = true
				}
			}
		}
	}
	g := graphs[0]
	edgeLabels := g.EdgeLabels()
	if slices.Equal(edgeLabels, []string{"1"}) { // as a host without edge labels has
		edgeLabels = nil
	}
	return schema.New(g.VertexLabels(), edgeLabels, g.Directed(), singleEdges(g, edges))
}

// singleEdges returns the kinds of edge that each choice among the labels of some kinds gives.
func singleEdges(g *host.Graph, combined map[schema.Edge]bool) []schema.Edge {
	vertexChoices, edgeChoices := g.Choices()
	singles := func(choices [][]uint16, label uint16) []uint16 {
		if choices == nil {
			return []uint16{label}
		}
		return choices[label]
	}
	edges := make(map[schema.Edge]bool)
	for e := range combined {
		for _, source := range singles(vertexChoices, e.Source) {
			for _, target := range singles(vertexChoices, e.Target) {
				for _, label := range singles(edgeChoices, e.Colour-1) {
					edges[schema.Edge{Source: source, Target: target, Colour: label + 1}] = true
				}
			}
		}
	}
	return slices.Collect(maps.Keys(edges))
}
