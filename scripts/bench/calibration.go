package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// An estimate is a row of our table. Of an exact count it has only the value.
type estimate struct{ value, low, high, hits float64 }

// estimates are keyed by all that comes before the value, joined by commas.
type estimates map[string]estimate

func (rows estimates) total() (sum float64) {
	for _, e := range rows {
		sum += e.value
	}
	return sum
}

// eachEstimate visits the rows of a table that ends in its counts or estimates.
func eachEstimate(path string, visit func(key []string, e estimate)) error {
	values := 0
	return eachLine(path, func(fields []string) (err error) {
		if values == 0 {
			values = 1
			if slices.Contains(fields, "estimate") {
				values = 4
			}
			return nil
		}
		var x [4]float64
		key := fields[:max(0, len(fields)-values)]
		for i, field := range fields[len(key):] {
			if x[i], err = strconv.ParseFloat(field, 64); err != nil {
				return err
			}
		}
		visit(key, estimate{x[0], x[1], x[2], x[3]})
		return nil
	})
}

func readEstimates(path string) (estimates, error) {
	rows := estimates{}
	return rows, eachEstimate(path, func(key []string, e estimate) { rows[strings.Join(key, ",")] = e })
}

// rowsOf runs one of our counts, outside the report.
func (b *bench) rowsOf(c command) (estimates, error) {
	r, err := b.once(c)
	if err != nil {
		return nil, err
	}
	return readEstimates(r.file(answerFile))
}

// calibrationCases set the intervals against exact counts, on hosts that can be counted in seconds.
func calibrationCases() (cases []benchCase) {
	for _, c := range []struct {
		order      int
		graph      string
		mostDegree int // the edges at larger hubs are left out
	}{{5, "polblogs", math.MaxInt}, {6, "cora", math.MaxInt}, {7, "cora", 16}} {
		for i, name := range []string{"plain", "coloured", "directed"} {
			group := fmt.Sprintf("estimate/calibration/%s%d", name, c.order)
			cases = append(cases, publishedCase(group, c.graph, view{coloured: i == 1, directed: i == 2}, func(b *bench, h *host) error {
				h.dropHubs(min(c.mostDegree, b.sized(math.MaxInt, 8)))
				vertices := []string{"--numbering", "form"}
				for v := range b.sized(20, 3) { // each with an edge
					vertices = append(vertices, "--vertex", fmt.Sprint(h.edges[v*len(h.edges)/20].to))
				}
				return errors.Join(b.calibrate("per graph", h, c.order, b.sized(1_000_000, 50_000), totalsByForm()),
					b.calibrate("per vertex", h, c.order, b.sized(100_000, 20_000), vertices))
			}))
		}
	}
	return cases
}

func (h *host) dropHubs(mostDegree int) {
	if degrees := h.degrees(); slices.Max(degrees) > mostDegree {
		h.name += fmt.Sprint("-degree-", mostDegree)
		h.edges = slices.DeleteFunc(h.edges, func(e edge) bool { return max(degrees[e.from], degrees[e.to]) > mostDegree })
	}
}

func (h *host) degrees() []int {
	degrees := make([]int, h.n)
	for _, e := range h.edges {
		degrees[e.from]++
		degrees[e.to]++
	}
	return degrees
}

// calibrate reports how often the intervals cover the counts, by their hits, and
// the bias: the mean of estimate ÷ count, with 0 for a pattern that has no row.
// That mean takes the patterns by their counts, as to take them by hits would bias it.
func (b *bench) calibrate(per string, h *host, order, samples int, flags []string) error {
	truth, err := b.rowsOf(b.query("", "count", h, order, flags...))
	if err != nil {
		return err
	}
	seeds, frequent := b.sized(10, 2), truth.total()/float64(samples)
	var intervals, covering [3]float64
	var sum, squares float64
	for seed := 1; seed <= seeds; seed++ {
		got, err := b.rowsOf(b.estimate(h, order, samples, seed, flags...))
		if err != nil {
			return err
		}
		for key, e := range got {
			count, band := truth[key].value, min(int(e.hits)/30, 1)+min(int(e.hits)/5, 1)
			if count == 0 {
				return fmt.Errorf("%s was estimated, but does not occur", key)
			}
			intervals[band]++
			if e.low <= count && count <= e.high {
				covering[band]++
			}
		}
		var ratios, patterns float64
		for key, t := range truth {
			if t.value >= frequent {
				ratios, patterns = ratios+got[key].value/t.value, patterns+1
			}
		}
		sum, squares = sum+ratios/patterns, squares+ratios*ratios/(patterns*patterns)
	}
	n := float64(seeds)
	bias, deviation := math.Abs(sum/n-1), math.Sqrt((squares-sum*sum/n)/(n-1)/n)
	b.report.figure(per+": intervals that cover, of 30 hits or more, %", 100*covering[2]/intervals[2], atLeast(92, 0))
	for band, hits := range []string{"1 to 4", "5 to 29"} {
		if intervals[band] >= 100 {
			b.report.figure(per+": the same, of "+hits+" hits, %", 100*covering[band]/intervals[band], atLeast(0, 92))
		}
	}
	b.report.figure(per+": bias, in standard errors", bias/deviation, atMost(4, 0))
	return b.report.check("exact counts", closeTo(bias, b.sized(2, 10)))
}
