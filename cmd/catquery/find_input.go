package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"orbitcat/catalogue/graphlet"
	"orbitcat/cmd/internal/app"
	"orbitcat/query/find"
	"orbitcat/query/host"
)

// A hostSearch is the search in one graph of the input.
type hostSearch struct {
	*find.Search
	host *host.Graph
	name string // in the collection
}

// start reads the hosts, and checks the pattern against them. With --vertex or --pin it
// leaves out the graphs of a collection that lack those vertices.
func (s *search) start(c *cli.Context) (searches []hostSearch, err error) {
	input, err := readSomeHosts(c)
	if err != nil {
		return nil, err
	}
	s.collection = input.Collection || len(input.Graphs) > 1
	if err := s.resolvePattern(c, input.Graphs...); err != nil {
		return nil, err
	}
	s.order = s.Form.Order(input.Graphs[0].Directed())
	pins, err := s.pins(c)
	if err != nil {
		return nil, err
	}
	if len(pins) == 0 && !c.IsSet("vertex") {
		all, err := find.NewSearches(input.Graphs, s.Pattern, s.opts)
		for i, found := range all {
			searches = append(searches, hostSearch{found, input.Graphs[i], input.Names[i]})
		}
		return searches, err
	}
	var lacking error
	for i, g := range input.Graphs {
		opts, err := s.optionsIn(c, g, pins)
		if err != nil {
			lacking = err
			continue
		}
		found, err := find.NewSearch(g, s.Pattern, opts)
		if err != nil {
			return nil, err
		}
		searches = append(searches, hostSearch{found, g, input.Names[i]})
	}
	if searches == nil {
		return nil, lacking
	}
	return searches, nil
}

// vertexNames returns what the pattern calls its vertices: A, B and so on, unless it has words of its own.
func (s *search) vertexNames(order int) []string {
	if s.Names != nil {
		return s.Names
	}
	return strings.Split("ABCDEFGH"[:min(order, graphlet.MaxOrder)], "")
}

// pins returns the name of the host vertex at each place that --pin gives one.
func (s *search) pins(c *cli.Context) (map[int]string, error) {
	pins, names := make(map[int]string), s.vertexNames(s.order)
	for _, pin := range c.StringSlice("pin") {
		name, id, ok := strings.Cut(pin, "=")
		place := slices.Index(names, strings.TrimSpace(name))
		if !ok || place < 0 {
			return nil, app.Usagef("--pin is %q, but must be one of the pattern's vertices %s, then = and a vertex of the graph", pin, app.List(names, "or"))
		}
		if earlier, ok := pins[place]; ok && earlier != id {
			return nil, app.Usagef("--pin gives %s both %q and %q, but it stands for one vertex", names[place], earlier, id)
		}
		pins[place] = id
	}
	return pins, nil
}

// optionsIn returns the options with the vertices of --vertex and --pin, as g has them.
func (s *search) optionsIn(c *cli.Context, g *host.Graph, pins map[int]string) (opts find.Options, err error) {
	vertex := func(flag, name string) (int32, error) {
		v, ok := g.Vertex(name)
		if !ok {
			return 0, fmt.Errorf("there is no vertex %q: %s must be the name of one of the graph's %d vertices%s", name, flag, g.Len(), exampleName(g))
		}
		return v, nil
	}
	opts = s.opts
	if c.IsSet("vertex") {
		v, err := vertex("--vertex", c.String("vertex"))
		if err != nil {
			return opts, err
		}
		opts.Vertex = &v
	}
	for place := range opts.Pins {
		if name, ok := pins[place]; ok && err == nil {
			opts.Pins[place] = new(int32)
			*opts.Pins[place], err = vertex("--pin", name)
		}
	}
	return opts, err
}
