package main

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
)

// labelledCases are the counts with colours or directions.
func labelledCases() []benchCase {
	coloured, both := view{coloured: true}, view{directed: true, coloured: true}
	return append([]benchCase{
		publishedCase("directed4", "polblogs", both, directedOrder4("polblogs")),
		publishedCase("directed4", "bitcoin", both, directedOrder4("bitcoin")),
		publishedCase("directed5", "cora", view{directed: true}, directedOrder5),
		publishedCase("coloured4", "github", coloured, hubMemory),
		publishedCase("coloured5", "polblogs", coloured, twoColoursOrder5),
		publishedCase("coloured5", "cora", coloured, sevenColoursOrder5),
		publishedCase("disconnected4", "pubmed", coloured, disconnectedVertex),
		publishedCase("motifs", "polblogs", both, motifs),
		publishedCase("threads/coloured4", "github", coloured, scalingAt(4)),
		publishedCase("threads/coloured5", "polblogs", coloured, scalingAt(5)),
		{"sweep", sweep},
	}, slices.Concat(manyLabelCases(), colourCases())...)
}

func scalingAt(order int, flags ...string) func(*bench, *host) error {
	return func(b *bench, h *host) error { return b.scaling(b.query("catquery", "count", h, order, flags...)) }
}

// totals counts a host's graphlets in an untimed run, largest count first.
func (b *bench) totals(h *host, order int) ([]uint64, error) {
	r, err := b.once(b.query("totals", "count", h, order, "--per", "graph"))
	if err != nil {
		return nil, err
	}
	return readCounts(r.file(answerFile))
}

// totalsOf is totals, checked against a timed count per vertex, in which every
// subgraph must stand once for each of its vertices. It links that count to the
// peers, which give totals only.
func (b *bench) totalsOf(perVertex *result, h *host, order int) ([]uint64, error) {
	totals, err := b.totals(h, order)
	if err != nil {
		return nil, err
	}
	var all uint64
	if err := eachCount(perVertex.file(answerFile), func(count uint64) { all += count }); err != nil {
		return nil, err
	}
	if want := uint64(order) * sum(totals); all != want || all == 0 {
		err = fmt.Errorf("the vertices' counts sum to %d, and the graphlets' to %d", all, want)
	}
	return totals, b.report.check("sum over vertices", err)
}

func directedOrder4(graph string) func(*bench, *host) error {
	return func(b *bench, h *host) error {
		bare, err := b.published(graph, view{directed: true})
		if err != nil {
			return err
		}
		r, err := b.race(b.query("catquery", "count", h, 4), b.fanmod(h, 4), b.fase(bare, 4))
		if err != nil {
			return err
		}
		b.report.speedUp(r[0], r[1], atLeast(100, 0))
		b.report.against(r[2], "times as fast as %s without colours", r[2].seconds()/r[0].seconds(), atLeast(7, 0))
		totals, err := b.totalsOf(r[0], h, 4)
		if err != nil {
			return err
		}
		bareTotals, err := b.totals(bare, 4)
		if err != nil {
			return err
		}
		return errors.Join(compare(b, totals, r[1], agreesWithFANMOD), compare(b, bareTotals, r[2], agreesWithFaSE))
	}
}

func directedOrder5(b *bench, h *host) error {
	return b.againstTotals(h, b.fase(h, 5), atLeast(1, 10), agreesWithFaSE)
}

func sevenColoursOrder5(b *bench, h *host) error {
	return b.againstTotals(h, b.fanmod(h, 5), atLeast(40, 200), agreesWithFANMOD)
}

// againstTotals races our count per vertex at order 5 with a peer's totals.
func (b *bench) againstTotals(h *host, theirs command, t target, agrees func([]uint64, *result) error) error {
	r, err := b.race(b.query("catquery", "count", h, 5), theirs)
	if err != nil {
		return err
	}
	b.report.speedUp(r[0], r[1], t)
	totals, err := b.totalsOf(r[0], h, 5)
	if err != nil {
		return err
	}
	return compare(b, totals, r[1], agrees)
}

func hubMemory(b *bench, h *host) error {
	r, err := b.race(b.query("catquery", "count", h, 4))
	if err != nil {
		return err
	}
	b.report.figure("peak memory, MB", r[0].megabytes(), atMost(500, 0))
	_, err = b.totalsOf(r[0], h, 4)
	return err
}

// twoColoursOrder5 has no peer with colours. Its subgraphs must be as many as
// those of our plain count, which is in turn compared with SCOPE's.
func twoColoursOrder5(b *bench, h *host) error {
	bare, err := b.published("polblogs", view{})
	if err != nil {
		return err
	}
	r, err := b.race(b.query("catquery", "count", h, 5), b.scope(bare))
	if err != nil {
		return err
	}
	b.report.against(r[1], "our time ÷ %s's without colours", r[0].seconds()/r[1].seconds(), atMost(5, 1))
	plain, err := b.once(b.countPlain(bare, 5))
	if err != nil {
		return err
	}
	induced, nonInduced, err := b.readPlain(plain)
	if err != nil {
		return err
	}
	const firstOfOrder5 = 15
	var got, want uint64
	for _, row := range induced {
		want += sum(row[min(firstOfOrder5, len(row)):])
	}
	err = eachCount(r[0].file(answerFile), func(count uint64) { got += count })
	if err == nil && got != want {
		err = fmt.Errorf("the counts sum to %d with colours and to %d without", got, want)
	}
	return errors.Join(b.report.check("sum without colours", err), compare(b, nonInduced, r[1], agreesWithSCOPE))
}

func disconnectedVertex(b *bench, h *host) error {
	r, err := b.race(
		b.query("catquery, one vertex, all forms", "count", h, 4, "--disconnected", "--vertex", "0"),
		b.query("catquery, all vertices, connected", "count", h, 4))
	if err != nil {
		return err
	}
	b.report.figure("time ÷ the full connected count's", r[0].seconds()/r[1].seconds(), atMost(3, 0))
	counts, err := readCounts(r[0].file(answerFile))
	if want := binomial(h.n-1, 3); err == nil && strconv.FormatUint(sum(counts), 10) != want {
		err = fmt.Errorf("the counts sum to %d, not to %s", sum(counts), want)
	}
	return b.report.check("sum is C(N-1, 3)", err)
}

func binomial(n, k int) string { return new(big.Int).Binomial(int64(n), int64(k)).String() }

func motifs(b *bench, h *host) error {
	r, err := b.race(
		b.query("catquery motifs", "motifs", h, 4, "--random", "100", "--seed", "1"),
		b.fanmod(h, 4))
	if err != nil {
		return err
	}
	b.report.against(r[1], "100 random hosts, times as fast as %s's one count", r[1].seconds()/r[0].seconds(), atLeast(1, 0))
	b.report.figure("peak memory, MB", r[0].megabytes(), atMost(1000, 0))
	totals, err := readCounts(r[0].file(answerFile))
	if err != nil {
		return err
	}
	return compare(b, totals, r[1], agreesWithFANMOD)
}
