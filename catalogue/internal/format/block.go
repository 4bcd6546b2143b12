package format

import (
	"crypto/sha256"
	"slices"

	"github.com/cespare/xxhash/v2"
	"github.com/klauspost/compress/zstd"

	"orbitcat/catalogue/graphlet"
)

// An Encoder makes segments. It is not safe for concurrent use.
type Encoder struct {
	zstd          *zstd.Encoder
	content, out  []byte
	set, previous []uint64
}

// NewEncoder returns an encoder whose output depends on its input alone.
func NewEncoder() (*Encoder, error) {
	z, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1),
		zstd.WithEncoderCRC(false), zstd.WithWindowSize(4*blockBytes), zstd.WithLowerEncoderMem(true))
	return &Encoder{zstd: z}, err
}

// Segment encodes the table's i-th segment from its parents' keys. extend sets
// every word of a parent's set.
func (e *Encoder) Segment(t *Table, i uint64, keys []uint64, extend func(parent graphlet.Form, set []uint64)) []byte {
	head := t.HeadSize(i)
	out := resize(e.out, head)
	clear(out)
	le.PutUint64(out, t.First+i)
	t.Spec.put(out[atSegmentSpec:])
	le.PutUint64(out[atFirstKey:], keys[0])

	hash, scanner, at := sha256.New(), t.NewScanner(), atBlocks
	for block := range slices.Chunk(keys, t.BlockParents) {
		count := e.fill(t, scanner, block, extend)
		hash.Write(e.content)
		start := len(out)
		out = e.zstd.EncodeAll(e.content, out)
		le.PutUint32(out[at:], uint32(len(out)-start))
		le.PutUint32(out[at+4:], uint32(count[graphlet.Connected]))
		le.PutUint32(out[at+8:], uint32(count[graphlet.All]))
		le.PutUint64(out[at+12:], xxhash.Sum64(out[start:]))
		at += blockEntrySize
	}
	copy(out[atHash:], hash.Sum(nil))
	for place, key := range keys {
		Index(out[at:head-checksumSize]).Put(HashKey(key), place)
	}
	Seal(out[:head])
	e.out = out
	return slices.Clone(out)
}

// fill sets e.content to a block: each key less the one before, then each set
// XOR the one before, as neighbouring parents have nearly the same extensions.
func (e *Encoder) fill(t *Table, scanner *Scanner, keys []uint64, extend func(graphlet.Form, []uint64)) (count Count) {
	e.content = resize(e.content, max(t.ContentSize(len(keys)), blockBytes))[:t.ContentSize(len(keys))]
	set, previous := resize(e.set, t.Words), resize(e.previous, t.Words)
	e.set, e.previous = set, previous
	clear(previous)
	sets, previousKey := e.content[8*len(keys):], uint64(0)
	for p, key := range keys {
		le.PutUint64(e.content[8*p:], key-previousKey)
		parent, connecting := scanner.Scan(key)
		extend(parent, set)
		count = count.Plus(CountSet(set, connecting))
		for w, word := range set {
			le.PutUint64(sets[8*w:], word^previous[w])
		}
		sets, previousKey = sets[8*len(set):], key
		set, previous = previous, set
	}
	return count
}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// A Decoder reads blocks. It is not safe for concurrent use.
type Decoder struct {
	zstd *zstd.Decoder

	// Content is the uncompressed block that was decoded last.
	Content []byte
}

// NewDecoder returns a decoder whose memory is bounded whatever its input.
func NewDecoder() (*Decoder, error) {
	z, err := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecodeAllCapLimit(true),
		zstd.WithDecoderMaxMemory(MaxExtensions/2))
	return &Decoder{zstd: z}, err
}

// Block checks and decodes block j of a segment into its keys, which ascend, and
// its sets, one after another.
func (d *Decoder) Block(h *Head, j int, compressed []byte) (keys, sets []uint64, err error) {
	if err := h.CheckBlock(j, compressed); err != nil {
		return nil, nil, err
	}
	t, n := h.Table, h.Blocks[j].Parents
	size := t.ContentSize(n)
	// The spare room lets the decompressor copy in whole words.
	content, err := d.zstd.DecodeAll(compressed, slices.Grow(d.Content[:0], size+64))
	if err != nil || len(content) != size {
		return nil, nil, h.Damaged("block %d does not decompress to %d bytes", j, size)
	}
	d.Content = content
	words := make([]uint64, size/8)
	for i := range words {
		words[i] = le.Uint64(content[8*i:])
	}
	keys, sets = words[:n], words[n:]
	var key uint64
	for p, step := range keys {
		if step >= t.Keys-key || step == 0 && p > 0 {
			return nil, nil, h.Damaged("the parents of block %d are out of order or outside the type", j)
		}
		key += step
		keys[p] = key
	}
	for i := t.Words; i < len(sets); i++ {
		sets[i] ^= sets[i-t.Words]
	}
	for end := t.Words; t.Size%64 != 0 && end <= len(sets); end += t.Words {
		if sets[end-1]>>(t.Size%64) != 0 {
			return nil, nil, h.Damaged("block %d has an extension outside the type", j)
		}
	}
	return keys, sets, nil
}
