package plain

import (
	"math/bits"

	"orbitcat/query/internal/bulk"
)

// A bitMatrix is the adjacency matrix of a small graph, a word column after
// another: bit b%64 of cells[b/64*stride+a] says that a and b are adjacent.
type bitMatrix struct {
	size, words int
	stride      int // size rounded up to whole words
	cells       []uint64
	upper       []uint64 // likewise, but only for a < b
	units       [64]uint64
}

// reset makes upper the empty matrix of some vertices.
func (m *bitMatrix) reset(size int) {
	m.size, m.words = size, (size+63)/64
	m.stride = 64 * m.words
	m.upper = bulk.Zeroed(m.upper, m.words*m.stride)
}

// column returns one word of every row of m.cells or m.upper.
func (m *bitMatrix) column(rows []uint64, word int) []uint64 { return rows[word*m.stride:][:m.size] }

// mirror sets cells from upper.
func (m *bitMatrix) mirror() {
	if m.cells == nil {
		for i := range m.units {
			m.units[i] = 1 << i
		}
	}
	m.cells = append(m.cells[:0], m.upper...)
	for i := range m.words {
		for j := i; j < m.words; j++ {
			rows := m.column(m.upper, j)[64*i : min(m.size, 64*i+64)]
			spread(wordSums(m.cells[i*m.stride:], j), rows, m.units[:])
		}
	}
}

// common returns the number of vertices adjacent to both a and b.
func (m *bitMatrix) common(a, b int) (count int) {
	for i := 0; i < len(m.cells); i += m.stride {
		count += bits.OnesCount64(m.cells[i+a] & m.cells[i+b])
	}
	return count
}

// wordSums returns the 64 cells that stand for the bits of one word.
func wordSums(cells []uint64, word int) *[64]uint64 { return (*[64]uint64)(cells[64*word:]) }
