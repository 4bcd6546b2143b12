package main

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// cohortCases time contrast on a table of cells, and the joining of points. The peer needs
// scipy in python3, or in the interpreter of ORBITCAT_PYTHON.
func cohortCases() []benchCase {
	cases := []benchCase{{"cohort/contrast", contrastOfCells}}
	for _, rule := range []string{"delaunay", "nearest:6", "radius:1.5"} {
		name, _, _ := strings.Cut(rule, ":")
		cases = append(cases, benchCase{"cohort/" + name, func(b *bench) error { return b.joinPoints(rule) }})
	}
	return cases
}

// contrastOfCells sets the whole command against counting in graphs that are joined already,
// plus reading the table as one of vertices.
func contrastOfCells(b *bench) error {
	folder, err := filepath.Abs(filepath.Join(b.data, "tnbc"))
	if err != nil {
		return err
	}
	table, cells, err := b.cellTable(filepath.Join(folder, "cells.csv.gz"))
	if err != nil {
		return err
	}
	input := []string{table, "--points", "x,y", "--max-distance", "100", "--split-by", "patient", "--vertex-attr", "type", "-o", answerFile}
	ready, err := b.readyGraphs(input, cells)
	if err != nil {
		return err
	}
	contrast := func(order int, flags ...string) command {
		return b.ours(fmt.Sprint("contrast, order ", order), "catquery",
			slices.Concat([]string{"contrast", "-n", strconv.Itoa(order), "--groups", filepath.Join(folder, "groups.csv")}, input, flags)...)
	}
	edge := b.scratch("edge.txt")
	if err := os.WriteFile(edge, []byte("0 1\n"), 0o644); err != nil {
		return err
	}
	reading := b.ours("reading the table", "catquery", "count", edge, "--nodes", table, "--nodes-by-row", "--vertex-attr", "type", "-n", "2", "--per", "graph")
	for order := 3; order <= 4; order++ {
		counting := b.ours(fmt.Sprint("counting the ready graphs, order ", order), "catquery", "count", ready, "-n", strconv.Itoa(order), "--per", "graph", "-o", answerFile)
		if _, err := b.once(counting); err != nil { // which builds the catalogue that both use
			return err
		}
		r, err := b.runInTurn(contrast(order), counting, reading)
		if err != nil {
			return err
		}
		b.report.figure(fmt.Sprintf("order %d: time, less reading the table, ÷ counting", order), (r[0].seconds()-r[2].seconds())/r[1].seconds(), atMost(2, 0))
		if err := b.report.check("the graphlets of count", sameGraphlets(r[0].file(answerFile), r[1].file(answerFile))); err != nil {
			return err
		}
	}
	r, err := b.once(contrast(b.sized(5, 4), "--memory", "1GB", "--numbering", "form"))
	if err != nil {
		return err
	}
	b.report.addRuns(r)
	b.report.figure("order 5: peak MB under --memory 1GB", r.megabytes(), atMost(1000, 0))
	return nil
}

// cellTable returns the path of the table and its rows. A trial keeps a corner of each image.
func (b *bench) cellTable(path string) (_ string, cells [][]string, err error) {
	packed, err := os.ReadFile(path)
	if err != nil {
		return "", nil, err
	}
	text, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return "", nil, err
	}
	rows, err := csv.NewReader(text).ReadAll()
	if err != nil || !b.trial {
		return path, rows[min(1, len(rows)):], err
	}
	rows = slices.DeleteFunc(rows, func(row []string) bool {
		x, _ := strconv.ParseFloat(row[1], 64) // the header stays, as 0
		y, _ := strconv.ParseFloat(row[2], 64)
		return x > 200 && y > 200 || x > 1000 || y > 1000
	})
	var kept bytes.Buffer
	if err := csv.NewWriter(&kept).WriteAll(rows); err != nil {
		return "", nil, err
	}
	return b.scratch("cells.csv"), rows[1:], os.WriteFile(b.scratch("cells.csv"), kept.Bytes(), 0o644)
}

// readyGraphs writes the joined graphs in the format of gSpan, and returns its path.
func (b *bench) readyGraphs(input []string, cells [][]string) (string, error) {
	joined, err := b.once(b.ours("joining", "catquery", append([]string{"count", "-n", "2", "--per", "edge", "--numbering", "form"}, input...)...))
	if err != nil {
		return "", err
	}
	var names []string
	graphs, sizes := make(map[string][]byte), make(map[string]int)
	for _, cell := range cells {
		name := cell[0]
		if sizes[name] == 0 {
			names, graphs[name] = append(names, name), fmt.Appendf(nil, "t # %d\n", len(names))
		}
		graphs[name], sizes[name] = fmt.Appendf(graphs[name], "v %d %s\n", sizes[name], strings.ReplaceAll(cell[3], " ", "_")), sizes[name]+1
	}
	err = eachLine(joined.file(answerFile), func(fields []string) error {
		graphs[fields[0]] = fmt.Appendf(graphs[fields[0]], "e %s %s\n", fields[1], fields[2])
		return nil
	})
	var all []byte
	for _, name := range names {
		all = append(all, graphs[name]...)
	}
	return b.scratch("ready.tve"), cmp.Or(err, os.WriteFile(b.scratch("ready.tve"), all, 0o644))
}

// sameGraphlets checks that a contrast has one row for each graphlet in the counts of a collection.
func sameGraphlets(contrast, counts string) error {
	var graphlets [2][]string
	for column, path := range []string{contrast, counts} {
		text, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		for line := range strings.Lines(string(text)) {
			graphlets[column] = append(graphlets[column], strings.Split(line, "\t")[column])
		}
		slices.Sort(graphlets[column])
	}
	if want := slices.Compact(graphlets[1]); !slices.Equal(graphlets[0], want) {
		return fmt.Errorf("the contrast's %d graphlets are not the %d that were counted", len(graphlets[0])-1, len(want)-1)
	}
	return nil
}

// joinPoints joins uniform points, one for each unit of area. Our time is that of the whole
// process, which also reads the table and builds the host; scipy's leaves out Python's start.
func (b *bench) joinPoints(rule string) error {
	most := b.sized(1_000_000, 2000)
	var commands []command
	for _, n := range []int{most / 10, most} {
		random, side := rand.New(rand.NewPCG(1, 2)), math.Sqrt(float64(n))
		text := []byte("x,y\n")
		for range n {
			text = fmt.Appendf(text, "%.7f,%.7f\n", side*random.Float64(), side*random.Float64())
		}
		if err := os.WriteFile(b.scratch(strconv.Itoa(n)), text, 0o644); err != nil {
			return err
		}
		commands = append(commands, b.ours(fmt.Sprint("catquery, ", n, " points"), "catquery",
			"inspect", b.scratch(strconv.Itoa(n)), "--points", "x,y", "--join", rule))
	}
	r, err := b.runInTurn(commands...)
	if err != nil {
		return err
	}
	b.report.figure("time for ten times the points, as a factor", r[1].seconds()/r[0].seconds(), atMost(15, 0))
	python := cmp.Or(os.Getenv("ORBITCAT_PYTHON"), "python3")
	if hasSciPy := exec.CommandContext(b.ctx, python, "-c", "import scipy.spatial").Run() == nil; !hasSciPy {
		b.report.figure("skipped: no scipy for "+python, 0, target{})
		return nil
	}
	return b.againstSciPy(python, b.scratch(strconv.Itoa(most)), rule, r[1])
}

func (b *bench) againstSciPy(python, points, rule string, ours *result) error {
	script, err := filepath.Abs("scripts/bench/spatial.py")
	if err != nil {
		return err
	}
	theirs, err := b.once(command{name: "scipy.spatial, with its start and reading", threads: threads, steps: [][]string{{python, "-B", script, points, rule}}})
	if err != nil {
		return err
	}
	b.report.addRuns(theirs)
	printed, err := os.ReadFile(theirs.file(stdoutFile))
	if err != nil {
		return err
	}
	var reading, seconds float64
	var edges uint64
	if _, err := fmt.Sscan(string(printed), &reading, &seconds, &edges); err != nil {
		return err
	}
	b.report.figure("times as fast as reading with numpy and joining with scipy.spatial", (reading+seconds)/ours.seconds(), atLeast(1, 0))
	b.report.figure("our whole process, times as fast as that joining alone", seconds/ours.seconds(), atLeast(0, 1))
	description, err := os.ReadFile(ours.file(stdoutFile))
	if summary, _, _ := strings.Cut(string(description), "\n"); err == nil && !strings.Contains(summary, fmt.Sprintf(" %d edges", edges)) {
		err = fmt.Errorf("%s, but scipy.spatial has %d edges", summary, edges)
	}
	return b.report.check("scipy.spatial's number of edges", err)
}
