package edgelist

import (
	"slices"
	"sync"
	"sync/atomic"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/parquetin"
	"orbitcat/query/host/internal/text"
	"orbitcat/query/internal/bulk"
)

// neededColumns returns the columns that the edges are made from, with the ends first.
func (l *list) neededColumns(all int) []int {
	wanted := []int{l.Source, l.Target, l.Kind, l.Dictionary, l.Layers[1], l.ties}
	for _, p := range slices.Concat(l.colours, l.tests) {
		wanted = append(wanted, p.column)
	}
	if l.split != nil {
		wanted = append(wanted, l.split.column)
	}
	for column := 0; column < all && l.Inspect; column++ {
		wanted = append(wanted, column)
	}
	var columns []int
	needed := make([]bool, all)
	for _, column := range wanted {
		if column != none && column < all && !needed[column] {
			columns, needed[column] = append(columns, column), true
		}
	}
	return columns
}

// parseGroups is parseBlocks for a Parquet file. It reads the row groups in parallel,
// and of each only the columns that are needed. cancelled is asked before each batch.
func parseGroups(f *parquetin.File, l *list, threads int, cancelled func() error) ([]*chunk, []*worker, error) {
	columns := l.neededColumns(len(f.Columns))
	byGroup, errs := make([][]*chunk, len(f.Groups())), make([]error, len(f.Groups()))
	workers := make([]*worker, max(min(threads, len(byGroup)), 1))
	var taken atomic.Int64
	var running sync.WaitGroup
	for i := range workers {
		w := newWorker(l, nil)
		w.splitter.Fields, workers[i] = make([][]byte, len(f.Columns)), w
		running.Go(func() {
			for group := int(taken.Add(1) - 1); group < len(byGroup); group = int(taken.Add(1) - 1) {
				errs[group] = f.Scan(group, columns, func(cursors []*parquetin.Cursor, rows int) error {
					c := &chunk{worker: w, edges: bulk.Make[draft.Edge](rows)[:0]}
					byGroup[group] = append(byGroup[group], c)
					if c.err = w.parseBatch(columns, cursors, rows, c); c.err != nil {
						return c.err
					}
					return cancelled()
				})
				if errs[group] != nil {
					taken.Store(int64(len(byGroup)))
				}
			}
		})
	}
	running.Wait()
	if at := slices.IndexFunc(errs, func(err error) bool { return err != nil }); at >= 0 {
		return slices.Concat(byGroup[:at+1]...), workers, errs[at]
	}
	return slices.Concat(byGroup...), workers, nil
}

// parseBatch reads the next rows of the cursors into c.
func (w *worker) parseBatch(columns []int, cursors []*parquetin.Cursor, rows int, c *chunk) error {
	var sources, targets []int32
	if len(columns) > 1 && !w.Joined && w.Kind == none && !w.Inspect && w.split == nil {
		sources, targets = cursors[0].Ends(rows, w.end), cursors[1].Ends(rows, w.end)
	}
	// The ends are taken a column at a time, unless a flag takes one for an attribute too.
	numbered := sources != nil && targets != nil &&
		!slices.ContainsFunc(slices.Concat(w.colours, w.tests), func(p pick) bool { return p.column == w.Source || p.column == w.Target })
	if numbered {
		cursors[0].Skip(rows)
		cursors[1].Skip(rows)
		columns, cursors = columns[2:], cursors[2:]
		c.edges = c.edges[:rows]
		top := int32(w.top)
		for i := range c.edges {
			c.edges[i].From, c.edges[i].To, top = sources[i], targets[i], max(top, sources[i], targets[i])
		}
		w.top = uint32(top)
	}
	for ; c.lines < rows && len(cursors) > 0; c.lines++ {
		for i, cursor := range cursors {
			w.splitter.Fields[columns[i]] = cursor.Next()
		}
		var err error
		if numbered {
			c.edges[c.lines].Colour, err = w.rowColour()
		} else {
			err = w.row(c)
		}
		if err != nil {
			return text.Errorf(c.lines+1, "%w", err)
		}
	}
	c.lines = rows
	return nil
}
