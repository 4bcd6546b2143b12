package compare

import (
	"context"
	"math"

	"orbitcat/query/internal/counts"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/forecast"
)

// degrees holds a graph's graphlet degree distributions, for the agreement of
// Pržulj (2007). Each is sorted by count.
type degrees [][]degree

// A degree is a count k above zero. Its share is the number of vertices that
// have it, divided by k, and scaled so that the orbit's shares sum to 1.
type degree struct {
	count tally.Count
	share float64
}

func summariseDegrees(_ context.Context, t *counts.Table) summary {
	all := make(degrees, len(t.Columns))
	var orbit []degree
	var sum float64
	t.Ties(func(place int, count tally.Count, cells []counts.Cell, higher int) {
		share := float64(len(cells)) / counts.Float(count)
		orbit, sum = append(orbit, degree{count, share}), sum+share
		if higher > 0 {
			return
		}
		all[place] = make([]degree, len(orbit))
		for i, d := range orbit {
			all[place][i] = degree{d.count, d.share / sum}
		}
		orbit, sum = orbit[:0], 0
	})
	return all
}

func degreeEffort(s counts.Size) effort {
	return effort{summary: s.Cells * forecast.Branch, pair: (s.Distinct() + s.Columns) * forecast.Branch, bytes: 24 * (s.Distinct() + s.Columns)}
}

func (d degrees) bytes() (n int) {
	for _, orbit := range d {
		n += 24 * (1 + len(orbit))
	}
	return n
}

// between is the arithmetic mean of the orbits' agreements. An orbit that both
// graphs lack agrees fully.
func (d degrees) between(second summary, p *pair) float64 {
	var sum float64
	for _, column := range p.columns {
		sum += math.Sqrt(squaredDistance(at(d, column[0]), at(second.(degrees), column[1])) / 2)
	}
	return 1 - sum/float64(max(p.total, 1))
}

func squaredDistance(a, b []degree) (sum float64) {
	below := func(x, y tally.Count) bool { return x.Hi < y.Hi || x.Hi == y.Hi && x.Lo < y.Lo }
	for len(a) > 0 || len(b) > 0 {
		var d float64
		switch {
		case len(b) == 0 || len(a) > 0 && below(a[0].count, b[0].count):
			d, a = a[0].share, a[1:]
		case len(a) == 0 || a[0].count != b[0].count:
			d, b = b[0].share, b[1:]
		default:
			d, a, b = a[0].share-b[0].share, a[1:], b[1:]
		}
		sum += d * d
	}
	return sum
}
