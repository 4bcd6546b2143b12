package sampling

import (
	"math"
	"math/bits"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/bulk"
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
// It searches a whole batch of patterns breadth first, so that a step is a few
// loops without branches over all their arrangements of one size. A word has a
// byte for each vertex, so that a step also treats all candidates at once.
type canoniser struct {
	*keyLayout
	sorted   *sorter.KeyLayout
	segments []segment // nil if a link or a colour does not fit in a byte

	// By sample. Byte w of rows[u] is u, below a code that sorts the links from u
	// to w as the form would have them: the arc from u ascending and then, as a
	// column has those backwards, the arc to u descending.
	rows                [maxOrder][batchSize]uint64
	colours, neighbours [batchSize]uint64           // a byte for each vertex
	best                [maxOrder][batchSize]uint64 // the smallest columns

	arrangements [maxOrder + 1][]arrangement // by size
	// By arrangement, in a step: the rows of the placed vertices and the colours;
	// the smallest column that it can add, and the vertices that add it.
	placed                [maxOrder][]uint64
	levels, columns, ties []uint64
	live, tied            []uint32

	general graphlet.Canoniser
	scratch graphlet.Form
}

// vertexBits hold a vertex in a byte of a row. The top bit stays 0, for comparing.
const vertexBits, mostLinkBits = 3, 4

// An arrangement is the vertices of a sample that are placed.
type arrangement struct {
	order  uint64 // a byte for each place, with its vertex in the low bits
	level  uint64 // marks the places whose vertex may still change with the one before
	left   uint64 // marks the vertices that are not placed
	sample uint8
}

// A segment is some bits of a column that lie together in a sorter's key.
type segment struct {
	column, word, from, to uint8
	mask                   uint64
}

func newCanoniser(l *keyLayout, sorted *sorter.KeyLayout) *canoniser {
	c := &canoniser{keyLayout: l, sorted: sorted}
	if l.linkBits > mostLinkBits || l.colourBits > 8 {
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

// canonise sets dst, by word and sample, to the canonical forms of the first count keys.
func (c *canoniser) canonise(dst, keys [][batchSize]uint64, count int) {
	if c.segments == nil { // so many colours leave few ties
		c.canoniseSingly(dst, keys, count)
		return
	}
	c.load(keys, count)
	c.placeBlocks(count)
	for size := c.roots + 1; size < c.order; size++ {
		c.placeNext(size)
	}
	clear(dst)
	for _, s := range c.segments {
		moveBits(dst[s.word][:count], c.best[s.column][:count], uint(s.from), uint(s.to), s.mask)
	}
}

func (c *canoniser) canoniseSingly(dst, keys [][batchSize]uint64, count int) {
	var key [maxWords]uint64
	var packed [sorter.MaxWords]uint64
	for i := range count {
		for w := range keys {
			key[w] = keys[w][i]
		}
		c.scratch = c.form(c.scratch, key[:])
		c.sorted.Pack(packed[:], c.general.Canonical(c.scratch, c.scratch, c.directed, graphlet.Kind(c.roots)), false)
		for w := range dst {
			dst[w][i] = packed[w]
		}
	}
}

func (c *canoniser) load(keys [][batchSize]uint64, count int) {
	clear(c.colours[:count])
	clear(c.neighbours[:count])
	for v := range uint(c.order) {
		f := c.fields[v][v]
		moveBits(c.colours[:count], keys[f.word][:count], uint(f.shift), 8*v, 1<<c.colourBits-1)
		clear(c.rows[v][:count])
	}
	for _, p := range c.pairs {
		codes, from, back := keys[p.word][:count], uint(p.shift), 8*uint(p.a)+vertexBits
		moveBits(c.rows[p.a][:count], codes, from, 8*uint(p.b)+vertexBits, uint64(c.linkMask))
		moveBits(c.rows[p.b][:count], codes, from+c.arcBits, back, uint64(c.linkMask>>c.arcBits))
		if c.directed {
			moveBits(c.rows[p.b][:count], codes, from, back+c.arcBits, uint64(c.arcsIn))
		}
	}
	for v := range uint(c.order) {
		flip, rows, best := uint64(uint(c.arcsIn)<<vertexBits|v)*lowBits, c.rows[v][:count], c.best[v][:count]
		for bit := range c.linkBits {
			moveBits(c.neighbours[:count], rows, vertexBits+bit, v, lowBits)
		}
		for i := range rows {
			rows[i], best[i] = rows[i]^flip, math.MaxUint64
		}
	}
}

// placeBlocks makes an arrangement of each block that a sample can start with.
func (c *canoniser) placeBlocks(count int) {
	roots, all, t := uint(c.roots), marksOf(uint8(1<<c.order-1)&^uint8(c.roots)), setFamilies()
	for size := range c.arrangements {
		c.arrangements[size] = c.arrangements[size][:0]
	}
	for i := range count {
		c.arrangements[0] = append(c.arrangements[0], arrangement{left: all, sample: uint8(i)})
	}
	c.smallest(c.arrangements[0], c.roots)
	low := roots * c.arcBits
	for i, least := range c.columns[:count] {
		sets, size := t.largestIndependent(c.neighbours[i], setOf(c.ties[i]))
		// The block's columns differ only by the zeros for the block itself.
		c.best[0][i] = c.colours[i] & 0xff
		out, colour, in := least&(1<<low-1), least>>low&(1<<c.colourBits-1), least>>(low+c.colourBits)
		for p := range uint(size) {
			c.best[roots+p][i] = (in<<(p*(c.linkBits-c.arcBits)+c.colourBits)|colour)<<(low+p*c.arcBits) | out
		}
		list, level := &c.arrangements[c.roots+size], marksOf(uint8(1<<size-2)<<roots)
		for high, some := range sets {
			for ; some != 0; some &= some - 1 {
				set := uint8(high<<6 | bits.TrailingZeros64(some))
				*list = append(*list, arrangement{t.members[set] << (8 * roots), level, all &^ marksOf(set), uint8(i)})
			}
		}
	}
}

// differing marks the bytes in which two rows have different links.
func differing(a, b uint64) uint64 {
	return ((a^b)&((1<<mostLinkBits-1)<<vertexBits*lowBits) + 0x7f*lowBits) >> 7 & lowBits
}

// smallest sets the columns and the ties of some arrangements of one size. It
// leaves their rows in placed, each byte sorted where the places are level.
func (c *canoniser) smallest(list []arrangement, size int) {
	n := len(list)
	for p := range size + 1 {
		c.placed[p] = resizeWords(c.placed[p], n)
	}
	c.levels, c.columns, c.ties = resizeWords(c.levels, n), resizeWords(c.columns, n), resizeWords(c.ties, n)
	levels, columns, ties, colours := c.levels[:n], c.columns[:n], c.ties[:n], c.placed[size][:n]
	var level uint64
	for i := range list {
		a := &list[i]
		levels[i], columns[i], ties[i], colours[i], level = a.level, 0, a.left, c.colours[a.sample], level|a.level
	}
	for p := range size {
		gatherRows(c.placed[p], list, 8*uint(p), &c.rows)
		for q := p; level>>(8*q)&1 != 0; q-- { // an insertion sort
			exchangeBytes(c.placed[q-1], c.placed[q], levels, 8*uint(q))
		}
	}
	for _, rows := range c.placed[:size] {
		for bit := c.linkBits; bit > c.arcBits; bit-- {
			narrow(columns, ties, rows, bit-1+vertexBits, 0)
		}
	}
	for bit := c.colourBits; bit > 0; bit-- {
		narrow(columns, ties, colours, bit-1, 0)
	}
	for p := size - 1; p >= 0; p-- {
		for bit := c.arcBits; bit > 0; bit-- {
			narrow(columns, ties, c.placed[p], bit-1+vertexBits, math.MaxUint64)
		}
	}
}

//go:noinline
func gatherRows(dst []uint64, list []arrangement, shift uint, rows *[maxOrder][batchSize]uint64) {
	dst = dst[:len(list)]
	for i := range list {
		dst[i] = rows[list[i].order>>(shift%64)%maxOrder][list[i].sample]
	}
}

// placeNext finds each sample's next column, and extends the arrangements that give it.
func (c *canoniser) placeNext(size int) {
	list, best := c.arrangements[size], &c.best[size]
	c.smallest(list, size)
	columns, ties := c.columns[:len(list)], c.ties[:len(list)]
	for i, column := range columns {
		best[list[i].sample] = min(best[list[i].sample], column)
	}
	if size+1 == c.order {
		return
	}
	c.live, c.tied = bulk.Resize(c.live, len(list)), bulk.Resize(c.tied, len(list))
	live, tied := c.live, c.tied
	var lives, several uint64
	for i, column := range columns {
		wins := (column ^ best[list[i].sample] - 1) >> 63
		live[lives], tied[several] = uint32(i), uint32(i)
		lives, several = lives+wins, several+wins&(-(ties[i]&(ties[i]-1))>>63)
	}
	for _, i := range tied[:several] {
		ties[i] = c.withoutTwins(list[i].sample, ties[i])
	}
	for live = live[:lives]; len(live) > 0; {
		live = c.extend(size, live)
	}
}

// extend adds to each live arrangement the first of its ties, and returns those that have more.
func (c *canoniser) extend(size int, live []uint32) []uint32 {
	list, ties, next := c.arrangements[size], c.ties, c.arrangements[size+1]
	next = bulk.Grow(next, len(live))[:len(next)+len(live)]
	longer, placed, more := next[len(next)-len(live):], c.placed[:size], uint64(0)
	for j, i := range live {
		a, mark := &list[i], ties[i]&-ties[i]
		shift := uint(bits.TrailingZeros64(mark)) % 64
		order := uint64(shift / 8)
		for p := len(placed) - 1; p >= 0; p-- {
			order = order<<8 | placed[p][i]>>shift&0xff
		}
		longer[j] = arrangement{order, a.level &^ differing(order, order<<8), a.left &^ mark, a.sample}
		ties[i] &^= mark
		live[more] = i
		more += -ties[i] >> 63
	}
	c.arrangements[size+1] = next
	return live[:more]
}

// withoutTwins drops from some ties each vertex that can change with an earlier one to no effect.
func (c *canoniser) withoutTwins(sample uint8, ties uint64) uint64 {
	for us := ties; us&(us-1) != 0; us &= (us - 1) & ties {
		u := uint(bits.TrailingZeros64(us)) % 64
		for vs := us & (us - 1); vs != 0; vs &= vs - 1 {
			v := uint(bits.TrailingZeros64(vs)) % 64
			a, b := c.rows[u/8][sample], c.rows[v/8][sample]
			differ := differing(a, b)&^(1<<u|1<<v) | differing(a>>v, b>>u)&1
			ties &^= (differ - 1) >> 63 << v
		}
	}
	return ties
}
