package main

import (
	"github.com/urfave/cli/v2"

	"orbitcat/cmd/internal/app"
	"orbitcat/query"
)

// estimateFlags returns the flags that estimateOptions reads, but for --seed.
func estimateFlags(samples string) []cli.Flag {
	return []cli.Flag{
		&cli.BoolFlag{Name: "estimate", Usage: "estimate the counts from random samples, with 95% intervals"},
		&cli.Int64Flag{Name: "samples", DefaultText: "what takes seconds", Usage: "with --estimate, draw `N` samples " + samples},
	}
}

func countEstimateFlags() []cli.Flag {
	return append(estimateFlags("for each graph, or for each vertex"),
		&cli.Uint64Flag{Name: "seed", Value: 1, Usage: "with --estimate, draw the samples from the number `S`"})
}

// estimateOptions returns nil unless an estimate is asked for.
func estimateOptions(c *cli.Context) (*query.Sampling, error) {
	const most = 1_000_000_000_000
	s := &query.Sampling{Samples: c.Int64("samples"), Seed: c.Uint64("seed")}
	switch {
	case !c.Bool("estimate") && c.IsSet("samples"):
		return nil, app.Usagef("--samples needs --estimate: without it the counts are exact")
	case !c.Bool("estimate"):
		return nil, nil
	case c.IsSet("samples") && (s.Samples < 1 || s.Samples > most):
		return nil, app.Usagef("--samples is %d, but must be from 1 to %d", s.Samples, int64(most))
	}
	return s, nil
}

// countEstimate is estimateOptions for count, and refuses what has no estimate.
func countEstimate(c *cli.Context) (*query.Sampling, error) {
	s, err := estimateOptions(c)
	if s == nil {
		if err == nil && c.IsSet("seed") {
			err = app.Usagef("--seed needs --estimate: without it the counts are exact")
		}
		return nil, err
	}
	var refused string
	switch {
	case c.String("per") == "edge":
		refused = "--per edge"
	case c.Bool("disconnected"):
		refused = "--disconnected"
	case c.Bool("non-induced"):
		refused = "--non-induced"
	case c.String("numbering") == "sarajlic":
		refused = "--numbering sarajlic"
	case c.Int("min-order") == 1:
		return nil, app.Usagef("--estimate does not go with --min-order 1: count the vertex colours apart, as they need no estimate")
	case c.IsSet("save-catalogue"):
		return nil, app.Usagef("--estimate does not go with --save-catalogue, which needs every pattern that occurs")
	default:
		return s, nil
	}
	return nil, app.Usagef("--estimate does not go with %s: it serves connected, induced patterns, per vertex and per graph", refused)
}
