package main

import (
	"errors"
	"fmt"
	"math/bits"
	"os"
	"slices"
	"strconv"
	"strings"
)

// scaleCases run on generated hosts, which are large or extreme.
func scaleCases() []benchCase {
	return []benchCase{
		{"canon", symmetricForms},
		{"star", largeStar},
		{"read", reading},
		{"power-law", powerLawCount},
	}
}

// symmetricForms times the graphs of 16 vertices that are hardest to search.
func symmetricForms(b *bench) error {
	const n = 16
	graphs := []struct {
		name     string
		edges    int
		adjacent func(i, j int) bool
	}{
		{"empty", 0, func(int, int) bool { return false }},
		{"complete", 120, func(i, j int) bool { return i != j }},
		{"cycle", 16, func(i, j int) bool { return (i+1)%n == j || (j+1)%n == i }},
		{"4-cube", 32, func(i, j int) bool { return bits.OnesCount(uint(i^j)) == 1 }},
	}
	var commands []command
	for _, g := range graphs {
		var text []byte
		for i := range n {
			row := slices.Repeat([]string{"0"}, n)
			for j := range n {
				if g.adjacent(i, j) {
					row[j] = "1"
				}
			}
			text = fmt.Appendln(text, strings.Join(row, " "))
		}
		if err := os.WriteFile(b.scratch(g.name), text, 0o644); err != nil {
			return err
		}
		commands = append(commands, b.ours("catquery canon, "+g.name, "catquery", "canon", b.scratch(g.name), "--input-format", "matrix"))
	}
	results, err := b.race(commands...)
	if err != nil {
		return err
	}
	var slowest float64
	for i, r := range results {
		slowest = max(slowest, r.seconds())
		form, err := readMatrix(r.file(stdoutFile))
		if err != nil {
			return err
		}
		if len(form) != 1 || len(form[0]) != n*(n+1)/2 || sum(form[0]) != uint64(graphs[i].edges) {
			return fmt.Errorf("%v is no form of the %s graph", form, graphs[i].name)
		}
	}
	b.report.figure("slowest graph of 16 vertices, s", slowest, atMost(1, 0))
	b.report.checked("number of edges")
	return nil
}

// largeStar has counts past 2^64 at its centre.
func largeStar(b *bench) error {
	leaves := b.sized(200_000, 200)
	r, err := b.race(b.query("catquery", "count", star(leaves), 5))
	if err != nil {
		return err
	}
	b.report.figure(fmt.Sprintf("order 5, %d leaves, s", leaves), r[0].seconds(), atMost(10, 0))
	centre, leaf := binomial(leaves, 4), binomial(leaves-1, 3)
	rows := 0
	err = eachLine(r[0].file(answerFile), func(fields []string) error {
		want := leaf
		switch fields[0] {
		case "vertex":
			return nil
		case "0":
			want = centre
		}
		if rows++; fields[len(fields)-1] != want {
			return fmt.Errorf("want the count %s", want)
		}
		return nil
	})
	if err == nil && rows != leaves+1 {
		err = fmt.Errorf("%d rows for %d vertices", rows, leaves+1)
	}
	return b.report.check("binomials", err)
}

func (b *bench) powerLawPair() []*host {
	m := b.sized(1_000_000, 1000)
	return []*host{b.powerLaw(m), b.powerLaw(10 * m)}
}

// growth reports how time and memory grow with ten times the edges.
func (b *bench) growth(small, large *result) {
	b.report.figure("time for 10 times the edges, ratio", large.seconds()/small.seconds(), atMost(15, 0))
	b.report.figure("memory for 10 times the edges, ratio", large.megabytes()/small.megabytes(), atMost(15, 0))
}

// reading times the cheapest count there is, which is nearly all reading.
func reading(b *bench) error {
	hosts := b.powerLawPair()
	var commands []command
	for _, h := range hosts {
		bare := *h
		bare.colours = nil
		commands = append(commands, b.query(fmt.Sprintf("catquery, %d lines", len(h.edges)), "count", &bare, 2, "--per", "graph"))
	}
	r, err := b.race(commands...)
	if err != nil {
		return err
	}
	size, err := fileSize(b.input(hosts[1], edgeList))
	if err != nil {
		return err
	}
	b.report.figure("MB a second", size/1e6/r[1].seconds(), atLeast(50, 0))
	b.growth(r[0], r[1])
	for i, h := range hosts {
		counts, err := readCounts(r[i].file(answerFile))
		if err != nil {
			return err
		}
		if sum(counts) != uint64(len(h.edges)) {
			return fmt.Errorf("%d edges counted of %d", sum(counts), len(h.edges))
		}
	}
	b.report.checked("number of edges")
	return nil
}

func powerLawCount(b *bench) error {
	hosts := b.powerLawPair()
	var commands []command
	for _, h := range hosts {
		commands = append(commands, b.query(fmt.Sprintf("catquery, %d edges", len(h.edges)), "count", h, 4))
	}
	r, err := b.race(commands...)
	if err != nil {
		return err
	}
	b.growth(r[0], r[1])
	b.report.figure("peak memory, MB", r[1].megabytes(), atMost(4000, 0))
	return b.report.check("first vertex alone", errors.Join(b.sameFirstVertex(r[0], hosts[0]), b.sameFirstVertex(r[1], hosts[1])))
}

// sameFirstVertex checks the head of a table too large to read back against a
// count of its first vertex alone.
func (b *bench) sameFirstVertex(full *result, h *host) error {
	var want matrix
	err := eachLine(full.file(answerFile), func(fields []string) error {
		if fields[0] == "vertex" {
			return nil
		}
		row, err := parseRow(fields)
		if err == nil && len(want) > 0 && row[0] != want[0][0] {
			return errEnough
		}
		want = append(want, row)
		return err
	})
	if err != nil || len(want) == 0 {
		return errors.Join(errors.New("no rows of a first vertex"), err)
	}
	alone, err := b.once(b.query("alone", "count", h, 4, "--vertex", strconv.FormatUint(want[0][0], 10)))
	if err != nil {
		return err
	}
	got, err := readMatrix(alone.file(answerFile))
	if err != nil {
		return err
	}
	return sameRows(want, got)
}
