package writer

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"orbitcat/catalogue/internal/format"
)

// unsound tells faults in a file's bytes from failures to read them.
func unsound(err error) bool {
	return errors.Is(err, format.ErrDamaged) || errors.Is(err, format.ErrTruncated) || errors.Is(err, format.ErrNotCatalogue)
}

func readHeader(src io.ReaderAt) (*format.Header, error) {
	b := make([]byte, format.HeaderSize)
	n, err := src.ReadAt(b, 0)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	return format.ParseHeader(b[:n])
}

// A segmentReader reads successive segments without decompressing them.
type segmentReader struct {
	src    io.ReaderAt
	offset int64
	buffer []byte
}

// read returns the table's i-th segment, which must be next, with all its
// checksums checked. The result is valid until the next call.
func (r *segmentReader) read(t *format.Table, i uint64) (*format.Head, []byte, error) {
	r.buffer = r.buffer[:0]
	if err := r.readUpTo(t.HeadSize(i)); err != nil {
		return nil, nil, err
	}
	head, err := t.ParseHead(i, r.buffer)
	if err != nil {
		return nil, nil, err
	}
	if err := r.readUpTo(int(head.Size)); err != nil {
		return nil, nil, err
	}
	for j, block := range head.Blocks {
		if err := head.CheckBlock(j, r.buffer[block.Offset:][:block.Size]); err != nil {
			return nil, nil, err
		}
	}
	r.offset += int64(head.Size)
	return head, r.buffer, nil
}

func (r *segmentReader) readUpTo(size int) error {
	have := len(r.buffer)
	r.buffer = slices.Grow(r.buffer, size-have)[:size]
	n, err := r.src.ReadAt(r.buffer[have:], r.offset+int64(have))
	switch {
	case have+n == size:
		return nil
	case errors.Is(err, io.EOF):
		return fmt.Errorf("%w: it ends within a segment", format.ErrTruncated)
	}
	return err
}
