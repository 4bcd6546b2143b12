package compare

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogues"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/counts"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/tally"
)

// No other program has these measures for colours. So they are checked against
// their definitions, written out over whole tables with no regard to speed.

// A dense table has a slice of counts for each column.
type dense [][]float64

// denseTables has a column for each form that occurs, and then some of zeros.
func denseTables(t *testing.T, graphs []*host.Graph, per query.Per, minOrder, columns int) []dense {
	byForm := map[string][][]float64{}
	blank := func() (byGraph [][]float64) {
		for _, g := range graphs {
			byGraph = append(byGraph, make([]float64, []int{g.Len(), 0, 1}[per]))
		}
		return byGraph
	}
	for i, g := range graphs {
		for row, err := range query.Count(t.Context(), g, query.Options{Order: 3, UpTo: true, Per: per, Numbering: query.ByForm}) {
			if key := must(row, err).Form.String(); row.Order >= minOrder {
				if byForm[key] == nil {
					byForm[key] = blank()
				}
				byForm[key][i][max(row.Vertex, 0)] = float64(row.Count.Lo)
			}
		}
	}
	all, tables := slices.Collect(maps.Values(byForm)), make([]dense, len(graphs))
	for len(all) < columns {
		all = append(all, blank())
	}
	for _, column := range all {
		for i := range graphs {
			tables[i] = append(tables[i], column[i])
		}
	}
	return tables
}

func total(n int, term func(i int) float64) (sum float64) {
	for i := range n {
		sum += term(i)
	}
	return sum
}

func meanOf(x []float64) float64 {
	return total(len(x), func(i int) float64 { return x[i] }) / float64(len(x))
}

// scores returns x with the mean 0 and the variance 1, or zeros.
func scores(x []float64) (z []float64) {
	mean := meanOf(x)
	variance := total(len(x), func(i int) float64 { return (x[i] - mean) * (x[i] - mean) }) / float64(len(x))
	for _, v := range x {
		z = append(z, (v-mean)/math.Sqrt(max(variance, 1e-300)))
	}
	return z
}

func (d dense) spearman() (coefficients []float64) {
	var columns [][]float64
	for _, column := range d {
		column = append(slices.Clone(column), 1)
		var ranks []float64
		for _, x := range column {
			ranks = append(ranks, total(len(column), func(i int) float64 { return float64(oneIf(column[i] < x)+oneIf(column[i] <= x)) / 2 }))
		}
		z := scores(ranks)
		for _, other := range columns {
			coefficients = append(coefficients, total(len(z), func(i int) float64 { return z[i] * other[i] })/float64(len(z)))
		}
		columns = append(columns, z)
	}
	return coefficients
}

func norm(a, b []float64, power float64) float64 {
	return math.Pow(total(len(a), func(i int) float64 { return math.Pow(math.Abs(a[i]-b[i]), power) }), 1/power)
}

func degreeShares(column []float64) []float64 {
	shares, sum := make([]float64, 1000), 0.0
	for _, k := range column {
		if k > 0 {
			shares[int(k)], sum = shares[int(k)]+1/k, sum+1/k
		}
	}
	for k := range shares {
		shares[k] /= max(sum, 1e-300)
	}
	return shares
}

func (d dense) logFrequencies() (f []float64) {
	for _, n := range d {
		f = append(f, -math.Log(max(n[0], 1)/total(len(d), func(i int) float64 { return d[i][0] }))*min(n[0], 1))
	}
	return f
}

// leastMoved repeats each value until both samples are equally long, and pairs them in order.
func leastMoved(g, h *host.Graph, a, b []float64) float64 {
	sample := func(g *host.Graph, column []float64) (kept []float64) {
		for v, x := range column {
			if len(g.Neighbours(int32(v))) > 0 {
				kept = append(kept, x)
			}
		}
		return scores(slices.Sorted(slices.Values(kept)))
	}
	a, b = sample(g, a), sample(h, b)
	var differences []float64
	for i := range len(a) * len(b) {
		differences = append(differences, a[i/len(b)]-b[i/len(a)])
	}
	slices.Sort(differences)
	return total(len(differences), func(i int) float64 { return math.Abs(differences[i] - differences[len(differences)/2]) }) / float64(len(differences))
}

func discrepancy(x, y []dense, power, scale float64) float64 {
	meanKernel := func(x, y []dense) float64 {
		return total(len(x)*len(y), func(i int) float64 {
			var a, b []float64
			for column := range x[0] {
				a, b = append(a, meanOf(x[i/len(y)][column])), append(b, meanOf(y[i%len(y)][column]))
			}
			return math.Exp(-math.Pow(scale*norm(a, b, power), 2) / 1800)
		}) / float64(len(x)*len(y))
	}
	return meanKernel(x, x) + meanKernel(y, y) - 2*meanKernel(x, y)
}

func TestDefinitions(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for _, typ := range []graphlet.Type{{Order: 3, VertexColours: 3, EdgeColours: 2}, {Order: 3, VertexColours: 2, EdgeColours: 1, Directed: true}} {
		graphs := someHosts(t, rng, typ)
		for _, listed := range []bool{false, true} {
			opts, columns := Options{Order: 3}, 0
			if listed {
				opts.Catalogue = must(catalogues.Find(t.Context(), typ, catalogues.Options{}))
				defer func() { _ = opts.Catalogue.Close() }()
				columns = int(opts.Catalogue.Len(graphlet.VertexOrbit, 2, graphlet.Connected) + opts.Catalogue.Len(graphlet.VertexOrbit, 3, graphlet.Connected))
			}
			tables, totals := denseTables(t, graphs, query.PerVertex, 2, columns), denseTables(t, graphs, query.PerGraph, 3, 0)
			a, b, n := tables[0], tables[1], len(tables[0])
			for measure, want := range map[Measure]float64{
				GCD:    norm(a.spearman(), b.spearman(), 2),
				GDDA:   total(n, func(i int) float64 { return 1 - norm(degreeShares(a[i]), degreeShares(b[i]), 2)/math.Sqrt2 }) / float64(n),
				RGF:    norm(totals[0].logFrequencies(), totals[1].logFrequencies(), 1),
				NetEmd: total(n, func(i int) float64 { return leastMoved(graphs[0], graphs[1], a[i], b[i]) }) / float64(n),
				MMD:    discrepancy(tables[:1], tables[1:], 2, 1),
				MMDTV:  discrepancy(tables[:1], tables[1:], 1, 0.5),
			} {
				opts.Measure = measure
				if got := value(t, graphs[:1], graphs[1:], opts); !(math.Abs(got-want) < 1e-10) {
					t.Errorf("%s of type %v, with a catalogue %v: got %v, want %v", measure, typ, listed, got, want)
				}
			}
		}
	}
}

// Sets of several blocks of graphs, which share all their graphlets or hardly any.
func TestDiscrepancyOfManyGraphs(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for colours, sizes := range map[int][2]int{1: {kernelBlock + 9, 50}, 9: {12, 25}} {
		var graphs []*host.Graph
		for i := range sizes[0] + sizes[1] {
			shape := []enginetest.Shape{enginetest.Medium, enginetest.Dense}[oneIf(i >= sizes[0])]
			graphs = append(graphs, enginetest.RandomHost(t, rng, shape, 5, graphlet.Type{VertexColours: colours, EdgeColours: 1}))
		}
		tables := denseTables(t, graphs, query.PerVertex, 2, 0)
		got, want := value(t, graphs[:sizes[0]], graphs[sizes[0]:], Options{Measure: MMD, Order: 3}), discrepancy(tables[:sizes[0]], tables[sizes[0]:], 2, 1)
		if !(math.Abs(got-want) < 1e-11) {
			t.Errorf("with %d colours: got %v, want %v", colours, got, want)
		}
	}
}

func TestKernel(t *testing.T) {
	for d := 0.0; d < 400; d += 0.37 {
		if got, want := float64(newKernel(true).sum([]float64{d}))/(1<<kernelBits), math.Exp(-d*d/1800); !(math.Abs(got-want) < 2e-15) {
			t.Fatalf("at %v: got %v, want %v", d, got, want)
		}
	}
}

// In a table this long the sums of products pass 2^64, and the counts differ only past a float's digits.
func TestCorrelationsOfHugeTable(t *testing.T) {
	const n = 2_500_000
	if testing.Short() {
		t.Skip("it takes a few seconds")
	}
	table := &counts.Table{Columns: make([]*counts.Column, 2), Starts: make([]int32, n+1)}
	for v := range n {
		table.Starts[v+1], table.Places = int32(2*v+2), append(table.Places, 0, 1)
		table.Counts = append(table.Counts, tally.Of(1<<62+uint64(v)), tally.Of(1<<62-uint64(v)))
	}
	// The rows are in opposite orders, and the row of ones is the lowest of both columns.
	want := -1 + 6.0/(n+2)
	if got := correlate(t.Context(), table, true).rows[2][1]; !(math.Abs(got-want) < 1e-14) {
		t.Errorf("got %v, want %v", got, want)
	}
}
