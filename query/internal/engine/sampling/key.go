package sampling

import (
	"math/bits"

	"orbitcat/catalogue/graphlet"
)

const (
	maxPairs = maxOrder * (maxOrder - 1) / 2
	maxWords = maxPairs/2 + maxOrder/4 // of a key with the most colours
)

// A layout packs a pattern into a key of a few words: a field for each pair of
// vertices, with the code of its link, and one for each vertex's colour. A code
// is the edge's colour or, if directed, those of the arc out and the arc in.
type layout struct {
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

func newLayout(t graphlet.Type, kind graphlet.Kind) *layout {
	l := &layout{order: t.Order, directed: t.Directed, roots: int(kind), words: 1,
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

func (l *layout) code(out, in uint16) uint32 { return uint32(out)<<l.arcBits | uint32(in)&l.arcsIn }

// reverse returns the code of a link as its other end sees it.
func (l *layout) reverse(code uint32) uint32 {
	return code>>(l.arcBits%32) | code&l.arcsIn<<(l.arcBits%32)
}

func (f field) of(key []uint64) uint32 { return uint32(key[f.word] >> (f.shift % 64)) }

func (f field) add(key []uint64, value uint32) { key[f.word] |= uint64(value) << (f.shift % 64) }

// form returns a key's serialisation, in dst's memory.
func (l *layout) form(dst graphlet.Form, key []uint64) graphlet.Form {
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

// normalise writes to dst the key of the same pattern with its vertices sorted
// by a hash of their surroundings, two links deep, and any root still first.
// That is far quicker than a canonical form, and few patterns have several such keys.
func (l *layout) normalise(dst, key []uint64) {
	type link struct {
		a, b      uint8
		out, back uint32
	}
	var room [32]link
	count := 0
	for _, p := range l.pairs {
		code := p.of(key) & l.linkMask
		room[count%len(room)] = link{p.a, p.b, code, l.reverse(code)}
		count += int(1 - equal(code, 0))
	}
	links := room[:count]
	var colours, hashes [maxOrder]uint32
	for v := range l.order {
		colours[v] = l.fields[v][v].of(key) & (1<<(l.colourBits%32) - 1)
		hashes[v] = (colours[v] + 1) * 0x9e3779b1
	}
	hashes[0] += uint32(l.roots)
	for range 2 {
		old := hashes
		for _, x := range links {
			hashes[x.a%maxOrder] += scramble(old[x.b%maxOrder] + x.out<<8)
			hashes[x.b%maxOrder] += scramble(old[x.a%maxOrder] + x.back<<8)
		}
	}
	var ranks [maxOrder]int32
	for v, h := range hashes {
		if ranks[v] = int32(h>>6)<<3 | int32(v); v >= l.order {
			ranks[v] |= 1 << 29
		}
	}
	ranks[0] |= -int32(l.roots) << 29
	var places [maxOrder]uint8
	clear(dst)
	for v := range l.order {
		r, above := ranks[v%maxOrder], func(r, other int32) uint32 { return uint32(other-r) >> 31 }
		place := (above(r, ranks[0]) + above(r, ranks[1]) + above(r, ranks[2]) + above(r, ranks[3]) +
			above(r, ranks[4]) + above(r, ranks[5]) + above(r, ranks[6]) + above(r, ranks[7])) % maxOrder
		places[v%maxOrder] = uint8(place)
		l.fields[place][place].add(dst, colours[v%maxOrder])
	}
	for _, x := range links {
		a, b, code := places[x.a%maxOrder]%maxOrder, places[x.b%maxOrder]%maxOrder, x.out
		if a > b {
			code = x.back
		}
		l.fields[a][b].add(dst, code)
	}
}

func scramble(x uint32) uint32 {
	x *= 0x85ebca6b
	return (x ^ x>>15) * 0xc2b2ae35
}
