package catalogue_test

import (
	"runtime/metrics"
	"slices"
	"testing"

	"github.com/cespare/xxhash/v2"

	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/internal/format"
)

// Offsets from docs/format.md.
const (
	atLength       = 32
	atBlockEntries = 56
	blockEntrySize = 20
)

// eachSegment calls visit with the bytes of each head and of its blocks, as far as
// the file makes sense, after making the head's checksum valid.
func eachSegment(b []byte, visit func(h *format.Head, head []byte, blocks [][]byte)) {
	header, err := format.ParseHeader(b)
	if err != nil {
		return
	}
	layout, err := format.NewLayout(header.Spec, &header.Counts)
	if err != nil {
		return
	}
	b = b[format.HeaderSize:]
	for number := range layout.Segments {
		t, i := layout.Locate(number)
		if t.HeadSize(i) > len(b) {
			return
		}
		head := b[:t.HeadSize(i)]
		format.Seal(head)
		h, err := t.ParseHead(i, head)
		if err != nil || h.Size > uint64(len(b)) {
			return
		}
		var blocks [][]byte
		for _, block := range h.Blocks {
			blocks = append(blocks, b[block.Offset:][:block.Size])
		}
		visit(h, head, blocks)
		b = b[h.Size:]
	}
}

// reseal makes the length and every checksum in b valid.
func reseal(b []byte) {
	if len(b) < format.HeaderSize {
		return
	}
	le.PutUint64(b[atLength:], uint64(len(b)))
	format.Seal(b[:format.HeaderSize])
	if h, err := format.ParseHeader(b); err == nil && h.Content != format.Whole {
		resealSparse(h, b)
		return
	}
	end := format.HeaderSize
	eachSegment(b, func(h *format.Head, head []byte, blocks [][]byte) {
		for j, block := range blocks {
			le.PutUint64(head[atBlockEntries+blockEntrySize*j+12:], xxhash.Sum64(block))
		}
		format.Seal(head)
		end += int(h.Size)
	})
	for at := len(b); at-format.EntrySize >= end; at -= format.EntrySize {
		format.Seal(b[at-format.EntrySize : at])
	}
}

// uncompressed returns the same catalogue with each block stored raw in its zstd
// frame, so that a changed byte is a change of content.
func uncompressed(t testing.TB, b []byte) []byte {
	t.Helper()
	if h, err := format.ParseHeader(b); err == nil && h.Content != format.Whole {
		return uncompressedSparse(t, h, b)
	}
	decoder, err := format.NewDecoder()
	if err != nil {
		t.Fatal(err)
	}
	var (
		out       = slices.Clone(b[:format.HeaderSize])
		directory []byte
		counts    format.Counts
	)
	eachSegment(b, func(h *format.Head, head []byte, blocks [][]byte) {
		start, before := len(out), &counts[h.Table.Kind][h.Table.Order-1]
		directory = format.Entry{Offset: uint64(start), FirstKey: h.FirstKey, Before: *before}.Append(directory)
		*before = before.Plus(h.Count)
		out = append(out, head...)
		for j, block := range blocks {
			if _, _, err := decoder.Block(h, j, block); err != nil {
				t.Fatal(err)
			}
			frame := rawFrame(decoder.Content)
			le.PutUint32(out[start+atBlockEntries+blockEntrySize*j:], uint32(len(frame)))
			out = append(out, frame...)
		}
	})
	out = append(out, directory...)
	reseal(out)
	return out
}

// rawFrame follows RFC 8878: the magic number, no flags, a window of 128 KiB, and
// one last raw block.
func rawFrame(content []byte) []byte {
	n := len(content)<<3 | 1
	return append([]byte{0x28, 0xb5, 0x2f, 0xfd, 0, 7 << 3, byte(n), byte(n >> 8), byte(n >> 16)}, content...)
}

func TestDigestDoesNotDependOnCompression(t *testing.T) {
	for _, name := range []string{segmented, segmentedSchema} {
		b := frozenBytes(t, name)
		raw := uncompressed(t, b)
		c, err := catalogue.FromBytes(raw)
		if err != nil || len(raw) < 2*len(b) {
			t.Fatalf("%s: %d bytes, from %d (%v)", name, len(raw), len(b), err)
		}
		if err := c.Verify(t.Context(), catalogue.VerifyOptions{}); err != nil {
			t.Error(err)
		}
	}
}

// FuzzReader gives the reader files whose checksums are valid, so that changes
// reach the decoders. It must not panic, nor allocate more than a cap, and a file
// that verifies must agree with itself.
func FuzzReader(f *testing.F) {
	const maxAllocated = 256 << 20
	for _, name := range []string{tiny, segmented, tinySchema, segmentedSchema, wideOccurring} {
		f.Add(frozenBytes(f, name))
	}
	f.Add(uncompressed(f, frozenBytes(f, tiny)))
	f.Add(uncompressed(f, frozenBytes(f, tinySchema)))
	f.Fuzz(func(t *testing.T, b []byte) {
		b = slices.Clone(b)
		reseal(b)
		allocated := func() uint64 {
			sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
			metrics.Read(sample)
			return sample[0].Value.Uint64()
		}
		before := allocated()
		if c, err := catalogue.FromBytes(b); err == nil {
			exercise(t, c, c.Verify(t.Context(), catalogue.VerifyOptions{Deep: len(b) < 4096, Threads: 1}) == nil)
		}
		if n := allocated() - before; n > maxAllocated {
			t.Errorf("a file of %d bytes took %d bytes of memory", len(b), n)
		}
	})
}

func exercise(t *testing.T, c *catalogue.Catalogue, sound bool) {
	for kind := graphlet.Graphlet; kind <= graphlet.EdgeOrbit; kind++ {
		for order := 1; order <= c.Type().Order; order++ {
			for _, scope := range []graphlet.Scope{graphlet.Connected, graphlet.All} {
				n := c.Len(kind, order, scope)
				number := n - min(n, 20)
				for f, err := range c.Range(kind, order, scope, number, n) {
					got, errNumber := c.Number(kind, scope, f)
					same, errForm := c.Form(kind, order, scope, number)
					if sound && (got != number || !slices.Equal(f, same)) {
						t.Fatalf("form %d is %v and %v, and has number %d (%v, %v, %v)", number, f, same, got, err, errNumber, errForm)
					}
					number++
				}
			}
		}
	}
}
