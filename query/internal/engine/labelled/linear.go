package labelled

import (
	"sync"
	"unsafe"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/shape"
	"orbitcat/query/internal/engine/sorter"
)

// chunkValues is the most values of some neighbouring digits that share a table.
const chunkValues = 512

// A linearMap gives several words from a signature, each of which is a sum of one
// term for each digit: the signatures of the pattern read in other ways, or its
// packed form in other orderings. It looks the sums up, a few digits at a time.
type linearMap struct {
	width    int
	chunks   []chunk  // least significant first
	byColour []uint64 // the terms of the root's colour
}

type chunk struct {
	values uint64
	rows   []uint64
}

// A linearTerm gives what a colour or a link at a cell adds to one word.
type linearTerm func(at cell, value uint16) uint64

func (n *graph) newLinearMap(digits []cell, words []linearTerm) *linearMap {
	m := &linearMap{width: len(words)}
	rowsOf := func(at cell) (values uint64, rows []uint64) {
		values = n.linkSize
		if at.from == at.to {
			values = n.colourSize
		}
		for value := range values {
			for _, term := range words {
				rows = append(rows, term(at, uint16(value)))
			}
		}
		return values, rows
	}
	_, m.byColour = rowsOf(cell{})
	for i := len(digits) - 1; i >= 0; i-- {
		values, rows := rowsOf(digits[i])
		last := len(m.chunks) - 1
		if last < 0 || m.chunks[last].values*values > chunkValues {
			m.chunks = append(m.chunks, chunk{values, rows})
			continue
		}
		lower := m.chunks[last]
		both := make([]uint64, 0, int(values)*len(lower.rows))
		for value := range int(values) {
			for rest := lower.rows; len(rest) > 0; rest = rest[m.width:] {
				for j, x := range rows[value*m.width:][:m.width] {
					both = append(both, x+rest[j])
				}
			}
		}
		m.chunks[last] = chunk{values * lower.values, both}
	}
	return m
}

// apply sets words, whose length is the map's width.
func (m *linearMap) apply(words []uint64, colour uint16, key uint64) {
	var rows [maxOrder * (maxOrder + 1) / 2]*uint64
	n := len(words)
	rows[0] = &m.byColour[int(colour)*n]
	for i := range m.chunks {
		c := &m.chunks[i]
		rows[1+i], key = &c.rows[int(key%c.values)*n], key/c.values
	}
	if vectors() {
		sumRowsVector(words, rows[:1+len(m.chunks)])
		return
	}
	copy(words, unsafe.Slice(rows[0], n))
	for _, row := range rows[1 : 1+len(m.chunks)] {
		for i, x := range unsafe.Slice(row, n) {
			words[i] += x
		}
	}
}

// kernelMaps are the linear maps of one kernel's signatures, which all workers share.
type kernelMaps struct {
	once       sync.Once
	symmetries *linearMap // nil if it has none
	// relations has a word for each symmetry of each deletion, and then of each lift.
	relations *linearMap
	orderings *linearMap // nil if a packed form has several words
	layout    *sorter.KeyLayout
}

// mapsOf returns the maps of a kernel of the job's roots.
func (w *worker) mapsOf(id int) *kernelMaps {
	m, s, n := &w.maps[id], w.asked, w.ranked
	built := 0
	m.once.Do(func() {
		k := &s.kernels[id]
		build := func(words []linearTerm) *linearMap {
			l := n.newLinearMap(k.digits, words)
			for _, c := range l.chunks {
				built += 8 * len(c.rows)
			}
			return l
		}
		if len(k.symmetries) > 0 {
			m.symmetries = build(s.variants(n, nil, reading{kernel: id, m: shape.Identity()}))
		}
		var words []linearTerm
		for _, readings := range [][]reading{k.deletions, k.lifts} {
			for _, r := range readings {
				words = s.variants(n, words, r)
			}
		}
		if len(words) > 0 {
			m.relations = build(words)
		}
		if m.layout = sorter.NewLayout(w.job.Host.Type(k.shape.Order)); m.layout.Words == 1 {
			m.orderings = build(n.orderings(m.layout, w.job.Kind))
		}
	})
	if built > 0 {
		w.keep(built)
	}
	return m
}

// variants appends a reading under each symmetry of its kernel's shape.
func (s *scheme) variants(n *graph, words []linearTerm, r reading) []linearTerm {
	k, strides := &s.kernels[r.kernel], s.strides[r.kernel]
	for _, symmetry := range k.shape.Automorphisms() {
		cells := s.reading(r.kernel, symmetry.Then(r.m), 1).cells
		words = append(words, func(at cell, value uint16) (sum uint64) {
			for i, c := range cells {
				switch c {
				case at:
					sum += uint64(value) * strides[i]
				case cell{at.to, at.from}:
					sum += uint64(n.back[value]) * strides[i]
				}
			}
			return sum
		})
	}
	return words
}

// orderings returns a pattern's packed form in each ordering that a kind allows.
func (n *graph) orderings(l *sorter.KeyLayout, kind graphlet.Kind) (words []linearTerm) {
	for _, m := range shape.Orderings(l.Type.Order, int(kind)) {
		shift := func(i, j uint8) uint8 {
			return l.Fields[graphlet.Index(int(m[i]), int(m[j]), l.Type.Directed)].Shift
		}
		words = append(words, func(at cell, value uint16) uint64 {
			switch {
			case at.from != at.to:
				link := n.links[value]
				return uint64(link[0])<<shift(at.from, at.to) | uint64(link[1])<<shift(at.to, at.from)
			case at.from == 0 && kind == graphlet.EdgeOrbit:
				return uint64(n.colours[value])<<shift(0, 0) | uint64(m[0]) // flipped
			}
			return uint64(n.colours[value]) << shift(at.from, at.from)
		})
	}
	return words
}
