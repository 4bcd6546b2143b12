package write

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"strconv"
	"strings"

	"orbitcat/query/internal/numbering"
	"orbitcat/query/internal/stream"
)

// writeText writes Wide or ORCA.
func (m *matrix) writeText(ctx context.Context, w io.Writer) (err error) {
	l := newLayout(m.opts.Commas, m.source.Spec().Kind, m.opts.Graphs)
	named := m.opts.Format == Wide
	var header []byte
	if !named {
		l.separator = ' '
	} else if header, err = m.wideHeader(l); err != nil {
		return err
	}
	zeros := bytes.Repeat([]byte{'0', l.separator}, 1<<10)
	encode := func(dst []byte, b *stream.Batch, cells []cell) []byte {
		start := len(dst)
		if named {
			dst = l.appendRoot(dst, b.Graph, b.Host, alongArc(b.Host, l.kind, b.Root))
		}
		at := len(dst)
		dst = whole(dst, at, 2*int(m.columns)+countRoom*len(cells)+shortText)
		next := uint64(0)
		for _, c := range cells {
			if gap := 2 * int(c.column-next); gap <= shortText {
				at = putText(dst, at, zeros[:gap])
			} else {
				at = putRepeated(dst, at, zeros, gap)
			}
			at = m.putCell(dst, at, c)
			dst[at] = l.separator
			at, next = at+1, c.column+1
		}
		at = putRepeated(dst, at, zeros, 2*int(m.columns-next))
		return endLine(dst[:at], start)
	}
	return streamTo(ctx, w, m.source, stream.Stream[byte], header, func() stream.Encoder[byte] { return m.encoder(encode) })
}

// putRepeated fills length bytes at b[at:] with copies of text, and returns the end.
func putRepeated(b []byte, at int, text []byte, length int) int {
	for end := at + length; at < end; {
		at += copy(b[at:end], text)
	}
	return at
}

// wideHeader heads each column by its form, by its number or, where several
// orders each count from 0, by "order:number".
func (m *matrix) wideHeader(l nameStyle) ([]byte, error) {
	spec := m.source.Spec()
	b := l.appendHeader(nil)
	for column := range m.columns {
		if m.opts.Forms || m.source.Numbering().ByForm() {
			form, err := m.form(column)
			if err != nil {
				return nil, err
			}
			b = append(l.appendForm(b, form), l.separator)
			continue
		}
		order, number := m.number(column)
		if spec.UpTo && (spec.Scheme == numbering.Native || spec.Scheme == numbering.Geomine) {
			b = append(b, '0'+byte(order), ':')
		}
		b = append(strconv.AppendUint(b, number, 10), l.separator)
	}
	return endLine(b, 0), nil
}

func (m *matrix) writeNPY(ctx context.Context, w io.Writer) error {
	dtype, _ := m.cellType()
	return m.writeRows(ctx, w, npyHeader(dtype, fmt.Sprintf("(%d, %d)", m.rows, m.columns)), func() cellEncoder { return appendWide })
}

func appendWide(dst []byte, cells []uint64) []byte {
	at := len(dst)
	dst = whole(dst, at, 8*len(cells))[:at+8*len(cells)]
	for i, cell := range cells {
		binary.LittleEndian.PutUint64(dst[at+8*i:], cell)
	}
	return dst
}

// A cellEncoder appends all cells of one or more rows.
type cellEncoder func(dst []byte, cells []uint64) []byte

// writeRows writes a binary matrix, with an encoder for each thread.
func (m *matrix) writeRows(ctx context.Context, w io.Writer, header []byte, newEncoder func() cellEncoder) error {
	return streamTo(ctx, w, m.source, stream.Dense[byte], header, func() stream.Encoder[byte] { return m.denseEncoder(newEncoder()) })
}

// denseEncoder returns a thread's encoder for writeRows.
func (m *matrix) denseEncoder(encode cellEncoder) stream.Encoder[byte] {
	row := make([]uint64, m.columns)
	one := m.encoder(func(dst []byte, _ *stream.Batch, cells []cell) []byte {
		clear(row)
		for _, c := range cells {
			row[c.column] = c.count.Lo
		}
		return encode(dst, row)
	})
	return func(dst []byte, b *stream.Batch) ([]byte, error) {
		if b.Cells != nil {
			return encode(dst, b.Cells), nil
		}
		return one(dst, b)
	}
}

// npyHeader returns the start of a file in version 1.0 of NumPy's format: a
// magic string, a length, and a Python dictionary that is padded so that the
// data start at a multiple of 64 bytes.
func npyHeader(dtype, shape string) []byte {
	const magic = "\x93NUMPY\x01\x00"
	text := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': %s, }", dtype, shape)
	text += strings.Repeat(" ", 63-(len(magic)+2+len(text))%64) + "\n"
	return append(binary.LittleEndian.AppendUint16([]byte(magic), uint16(len(text))), text...)
}
