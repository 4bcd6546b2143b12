package compare

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"orbitcat/query/internal/counts"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/forecast"
)

// quantiles holds the quantile function of each orbit's counts, scaled to a
// variance of 1, for the NetEmd of Wegner and others (2018).
type quantiles struct {
	vertices int64 // those that are not isolated
	orbits   [][]step
}

// A step of a quantile function is a value, and how many vertices have at most that.
type step struct {
	value float64
	end   int64
}

func summariseQuantiles(_ context.Context, t *counts.Table) summary {
	q := &quantiles{orbits: make([][]step, len(t.Columns))}
	for v := range int32(t.Rows()) {
		q.vertices += int64(min(1, len(t.Host.Neighbours(v))))
	}
	var steps []step
	var least tally.Count
	t.Ties(func(place int, count tally.Count, cells []counts.Cell, higher int) {
		if zeros := q.vertices - int64(len(cells)+higher); len(steps) == 0 && zeros > 0 {
			least, steps = tally.Count{}, append(steps, step{0, zeros})
		} else if len(steps) == 0 {
			least = count // a shift changes nothing, and this one keeps the last digits of huge counts
		}
		steps = append(steps, step{counts.Float(count.Sub(least)), q.vertices - int64(higher)})
		if higher == 0 {
			q.orbits[place], steps = standardised(steps), steps[:0]
		}
	})
	return q
}

// standardised returns a copy with the mean 0 and, unless it is a single point, the variance 1.
func standardised(steps []step) []step {
	mean := func(of func(float64) float64) (sum float64) {
		start := int64(0)
		for _, s := range steps {
			sum, start = sum+of(s.value)*float64(s.end-start), s.end
		}
		return sum / float64(start)
	}
	centre := mean(func(x float64) float64 { return x })
	deviation := math.Sqrt(mean(func(x float64) float64 { return (x - centre) * (x - centre) }))
	steps = slices.Clone(steps)
	for i := 0; i < len(steps) && deviation > 0; i++ {
		steps[i].value = (steps[i].value - centre) / deviation
	}
	return steps
}

func quantileEffort(s counts.Size) effort {
	return effort{summary: s.Cells * forecast.Branch, pair: 2*s.Distinct()*forecast.Branch + s.Columns*forecast.Miss, bytes: 16*s.Distinct() + 40*s.Columns}
}

func (q *quantiles) bytes() (n int) {
	for _, orbit := range q.orbits {
		n += 24 + 16*len(orbit)
	}
	return n
}

// A difference is that of two quantile functions over a stretch where both are
// constant. The widths of all stretches sum to the product of the graphs' vertices.
type difference struct {
	value float64
	width int64
}

// between is the mean over the orbits of the least earth mover's distance among
// all shifts. That is the area between the quantile functions, once one has
// been moved by the median of their differences.
func (q *quantiles) between(second summary, p *pair) float64 {
	r := second.(*quantiles)
	pointA, pointB, whole := []step{{0, q.vertices}}, []step{{0, r.vertices}}, q.vertices*r.vertices
	var area float64
	for _, column := range p.columns {
		a, b := pointA, pointB
		if column[0] != absent {
			a = q.orbits[column[0]]
		}
		if column[1] != absent {
			b = r.orbits[column[1]]
		}
		p.differences = p.differences[:0]
		for i, j, start := 0, 0, int64(0); start < whole; {
			endA, endB := a[i].end*r.vertices, b[j].end*q.vertices
			end := min(endA, endB)
			p.differences, start = append(p.differences, difference{a[i].value - b[j].value, end - start}), end
			i, j = i+oneIf(endA == end), j+oneIf(endB == end)
		}
		p.room = append(p.room[:0], p.differences...)
		shift := median(p.room, (whole+1)/2)
		for _, d := range p.differences {
			area += math.Abs(d.value-shift) * float64(d.width)
		}
	}
	return area / float64(whole) / float64(max(p.total, 1))
}

// median returns the least value up to which the widths sum to half, and spoils ds.
func median(ds []difference, half int64) float64 {
	for {
		pivot := ds[rand.IntN(len(ds))].value // the result does not depend on it
		var below, upTo int64
		for _, d := range ds {
			below += d.width * int64(oneIf(d.value < pivot))
			upTo += d.width * int64(oneIf(d.value <= pivot))
		}
		side := -1.0
		switch {
		case upTo < half:
			side, half = 1, half-upTo
		case below < half:
			return pivot
		}
		kept := 0
		for _, d := range ds {
			ds[kept] = d
			kept += oneIf(side*d.value > side*pivot)
		}
		ds = ds[:kept]
	}
}

// oneIf compiles to no branch, which would be hard to predict.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
