package sampling

import (
	"encoding/binary"
	"math"
	"math/bits"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/sorter"
)

// A canoniser turns keys into the sorter's keys of their canonical forms, for
// one goroutine. With few colours at a high order, nearly every sample needs that.
//
// Like graphlet.Canoniser, it places one vertex after another, always one that
// adds the smallest column to the form. That search is slow on sparse patterns,
// as it tries every order of the independent set with which the form must start,
// after any root. Here that set, the block, is placed at once, and is sorted
// only by the links of the vertices that follow.
type canoniser struct {
	*layout
	sorted   *sorter.Layout
	segments []segment // nil if a column does not fit in a word
	edgeBits uint
	inShift  uint // of a column's entry from the first place

	out, in    [maxOrder][maxOrder]uint8 // the colours of the arcs from and to each vertex
	neighbours [maxOrder]uint8
	colours    [maxOrder]uint32
	block      []uint8
	best       [maxOrder + 1]uint64 // the smallest columns so far
	levels     [maxOrder + 1]searchLevel

	general graphlet.Canoniser
	scratch graphlet.Form
}

// A column is one word, laid out so that words compare as columns do:
//
//	entries from the places, first highest | colour | entries to them, last highest
type searchLevel struct {
	columns [maxOrder]uint64 // by vertex, without the entries of the block
	ranks   [maxOrder]uint64 // beside block: they sort it, and end in their index
}

// A segment is some bits of a column that lie together in a sorter's key.
type segment struct {
	column, word, from, to uint8
	mask                   uint64
}

func newCanoniser(l *layout, sorted *sorter.Layout) *canoniser {
	c := &canoniser{layout: l, sorted: sorted, edgeBits: l.linkBits - l.arcBits}
	low, last := uint(l.order-1)*l.arcBits, uint(l.order-1)
	if c.inShift = low + l.colourBits + (last-1)*c.edgeBits; c.inShift+c.edgeBits > 60 || c.edgeBits > 8 {
		return c
	}
	add := func(column int, from uint, f sorter.Field) {
		width := uint8(bits.Len16(f.Mask))
		s := segment{uint8(column), f.Word, uint8(from), f.Shift, uint64(f.Mask)}
		if n := len(c.segments) - 1; n >= 0 {
			if p := c.segments[n]; p.column == s.column && p.word == s.word && p.from == s.from+width && p.to == s.to+width {
				s.mask, c.segments = s.mask|p.mask<<width, c.segments[:n]
			}
		}
		c.segments = append(c.segments, s)
	}
	for j := range l.order {
		for i := range j {
			add(j, c.inShift-uint(i)*c.edgeBits, sorted.Fields[graphlet.Index(i, j, l.directed)])
		}
		add(j, low, sorted.Fields[graphlet.Index(j, j, l.directed)])
		for i := j - 1; i >= 0 && l.directed; i-- {
			add(j, uint(i)*c.edgeBits, sorted.Fields[graphlet.Index(j, i, true)])
		}
	}
	return c
}

func (c *canoniser) canonise(dst, key []uint64) {
	if c.segments == nil { // so many colours leave few ties
		c.scratch = c.form(c.scratch, key)
		c.sorted.Pack(dst, c.general.Canonical(c.scratch, c.scratch, c.directed, graphlet.Kind(c.roots)), false)
		return
	}
	c.load(key)
	c.search()
	clear(dst)
	for _, s := range c.segments {
		dst[s.word] |= c.best[s.column%maxOrder] >> (s.from % 64) & s.mask << (s.to % 64)
	}
}

func (c *canoniser) load(key []uint64) {
	mask, shift := uint32(1)<<(c.edgeBits%32)-1, c.arcBits%32
	for _, p := range c.pairs {
		a, b, code := p.a%maxOrder, p.b%maxOrder, p.of(key)
		forth, back := uint8(code>>shift&mask), uint8(code&mask)
		c.out[a][b], c.in[b][a], c.out[b][a], c.in[a][b] = forth, forth, back, back
	}
	for v := range c.order {
		const low7 = 0x7f7f7f7f7f7f7f7f
		links := word(&c.out[v]) | word(&c.in[v])
		c.neighbours[v] = uint8((links&low7 + low7 | links) &^ low7 >> 7 * 0x0102040810204080 >> 56) // a bit for each byte but 0
		c.colours[v] = c.fields[v][v].of(key) & (1<<(c.colourBits%32) - 1)
	}
}

func word(row *[maxOrder]uint8) uint64 { return binary.LittleEndian.Uint64(row[:]) }

// entries returns what u adds to the column of w from a place.
func (c *canoniser) entries(u, w, place uint) uint64 {
	u, w, shift := u%maxOrder, w%maxOrder, place*c.edgeBits
	return uint64(c.in[w][u])<<((c.inShift-shift)%64) | uint64(uint32(c.out[w][u])&c.arcsIn)<<(shift%64)
}

// search sets best to the canonical form's columns.
func (c *canoniser) search() {
	var columns [maxOrder]uint64
	least, left := uint64(math.MaxUint64), uint8(1<<c.order-1)&^uint8(c.roots)
	for v := c.roots; v < c.order; v++ {
		if columns[v] = uint64(c.colours[v]) << (uint(c.order-1) * c.arcBits % 64); c.roots > 0 {
			columns[v] |= c.entries(0, uint(v), 0)
		}
		least = min(least, columns[v])
	}
	sets, size := largestIndependent(&c.neighbours, having(&columns, least)&left)
	depth := c.roots + size
	c.best[0], c.best[depth] = uint64(c.colours[0])<<(uint(c.order-1)*c.arcBits%64), math.MaxUint64
	for place := c.roots; place < depth; place++ {
		c.best[place] = least
	}
	level := &c.levels[depth]
	level.columns, level.ranks = columns, [maxOrder]uint64{0, 1, 2, 3, 4, 5, 6, 7}
	for high, some := range sets {
		for ; some != 0; some &= some - 1 {
			set := uint8(high<<6 | bits.TrailingZeros64(some))
			c.block = subsets()[set][1]
			c.place(depth, left&^set)
		}
	}
}

// having returns the vertices that have a column.
func having(columns *[maxOrder]uint64, column uint64) (vertices uint8) {
	for v, x := range columns {
		vertices |= uint8((x^column-1)>>63) << v
	}
	return vertices
}

// place tries the orders of the vertices in left, after depth others.
func (c *canoniser) place(depth int, left uint8) {
	if left == 0 {
		return
	}
	level, next := &c.levels[depth], &c.levels[depth+1]
	var columns [maxOrder]uint64
	var ranks [maxOrder][maxOrder]uint64
	least := uint64(math.MaxUint64)
	for ws := left; ws != 0; ws &= ws - 1 {
		w := uint(bits.TrailingZeros8(ws)) % maxOrder
		columns[w] = level.columns[w] | c.sortBlock(&ranks[w], &level.ranks, w)
		least = min(least, columns[w])
	}
	if least > c.best[depth] {
		return
	}
	if least < c.best[depth] {
		c.best[depth], c.best[depth+1] = least, math.MaxUint64
	}
	for ties := having(&columns, least) & left; ties != 0 && left&(left-1) != 0; {
		u := uint(bits.TrailingZeros8(ties)) % maxOrder
		rest := left &^ (1 << u)
		ties &= rest
		for ws := rest; ws != 0; ws &= ws - 1 {
			w := uint(bits.TrailingZeros8(ws)) % maxOrder
			next.columns[w] = level.columns[w] | c.entries(u, w, uint(depth))
			if ties>>w&1 != 0 && c.twins(u, w) {
				ties &^= 1 << w
			}
		}
		next.ranks = ranks[u]
		c.place(depth+1, rest)
	}
}

// sortBlock sets the ranks that the block has if w comes next, and returns the
// block's entries in the column of w. Among vertices that were level, the arcs
// to w ascend and then, as the column has them backwards, those from w descend.
func (c *canoniser) sortBlock(ranks, before *[maxOrder]uint64, w uint) (entries uint64) {
	in, out, shift, arcs := &c.in[w%maxOrder], &c.out[w%maxOrder], c.arcBits%64, uint64(c.arcsIn)
	for i, bit := range c.block {
		u := bits.TrailingZeros8(bit) % maxOrder
		link := uint64(in[u])<<shift | ^uint64(out[u])&arcs
		ranks[i%maxOrder] = (before[i%maxOrder]>>3<<(c.linkBits%64)|link)<<3 | uint64(i)
	}
	all := ranks[:len(c.block)]
	for i, rank := range all {
		place := uint64(c.roots)
		for _, other := range all {
			place += (other - rank) >> 63
		}
		entries |= c.entries(uint(bits.TrailingZeros8(c.block[i])), w, uint(place))
	}
	return entries
}

// twins reports whether exchanging two vertices of one colour changes nothing.
func (c *canoniser) twins(u, v uint) bool {
	differ := word(&c.out[u]) ^ word(&c.out[v]) | (word(&c.in[u]) ^ word(&c.in[v]))
	return differ&^(0xff<<(8*u)|0xff<<(8*v)) == 0 && c.out[u][v] == c.in[u][v]
}
