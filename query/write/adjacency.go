package write

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/find"
	"orbitcat/query/host"
	"orbitcat/query/internal/pairmatrix"
	"orbitcat/query/internal/spool"
)

// Adjacency counts and writes the instances that pairs of vertices share, to w, which
// need not be buffered. After an error, what has been written is incomplete.
//
// TSV and CSV have the columns source, target and count; a symmetric matrix then gives
// each pair once, with the earlier vertex first. NPZ and MTX are matrices of vertices
// by vertices, which opts.Rows and opts.Columns name.
func Adjacency(ctx context.Context, w io.Writer, a *find.Adjacency, opts Options) (err error) {
	m := pairmatrix.Of(a)
	g := m.Host()
	s := sparse{uint64(g.Len()), uint64(g.Len()), "<i8", "integer", spool.NewRoom(m.WaitingBytes(spoolBytes), opts.TempDir)}
	rows := func(encode func([]byte, pairmatrix.Row) []byte) pass {
		return func(emit func([]byte) error) error { return pairmatrix.Stream(ctx, m, false, encode, emit) }
	}
	switch opts.Format {
	case "", TSV, CSV:
		if opts.Rows != nil || opts.Columns != nil {
			return errors.New("only a matrix has separate lists of its rows and columns")
		}
		return writePairs(ctx, w, m, newLayout(opts.Format == CSV, graphlet.EdgeOrbit, nil))
	case NPZ:
		err = s.writeNPZ(ctx, w, rows(appendSparseRow))
	case MTX:
		numbers := newPairLines(g.Len(), func(dst []byte, v int32) []byte { return append(strconv.AppendInt(dst, int64(v)+1, 10), ' ') })
		err = s.writeMTX(ctx, w, rows(numbers.appendRow))
	default:
		err = fmt.Errorf("the format is %q, but that of an adjacency matrix must be tsv, csv, npz or mtx", opts.Format)
	}
	if err == nil && opts.Rows != nil {
		err = listVertices(opts.Rows, g, "row", opts.RowCommas)
	}
	if err == nil && opts.Columns != nil {
		err = listVertices(opts.Columns, g, "column", opts.ColumnCommas)
	}
	return err
}

// AdjacencyCost predicts what [Adjacency] takes. It needs about a second at most.
func AdjacencyCost(ctx context.Context, a *find.Adjacency, opts Options) (query.Cost, error) {
	m := pairmatrix.Of(a)
	table, vertices := opts.Format != NPZ && opts.Format != MTX, float64(m.Host().Len())
	f, err := m.Forecast(ctx, table)
	var bytes float64
	switch {
	case table:
		bytes = 20 + f.NameBytes + f.CountBytes + 3*f.Entries
	case opts.Format == NPZ:
		bytes = 1024 + 8*vertices + 12*f.Entries
	default:
		bytes = 64 + f.CountBytes + (3+2*math.Ceil(math.Log10(vertices/2+2)))*f.Entries
	}
	return query.Cost(f.Cost(bytes)), err
}

func writePairs(ctx context.Context, w io.Writer, m *pairmatrix.Matrix, l nameStyle) error {
	g := m.Host()
	names := newPairLines(g.Len(), func(dst []byte, v int32) []byte { return l.appendFields(dst, g.Name(v)) })
	names.earlierFirst = m.Symmetric()
	if _, err := w.Write(endLine(l.appendFields(l.appendHeader(nil), "count"), 0)); err != nil {
		return err
	}
	return pairmatrix.Stream(ctx, m, true, names.appendRow, func(b []byte) error {
		_, err := w.Write(b)
		return err
	})
}

// pairLines writes lines of two vertices and a count.
type pairLines struct {
	text         []byte // each vertex as a field, with its separator
	starts       []int  // by vertex
	earlierFirst bool
}

func newPairLines(vertices int, appendField func(dst []byte, v int32) []byte) *pairLines {
	p := &pairLines{starts: make([]int, vertices+1)}
	for v := range vertices {
		p.text = appendField(p.text, int32(v))
		p.starts[v+1] = len(p.text)
	}
	p.text = padded(p.text)
	return p
}

func (p *pairLines) field(v int32) []byte { return p.text[p.starts[v]:p.starts[v+1]] }

func (p *pairLines) appendRow(dst []byte, r pairmatrix.Row) []byte {
	at, source := len(dst), p.field(r.Source)
	dst = dst[:cap(dst)]
	for i, target := range r.Targets {
		first, second := source, p.field(target)
		if room := len(first) + len(second) + shortText + countRoom; len(dst)-at < room {
			dst = whole(dst, at, max(room, at))
		}
		if p.earlierFirst && target < r.Source {
			first, second = second, first
		}
		at = putUint(dst, putText(dst, putText(dst, at, first), second), r.Counts[i])
		dst[at] = '\n'
		at++
	}
	return dst[:at]
}

// appendSparseRow appends a row as sparse.writeNPZ takes it.
func appendSparseRow(dst []byte, r pairmatrix.Row) []byte {
	order := binary.LittleEndian
	dst = order.AppendUint64(order.AppendUint64(dst, uint64(r.Source)), uint64(len(r.Targets)))
	for _, target := range r.Targets {
		dst = order.AppendUint32(dst, uint32(target))
	}
	for _, count := range r.Counts {
		dst = order.AppendUint64(dst, count)
	}
	return dst
}

// listVertices writes which vertex each row, or each column, stands for.
func listVertices(w io.Writer, g *host.Graph, heading string, commas bool) error {
	l := newLayout(commas, graphlet.VertexOrbit, nil)
	out := bufio.NewWriter(w) // keeps its first error for Flush
	line := endLine(l.appendHeader(l.appendFields(nil, heading)), 0)
	_, _ = out.Write(line)
	for v := range int32(g.Len()) {
		line = append(strconv.AppendInt(line[:0], int64(v), 10), l.separator)
		_, _ = out.Write(endLine(l.appendFields(line, g.Name(v)), 0))
	}
	return out.Flush()
}
