package sorter

import (
	"bufio"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"iter"
	"os"
)

const (
	// mergeWidth runs are merged into one of the next level, so that the buffers
	// of the final merge stay small however little memory there is.
	mergeWidth  = 32
	bufferBytes = 16 << 10
	blockLen    = 256 // records that are decoded, or merged, at a time
)

// runs holds sorted runs of records in temporary files, one for each level. A
// record is written as varints: the bits in which each word of its key differs
// from the last key, and its count.
type runs[R record] struct{ levels []*level }

type level struct {
	file *os.File
	ends []int64 // of its runs
}

func spillError(err error) error {
	return fmt.Errorf("cannot keep counts in a temporary file (TMPDIR names another folder, and more memory needs less room): %w", err)
}

func (rs *runs[R]) add(ctx context.Context, sorted []R) error {
	err := rs.write(0, func(yield func([]R, error) bool) { yield(sorted, nil) })
	for depth := 0; err == nil && len(rs.levels[depth].ends) == mergeWidth; depth++ {
		l := rs.levels[depth]
		if err = rs.write(depth+1, mergeSources(ctx, sourcesOf[R](l))); err == nil {
			l.ends = l.ends[:0]
			err = l.file.Truncate(0)
		}
	}
	if err != nil && ctx.Err() == nil {
		return spillError(err)
	}
	return err
}

func (rs *runs[R]) write(depth int, blocks iter.Seq2[[]R, error]) error {
	if depth == len(rs.levels) {
		file, err := os.CreateTemp("", ".orbitcat-*.tmp")
		if err != nil {
			return err
		}
		_ = os.Remove(file.Name()) // where an open file can lose its name, not even a kill leaves it behind
		rs.levels = append(rs.levels, &level{file: file})
	}
	l := rs.levels[depth]
	var end int64
	if len(l.ends) > 0 {
		end = l.ends[len(l.ends)-1]
	}
	out := bufio.NewWriterSize(io.NewOffsetWriter(l.file, end), 4*bufferBytes)
	var last R
	var text []byte
	for block, err := range blocks {
		if err != nil {
			return err
		}
		for _, r := range block {
			text, last[len(last)-1] = text[:0], 0
			for i := range len(r) {
				text = binary.AppendUvarint(text, r[i]^last[i])
			}
			out.Write(text)
			last, end = r, end+int64(len(text))
		}
	}
	l.ends = append(l.ends, end)
	return out.Flush()
}

func (rs *runs[R]) remove() {
	for _, l := range rs.levels {
		_, _ = l.file.Close(), os.Remove(l.file.Name()) // the content is no longer wanted
	}
	rs.levels = nil
}

// sourcesOf returns a source for each run of a level.
func sourcesOf[R record](l *level) (sources []*source[R]) {
	var start int64
	for _, end := range l.ends {
		in := bufio.NewReaderSize(io.NewSectionReader(l.file, start, end-start), bufferBytes)
		block, left := make([]R, blockLen), end-start
		var last R
		sources = append(sources, &source[R]{more: func() ([]R, error) {
			text, err := in.Peek(int(min(left, bufferBytes)))
			n, at := 0, 0
			for ; err == nil && n < blockLen && at < len(text) && (int64(len(text)) == left || len(text)-at >= len(last)*binary.MaxVarintLen64); n++ {
				last[len(last)-1] = 0
				for i := range len(last) {
					x, size := binary.Uvarint(text[at:])
					if size <= 0 {
						return nil, io.ErrUnexpectedEOF
					}
					last[i], at = last[i]^x, at+size
				}
				block[n] = last
			}
			_, _ = in.Discard(at) // these have been peeked at
			left -= int64(at)
			return block[:n], err
		}})
		start = end
	}
	return sources
}
