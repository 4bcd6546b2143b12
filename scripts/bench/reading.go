package main

import "fmt"

// readingCases time what comes before any counting. Their targets need -released.
func readingCases() []benchCase {
	return []benchCase{{"read/formats", readingFormats}, {"read/start-up", startUp}, {"read/parquet", readingParquet}, {"write/parquet", writingParquet}}
}

// readingFormats reads one host in several layouts, and counts just its edges.
func readingFormats(b *bench) error {
	h := b.powerLaw(b.sized(1_000_000, 2000))
	count := func(name string, args ...string) command {
		return b.ours(name, "catquery", append([]string{"count", "-n", "2", "--per", "graph", "-o", answerFile}, args...)...)
	}
	results, err := b.race(
		count("a list with a table of vertices", b.input(h, edgeList), "--nodes", b.input(h, nodeTable)),
		count("a list with labels", b.input(h, colouredEdges), "--edge-attr", "3"),
		count("ORCA's input", b.input(h, orcaInput)),
		count("Matrix Market", b.input(h, matrixMarket)),
	)
	if err != nil {
		return err
	}
	for _, r := range results {
		counts, err := readCounts(r.file(answerFile))
		if err != nil {
			return err
		}
		if sum(counts) != uint64(len(h.edges)) {
			return fmt.Errorf("%s: %d edges counted of %d", r.name, sum(counts), len(h.edges))
		}
	}
	b.report.checked("number of edges")
	return nil
}

// startUp times a count on a host so small that starting the program is all of it.
func startUp(b *bench) error {
	commands := []command{b.ours("catquery", "catquery", "count", b.input(biclique(2, 3), orcaInput), "-n", "3")}
	if before, ok := b.earlier(commands[0]); ok {
		commands = append(commands, before)
	}
	r, err := b.runInTurn(commands...)
	if err != nil || len(r) == 1 {
		return err
	}
	b.report.figure("ms more than the release", 1000*(r[0].seconds()-r[1].seconds()), atMost(3, 0))
	return b.report.check("the release", sameBytes(r[0].file(stdoutFile), r[1].file(stdoutFile)))
}
