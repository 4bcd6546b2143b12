package sparse

import (
	"fmt"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/internal/format"
)

// MaxKeySize is the length of the longest key.
const MaxKeySize = 2 * graphlet.MaxOrder * graphlet.MaxOrder

// The numbers that a header has for a table, as indices of a format.Count.
const (
	Forms = iota
	Blocks
)

// A Table is the list of the forms of one kind and order. A form's key is its
// entries, each in one byte or, if the type needs it, in two with the high one
// first. Keys sort as the forms do.
type Table struct {
	Kind       graphlet.Kind
	Order      int
	KeySize    int
	ParentSize int // the start of a key that the first Order-1 vertices make

	wide    bool
	highest graphlet.Form // the largest colour of each entry
}

// Tables has a catalogue's tables by kind and order, with nil for those it lacks.
type Tables [3][graphlet.MaxOrder + 1]*Table

// NewTables returns the tables of a spec.
func NewTables(s format.Spec) *Tables {
	t, width := s.Type, 1
	if max(t.VertexColours-1, t.EdgeColours) > 0xff {
		width = 2
	}
	highest := slices.Repeat(graphlet.Form{uint16(t.EdgeColours)}, graphlet.FormLen(t.Order, t.Directed))
	for v := range t.Order {
		highest[graphlet.Index(v, v, t.Directed)] = uint16(t.VertexColours - 1)
	}
	var tables Tables
	for kind := graphlet.Graphlet; kind <= graphlet.EdgeOrbit; kind++ {
		for order := t.Order; s.Has(kind, order); order-- {
			entries := graphlet.FormLen(order, t.Directed)
			tables[kind][order] = &Table{Kind: kind, Order: order, KeySize: width * entries,
				ParentSize: width * graphlet.FormLen(order-1, t.Directed), wide: width == 2, highest: highest[:entries]}
		}
	}
	return &tables
}

// All yields the tables in the file's order.
func (tables *Tables) All(yield func(*Table) bool) {
	for kind := range tables {
		for _, t := range tables[kind] {
			if t != nil && !yield(t) {
				return
			}
		}
	}
}

func (t *Table) String() string {
	return fmt.Sprintf("%s of order %d", format.KindName(t.Kind), t.Order)
}

// FormLen returns the number of entries in a form.
func (t *Table) FormLen() int { return len(t.highest) }

// PutKey sets key to that of a form of the table's order, ready to be sought. It
// reports whether the form's entries fit.
func (t *Table) PutKey(key *Key, f graphlet.Form) bool {
	key.pad(t.KeySize)
	if t.wide {
		for i, c := range f {
			key[2*i], key[2*i+1] = byte(c>>8), byte(c)
		}
		return true
	}
	var all uint16
	bytes := key[:len(f)]
	for i, c := range f {
		bytes[i], all = byte(c), all|c
	}
	return all <= 0xff
}

func (t *Table) entry(key []byte, i int) uint16 {
	if t.wide {
		return uint16(key[2*i])<<8 | uint16(key[2*i+1])
	}
	return uint16(key[i])
}

// PutForm is the inverse of PutKey.
func (t *Table) PutForm(f graphlet.Form, key []byte) {
	for i := range f {
		f[i] = t.entry(key, i)
	}
}

// within reports whether a key's colours lie within the type, from a byte on.
func (t *Table) within(key []byte, from int) bool {
	if t.wide {
		from /= 2
	}
	spare := 0
	for i := from; i < len(t.highest); i++ {
		spare |= int(t.highest[i]) - int(t.entry(key, i))
	}
	return spare >= 0
}

// Offsets within an entry of the directory, which ends with a checksum.
const (
	EntryOffset = 0
	EntryNumber = 8
	EntryKey    = 16
)

// EntrySize returns the length of the table's entries in the directory.
func (t *Table) EntrySize() int { return EntryKey + t.KeySize + checksumSize }
