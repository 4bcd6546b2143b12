package main

import (
	"context"
	"fmt"

	"github.com/urfave/cli/v2"

	"orbitcat/cmd/internal/app"
	"orbitcat/query/host"
	"orbitcat/query/host/read"
	"orbitcat/query/motifs"
)

// motifHosts is what motifs compares: each graph in turn, or all as one pool.
type motifHosts struct {
	input  *read.Result
	graphs []*host.Graph
	names  []string // nil unless the rows have a column graph
	pooled bool
	random []*host.Graph // of --random-from
}

func checkRandomFrom(c *cli.Context) error {
	for _, flag := range []string{"random", "null", "swaps", "pool", "graph"} {
		if c.IsSet("random-from") && c.IsSet(flag) {
			return app.Usagef("--%s does not go with --random-from, which gives all the random hosts of one graph", flag)
		}
	}
	if c.IsSet("random-from") && c.NArg() == 0 {
		return app.Usagef("GRAPH is missing: give it before --random-from, which takes all the files that follow it")
	}
	return nil
}

func readMotifHosts(c *cli.Context) (_ *motifHosts, err error) {
	h := &motifHosts{pooled: c.Bool("pool")}
	if c.IsSet("random-from") {
		var lists [2][]*host.Graph
		if h.input, lists, _, err = readTwoLists(c, [2][]string{c.Args().Slice(), matchingPaths(c.StringSlice("random-from"))}); err != nil {
			return nil, err
		}
		if h.graphs, h.random = lists[0], lists[1]; len(h.graphs) > 1 {
			return nil, fmt.Errorf("--random-from gives the random hosts of one graph, but there are %d", len(h.graphs))
		}
		return h, nil
	}
	if h.input, err = readSomeHosts(c); err != nil {
		return nil, err
	}
	h.graphs = h.input.Graphs
	if h.input.Collection && !h.pooled {
		h.names = h.input.Names
	}
	return h, nil
}

// runs returns the number of comparisons.
func (h *motifHosts) runs() int {
	if h.pooled {
		return 1
	}
	return len(h.graphs)
}

func (h *motifHosts) start(ctx context.Context, i int, opts motifs.Options) (*motifs.Run, error) {
	if h.pooled {
		return motifs.StartPooled(ctx, h.graphs, opts)
	}
	opts.RandomHosts = h.random
	return motifs.Start(ctx, h.graphs[i], opts)
}
