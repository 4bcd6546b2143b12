package plain

import (
	"slices"

	"orbitcat/query/internal/engine/tally"
)

// The largest blocks of roots and of summands.
const (
	maxRoots    = 64
	maxSummands = 256
)

// A batch evaluates programs at several roots at once, for one goroutine.
type batch struct {
	*counter
	roots, summands block

	// The summands belong to consecutive roots from firstRoot on, and those of
	// each start at the next of the bounds.
	firstRoot int
	bounds    []uint16
	running   []uint64

	narrow lanes
	wide   [][]tally.Count // by root and result; if not nil, it replaces narrow
	spare  [][]tally.Count // the memory of wide, if any root may need it
}

// lanes hold each result for the roots of a batch, side by side.
type lanes struct {
	cells  []uint64
	stride int // a multiple of 8
}

func (l *lanes) of(result int) []uint64 { return l.cells[result*l.stride:] }

// newBatch sizes a batch by the host, since collections have many small ones.
func newBatch(c *counter, products, sums *program, results int, wide bool) *batch {
	roots, summands := min(maxRoots, c.Vertices()), min(maxSummands, len(c.Head)+1)
	// An odd number of cache lines keeps a root's results in different cache sets.
	stride := 8 * ((roots+7)/8 | 1)
	b := &batch{
		counter: c, roots: newBlock(products, roots), summands: newBlock(sums, summands),
		bounds: make([]uint16, 0, roots+1), running: make([]uint64, summands+1),
		narrow: lanes{make([]uint64, results*stride), stride},
	}
	if wide {
		b.spare = slices.Collect(slices.Chunk(make([]tally.Count, roots*results), results))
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
		for v := first; v < min(end, first+uint32(b.roots.limit)); v++ {
			b.addRoot(v, 0, 0)
		}
		b.evaluate(1)
		done(first)
	}
}

// evaluate sets the results, for roots of one or two vertices.
func (b *batch) evaluate(roots int) {
	clear(b.narrow.cells)
	b.wide = nil
	for end := 0; end < roots && b.spare != nil; end++ {
		if slices.ContainsFunc(b.roots.vertices[end][:b.roots.size], func(v uint32) bool { return uint64(b.Degree(v)) >= b.wideDegree }) {
			b.wide = b.spare
		}
	}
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
		t := &r.terms[i]
		if b.wide == nil {
			r.addProducts(t, b.narrow.of(t.result))
			continue
		}
		for root, row := range b.wide[:r.size] {
			row[t.result] = row[t.result].Add(r.product(t, root))
		}
	}
}

// listNeighbours makes a summand of each neighbour of a root.
func (b *batch) listNeighbours(root int) {
	s, v := &b.summands, b.roots.vertices[0][root]
	for arc, heads := b.Start[v], b.Neighbours(v); len(heads) > 0; {
		if s.size == s.limit {
			b.addSums()
		}
		some := heads[:min(len(heads), s.limit-s.size)]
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
	shorter, longer := b.Neighbours(ends[low]), b.Neighbours(ends[1-low])
	for i, j := 0, 0; left > 0; i++ {
		if j = seek(longer, j, shorter[i]); longer[j] != shorter[i] {
			continue
		}
		if s.size == s.limit {
			b.addSums()
		}
		s.vertices[2][s.size] = shorter[i]
		s.arcs[low][s.size], s.arcs[1-low][s.size] = b.Start[ends[low]]+uint32(i), b.Start[ends[1-low]]+uint32(j)
		s.size++
		left--
	}
}

// addSums adds the summands to their roots and empties the block. The last of
// those roots may then get more.
func (b *batch) addSums() {
	s := &b.summands
	ends := append(b.bounds, uint16(s.size))[1:]
	s.load(b.counter)
	for i := range s.terms {
		t := &s.terms[i]
		if b.wide == nil {
			s.runningSums(t, b.running[1:])
			addDifferences(b.narrow.of(t.result)[b.firstRoot:], t.scale, b.running, ends)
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
func addDifferences(sums []uint64, scale uint64, running []uint64, ends []uint16) {
	sums = sums[:len(ends)]
	var before uint64
	for i, end := range ends {
		after := running[end]
		sums[i] += scale * (after - before)
		before = after
	}
}

// result returns one result of one root.
func (b *batch) result(root, i int) tally.Count {
	if b.wide != nil {
		return b.wide[root][i]
	}
	return tally.Of(b.narrow.cells[i*b.narrow.stride+root])
}
