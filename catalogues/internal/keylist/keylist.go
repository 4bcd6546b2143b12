// Package keylist stores an ascending list of integers compactly, and finds one
// by value or by position. Its bytes are for a cache, and promise nothing:
//
//	magic | name | blocks | for each block: first key, end | length | XXH64 of all before
//
// A block is the zstd-compressed varints of the steps between its keys.
package keylist

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"iter"
	"slices"
	"sort"
	"sync"
	"sync/atomic"

	"github.com/cespare/xxhash/v2"
	"github.com/klauspost/compress/zstd"
)

const (
	magic       = "orbitcat keys 1\n"
	blockKeys   = 2048
	entrySize   = 16
	trailerSize = 16
	cacheBlocks = 1 << 13
)

var errDamaged = errors.New("damaged list of keys in the cache")

// Encode returns the bytes of a list. Decode must be given the same name.
func Encode(ctx context.Context, name string, keys iter.Seq[uint64]) ([]byte, error) {
	z, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1),
		zstd.WithEncoderCRC(false), zstd.WithWindowSize(1<<16), zstd.WithLowerEncoderMem(true))
	if err != nil {
		return nil, err
	}
	var (
		out              = []byte(magic + name)
		directory, steps []byte
		length, previous uint64
	)
	endBlock := func() {
		out, steps = z.EncodeAll(steps, out), steps[:0]
		directory = binary.LittleEndian.AppendUint64(directory, uint64(len(out)))
	}
	for key := range keys {
		if length%blockKeys == 0 {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			directory, previous = binary.LittleEndian.AppendUint64(directory, key), key
		}
		steps, previous = binary.AppendUvarint(steps, key-previous), key
		if length++; length%blockKeys == 0 {
			endBlock()
		}
	}
	if len(steps) > 0 {
		endBlock()
	}
	out = binary.LittleEndian.AppendUint64(append(out, directory...), length)
	return binary.LittleEndian.AppendUint64(out, xxhash.Sum64(out)), nil
}

// A List is safe for concurrent use.
type List struct {
	data, directory []byte
	start           uint64 // of the first block in data
	length          uint64
	cache           []atomic.Pointer[block] // a slot for each residue of a block's number
	decoders        sync.Pool
}

type block struct {
	number int
	keys   []uint64
}

// Decode checks the bytes of a list, and keeps them.
func Decode(name string, b []byte) (*List, error) {
	start, end := len(magic)+len(name), len(b)-trailerSize
	if end < start || !bytes.HasPrefix(b, []byte(magic+name)) || xxhash.Sum64(b[:end+8]) != binary.LittleEndian.Uint64(b[end+8:]) {
		return nil, errDamaged
	}
	length := binary.LittleEndian.Uint64(b[end:])
	if length > uint64(end-start)/entrySize*blockKeys {
		return nil, errDamaged
	}
	blocks := int((length + blockKeys - 1) / blockKeys)
	split := end - entrySize*blocks
	return &List{
		data: b[:split], directory: b[split:end], start: uint64(start), length: length,
		cache: make([]atomic.Pointer[block], min(blocks, cacheBlocks)),
	}, nil
}

// Len returns the number of keys.
func (l *List) Len() uint64 { return l.length }

func (l *List) firstKey(i int) uint64 { return binary.LittleEndian.Uint64(l.directory[entrySize*i:]) }

func (l *List) end(i int) uint64 {
	if i < 0 {
		return l.start
	}
	return binary.LittleEndian.Uint64(l.directory[entrySize*i+8:])
}

// Position returns the position of a key, and whether the list has it.
func (l *List) Position(key uint64) (position uint64, found bool, err error) {
	i := sort.Search(len(l.directory)/entrySize, func(i int) bool { return l.firstKey(i) > key }) - 1
	if i < 0 {
		return 0, false, nil
	}
	keys, err := l.block(i)
	at, found := slices.BinarySearch(keys, key)
	return uint64(i)*blockKeys + uint64(at), found, err
}

// At returns the key at a position, which must be below Len.
func (l *List) At(position uint64) (uint64, error) {
	keys, err := l.block(int(position / blockKeys))
	if err != nil {
		return 0, err
	}
	return keys[position%blockKeys], nil
}

func (l *List) block(i int) ([]uint64, error) {
	slot := &l.cache[i%len(l.cache)]
	if b := slot.Load(); b != nil && b.number == i {
		return b.keys, nil
	}
	steps, err := l.decompress(l.end(i-1), l.end(i))
	if err != nil {
		return nil, err
	}
	keys := make([]uint64, min(blockKeys, l.length-uint64(i)*blockKeys))
	key := l.firstKey(i)
	for k := range keys {
		step, n := binary.Uvarint(steps)
		if n <= 0 {
			return nil, errDamaged
		}
		key, steps = key+step, steps[n:]
		keys[k] = key
	}
	slot.Store(&block{i, keys})
	return keys, nil
}

func (l *List) decompress(from, to uint64) (steps []byte, err error) {
	if from > to || to > uint64(len(l.data)) {
		return nil, errDamaged
	}
	z, _ := l.decoders.Get().(*zstd.Decoder)
	if z == nil {
		if z, err = zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxMemory(1<<20)); err != nil {
			return nil, err
		}
	}
	defer l.decoders.Put(z)
	if steps, err = z.DecodeAll(l.data[from:to], nil); err != nil {
		return nil, errDamaged
	}
	return steps, nil
}
