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
//
// A row has a byte for each vertex, so that a step treats all candidates at once.
type canoniser struct {
	*layout
	sorted   *sorter.Layout
	segments []segment // nil if a link or a colour does not fit in a byte
	edgeBits uint

	// rows[u][w] sorts the links from u to w as the form would have them: the arc
	// from u ascending and then, as a column has those backwards, the arc to u descending.
	rows       [maxOrder][maxOrder]uint8
	colours    [maxOrder]uint8
	neighbours [maxOrder]uint8
	best       [maxOrder + 1]uint64 // the smallest columns so far

	general graphlet.Canoniser
	scratch graphlet.Form
}

// An arrangement is the vertices that are placed.
type arrangement struct {
	order [maxOrder]uint8
	level uint8 // has bit p if the vertex in place p may still change with the one before
	size  int
}

// A segment is some bits of a column that lie together in a sorter's key.
type segment struct {
	column, word, from, to uint8
	mask                   uint64
}

func newCanoniser(l *layout, sorted *sorter.Layout) *canoniser {
	c := &canoniser{layout: l, sorted: sorted, edgeBits: l.linkBits - l.arcBits}
	if l.linkBits > 7 || l.colourBits > 8 {
		return c
	}
	var from uint
	add := func(column int, f sorter.Field) {
		width := uint8(bits.Len16(f.Mask))
		from -= uint(width)
		s := segment{uint8(column), f.Word, uint8(from), f.Shift, uint64(f.Mask)}
		if n := len(c.segments) - 1; n >= 0 {
			if p := c.segments[n]; p.column == s.column && p.word == s.word && p.to == s.to+width {
				s.mask, c.segments = s.mask|p.mask<<width, c.segments[:n]
			}
		}
		c.segments = append(c.segments, s)
	}
	for j := range l.order {
		from = uint(j)*l.linkBits + l.colourBits
		for _, f := range sorted.Fields[graphlet.FormLen(j, l.directed):graphlet.FormLen(j+1, l.directed)] {
			add(j, f)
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
	mask, arcsIn, shift := c.linkMask, c.arcsIn, c.arcBits%32
	for _, p := range c.pairs {
		a, b, code := p.a%maxOrder, p.b%maxOrder, p.of(key)&mask
		c.rows[a][b], c.rows[b][a] = uint8(code^arcsIn), uint8((code>>shift|code&arcsIn<<shift)^arcsIn)
	}
	for v := range uint(c.order) {
		v %= maxOrder
		c.rows[v][v], c.colours[v] = uint8(arcsIn), uint8(c.fields[v][v].of(key)&(1<<(c.colourBits%32)-1))
		c.neighbours[v] = setOf((c.row(uint8(v)) ^ uint64(arcsIn)*lowBits + 0x7f*lowBits) >> 7 & lowBits)
	}
}

func (c *canoniser) row(v uint8) uint64 { return binary.LittleEndian.Uint64(c.rows[v%maxOrder][:]) }

// search sets best to the canonical form's columns.
func (c *canoniser) search() {
	left, start := uint8(1<<c.order-1)&^uint8(c.roots), arrangement{size: c.roots}
	least, ties := c.smallest(&start, marksOf(left))
	sets, size := largestIndependent(&c.neighbours, setOf(ties))
	// The block's columns differ only by the zeros for the block itself.
	c.best[0], c.best[c.roots+size] = uint64(c.colours[0]), math.MaxUint64
	low := uint(c.roots) * c.arcBits
	out, colour, in := least&(1<<low-1), least>>low&(1<<c.colourBits-1), least>>(low+c.colourBits)
	for i := range uint(size) {
		c.best[uint(c.roots)+i] = (in<<(i*c.edgeBits+c.colourBits)|colour)<<(low+i*c.arcBits) | out
	}
	for high, some := range sets {
		for ; some != 0; some &= some - 1 {
			set := uint8(high<<6 | bits.TrailingZeros64(some))
			a := arrangement{level: uint8(1<<size-2) << c.roots, size: c.roots}
			for us := set; us != 0; us &= us - 1 {
				a.order[a.size%maxOrder], a.size = uint8(bits.TrailingZeros8(us)), a.size+1
			}
			c.place(&a, marksOf(left&^set))
		}
	}
}

// place tries the orders of the marked vertices after an arrangement, which it spoils.
func (c *canoniser) place(a *arrangement, left uint64) {
	for left != 0 {
		least, ties := c.smallest(a, left)
		if best := c.best[a.size]; least > best {
			return
		} else if least < best {
			c.best[a.size], c.best[a.size+1] = least, math.MaxUint64
		}
		// All ties but the last take a call; the last goes on in this loop.
		for {
			mark := ties & -ties
			u := uint8(bits.TrailingZeros64(mark) / 8)
			ties &^= mark
			for vs := ties; vs != 0; vs &= vs - 1 {
				if c.twins(u, uint8(bits.TrailingZeros64(vs)/8)) {
					ties &^= vs & -vs
				}
			}
			if ties == 0 {
				if left &^= mark; left != 0 {
					c.append(a, u)
				}
				break
			}
			next := *a
			c.append(&next, u)
			c.place(&next, left&^mark)
		}
	}
}

// smallest returns the smallest column that one of the marked vertices can add
// to an arrangement, and marks those that can.
func (c *canoniser) smallest(a *arrangement, marks uint64) (column, ties uint64) {
	var room [maxOrder]uint64
	rows := room[:a.size]
	for p := range rows {
		row := c.row(a.order[p])
		for ; a.level>>(p%maxOrder)&1 != 0; p-- { // each byte is sorted by insertion
			before := room[(p-1)&(maxOrder-1)]
			swap := (before | 0x80*lowBits - row) >> 7 & lowBits * 0xff & (before ^ row)
			room[p&(maxOrder-1)], row = row^swap, before^swap
		}
		room[p&(maxOrder-1)] = row
	}
	linkBits, arcBits := c.linkBits, c.arcBits
	for _, row := range rows {
		for bit := linkBits; bit > arcBits; bit-- {
			column, marks = narrow(column, marks, row>>((bit-1)%64))
		}
	}
	for bit := c.colourBits; bit > 0; bit-- {
		column, marks = narrow(column, marks, binary.LittleEndian.Uint64(c.colours[:])>>((bit-1)%64))
	}
	for p := len(rows) - 1; p >= 0 && arcBits > 0; p-- {
		for bit := arcBits; bit > 0; bit-- {
			column, marks = narrow(column, marks, ^rows[p]>>((bit-1)%64))
		}
	}
	return column, marks
}

// narrow appends a bit to a column: 0 if some marked vertices have that, and then only they stay marked.
func narrow(column, marks, next uint64) (_, _ uint64) {
	zeros := marks &^ next
	column = 2*column + (zeros-1)>>63
	if zeros != 0 {
		marks = zeros
	}
	return column, marks
}

// append places w, and sorts the vertices that were level by their links to it.
func (c *canoniser) append(a *arrangement, w uint8) {
	link := func(p uint) uint8 { return c.rows[a.order[p%maxOrder]%maxOrder][w%maxOrder] }
	for ps := a.level; ps != 0; ps &= ps - 1 {
		for p := uint(bits.TrailingZeros8(ps)); a.level>>(p%maxOrder)&1 != 0 && link(p-1) > link(p); p-- {
			a.order[(p-1)%maxOrder], a.order[p%maxOrder] = a.order[p%maxOrder], a.order[(p-1)%maxOrder]
		}
	}
	for ps := a.level; ps != 0; ps &= ps - 1 {
		p := uint(bits.TrailingZeros8(ps))
		a.level &^= ps & -ps & uint8(equal(uint32(link(p-1)), uint32(link(p)))-1)
	}
	a.order[a.size%maxOrder], a.size = w, a.size+1
}

// twins reports whether exchanging two vertices of one colour changes nothing.
func (c *canoniser) twins(u, v uint8) bool {
	u, v = u%maxOrder, v%maxOrder
	return (c.row(u)^c.row(v))&^(0xff<<(8*u)|0xff<<(8*v)) == 0 && c.rows[u][v] == c.rows[v][u]
}
