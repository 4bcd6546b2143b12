package plain

import (
	"math/bits"

	"orbitcat/query/internal/tally"
)

// results are where a program's terms are added: to wide if it is not nil.
type results struct {
	narrow []uint64
	wide   []tally.Count
}

// cell returns an operand's value at a vertex or an arc.
func (c *counter) cell(op *operand, at uint32) uint64 {
	s, column := &c.sheets[op.sheet], op.column[0]
	if op.index == byEdge {
		at, column = c.side[at]/2, op.column[c.side[at]&1]
	}
	if s.large != nil {
		return s.large[int(at)*s.columns+column]
	}
	return uint64(s.small[int(at)*s.columns+column])
}

// multiply evaluates the plan's products at the roots and the arc between
// them. It needs room for the operands' values.
func (c *counter) multiply(roots [2]uint32, arc uint32, values *[256]uint64, out results) {
	p := &c.plan.products
	values[0] = 1
	for i := range p.operands {
		op, at := &p.operands[i], arc
		if op.index == byVertex {
			at = roots[op.from]
		}
		values[uint8(i+1)] = c.cell(op, at)
	}
	if out.wide == nil {
		for i := range p.terms {
			t, f := &p.terms[i], &p.terms[i].factors
			out.narrow[t.result] += t.scale * values[f[0]] * (values[f[1]] * values[f[2]]) * values[f[3]]
		}
		return
	}
	for _, t := range p.terms {
		product := tally.Of(t.scale)
		for _, f := range t.factors {
			product = product.Mul(tally.Of(values[f]))
		}
		out.wide[t.result] = out.wide[t.result].Add(product)
	}
}

// blockSize is the number of summands that are evaluated together, which
// spreads the cost of interpreting the program.
const blockSize = 128

// A summer evaluates a program of sums, for one goroutine.
type summer struct {
	*counter
	program *program
	values  [][blockSize]uint64  // by factor
	arcs    [2][blockSize]uint32 // from each root to the vertices summed over
}

func newSummer(c *counter, p *program) *summer {
	s := &summer{counter: c, program: p, values: make([][blockSize]uint64, len(p.operands)+1)}
	for i := range blockSize {
		s.values[0][i] = 1
	}
	return s
}

// overNeighbours sums over the neighbours of v.
func (s *summer) overNeighbours(v uint32, out results) {
	for arc, end := s.start[v], s.start[v+1]; arc < end; {
		size := min(blockSize, end-arc)
		for i := range size {
			s.arcs[0][i] = arc + i
		}
		s.addBlock(s.head[arc:arc+size], out)
		arc += size
	}
}

// overApexes sums over the common neighbours of two roots.
func (s *summer) overApexes(roots [2]uint32, out results) {
	var apexes [blockSize]uint32
	low := oneIf(roots[1] < roots[0])
	longer, size, j := s.neighbours(roots[1-low]), 0, 0
	for i, w := range s.neighbours(roots[low]) {
		if j = seek(longer, j, w); j == len(longer) || longer[j] != w {
			continue
		}
		apexes[size] = w
		s.arcs[low][size] = s.start[roots[low]] + uint32(i)
		s.arcs[1-low][size] = s.start[roots[1-low]] + uint32(j)
		if size++; size == blockSize {
			s.addBlock(apexes[:], out)
			size = 0
		}
	}
	if size > 0 {
		s.addBlock(apexes[:size], out)
	}
}

// addBlock adds the summands of some vertices, whose arcs are in s.arcs.
func (s *summer) addBlock(vertices []uint32, out results) {
	size := len(vertices)
	for i := range s.program.operands {
		op, at := &s.program.operands[i], vertices
		if op.index != byVertex {
			at = s.arcs[op.from][:size]
		}
		if from := &s.sheets[op.sheet]; from.large != nil {
			gather(s.values[i+1][:size], from.large, from.columns, op, at, s.side)
		} else {
			gather(s.values[i+1][:size], from.small, from.columns, op, at, s.side)
		}
	}
	// The roots and the vertex summed over leave at most three factors.
	for i := range s.program.terms {
		t := &s.program.terms[i]
		x, y, z := s.values[t.factors[0]][:size], s.values[t.factors[1]][:size], s.values[t.factors[2]][:size]
		if out.wide == nil {
			out.narrow[t.result] += t.scale * dot(x, y, z)
		} else {
			out.wide[t.result] = out.wide[t.result].Add(dotWide(x, y, z).Mul(tally.Of(t.scale)))
		}
	}
}

func gather[T uint32 | uint64](dst []uint64, cells []T, columns int, op *operand, at, sides []uint32) {
	dst = dst[:len(at)]
	if op.index == byEdge {
		for i, arc := range at {
			side := sides[arc]
			dst[i] = uint64(cells[int(side/2)*columns+op.column[side&1]])
		}
		return
	}
	cells = cells[op.column[0]:]
	for i, row := range at {
		dst[i] = uint64(cells[int(row)*columns])
	}
}

func dot(x, y, z []uint64) (sum uint64) {
	y, z = y[:len(x)], z[:len(x)]
	for i := range x {
		sum += x[i] * y[i] * z[i]
	}
	return sum
}

func dotWide(x, y, z []uint64) (sum tally.Count) {
	for i := range x {
		hi, lo := bits.Mul64(x[i], y[i])
		sum = sum.Add(tally.Count{Lo: lo, Hi: hi}.Mul(tally.Of(z[i])))
	}
	return sum
}
