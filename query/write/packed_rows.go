package write

import (
	"context"
	"encoding/binary"
	"errors"
	"io"
	"slices"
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
	return m.writeRows(ctx, w, nil, func() cellEncoder { return new(rowPacker).pack })
}

// A rowPacker adds a thread's rows to the last piece in its buffer, if they are of that width.
type rowPacker struct{ piece int }

func (p *rowPacker) pack(dst []byte, cells []uint64) []byte {
	var all uint64
	for _, cell := range cells {
		all |= cell
	}
	width, encode := byte(2), appendNarrow
	if all >= 1<<16 {
		width, encode = 8, appendWide
	}
	const head = 9
	if len(dst) == 0 || dst[p.piece] != width {
		p.piece, dst = len(dst), binary.LittleEndian.AppendUint64(append(dst, width), 0)
	}
	dst = encode(dst, cells)
	binary.LittleEndian.PutUint64(dst[p.piece+1:], uint64(len(dst)-p.piece-head))
	return dst
}

func appendNarrow(dst []byte, cells []uint64) []byte {
	dst = slices.Grow(dst, 2*len(cells))
	for ; len(cells) >= 4; cells = cells[4:] {
		dst = binary.LittleEndian.AppendUint64(dst, cells[0]|cells[1]<<16|cells[2]<<32|cells[3]<<48)
	}
	for _, cell := range cells {
		dst = binary.LittleEndian.AppendUint16(dst, uint16(cell))
	}
	return dst
}
