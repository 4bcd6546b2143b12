package plain

import (
	"slices"

	"orbitcat/query/internal/tally"
)

// Programs are interpreted one term at a time over many roots, or over many
// summands, so that the interpreting costs next to nothing.
const (
	batchSize = 64  // roots
	blockSize = 256 // summands
)

// laneStride keeps the results of one root out of each other's cache sets.
const laneStride = batchSize + 8

// lanes hold one result for each root of a batch.
type lanes [laneStride]uint64

// A block holds the operands of a program at some rows of the sheets.
type block struct {
	*program
	size     int
	vertices [3][blockSize]uint32 // by place
	arcs     [2][blockSize]uint32 // by the place that they leave
	values   [][blockSize]uint64  // by factor
}

func (b *block) init(p *program) {
	b.program, b.values = p, make([][blockSize]uint64, len(p.operands)+1)
	for i := range blockSize {
		b.values[0][i] = 1
	}
}

// load reads the operands from the sheets.
func (b *block) load(c *counter) {
	for i := range b.operands {
		op := &b.operands[i]
		at := b.vertices[op.from][:b.size]
		if op.index != byVertex {
			at = b.arcs[op.from][:b.size]
		}
		if from := &c.sheets[op.sheet]; from.large != nil {
			gather(b.values[i+1][:], from.large, from.columns, op, at, c.side)
		} else {
			gather(b.values[i+1][:], from.small, from.columns, op, at, c.side)
		}
	}
}

func gather[T uint32 | uint64](dst []uint64, cells []T, columns int, op *operand, at, sides []uint32) {
	dst, column := dst[:len(at)], op.column
	if op.index == byEdge {
		for i, arc := range at {
			side := sides[arc]
			dst[i] = uint64(cells[int(side/2)*columns+column[side&1]])
		}
		return
	}
	cells = cells[column[0]:]
	for i, row := range at {
		dst[i] = uint64(cells[int(row)*columns])
	}
}

// product returns a term's value at one row, in full width.
func (b *block) product(t *term, row int) tally.Count {
	product := tally.Of(t.scale)
	for _, f := range t.factors {
		product = product.Mul(tally.Of(b.values[f][row]))
	}
	return product
}

// A batch evaluates programs at up to batchSize roots, for one goroutine.
type batch struct {
	*counter
	roots, summands block

	// The summands belong to consecutive roots from firstRoot on, and those of
	// each start at the next of the bounds.
	firstRoot int
	bounds    []uint16
	prefix    [blockSize + 1]uint64

	narrow []lanes         // by result
	wide   [][]tally.Count // by root and result; if not nil, it replaces narrow
}

func newBatch(c *counter, products, sums *program, results int, wide bool) *batch {
	b := &batch{counter: c, narrow: make([]lanes, results), bounds: make([]uint16, 0, batchSize+1)}
	b.roots.init(products)
	b.summands.init(sums)
	if wide {
		b.wide = slices.Collect(slices.Chunk(make([]tally.Count, batchSize*results), results))
	}
	return b
}

// addRoot appends the vertex u, or the arc from u to v.
func (b *batch) addRoot(u, v, arc uint32) {
	r := &b.roots
	r.vertices[0][r.size], r.vertices[1][r.size], r.arcs[0][r.size] = u, v, arc
	r.size++
}

// overVertices evaluates at the vertices from first up to end, a batch at a
// time, and calls done with the first vertex of each.
func (b *batch) overVertices(first, end uint32, done func(first uint32)) {
	for ; first < end; first += uint32(b.roots.size) {
		b.roots.size = 0
		for v := first; v < min(end, first+batchSize); v++ {
			b.addRoot(v, 0, 0)
		}
		b.evaluate(1)
		done(first)
	}
}

// evaluate sets the results, for roots of one or two vertices.
func (b *batch) evaluate(roots int) {
	clear(b.narrow)
	for _, row := range b.wide[:min(len(b.wide), b.roots.size)] {
		clear(row)
	}
	b.addProducts()
	if len(b.summands.terms) == 0 {
		return
	}
	b.firstRoot, b.bounds = 0, b.bounds[:0]
	for root := range b.roots.size {
		b.bounds = append(b.bounds, uint16(b.summands.size))
		if roots == 1 {
			b.listNeighbours(root)
		} else {
			b.listApexes(root)
		}
	}
	b.addSums()
}

func (b *batch) addProducts() {
	r := &b.roots
	r.load(b.counter)
	for i := range r.terms {
		t, f := &r.terms[i], &r.terms[i].factors
		if b.wide == nil {
			addProducts(b.narrow[t.result][:r.size], t.scale, &r.values[f[0]], &r.values[f[1]], &r.values[f[2]], &r.values[f[3]])
			continue
		}
		for root, row := range b.wide[:r.size] {
			row[t.result] = row[t.result].Add(r.product(t, root))
		}
	}
}

//go:noinline
func addProducts(sums []uint64, scale uint64, w, x, y, z *[blockSize]uint64) {
	_, _, _, _ = w[0], x[0], y[0], z[0]
	for i := range min(len(sums), blockSize) {
		sums[i] += (scale * w[i]) * (x[i] * y[i]) * z[i]
	}
}

// listNeighbours makes a summand of each neighbour of a root.
func (b *batch) listNeighbours(root int) {
	s, v := &b.summands, b.roots.vertices[0][root]
	for arc, heads := b.start[v], b.neighbours(v); len(heads) > 0; {
		if s.size == blockSize {
			b.addSums()
		}
		some := heads[:min(len(heads), blockSize-s.size)]
		vertices, arcs := s.vertices[1][s.size:][:len(some)], s.arcs[0][s.size:][:len(some)]
		for i, w := range some {
			vertices[i], arcs[i] = w, arc+uint32(i)
		}
		s.size, arc, heads = s.size+len(some), arc+uint32(len(some)), heads[len(some):]
	}
}

// listApexes makes a summand of each common neighbour of a root's two ends.
func (b *batch) listApexes(root int) {
	s, ends := &b.summands, [2]uint32{b.roots.vertices[0][root], b.roots.vertices[1][root]}
	low, left := oneIf(ends[1] < ends[0]), b.triangles()[b.roots.arcs[0][root]]
	shorter, longer := b.neighbours(ends[low]), b.neighbours(ends[1-low])
	for i, j := 0, 0; left > 0; i++ {
		if j = seek(longer, j, shorter[i]); longer[j] != shorter[i] {
			continue
		}
		if s.size == blockSize {
			b.addSums()
		}
		s.vertices[2][s.size] = shorter[i]
		s.arcs[low][s.size], s.arcs[1-low][s.size] = b.start[ends[low]]+uint32(i), b.start[ends[1-low]]+uint32(j)
		s.size++
		left--
	}
}

// addSums adds the summands to their roots and empties the block. The last of
// those roots may then get more.
func (b *batch) addSums() {
	s := &b.summands
	ends := append(b.bounds, uint16(s.size))[1:]
	if s.size > 0 {
		s.load(b.counter)
	}
	for i := range s.terms {
		t, f := &s.terms[i], &s.terms[i].factors
		if b.wide == nil {
			// The roots and the vertex summed over leave at most three factors.
			runningSums(b.prefix[1:][:s.size], &s.values[f[0]], &s.values[f[1]], &s.values[f[2]])
			addDifferences(b.narrow[t.result][b.firstRoot:], t.scale, &b.prefix, ends)
			continue
		}
		for j, end := range ends {
			sum := &b.wide[b.firstRoot+j][t.result]
			for row := b.bounds[j]; row < end; row++ {
				*sum = sum.Add(s.product(t, int(row)))
			}
		}
	}
	b.firstRoot, b.bounds, s.size = b.firstRoot+len(ends)-1, b.bounds[:1], 0
}

//go:noinline
func runningSums(sums []uint64, x, y, z *[blockSize]uint64) {
	_, _, _ = x[0], y[0], z[0]
	var sum uint64
	for i := range min(len(sums), blockSize) {
		sum += x[i] * y[i] * z[i]
		sums[i] = sum
	}
}

//go:noinline
func addDifferences(sums []uint64, scale uint64, prefix *[blockSize + 1]uint64, ends []uint16) {
	sums = sums[:len(ends)]
	var before uint64
	for i, end := range ends {
		sums[i] += scale * (prefix[end] - before)
		before = prefix[end]
	}
}

// result returns one result of one root.
func (b *batch) result(root, i int) tally.Count {
	if b.wide != nil {
		return b.wide[root][i]
	}
	return tally.Of(b.narrow[i][root])
}
