package compare

import (
	"bufio"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strings"
	"time"

	"orbitcat/query/host"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/write"
)

// A Table has a measure's value for each graph of one list, its rows, against
// each of another, its columns. It holds the graphs' summaries, and computes
// values as they are asked for. It is safe for concurrent use.
type Table struct {
	c                     *comparison
	rows, columns         []int // places in the plan
	rowNames, columnNames []string
	square                bool // the rows are the columns
}

// Graphs counts the graphs, and returns the table of each of them against each
// of against or, if that is empty, against each other.
func Graphs(ctx context.Context, graphs, against []*host.Graph, opts Options) (*Table, error) {
	t, err := newTable(graphs, against, opts)
	if err == nil {
		err = t.c.count(ctx)
	}
	if err != nil {
		return nil, err
	}
	return t, nil
}

func newTable(graphs, against []*host.Graph, opts Options) (*Table, error) {
	if opts.Measure.OfSets() {
		return nil, fmt.Errorf("%s compares two sets of graphs, and gives no table", opts.Measure)
	}
	c, err := newComparison(graphs, against, opts)
	if err != nil {
		return nil, err
	}
	t := &Table{c, c.lists[0], c.lists[1], c.Names[:len(graphs)], c.Names[len(graphs):], len(against) == 0}
	if t.square {
		t.columns, t.columnNames = t.rows, t.rowNames
	}
	return t, nil
}

// At returns the value in a row and a column, which count from 0.
func (t *Table) At(row, column int) float64 {
	return t.c.between(t.rows[row], t.columns[column], new(pair))
}

// A place is a row and a column.
type place struct{ row, column int32 }

// maxMirrored bounds the bytes of the values that are kept for their places below the diagonal.
const maxMirrored = 1 << 30

// A tracker hears how many more pairs of graphs have been compared.
type tracker func(pairs int64)

// track returns a tracker for so many pairs in all.
func (c *comparison) track(total int64) tracker {
	done := int64(0)
	return func(pairs int64) {
		done += pairs
		c.plan.Meter.Compared(done, total)
	}
}

// whole passes all values to visit, row by row. Each two graphs are compared
// once, if there is room to keep their value.
func (t *Table) whole(ctx context.Context, visit func(row, column int, value float64) error) error {
	above := t.size(true)
	if !t.square || 8*float64(above) > min(maxMirrored, t.c.columns.Spare) {
		return t.each(ctx, false, t.c.track(t.size(false)), visit)
	}
	kept := make([]float64, above)
	upToDiagonal := func(row int) (err error) {
		for column := 0; column < row && err == nil; column++ {
			err = visit(row, column, kept[row*(row-1)/2+column])
		}
		if err != nil {
			return err
		}
		return visit(row, row, t.same())
	}
	err := t.each(ctx, true, t.c.track(above), func(row, column int, value float64) error {
		kept[column*(column-1)/2+row] = value
		if column == row+1 {
			if err := upToDiagonal(row); err != nil {
				return err
			}
		}
		return visit(row, column, value)
	})
	if err != nil {
		return err
	}
	return upToDiagonal(len(t.rows) - 1)
}

// same returns the value of a graph and itself.
func (t *Table) same() float64 { return float64(oneIf(t.c.Measure == GDDA)) }

// each passes the values to visit, row by row; if above is set, only those
// above the diagonal. They are computed on all threads, a short batch at a time.
func (t *Table) each(ctx context.Context, above bool, track tracker, visit func(row, column int, value float64) error) error {
	const batchTime, maxBatch = 20 * time.Millisecond, 1 << 16
	done, total := int64(0), t.size(above)
	next, size := place{0, int32(oneIf(above))}, t.c.Threads
	rooms := make([]pair, 4*t.c.Threads)
	var batch []place
	var values []float64
	for done < total {
		for batch = batch[:0]; len(batch) < size && done < total; done++ {
			batch = append(batch, next)
			if next.column++; int(next.column) == len(t.columns) {
				next = place{next.row + 1, (next.row + 2) * int32(oneIf(above))}
			}
		}
		start := time.Now()
		values = append(values[:0], make([]float64, len(batch))...)
		schedule.Tasks(t.c.Threads, len(rooms), func(task int) {
			p := rooms[task]
			for i := task * len(batch) / len(rooms); i < (task+1)*len(batch)/len(rooms); i++ {
				values[i] = t.c.between(t.rows[batch[i].row], t.columns[batch[i].column], &p)
			}
			rooms[task] = p
		})
		if time.Since(start) < batchTime {
			size = min(2*size, maxBatch)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		for i, at := range batch {
			if err := visit(int(at.row), int(at.column), values[i]); err != nil {
				return err
			}
		}
		track(int64(len(batch)))
	}
	return nil
}

// size returns the number of values, or of those above the diagonal.
func (t *Table) size(above bool) int64 {
	if above {
		return int64(len(t.rows)) * int64(len(t.rows)-1) / 2
	}
	return int64(len(t.rows)) * int64(len(t.columns))
}

// WritePairs writes the columns "a b value", as write.TSV or write.CSV. If the
// graphs are compared with each other, each two have one row.
func (t *Table) WritePairs(ctx context.Context, w io.Writer, format write.Format) error {
	out := bufio.NewWriter(w) // keeps its first error for Flush
	a, b := fields(t.rowNames, format), fields(t.columnNames, format)
	out.WriteString(strings.Join(fields([]string{"a", "b"}, format), "") + "value\n")
	err := t.each(ctx, t.square, t.c.track(t.size(t.square)), func(row, column int, value float64) error {
		_, err := out.Write(append(write.AppendValue(append(append(out.AvailableBuffer(), a[row]...), b[column]...), value), '\n'))
		return err
	})
	if err != nil {
		return err
	}
	return out.Flush()
}

// WriteMatrix writes the whole table with its rows and columns named, as write.TSV or write.CSV.
func (t *Table) WriteMatrix(ctx context.Context, w io.Writer, format write.Format) error {
	out := bufio.NewWriter(w) // keeps its first error for Flush
	header := strings.Join(fields(append([]string{"graph"}, t.columnNames...), format), "")
	out.WriteString(header[:len(header)-1] + "\n")
	names, separator := fields(t.rowNames, format), header[len(header)-1]
	err := t.whole(ctx, func(row, column int, value float64) error {
		text, end := out.AvailableBuffer(), separator
		if column == 0 {
			text = append(text, names[row]...)
		}
		if column == len(t.columns)-1 {
			end = '\n'
		}
		_, err := out.Write(append(write.AppendValue(text, value), end))
		return err
	})
	if err != nil {
		return err
	}
	return out.Flush()
}

// fields returns each name as a field, with the separator after it.
func fields(names []string, format write.Format) []string {
	separator := "\t"
	if format == write.CSV {
		separator = ","
	}
	escaped := make([]string, len(names))
	for i, name := range names {
		escaped[i] = string(write.AppendName(nil, name, format)) + separator
	}
	return escaped
}

// WriteNPY writes the whole table as a NumPy array of float64.
func (t *Table) WriteNPY(ctx context.Context, w io.Writer) error {
	out := bufio.NewWriter(w) // keeps its first error for Flush
	// In version 1.0 of the format, the magic string is followed by the length of
	// a padded dictionary. This one has the data start at byte 128.
	fmt.Fprintf(out, "\x93NUMPY\x01\x00\x76\x00%-117s\n",
		fmt.Sprintf("{'descr': '<f8', 'fortran_order': False, 'shape': (%d, %d), }", len(t.rows), len(t.columns)))
	err := t.whole(ctx, func(_, _ int, value float64) error {
		_, err := out.Write(binary.LittleEndian.AppendUint64(out.AvailableBuffer(), math.Float64bits(value)))
		return err
	})
	if err != nil {
		return err
	}
	return out.Flush()
}
