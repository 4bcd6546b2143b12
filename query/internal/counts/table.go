package counts

import (
	"cmp"
	"math/bits"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/stream"
)

// A Column is an orbit or a graphlet that occurs.
type Column struct {
	ID     int32  // the same in all tables, but not from run to run; see Columns.Places
	Number uint64 // among those of all orders; 0 if the forms have no numbers
	Form   graphlet.Form
}

func compareColumns(a, b *Column) int {
	if a.Number != b.Number {
		return cmp.Compare(a.Number, b.Number)
	}
	return stream.CompareForms(a.Form, b.Form)
}

// A Table holds one graph's counts that are not zero, as a sparse matrix with a
// row for each vertex, or a single row of totals.
type Table struct {
	Graph   int
	Host    *host.Graph
	Columns []*Column // those with a count, sorted by number or else by form

	// Row r has the cells from Starts[r] up to Starts[r+1].
	Starts []int32
	Places []int32 // by cell: its column's place in Columns, ascending in a row
	Counts []tally.Count

	places       []int32 // by ID, while the table is being finished: the place plus 1
	sorted, room []Cell
}

// CellBytes is about the memory that a cell takes in a table and while it is summarised.
const CellBytes = 64

// Rows returns the number of rows.
func (t *Table) Rows() int { return len(t.Starts) - 1 }

// finish turns the IDs that Places holds so far into places.
func (t *Table) finish(rows int, all []*Column) {
	for len(t.Starts) <= rows {
		t.Starts = append(t.Starts, int32(len(t.Places)))
	}
	t.places, t.Columns = bulk.AtLeast(t.places, len(all)), t.Columns[:0]
	for _, id := range t.Places {
		if t.places[id] == 0 {
			t.places[id], t.Columns = 1, append(t.Columns, all[id])
		}
	}
	slices.SortFunc(t.Columns, compareColumns)
	for place, c := range t.Columns {
		t.places[c.ID] = int32(place)
	}
	for i, id := range t.Places {
		t.Places[i] = t.places[id]
	}
	for _, c := range t.Columns {
		t.places[c.ID] = 0
	}
}

// IDs returns the IDs of the table's columns, in new memory.
func (t *Table) IDs() []int32 {
	ids := make([]int32, len(t.Columns))
	for i, c := range t.Columns {
		ids[i] = c.ID
	}
	return ids
}

// A Cell is a place in a table's Places and Counts.
type Cell struct {
	key   uint64 // the count, or as much of it as fits
	Index int32
}

// Ties calls visit with the cells of each column that have one count: column
// after column, and from the lowest count up. higher is the number of the
// column's cells that are still to come.
func (t *Table) Ties(visit func(place int, count tally.Count, cells []Cell, higher int)) {
	ends := make([]int32, len(t.Columns)+1)
	for _, place := range t.Places {
		ends[place+1]++
	}
	for i := range t.Columns {
		ends[i+1] += ends[i]
	}
	t.sorted = bulk.Resize(t.sorted, len(t.Places))
	var wide uint64
	for i, place := range t.Places {
		t.sorted[ends[place]] = Cell{t.Counts[i].Lo, int32(i)}
		ends[place]++
		wide |= t.Counts[i].Hi
	}
	start := int32(0)
	for place, end := range ends[:len(t.Columns)] {
		cells := t.sort(t.sorted[start:end], wide != 0)
		for start = end; len(cells) > 0; {
			count, n := t.Counts[cells[0].Index], 1
			for n < len(cells) && cells[n].key == count.Lo && (wide == 0 || t.Counts[cells[n].Index] == count) {
				n++
			}
			visit(place, count, cells[:n], len(cells)-n)
			cells = cells[n:]
		}
	}
}

// sort returns the cells sorted by count, in their own memory or the table's.
func (t *Table) sort(cells []Cell, wide bool) []Cell {
	const few, maxDigit = 16, 11
	if wide || len(cells) < few {
		slices.SortFunc(cells, func(a, b Cell) int {
			return cmp.Or(cmp.Compare(t.Counts[a.Index].Hi, t.Counts[b.Index].Hi), cmp.Compare(a.key, b.key))
		})
		return cells
	}
	var all uint64
	for _, c := range cells {
		all |= c.key
	}
	// A radix sort, whose digits have about as many values as there are cells.
	width, digit := bits.Len64(all), min(maxDigit, bits.Len(uint(len(cells)))+1)
	passes := (width + digit - 1) / digit
	digit = (width + passes - 1) / passes
	t.room = bulk.Resize(t.room, len(cells))
	to, mask := t.room, uint64(1)<<digit-1
	var buckets [1 << maxDigit]int32
	for shift := uint(0); int(shift) < width; shift += uint(digit) {
		next := buckets[:mask+1]
		clear(next)
		for _, c := range cells {
			next[c.key>>(shift&63)&mask]++
		}
		sum := int32(0)
		for i, n := range next {
			next[i], sum = sum, sum+n
		}
		for _, c := range cells {
			at := &next[c.key>>(shift&63)&mask]
			to[*at] = c
			*at++
		}
		cells, to = to, cells
	}
	return cells
}

// Float returns a count as a floating-point number.
func Float(c tally.Count) float64 { return float64(c.Hi)*(1<<64) + float64(c.Lo) }
