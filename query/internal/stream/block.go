package stream

import (
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/numbering"
)

// hasAllColumns reports whether every pattern has a column, even if it does not occur.
func (s *Source) hasAllColumns() bool {
	forms := s.request.Forms
	return forms.Catalogue == nil && !s.numbering.ByForm() && (forms.Scheme == numbering.Native || forms.Scheme == numbering.ORCA)
}

// loadBlock sets Cells to the rows of the first few roots, and returns their number.
// That is 0 if the first needs its entries, as a count may be 2^63 or more.
func (b *Batch) loadBlock(w tally.Columnar, roots []tally.Root) (rows int, err error) {
	rows, columns := w.Columns(roots)
	if rows == 0 {
		return 0, nil
	}
	b.use(w.Table())
	keys, width := b.keys.For(b), int(b.source.numbering.Columns())
	b.block = bulk.Zeroed(b.block, rows*width)
	var all uint64
	for _, c := range columns {
		if keys[c.Pattern] == 0 {
			if keys[c.Pattern], err = b.key(c.Pattern); err != nil {
				return 0, err
			}
		}
		all |= addColumn(b.block[Item{key: keys[c.Pattern] ^ known}.Column():], width, c.Counts[:rows])
	}
	if all >= 1<<62 { // an edge's two orientations share a cell
		return 0, nil
	}
	b.Cells = b.block
	return rows, nil
}

// addColumn adds counts to cells that are some way apart, and returns all their bits.
//
//go:noinline
func addColumn(cells []uint64, stride int, counts []uint64) (all uint64) {
	for i, count := range counts {
		cells[i*stride] += count
		all |= count
	}
	return all
}
