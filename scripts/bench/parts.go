package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// partsCases cut counts of some seconds. What every part repeats weighs more in
// these than in the counts of minutes that parts are for.
func partsCases() []benchCase {
	cut := func(name, graph string, v view, order int, flags ...string) benchCase {
		return publishedCase("parts/"+name, graph, v, func(b *bench, h *host) error { return b.inParts(h, order, flags...) })
	}
	return []benchCase{
		{"parts/order5/power-law", func(b *bench) error { return b.inParts(b.powerLaw(b.sized(1_000_000, 1000)), 5) }},
		cut("order6", "wiki-vote", view{}, 6),
		cut("order6-totals", "cora", view{coloured: true}, 6, "--per", "graph", "--numbering", "form"),
	}
}

// inParts runs a count whole, in 16 parts and joined, each on one thread.
func (b *bench) inParts(h *host, order int, flags ...string) error {
	parts, folder := b.sized(16, 3), b.scratch("parts")
	count := func(name string, more ...string) command {
		return b.query(name, "count", h, order, append(more, flags...)...).onOneThread()
	}
	whole, err := b.once(count("catquery"))
	if err != nil {
		return err
	}
	if err := os.Mkdir(folder, 0o755); err != nil {
		return err
	}
	var slowest *result
	for i := range parts {
		c := count(fmt.Sprintf("part %d", i), "--part", fmt.Sprintf("%d/%d", i, parts))
		c.steps[0][slices.Index(c.steps[0], answerFile)] = filepath.Join(folder, fmt.Sprint(i, ".part"))
		r, err := b.once(c)
		if err != nil {
			return err
		}
		if slowest == nil || r.seconds() > slowest.seconds() {
			slowest = r
		}
	}
	joined, err := b.once(count("the join", "--from-parts", folder))
	if err != nil {
		return err
	}
	b.report.addRuns(whole, slowest, joined)
	b.report.figure("the whole ÷ the slowest of 16 parts", whole.seconds()/slowest.seconds(), atLeast(8, 0))
	b.report.figure("the whole ÷ the join", whole.seconds()/joined.seconds(), target{})
	return b.report.check("the uncut run", sameBytes(joined.file(answerFile), whole.file(answerFile)))
}
