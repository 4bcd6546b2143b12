package parquetin

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"sync"
	"sync/atomic"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// A few bytes of Parquet can declare billions of rows. So a file
// may have the free amounts, or more in proportion to its size.
const (
	freeRows, rowsPerByte       = 1 << 24, 25
	freePageBytes, pagesPerByte = 256 << 20, 100 // decompressed, in the columns that are read
	freeTextBytes, textPerByte  = 1 << 30, 1000  // of their values, which a dictionary may repeat
)

// limits holds a file to those amounts. It is safe for concurrent use.
type limits struct {
	r    *io.SectionReader
	size int64 // as stored, which is less than that of r if the file is compressed again

	pageBytes, textBytes atomic.Int64
}

func tooLarge(what string, limit int64) error {
	return fmt.Errorf("the Parquet file holds more than %d %s, the limit for its size; if that is right, save it as CSV", limit, what)
}

func (l *limits) checkRows(footer *format.FileMetaData) error {
	limit, rows := max(freeRows, rowsPerByte*l.size), int64(0)
	for _, group := range footer.RowGroups {
		if group.NumRows < 0 || group.NumRows > limit-rows {
			return tooLarge("rows", limit)
		}
		rows += group.NumRows
	}
	if rows != footer.NumRows {
		return damaged(fmt.Sprintf("its row groups have %d of its %d rows", rows, footer.NumRows))
	}
	return nil
}

func (l *limits) spendText(n int64) error {
	if limit := max(freeTextBytes, textPerByte*l.size); l.textBytes.Add(n) > limit {
		return tooLarge("bytes of text", limit)
	}
	return nil
}

func (l *limits) spendPages(n int64) error {
	if limit := max(freePageBytes, pagesPerByte*l.size); l.pageBytes.Add(n) > limit {
		return tooLarge("bytes of pages", limit)
	}
	return nil
}

// runsFit reports whether values of so many bits, in runs that repeat one or pack several,
// are no more than n and the padding that writers add.
func runsFit(data []byte, width, n int) bool {
	const padding = 1 << 10
	for left := uint64(n + padding); len(data) > 0; {
		header, size := binary.Uvarint(data)
		count, length := min(header>>1, math.MaxInt32), uint64(width+7)/8
		if header&1 != 0 {
			count, length = 8*count, count*uint64(width)
		}
		if size <= 0 || count > left {
			return false
		}
		if count == 0 {
			length = 0
		}
		left, data = left-count, data[min(uint64(size)+length, uint64(len(data))):]
	}
	return true
}

// skipDeltas returns what follows a series of delta-encoded integers, and reports whether
// they are n. After the first they come in blocks, whose parts each have a width in bits.
func skipDeltas(data []byte, n int) (rest []byte, ok bool) {
	next := func() uint64 {
		value, size := binary.Uvarint(data)
		if size <= 0 {
			data = nil
			return 0
		}
		data = data[size:]
		return value
	}
	blockValues, parts, total, _ := next(), next(), next(), next()
	if total != uint64(n) || parts == 0 || blockValues < parts || blockValues > 1<<16 {
		return nil, false
	}
	for left := n - 1; left > 0; {
		next() // the least delta
		if uint64(len(data)) < parts {
			return nil, false
		}
		widths := data[:parts]
		data = data[parts:]
		for _, width := range widths {
			if left > 0 {
				left -= int(blockValues / parts)
				data = data[min(int(blockValues/parts)*int(width)/8, len(data)):]
			}
		}
	}
	return data, true
}

var errLongPage = errors.New("a page is longer than its header says")

var zstdDecoder = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true), zstd.WithDecoderConcurrency(0))
})

// decompress puts a page into room, whose capacity is the size that its header gives.
func decompress(codec format.CompressionCodec, room, page []byte) ([]byte, error) {
	var r io.Reader
	var err error
	switch codec {
	case format.Snappy:
		if n, err := s2.DecodedLen(page); err == nil && n > cap(room) {
			return nil, errLongPage
		}
		return s2.Decode(room, page) // of which Snappy is a part
	case format.Zstd:
		d, err := zstdDecoder()
		if err != nil {
			return nil, err
		}
		return d.DecodeAll(page, room)
	case format.Lz4Raw: // which cannot expand more than 255 times
		return parquet.Lz4Raw.Decode(room, page)
	case format.Gzip:
		r, err = gzip.NewReader(bytes.NewReader(page))
	case format.Brotli:
		r = brotli.NewReader(bytes.NewReader(page))
	default:
		err = fmt.Errorf("the compression %v is not read", codec)
	}
	if err != nil {
		return nil, err
	}
	out := bytes.NewBuffer(room)
	_, err = out.ReadFrom(io.LimitReader(r, int64(cap(room))+1))
	if out.Len() > cap(room) {
		return nil, errLongPage
	}
	return out.Bytes(), err
}
