package builder

import (
	"bytes"
	"fmt"
	"iter"
	"math/bits"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"sync"

	"orbitcat/catalogue/graphlet"
)

const (
	// maxRunBytes is about what a processor's cache and a few passes can sort well.
	maxRunBytes = 16 << 20
	minRunBytes = 1 << 16
)

// A sorter sorts forms of one order and drops repeats. It packs them into keys
// that sort as they do, and keeps sorted runs of those in a temporary file.
type sorter struct {
	widths   []uint8 // the bits of each entry in a key
	keySize  int
	runBytes int
	dir      string

	mu    sync.Mutex
	file  *os.File
	ends  []int64 // of the runs
	added uint64  // the keys in them
}

// newSorter returns a sorter for so many buffers at once, whose file will lie beside a path.
func newSorter(t graphlet.Type, beside string, buffers int) *sorter {
	s := &sorter{dir: filepath.Dir(beside)}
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
	if b.keys = b.pack(b.keys, f); len(b.keys) < b.runBytes {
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
	if err := b.store(run); err != nil {
		return fmt.Errorf("sorting forms in %s: %w", b.dir, err)
	}
	return nil
}

func (s *sorter) store(run []byte) (err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.file == nil {
		if s.file, err = os.CreateTemp(s.dir, ".orbitcat-*.tmp"); err != nil {
			return err
		}
		_ = os.Remove(s.file.Name()) // where the system lets it go while open, not even a kill leaves it
	}
	s.added += uint64(len(run) / s.keySize)
	s.ends = append(s.ends, int64(s.added)*int64(s.keySize))
	_, err = s.file.Write(run)
	return err
}

func (s *sorter) close() {
	if s.file != nil {
		_ = s.file.Close() // its content is not wanted
		_ = os.Remove(s.file.Name())
	}
}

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

// A runReader holds the next keys of a run.
type runReader struct {
	keys, room []byte
	at, end    int64
}

// read merges the runs. It passes their distinct keys to yield, ascending and up
// to n at a time, until that returns false. yield may keep them.
func (s *sorter) read(n int, yield func(keys []byte) bool) error {
	size := s.keySize
	refill := func(r *runReader) error {
		r.keys = r.room[:min(int64(len(r.room)), r.end-r.at)]
		_, err := s.file.ReadAt(r.keys, r.at)
		r.at += int64(len(r.keys))
		return err
	}
	var heap []*runReader
	start := int64(0)
	for _, end := range s.ends {
		r := &runReader{room: make([]byte, min(end-start, int64(size*max(s.runBytes/len(s.ends)/size, 64)))), at: start, end: end}
		if err := refill(r); err != nil {
			return err
		}
		heap, start = append(heap, r), end
	}
	compare := func(a, b *runReader) int { return bytes.Compare(a.keys[:size], b.keys[:size]) }
	slices.SortFunc(heap, compare)
	var batch []byte
	for len(heap) > 0 {
		r := heap[0]
		if len(batch) == 0 || !bytes.Equal(r.keys[:size], batch[len(batch)-size:]) {
			if len(batch) == n*size {
				if !yield(batch) {
					return nil
				}
				batch = make([]byte, 0, n*size)
			}
			batch = append(batch, r.keys[:size]...)
		}
		if r.keys = r.keys[size:]; len(r.keys) == 0 && r.at == r.end {
			heap[0], heap = heap[len(heap)-1], heap[:len(heap)-1]
		} else if len(r.keys) == 0 {
			if err := refill(r); err != nil {
				return err
			}
		}
		for i, child := 0, 1; child < len(heap); i, child = child, 2*child+1 {
			if child+1 < len(heap) && compare(heap[child+1], heap[child]) < 0 {
				child++
			}
			if compare(heap[i], heap[child]) <= 0 {
				break
			}
			heap[i], heap[child] = heap[child], heap[i]
		}
	}
	if len(batch) > 0 {
		yield(batch)
	}
	return nil
}
