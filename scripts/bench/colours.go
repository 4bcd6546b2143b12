package main

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
)

// A colourCase times a count with labels beside the same count without them.
type colourCase struct {
	graph string
	// colours is 0 for the graph's own colours, or a number of random ones.
	colours int32
	order   int
	per     string
	most    target // of the ratio of the times
}

// colourCases measure what a few colours, directions and edge orbits cost.
func colourCases() (cases []benchCase) {
	for _, c := range []colourCase{
		{"github", 0, 5, "vertex", atMost(10, 0)},
		{"polblogs", 0, 5, "vertex", atMost(8, 0)},
		{"github", 0, 4, "edge", atMost(8, 0)},
		{"polblogs", 0, 5, "edge", atMost(20, 0)},
		{"polblogs", 0, 6, "vertex", atMost(100, 0)},
		// The engines were not tuned on these.
		{"as-caida", 2, 5, "vertex", atMost(10, 0)},
		{"human-ppi", 2, 4, "edge", atMost(8, 0)},
		{"yeast-ppi", 2, 6, "vertex", atMost(100, 0)},
		// These have no ratio to reach, but must lose nothing to the release in -released.
		{"polblogs", 3, 5, "vertex", target{}},
		{"human-ppi", 7, 4, "vertex", target{}},
		{"yeast-ppi", 7, 5, "graph", target{}},
	} {
		name := fmt.Sprintf("colours/%d-per-%s", c.order, c.per)
		if c.colours > 0 {
			name += fmt.Sprintf("-in-%d", c.colours)
		}
		cases = append(cases, publishedCase(name, c.graph, view{coloured: c.colours == 0}, c.run))
	}
	return append(cases,
		publishedCase("colours/directed-totals", "wiki-vote", view{directed: true}, directedTotals("wiki-vote")),
		publishedCase("colours/6-per-edge-plain", "polblogs", view{}, edgesOfOrder6),
		benchCase{"colours/hubs", twoHubs})
}

func (c colourCase) run(b *bench, h *host) error {
	bare, err := b.published(c.graph, view{})
	if err != nil {
		return err
	}
	if c.colours > 0 {
		h = h.inRandomColours(c.colours)
	}
	_, err = b.costOfLabels(h, bare, c.order, c.per, c.per, c.most)
	return err
}

func directedTotals(graph string) func(*bench, *host) error {
	return func(b *bench, h *host) error {
		bare, err := b.published(graph, view{})
		if err != nil {
			return err
		}
		_, err = b.costOfLabels(h, bare, 5, "graph", "graph", atMost(30, 0))
		return err
	}
}

func edgesOfOrder6(b *bench, h *host) error {
	_, err := b.costOfLabels(h, h, 6, "edge", "vertex", atMost(15, 0))
	return err
}

// twoHubs times totals in a sparse graph with two hubs, each joined to half of its
// vertices, and in one that is ten times as large.
func twoHubs(b *bench) error {
	var results []*result
	for _, n := range []int{b.sized(20_000, 100), b.sized(200_000, 1000)} {
		random := rand.New(rand.NewPCG(2, uint64(n)))
		bare := &host{name: fmt.Sprint("two-hubs-", n)}
		for range 2 * n {
			bare.edges = append(bare.edges, edge{from: random.Int32N(int32(n)), to: random.Int32N(int32(n))})
		}
		for hub := range int32(2) {
			for _, v := range random.Perm(n)[:n/2] {
				bare.edges = append(bare.edges, edge{from: hub, to: int32(v)})
			}
		}
		bare.simplify(nil)
		r, err := b.costOfLabels(bare.inRandomColours(2), bare, 5, "graph", "graph", atMost(20, 0))
		if err != nil {
			return err
		}
		results = append(results, r)
	}
	b.growth(results[0], results[1])
	return nil
}

func (h *host) inRandomColours(colours int32) *host {
	painted, random := *h, rand.New(rand.NewPCG(uint64(colours), 0))
	painted.name, painted.colours = fmt.Sprintf("%s-in-%d", h.name, colours), make([]int32, h.n)
	for v := range painted.colours {
		painted.colours[v] = random.Int32N(colours)
	}
	return &painted
}

// costOfLabels times a count beside one in the bare host, both with their output
// discarded. An untimed run must then find each of the bare host's subgraphs once, or
// once for each of its vertices or edges.
func (b *bench) costOfLabels(h, bare *host, order int, per, barePer string, most target) (*result, error) {
	timed := func(h *host, per string) command {
		return b.query(fmt.Sprintf("catquery, %s, per %s", h.name, per), "count", h, order, "--per", per, "-o", os.DevNull)
	}
	run := b.runInTurn // the release would take hours for some of these
	if most == (target{}) {
		run = b.race
	}
	r, err := run(timed(h, per), timed(bare, barePer))
	if err != nil {
		return nil, err
	}
	b.report.figure(fmt.Sprintf("%d edges: time ÷ the plain count's", len(h.edges)), r[0].seconds()/r[1].seconds(), most)
	all, err := b.once(b.query(fmt.Sprint("rows of ", h.name), "count", h, order, "--per", per))
	if err != nil {
		return nil, err
	}
	totals, err := b.once(b.query(fmt.Sprint("totals of ", bare.name), "count", bare, order, "--per", "graph", "--forms"))
	if err != nil {
		return nil, err
	}
	got, want := new(big.Int), new(big.Int)
	err = errors.Join(addCounts(got, all.file(answerFile), func([]string) int { return 1 }),
		addCounts(want, totals.file(answerFile), func(form []string) int {
			edges := strings.Count(strings.Join(form, ""), "1")
			return map[string]int{"graph": 1, "vertex": order, "edge": edges}[per]
		}))
	if err == nil && (got.Cmp(want) != 0 || want.Sign() == 0) {
		err = fmt.Errorf("the counts sum to %v, and those of the plain totals to %v", got, want)
	}
	return r[0], b.report.check("sum of the plain totals", err)
}

// addCounts adds to a sum the counts of a table. times gets the fields after each count.
func addCounts(sum *big.Int, path string, times func(rest []string) int) error {
	var count, factor big.Int
	column := -1
	return eachLine(path, func(fields []string) error {
		if column < 0 {
			column = slices.Index(fields, "count")
			return nil
		}
		if small, err := strconv.ParseUint(fields[column], 10, 64); err == nil {
			count.SetUint64(small)
		} else if _, ok := count.SetString(fields[column], 10); !ok {
			return fmt.Errorf("no count in %q", fields)
		}
		sum.Add(sum, count.Mul(&count, factor.SetInt64(int64(times(fields[column+1:])))))
		return nil
	})
}
