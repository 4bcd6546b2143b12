// Package parts cuts a count into parts, which separate runs write to files, and
// adds those up again.
//
// A part holds what the engines give: the induced counts by canonical form, or the
// tables that they come from. Derivations, numbers and formats are left to the join,
// which is an ordinary run whose engine reads the parts. So it writes the bytes of an
// uncut run.
//
// The small graphs of a collection are dealt to the parts whole. Each large graph is
// divided as its engine says (see tally.Part), or else by its roots.
//
// A file has these sections. Fixed numbers are little-endian.
//
//	magic     "orbitcat part\n"
//	blocks    of entries or of cells, in any order
//	index     for each block: its graph, its place plus 1 and its length, as varints
//	manifest  JSON
//	footer    where the index and the manifest start, and the xxhash of all before that: 8 bytes each
//
// A block of entries holds some of those at the root with that place among its graph's
// roots. They are sorted if several parts have that root, or if there are very many.
// A block of cells has the place -1, and is the next piece of the graph's tables.
package parts

import (
	"encoding/binary"
	"errors"
	"math/bits"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

const (
	magic       = "orbitcat part\n"
	footerBytes = 24

	// The most that a block holds.
	blockEntries = 1 << 11
	blockCells   = 1 << 16
)

// A manifest says which part of which count a file is.
type manifest struct {
	Part, Parts int
	Count       fingerprint
	// Divided has the large graphs of the count.
	Divided map[int]division
}

// A division says how a graph's work is divided.
type division struct {
	tally.Method
	Tables bool // the blocks hold cells, and Name is the engine's
}

var errMalformed = errors.New("its contents are malformed")

// A reader takes varints from some bytes. After a fault it gives zeros.
type reader struct {
	rest   []byte
	failed bool
}

func (r *reader) number() uint64 {
	x, size := binary.Uvarint(r.rest)
	if size <= 0 {
		r.rest, r.failed = nil, true
		return 0
	}
	r.rest = r.rest[size:]
	return x
}

// The flags of an entry.
const (
	flippedFlag = 1 << iota
	wideFlag
	flagBits = iota
)

// appendEntries encodes each entry as: the length of its form, and its flags; how
// much of that the last form shares; the rest of the form; and the count, in one or two words.
func appendEntries(dst []byte, entries []tally.Entry, table *tally.Table) []byte {
	var last graphlet.Form
	for _, e := range entries {
		form, shared := table.Form(e.Pattern), 0
		for shared < min(len(form), len(last)) && form[shared] == last[shared] {
			shared++
		}
		head := uint64(len(form)) << flagBits
		if e.Flipped {
			head |= flippedFlag
		}
		if e.Count.Hi != 0 {
			head |= wideFlag
		}
		dst = append(binary.AppendUvarint(dst, head), byte(shared))
		for _, colour := range form[shared:] {
			dst = binary.AppendUvarint(dst, uint64(colour))
		}
		dst, last = binary.AppendUvarint(dst, e.Count.Lo), form
		if e.Count.Hi != 0 {
			dst = binary.AppendUvarint(dst, e.Count.Hi)
		}
	}
	return dst
}

// A row is an entry with its form.
type row struct {
	form    graphlet.Form
	flipped bool
	count   tally.Count
}

// next replaces the row by the one that follows it.
func (r *reader) next(row *row) {
	head, shared := r.number(), r.number()
	length := head >> flagBits
	if length > graphlet.MaxOrder*graphlet.MaxOrder || shared > min(length, uint64(len(row.form))) {
		r.rest, r.failed = nil, true
		return
	}
	row.form = row.form[:shared]
	for range length - shared {
		row.form = append(row.form, uint16(r.number()))
	}
	row.flipped, row.count = head&flippedFlag != 0, tally.Of(r.number())
	if head&wideFlag != 0 {
		row.count.Hi = r.number()
	}
}

// compareRows sorts as a tally.Streamer does.
func compareRows(a, b *row) int {
	if len(a.form) != len(b.form) {
		return len(a.form) - len(b.form)
	}
	switch order := slices.Compare(a.form, b.form); {
	case order != 0 || a.flipped == b.flipped:
		return order
	case a.flipped:
		return 1
	}
	return -1
}

// appendCells encodes each cell that is not zero, after the number of zeros before it.
func appendCells[T uint32 | uint64](dst []byte, cells []T) []byte {
	var zeros uint64
	for _, cell := range cells {
		if cell == 0 {
			zeros++
		} else {
			dst, zeros = binary.AppendUvarint(binary.AppendUvarint(dst, zeros), uint64(cell)), 0
		}
	}
	return dst
}

// addCells adds the rest of r, as appendCells made it, to some cells.
func addCells[T uint32 | uint64](r *reader, cells []T) {
	for len(r.rest) > 0 {
		zeros, cell := r.number(), r.number()
		if zeros >= uint64(len(cells)) {
			r.failed = true
			return
		}
		cells[zeros] += T(cell)
		cells = cells[zeros+1:]
	}
}

func appendCounts(dst []byte, counts []tally.Count) []byte {
	for _, c := range counts {
		dst = binary.AppendUvarint(binary.AppendUvarint(dst, c.Lo), c.Hi)
	}
	return dst
}

func addCounts(r *reader, counts []tally.Count) {
	for i, c := range counts {
		counts[i] = c.Add(tally.Count{Lo: r.number(), Hi: r.number()})
	}
}

// sum returns a + b, and whether that fits in a Count.
func sum(a, b tally.Count) (_ tally.Count, fits bool) {
	lo, carry := bits.Add64(a.Lo, b.Lo, 0)
	hi, carry := bits.Add64(a.Hi, b.Hi, carry)
	return tally.Count{Lo: lo, Hi: hi}, carry == 0
}
