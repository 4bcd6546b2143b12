package similar

import (
	"cmp"
	"context"
	"math"

	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/counts"
)

// Cost predicts what it takes to write the matches of [Vertices] as a table, from
// samples. The memory is what that would need, which may be more than opts allow.
func Cost(ctx context.Context, g *host.Graph, opts Options) (query.Cost, error) {
	s, err := newSearch(g, opts)
	if err != nil {
		return query.Cost{}, err
	}
	size, err := counts.Forecast(ctx, s.plan)
	if err != nil {
		return query.Cost{}, err
	}
	return s.price(size), nil
}

func (s *search) price(size counts.Size) query.Cost {
	const headerBytes = 24
	g := s.plan.Graphs[0]
	searched := cmp.Or(s.In, g)
	n, vertices, top := float64(searched.Len()), float64(len(s.vertices)), float64(s.Top)
	cells, perRow := size.Cells*float64(len(s.plan.Graphs)), size.Cells/max(size.Rows, 1)
	// These are in nanoseconds.
	building, each := 150*cells+3000*size.Columns, 100*top
	bytes := entryBytes * cells
	if s.suitsTree(size.Columns) {
		// The share of the signatures that a search meets falls with their number:
		// more slowly if the degrees are alike, as nothing then sets them in a line.
		power := 0.72 - 0.12*min(1, degreeVariation(searched))
		building += 10 * n * size.Columns * math.Log2(n+1)
		each += 1.6 * size.Columns * min(n, 3*math.Pow(n, power)*math.Pow(top, 0.3))
		bytes += treeCellBytes * n * size.Columns
	} else {
		// A vertex mostly has orbits that are more common than the average one.
		common := math.Pow(perRow/max(size.Columns, 1), 0.42)
		each += n * (1 + 2.5*perRow*common)
	}
	nameBytes := func(g *host.Graph) float64 {
		return counts.NameBytes(g.Len(), func(v int) string { return g.Name(int32(v)) })
	}
	rows := vertices * top
	return query.Cost{
		Seconds:     size.Seconds + 1e-9*(building+vertices*each/max(1, min(size.Threads, vertices))) + rows*counts.ValueSeconds,
		MemoryBytes: size.Bytes + bytes,
		Rows:        rows,
		OutputBytes: headerBytes + rows*(nameBytes(g)+nameBytes(searched)+counts.ValueBytes),
	}
}

// degreeVariation returns the standard deviation of the degrees over their mean.
func degreeVariation(g *host.Graph) float64 {
	var squares float64
	for v := range int32(g.Len()) {
		squares += float64(len(g.Neighbours(v))) * float64(len(g.Neighbours(v)))
	}
	sum := max(1, 2*float64(g.Links()))
	return math.Sqrt(max(0, squares*float64(g.Len())/(sum*sum)-1))
}
