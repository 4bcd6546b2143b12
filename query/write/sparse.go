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

// room returns the memory for bytes that must follow a header which depends on them.
func (m *matrix) room() *spool.Room { return spool.NewRoom(8<<20, m.opts.TempDir) }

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
	body := m.room().New()
	defer body.Discard()
	entries := 0
	err := stream.Stream(ctx, m.source, func() stream.Encoder[byte] { return m.encoder(encode) }, func(b []byte) error {
		entries += bytes.Count(b, []byte{'\n'})
		return body.Add(b)
	})
	if err != nil {
		return err
	}
	_, field := m.cellType()
	if _, err := fmt.Fprintf(w, "%%%%MatrixMarket matrix coordinate %s general\n%d %d %d\n", field, m.rows, m.columns, entries); err != nil {
		return err
	}
	return body.CopyTo(ctx, w)
}

// writeNPZ writes a zip archive of the arrays that make a compressed sparse row
// matrix: the cells' counts, their columns, and where each row starts in those.
func (m *matrix) writeNPZ(ctx context.Context, w io.Writer) error {
	order := binary.LittleEndian
	indexType, indexSize := "<i4", 4
	if m.columns > math.MaxInt32 {
		indexType, indexSize = "<i8", 8
	}
	// A row travels as its length, its columns and its counts.
	encode := func(dst []byte, _ *stream.Batch, cells []cell) []byte {
		dst = order.AppendUint64(dst, uint64(len(cells)))
		for _, c := range cells {
			dst = order.AppendUint64(dst, c.column)[:len(dst)+indexSize]
		}
		for _, c := range cells {
			dst = order.AppendUint64(dst, c.count.Lo)
		}
		return dst
	}
	room := m.room()
	data, indices := room.New(), room.New()
	defer data.Discard()
	defer indices.Discard()
	starts := make([]byte, 8, 8*(m.rows+1))
	var entries uint64
	err := stream.Stream(ctx, m.source, func() stream.Encoder[byte] { return m.encoder(encode) }, func(b []byte) error {
		for len(b) > 0 {
			n := int(order.Uint64(b))
			entries += uint64(n)
			starts = order.AppendUint64(starts, entries)
			middle, end := 8+n*indexSize, 8+n*(indexSize+8)
			if err := indices.Add(b[8:middle]); err != nil {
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
	dtype, _ := m.cellType()
	vector := func(length uint64) string { return fmt.Sprintf("(%d,)", length) }
	return writeArchive(ctx, w, []array{
		{"format", "|S3", "()", spool.Of([]byte("csr"))},
		{"shape", "<i8", vector(2), spool.Of(order.AppendUint64(order.AppendUint64(nil, uint64(m.rows)), m.columns))},
		{"indptr", "<i8", vector(uint64(m.rows) + 1), spool.Of(starts)},
		{"indices", indexType, vector(entries), indices},
		{"data", dtype, vector(entries), data},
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
