package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// manyLabelCases are the counts that no peer can make, beside the baseline that
// visits every connected set.
func manyLabelCases() []benchCase {
	return []benchCase{
		{"labels/umls4", againstBaseline(relations("umls", "umls/train.txt"), 4, atLeast(1, 5), atLeast(0.5, 2))},
		{"labels/umls5", umlsOrder5},
		{"labels/wn18rr4", againstBaseline(relations("wn18rr", "wn18rr/train.txt.gz"), 4, atLeast(8, 0), atLeast(4, 0))},
		{"labels/email4", againstBaseline(departments, 4, atLeast(8, 30), atLeast(4, 10))},
		{"labels/email5", emailOrder5},
		{"labels/mutag5", molecules},
		publishedCase("labels/directed5", "bitcoin", view{directed: true, coloured: true}, signedOrder5),
	}
}

// A loader reads a public graph.
type loader func(*bench) (*host, error)

// relations loads a knowledge graph. Arcs with the same ends become one, whose
// colour stands for their set of relations.
func relations(name, path string) loader {
	return func(b *bench) (*host, error) {
		entities, colours := map[string]int32{}, map[string]int32{}
		number := func(known map[string]int32, text string) int32 {
			if _, ok := known[text]; !ok {
				known[text] = int32(len(known))
			}
			return known[text]
		}
		h, between := &host{name: name, directed: true, signed: true}, map[edge][]string{}
		err := eachLine(filepath.Join(b.data, path), func(fields []string) error {
			if b.trial && len(h.edges) > max(100, len(entities)) {
				return errEnough
			}
			e := edge{from: number(entities, fields[0]), to: number(entities, fields[2])}
			h.edges, between[e] = append(h.edges, e), append(between[e], fields[1])
			return nil
		})
		for i, e := range h.edges {
			slices.Sort(between[e])
			h.edges[i].colour = number(colours, strings.Join(between[e], " "))
		}
		h.simplify(nil)
		return h, err
	}
}

func departments(b *bench) (*host, error) {
	h := &host{name: "email"}
	pairs, err := readEdgeList(filepath.Join(b.data, "email-eu-core/email-Eu-core-department-labels.txt"), nil)
	if err != nil {
		return nil, err
	}
	if h.edges, err = readEdgeList(filepath.Join(b.data, "email-eu-core/email-Eu-core.txt"), nil); err != nil {
		return nil, err
	}
	colours := map[int32]int32{}
	for _, p := range pairs {
		colours[p.from] = p.to
	}
	h.edges = h.edges[:b.sized(len(h.edges), 200)]
	h.simplify(colours)
	return h, nil
}

func (b *bench) baseline(h *host, order int) command {
	args := []string{"naive", strconv.Itoa(order), "0", b.input(h, colouredEdges)}
	if h.directed {
		args[2] = "1"
	}
	if h.colours != nil {
		args = append(args, b.input(h, colourList))
	}
	return peer("the baseline", args)
}

// agreesWithBaseline compares the numbers of sets and of graphlets.
func agreesWithBaseline(totals []uint64, baseline *result) error {
	theirs, err := os.ReadFile(baseline.file(stdoutFile))
	if ours := fmt.Sprintln(sum(totals), "sets,", len(totals), "graphlets"); err == nil && ours != string(theirs) {
		err = fmt.Errorf("we count %q, and the baseline %q", ours, theirs)
	}
	return err
}

func againstBaseline(load loader, order int, perGraph, perVertex target) func(*bench) error {
	return func(b *bench) error {
		h, err := load(b)
		if err != nil {
			return err
		}
		r, err := b.race(b.query("per graph", "count", h, order, "--per", "graph"), b.query("per vertex", "count", h, order), b.baseline(h, order))
		if err != nil {
			return err
		}
		b.report.against(r[2], "per graph, times as fast as %s", r[2].seconds()/r[0].seconds(), perGraph)
		b.report.against(r[2], "per vertex, times as fast as %s", r[2].seconds()/r[1].seconds(), perVertex)
		totals, err := b.totalsOf(r[1], h, order)
		if err != nil {
			return err
		}
		return compare(b, totals, r[2], agreesWithBaseline)
	}
}

// budgeted counts a host's graphlets of order 5 in some megabytes, beside other commands.
func (b *bench) budgeted(h *host, megabytes int, others ...command) ([]*result, error) {
	ours := b.query("catquery", "count", h, 5, "--per", "graph", "--memory", fmt.Sprint(megabytes, "MB"))
	r, err := b.runInTurn(append([]command{ours}, others...)...)
	if err == nil {
		b.report.figure("peak memory ÷ the budget", r[0].megabytes()/float64(megabytes), atMost(1.1, 0))
	}
	return r, err
}

func umlsOrder5(b *bench) error {
	h, err := relations("umls", "umls/train.txt")(b)
	if err != nil {
		return err
	}
	r, err := b.budgeted(h, 500, b.baseline(h, 5))
	if err != nil {
		return err
	}
	b.report.speedUp(r[0], r[1], atLeast(1, 5))
	totals, err := readCounts(r[0].file(answerFile))
	if err != nil {
		return err
	}
	return compare(b, totals, r[1], agreesWithBaseline)
}

// emailOrder5 is beyond the baseline, so the sets are counted again without colours.
func emailOrder5(b *bench) error {
	h, err := departments(b)
	if err != nil {
		return err
	}
	r, err := b.budgeted(h, 2000)
	if err != nil {
		return err
	}
	bare := *h
	bare.name, bare.colours = "email-bare", nil
	totals, err := b.totals(&bare, 5)
	if err != nil {
		return err
	}
	var sets uint64
	if err = eachCount(r[0].file(answerFile), func(count uint64) { sets += count }); err == nil && sets != sum(totals) {
		err = fmt.Errorf("there are %d sets with colours, and %d without", sets, sum(totals))
	}
	return b.report.check("the sets without colours", err)
}

// molecules counts a collection graph by graph, and the baseline all as one graph.
func molecules(b *bench) error {
	folder, h, err := b.repeatMUTAG(b.sized(50, 1))
	if err != nil {
		return err
	}
	ours := b.ours("catquery", "catquery", "count", folder, "-n", "5", "--per", "graph", "-o", answerFile)
	r, err := b.runInTurn(ours, b.baseline(h, 5))
	if err != nil {
		return err
	}
	b.report.speedUp(r[0], r[1], atLeast(2, 10))
	byForm := map[string]uint64{}
	err = eachLine(r[0].file(answerFile), func(fields []string) error {
		if count, err := strconv.ParseUint(fields[len(fields)-1], 10, 64); err == nil { // not the header
			byForm[strings.Join(fields[1:len(fields)-1], " ")] += count
		}
		return nil
	})
	if err != nil {
		return err
	}
	var totals []uint64
	for _, count := range byForm {
		totals = append(totals, count)
	}
	return compare(b, totals, r[1], agreesWithBaseline)
}

// repeatMUTAG writes a folder with some copies of the collection, and returns them as one host too.
func (b *bench) repeatMUTAG(copies int) (folder string, h *host, err error) {
	folder, tables := b.scratch("M"), map[string][][]int32{}
	if err := emptyFolder(folder); err != nil {
		return "", nil, err
	}
	for _, name := range []string{"graph_indicator", "node_labels", "edge_labels", "A"} {
		var rows [][]int32
		err := eachLine(filepath.Join(b.data, "mutag", "MUTAG_"+name+".txt"), func(fields []string) error {
			numbers, err := parseRow(fields)
			rows = append(rows, []int32{int32(numbers[0]), int32(numbers[len(numbers)-1])}[:len(numbers)])
			return err
		})
		if err != nil {
			return "", nil, err
		}
		step := map[string]int32{"graph_indicator": rows[len(rows)-1][0], "A": int32(len(tables["node_labels"]) / copies)}[name]
		var text []byte
		for copied := range int32(copies) {
			for _, row := range rows {
				row = slices.Clone(row)
				for i := range row {
					row[i] += copied * step
					text = append(strconv.AppendInt(text, int64(row[i]), 10), ',')
				}
				text[len(text)-1], tables[name] = '\n', append(tables[name], row)
			}
		}
		if err := os.WriteFile(filepath.Join(folder, "M_"+name+".txt"), text, 0o644); err != nil {
			return "", nil, err
		}
	}
	h, colours := &host{name: "mutag", signed: true}, map[int32]int32{}
	for i, ends := range tables["A"] {
		h.edges = append(h.edges, edge{ends[0], ends[1], tables["edge_labels"][i][0]})
	}
	for i, label := range tables["node_labels"] {
		colours[int32(i+1)] = label[0]
	}
	h.simplify(colours)
	return folder, h, nil
}

// signedOrder5 has few labels but very many patterns. Its targets need -released.
func signedOrder5(b *bench, h *host) error {
	r, err := b.race(b.query("catquery", "count", h, 5))
	if err != nil {
		return err
	}
	if before := r[0].released; before != nil {
		b.report.figure("times as fast as the release", before.seconds()/r[0].seconds(), atLeast(3, 0))
		b.report.figure("memory ÷ the release's", r[0].megabytes()/before.megabytes(), atMost(0.5, 0))
	}
	_, err = b.totalsOf(r[0], h, 5)
	return err
}
