package counts

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"runtime"
	"slices"
	"time"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/derive"
	"orbitcat/query/internal/engine/sets"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/forecast"
)

// A Size says what it takes to make a request's tables, and how large they are.
type Size struct {
	Counting forecast.Cost
	Threads  float64 // that can work at once

	// These are of an average table.
	Rows, Columns, Cells float64
	digits               float64 // of an average count
}

// Distinct guesses how many runs of equal counts Table.Ties visits in an average table.
func (s Size) Distinct() float64 {
	if s.Cells == 0 {
		return 0
	}
	perColumn, values := s.Cells/s.Columns, math.Pow(10, 1.3*s.digits-0.8)
	return s.Columns * max(1, perColumn*values/(perColumn+values))
}

// Forecast estimates a request's size from samples. It returns ErrTooManyColumns if
// they leave no doubt of that.
func Forecast(ctx context.Context, request Request) (Size, error) {
	request.Options.DryRun = true
	c, err := start(ctx, request)
	if err != nil {
		return Size{}, err
	}
	defer c.close()
	return c.predict(ctx)
}

// watch makes a forecast of a count that is still running after a moment, and has
// the count refused if it is bound to fail. The caller must call stop.
func (c *collector) watch(ctx context.Context, refuse func(error)) (stop func()) {
	const delay = 500 * time.Millisecond // a shorter count does not pay for the samples
	ctx, cancel := context.WithCancel(ctx)
	done := make(chan struct{})
	timer := time.AfterFunc(delay, func() {
		defer close(done)
		switch size, err := c.predict(ctx); {
		case errors.Is(err, ErrTooManyColumns):
			refuse(err)
		case err != nil: // the count will say why
		case c.Memory > 0 && CellBytes*size.Cells > doubt*float64(c.tableMemory()):
			refuse(errMemory)
		default:
			c.Meter.price(size)
		}
	})
	return func() {
		cancel()
		if !timer.Stop() {
			<-done
		}
	}
}

// doubt is how far past a limit an estimate must be for the work to be refused.
const doubt = 2.5

func (c *collector) predict(ctx context.Context) (_ Size, err error) {
	const few = 200 // columns, of which some vertex has most
	var orbits float64
	if c.Options.Per == query.PerVertex && (c.listed == 0 || c.listed > few) {
		if orbits, err = c.surveyOrbits(ctx); err != nil {
			return Size{}, err
		} else if c.MaxColumns > 0 && c.listed == 0 && orbits > doubt*float64(c.MaxColumns) {
			return Size{}, ErrTooManyColumns
		}
	}
	f, err := c.source.Forecast(ctx)
	if err != nil {
		return Size{}, err
	}
	graphs := float64(len(c.Graphs))
	s := c.size(min(f.All, f.Most*float64(c.source.Roots().Len())), f.CountBytes/max(f.All, 1))
	if c.Options.Numbering == query.Sarajlic { // whose forecast is a loose bound
		s.Cells, err = c.surveyRows(ctx, graphlet.VertexOrbit, 2, c.Options.Order)
		s.Cells = min(s.Cells, s.Rows*float64(c.listed))
	}
	s.Columns = min(max(cmp.Or(orbits, f.Most), s.Cells/max(s.Rows, 1)), s.Cells)
	if c.listed > 0 {
		s.Columns = min(s.Columns, float64(c.listed))
	}
	tables := forecast.Step((s.Cells*forecast.Branch+4*s.Columns*forecast.Miss)*graphs/min(s.Threads, graphs),
		CellBytes*s.Cells*min(graphs, s.Threads+1)+c.columnBytes()*s.Columns)
	s.Counting = f.Cost(0).Writing(0, 0, false).GivenShare(c.engineShare()).Plus(tables)
	return s, err
}

// size returns what follows from the cells of all tables.
func (c *collector) size(cells, digits float64) Size {
	graphs := float64(len(c.Graphs))
	return Size{Threads: float64(min(c.Options.Threads, runtime.NumCPU())),
		Rows: float64(c.source.Roots().Len()) / graphs, Cells: cells / graphs, digits: digits}
}

// surveyRows estimates the induced rows of some orders in an average graph, from
// a few of different sizes.
func (c *collector) surveyRows(ctx context.Context, kind graphlet.Kind, minOrder, maxOrder int) (mean float64, err error) {
	const seconds = 0.05
	graphs := slices.SortedFunc(slices.Values(c.Graphs), func(a, b *host.Graph) int { return cmp.Compare(a.Links(), b.Links()) })
	n := min(len(graphs), 5)
	for i := 0; i < n && err == nil; i++ {
		var rows sets.Rows
		rows, err = sets.SurveyRows(ctx, tally.Job{Host: graphs[(2*i+1)*len(graphs)/(2*n)].Combined(), Kind: kind,
			MinOrder: minOrder, MaxOrder: maxOrder, Threads: 1, Memory: c.Options.Memory}, seconds/float64(n), derive.Labels(graphs[0], false).Growth)
		mean += rows.Likely / float64(n)
	}
	return mean, err
}

// surveyOrbits estimates a graph's orbits from its graphlets, most of which have few symmetries.
func (c *collector) surveyOrbits(ctx context.Context) (orbits float64, err error) {
	for order := 2; order <= c.Options.Order && err == nil; order++ {
		var graphlets float64
		graphlets, err = c.surveyRows(ctx, graphlet.Graphlet, order, order)
		possible, _ := new(big.Float).SetInt(c.Graphs[0].Type(order).Size(graphlet.VertexOrbit, graphlet.Connected)).Float64()
		orbits += min(possible, 0.8*float64(order)*graphlets)
	}
	return orbits, err
}

// A census sums the tables that have been made, for a count that ends before its forecast.
type census struct{ columns, cells, digits float64 }

func (c *census) add(t *Table) {
	if n := len(t.Counts); n > 0 {
		const sampled = 16
		c.columns, c.cells = c.columns+float64(len(t.Columns)), c.cells+float64(n)
		for i := 0; t.Rows() > 1 && i < sampled; i++ {
			c.digits += float64(n) / sampled * math.Floor(1+math.Log10(Float(t.Counts[i*n/sampled])))
		}
	}
}

// NameBytes returns the average length of some names, with a separator.
func NameBytes(n int, name func(i int) string) (mean float64) {
	sampled := min(n, 256)
	for i := range sampled {
		mean += float64(1+len(name(i*n/sampled))) / float64(sampled)
	}
	return mean
}

// What it takes to write a measure's value as text.
const (
	ValueSeconds = forecast.Miss
	ValueBytes   = 14.5
)
