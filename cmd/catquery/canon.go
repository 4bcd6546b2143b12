package main

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/urfave/cli/v2"

	"orbitcat/catalogue/graphlet"
	"orbitcat/cmd/internal/app"
	"orbitcat/query/host"
)

// maxCanonOrder is the largest graph that package graphlet tries to canonise.
const maxCanonOrder = 64

func canonCommand() *cli.Command {
	return &cli.Command{
		Name:      "canon",
		Usage:     "print the canonical form of a small graph, or of a vertex's orbit in it",
		UsageText: "catquery canon GRAPH... [--root ID] [flags]",
		Description: `Two graphs have the same form just if they are the same but for the names of their vertices.
Any graph of up to 16 vertices has an answer, and most of up to 64. A collection gives a form for
each of its graphs.

Examples:
  catquery canon graph.txt
  catquery canon m.txt --input-format matrix --root 4 --numbering geomine
  catquery canon graph.gml --format matrix
  nauty-geng 5 | catquery canon - --format graph6`,
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "root", Usage: "give the orbit of the vertex `ID`"},
			&cli.StringFlag{Name: "numbering", Value: "native", Usage: "`native|geomine`: give orbitcat's form, or GEOMINE's"},
			&cli.StringFlag{Name: "format", Value: "form",
				Usage: "`form|matrix|graph6|digraph6`: the last two are alike, and follow the graph's direction"},
			app.OutputFlag(),
		}, inputFlags()...),
		Action: runCanon,
	}
}

func runCanon(c *cli.Context) error {
	numbering, err := app.Choice(c, "numbering")
	if err != nil {
		return err
	}
	format, err := app.Choice(c, "format")
	if err != nil {
		return err
	}
	if c.Bool("each-label") {
		return app.Usagef("canon does not go with --each-label: a graph has one form, in which each set of labels is one colour")
	}
	canonise := graphlet.Canonical
	if numbering == "geomine" {
		canonise = graphlet.Geomine
	}
	input, err := readHosts(c)
	if err != nil {
		return err
	}
	return app.Output(c, func(w io.Writer) error {
		var text []byte
		for i, g := range input.Graphs {
			if text = text[:0]; i > 0 && format == "matrix" {
				text = append(text, '\n')
			}
			f, kind, err := hostForm(c, g)
			if err == nil && len(f) > 0 {
				f, err = canonise(f, g.Directed(), kind)
			}
			if err == nil {
				text, err = appendCanon(text, f, g.Directed(), format)
			}
			if err != nil && input.Collection {
				err = fmt.Errorf("graph %q: %w", input.Names[i], err)
			}
			if err == nil {
				_, err = w.Write(text)
			}
			if err != nil {
				return err
			}
			if err := c.Err(); err != nil {
				return err
			}
		}
		return nil
	})
}

// hostForm serialises a whole host, with the vertex of --root first.
func hostForm(c *cli.Context, g *host.Graph) (graphlet.Form, graphlet.Kind, error) {
	n, directed := g.Len(), g.Directed()
	if n > maxCanonOrder {
		return nil, 0, fmt.Errorf("the graph has %d vertices, but canon takes at most %d", n, maxCanonOrder)
	}
	f := make(graphlet.Form, graphlet.FormLen(n, directed))
	names, order := make([]string, n), make([]int, n)
	for v := range n {
		names[v], order[v] = g.Name(int32(v)), v
		f[graphlet.Index(v, v, directed)] = g.Colour(int32(v))
		out, _ := g.Arcs(int32(v))
		for i, u := range g.Neighbours(int32(v)) {
			f[graphlet.Index(v, int(u), directed)] = out[i]
		}
	}
	if !c.IsSet("root") {
		return f, graphlet.Graphlet, nil
	}
	root := slices.Index(names, c.String("root"))
	if root < 0 {
		return nil, 0, fmt.Errorf("the root is %q, but must be one of the graph's vertices %q", c.String("root"), names)
	}
	order[0], order[root] = root, 0
	return f.Permute(directed, order), graphlet.VertexOrbit, nil
}

func appendCanon(text []byte, f graphlet.Form, directed bool, format string) ([]byte, error) {
	switch format {
	case "form":
		return append(f.Append(text), '\n'), nil
	case "matrix":
		for _, row := range f.Matrix(directed) {
			for _, entry := range row {
				text = append(strconv.AppendUint(text, uint64(entry), 10), ' ')
			}
			text[len(text)-1] = '\n'
		}
		return text, nil
	default:
		line, err := f.Graph6(directed)
		return append(append(text, line...), '\n'), err
	}
}
