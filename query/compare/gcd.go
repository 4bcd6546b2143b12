package compare

import (
	"context"
	"fmt"
	"math"
	"slices"

	"orbitcat/query"
	"orbitcat/query/internal/counts"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/forecast"
)

// maxCorrelated bounds the columns of a correlation matrix, and so its size to 100 MB.
const maxCorrelated = 5000

// correlationMethod is for the graphlet correlation distance of Yaveroğlu and
// others (2014), and its directed form by Sarajlić and others (2016): the
// Euclidean distance between two matrices of Spearman's coefficients.
func correlationMethod(measure Measure) method {
	below := func(n int, but ...int) (numbers []int) {
		for number := range n {
			if !slices.Contains(but, number) {
				numbers = append(numbers, number)
			}
		}
		return numbers
	}
	var m method
	switch measure {
	case GCD11:
		m = method{numbering: query.ORCA, order: 4, only: below(12, 3)}
	case GCD58: // the authors' script keeps 56
		m = method{numbering: query.ORCA, order: 5, only: below(73, 3, 5, 7, 14, 16, 17, 20, 21, 23, 26, 28, 38, 44, 47, 69, 71, 72)}
	case GCD73:
		m = method{numbering: query.ORCA, order: 5}
	case DGCD13:
		m = method{numbering: query.Sarajlic, order: 3}
	case DGCD129:
		m = method{numbering: query.Sarajlic, order: 4}
	}
	withIsolated := m.numbering != query.Sarajlic // as in the authors' programs
	m.summarise = func(ctx context.Context, t *counts.Table) summary { return correlate(ctx, t, withIsolated) }
	m.effort, m.maxColumns = correlationEffort, maxCorrelated
	m.irregular = func(s summary, _ int) bool { return s.(*correlations).constant }
	m.convention = "an orbit's count is 1 at every vertex, so its correlations are taken as 0"
	return m
}

func (c *comparison) tooManyColumns() error {
	which := fmt.Sprintf("more orbits than that occur up to order %d", c.plan.Options.Order)
	if c.Catalogue != nil {
		which = fmt.Sprintf("the catalogue lists more up to order %d", c.plan.Options.Order)
	}
	return fmt.Errorf("a correlation matrix has at most %d columns, but %s; give a lower order (-n) or fewer labels, "+
		"or use gdda, rgf or netemd, which have no such limit", maxCorrelated, which)
}

// correlations holds a graph's correlation matrix. Row and column 0 stand for
// all the orbits that the graph lacks, and the table's columns follow. Row 0 is
// whole, and the others end at the diagonal.
type correlations struct {
	rows     [][]float64
	constant bool // some column is
}

func correlationEffort(s counts.Size) effort {
	entries := s.Columns * s.Columns / 2
	return effort{summary: (s.Cells+entries)*forecast.Branch + s.Cells*s.Cells/max(s.Rows, 1)/2*forecast.Arithmetic,
		pair: 3*forecast.Branch + 2*entries*forecast.Arithmetic, bytes: 8 * entries}
}

func (c *correlations) bytes() int { return 4 * len(c.rows) * (len(c.rows) + 9) }

func (c *correlations) between(second summary, p *pair) float64 {
	a, b := c.rows, second.(*correlations).rows
	var sum, withLacking float64
	for i, column := range p.columns {
		rowA, rowB := a[column[0]+1], b[column[1]+1]
		var part float64
		for _, other := range p.columns[:i] {
			d := rowA[other[0]+1] - rowB[other[1]+1]
			part += d * d
		}
		sum, withLacking = sum+part, withLacking+(rowA[0]-rowB[0])*(rowA[0]-rowB[0])
	}
	lacking, d := float64(p.total-len(p.columns)), a[0][0]-b[0][0]
	return math.Sqrt(sum + lacking*withLacking + lacking*(lacking-1)/2*d*d)
}

// correlate returns the correlations of a table with a further row of ones.
//
// A coefficient does not change if a column's ranks are doubled and shifted.
// That makes them whole numbers, and 0 where the count is 0: the sums of their
// products are exact, and only the cells of one row need to meet.
func correlate(ctx context.Context, t *counts.Table, withIsolated bool) *correlations {
	n := 1
	for v := range int32(t.Rows()) {
		if withIsolated || len(t.Host.Neighbours(v)) > 0 {
			n++
		}
	}
	ranks, ones := rank(t, n)
	sums := slices.Clone(ones)
	for i, place := range t.Places {
		sums[place+1] += uint64(ranks[i])
	}
	products := sumProducts(ctx, t, ranks, n)
	// covariance is n² times that of two columns, with j at most i.
	covariance := func(i, j int) float64 {
		sum := tally.Of(ones[i]).Mul(tally.Of(ones[j]))
		if j > 0 {
			sum = sum.Add(products.at(i-1, j-1))
		}
		c := sum.Mul(tally.Of(uint64(n))).Sub(tally.Of(sums[i]).Mul(tally.Of(sums[j])))
		if int64(c.Hi) < 0 {
			return -counts.Float(tally.Count{}.Sub(c))
		}
		return counts.Float(c)
	}
	size := len(ones)
	c, variances := &correlations{rows: make([][]float64, size)}, make([]float64, size)
	entries := make([]float64, size*(size+3)/2)
	c.rows[0], entries = entries[:size], entries[size:]
	for i := range size {
		variances[i] = covariance(i, i)
		c.constant = c.constant || variances[i] == 0
		row := entries[i*(i+1)/2:][:i+1]
		for j := range row {
			if both := variances[i] * variances[j]; both > 0 {
				row[j] = covariance(i, j) / math.Sqrt(both)
			}
		}
		c.rows[0][i] = row[0]
		if i > 0 {
			c.rows[i] = row
		}
	}
	return c
}

// rank returns twice the distance from the mean rank of the zeros to that of
// each cell, in a table of n rows, and the same for the row of ones by row of a
// correlation matrix.
func rank(t *counts.Table, n int) (ranks []uint32, ones []uint64) {
	ranks, ones = make([]uint32, len(t.Places)), make([]uint64, len(t.Columns)+1)
	ones[0] = uint64(n)
	var zeros, lower int
	t.Ties(func(place int, count tally.Count, cells []counts.Cell, higher int) {
		tied := len(cells)
		if one := &ones[place+1]; *one == 0 { // the column's lowest count
			zeros, lower = n-1-tied-higher, 0
			if count == tally.Of(1) {
				tied++
				*one = uint64(zeros + tied)
			} else {
				*one, lower = uint64(zeros+1), 1
			}
		}
		for _, cell := range cells {
			ranks[cell.Index] = uint32(zeros + 2*lower + tied)
		}
		lower += tied
	})
	return ranks, ones
}

// A triangle holds a sum for each two columns. Only a graph of over a million
// vertices needs the upper words.
type triangle struct {
	low  []uint64
	wide []tally.Count
}

func (t triangle) at(i, j int) tally.Count {
	if t.wide == nil {
		return tally.Of(t.low[i*(i+1)/2+j])
	}
	return t.wide[i*(i+1)/2+j].Add(tally.Of(t.low[i*(i+1)/2+j]))
}

// sumProducts sums the products of each two columns' ranks, which are below 2n.
func sumProducts(ctx context.Context, t *counts.Table, ranks []uint32, n int) triangle {
	sums := triangle{low: make([]uint64, len(t.Columns)*(len(t.Columns)+1)/2)}
	safe := max(1, math.MaxUint64/4/uint64(n)/uint64(n)) // so many products fit a word
	for row := 0; row < t.Rows() && (row%64 != 0 || ctx.Err() == nil); row++ {
		if uint64(row+1)%safe == 0 {
			sums.carry()
		}
		from, to := t.Starts[row], t.Starts[row+1]
		addProducts(sums.low, t.Places[from:to], ranks[from:to])
	}
	return sums
}

// carry empties the words into the wide sums.
func (t *triangle) carry() {
	if t.wide == nil {
		t.wide = make([]tally.Count, len(t.low))
	}
	for i, sum := range t.low {
		t.wide[i], t.low[i] = t.wide[i].Add(tally.Of(sum)), 0
	}
}

// addProducts adds the product of each two cells of a row to a triangle.
func addProducts(sums []uint64, places []int32, ranks []uint32) {
	ranks = ranks[:len(places)]
	for i, place := range places {
		row, r := sums[int(place)*int(place+1)/2:], uint64(ranks[i])
		for j, other := range places[:i+1] {
			row[other] += r * uint64(ranks[j])
		}
	}
}
