package parts

import (
	"cmp"
	"container/heap"
	"context"
	"fmt"
	"slices"

	"orbitcat/query/internal/engine/tally"
)

// entriesAtOnce is about the most entries, and patterns, that a worker of a join holds.
const entriesAtOnce = 1 << 16

// A replay is a counter whose workers read one graph's entries from the parts.
type replay struct {
	*Join
	division
	graph    int
	directed bool
	roots    []tally.Root
	order    []int32 // the places of the roots in ascending order, unless that is theirs
}

func compareRoots(a, b tally.Root) int {
	return cmp.Or(cmp.Compare(a.U, b.U), cmp.Compare(a.V, b.V))
}

func newReplay(j *Join, job tally.Job, graph int, d division) *replay {
	r := &replay{Join: j, division: d, graph: graph, directed: job.Host.Directed(), roots: j.roots.Of(graph)}
	if !slices.IsSortedFunc(r.roots, compareRoots) {
		r.order = make([]int32, len(r.roots))
		for place := range r.order {
			r.order[place] = int32(place)
		}
		slices.SortFunc(r.order, func(a, b int32) int { return compareRoots(r.roots[a], r.roots[b]) })
	}
	return r
}

// placeOf returns the place of one of the graph's roots.
func (r *replay) placeOf(root tally.Root) (place int, ok bool) {
	if r.order == nil {
		return slices.BinarySearchFunc(r.roots, root, compareRoots)
	}
	i, ok := slices.BinarySearchFunc(r.order, root, func(place int32, root tally.Root) int { return compareRoots(r.roots[place], root) })
	if !ok {
		return 0, false
	}
	return int(r.order[i]), true
}

func (r *replay) NewWorker() tally.Worker { return r.Recycle(nil) }

// Recycle implements tally.Recycler.
func (r *replay) Recycle(old tally.Worker) tally.Worker {
	w, ok := old.(*merger)
	if !ok {
		w = new(merger)
		w.waiting.less = func(a, b *cursor) bool { return compareRows(&a.row, &b.row) < 0 }
	}
	w.replay = r
	return w
}

// A merger is a worker that adds up the entries of all parts at a root.
type merger struct {
	*replay
	table   tally.Table
	entries []tally.Entry

	lists   [][]block
	cursors []cursor
	waiting queue[*cursor] // those that have a row
	sum     row
}

// A cursor reads one part's entries at a root.
type cursor struct {
	reader
	row
	blocks []block // those after the current one
	buffer []byte
	part   int32
}

// advance moves to the next row, and reports whether there is one.
func (j *Join) advance(c *cursor) (more bool, err error) {
	for len(c.rest) == 0 {
		if len(c.blocks) == 0 {
			return false, nil
		}
		if c.buffer, err = j.read(c.buffer, c.blocks[0]); err != nil {
			return false, err
		}
		c.rest, c.blocks = c.buffer, c.blocks[1:]
	}
	c.next(&c.row)
	if c.failed {
		return false, j.files[c.part].damaged(errMalformed)
	}
	return true, nil
}

func (m *merger) Table() *tally.Table { return &m.table }

func (m *merger) Count(ctx context.Context, root tally.Root) ([]tally.Entry, error) {
	return m.Stream(ctx, root, nil)
}

// open puts a cursor on the first row of each part that has counted at the root.
func (m *merger) open(root tally.Root) error {
	m.lists = m.lists[:0]
	if place, ok := m.placeOf(root); ok {
		m.lists = m.appendBlocks(m.lists, m.graph, place)
	}
	wanted := len(m.files)
	if m.Name == "" || m.ByRoots && len(m.lists) < 2 {
		wanted = 1
	}
	if len(m.lists) != wanted {
		return fmt.Errorf("%d of the parts have counts at one root, and not %d; count them all with one build of the program", len(m.lists), wanted)
	}
	m.cursors, m.waiting.items = slices.Grow(m.cursors[:0], wanted)[:wanted], m.waiting.items[:0]
	for i, blocks := range m.lists {
		c := &m.cursors[i]
		c.reader, c.blocks, c.part = reader{}, blocks, blocks[0].part
		if more, err := m.advance(c); err != nil {
			return err
		} else if more {
			m.waiting.items = append(m.waiting.items, c)
		}
	}
	heap.Init(&m.waiting)
	return nil
}

// Stream implements tally.Streamer.
func (m *merger) Stream(ctx context.Context, root tally.Root, part func([]tally.Entry) error) ([]tally.Entry, error) {
	if err := m.open(root); err != nil {
		return nil, err
	}
	m.entries = m.entries[:0]
	if m.table.Len() > entriesAtOnce {
		m.table.Reset()
	}
	for len(m.waiting.items) > 0 {
		// So many entries are always sorted.
		if len(m.entries) > entriesAtOnce && part != nil {
			if err := cmp.Or(ctx.Err(), part(m.entries)); err != nil {
				return nil, err
			}
			m.entries = m.entries[:0]
			m.table.Reset()
		}
		if err := m.sumLeast(); err != nil {
			return nil, err
		}
		m.entries = append(m.entries, tally.Entry{Count: m.sum.count, Pattern: m.table.Intern(m.sum.form), Flipped: m.sum.flipped})
	}
	return m.entries, ctx.Err()
}

// sumLeast takes the least row from all cursors that have it.
func (m *merger) sumLeast() error {
	least := m.waiting.items[0]
	m.sum = row{form: append(m.sum.form[:0], least.form...), flipped: least.flipped}
	for len(m.waiting.items) > 0 && compareRows(&m.waiting.items[0].row, &m.sum) == 0 {
		c := m.waiting.items[0]
		var fits bool
		if m.sum.count, fits = sum(m.sum.count, c.count); !fits {
			return tally.ErrOverflow
		}
		if more, err := m.advance(c); err != nil {
			return err
		} else if more {
			heap.Fix(&m.waiting, 0)
		} else {
			heap.Pop(&m.waiting)
		}
	}
	if m.PerVertex {
		m.sum.count, _ = m.sum.count.Div(uint64(m.sum.form.Order(m.directed)))
	}
	return nil
}
