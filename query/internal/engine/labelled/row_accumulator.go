package labelled

import (
	"math/bits"

	"orbitcat/query/internal/bulk"
)

// A span is a range of a slice that is kept elsewhere.
type span struct{ lo, hi uint32 }

// A rowAccumulator sums one histogram for each of many rows. Terms go into its accumulator, with
// base(row) added to their keys; sort then makes the rows readable.
type rowAccumulator struct {
	accumulator
	shift   uint
	filled  []int32 // the rows that are not empty
	spans   []span
	offsets []uint64 // by neighbour, what turns a middle's key into its row and link
	loose   histogram
	terms   histogram
}

// open readies an accumulator for some rows whose keys are below size.
func (r *rowAccumulator) open(rows int, size uint64) {
	r.shift = uint(bits.Len64(size - 1))
	r.accumulator.open(uint64(rows) << r.shift)
	if len(r.spans) < rows {
		r.spans, r.filled = make([]span, 2*rows), r.filled[:0]
	}
}

func (r *rowAccumulator) base(row int32) uint64 { return uint64(row) << (r.shift & 63) }

// openFor readies an accumulator with a row for each neighbour of a root.
func (r *rowAccumulator) openFor(c *neighbourhood, size uint64) {
	r.open(len(c.near), size)
	r.offsets = bulk.Resize(r.offsets, len(c.near))
	for b, rb := range c.near {
		r.offsets[b] = r.base(int32(b)) - c.step(rb)*c.linkSize
	}
}

// addMiddles adds 1 to the row of each middle's neighbour, at base plus its link.
func (r *rowAccumulator) addMiddles(base uint64, middles []middle) {
	offsets := r.offsets
	if r.hashed {
		for _, s := range middles {
			r.addHashed(base+offsets[s.from]+uint64(s.key), 1)
		}
		return
	}
	counts, used, held := r.counts, r.used, r.n
	for _, s := range middles {
		held = bump(counts, used, held, base+offsets[s.from]+uint64(s.key), 1)
	}
	r.n = held
}

// sort replaces the rows by what has been added since the last call.
func (r *rowAccumulator) sort() {
	spans, shift := r.spans, r.shift&63
	for _, row := range r.filled {
		spans[row] = span{}
	}
	r.loose, r.filled = r.drain(r.loose[:0]), r.filled[:0]
	for _, t := range r.loose {
		s := &spans[t.key>>shift]
		if s.hi == 0 {
			r.filled = append(r.filled, int32(t.key>>shift))
		}
		s.hi++
	}
	at := uint32(0)
	for _, row := range r.filled {
		n := spans[row].hi
		spans[row] = span{at, at}
		at += n
	}
	r.terms = bulk.Resize(r.terms, int(at))
	for _, t := range r.loose {
		s := &spans[t.key>>shift]
		r.terms[s.hi] = term{t.key & (1<<shift - 1), t.n}
		s.hi++
	}
}

func (r *rowAccumulator) row(row int32) histogram { return r.terms[r.spans[row].lo:r.spans[row].hi] }
