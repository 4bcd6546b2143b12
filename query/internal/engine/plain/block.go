package plain

import "orbitcat/query/internal/engine/tally"

// A block holds the operands of a program at some rows of the tables. Programs
// are interpreted one term at a time over a whole block, so that the
// interpreting costs next to nothing.
type block struct {
	*program
	size, limit int
	vertices    [3][]uint32 // by place
	arcs        [2][]uint32 // by the place that they leave
	values      []uint64    // by factor, and then by row
}

func newBlock(p *program, limit int) block {
	b := block{program: p, limit: limit, values: make([]uint64, (len(p.operands)+1)*limit)}
	places := make([]uint32, 5*limit)
	for i, list := range [...]*[]uint32{&b.vertices[0], &b.vertices[1], &b.vertices[2], &b.arcs[0], &b.arcs[1]} {
		*list = places[i*limit:][:limit]
	}
	for i := range limit {
		b.values[i] = 1
	}
	return b
}

// factor returns the values of one of a term's factors.
func (b *block) factor(f uint8) []uint64 { return b.values[int(f)*b.limit:][:b.size] }

// load reads the operands from the tables.
func (b *block) load(c *counter) {
	for i := 0; i < len(b.operands) && b.size > 0; i++ {
		op, dst := &b.operands[i], b.factor(uint8(i+1))
		at := b.vertices[op.from]
		if op.index != byVertex {
			at = b.arcs[op.from]
		}
		switch from := &c.tables[op.table]; {
		case op.index == byEdge && from.large != nil:
			gatherEdges(dst, at, c.side, from.large, from.columns, op.column)
		case op.index == byEdge:
			gatherEdges(dst, at, c.side, from.small, from.columns, op.column)
		case from.large != nil:
			gather(dst, at, from.large[op.column[0]:], from.columns)
		default:
			gather(dst, at, from.small[op.column[0]:], from.columns)
		}
	}
}

//go:noinline
func gather[T uint32 | uint64](dst []uint64, rows []uint32, cells []T, columns int) {
	for i, row := range rows[:len(dst)] {
		dst[i] = uint64(cells[int(row)*columns])
	}
}

//go:noinline
func gatherEdges[T uint32 | uint64](dst []uint64, arcs, sides []uint32, cells []T, columns int, column [2]int) {
	for i, arc := range arcs[:len(dst)] {
		side := sides[arc]
		dst[i] = uint64(cells[int(side/2)*columns+column[side&1]])
	}
}

// product returns a term's value at one row, in full width.
func (b *block) product(t *term, row int) tally.Count {
	product := tally.Of(t.scale)
	for _, f := range t.factors {
		if f == 0 {
			break
		}
		product = product.Mul(tally.Of(b.factor(f)[row]))
	}
	return product
}

// addProducts adds a term's value at each row to sums.
func (b *block) addProducts(t *term, sums []uint64) {
	w, x, y, z := b.factor(t.factors[0]), b.factor(t.factors[1]), b.factor(t.factors[2]), b.factor(t.factors[3])
	scale, sums := t.scale, sums[:len(w)]
	for i := range w {
		sums[i] += (scale * w[i]) * (x[i] * y[i]) * z[i]
	}
}

// runningSums sets sums to the totals of a term, without its scale, over the
// first 1, 2, ... rows. The term is a summand, so it has at most three factors.
func (b *block) runningSums(t *term, sums []uint64) {
	x, y, z := b.factor(t.factors[0]), b.factor(t.factors[1]), b.factor(t.factors[2])
	sums = sums[:len(x)]
	var sum uint64
	if t.factors[1] == 0 {
		for i := range x {
			sum += x[i]
			sums[i] = sum
		}
		return
	}
	for i := range x {
		sum += x[i] * y[i] * z[i]
		sums[i] = sum
	}
}
