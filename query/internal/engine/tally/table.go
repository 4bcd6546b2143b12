package tally

import (
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/bulk"
)

// tableLimit is the number of forms past which a table is worth emptying, so
// that memory stays flat on hosts where few patterns recur.
const tableLimit = 1 << 20

// A Table gives small consecutive numbers to the forms that one worker has
// met, so that facts about a form can be memoised in slices. The zero Table is
// empty and ready to use.
type Table struct {
	entries []uint16
	ends    []int
	slots   []tableSlot
	spare   []tableSlot // memory for slots
	epoch   int
}

type tableSlot struct {
	hash uint32
	next int32 // the pattern plus 1, or 0 in a free slot
}

// Len returns the number of forms.
func (t *Table) Len() int { return len(t.ends) }

// Epoch changes whenever the table is emptied, which voids all that was
// memoised by pattern.
func (t *Table) Epoch() int { return t.epoch }

// Form returns a pattern's form, which the caller must not change.
func (t *Table) Form(pattern int32) graphlet.Form {
	start, end := 0, t.ends[pattern]
	if pattern > 0 {
		start = t.ends[pattern-1]
	}
	return t.entries[start:end:end]
}

// Intern returns the pattern of a form, adding a copy of it if it is new.
func (t *Table) Intern(form graphlet.Form) int32 {
	if 2*len(t.ends) >= len(t.slots) {
		t.grow()
	}
	var h uint64
	for _, c := range form {
		h = h*0x100000001b3 + uint64(c) + 1
	}
	hash := uint32((h ^ h>>29) * 0x9e3779b97f4a7c15 >> 32)
	mask := uint32(len(t.slots) - 1)
	for i := hash & mask; ; i = (i + 1) & mask {
		s := &t.slots[i]
		if s.next == 0 {
			t.entries = append(bulk.Grow(t.entries, len(form)), form...)
			t.ends = bulk.Push(t.ends, len(t.entries))
			*s = tableSlot{hash, int32(len(t.ends))}
		} else if s.hash != hash || !slices.Equal(t.Form(s.next-1), form) {
			continue
		}
		return s.next - 1
	}
}

// Ascending reports whether the forms were appended, and not interned.
func (t *Table) Ascending() bool { return len(t.slots) == 0 }

// Append adds a form of the given length, for the caller to fill in. Forms must
// be appended in the order of the rows, and not interned too before the next Reset.
func (t *Table) Append(length int) (pattern int32, form graphlet.Form) {
	start := len(t.entries)
	t.entries = bulk.Grow(t.entries, length)[:start+length]
	t.ends = bulk.Push(t.ends, len(t.entries))
	return int32(len(t.ends) - 1), t.entries[start:]
}

func (t *Table) grow() {
	old := t.slots
	t.slots, t.spare = bulk.Resize(t.spare, max(256, 4*len(old))), old
	clear(t.slots)
	mask := uint32(len(t.slots) - 1)
	for _, s := range old {
		if s.next == 0 {
			continue
		}
		i := s.hash & mask
		for t.slots[i].next != 0 {
			i = (i + 1) & mask
		}
		t.slots[i] = s
	}
}

// Trim empties the table if it has grown large, and reports whether it did.
// A worker calls it between roots.
func (t *Table) Trim() bool {
	if len(t.ends) < tableLimit {
		return false
	}
	t.Reset()
	return true
}

// Reset empties the table. A worker calls it between roots.
func (t *Table) Reset() {
	t.entries, t.ends, t.slots = t.entries[:0], t.ends[:0], t.slots[:0]
	t.epoch++
}
