// Package counts gives the counts of each graph of a collection as a table in
// memory, one graph after another, for the measures that compare graphs and vertices.
package counts

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/forecast"
	"orbitcat/query/internal/stream"
)

// A Request says which tables to make.
type Request struct {
	Graphs []*host.Graph
	// Options say what to count; their Threads must be at least 1. If the forms
	// have numbers, all are columns. Otherwise those that occur in any graph are.
	Options query.Options

	MinOrder int   // columns of a lower order are left out
	Only     []int // if not nil, the numbers of the only columns

	MaxColumns int   // 0 for no limit
	Memory     int64 // for the counting, the tables and what is kept of them; 0 for no limit
	Meter      *Meter
}

// Plain reports whether a graph has no directions and no choice of colours.
func Plain(g *host.Graph) bool {
	return !g.Directed() && len(g.VertexLabels()) <= 1 && len(g.EdgeLabels()) <= 1
}

// ChooseColumns fills in opts for counts at all orders up to opts.Order, or if
// that is 0 up to the usual one. The columns are those of opts.Catalogue, if there
// is one; all of ORCA's, if wanted and g has them; and otherwise those that occur.
func ChooseColumns(opts *query.Options, g *host.Graph, orca bool) {
	const lastORCAOrder = 5
	if opts.Order == 0 {
		opts.Order = 4
		if Plain(g) {
			opts.Order = lastORCAOrder
		}
		if opts.Catalogue != nil {
			opts.Order = min(opts.Order, opts.Catalogue.Type().Order)
		}
	}
	switch opts.UpTo = true; {
	case opts.Catalogue != nil:
		opts.Numbering = query.Native
	case orca && Plain(g) && opts.Order <= lastORCAOrder:
		opts.Numbering = query.ORCA
	default:
		opts.Numbering = query.ByForm
	}
}

// ErrTooManyColumns reports more columns than a request's MaxColumns.
var ErrTooManyColumns = errors.New("too many columns")

// Columns are the columns of all tables of a request.
type Columns struct {
	Len       int       // with those that have a number but occur nowhere
	Occurring []*Column // sorted as in a table
	Spare     float64   // the bytes of the request's memory that are not taken
	places    []int32   // by ID
}

// Places replaces the IDs of some columns by their places in c.Occurring.
func (c *Columns) Places(ids []int32) {
	for i, id := range ids {
		ids[i] = c.places[id]
	}
}

// Each counts every graph once, and calls visit with its table, from several
// goroutines at once. The table is valid until visit returns, with the bytes that
// it has kept. An error that concerns one graph is a *stream.GraphError.
func Each(ctx context.Context, request Request, visit func(*Table) (kept int)) (*Columns, error) {
	began := time.Now()
	if request.Meter.tells {
		request.Options.Progress = request.Meter.counted
	}
	counting, refuse := context.WithCancelCause(ctx)
	defer refuse(nil)
	c, err := start(counting, request)
	if err != nil {
		return nil, err
	}
	defer c.close()
	c.visit, c.table = visit, new(Table)
	stop := c.watch(counting, refuse)
	err = c.run(counting)
	stop()
	if err != nil {
		if err = cmp.Or(context.Cause(counting), err); errors.Is(err, errMemory) {
			c.table, c.spare = nil, nil
			err = c.explainMemory(ctx)
		}
		return nil, err
	}
	size := c.size(c.census.cells, c.census.digits/max(c.census.cells, 1))
	size.Counting, size.Columns = forecast.Step(time.Since(began).Seconds(), 0), c.census.columns/float64(len(c.Graphs))
	request.Meter.price(size)

	columns := &Columns{Len: c.listed, Spare: float64(c.tableMemory()) - c.kept}
	if request.Memory == 0 {
		columns.Spare = math.Inf(1)
	}
	columns.Len = max(columns.Len, len(c.columns))
	columns.Occurring, columns.places = slices.SortedFunc(slices.Values(c.columns), compareColumns), make([]int32, len(c.columns))
	for place, column := range columns.Occurring {
		columns.places[column.ID] = int32(place)
	}
	return columns, nil
}

// A collector gathers a stream's cells into tables, and hands each on when it is whole.
type collector struct {
	Request
	source *stream.Source
	listed int // the columns that have a number
	visit  func(*Table) int

	mu      sync.Mutex
	forms   tally.Table // its patterns are the IDs
	columns []*Column   // by ID
	census  census
	kept    float64 // bytes

	table    *Table // of the graph whose cells are coming
	spare    chan *Table
	visitors *errgroup.Group
}

// start opens a request's counts. The caller must close the result.
func start(ctx context.Context, request Request) (*collector, error) {
	request.Options.Memory = request.engineMemory()
	run, err := query.Start(ctx, request.Graphs, request.Options)
	if err != nil {
		return nil, request.engineShortage(err)
	}
	c := &collector{Request: request, source: stream.Of(run), listed: len(request.Only)}
	if numbers := c.source.Numbering(); request.Only == nil && !numbers.ByForm() {
		c.listed = int(min(numbers.Columns()-numbers.Start(request.MinOrder), math.MaxInt))
	}
	if request.MaxColumns > 0 && c.listed > request.MaxColumns {
		c.close()
		return nil, ErrTooManyColumns
	}
	return c, nil
}

func (c *collector) close() { _ = c.source.Close() } // it has only been read from

type cell struct {
	count          tally.Count
	graph, row, id int32
}

func (c *collector) run(ctx context.Context) error {
	c.visitors, ctx = errgroup.WithContext(ctx)
	c.visitors.SetLimit(c.Options.Threads)
	c.spare = make(chan *Table, c.Options.Threads+2) // there are never more tables
	err := stream.Parts(ctx, c.source, c.newEncoder, c.add)
	if err == nil {
		err = c.handOver(len(c.Graphs))
	}
	if failure := c.visitors.Wait(); failure != nil { // which has cancelled the stream
		return failure
	}
	return err
}

func (c *collector) newEncoder() stream.Encoder[cell] {
	const leftOut = -1
	var memo stream.Memo[int32] // a pattern's ID plus 1
	return func(dst []cell, b *stream.Batch) ([]cell, error) {
		ids := memo.For(b)
		for _, item := range b.Items {
			id := &ids[item.Pattern]
			if *id == 0 {
				column, err := c.meet(b, item)
				*id = leftOut
				if err != nil {
					return nil, err
				} else if column != nil {
					*id = column.ID + 1
				}
			}
			if *id != leftOut {
				dst = append(dst, cell{b.Entries[item.Entry].Count, int32(b.Graph), b.Root.U, *id - 1})
			}
		}
		return dst, nil
	}
}

// meet returns an item's column, or nil if it is left out.
func (c *collector) meet(b *stream.Batch, item stream.Item) (*Column, error) {
	form, number := b.Form(item.Pattern), uint64(0)
	if !c.source.Numbering().ByForm() {
		number = item.Column()
	}
	if len(form) < graphlet.FormLen(c.MinOrder, b.Host.Directed()) || c.Only != nil && !slices.Contains(c.Only, int(number)) {
		return nil, nil
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	id := c.forms.Intern(form)
	if int(id) == len(c.columns) {
		c.columns = append(c.columns, &Column{id, number, slices.Clone(form)})
	}
	if c.MaxColumns > 0 && len(c.columns) > c.MaxColumns {
		return nil, ErrTooManyColumns
	}
	return c.columns[id], nil
}

// add appends cells, which come by graph, row and column.
func (c *collector) add(cells []cell) error {
	for len(cells) > 0 {
		graph, n := cells[0].graph, 1
		for n < len(cells) && cells[n].graph == graph {
			n++
		}
		if err := c.handOver(int(graph)); err != nil {
			return err
		}
		t := c.table
		at := len(t.Places)
		if at+n > math.MaxInt32/2 {
			return &stream.GraphError{Graph: t.Graph, Err: fmt.Errorf("it has over %d counts, which no table holds; give a lower order or fewer labels", at)}
		} else if err := c.checkMemory(at + n); err != nil {
			return err
		}
		t.Places, t.Counts = bulk.Grow(t.Places, n)[:at+n], bulk.Grow(t.Counts, n)[:at+n]
		for i, cell := range cells[:n] {
			for len(t.Starts) <= int(cell.row) {
				t.Starts = append(t.Starts, int32(at+i))
			}
			t.Places[at+i], t.Counts[at+i] = cell.id, cell.count
		}
		cells = cells[n:]
	}
	return nil
}

// handOver has the tables of all graphs before the given one visited.
func (c *collector) handOver(graph int) error {
	for c.table.Graph < graph {
		t, next := c.table, c.table.Graph+1
		// A small table is not worth a goroutine, and a large one leaves no room for others.
		const small = 256
		if len(t.Places) < small || c.Memory > 0 && int64(cap(t.Places))*CellBytes > c.Memory/8/int64(cap(c.spare)) {
			if err := c.finish(t); err != nil {
				return err
			}
		} else {
			select {
			case c.table = <-c.spare:
			default:
				c.table = new(Table)
			}
			c.visitors.Go(func() error {
				defer func() { c.spare <- t }()
				return c.finish(t)
			})
		}
		empty := c.table
		empty.Graph, empty.Starts, empty.Places, empty.Counts = next, empty.Starts[:0], empty.Places[:0], empty.Counts[:0]
	}
	return nil
}

func (c *collector) finish(t *Table) error {
	c.mu.Lock()
	columns := c.columns
	c.mu.Unlock()
	t.Host = c.Graphs[t.Graph]
	rows := 1
	if c.Options.Per == query.PerVertex {
		rows = t.Host.Len()
	}
	t.finish(rows, columns)
	kept := c.visit(t)
	c.mu.Lock()
	c.census.add(t)
	c.kept += float64(kept)
	c.mu.Unlock()
	return c.checkMemory(0)
}
