package similar

import (
	"cmp"
	"context"
	"math"

	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/counts"
	"orbitcat/query/internal/forecast"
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
	building, each := (cells+20*size.Columns)*forecast.Miss, top*forecast.Miss
	bytes := entryBytes * cells
	if s.suitsTree(size.Columns) {
		// A search of the tree is taken to meet n^(2/3) signatures, as one does in three dimensions.
		met := min(n, 3*math.Cbrt(n*n*top))
		building += n * size.Columns * math.Log2(n+1) * forecast.Branch / 2
		each += 2 * met * size.Columns * forecast.Arithmetic
		bytes += treeCellBytes * n * size.Columns
	} else {
		// A vertex mostly has orbits that are more common than the average one.
		common := math.Sqrt(perRow / max(size.Columns, 1))
		each += n * (1 + 3*perRow*common) * forecast.Arithmetic
	}
	nameBytes := func(g *host.Graph) float64 {
		return counts.NameBytes(g.Len(), func(v int) string { return g.Name(int32(v)) })
	}
	rows := vertices * top
	searching := forecast.Step(building+vertices*each/max(1, min(size.Threads, vertices))+rows*counts.ValueSeconds, bytes)
	return query.Cost(size.Counting.Plus(searching).Writing(rows, headerBytes+rows*(nameBytes(g)+nameBytes(searched)+counts.ValueBytes), false))
}
