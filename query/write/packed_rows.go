package write

import (
	"context"
	"encoding/binary"
	"errors"
	"io"
)

// packedRows gives the Python package a dense matrix of exact counts, and nothing that
// describes it. Each piece has some whole rows, and its tag is the size of a cell: the
// byte 2 or 8. The package spends most of its time on receiving them, so small counts
// should take little room.
const packedRows Format = "packed-rows"

func (m *matrix) writePackedRows(ctx context.Context, w io.Writer) error {
	if m.estimates != nil {
		return errors.New("packed rows cannot hold estimates")
	}
	return m.writeRows(ctx, w, nil, func(dst []byte, cells []uint64) []byte {
		start := len(dst)
		dst = binary.LittleEndian.AppendUint64(append(dst, 2), uint64(2*len(cells)))
		dst = whole(dst, len(dst), 2*len(cells))[:len(dst)+2*len(cells)]
		if putNarrow(dst[len(dst)-2*len(cells):], cells) {
			return dst
		}
		return appendWide(binary.LittleEndian.AppendUint64(append(dst[:start], 8), uint64(8*len(cells))), cells)
	})
}

// putNarrow writes cells in two bytes each, and reports whether they fit.
func putNarrow(dst []byte, cells []uint64) bool {
	var all uint64
	for i, cell := range cells {
		binary.LittleEndian.PutUint16(dst[2*i:], uint16(cell))
		all |= cell
	}
	return all < 1<<16
}
