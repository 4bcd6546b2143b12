package tally

import (
	"slices"

	"orbitcat/query/internal/bulk"
)

// Sums adds up entries by pattern. The zero value is empty.
type Sums struct {
	Table   Table
	entries []Entry
	at      []int32 // by slot: the place in entries, plus 1
}

func slot(e Entry) int {
	if e.Flipped {
		return 2*int(e.Pattern) + 1
	}
	return 2 * int(e.Pattern)
}

// Add adds an entry whose pattern is in s.Table.
func (s *Sums) Add(e Entry) {
	s.at = bulk.AtLeast(s.at, 2*s.Table.Len())
	if at := s.at[slot(e)]; at != 0 {
		s.entries[at-1].Count = s.entries[at-1].Count.Add(e.Count)
		return
	}
	s.entries = bulk.Push(s.entries, e)
	s.at[slot(e)] = int32(len(s.entries))
}

// AddAll adds entries that refer to another table.
func (s *Sums) AddAll(entries []Entry, table *Table) {
	for _, e := range entries {
		e.Pattern = s.Table.Intern(table.Form(e.Pattern))
		s.Add(e)
	}
}

// Take returns the sums that are not zero, which are valid until the next Add,
// and starts afresh.
func (s *Sums) Take() []Entry {
	entries := s.entries
	for _, e := range entries {
		s.at[slot(e)] = 0
	}
	s.entries = entries[:0]
	return slices.DeleteFunc(entries, func(e Entry) bool { return e.Count.IsZero() })
}
