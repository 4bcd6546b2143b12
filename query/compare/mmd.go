package compare

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sync"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/counts"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/forecast"
)

// Sets returns the squared maximum mean discrepancy between two sets of graphs,
// each graph being the mean of its vertices' orbit counts. This is how graph
// generators are scored: [MMD] as for GraphRNN (You and others, 2018), and [MMDTV]
// as for GRAN (Liao and others, 2019).
func Sets(ctx context.Context, x, y []*host.Graph, opts Options) (float64, error) {
	opts.Permutations = 0
	c, err := countSets(ctx, x, y, opts)
	if err != nil {
		return 0, err
	}
	xx, yy, xy := c.sumKernels(ctx)
	value, _ := discrepancyOf(xx, yy, xy, len(x), len(y)).Float64()
	return value, ctx.Err()
}

func countSets(ctx context.Context, x, y []*host.Graph, opts Options) (*comparison, error) {
	if len(x) == 0 || len(y) == 0 {
		return nil, errors.New("a set has no graphs")
	}
	c, err := newComparison(x, y, opts)
	if err != nil {
		return nil, err
	}
	if !c.Measure.OfSets() {
		return nil, fmt.Errorf("%s compares two graphs; for two sets, use %s or %s", c.Measure, MMD, MMDTV)
	}
	return c, c.count(ctx)
}

// discrepancyOf takes the sums of the kernel within two sets of some sizes, and between them.
func discrepancyOf(xx, yy, xy tally.Count, x, y int) *big.Rat {
	mean := func(sum tally.Count, m, n int) *big.Rat {
		return new(big.Rat).SetFrac(sum.Big(), new(big.Int).Lsh(big.NewInt(int64(m)*int64(n)), kernelBits))
	}
	result := mean(xx, x, x)
	return result.Add(result, mean(yy, y, y)).Sub(result, mean(xy.Add(xy), x, y))
}

// means holds a graph's mean orbit counts. All orbits of a graphlet follow from
// its total, times their sizes, so there is one coordinate for each graphlet,
// scaled to give the same distances.
type means struct {
	coordinates []float64
	variation   bool // the distance is half the L1 distance, and not Euclidean
}

func meanMethod(measure Measure) method {
	var scales sync.Map // by column
	variation := measure == MMDTV
	return method{per: query.PerGraph, effort: meanEffort, summarise: func(_ context.Context, t *counts.Table) summary {
		m := &means{make([]float64, len(t.Columns)), variation}
		for i, place := range t.Places {
			column := t.Columns[place]
			scale, known := scales.Load(column)
			if !known {
				scale = graphletScale(column.Form, t.Host.Directed(), variation)
				scales.Store(column, scale)
			}
			m.coordinates[place] = counts.Float(t.Counts[i]) / float64(t.Host.Len()) * scale.(float64)
		}
		return m
	}}
}

// graphletScale returns the length of the vector of a graphlet's orbit sizes.
func graphletScale(f graphlet.Form, directed, variation bool) float64 {
	order := f.Order(directed)
	if variation {
		return float64(order) / 2
	}
	var canoniser graphlet.Canoniser
	var orbits []graphlet.Form
	squares := 0
	for root := range order {
		vertices := []int{0, 1, 2, 3, 4, 5, 6, 7}[:order]
		vertices[0], vertices[root] = root, 0
		orbit := canoniser.Canonical(nil, f.Permute(directed, vertices), directed, graphlet.VertexOrbit)
		for _, other := range orbits {
			squares += 2 * oneIf(slices.Equal(orbit, other))
		}
		orbits, squares = append(orbits, orbit), squares+1
	}
	return math.Sqrt(float64(squares))
}

func meanEffort(s counts.Size) effort {
	e := effort{summary: 2 * s.Cells * forecast.Branch, pair: (5 + s.Columns/2) * forecast.Arithmetic, bytes: 32 + 24*s.Columns}
	if s.Columns > 30 { // there are labels, and two graphs share only some graphlets
		e.pair *= sparsity / 2
	}
	return e
}

func (m *means) bytes() int { return 32 + 8*len(m.coordinates) }

// between returns the L1 distance, or the square of the Euclidean one.
func (m *means) between(second summary, p *pair) (sum float64) {
	for _, column := range p.columns {
		d := at(m.coordinates, column[0]) - at(second.(*means).coordinates, column[1])
		if m.variation {
			sum += math.Abs(d)
		} else {
			sum += d * d
		}
	}
	return sum
}

// sumKernels returns the sums of the kernel over the ordered pairs within each
// list, and over those from the first list to the second.
func (c *comparison) sumKernels(ctx context.Context) (xx, yy, xy tally.Count) {
	const rows = 32 // they share a block of columns while that is in the cache
	graphs, split := slices.Concat(c.lists[:]...), len(c.lists[0])
	distances, k := c.distances(graphs), newKernel(c.Measure == MMDTV)
	var mu sync.Mutex
	var within [2]tally.Count
	done, total := int64(0), int64(len(graphs))*int64(len(graphs)-1)/2
	tasks := (len(graphs) + rows - 1) / rows
	schedule.Tasks(c.Threads, tasks, func(task int) {
		first := (tasks - 1 - task) * rows // the longest rows first
		var sums [3]tally.Count            // by how many of the two are in the second list
		var room [kernelBlock]float64
		var p pair
		pairs, last := 0, min(first+rows, len(graphs))
		for from, end := 0, 0; from < last && ctx.Err() == nil; from = end {
			end = from + kernelBlock
			if from < split {
				end = min(end, split)
			}
			for i := max(first, from); i < last; i++ {
				block, sum := room[:min(end, i)-from], &sums[oneIf(i >= split)+oneIf(from >= split)]
				distances(block, i, from, &p)
				*sum, pairs = sum.Add(tally.Of(k.sum(block))), pairs+len(block)
			}
		}
		mu.Lock()
		defer mu.Unlock()
		within[0], xy, within[1] = within[0].Add(sums[0]), xy.Add(sums[1]), within[1].Add(sums[2])
		done += int64(pairs)
		c.plan.Meter.Compared(done, total)
	})
	for i, sum := range within {
		within[i] = sum.Add(sum).Add(tally.Of(uint64(len(c.lists[i]))).Mul(tally.Of(1 << kernelBits)))
	}
	return within[0], within[1], xy
}

// sparsity is how many zeros there may be for each coordinate in a dense matrix.
const sparsity = 8

// distances returns a function that gives what means.between does, for one of
// the graphs and each of some consecutive ones.
func (c *comparison) distances(graphs []int) func(dst []float64, graph, from int, p *pair) {
	n, coordinates := len(graphs), 0
	for _, graph := range graphs {
		coordinates += len(c.occurring[graph])
	}
	if cells := len(c.columns.Occurring) * n; cells > sparsity*coordinates || 8*float64(cells) > c.columns.Spare {
		return func(dst []float64, graph, from int, p *pair) {
			for i := range dst {
				dst[i] = c.between(graphs[graph], graphs[from+i], p)
			}
		}
	}
	// The columns come in threes, and any spare ones are zeros.
	matrix := make([]float64, (len(c.columns.Occurring)+2)/3*3*n)
	for i, graph := range graphs {
		for place, x := range c.summaries[graph].(*means).coordinates {
			matrix[int(c.occurring[graph][place])*n+i] = x
		}
	}
	add := addSquares
	if c.Measure == MMDTV {
		add = addMagnitudes
	}
	return func(dst []float64, graph, from int, _ *pair) {
		clear(dst)
		for m := matrix; len(m) > 0; m = m[3*n:] {
			add(dst, m[from:], m[n+from:], m[2*n+from:], m[graph], m[n+graph], m[2*n+graph])
		}
	}
}
