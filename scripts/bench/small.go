package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strconv"
)

// smallGraphCases time collections of small graphs.
func smallGraphCases() []benchCase {
	planar := func(order string) benchCase {
		return benchCase{"small/planar-edges" + order, func(b *bench) error {
			return b.inPython(func(r []*result) { b.report.speedUp(r[0], r[1], atLeast(3, 0)) }, "planar", strconv.Itoa(b.sized(2048, 8)), order)
		}}
	}
	return []benchCase{{"small/totals", tinyGraphs}, planar("4"), planar("5")}
}

// tinyGraphs counts per graph at order 4, in two collections of which one is twice the other.
func tinyGraphs(b *bench) error {
	var commands []command
	for _, graphs := range []int{b.sized(200_000, 200), b.sized(400_000, 400)} {
		path := b.scratch(fmt.Sprint(graphs, ".tve"))
		if err := os.WriteFile(path, tinyMolecules(graphs), 0o644); err != nil {
			return err
		}
		commands = append(commands, b.ours(fmt.Sprintf("catquery, %d graphs", graphs), "catquery", "count", path, "-n", "4", "--per", "graph", "-o", answerFile))
	}
	r, err := b.race(commands[0])
	if err != nil {
		return err
	}
	twice, err := b.runInTurn(commands[1])
	if err != nil {
		return err
	}
	if released := r[0].released; released != nil {
		b.report.speedUp(r[0], released, atLeast(4, 0))
	}
	b.report.figure("peak memory, MB", r[0].megabytes(), atMost(200, 0))
	b.report.figure("memory for twice the graphs, ratio", twice[0].megabytes()/r[0].megabytes(), atMost(2.2, 2))
	return nil
}

// tinyMolecules returns chains of 4 to 9 atoms with some branches and rings, as
// lines of t, v and e. They have 5 kinds of atoms and 3 of bonds, the first most often.
func tinyMolecules(graphs int) (text []byte) {
	rng := rand.New(rand.NewPCG(1, 1))
	kind := func(kinds int) int { return min(int(rng.ExpFloat64()), kinds-1) }
	for graph := range graphs {
		atoms := 4 + rng.IntN(6)
		text = fmt.Appendln(text, "t #", graph)
		for v := range atoms {
			text = fmt.Appendln(text, "v", v, kind(5))
		}
		for v := 1; v < atoms; v++ {
			before := v - 1
			if rng.IntN(4) == 0 {
				before = max(0, v-2-rng.IntN(2))
			}
			text = fmt.Appendln(text, "e", before, v, kind(3))
			if v >= 5 && rng.IntN(8) == 0 {
				text = fmt.Appendln(text, "e", v-5, v, kind(3))
			}
		}
	}
	return text
}
