package main

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/urfave/cli/v2"

	"orbitcat/cmd/internal/app"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/host/read"
)

// readSomeHosts is readHosts for a subcommand that needs at least one graph.
func readSomeHosts(c *cli.Context) (*read.Result, error) {
	input, err := readHosts(c)
	if err == nil && len(input.Graphs) == 0 {
		return nil, fmt.Errorf("%s holds no graph", c.Args().First())
	}
	return input, err
}

// workOf returns a graph's weight in the work on a collection.
func workOf(g *host.Graph) int64 { return int64(g.Links()) + 16 }

// collectionCost predicts the cost of some work on each graph in turn. It orders the graphs by
// size, cuts them into a few runs of equal weight, and lets the middle graph of each stand for it.
func collectionCost(graphs []*host.Graph, costOf func(i int) (query.Cost, error)) (sum query.Cost, err error) {
	const most = 4
	bySize, total := make([]int, len(graphs)), int64(0)
	for i, g := range graphs {
		bySize[i], total = i, total+workOf(g)
	}
	slices.SortStableFunc(bySize, func(i, j int) int { return cmp.Compare(workOf(graphs[i]), workOf(graphs[j])) })
	var sample int
	var before, weight int64
	for place, i := range bySize {
		before, weight = before+workOf(graphs[i]), weight+workOf(graphs[i])
		if len(graphs) > most && before*most/total == (before-weight)*most/total {
			continue
		}
		middle := bySize[(sample+place+1)/2]
		cost, err := costOf(middle)
		if err != nil {
			return sum, err
		}
		times := float64(weight) / float64(workOf(graphs[middle]))
		sum.Seconds, sum.Rows, sum.OutputBytes = sum.Seconds+times*cost.Seconds, sum.Rows+times*cost.Rows, sum.OutputBytes+times*cost.OutputBytes
		sum.MemoryBytes, sum.RowsAtMost = max(sum.MemoryBytes, cost.MemoryBytes), sum.RowsAtMost || cost.RowsAtMost
		sum.QuickestSeconds, sum.QuickestMemoryBytes = sum.QuickestSeconds+times*cost.QuickestSeconds, max(sum.QuickestMemoryBytes, cost.QuickestMemoryBytes)
		sum.Engine = cost.Engine
		sample, weight = place+1, 0
	}
	return sum, nil
}

// collectionProgress yields each graph's place, and a function that hears the progress of the work on it.
func collectionProgress(graphs []*host.Graph, progress *app.Progress) iter.Seq2[int, func(done, total int64)] {
	const steps = 1000 // for each unit of weight
	return func(yield func(int, func(done, total int64)) bool) {
		var before, all int64
		for _, g := range graphs {
			all += steps * workOf(g)
		}
		for i, g := range graphs {
			from, own := before, steps*workOf(g)
			if !yield(i, func(done, total int64) { progress.Set(from+int64(float64(own)*(float64(done)/float64(total))), all) }) {
				return
			}
			before += own
		}
	}
}
