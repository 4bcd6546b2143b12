package catalogue

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/bits"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"orbitcat/catalogue/internal/format"
)

// Each table keeps about this many bytes of decoded blocks, and this many heads,
// of those that look-ups have touched.
const (
	cacheBytes    = 512 << 20
	cacheSegments = 1 << 12
)

// A table reads the segments of one kind and order.
//
// Whatever it takes from the file is copied first and checked after, so a file
// that changes under it gives an error and never a wrong answer. Its caches have
// one slot for each residue of a number. Reading them takes no lock; goroutines
// that miss at once decode the same block, which is harmless.
type table struct {
	*format.Table
	c *Catalogue

	once     sync.Once
	segments []atomic.Pointer[segment]
	blocks   []atomic.Pointer[block]
}

func newTable(c *Catalogue, t *format.Table) *table { return &table{Table: t, c: c} }

// cacheSlots returns the size of a cache for some blocks: a power of two, that
// keeps it within cacheBytes and a quarter of the runtime's memory limit.
func cacheSlots(blocks uint64, blockBytes int) int {
	room := uint64(max(min(cacheBytes, debug.SetMemoryLimit(-1)/4)/int64(blockBytes), 4))
	return 1 << min(bits.Len64(blocks-1), bits.Len64(room)-1)
}

func (t *table) makeCaches() {
	t.segments = make([]atomic.Pointer[segment], 1<<bits.Len64(min(t.Segments, cacheSegments)-1))
	t.blocks = make([]atomic.Pointer[block], cacheSlots(t.Segments*uint64(t.SegmentBlocks), max(t.ContentSize(t.BlockParents), 1<<14)))
}

// A segment is a head together with its place in the file and in the table.
type segment struct {
	*format.Head
	index  uint64 // in the table
	offset uint64
	before format.Count
}

// search returns the last segment whose directory entry has a field of at most x,
// or else the first. It reads the directory unchecked: the caller confirms a hit
// from checked data, and calls confirmMiss before it trusts a miss.
func (t *table) search(field int, x uint64) uint64 {
	entries := t.c.data[t.c.directory+format.EntrySize*int(t.First)+field:]
	at, n := uint64(0), t.Segments
	for n > 1 {
		half := n / 2
		_, above := bits.Sub64(x, binary.LittleEndian.Uint64(entries[format.EntrySize*(at+half):]), 0)
		at += half & (above - 1)
		n -= half
	}
	return at
}

// confirmMiss checks the two entries that led search to segment i.
func (t *table) confirmMiss(i uint64) error {
	for end := min(i+2, t.Segments); i < end; i++ {
		if _, err := t.readSegment(i); err != nil {
			return err
		}
	}
	return nil
}

func (t *table) segment(i uint64) (*segment, error) {
	t.once.Do(t.makeCaches)
	slot := &t.segments[i&uint64(len(t.segments)-1)]
	if s := slot.Load(); s != nil && s.index == i {
		return s, nil
	}
	s, err := t.readSegment(i)
	if err == nil {
		slot.Store(s)
	}
	return s, err
}

func (t *table) readSegment(i uint64) (*segment, error) {
	number, end := t.First+i, uint64(t.c.directory)
	entry, ok := format.ParseEntry([format.EntrySize]byte(t.c.data[end+format.EntrySize*number:]))
	if !ok {
		return nil, format.Damaged("entry %d of the directory fails its checksum", number)
	}
	size := uint64(t.HeadSize(i))
	if entry.Offset > end || size > end-entry.Offset {
		return nil, format.Damaged("entry %d of the directory points outside the file", number)
	}
	head, err := t.ParseHead(i, bytes.Clone(t.c.data[entry.Offset:][:size]))
	if err != nil {
		return nil, err
	}
	if head.Size > end-entry.Offset || head.FirstKey != entry.FirstKey {
		return nil, head.Damaged("it does not match the directory")
	}
	for scope, total := range t.Count {
		if entry.Before[scope] > total || head.Count[scope] > total-entry.Before[scope] {
			return nil, head.Damaged("it has more forms than the header counts")
		}
	}
	return &segment{Head: head, index: i, offset: entry.Offset, before: entry.Before}, nil
}

func (t *table) block(s *segment, j int) (*block, error) {
	number := s.index*uint64(t.SegmentBlocks) + uint64(j)
	slot := &t.blocks[number&uint64(len(t.blocks)-1)]
	if b := slot.Load(); b != nil && b.number == number {
		return b, nil
	}
	b, err := t.readBlock(s, j, nil)
	if err == nil {
		b.number = number
		slot.Store(b)
	}
	return b, err
}

// A decoder is what reading a block needs, kept in a pool.
type decoder struct {
	*format.Decoder
	compressed []byte
}

// readBlock decodes block j of a segment. It shows the uncompressed content to
// observe, unless that is nil.
func (t *table) readBlock(s *segment, j int, observe func([]byte)) (*block, error) {
	d, _ := t.c.decoders.Get().(*decoder)
	if d == nil {
		inner, err := format.NewDecoder()
		if err != nil {
			return nil, fmt.Errorf("starting the decompressor: %w", err)
		}
		d = &decoder{Decoder: inner}
	}
	defer t.c.decoders.Put(d)
	info := s.Blocks[j]
	d.compressed = append(d.compressed[:0], t.c.data[s.offset+info.Offset:][:info.Size]...)
	keys, sets, err := d.Block(s.Head, j, d.compressed)
	if err != nil {
		return nil, err
	}
	if observe != nil {
		observe(d.Content)
	}
	b, count := newBlock(t.Space, keys, sets, s.before.Plus(info.Before))
	if count != info.Count || j == 0 && keys[0] != s.FirstKey {
		return nil, s.Damaged("block %d does not match its head", j)
	}
	return b, nil
}
