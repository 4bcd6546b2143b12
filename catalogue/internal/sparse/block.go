package sparse

import (
	"bytes"
	"slices"

	"github.com/cespare/xxhash/v2"
	"github.com/klauspost/compress/zstd"

	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/internal/format"
)

// Offsets within a block.
const (
	atKind      = 0
	atOrder     = 1
	atForms     = 2
	atParents   = 4
	atFrameSize = 6

	// BlockHeadSize is the length of those fields, which the index follows.
	BlockHeadSize = 10
)

// MaxBlockForms is the most forms in a block.
const MaxBlockForms = 4096

// BlockSize returns the length of the block that starts with a head.
func BlockSize(head []byte) uint64 {
	index := format.IndexSize(int(le.Uint16(head[atParents:])))
	return BlockHeadSize + uint64(index) + uint64(le.Uint32(head[atFrameSize:])) + checksumSize
}

// appendStep appends a key as a step from a lower one: the number of bytes that
// they share, the difference in the next, and the rest. It also returns that
// number. Without a lower key, the step is the whole key.
func appendStep(dst, lower, key []byte) ([]byte, int) {
	if len(lower) == 0 {
		return append(dst, key...), -1
	}
	shared := 0
	for shared < len(key)-1 && lower[shared] == key[shared] {
		shared++
	}
	return append(append(dst, byte(shared), key[shared]-lower[shared]), key[shared+1:]...), shared
}

// A Block is a run of a table's forms, decoded.
type Block struct {
	Table *Table

	index      format.Index
	starts     []uint16 // the first form of each parent, and then the number of forms
	parents    []byte   // their parts of the keys
	extensions []byte   // the rest of each form's key, and then the slack
}

// Len returns the number of forms.
func (b *Block) Len() int { return int(b.starts[len(b.starts)-1]) }

// AppendKey appends the key of form i to dst.
func (b *Block) AppendKey(dst []byte, i int) []byte {
	p, first := slices.BinarySearch(b.starts, uint16(i))
	if !first {
		p--
	}
	size, rest := b.Table.ParentSize, b.Table.KeySize-b.Table.ParentSize
	return append(append(dst, b.parents[p*size:][:size]...), b.extensions[i*rest:][:rest]...)
}

// A Place is the position in a block of a form, and of its parent. The zero Place
// is that of the first form.
type Place struct{ Form, Parent int }

// Find returns the place of a form of the block's order, if the block has it. It
// is quickest for one that comes soon after the place near.
func (b *Block) Find(f graphlet.Form, near Place) (_ Place, ok bool) {
	var key Key
	if !b.Table.PutKey(&key, f) {
		return near, false
	}
	start, extension := key[:b.Table.ParentSize], key[b.Table.ParentSize:]
	size, at, parent := b.Table.KeySize-len(start), near.Form, near.Parent
	if !b.isParent(parent, start) {
		if parent, ok = b.Indexed(start); !ok {
			return near, false
		}
		at = int(b.starts[parent])
	} else if above(b.extensions[at*size:], extension, size) != 0 {
		at = int(b.starts[parent])
	}
	at += gallop(b.extensions[at*size:], int(b.starts[parent+1])-at, extension, size)
	return Place{at, parent}, bytes.Equal(b.extensions[at*size:][:size], extension[:size])
}

func (b *Block) isParent(p int, start []byte) bool {
	return bytes.Equal(b.parents[p*len(start):][:len(start)], start)
}

// Indexed returns the position that the index gives for a parent's part of a key.
func (b *Block) Indexed(start []byte) (int, bool) {
	for p := range b.index.Places(xxhash.Sum64(start), len(b.starts)-1) {
		if b.isParent(p, start) {
			return p, true
		}
	}
	return 0, false
}

// Clone returns a copy that does not change with the decoder.
func (b *Block) Clone() *Block {
	return &Block{b.Table, slices.Clone(b.index), slices.Clone(b.starts), slices.Clone(b.parents), slices.Clone(b.extensions)}
}

// maxContent bounds a block's content before compression.
const maxContent = MaxBlockForms * (1 + MaxKeySize)

// A Decoder reads blocks. It is not safe for concurrent use.
type Decoder struct {
	tables  *Tables
	zstd    *zstd.Decoder
	content []byte // of the last block: a key, and the steps from there
	block   Block
}

// NewDecoder returns a decoder whose memory is bounded whatever its input.
func NewDecoder(tables *Tables) (*Decoder, error) {
	z, err := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxMemory(2*maxContent))
	return &Decoder{tables: tables, zstd: z}, err
}

// Block checks and decodes BlockSize bytes. The result shares them, and is valid
// until the next call.
func (d *Decoder) Block(stored []byte) (*Block, error) {
	if !format.Sealed(stored) {
		return nil, format.Damaged("a block fails its checksum")
	}
	kind, order := graphlet.Kind(stored[atKind]), int(stored[atOrder])
	if kind > graphlet.EdgeOrbit || order > graphlet.MaxOrder || d.tables[kind][order] == nil {
		return nil, format.Damaged("a block belongs to no table")
	}
	forms, parents := int(le.Uint16(stored[atForms:])), int(le.Uint16(stored[atParents:]))
	frame := BlockHeadSize + format.IndexSize(parents)
	b := &d.block
	b.Table, b.index = d.tables[kind][order], stored[BlockHeadSize:frame]
	var err error
	d.content, err = d.zstd.DecodeAll(stored[frame:len(stored)-checksumSize], d.content[:0])
	if err != nil || forms > MaxBlockForms || !b.fill(d.content, forms) || len(b.starts) != parents+1 {
		return nil, format.Damaged("a block of the %v does not hold the ascending forms that its head counts", b.Table)
	}
	return b, nil
}

// fill reports whether content is that many keys of the type, and takes them.
func (b *Block) fill(content []byte, forms int) bool {
	t := b.Table
	if forms == 0 || len(content) < t.KeySize {
		return false
	}
	var room [MaxKeySize]byte
	key := room[:copy(room[:t.KeySize], content)]
	content = content[t.KeySize:]
	b.starts, b.parents, b.extensions = b.starts[:0], b.parents[:0], slices.Grow(b.extensions[:0], forms*(t.KeySize-t.ParentSize))
	for i, shared := 0, 0; t.within(key, shared); {
		if i == 0 || shared < t.ParentSize {
			b.starts, b.parents = append(b.starts, uint16(i)), append(b.parents, key[:t.ParentSize]...)
		}
		b.extensions = append(b.extensions, key[t.ParentSize:]...)
		if i++; i == forms || len(content) == 0 {
			b.starts, b.extensions = append(b.starts, uint16(i)), append(b.extensions, make([]byte, slack)...)
			return i == forms && len(content) == 0
		}
		shared = int(content[0])
		size := 1 + len(key) - shared
		if size < 2 || len(content) < size || key[shared]+content[1] <= key[shared] {
			return false
		}
		key[shared] += content[1]
		copy(key[shared+1:], content[2:size])
		content = content[size:]
	}
	return false
}
