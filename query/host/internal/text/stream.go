package text

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"sync/atomic"
	"unsafe"

	"orbitcat/query/internal/bulk"
)

const (
	bom        = "\xef\xbb\xbf"
	blockSize  = 128 << 10 // stays in a core's cache between reading and parsing
	sampleSize = 32 << 10
)

// A Stream is a file being read. After any calls of Peek, Sample and Skip, it is
// read in one way: by Block, by Line or by All.
//
// Raw text is as it came. Clean text is valid UTF-8 without zero bytes, whose
// lines end in LF or CRLF.
type Stream struct {
	File *io.SectionReader // the same input, if it is a regular file; see Seekable

	ctx      context.Context
	r        io.Reader
	release  func()
	expander *expander // nil unless the input is compressed
	pending  []byte    // read from r but not handed out
	eof      bool
	onlyUTF8 bool
	decoded  bool // from an encoding that was named, which may be the wrong one
	marked   bool
	recoded  atomic.Bool

	lines       int    // handed out or skipped
	buffer, cur []byte // Line's block, and what is left of it
	err         error  // what ended Line
}

// Close frees the decompressor. It does not close the underlying reader.
func (s *Stream) Close() {
	if s.release != nil {
		s.release()
	}
}

// Cancelled returns the error of the context that the stream was opened with.
func (s *Stream) Cancelled() error { return s.ctx.Err() }

// Marked reports whether the text itself showed its encoding, whichever was named.
func (s *Stream) Marked() bool { return s.marked }

// Recoded reports whether some line was taken to be Windows-1252.
func (s *Stream) Recoded() bool { return s.recoded.Load() }

// fill appends to b until it has n bytes or the input ends.
func (s *Stream) fill(b []byte, n int) ([]byte, error) {
	for len(b) < n && !s.eof {
		if err := s.ctx.Err(); err != nil {
			return b, err
		}
		if cap(b) < n {
			b = append(bulk.Make[byte](n)[:0], b...)
		}
		got, err := s.r.Read(b[len(b):n])
		b = b[:len(b)+got]
		if s.eof = errors.Is(err, io.EOF); err != nil && !s.eof {
			return b, err
		}
	}
	return b, nil
}

// Peek returns the next n raw bytes, or all that are left, and keeps them.
func (s *Stream) Peek(n int) (b []byte, err error) {
	s.pending, err = s.fill(s.pending, n)
	return s.pending[:min(n, len(s.pending))], err
}

// Sample returns some whole, clean lines from the start and keeps them. It also
// reports whether they are all there is.
func (s *Stream) Sample() (sample []byte, whole bool, err error) {
	for size := sampleSize; ; size = min(8*size, MaxLine+2) {
		if sample, err = s.Peek(size); err != nil {
			return nil, false, err
		}
		if whole = len(sample) < size; !whole {
			sample = sample[:wholeLines(sample)]
		}
		if sample, err = s.Clean(sample, 1); err != nil || whole || hasRows(sample) {
			return sample, whole, err
		}
		if size > MaxLine {
			if len(sample) == 0 {
				return nil, false, Errorf(1, "%w", ErrLongLine)
			}
			return sample, false, nil
		}
	}
}

// hasRows reports whether there are enough lines, other than comments and empty
// ones, to judge a table by.
func hasRows(clean []byte) bool {
	wanted := 32
	for line := range bytes.Lines(clean) {
		if line = bytes.TrimSpace(line); len(line) > 0 && line[0] != '#' && line[0] != '%' {
			if wanted--; wanted == 0 {
				return true
			}
		}
	}
	return false
}

// Skip drops the first n lines, which Sample must have covered.
func (s *Stream) Skip(n int) {
	for ; s.lines < n; s.lines++ {
		end := bytes.IndexAny(s.pending, "\r\n")
		switch {
		case end < 0:
			s.pending = nil
		case bytes.HasPrefix(s.pending[end:], []byte("\r\n")):
			s.pending = s.pending[end+2:]
		default:
			s.pending = s.pending[end+1:]
		}
	}
}

// wholeLines returns the length of the lines that surely end within raw text.
func wholeLines(raw []byte) int {
	end := bytes.LastIndexByte(raw, '\n') + 1
	if end < len(raw) {
		end += bytes.LastIndexByte(raw[end:len(raw)-1], '\r') + 1
	}
	return end
}

// ErrLongLine is the cause for a line of more than MaxLine bytes.
var ErrLongLine = errors.New("the line is longer than the limit of 16 MiB")

// Block returns the next run of whole raw lines in buffer, which it may grow,
// and reports whether it is the last.
func (s *Stream) Block(buffer []byte) (block []byte, last bool, err error) {
	if len(s.pending) > blockSize {
		block, s.pending = s.pending, nil // too large to be worth copying
	} else {
		if cap(buffer) < blockSize && !s.eof {
			buffer = bulk.Make[byte](blockSize)
		}
		block = append(buffer[:0], s.pending...)
	}
	for size := max(blockSize, min(2*len(block), MaxLine+2)); ; size = min(4*size, MaxLine+2) {
		if block, err = s.fill(block, size); err != nil {
			return nil, false, err
		}
		if s.eof {
			s.pending = nil
			return block, true, nil
		}
		if end := wholeLines(block); end > 0 {
			s.pending = append(s.pending[:0], block[end:]...)
			return block[:end], false, nil
		}
		if len(block) > MaxLine+1 {
			return nil, false, ErrLongLine
		}
	}
}

// Unread puts back the end of the last block, to start the next.
func (s *Stream) Unread(rest []byte) { s.pending = slices.Concat(rest, s.pending) }

// Line returns the next clean line without its end, valid until the next call.
// When it reports false, Err says whether the input simply ended.
func (s *Stream) Line() ([]byte, bool) {
	if len(s.cur) == 0 {
		if s.err != nil || s.eof && len(s.pending) == 0 {
			return nil, false
		}
		if s.buffer, _, s.err = s.Block(s.buffer); s.err == nil {
			s.cur, s.err = s.Clean(s.buffer, s.lines+1)
		} else if errors.Is(s.err, ErrLongLine) {
			s.err = Errorf(s.lines+1, "%w", s.err)
		}
		if len(s.cur) == 0 {
			return nil, false
		}
	}
	line := s.cur
	if end := bytes.IndexByte(line, '\n'); end >= 0 {
		line, s.cur = line[:end], line[end+1:]
	} else {
		s.cur = nil
	}
	s.lines++
	if n := len(line); n > 0 && line[n-1] == '\r' {
		line = line[:n-1]
	}
	return line, true
}

// Pair takes the next line if it is at hand and is just two numbers below limit
// with a space between. It is a short cut: any other line is left to Line.
func (s *Stream) Pair(limit int32) (pair [2]int32, ok bool) {
	rest := s.cur
	for i, end := range [2]byte{' ', '\n'} {
		n, value := 0, int32(0)
		for ; n < min(len(rest), 9) && rest[n]-'0' < 10; n++ {
			value = 10*value + int32(rest[n]-'0')
		}
		if n == 0 || n == len(rest) || rest[n] != end || value >= limit {
			return pair, false
		}
		pair[i], rest = value, rest[n+1:]
	}
	s.cur = rest
	s.lines++
	return pair, true
}

// Err returns the error that ended Line, if any.
func (s *Stream) Err() error { return s.err }

// Lines returns the number of lines skipped or returned by Line.
func (s *Stream) Lines() int { return s.lines }

// Errorf returns an error about the last line returned. If reading has failed,
// it returns that failure, as the true cause.
func (s *Stream) Errorf(format string, args ...any) error {
	if s.err != nil {
		return s.err
	}
	return Errorf(max(s.lines, 1), format, args...)
}

// Reader returns the rest of the input as raw bytes.
func (s *Stream) Reader() io.Reader { return s.rest() }

// All returns the rest of the input as clean text, which the caller may change.
func (s *Stream) All() ([]byte, error) {
	all, err := s.raw()
	if err != nil {
		return nil, err
	}
	return s.Clean(all, s.lines+1)
}

func (s *Stream) raw() ([]byte, error) {
	// Pieces are joined at the end, as one growing buffer would be copied often.
	pieces, size := [][]byte{s.pending}, len(s.pending)
	for !s.eof {
		piece, err := s.fill(nil, min(max(blockSize, size), MaxLine))
		if err != nil {
			return nil, err
		}
		pieces, size = append(pieces, piece), size+len(piece)
	}
	all := bulk.Make[byte](size)[:0]
	for _, piece := range pieces {
		all = append(all, piece...)
	}
	s.pending = nil
	return all, nil
}

// Freeze returns as a string, without a copy, text from All that will not be
// changed again.
func Freeze(all []byte) string { return unsafe.String(unsafe.SliceData(all), len(all)) }
