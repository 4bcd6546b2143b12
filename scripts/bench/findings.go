package main

import (
	"fmt"
	"slices"
	"strconv"
)

// findingCases hold motifs and reports to a budget of memory, and to their forecasts.
func findingCases() (cases []benchCase) {
	for _, c := range []struct {
		command, graph string
		view           view
		order, random  int
		flags          []string
	}{
		{"motifs", "cora", view{directed: true, coloured: true}, 5, 20, []string{"--numbering", "form", "--sort", "z"}},
		{"motifs", "polblogs", view{}, 6, 50, []string{"--estimate"}},
		{"report", "cora", view{directed: true, coloured: true}, 5, 4, []string{"--numbering", "form"}},
	} {
		cases = append(cases, publishedCase("findings/"+c.command, c.graph, c.view, func(b *bench, h *host) error {
			flags := append([]string{"--random", strconv.Itoa(b.sized(c.random, 2))}, c.flags...)
			if b.trial && slices.Contains(flags, "--estimate") {
				flags = append(flags, "--samples", "1000")
			}
			return b.finding(c.command, h, b.sized(c.order, 4), flags)
		}))
	}
	return cases
}

func (b *bench) finding(subcommand string, h *host, order int, flags []string) error {
	const budget = 200 // MB
	with := func(name string, more ...string) command {
		return b.query(name, subcommand, h, order, slices.Concat(flags, more)...)
	}
	r, err := b.race(with("catquery"), with("catquery, within a budget", "--memory", fmt.Sprint(budget, "MB")))
	if err != nil {
		return err
	}
	errs, err := b.forecastErrors(with("catquery, dry run"), r[0])
	if err != nil {
		return err
	}
	b.report.figure("peak memory ÷ budget", r[1].megabytes()/budget, atMost(1.1, 0))
	b.report.figure("--dry-run's error in time, as a factor", errs[0], atMost(3, 0))
	b.report.figure("--dry-run's error in memory", errs[1], atMost(3, 0))
	b.report.figure("--dry-run's error in bytes", errs[3], atMost(3, 0))
	return b.report.check("the same without a budget", sameBytes(r[0].file(answerFile), r[1].file(answerFile)))
}
