// Package spool keeps bytes until they are read again: in memory while there is
// room, and otherwise in a temporary file.
package spool

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"sync/atomic"
)

const blockBytes = 64 << 10

// A Room is the memory that some spools share. It is safe for concurrent use.
type Room struct {
	dir  string
	left atomic.Int64
}

// NewRoom returns a room of some bytes, whose spools keep their files in dir,
// or in the system's folder for them if dir is empty.
func NewRoom(bytes int64, dir string) *Room {
	r := &Room{dir: dir}
	r.left.Store(bytes)
	return r
}

// New returns an empty spool, which the caller must discard.
func (r *Room) New() *Spool { return &Spool{room: r} }

// Of returns a spool that holds b, and needs no discarding.
func Of(b []byte) *Spool { return &Spool{tail: b} }

// A Spool holds bytes in blocks. Once it is written, several goroutines may read it.
type Spool struct {
	room   *Room
	blocks []block
	tail   []byte // what follows them
	file   *os.File
	size   int64 // of the file
}

// A block is in memory, or else in the file.
type block struct {
	held       []byte
	start, end int64
}

// Add appends a copy of b, which will lie within one block.
func (s *Spool) Add(b []byte) error {
	if len(s.tail)+len(b) > blockBytes && len(s.tail) > 0 {
		if err := s.seal(); err != nil {
			return fmt.Errorf("cannot keep results in a temporary file: %w", err)
		}
	}
	s.tail = append(s.tail, b...)
	return nil
}

func (s *Spool) seal() (err error) {
	tail, size := s.tail, int64(len(s.tail))
	s.tail = tail[:0]
	if s.room.left.Add(-size) >= 0 {
		s.blocks = append(s.blocks, block{held: slices.Clone(tail)})
		return nil
	}
	s.room.left.Add(size)
	if s.file == nil {
		if s.file, err = os.CreateTemp(s.room.dir, ".orbitcat-*.tmp"); err != nil {
			return err
		}
		_ = os.Remove(s.file.Name()) // where an open file can lose its name, not even a kill leaves it behind
	}
	s.blocks, s.size = append(s.blocks, block{start: s.size, end: s.size + size}), s.size+size
	_, err = s.file.Write(tail)
	return err
}

// A Reader reads a spool's blocks in turn.
type Reader struct {
	spool  *Spool
	next   int
	buffer []byte
}

// Reader returns a reader at the first block.
func (s *Spool) Reader() Reader { return Reader{spool: s} }

// Next returns a block, which is valid until the next call, or no bytes at the end.
func (r *Reader) Next() ([]byte, error) {
	s := r.spool
	switch r.next++; {
	case r.next > len(s.blocks)+1:
		return nil, nil
	case r.next > len(s.blocks):
		return s.tail, nil
	}
	b := s.blocks[r.next-1]
	if b.held != nil {
		return b.held, nil
	}
	r.buffer = slices.Grow(r.buffer[:0], int(b.end-b.start))[:b.end-b.start]
	if _, err := s.file.ReadAt(r.buffer, b.start); err != nil {
		return nil, fmt.Errorf("cannot read results back from a temporary file: %w", err)
	}
	return r.buffer, nil
}

// CopyTo writes all the bytes to w.
func (s *Spool) CopyTo(ctx context.Context, w io.Writer) error {
	for r := s.Reader(); ctx.Err() == nil; {
		b, err := r.Next()
		if len(b) == 0 {
			return err
		}
		if _, err := w.Write(b); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// Discard empties the spool, and gives back its room and its file.
func (s *Spool) Discard() {
	for _, b := range s.blocks {
		s.room.left.Add(int64(len(b.held)))
	}
	if s.file != nil {
		_, _ = s.file.Close(), os.Remove(s.file.Name()) // the content is no longer wanted
	}
	*s = Spool{room: s.room}
}
