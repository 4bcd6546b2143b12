// Package counts gives the counts of each graph of a collection as a table in
// memory, one graph after another, for the measures that compare graphs and vertices.
package counts

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/stream"
)

// A Plan says which tables to make.
type Plan struct {
	Graphs []*host.Graph
	// Options say what to count; their Threads must be at least 1. If the forms
	// have numbers, all are columns. Otherwise those that occur in any graph are.
	Options query.Options

	MinOrder int   // columns of a lower order are left out
	Only     []int // if not nil, the numbers of the only columns

	MaxColumns int   // 0 for no limit
	Memory     int64 // for the tables; 0 for no limit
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
		if opts.Order = 4; Plain(g) {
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

// ErrTooManyColumns reports more columns than a plan's MaxColumns.
var ErrTooManyColumns = errors.New("too many columns")

// Columns are the columns of all tables of a plan.
type Columns struct {
	Len       int       // with those that have a number but occur nowhere
	Occurring []*Column // sorted as in a table
	places    []int32   // by ID
}

// Places replaces the IDs of some columns by their places in c.Occurring.
func (c *Columns) Places(ids []int32) {
	for i, id := range ids {
		ids[i] = c.places[id]
	}
}

// Each counts every graph once, and calls visit with its table, from several
// goroutines at once. The table is valid until visit returns. An error that
// concerns one graph is a *stream.GraphError.
func Each(ctx context.Context, plan Plan, visit func(*Table) error) (*Columns, error) {
	run, err := query.Start(ctx, plan.Graphs, plan.Options)
	if err != nil {
		return nil, err
	}
	defer func() { _ = run.Close() }() // it has only been read from
	source, columns := (*stream.Source)(run), new(Columns)
	if numbers := source.Numbering(); plan.Only != nil {
		columns.Len = len(plan.Only)
	} else if !numbers.ByForm() {
		columns.Len = int(min(numbers.Columns()-numbers.Start(plan.MinOrder), math.MaxInt))
	}
	if plan.MaxColumns > 0 && columns.Len > plan.MaxColumns {
		return nil, ErrTooManyColumns
	}
	c := &collector{Plan: plan, source: source, visit: visit, table: new(Table)}
	if err := c.run(ctx); err != nil {
		return nil, err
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
	Plan
	source *stream.Source
	visit  func(*Table) error

	mu      sync.Mutex
	forms   tally.Table // its patterns are the IDs
	columns []*Column   // by ID

	table    *Table // of the graph whose cells are coming
	spare    chan *Table
	visitors *errgroup.Group
}

type cell struct {
	count          tally.Count
	graph, row, id int32
}

func (c *collector) run(ctx context.Context) error {
	c.visitors, ctx = errgroup.WithContext(ctx)
	c.visitors.SetLimit(c.Options.Threads)
	c.spare = make(chan *Table, c.Options.Threads+2) // there are never more tables
	err := stream.Stream(ctx, c.source, c.newEncoder, c.add)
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
				if *id = leftOut; err != nil {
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
	const columnBytes = 128
	if c.MaxColumns > 0 && len(c.columns) > c.MaxColumns {
		return nil, ErrTooManyColumns
	} else if c.Memory > 0 && int64(len(c.columns))*int64(columnBytes+4*len(form)) > c.Memory {
		return nil, fmt.Errorf("over %d forms occur, which is more than the memory holds; %s", len(c.columns)-1, MemoryAdvice)
	}
	return c.columns[id], nil
}

// MemoryAdvice ends an error about a lack of memory.
const MemoryAdvice = "give a higher --memory, a lower order or fewer labels"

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
		if size := int64(at + n); size > math.MaxInt32/2 || c.Memory > 0 && size*CellBytes > c.Memory {
			return &stream.GraphError{Graph: t.Graph, Err: fmt.Errorf("it has over %d counts, which is more than the memory holds; %s", at, MemoryAdvice)}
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
		if len(t.Places) < small || c.Memory > 0 && int64(cap(t.Places))*CellBytes > c.Memory/int64(cap(c.spare)) {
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
	if err := c.visit(t); err != nil {
		return &stream.GraphError{Graph: t.Graph, Err: err}
	}
	return nil
}
