package parquetin

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"sync"
	"sync/atomic"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// A few bytes of Parquet can declare billions of rows, and the library allocates what
// is declared. So a file may have the free amounts, or more in proportion to its size.
const (
	freeRows, rowsPerByte       = 1 << 24, 25
	freePageBytes, pagesPerByte = 256 << 20, 100 // decompressed, in the columns that are read
	freeTextBytes, textPerByte  = 1 << 30, 1000  // of their values, which a dictionary may repeat
)

// limits holds a file to those amounts. It is safe for concurrent use.
type limits struct {
	r    *io.SectionReader
	size int64 // as stored, which is less than that of r if the file is compressed again

	checked              sync.Map // the column chunks whose pages are counted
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

// checkPages walks the page headers of a column chunk before the library does. The
// pages must lie within the file, hold just the group's rows, and keep to the limit.
func (l *limits) checkPages(chunk *format.ColumnMetaData, rows int64) error {
	if _, done := l.checked.LoadOrStore(chunk, true); done {
		return nil
	}
	at := chunk.DataPageOffset
	if chunk.DictionaryPageOffset != 0 {
		at = chunk.DictionaryPageOffset
	}
	in := bufio.NewReaderSize(nil, 256)
	for limit := max(freePageBytes, pagesPerByte*l.size); rows > 0; {
		section := io.NewSectionReader(l.r, at, l.r.Size()-at)
		in.Reset(section)
		var header format.PageHeader
		if err := thrift.NewDecoder(new(thrift.CompactProtocol).NewReader(in)).Decode(&header); err != nil {
			return damaged(err)
		}
		read, _ := section.Seek(0, io.SeekCurrent) // cannot fail
		at += read - int64(in.Buffered()) + int64(header.CompressedPageSize)
		values, entries := header.DataPageHeader.V.NumValues|header.DataPageHeaderV2.V.NumValues, header.DictionaryPageHeader.V.NumValues
		rows -= int64(values)
		if min(header.CompressedPageSize, header.UncompressedPageSize, values) < 0 || at > l.r.Size() || rows < 0 || entries/8 > header.UncompressedPageSize {
			return damaged("a page does not fit its column")
		}
		if l.pageBytes.Add(int64(header.UncompressedPageSize)) > limit {
			return tooLarge("bytes of pages", limit)
		}
	}
	return nil
}

// A boundedCodec decompresses a page into the room that its header asked for, where
// the library's own codec would take whatever the data ask for.
type boundedCodec struct {
	compress.Codec
	decode func(room, page []byte) ([]byte, error)
}

func (c boundedCodec) Decode(room, page []byte) ([]byte, error) { return c.decode(room, page) }

var errLongPage = errors.New("a page is longer than its header says")

var zstdDecoder = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true), zstd.WithDecoderConcurrency(0))
})

// boundedCodecs returns all but LZ4, which cannot expand data more than 255 times.
func boundedCodecs() []compress.Codec {
	return []compress.Codec{
		boundedCodec{&parquet.Snappy, func(room, page []byte) ([]byte, error) {
			if n, err := snappy.DecodedLen(page); err == nil && n > cap(room) {
				return nil, errLongPage
			}
			return snappy.Decode(room, page)
		}},
		boundedCodec{&parquet.Zstd, func(room, page []byte) ([]byte, error) {
			d, err := zstdDecoder()
			if err != nil {
				return nil, err
			}
			return d.DecodeAll(page, room[:0])
		}},
		boundedCodec{&parquet.Gzip, func(room, page []byte) ([]byte, error) {
			r, err := gzip.NewReader(bytes.NewReader(page))
			if err != nil {
				return nil, err
			}
			return readInto(room, r)
		}},
		boundedCodec{&parquet.Brotli, func(room, page []byte) ([]byte, error) {
			return readInto(room, brotli.NewReader(bytes.NewReader(page)))
		}},
	}
}

func readInto(room []byte, r io.Reader) ([]byte, error) {
	out := bytes.NewBuffer(room[:0])
	_, err := out.ReadFrom(io.LimitReader(r, int64(cap(room))+1))
	if out.Len() > cap(room) {
		return nil, errLongPage
	}
	return out.Bytes(), err
}
