package main

import (
	"bytes"
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// labelsCases time --each-label and count --pattern. The peer needs networkx in python3,
// or in the interpreter of ORBITCAT_PYTHON.
func labelsCases() []benchCase {
	return []benchCase{{"each-label/single", eachOfOneLabel}, {"each-label/umls", eachLabelOfUMLS},
		{"patterns/choice", choiceForPatterns}, {"patterns/cycles", cyclesInMolecules}}
}

// eachOfOneLabel times --each-label where nothing has two labels.
func eachOfOneLabel(b *bench) error {
	h, err := b.published("pubmed", view{coloured: true})
	if err != nil {
		return err
	}
	r, err := b.runInTurn(b.query("with --each-label", "count", h, 4, "--each-label"), b.query("without", "count", h, 4))
	if err != nil {
		return err
	}
	b.report.figure("time with --each-label ÷ without", r[0].seconds()/r[1].seconds(), atMost(1.1, 0))
	return b.report.check("the count without it", sameAnswers(r[0], r[1]))
}

func sameAnswers(results ...*result) error {
	var first []byte
	for i, r := range results {
		text, err := os.ReadFile(r.file(answerFile))
		if err != nil {
			return err
		}
		if i > 0 && !bytes.Equal(text, first) {
			return fmt.Errorf("%q and %q differ", results[0].name, r.name)
		}
		first = text
	}
	return nil
}

func rowsOf(r *result) (rows float64, err error) {
	err = eachLine(r.file(answerFile), func([]string) error { rows++; return nil })
	return rows - 1, err
}

// eachLabelOfUMLS leaves out order 4 with directions, whose choices give billions of rows.
func eachLabelOfUMLS(b *bench) error {
	path, err := filepath.Abs(filepath.Join(b.data, "umls", "train.txt"))
	if err != nil {
		return err
	}
	cases := []struct{ order, direction string }{{"3", "--undirected"}, {"3", "--directed"}, {"4", "--undirected"}}
	for _, c := range cases[:b.sized(len(cases), 1)] {
		name := "order " + c.order + ", " + c.direction[2:]
		count := func(label string, flags ...string) command {
			return b.ours(name+label, "catquery", append([]string{"count", path, "--input-format", "triples", "--edge-attr", "2", c.direction,
				"-n", c.order, "--per", "graph", "--numbering", "form", "-o", answerFile}, flags...)...)
		}
		r, err := b.runInTurn(count(", each label", "--each-label"), count(", combined labels"))
		if err != nil {
			return err
		}
		each, errEach := rowsOf(r[0])
		combined, errCombined := rowsOf(r[1])
		tight, errTight := b.once(count(", each label in 60 MB", "--each-label", "--memory", "60MB"))
		if err := cmp.Or(errEach, errCombined, errTight); err != nil {
			return err
		}
		b.report.figure(name+": time a row with --each-label ÷ without", r[0].seconds()/each/(r[1].seconds()/combined), atMost(3, 0))
		b.report.figure(name+": peak MB under --memory 60MB", tight.megabytes(), atMost(60, 0))
		if err := b.report.check("the count without a budget", sameAnswers(r[0], tight)); err != nil {
			return err
		}
	}
	return nil
}

// choiceForPatterns sets count --pattern against find and the whole count, where either may be the quicker.
func choiceForPatterns(b *bench) error {
	for _, c := range []struct {
		host, pattern string
		order         int
		coloured      bool
	}{
		{"enron", "A - B - C - A", 3, false},
		{"wiki-vote", "A - B - C - D - A", 4, false},
		{"pubmed", "A - B - C - D - E - A", 5, false},
		{"pubmed", "A=1 B=2; A - B - C - D - E", 5, true},
		{"cora", "A - B - C - D - E - F - A", 6, true},
	} {
		h, err := b.published(c.host, view{coloured: c.coloured})
		if err != nil {
			return err
		}
		name := c.host + ", " + c.pattern
		chosen := b.query(name+": count --pattern", "count", h, c.order, "--per", "graph", "--pattern", c.pattern)
		chosen.steps[0] = slices.Delete(chosen.steps[0], 3, 5) // -n and its value
		r, err := b.runInTurn(chosen, b.query(name+": find", "find", h, c.order, "--pattern", c.pattern),
			b.query(name+": the whole count", "count", h, c.order, "--per", "graph", "--numbering", "form"))
		if err != nil {
			return err
		}
		b.report.figure(name+": time ÷ the quicker of find and the whole count", r[0].seconds()/min(r[1].seconds(), r[2].seconds()), atMost(1.3, 0))
		if err := b.report.check("the rows of find", sumsToRows(r[0], r[1])); err != nil {
			return err
		}
	}
	return nil
}

// sumsToRows checks that the counts in the last column of one result add up to the rows of another.
func sumsToRows(counts, instances *result) error {
	var total float64
	err := eachLine(counts.file(answerFile), func(fields []string) error {
		count, _ := strconv.ParseFloat(fields[len(fields)-1], 64) // the heading counts as 0
		total += count
		return nil
	})
	rows, errRows := rowsOf(instances)
	if err = cmp.Or(err, errRows); err == nil && rows != total {
		return fmt.Errorf("the count is %.0f, but there are %.0f instances", total, rows)
	}
	return err
}

// cyclesInMolecules counts the cycles of 3 to 8 vertices through each atom.
func cyclesInMolecules(b *bench) error {
	path := b.scratch("molecules.tve")
	if err := os.WriteFile(path, moleculesWithRings(b.sized(10_000, 100)), 0o644); err != nil {
		return err
	}
	args := []string{"count", path, "--non-induced", "-o", answerFile}
	for order := 3; order <= 8; order++ {
		args = append(args, "--pattern", strings.Join(strings.Split("ABCDEFGH"[:order], ""), " - ")+" - A")
	}
	r, err := b.runInTurn(b.ours("catquery", "catquery", args...))
	if err != nil {
		return err
	}
	python := cmp.Or(os.Getenv("ORBITCAT_PYTHON"), "python3")
	if hasNetworkX := exec.CommandContext(b.ctx, python, "-c", "import networkx").Run() == nil; !hasNetworkX {
		b.report.figure("skipped: no networkx for "+python, 0, target{})
		return nil
	}
	script, err := filepath.Abs("scripts/bench/cycles.py")
	if err != nil {
		return err
	}
	theirs, err := b.once(command{name: "networkx, with its start and reading", threads: threads, steps: [][]string{{python, "-B", script, path, answerFile}}})
	if err != nil {
		return err
	}
	b.report.addRuns(theirs)
	printed, err := os.ReadFile(theirs.file(stdoutFile))
	seconds, errSeconds := strconv.ParseFloat(strings.TrimSpace(string(printed)), 64)
	if err := cmp.Or(err, errSeconds); err != nil {
		return err
	}
	b.report.figure("networkx's simple_cycles alone ÷ our whole command", seconds/r[0].seconds(), atLeast(10, 0))
	return b.report.check("networkx", sameAnswers(r[0], theirs))
}

// moleculesWithRings returns graphs in the format of gSpan that are like small organic molecules:
// trees of 12 to 40 atoms of valence 4 or less, in which a few rings of 3 to 8 are closed.
func moleculesWithRings(n int) (text []byte) {
	random := rand.New(rand.NewPCG(21, 21))
	for graph := range n {
		atoms := 12 + random.IntN(29)
		text = fmt.Appendf(text, "t # %d\n", graph)
		for v := range atoms {
			text = fmt.Appendf(text, "v %d %c\n", v, "CCCCCCNNOS"[random.IntN(10)])
		}
		parent, degree, joined := make([]int, atoms), make([]int, atoms), map[[2]int]bool{}
		join := func(u, v int) {
			if u != v && !joined[[2]int{u, v}] && degree[u] < 4 && degree[v] < 4 {
				text, joined[[2]int{u, v}] = fmt.Appendf(text, "e %d %d\n", u, v), true
				degree[u]++
				degree[v]++
			}
		}
		for v := 1; v < atoms; v++ {
			parent[v] = v - 1
			if u := random.IntN(v); random.IntN(4) == 0 && degree[u] < 3 {
				parent[v] = u
			}
			join(parent[v], v)
		}
		for range atoms / 8 {
			v := random.IntN(atoms)
			u := v
			for range []int{2, 3, 4, 4, 5, 5, 5, 5, 6, 7}[random.IntN(10)] {
				u = parent[u]
			}
			join(u, v)
		}
	}
	return text
}
