package writer

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"orbitcat/catalogue/internal/format"
	"orbitcat/catalogue/internal/sparse"
)

// unsound tells faults in a file's bytes from failures to read them.
func unsound(err error) bool {
	return errors.Is(err, format.ErrDamaged) || errors.Is(err, format.ErrTruncated) || errors.Is(err, format.ErrNotCatalogue)
}

// readHeader returns a file's header and, if it is sparse, its description.
func readHeader(src io.ReaderAt) (h *format.Header, description []byte, err error) {
	b := make([]byte, format.HeaderSize+sparse.LengthSize)
	n, err := src.ReadAt(b, 0)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, nil, err
	}
	if h, err = format.ParseHeader(b[:n]); err != nil || h.Content == format.Whole {
		return h, nil, err
	}
	r := segmentReader{src: src, offset: format.HeaderSize}
	if err := r.readUpTo(sparse.DescriptionSize([sparse.LengthSize]byte(b[format.HeaderSize:]))); err != nil {
		return nil, nil, err
	}
	_, err = sparse.ParseDescription(h.Spec, r.buffer)
	return h, r.buffer, err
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
	if err := r.readUpTo(uint64(t.HeadSize(i))); err != nil {
		return nil, nil, err
	}
	head, err := t.ParseHead(i, r.buffer)
	if err != nil {
		return nil, nil, err
	}
	if err := r.readUpTo(head.Size); err != nil {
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

// readSparseHead returns the number and the length of the next segment.
func (r *segmentReader) readSparseHead(l *sparse.Layout) (number, size uint64, err error) {
	r.buffer = r.buffer[:0]
	if err := r.readUpTo(sparse.SegmentHeadSize); err != nil {
		return 0, 0, err
	}
	return l.ParseSegmentHead(r.buffer)
}

// readSparse is read for a sparse file.
func (r *segmentReader) readSparse(l *sparse.Layout) (number uint64, segment []byte, err error) {
	number, size, err := r.readSparseHead(l)
	if err == nil {
		err = r.readUpTo(size)
	}
	if err == nil {
		_, err = sparse.SplitSegment(r.buffer)
	}
	if err != nil {
		return 0, nil, err
	}
	r.offset += int64(size)
	return number, r.buffer, nil
}

// readUpTo fills the buffer to a size. It reads in steps, as a damaged file may
// claim any size.
func (r *segmentReader) readUpTo(size uint64) error {
	for have := len(r.buffer); uint64(have) < size; have = len(r.buffer) {
		more := int(min(size-uint64(have), 1<<20))
		r.buffer = slices.Grow(r.buffer, more)[:have+more]
		switch n, err := r.src.ReadAt(r.buffer[have:], r.offset+int64(have)); {
		case n == more:
		case errors.Is(err, io.EOF):
			return fmt.Errorf("%w: it ends within a segment", format.ErrTruncated)
		default:
			return err
		}
	}
	return nil
}
