package parquetin

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math/bits"
	"slices"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding"
	"github.com/parquet-go/parquet-go/encoding/rle"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// A pageReader reads the pages of one column of one row group. It hands each to the
// library's decoders only after checking the sizes that it declares, since those allocate
// whatever is declared: one damaged byte could otherwise claim gigabytes.
type pageReader struct {
	limits   *limits
	leaf     *parquet.Column
	codec    format.CompressionCodec
	in       *bufio.Reader
	rowsLeft int64

	page
	stored, unpacked, levelBytes []byte
	plain                        encoding.Values
	dictionary                   encoding.Values
	entries                      int // of the dictionary
	indexBuffer                  []int32
}

// A page holds the values of some rows.
type page struct {
	rows    int
	values  encoding.Values // without the nulls; or else the dictionary
	indices []int32         // into the dictionary; nil if the page does not use one
	levels  []byte          // by row, how far its value is defined; nil if there is no null
}

var errMisfit = errors.New("a page does not fit its column")

func newPageReader(l *limits, leaf *parquet.Column, group *format.RowGroup) *pageReader {
	chunk := &group.Columns[leaf.Index()].MetaData
	start := chunk.DataPageOffset
	if chunk.DictionaryPageOffset > 0 {
		start = chunk.DictionaryPageOffset
	}
	return &pageReader{limits: l, leaf: leaf, codec: chunk.Codec, rowsLeft: group.NumRows,
		in: bufio.NewReaderSize(io.NewSectionReader(l.r, start, l.r.Size()-start), 256)}
}

// nextPage reads up to the next page that has rows. The last one is then of no use.
func (p *pageReader) nextPage() error {
	for p.rows = 0; p.rows == 0; {
		var h format.PageHeader
		if err := thrift.NewDecoder(new(thrift.CompactProtocol).NewReader(p.in)).Decode(&h); err != nil {
			return damaged(err)
		}
		if min(h.CompressedPageSize, h.UncompressedPageSize) < 0 || int64(h.CompressedPageSize) > p.limits.r.Size() {
			return damaged(errMisfit)
		}
		if err := p.limits.spendPages(int64(max(h.UncompressedPageSize, h.CompressedPageSize))); err != nil {
			return err
		}
		if err := p.readBody(&h); err != nil {
			return damaged(err)
		}
	}
	return nil
}

func (p *pageReader) readBody(h *format.PageHeader) (err error) {
	p.stored = slices.Grow(p.stored[:0], int(h.CompressedPageSize))[:h.CompressedPageSize]
	if _, err := io.ReadFull(p.in, p.stored); err != nil {
		return err
	}
	if h.CRC != 0 && uint32(h.CRC) != crc32.ChecksumIEEE(p.stored) {
		return errors.New("a page does not have its checksum")
	}
	// The second kind of data page has its levels before what is compressed, and the first within it.
	second, data, size := &h.DataPageHeaderV2.V, p.stored, int(h.UncompressedPageSize)
	levels := data[second.RepetitionLevelsByteLength:][:second.DefinitionLevelsByteLength]
	data = data[int(second.RepetitionLevelsByteLength)+len(levels):]
	if p.codec != format.Uncompressed && len(data) > 0 && (!second.IsCompressed.Valid || second.IsCompressed.V) {
		p.unpacked = slices.Grow(p.unpacked[:0], size)
		if data, err = decompress(p.codec, p.unpacked[:0:size], data); err != nil {
			return err
		}
	}
	switch first := &h.DataPageHeader.V; h.Type {
	case format.DictionaryPage:
		p.entries = int(h.DictionaryPageHeader.V.NumValues)
		p.dictionary, err = p.decode(p.leaf.Type().NewValues(nil, nil), data, format.Plain, p.entries)
		return err
	case format.DataPage:
		if p.leaf.MaxDefinitionLevel() > 0 {
			end := 4 + int(binary.LittleEndian.Uint32(data))
			levels, data = data[4:end], data[end:]
		}
		return p.decodeRows(int(first.NumValues), levels, data, first.Encoding)
	case format.DataPageV2:
		return p.decodeRows(int(second.NumValues), levels, data, second.Encoding)
	default:
		return nil
	}
}

func (p *pageReader) decodeRows(rows int, levels, data []byte, kind format.Encoding) (err error) {
	p.rowsLeft -= int64(rows)
	if rows < 0 || p.rowsLeft < 0 {
		return errMisfit
	}
	p.page = page{rows: rows}
	values := rows
	if top := p.leaf.MaxDefinitionLevel(); top > 0 {
		decoder := rle.Encoding{BitWidth: bits.Len(uint(top))}
		if !runsFit(levels, decoder.BitWidth, rows) {
			return errMisfit
		}
		if p.levelBytes, err = decoder.DecodeLevels(p.levelBytes, levels); err != nil || len(p.levelBytes) < rows {
			return errMisfit
		}
		values = bytes.Count(p.levelBytes[:rows], []byte{byte(top)})
		if values < rows {
			p.levels = p.levelBytes
		}
	}
	switch {
	case values == 0:
		return nil
	case kind != format.RLEDictionary && kind != parquet.PlainDictionary.Encoding(): // its older name
		if p.plain.Kind() == encoding.Undefined {
			p.plain = p.leaf.Type().NewValues(nil, nil)
		}
		p.plain, err = p.decode(p.plain, data, kind, values)
		p.values = p.plain
		return err
	case !runsFit(data[1:], int(data[0]), values):
		return errMisfit
	}
	p.indexBuffer, err = parquet.RLEDictionary.DecodeInt32(p.indexBuffer, data)
	if err != nil || len(p.indexBuffer) < values || slices.ContainsFunc(p.indexBuffer[:values], func(at int32) bool { return uint32(at) >= uint32(p.entries) }) {
		return errMisfit
	}
	p.values, p.indices = p.dictionary, p.indexBuffer
	return nil
}

// decode returns at least n values, in the memory of into.
func (p *pageReader) decode(into encoding.Values, data []byte, kind format.Encoding, n int) (encoding.Values, error) {
	fits := true
	switch kind {
	case format.Plain, format.ByteStreamSplit:
	case format.RLE: // of Booleans, after their length
		fits = runsFit(data[4:], 1, n)
	case format.DeltaBinaryPacked, format.DeltaLengthByteArray:
		_, fits = skipDeltas(data, n)
	case format.DeltaByteArray: // the lengths of prefixes that values share, and then those of the rest
		rest, prefixesFit := skipDeltas(data, n)
		if _, fits = skipDeltas(rest, n); !prefixesFit || !fits {
			return into, errMisfit
		}
		prefixes, _ := parquet.DeltaBinaryPacked.DecodeInt32(nil, data) // a fault shows again below
		var total int64
		for _, length := range prefixes {
			total += max(int64(length), 0)
		}
		fits = p.limits.spendPages(total) == nil
	default:
		return into, fmt.Errorf("the encoding %v is not read", kind)
	}
	if !fits {
		return into, errMisfit
	}
	values, err := p.leaf.Type().Decode(into, data, parquet.LookupEncoding(kind))
	if err == nil && !holds(&values, p.leaf.Type(), n) {
		err = errMisfit
	}
	return values, err
}

// holds reports whether there are at least n values.
func holds(values *encoding.Values, t parquet.Type, n int) bool {
	data, offsets := values.Data()
	switch t.Kind() {
	case parquet.ByteArray:
		return n == 0 || len(offsets) > n
	case parquet.FixedLenByteArray:
		return len(data) >= n*t.Length()
	default: // whose lengths are in bits
		return 8*len(data) >= n*t.Length()
	}
}
