package main

import (
	"errors"
	"fmt"
	"math/big"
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
		{"shared-hubs/3", sharedHubs(3)},
		{"shared-hubs/8", sharedHubs(8)},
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
	r, err := b.race(b.query("catquery", "count", biclique(1, leaves), 5))
	if err != nil {
		return err
	}
	b.report.figure(fmt.Sprintf("order 5, %d leaves, s", leaves), r[0].seconds(), atMost(10, 0))
	return b.report.check("binomials", checkBiclique(r[0], 1, leaves))
}

// sharedHubs times K(hubs,n) at order 5, for two n that are ten times apart.
func sharedHubs(hubs int) func(*bench) error {
	return func(b *bench) error {
		leaves := b.sized(70_000, 100)
		r, err := b.race(
			b.query(fmt.Sprintf("catquery, K(%d,%d)", hubs, leaves), "count", biclique(hubs, leaves), 5),
			b.query(fmt.Sprintf("catquery, K(%d,%d)", hubs, 10*leaves), "count", biclique(hubs, 10*leaves), 5))
		if err != nil {
			return err
		}
		b.report.figure(fmt.Sprintf("order 5, %d leaves, s", leaves), r[0].seconds(), atMost(10, 1))
		b.growth(r[0], r[1])
		return b.report.check("binomials", errors.Join(checkBiclique(r[0], hubs, leaves), checkBiclique(r[1], hubs, 10*leaves)))
	}
}

// checkBiclique compares each vertex's counts of order 5 with the ways to choose
// up to three more vertices from its own side, and the rest from the other.
func checkBiclique(r *result, hubs, leaves int) error {
	var want [2][]string
	for side, sizes := range [2][2]int64{{int64(hubs), int64(leaves)}, {int64(leaves), int64(hubs)}} {
		for own := range int64(4) {
			ways := new(big.Int).Binomial(sizes[0]-1, own)
			ways.Mul(ways, new(big.Int).Binomial(sizes[1], 4-own))
			if ways.Sign() > 0 {
				want[side] = append(want[side], ways.String())
			}
		}
		slices.Sort(want[side])
	}
	got := make([][]string, hubs+leaves)
	err := eachLine(r.file(answerFile), func(fields []string) error {
		if fields[0] == "vertex" {
			return nil
		}
		v, err := strconv.Atoi(fields[0])
		got[v] = append(got[v], fields[len(fields)-1])
		return err
	})
	for v := 0; v < len(got) && err == nil; v++ {
		slices.Sort(got[v])
		if !slices.Equal(got[v], want[min(v/hubs, 1)]) {
			err = fmt.Errorf("vertex %d has the counts %v, want %v", v, got[v], want[min(v/hubs, 1)])
		}
	}
	return err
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
