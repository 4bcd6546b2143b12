package sorter

import (
	"math/bits"

	"orbitcat/catalogue/graphlet"
)

// A KeyLayout packs the forms of one type into keys of a few words, which compare
// as the forms do. Each entry takes as many bits as its colours need, from the
// top of the first word on. The last word's lowest bit says that an edge orbit
// is flipped.
type KeyLayout struct {
	Type   graphlet.Type
	Words  int // in a key; a record has one more, its count
	Fields []Field
}

// A Field is where an entry of a form lies in a key.
type Field struct {
	Word, Shift uint8
	Mask        uint16
}

// NewLayout returns the layout of a type.
func NewLayout(t graphlet.Type) *KeyLayout {
	l := &KeyLayout{Type: t, Fields: make([]Field, graphlet.FormLen(t.Order, t.Directed))}
	for i := range l.Fields {
		l.Fields[i].Mask = 1<<bits.Len(uint(t.EdgeColours)) - 1
	}
	for v := range t.Order {
		l.Fields[graphlet.Index(v, v, t.Directed)].Mask = 1<<bits.Len(uint(t.VertexColours-1)) - 1
	}
	word, free := 0, 64
	for i := range l.Fields {
		f := &l.Fields[i]
		width := bits.Len16(f.Mask)
		if width > free {
			word, free = word+1, 64
		}
		free -= width
		f.Word, f.Shift = uint8(word), uint8(free&63)
	}
	if free == 0 {
		word++
	}
	for _, size := range keySizes() {
		l.Words = size
		if size > word {
			break
		}
	}
	return l
}

// Pack sets key to that of a form.
func (l *KeyLayout) Pack(key []uint64, f graphlet.Form, flipped bool) {
	key, f = key[:l.Words], f[:len(l.Fields)]
	clear(key)
	for i, field := range l.Fields {
		key[field.Word] |= uint64(f[i]) << (field.Shift & 63)
	}
	if flipped {
		key[l.Words-1] |= 1
	}
}

// Unpack sets f to the form of a key.
func (l *KeyLayout) Unpack(f graphlet.Form, key []uint64) (flipped bool) {
	f = f[:len(l.Fields)]
	for i, field := range l.Fields {
		f[i] = uint16(key[field.Word]>>(field.Shift&63)) & field.Mask
	}
	return key[l.Words-1]&1 != 0
}
