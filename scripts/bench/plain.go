package main

import (
	"errors"
	"fmt"
)

// plainCases are the counts without colours or directions.
func plainCases() (cases []benchCase) {
	add := func(group string, run func(*bench, *host) error, graphs ...string) {
		for _, graph := range graphs {
			cases = append(cases, publishedCase(group, graph, view{}, run))
		}
	}
	add("plain4", plainOrder4, "wiki-vote", "enron", "facebook", "human-ppi", "slashdot")
	add("plain5", plainOrder5, "wiki-vote", "enron", "facebook")
	add("plain6", plainOrder6, "cora")
	add("edges4", edgeOrbits(4, 5), "wiki-vote", "enron")
	add("edges5", edgeOrbits(5, 1), "cora", "as-caida")
	add("threads/plain5", func(b *bench, h *host) error { return b.scaling(b.countPlain(h, 5)) }, "wiki-vote", "enron", "slashdot")
	add("threads/plain6", scalingAt(6, "--per", "graph"), "cora")
	return append(cases, order6Cases()...)
}

// publishedCase returns a case that runs on a public graph.
func publishedCase(group, graph string, v view, run func(*bench, *host) error) benchCase {
	return benchCase{group + "/" + graph, func(b *bench) error {
		h, err := b.published(graph, v)
		if err != nil {
			return err
		}
		return run(b, h)
	}}
}

func plainOrder4(b *bench, h *host) error {
	r, err := b.race(b.countPlain(h, 4), b.evoke(h, 4), b.fglt(h))
	if err != nil {
		return err
	}
	b.report.speedUp(r[0], faster(r[1], r[2]), atLeast(4, 15))
	induced, nonInduced, err := b.readPlain(r[0])
	if err != nil {
		return err
	}
	return errors.Join(compare(b, nonInduced, r[1], agreesWithEVOKE), compare(b, induced, r[2], agreesWithFglt))
}

func plainOrder5(b *bench, h *host) error {
	r, err := b.race(b.countPlain(h, 5), b.evoke(h, 5), b.scope(h))
	if err != nil {
		return err
	}
	best := faster(r[1], r[2])
	b.report.speedUp(r[0], best, atLeast(3, 10))
	b.report.against(best, "our memory ÷ %s's", r[0].megabytes()/best.megabytes(), atMost(4, 0))
	_, nonInduced, err := b.readPlain(r[0])
	if err != nil {
		return err
	}
	return errors.Join(compare(b, nonInduced, r[1], agreesWithEVOKE), compare(b, nonInduced, r[2], agreesWithSCOPE))
}

func plainOrder6(b *bench, h *host) error {
	r, err := b.race(b.query("catquery", "count", h, 6, "--per", "graph"), b.fase(h, 6))
	if err != nil {
		return err
	}
	b.report.speedUp(r[0], r[1], atLeast(2, 10))
	totals, err := readCounts(r[0].file(answerFile))
	if err != nil {
		return err
	}
	return compare(b, totals, r[1], agreesWithFaSE)
}

func edgeOrbits(order int, target float64) func(*bench, *host) error {
	return func(b *bench, h *host) error {
		r, err := b.race(
			b.ours("catquery", "catquery", "orca", "edge", fmt.Sprint(order), b.input(h, orcaInput), answerFile),
			b.orcaEdges(h, order))
		if err != nil {
			return err
		}
		b.report.speedUp(r[0], r[1], atLeast(target, 0))
		return compare(b, r[0].file(answerFile), r[1], func(ours string, orca *result) error {
			return sameBytes(ours, orca.file(answerFile))
		})
	}
}

// faster returns the faster of two peers, or the one that is on PATH.
func faster(a, b *result) *result {
	if a.absent() || !b.absent() && b.seconds() < a.seconds() {
		return b
	}
	return a
}

// scaling times a command on two threads and on one, which must write the same.
func (b *bench) scaling(c command) error {
	r, err := b.race(c, c.onOneThread())
	if err != nil {
		return err
	}
	b.report.figure("time on one thread ÷ on two", r[1].seconds()/r[0].seconds(), atLeast(1.7, 1.9))
	return b.report.check("same bytes", sameBytes(r[0].file(answerFile), r[1].file(answerFile)))
}
