package write

import (
	"context"
	"fmt"
	"io"
	"os"
)

const (
	spoolBlock  = 256 << 10
	spoolBlocks = 64 // so many are kept in memory
)

// A spool keeps bytes that must follow a header which depends on them: the
// first in memory, and the rest in a temporary file.
type spool struct {
	dir    string
	blocks [][]byte
	tail   []byte // what follows the file, until it makes a block
	file   *os.File
	inFile int // blocks
}

func (s *spool) add(b []byte) error {
	for len(b) > 0 {
		if s.tail == nil {
			s.tail = make([]byte, 0, spoolBlock)
		}
		n := min(len(b), spoolBlock-len(s.tail))
		s.tail, b = append(s.tail, b[:n]...), b[n:]
		switch {
		case len(s.tail) < spoolBlock:
		case len(s.blocks) < spoolBlocks:
			s.blocks, s.tail = append(s.blocks, s.tail), nil
		default:
			if err := s.spill(); err != nil {
				return fmt.Errorf("cannot keep the matrix in a temporary file: %w", err)
			}
		}
	}
	return nil
}

func (s *spool) spill() (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp(s.dir, ".orbitcat-*.tmp"); err != nil {
			return err
		}
		_ = os.Remove(s.file.Name()) // where an open file can lose its name, not even a kill leaves it behind
	}
	_, err = s.file.Write(s.tail)
	s.tail = s.tail[:0]
	s.inFile++
	return err
}

func (s *spool) copyTo(ctx context.Context, w io.Writer) error {
	for _, block := range s.blocks {
		if _, err := w.Write(block); err != nil {
			return err
		}
	}
	block := make([]byte, min(s.inFile, 1)*spoolBlock)
	for i := range int64(s.inFile) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if _, err := s.file.ReadAt(block, i*spoolBlock); err != nil {
			return err
		}
		if _, err := w.Write(block); err != nil {
			return err
		}
	}
	_, err := w.Write(s.tail)
	return err
}

func (s *spool) discard() {
	if s.file != nil {
		_, _ = s.file.Close(), os.Remove(s.file.Name()) // the content is no longer wanted
	}
}
