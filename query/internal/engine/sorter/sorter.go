// Package sorter sums counts by form, within a budget of memory, and returns
// them in the order of the output. Forms are packed into words and summed in a
// hash table. A table that is full is sorted and goes to a temporary file as a
// run, and the runs are merged at the end.
package sorter

import (
	"context"
	"errors"
	"iter"
	"unsafe"

	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

// A record is a key and then its count. Each size gets code of its own, with
// the loops over its words unrolled.
type record interface {
	[2]uint64 | [3]uint64 | [4]uint64 | [6]uint64 | [10]uint64 | [18]uint64
}

func keySizes() [6]int { return [...]int{1, 2, 3, 5, 9, 17} }

// MaxWords is the length of the longest key.
const MaxWords = 17

// ErrOverflow reports a sum that does not fit in a record.
var ErrOverflow = errors.New("a root lies in 2^64 subgraphs or more, which is too many to count by listing them")

// A Sorter is one goroutine's sums.
type Sorter interface {
	// Add adds records: each is a key of the layout, and a count above 0.
	Add(ctx context.Context, records []uint64) error
	// Len returns the number of keys in memory.
	Len() int
	// Reset forgets the sums and removes any temporary files.
	Reset()

	sort()
	merge(ctx context.Context, with []Sorter) iter.Seq2[[]uint64, error]
}

// MaxBytes is the most that a sorter holds, however much memory there is.
const MaxBytes = 1 << 30

// New returns a sorter that holds at most about the given bytes; 0 is no limit.
func New(l *KeyLayout, memory int64) Sorter {
	if memory <= 0 || memory > MaxBytes {
		memory = MaxBytes
	}
	switch l.Words {
	case 1:
		return newTable[[2]uint64](memory)
	case 2:
		return newTable[[3]uint64](memory)
	case 3:
		return newTable[[4]uint64](memory)
	case 5:
		return newTable[[6]uint64](memory)
	case 9:
		return newTable[[10]uint64](memory)
	}
	return newTable[[18]uint64](memory)
}

// words returns the records as words.
func words[R record](records []R) []uint64 {
	var r R
	return unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.SliceData(records))), len(records)*len(r))
}

// recordsOf is the inverse of words.
func recordsOf[R record](words []uint64) []R {
	var r R
	return unsafe.Slice((*R)(unsafe.Pointer(unsafe.SliceData(words))), len(words)/len(r))
}

// partLen is the number of entries that are handed on at a time. They stay in
// the processor's cache until they are written.
const partLen = 2048

// A Result turns sums into the entries of a tally.Streamer.
type Result struct {
	Table   tally.Table
	entries []tally.Entry
}

// Begin starts on a root.
func (r *Result) Begin() {
	r.Table.Reset()
	r.entries = r.entries[:0]
}

// Entries returns what has not been handed on.
func (r *Result) Entries() []tally.Entry { return r.entries }

// Drain appends the totals of some sorters of one layout, ascending, and resets
// them. If part is not nil, it is handed the entries whenever there are many.
func (r *Result) Drain(ctx context.Context, l *KeyLayout, sorters []Sorter, part func([]tally.Entry) error) error {
	defer func() {
		for _, s := range sorters {
			s.Reset()
		}
	}()
	if len(sorters) == 1 {
		sorters[0].sort()
	} else {
		schedule.Tasks(len(sorters), len(sorters), func(i int) { sorters[i].sort() })
	}
	for records, err := range sorters[0].merge(ctx, sorters[1:]) {
		if err != nil {
			return err
		}
		for ; len(records) > 0; records = records[l.Words+1:] {
			if len(r.entries) >= partLen && part != nil {
				if err := part(r.entries); err != nil {
					return err
				}
				r.Begin()
			}
			pattern, form := r.Table.Append(len(l.Fields))
			flipped := l.Unpack(form, records)
			r.entries = bulk.Push(r.entries, tally.Entry{Count: tally.Of(records[l.Words]), Pattern: pattern, Flipped: flipped})
		}
	}
	return nil
}
