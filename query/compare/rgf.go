package compare

import (
	"context"
	"math"

	"orbitcat/query"
	"orbitcat/query/internal/counts"
	"orbitcat/query/internal/forecast"
)

// frequencyMethod is for the relative graphlet frequency distance of Pržulj,
// Corneil and Jurisica (2004), over the graphlets of order 3 and above.
func frequencyMethod() method {
	return method{
		per: query.PerGraph, minOrder: 3, summarise: summariseFrequencies,
		effort: func(s counts.Size) effort {
			return effort{summary: s.Cells * forecast.Branch, pair: (1 + s.Columns/2) * forecast.Branch, bytes: 8 * s.Columns}
		},
		irregular:  func(s summary, columns int) bool { return len(s.(frequencies)) < columns },
		convention: "a graphlet does not occur, so the logarithm of its frequency is taken as 0",
	}
}

// frequencies holds minus the natural logarithm of each graphlet's share of all.
type frequencies []float64

func summariseFrequencies(_ context.Context, t *counts.Table) summary {
	var total float64
	for _, count := range t.Counts {
		total += counts.Float(count)
	}
	f := make(frequencies, len(t.Columns))
	for i, count := range t.Counts {
		f[t.Places[i]] = math.Log(total / counts.Float(count))
	}
	return f
}

func (f frequencies) bytes() int { return 8 * len(f) }

func (f frequencies) between(second summary, p *pair) (sum float64) {
	for _, column := range p.columns {
		sum += math.Abs(at(f, column[0]) - at(second.(frequencies), column[1]))
	}
	return sum
}
