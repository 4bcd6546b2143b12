package format

import (
	"crypto/sha256"

	"github.com/cespare/xxhash/v2"

	"orbitcat/catalogue/graphlet"
)

// Offsets within a segment's head, and the sizes of its repeated parts.
const (
	atSegmentSpec = 8
	atFirstKey    = 16
	atHash        = 24
	atBlocks      = 56

	blockEntrySize = 20
)

// A Head is the checked start of a segment.
type Head struct {
	Table    *Table
	Number   uint64 // in the file
	Parents  int
	FirstKey uint64
	Hash     [sha256.Size]byte // of the blocks' content
	Count    Count
	Size     uint64 // of the whole segment
	Blocks   []Block
	Index    Index
}

// A Block describes a compressed run of parents.
type Block struct {
	Offset, Size  uint64 // within the segment
	Parents       int
	Before, Count Count // the forms in the segment's earlier blocks, and in this one
	checksum      uint64
}

func (t *Table) blocks(parents int) int { return (parents + t.BlockParents - 1) / t.BlockParents }

// HeadSize returns the length of the head of the table's i-th segment.
func (t *Table) HeadSize(i uint64) int {
	_, parents := t.SegmentParents(i)
	return atBlocks + blockEntrySize*t.blocks(parents) + IndexSize(parents) + checksumSize
}

// maxBlockSize bounds what a head can make a reader allocate. zstd adds far less
// to content that it cannot compress.
func (t *Table) maxBlockSize(parents int) uint64 { return 2*uint64(t.ContentSize(parents)) + 64 }

// ParseHead decodes the head of the table's i-th segment from HeadSize(i) bytes,
// which it keeps.
func (t *Table) ParseHead(i uint64, b []byte) (*Head, error) {
	h := &Head{Table: t, Number: t.First + i, FirstKey: le.Uint64(b[atFirstKey:]), Size: uint64(len(b))}
	if !Sealed(b) {
		return nil, h.Damaged("its head fails its checksum")
	}
	if le.Uint64(b) != h.Number || !t.Spec.matches(b[atSegmentSpec:]) {
		return nil, h.Damaged("another segment is in its place")
	}
	copy(h.Hash[:], b[atHash:])
	_, h.Parents = t.SegmentParents(i)
	h.Blocks = make([]Block, t.blocks(h.Parents))
	b = b[atBlocks : len(b)-checksumSize]
	for j := range h.Blocks {
		block := Block{
			Offset:   h.Size,
			Size:     uint64(le.Uint32(b)),
			Parents:  min(t.BlockParents, h.Parents-j*t.BlockParents),
			Before:   h.Count,
			Count:    Count{graphlet.Connected: uint64(le.Uint32(b[4:])), graphlet.All: uint64(le.Uint32(b[8:]))},
			checksum: le.Uint64(b[12:]),
		}
		if block.Size > t.maxBlockSize(block.Parents) {
			return nil, h.Damaged("block %d is too long", j)
		}
		h.Blocks[j], b = block, b[blockEntrySize:]
		h.Size += block.Size
		h.Count = h.Count.Plus(block.Count)
	}
	h.Index = b
	return h, nil
}

// Damaged returns an ErrDamaged that names the segment.
func (h *Head) Damaged(format string, args ...any) error {
	return Damaged("segment %d (%v): "+format, append([]any{h.Number, h.Table}, args...)...)
}

// CheckBlock compares the compressed bytes of block j with their checksum.
func (h *Head) CheckBlock(j int, compressed []byte) error {
	if xxhash.Sum64(compressed) != h.Blocks[j].checksum {
		return h.Damaged("block %d fails its checksum", j)
	}
	return nil
}

// HashKey returns the hash by which an index finds a parent's key.
func HashKey(key uint64) uint64 {
	var b [8]byte
	le.PutUint64(b[:], key)
	return xxhash.Sum64(b[:])
}
