// Package runs is an external merge sort for records that add up. A caller sorts as
// many records as fit in memory, and appends them to a Pile as a run. The pile keeps
// its runs in temporary files, and Merge reads them back as one ascending sequence.
//
// The package moves blocks of records and never looks inside one. The loops over
// records are in a Format, so that each caller's are compiled for its own records.
package runs

import (
	"context"
	"fmt"
	"os"
	"slices"
	"unsafe"
)

// blockBytes is the size in memory from which records are stored as a block.
const blockBytes = 16 << 10

// A Format says how blocks of records are merged and stored. A record may be one T,
// or several, such as the bytes of a key. A block always holds whole records.
type Format[T any] struct {
	// Merge appends records of a and b to dst, ascending, until one of the two has
	// none left, and returns what is left of each. Two with equal keys become one.
	Merge func(dst, a, b []T) (merged, restOfA, restOfB []T)
	// Encode appends a block to dst, and Decode appends the records of such bytes.
	Encode func(dst []byte, block []T) []byte
	Decode func(dst []T, data []byte) []T
}

// Bytes returns the format of records that are stored as they are.
func Bytes(merge func(dst, a, b []byte) (merged, restOfA, restOfB []byte)) Format[byte] {
	verbatim := func(dst, data []byte) []byte { return append(dst, data...) }
	return Format[byte]{merge, verbatim, verbatim}
}

// A Run returns its next block of records, which is valid until the next call, or
// no records at its end. The keys of a run ascend strictly.
type Run[T any] func() ([]T, error)

// Merge returns the run of all records of some runs. It fails once ctx is done.
func Merge[T any](ctx context.Context, f Format[T], runs []Run[T]) Run[T] {
	switch len(runs) {
	case 0:
		return func() ([]T, error) { return nil, nil }
	case 1:
		return func() ([]T, error) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			return runs[0]()
		}
	}
	halves := [2]Run[T]{Merge(ctx, f, runs[:len(runs)/2]), Merge(ctx, f, runs[len(runs)/2:])}
	var next [2][]T
	var merged []T
	return func() (_ []T, err error) {
		for i := range halves {
			if len(next[i]) > 0 || halves[i] == nil {
				continue
			}
			if next[i], err = halves[i](); err != nil {
				return nil, err
			} else if len(next[i]) == 0 {
				halves[i] = nil
			}
		}
		for i, block := range next {
			if len(next[1-i]) == 0 {
				next[i] = nil
				return block, nil
			}
		}
		merged, next[0], next[1] = f.Merge(merged[:0], next[0], next[1])
		return merged, nil
	}
}

// A Pile keeps runs. Whenever Width runs have been merged equally often, they are
// merged into one, so that there are never many. Set the exported fields before its
// first use, and close it after its last. While nothing is appended, several
// goroutines may read it.
type Pile[T any] struct {
	Format Format[T]
	Width  int    // at least 2
	Memory int64  // the bytes that it may hold before it turns to files
	Dir    string // of the files; if empty, the system's folder for temporary files

	levels  []*level
	tail    []T // the records that are not yet in a block
	encoded []byte
}

// A level holds the runs that have been merged equally often.
type level struct {
	runs [][]block
	open []block // of the run that is being written
	file *os.File
	size int64 // of the file
}

// A block is in memory, or else in its level's file.
type block struct {
	held       []byte
	start, end int64
}

// Append adds a few records to the current run, which they must continue.
func (p *Pile[T]) Append(records []T) error { return p.append(0, records) }

func (p *Pile[T]) append(depth int, records []T) error {
	p.tail = append(p.tail, records...)
	if len(p.tail)*int(unsafe.Sizeof(p.tail[0])) < blockBytes {
		return nil
	}
	return p.store(depth)
}

// store makes a block of the tail.
func (p *Pile[T]) store(depth int) (err error) {
	if depth == len(p.levels) {
		p.levels = append(p.levels, new(level))
	}
	if len(p.tail) == 0 {
		return nil
	}
	p.encoded, p.tail = p.Format.Encode(p.encoded[:0], p.tail), p.tail[:0]
	l, size := p.levels[depth], int64(len(p.encoded))
	if size <= p.Memory {
		l.open, p.Memory = append(l.open, block{held: slices.Clone(p.encoded)}), p.Memory-size
		return nil
	}
	if l.file == nil {
		if l.file, err = os.CreateTemp(p.Dir, ".orbitcat-*.tmp"); err != nil {
			return fileError(err)
		}
		_ = os.Remove(l.file.Name()) // where an open file can lose its name, not even a kill leaves it behind
	}
	l.open, l.size = append(l.open, block{start: l.size, end: l.size + size}), l.size+size
	_, err = l.file.Write(p.encoded)
	return fileError(err)
}

func fileError(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot sort in a temporary file (more memory needs less room, and TMPDIR may name another folder): %w", err)
}

// EndRun ends the current run. The next Append starts another.
func (p *Pile[T]) EndRun(ctx context.Context) error {
	for depth := 0; ; depth++ {
		if err := p.store(depth); err != nil {
			return err
		}
		l := p.levels[depth]
		l.runs, l.open = append(l.runs, l.open), nil
		if len(l.runs) < p.Width {
			return nil
		}
		for next := Merge(ctx, p.Format, p.runsOf(l)); ; {
			records, err := next()
			if err == nil && len(records) == 0 {
				break
			} else if err == nil {
				err = p.append(depth+1, records)
			}
			if err != nil {
				return err
			}
		}
		p.empty(l)
	}
}

// Runs returns a reader at the start of each run that has been ended.
func (p *Pile[T]) Runs() (runs []Run[T]) {
	for _, l := range p.levels {
		runs = append(runs, p.runsOf(l)...)
	}
	return runs
}

func (p *Pile[T]) runsOf(l *level) (runs []Run[T]) {
	for _, blocks := range l.runs {
		var read []byte
		var records []T
		runs = append(runs, func() ([]T, error) {
			if len(blocks) == 0 {
				return nil, nil
			}
			b := blocks[0]
			if b.held == nil {
				read = slices.Grow(read[:0], int(b.end-b.start))[:b.end-b.start]
				if _, err := l.file.ReadAt(read, b.start); err != nil {
					return nil, fileError(err)
				}
				b.held = read
			}
			blocks, records = blocks[1:], p.Format.Decode(records[:0], b.held)
			return records, nil
		})
	}
	return runs
}

// empty gives back the memory and the file of a level.
func (p *Pile[T]) empty(l *level) {
	for _, b := range slices.Concat(append(l.runs, l.open)...) {
		p.Memory += int64(len(b.held))
	}
	if l.file != nil {
		_, _ = l.file.Close(), os.Remove(l.file.Name()) // the content is no longer wanted
	}
	*l = level{}
}

// Close empties the pile, which may then be used again.
func (p *Pile[T]) Close() {
	for _, l := range p.levels {
		p.empty(l)
	}
	p.levels, p.tail = nil, p.tail[:0]
}
