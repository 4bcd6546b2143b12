package write

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"time"

	"orbitcat/query/internal/spool"
	"orbitcat/query/internal/stream"
)

// A sparse matrix waits in spools until its size, which its header gives, is known.
type sparse struct {
	rows, columns uint64
	dtype, field  string // what NumPy and Matrix Market call the type of the cells
	room          *spool.Room
}

// spoolBytes is the size up to which a matrix waits in memory, and not in a file.
const spoolBytes = 8 << 20

func (m *matrix) sparse() sparse {
	dtype, field := m.cellType()
	return sparse{uint64(m.rows), m.columns, dtype, field, spool.NewRoom(spoolBytes, m.opts.TempDir)}
}

// A pass counts a matrix, and hands the encoded rows to emit in their order.
type pass func(emit func([]byte) error) error

func (m *matrix) pass(ctx context.Context, encode rowEncoder) pass {
	return func(emit func([]byte) error) error {
		return stream.Stream(ctx, m.source, func() stream.Encoder[byte] { return m.encoder(encode) }, emit)
	}
}

// writeMTX writes the coordinate format of Matrix Market, whose rows and columns
// count from 1.
func (m *matrix) writeMTX(ctx context.Context, w io.Writer) error {
	encode := func(dst []byte, b *stream.Batch, cells []cell) []byte {
		var room [shortText]byte
		prefix := append(room[:putUint(room[:], 0, uint64(b.Place)+1)], ' ')
		at := len(dst)
		dst = dst[:cap(dst)]
		for _, c := range cells {
			if len(dst)-at < 3*countRoom {
				dst = whole(dst, at, max(3*countRoom, at))
			}
			at = putUint(dst, putText(dst, at, prefix), c.column+1)
			dst[at] = ' '
			at = m.putCell(dst, at+1, c)
			dst[at] = '\n'
			at++
		}
		return dst[:at]
	}
	return m.sparse().writeMTX(ctx, w, m.pass(ctx, encode))
}

// writeMTX takes the lines of the cells.
func (s sparse) writeMTX(ctx context.Context, w io.Writer, lines pass) error {
	body := s.room.New()
	defer body.Discard()
	entries := 0
	err := lines(func(b []byte) error {
		entries += bytes.Count(b, []byte{'\n'})
		return body.Add(b)
	})
	if err != nil {
		return err
	}
	if _, err := fmt.Fprintf(w, "%%%%MatrixMarket matrix coordinate %s general\n%d %d %d\n", s.field, s.rows, s.columns, entries); err != nil {
		return err
	}
	return body.CopyTo(ctx, w)
}

// indexSize returns the bytes of a column's number.
func (s sparse) indexSize() int {
	if s.columns > math.MaxInt32 {
		return 8
	}
	return 4
}

func (m *matrix) writeNPZ(ctx context.Context, w io.Writer) error {
	order, s := binary.LittleEndian, m.sparse()
	indexSize := s.indexSize()
	return s.writeNPZ(ctx, w, m.pass(ctx, func(dst []byte, b *stream.Batch, cells []cell) []byte {
		dst = order.AppendUint64(order.AppendUint64(dst, uint64(b.Place)), uint64(len(cells)))
		for _, c := range cells {
			dst = order.AppendUint64(dst, c.column)[:len(dst)+indexSize]
		}
		for _, c := range cells {
			dst = order.AppendUint64(dst, c.count.Lo)
		}
		return dst
	}))
}

// writeNPZ writes a zip archive of the arrays that make a compressed sparse row
// matrix: the cells' counts, their columns, and where each row starts in those.
// It takes each row as its number, its length, its columns and its counts. Empty
// rows may be left out, and a row may come in several parts.
func (s sparse) writeNPZ(ctx context.Context, w io.Writer, rows pass) error {
	order, indexSize := binary.LittleEndian, s.indexSize()
	data, indices := s.room.New(), s.room.New()
	defer data.Discard()
	defer indices.Discard()
	starts := make([]byte, 0, 8*(s.rows+1))
	var entries uint64
	startUpTo := func(row uint64) {
		for uint64(len(starts)) <= 8*row {
			starts = order.AppendUint64(starts, entries)
		}
	}
	err := rows(func(b []byte) error {
		for len(b) > 0 {
			startUpTo(order.Uint64(b))
			n := int(order.Uint64(b[8:]))
			entries += uint64(n)
			middle, end := 16+n*indexSize, 16+n*(indexSize+8)
			if err := indices.Add(b[16:middle]); err != nil {
				return err
			}
			if err := data.Add(b[middle:end]); err != nil {
				return err
			}
			b = b[end:]
		}
		return nil
	})
	if err != nil {
		return err
	}
	startUpTo(s.rows)
	vector := func(length uint64) string { return fmt.Sprintf("(%d,)", length) }
	return writeArchive(ctx, w, []array{
		{"format", "|S3", "()", spool.Of([]byte("csr"))},
		{"shape", "<i8", vector(2), spool.Of(order.AppendUint64(order.AppendUint64(nil, s.rows), s.columns))},
		{"indptr", "<i8", vector(s.rows + 1), spool.Of(starts)},
		{"indices", fmt.Sprint("<i", indexSize), vector(entries), indices},
		{"data", s.dtype, vector(entries), data},
	})
}

type array struct {
	name, dtype, shape string
	content            *spool.Spool
}

func writeArchive(ctx context.Context, w io.Writer, arrays []array) error {
	archive := zip.NewWriter(w)
	epoch := time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC) // zip's earliest, so that equal counts give equal files
	for _, a := range arrays {
		member, err := archive.CreateHeader(&zip.FileHeader{Name: a.name + ".npy", Method: zip.Store, Modified: epoch})
		if err != nil {
			return err
		}
		if _, err := member.Write(npyHeader(a.dtype, a.shape)); err != nil {
			return err
		}
		if err := a.content.CopyTo(ctx, member); err != nil {
			return err
		}
	}
	return archive.Close()
}
