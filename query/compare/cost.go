package compare

import (
	"context"

	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/counts"
	"orbitcat/query/internal/forecast"
)

// Cost predicts what [Sets] takes, or [Graphs] and writing their table, from
// samples. The memory is what they would need, which may be more than opts allow.
func Cost(ctx context.Context, graphs, against []*host.Graph, opts Options) (query.Cost, error) {
	c, err := newComparison(graphs, against, opts)
	if err != nil {
		return query.Cost{}, err
	}
	size, err := counts.Forecast(ctx, c.plan)
	if err != nil {
		return query.Cost{}, c.explain(ctx, err)
	}
	return c.price(size), nil
}

// An effort is what a measure takes for graphs of some size.
type effort struct {
	summary, pair float64 // seconds, for one graph and for two
	bytes         float64 // of a summary
}

func (c *comparison) price(size counts.Size) query.Cost {
	e, graphs := c.effort(size), float64(len(c.plan.Graphs))
	out, pairs := c.output()
	measuring := forecast.Step(graphs*e.summary/min(graphs, size.Threads)+pairs*e.pair/size.Threads, graphs*(e.bytes+4*size.Columns))
	writing := forecast.Step(out.Seconds, out.MemoryBytes).Writing(out.Rows, out.OutputBytes, false)
	return query.Cost(size.Counting.Plus(measuring).Plus(c.permutationCost(e.pair, size.Threads)).Plus(writing))
}

// output returns the cost of writing the result, and the pairs of graphs that it compares.
func (c *comparison) output() (cost query.Cost, pairs float64) {
	const headerBytes, npyHeaderBytes = 10, 128
	nameBytes := func(names []string) float64 {
		return counts.NameBytes(len(names), func(i int) string { return names[i] })
	}
	m, n := float64(len(c.lists[0])), float64(len(c.lists[1]))
	a, b := nameBytes(c.Names[:int(m)]), nameBytes(c.Names[int(m):])
	pairs, all := m*n, (m+n)*(m+n-1)/2
	if n == 0 {
		n, b, pairs = m, a, all
		if c.Format == "wide" || c.Format == "npy" {
			if cost.MemoryBytes = 8 * pairs; cost.MemoryBytes > maxMirrored {
				cost.MemoryBytes, pairs = 0, m*n
			}
		}
	}
	switch cost.Rows = m; {
	case c.Measure.OfSets():
		return query.Cost{Rows: 1, OutputBytes: headerBytes + a + b + counts.ValueBytes}, all
	case c.Format == "svg":
		cost.Seconds, cost.MemoryBytes, pairs = m*n*counts.ValueSeconds, 40*(m*m+n*n), all
		cost.OutputBytes = 7000 + 120*(m+n) + 17*m*n
		if gridSide/max(m, n) >= roomForValue {
			cost.OutputBytes += 120 * m * n
		}
	case c.Format == "npy":
		cost.Seconds, cost.OutputBytes = m*n*counts.ValueSeconds/5, npyHeaderBytes+8*m*n
	case c.Format == "wide":
		cost.Seconds, cost.OutputBytes = m*n*counts.ValueSeconds, headerBytes+m*a+n*b+m*n*counts.ValueBytes
	default:
		cost.Seconds, cost.Rows, cost.OutputBytes = pairs*counts.ValueSeconds, pairs, headerBytes+pairs*(a+b+counts.ValueBytes)
	}
	return cost, pairs
}
