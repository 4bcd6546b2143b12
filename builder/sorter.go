package builder

import (
	"bytes"
	"context"
	"iter"
	"math/bits"
	"path/filepath"
	"runtime/debug"
	"slices"
	"sync"

	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/runs"
)

const (
	// maxRunBytes is about what a processor's cache and a few passes can sort well.
	maxRunBytes = 16 << 20
	minRunBytes = 1 << 16
	mergeWidth  = 128 // runs that are merged at once
	blockKeys   = 1024
)

// A sorter sorts forms of one order and drops repeats. It packs them into keys
// that sort as they do, and keeps sorted runs of those in a temporary file.
type sorter struct {
	widths   []uint8 // the bits of each entry in a key
	keySize  int
	runBytes int

	ctx   context.Context
	mu    sync.Mutex
	pile  runs.Pile[byte]
	added uint64 // the keys that have gone to the pile
}

// newSorter returns a sorter for so many buffers at once, whose files will lie beside a path.
func newSorter(ctx context.Context, t graphlet.Type, beside string, buffers int) *sorter {
	s := &sorter{ctx: ctx}
	s.pile = runs.Pile[byte]{Format: runs.Bytes(s.mergeKeys), Width: mergeWidth, Dir: filepath.Dir(beside)}
	s.runBytes = int(max(min(maxRunBytes, min(debug.SetMemoryLimit(-1)/16, 16*maxRunBytes)/int64(buffers)), minRunBytes))
	s.widths = bytes.Repeat([]uint8{uint8(bits.Len(uint(t.EdgeColours)))}, graphlet.FormLen(t.Order, t.Directed))
	for v := range t.Order {
		s.widths[graphlet.Index(v, v, t.Directed)] = uint8(bits.Len(uint(t.VertexColours - 1)))
	}
	for _, width := range s.widths {
		s.keySize += int(width)
	}
	s.keySize = max((s.keySize+7)/8, 1)
	return s
}

// pack appends a form's key to dst.
func (s *sorter) pack(dst []byte, f graphlet.Form) []byte {
	end := len(dst) + s.keySize
	var word, have uint
	for i, width := range s.widths {
		for word, have = word<<width|uint(f[i]), have+uint(width); have >= 8; have -= 8 {
			dst = append(dst, byte(word>>(have-8)))
		}
	}
	if len(dst) < end {
		dst = append(dst, byte(word<<(8-have)))
	}
	return dst
}

// forms yields the form of each key, which is valid until the next.
func (s *sorter) forms(keys []byte) iter.Seq[graphlet.Form] {
	return func(yield func(graphlet.Form) bool) {
		f := make(graphlet.Form, len(s.widths))
		for key := range slices.Chunk(keys, s.keySize) {
			var word, have uint
			for i, width := range s.widths {
				for ; have < uint(width); have, key = have+8, key[1:] {
					word = word<<8 | uint(key[0])
				}
				have -= uint(width)
				f[i] = uint16(word >> have & (1<<width - 1))
			}
			if !yield(f) {
				return
			}
		}
	}
}

// A sortBuffer makes runs, for one goroutine.
type sortBuffer struct {
	*sorter
	keys, spare []byte
}

func (s *sorter) newBuffer() *sortBuffer { return &sortBuffer{sorter: s} }

func (b *sortBuffer) add(f graphlet.Form) error {
	b.keys = b.pack(b.keys, f)
	if len(b.keys) < b.runBytes {
		return nil
	}
	return b.flush()
}

// flush makes a run of the forms that were added since the last.
func (b *sortBuffer) flush() error {
	if len(b.keys) == 0 {
		return nil
	}
	b.spare = slices.Grow(b.spare[:0], len(b.keys))[:len(b.keys)]
	radixSort(b.keys, b.spare, b.keySize, 0)
	run := b.keys[:b.keySize]
	for key := range slices.Chunk(b.keys, b.keySize) {
		if !bytes.Equal(key, run[len(run)-b.keySize:]) {
			run = append(run, key...)
		}
	}
	b.keys = b.keys[:0]
	b.mu.Lock()
	defer b.mu.Unlock()
	b.added += uint64(len(run) / b.keySize)
	for block := range slices.Chunk(run, blockKeys*b.keySize) {
		if err := b.pile.Append(block); err != nil {
			return err
		}
	}
	return b.pile.EndRun(b.ctx)
}

func (s *sorter) close() { s.pile.Close() }

// radixSort sorts keys of one size that agree before the byte at depth. spare
// must be as long as keys.
func radixSort(keys, spare []byte, size, depth int) {
	const few = 24
	if depth == size {
		return
	}
	if len(keys) <= few*size {
		for i := size; i < len(keys); i += size {
			at := i
			for at > 0 && bytes.Compare(keys[at-size+depth:at], keys[i+depth:i+size]) > 0 {
				at -= size
			}
			copy(spare, keys[i:i+size])
			copy(keys[at+size:i+size], keys[at:i])
			copy(keys[at:], spare[:size])
		}
		return
	}
	var next [256]int // for each byte, where its next key goes
	for i := depth; i < len(keys); i += size {
		next[keys[i]] += size
	}
	if next[keys[depth]] == len(keys) {
		radixSort(keys, spare, size, depth+1)
		return
	}
	start := 0
	for b, length := range next {
		next[b], start = start, start+length
	}
	for i := 0; i < len(keys); i += size {
		at := &next[keys[i+depth]]
		*at += copy(spare[*at:], keys[i:i+size])
	}
	copy(keys, spare)
	start = 0
	for _, end := range next {
		if end-start > size {
			radixSort(keys[start:end], spare[start:end], size, depth+1)
		}
		start = end
	}
}

// mergeKeys is the Merge of the pile's format. Of two equal keys it keeps one.
func (s *sorter) mergeKeys(dst, a, b []byte) (merged, restOfA, restOfB []byte) {
	for size := s.keySize; len(a) > 0 && len(b) > 0; {
		switch bytes.Compare(a[:size], b[:size]) {
		case -1:
			dst, a = append(dst, a[:size]...), a[size:]
		case 0:
			dst, a, b = append(dst, a[:size]...), a[size:], b[size:]
		default:
			dst, b = append(dst, b[:size]...), b[size:]
		}
	}
	return dst, a, b
}

// read merges the runs. It passes their distinct keys to yield, ascending and n at a
// time but for the last, until that returns false. yield may keep them.
func (s *sorter) read(n int, yield func(keys []byte) bool) error {
	var batch []byte
	full := n * s.keySize
	for next := runs.Merge(s.ctx, s.pile.Format, s.pile.Runs()); ; {
		keys, err := next()
		if len(keys) == 0 {
			if err == nil && len(batch) > 0 {
				yield(batch)
			}
			return err
		}
		for batch = append(batch, keys...); len(batch) >= full; batch = batch[full:] {
			if !yield(batch[:full:full]) {
				return nil
			}
		}
	}
}
