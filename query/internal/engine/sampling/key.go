package sampling

import (
	"math/bits"

	"orbitcat/catalogue/graphlet"
)

const (
	maxPairs = maxOrder * (maxOrder - 1) / 2
	maxWords = maxPairs/2 + maxOrder/4 // of a key with the most colours
)

// A keyLayout packs a pattern into a key of a few words: a field for each pair of
// vertices, with the code of its link, and one for each vertex's colour. A code
// is the edge's colour or, if directed, those of the arc out and the arc in.
type keyLayout struct {
	order            int
	directed         bool
	roots            int
	words            int
	arcBits          uint // of the arc in; 0 if undirected
	linkBits         uint
	colourBits       uint
	pairs            []pair
	fields           [maxOrder][maxOrder]field // symmetric, with the colours on the diagonal
	linkMask, arcsIn uint32
}

type field struct{ word, shift uint8 }

// A pair has a < b, and its code is that of the link from a to b.
type pair struct {
	a, b uint8
	field
}

func newLayout(t graphlet.Type, kind graphlet.Kind) *keyLayout {
	l := &keyLayout{order: t.Order, directed: t.Directed, roots: int(kind), words: 1,
		linkBits: uint(bits.Len(uint(t.EdgeColours))), colourBits: uint(bits.Len(uint(t.VertexColours - 1)))}
	if t.Directed {
		l.arcBits, l.linkBits = l.linkBits, 2*l.linkBits
	}
	l.linkMask, l.arcsIn = 1<<l.linkBits-1, 1<<l.arcBits-1
	var used uint
	take := func(width uint) field {
		if used+width > 64 {
			l.words, used = l.words+1, 0
		}
		used += width
		return field{uint8(l.words - 1), uint8(used-width) % 64}
	}
	for b := range t.Order {
		for a := range b {
			f := take(l.linkBits)
			l.pairs, l.fields[a][b], l.fields[b][a] = append(l.pairs, pair{uint8(a), uint8(b), f}), f, f
		}
	}
	for v := range t.Order {
		l.fields[v][v] = take(l.colourBits)
	}
	return l
}

func (l *keyLayout) code(out, in uint16) uint32 { return uint32(out)<<l.arcBits | uint32(in)&l.arcsIn }

// reverse returns the code of a link as its other end sees it.
func (l *keyLayout) reverse(code uint32) uint32 {
	return code>>(l.arcBits%32) | code&l.arcsIn<<(l.arcBits%32)
}

func (f field) of(key []uint64) uint32 { return uint32(key[f.word] >> (f.shift % 64)) }

// form returns a key's serialisation, in dst's memory.
func (l *keyLayout) form(dst graphlet.Form, key []uint64) graphlet.Form {
	dst = dst[:0]
	for b := range l.order {
		for a := range b {
			dst = append(dst, uint16(l.fields[a][b].of(key)&l.linkMask>>l.arcBits))
		}
		dst = append(dst, uint16(l.fields[b][b].of(key)&(1<<l.colourBits-1)))
		for a := b - 1; a >= 0 && l.directed; a-- {
			dst = append(dst, uint16(l.fields[a][b].of(key)&l.arcsIn))
		}
	}
	return dst
}
