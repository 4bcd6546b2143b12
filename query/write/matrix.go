package write

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"
	"slices"
	"sync"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/stream"
)

const (
	// A dense matrix is refused if it has both more than maxDenseCells cells and
	// more than narrow columns: then it is gigabytes of mostly zeros.
	maxDenseCells = 1 << 28
	narrow        = 1 << 10

	// maxFormColumns bounds the forms that are held as the columns of a matrix
	// that is numbered by form.
	maxFormColumns = 1 << 25

	// If there are more than maxListedColumns, only those with a count are described.
	maxListedColumns = 100_000
)

// A matrix has a row for each root and a column for each form of the numbering
// or, by form, for each form that occurs.
type matrix struct {
	source  *stream.Source
	opts    Options
	rows    int
	columns uint64
	forms   []graphlet.Form // the columns, if numbered by form

	estimates *precisions // nil if the counts are exact

	mu       sync.Mutex
	occupied map[uint64]struct{} // nil unless only these columns are described
	// met, if not nil, numbers the forms as they are met, which saves the count that would
	// find them all first. It is for a format that can put the columns in order afterwards.
	met *tally.Table
}

func writeMatrix(ctx context.Context, w io.Writer, source *stream.Source, opts Options, estimates *precisions) (err error) {
	m := &matrix{source: source, opts: opts, estimates: estimates, rows: source.Roots().Len(), columns: source.Numbering().Columns()}
	sparse := opts.Format == NPZ || opts.Format == MTX || isPacked(opts.Format)
	limit := uint64(math.MaxInt64)
	if !sparse {
		limit = uint64(max(narrow, maxDenseCells/max(m.rows, 1)))
	}
	const advice = "; write a sparse format (npz or mtx) or a table (tsv or csv)"
	if source.Numbering().ByForm() && isPacked(opts.Format) {
		m.met = new(tally.Table)
	} else if source.Numbering().ByForm() {
		m.forms, err = source.Forms(ctx, int(min(limit, maxFormColumns)))
		switch {
		case !errors.Is(err, stream.ErrTooManyForms):
		case limit < maxFormColumns:
			err = fmt.Errorf("a dense matrix of %d rows and over %d columns is too large"+advice, m.rows, limit)
		default:
			err = fmt.Errorf("over %d forms occur, which is too many for the columns of a matrix; write a table (tsv or csv)", maxFormColumns)
		}
		m.columns = uint64(len(m.forms))
	} else if m.columns > limit {
		err = fmt.Errorf("a dense matrix of %d rows and %d columns is too large"+advice, m.rows, m.columns)
	} else if opts.Columns != nil && m.columns > maxListedColumns {
		m.occupied = make(map[uint64]struct{})
	}
	if err != nil {
		return err
	}
	switch opts.Format {
	case NPY:
		err = m.writeNPY(ctx, w)
	case NPZ:
		err = m.writeNPZ(ctx, w)
	case MTX:
		err = m.writeMTX(ctx, w)
	case packedRows:
		err = m.writePackedRows(ctx, w)
	case packed, packedNamed:
		err = m.writePacked(ctx, w)
	default:
		err = m.writeText(ctx, w)
	}
	if err == nil && opts.Rows != nil {
		err = m.describeRows(opts.Rows)
	}
	if err == nil && opts.Columns != nil {
		err = m.describeColumns(opts.Columns)
	}
	return err
}

// A cell is an entry of a row that is not zero.
type cell struct {
	column uint64
	count  tally.Count // or, in Lo, the bits of an estimate
}

// putCell writes a cell's value at b[at:], and returns the end.
func (m *matrix) putCell(b []byte, at int, c cell) int {
	if m.estimates != nil {
		return putReal(b, at, math.Float64frombits(c.count.Lo))
	}
	return putCount(b, at, c.count)
}

// cellType returns the names that NumPy and Matrix Market have for the cells' type.
func (m *matrix) cellType() (dtype, field string) {
	if m.estimates != nil {
		return "<f8", "real"
	}
	return "<i8", "integer"
}

// A rowEncoder appends one row, given its cells in ascending order.
type rowEncoder func(dst []byte, b *stream.Batch, cells []cell) []byte

// encoder returns a thread's encoder of whole rows. An edge's two orientations
// of one orbit share a cell.
func (m *matrix) encoder(encode rowEncoder) stream.Encoder[byte] {
	var cells []cell
	var memo stream.Memo[uint64] // a pattern's column plus 1
	byPattern := m.source.Numbering().ByForm() || m.occupied != nil
	limited := m.opts.Format != Wide && m.opts.Format != ORCA && !isPacked(m.opts.Format)
	precision := m.estimates.newThread()
	return func(dst []byte, b *stream.Batch) ([]byte, error) {
		var columns []uint64
		if byPattern {
			columns = memo.For(b)
		}
		row := cells[:0]
		for _, item := range b.Items {
			c := cell{item.Column(), b.Entries[item.Entry].Count}
			if precision != nil {
				c.count = tally.Of(math.Float64bits(precision.estimate(b, item).Value))
			}
			if byPattern {
				if columns[item.Pattern] == 0 {
					columns[item.Pattern] = m.meet(b, item) + 1
				}
				c.column = columns[item.Pattern] - 1
			}
			if last := len(row) - 1; last >= 0 && row[last].column == c.column {
				if c.count = c.count.Add(row[last].count); less(c.count, row[last].count) {
					return nil, tally.ErrOverflow
				}
				row = row[:last]
			}
			if limited && (c.count.Hi != 0 || c.count.Lo > math.MaxInt64) {
				return nil, fmt.Errorf("the count %v in row %d is too large for %s, whose limit is 2^63 - 1; write tsv, csv or wide",
					c.count, b.Place, m.opts.Format)
			}
			row = append(row, c)
		}
		cells = row
		return encode(dst, b, row), nil
	}
}

func less(a, b tally.Count) bool {
	_, borrow := bits.Sub64(a.Lo, b.Lo, 0)
	_, borrow = bits.Sub64(a.Hi, b.Hi, borrow)
	return borrow != 0
}

// meet returns the column of an item whose pattern is new to a thread.
func (m *matrix) meet(b *stream.Batch, item stream.Item) uint64 {
	if m.occupied == nil && m.met == nil {
		column, _ := slices.BinarySearchFunc(m.forms, b.Form(item.Pattern), stream.CompareForms)
		return uint64(column)
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.met != nil {
		return uint64(m.met.Intern(b.Form(item.Pattern)))
	}
	m.occupied[item.Column()] = struct{}{}
	return item.Column()
}

// alongArc turns a link's root so that an arc runs from U to V, as that of a candidate pair does.
func alongArc(g *host.Graph, kind graphlet.Kind, root tally.Root) tally.Root {
	if kind != graphlet.EdgeOrbit || !g.Directed() || root.Colour != 0 {
		return root
	}
	i, _ := slices.BinarySearch(g.Neighbours(root.U), root.V)
	if out, _ := g.Arcs(root.U); out[i] == 0 {
		return tally.Root{U: root.V, V: root.U}
	}
	return root
}
