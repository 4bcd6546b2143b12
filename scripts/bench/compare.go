package main

import (
	"bytes"
	_ "embed"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
)

//go:embed similar.py
var similarScript []byte

// compareCases are the comparisons of graphs, of sets of graphs and of vertices.
func compareCases() []benchCase {
	return []benchCase{
		{"compare/gcd73", correlationDistances},
		{"compare/mmd", discrepancy},
		publishedCase("similar", "human-ppi", view{}, similarVertices),
	}
}

// randomGraph returns m of the pairs of n vertices, each as likely as any other.
func randomGraph(random *rand.Rand, n, m int) *host {
	h, seen := &host{n: n}, map[edge]bool{}
	for len(h.edges) < m {
		u, v := random.Int32N(int32(n)), random.Int32N(int32(n))
		if e := (edge{from: min(u, v), to: max(u, v)}); u != v && !seen[e] {
			seen[e], h.edges = true, append(h.edges, e)
		}
	}
	return h
}

// graph6 returns the line of a host of at most 62 vertices.
func (h *host) graph6() []byte {
	line := bytes.Repeat([]byte{63}, 1+(h.n*(h.n-1)/2+5)/6)
	line[0] += byte(h.n)
	for _, e := range h.edges {
		bit := e.to*(e.to-1)/2 + e.from
		line[1+bit/6] += 32 >> (bit % 6)
	}
	return append(line, '\n')
}

// countAll counts ORCA's orbits in each of the files. npy is the quickest format to write.
func (b *bench) countAll(files []string, order int, format string) command {
	return b.ours("catquery count", "catquery", slices.Concat([]string{"count"}, files,
		[]string{"-n", strconv.Itoa(order), "--numbering", "orca", "--format", format})...)
}

// orbitCounts returns the rows of all vertices of the files' graphs.
func (b *bench) orbitCounts(files []string, order int) (matrix, error) {
	r, err := b.once(b.countAll(files, order, "orca"))
	if err != nil {
		return nil, err
	}
	return readMatrix(r.file(stdoutFile))
}

// raceCounting times a measure beside the counting of its graphs, and returns its values.
func (b *bench) raceCounting(measure string, files []string, order int) ([]float64, error) {
	r, err := b.race(b.ours("catquery compare", "catquery", slices.Concat([]string{"compare", "--measure", measure}, files)...),
		b.countAll(files, order, "npy"))
	if err != nil {
		return nil, err
	}
	b.report.figure("time ÷ that of counting", r[0].seconds()/r[1].seconds(), atMost(2, 0))
	return readValues(r[0].file(stdoutFile), 1)
}

// readValues returns the last few fields of each line, below any header.
func readValues(path string, last int) (values []float64, err error) {
	err = eachLine(path, func(fields []string) error {
		if fields[0] == "a" || fields[0] == "vertex" {
			return nil
		}
		for _, field := range fields[max(0, len(fields)-last):] {
			value, err := strconv.ParseFloat(field, 64)
			values = append(values, value)
			if err != nil {
				return err
			}
		}
		return nil
	})
	return values, err
}

func sameValues(ours, theirs []float64) error {
	if len(ours) != len(theirs) || len(ours) == 0 {
		return fmt.Errorf("we have %d values, they have %d", len(ours), len(theirs))
	}
	for i := range ours {
		if !(math.Abs(ours[i]-theirs[i]) < 1e-8) {
			return fmt.Errorf("value %d: we have %v, they have %v", i, ours[i], theirs[i])
		}
	}
	return nil
}

func correlationDistances(b *bench) error {
	graphs, n, random := b.sized(200, 4), b.sized(1000, 60), rand.New(rand.NewPCG(1, 1))
	var files []string
	for i := range graphs {
		h := randomGraph(random, n, 5*n)
		h.name = fmt.Sprintf("random-%d", i)
		files = append(files, b.input(h, matrixMarket))
	}
	ours, err := b.raceCounting("gcd73", files, 5)
	if err != nil {
		return err
	}
	counts, err := b.orbitCounts(files, 5)
	if err != nil {
		return err
	}
	var matrices [][]float64
	for rows := range slices.Chunk(counts, n) {
		matrices = append(matrices, spearman(rows))
	}
	var want []float64
	for i, first := range matrices {
		for _, second := range matrices[i+1:] {
			want = append(want, math.Sqrt(squaredDistance(first, second)))
		}
	}
	return b.report.check("the formula", sameValues(ours, want))
}

// spearman returns the coefficient of each two columns, with a further row of ones.
func spearman(rows matrix) (coefficients []float64) {
	var earlier [][]float64
	for orbit := range rows[0] {
		column := []uint64{1}
		for _, row := range rows {
			column = append(column, row[orbit])
		}
		sorted, ranks := slices.Sorted(slices.Values(column)), make([]float64, len(column))
		for i, count := range column {
			lower, _ := slices.BinarySearch(sorted, count)
			upTo, _ := slices.BinarySearch(sorted, count+1)
			ranks[i] = float64(lower + upTo - len(column)) // twice the distance from the mean rank
		}
		for _, other := range earlier {
			coefficients = append(coefficients, dot(ranks, other)/math.Sqrt(dot(ranks, ranks)*dot(other, other)))
		}
		earlier = append(earlier, ranks)
	}
	return coefficients
}

func dot(a, b []float64) (sum float64) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}

func squaredDistance(a, b []float64) (sum float64) {
	for i := range a {
		sum += (a[i] - b[i]) * (a[i] - b[i])
	}
	return sum
}

// discrepancy compares two sets that overlap, as a good generator's and the real
// one do, so that few pairs are too far apart to need their kernel.
func discrepancy(b *bench) error {
	const n = 50
	graphs, random := b.sized(5000, 40), rand.New(rand.NewPCG(2, 2))
	var files []string
	for set := range 2 {
		var text []byte
		for range graphs {
			text = append(text, randomGraph(random, n, 80+5*set+random.IntN(40)).graph6()...)
		}
		files = append(files, b.scratch(fmt.Sprintf("set-%d.g6", set)))
		if err := os.WriteFile(files[set], text, 0o644); err != nil {
			return err
		}
	}
	ours, err := b.raceCounting("mmd", files, 4)
	if err != nil {
		return err
	}
	counts, err := b.orbitCounts(files, 4)
	if err != nil {
		return err
	}
	means := make([][15]float64, len(counts)/n)
	for v, row := range counts {
		for orbit, count := range row {
			means[v/n][orbit] += float64(count) / n
		}
	}
	sum := float64(len(means))
	for i := range means {
		for j := range i {
			sign := float64(1 - 2*(i/graphs-j/graphs))
			sum += 2 * sign * math.Exp(-squaredDistance(means[i][:], means[j][:])/(2*30*30))
		}
	}
	return b.report.check("the formula", sameValues(ours, []float64{sum / float64(graphs*graphs)}))
}

// similarVertices races a numpy script, which is given the counts for nothing.
func similarVertices(b *bench, h *host) error {
	const top = 10
	counts, script := filepath.Join(b.work, "hosts", h.name+".npy"), filepath.Join(b.work, "hosts", "similar.py")
	_, err := b.once(b.ours("", "catquery", "count", b.input(h, matrixMarket), "-n", "5", "--numbering", "orca", "-o", counts))
	if err = errors.Join(err, os.WriteFile(script, similarScript, 0o644)); err != nil {
		return err
	}
	r, err := b.race(b.ours("catquery", "catquery", "similar", b.input(h, matrixMarket), "--top", strconv.Itoa(top)),
		peer("numpy", []string{b.pythonWithNumpy(), script, counts, strconv.Itoa(top), answerFile}))
	if err != nil {
		return err
	}
	b.report.speedUp(r[0], r[1], atLeast(5, 0))
	b.report.figure("peak memory, MB", r[0].megabytes(), atMost(500, 0))
	ours, err := readValues(r[0].file(stdoutFile), 1)
	if err != nil {
		return err
	}
	return compare(b, ours, r[1], func(ours []float64, numpy *result) error {
		theirs, err := readValues(numpy.file(answerFile), top)
		return errors.Join(err, sameValues(ours, theirs))
	})
}

// pythonWithNumpy returns such an interpreter, or "", which is an absent peer.
func (b *bench) pythonWithNumpy() string {
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.CommandContext(b.ctx, python, "-c", "import numpy").Run() == nil {
			return python
		}
	}
	return ""
}
