package catalogue_test

import (
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cespare/xxhash/v2"
	"github.com/klauspost/compress/zstd"

	"orbitcat/builder"
	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/internal/format"
	"orbitcat/catalogue/internal/sparse"
	"orbitcat/catalogue/schema"
	"orbitcat/catalogue/writer"
)

func TestFrozenSparseFiles(t *testing.T) {
	for name, want := range map[string]struct{ digest, schema, lastLabels string }{
		tinySchema:      {"2c50ece93c1c24cd23bd7996537e418fbcfd10d078a36dfef23536f085539da2", "v2/drugs.tsv", "pathway treats"},
		segmentedSchema: {"0949bd1366d212f206801b57139e9c5eddf2ed8d2cf38d11a63d2900293ace7e", "v2/genes.tsv", "sensor represses"},
		wideOccurring:   {"7be5dcde12328158de749cda3b109a6fc5e7be3e438ba5558b47ee2f31193848", "", "299 é"},
	} {
		c := mustOpen(t, frozenPath(name))
		vertex, edge := c.Labels()
		if c.Digest() != want.digest || vertex[len(vertex)-1]+" "+edge[len(edge)-1] != want.lastLabels {
			t.Errorf("%s has the labels %q and %q, and the digest %s", name, vertex, edge, c.Digest())
		}
		for _, k := range knownNumbers(t, name) {
			if err := errors.Join(k.ask(t, c)...); err != nil {
				t.Error(err)
			}
		}
		if err := errors.Join(c.VerifyChecksums(), c.Verify(t.Context(), catalogue.VerifyOptions{Deep: true})); err != nil {
			t.Error(err)
		}
		if result, err := rebuild(t, c, want.schema); err != nil || result.Digest != want.digest {
			t.Errorf("%s is now built with digest %s (%v)", name, result.Digest, err)
		}
	}
}

// rebuild builds a catalogue again: from a frozen schema, or else from its graphlets.
func rebuild(t *testing.T, c *catalogue.Catalogue, schemaName string) (builder.Result, error) {
	t.Helper()
	typ, path, opts := c.Type(), filepath.Join(t.TempDir(), "out"), builder.Options{EdgeOrbits: c.HasEdgeOrbits()}
	if schemaName != "" {
		s, err := schema.Read(strings.NewReader(string(frozenBytes(t, schemaName))), typ.Directed)
		if err != nil {
			t.Fatal(err)
		}
		return builder.BuildSchema(t.Context(), path, s, typ.Order, opts)
	}
	o := builder.Occurring{Order: typ.Order, Directed: typ.Directed, Graphlets: func(yield func(graphlet.Form, error) bool) {
		for order := 2; order <= typ.Order; order++ {
			c.Forms(graphlet.Graphlet, order, graphlet.Connected)(yield)
		}
	}}
	o.VertexLabels, o.EdgeLabels = c.Labels()
	return builder.BuildOccurring(t.Context(), path, o, opts)
}

// Offsets from docs/format.md.
const (
	atSegmentFile   = 8
	atSegmentLength = 16
	atFrameLength   = 6
)

var le = binary.LittleEndian

// sparseParts finds the layout, the segments and the directory's entries of a
// sparse file, as far as it makes sense, whatever its checksums.
func sparseParts(h *format.Header, b []byte) (l *sparse.Layout, segments, entries [][]byte) {
	b = b[format.HeaderSize:]
	if len(b) < sparse.LengthSize || sparse.DescriptionSize([sparse.LengthSize]byte(b)) > uint64(len(b)) {
		return nil, nil, nil
	}
	l = sparse.NewLayout(h.Spec, b[:sparse.DescriptionSize([sparse.LengthSize]byte(b))])
	b = b[len(l.Description):]
	for _, t := range slices.Backward(slices.Collect(l.Tables.All)) {
		for n := h.Counts[t.Kind][t.Order-1][sparse.Blocks]; n > 0 && len(b) >= t.EntrySize(); n-- {
			b, entries = b[:len(b)-t.EntrySize()], append(entries, b[len(b)-t.EntrySize():])
		}
	}
	slices.Reverse(entries)
	for len(b) >= sparse.SegmentHeadSize {
		size := min(max(le.Uint64(b[atSegmentLength:]), sparse.SegmentHeadSize), uint64(len(b)))
		segments, b = append(segments, b[:size]), b[size:]
	}
	return l, segments, entries
}

func blocksOf(segment []byte) (blocks [][]byte) {
	for b := segment[sparse.SegmentHeadSize:]; len(b) >= sparse.BlockHeadSize && sparse.BlockSize(b) <= uint64(len(b)); b = b[sparse.BlockSize(b):] {
		blocks = append(blocks, b[:sparse.BlockSize(b)])
	}
	return blocks
}

// resealSparse is reseal for all that follows the header of a sparse file.
func resealSparse(h *format.Header, b []byte) {
	l, segments, entries := sparseParts(h, b)
	if l == nil {
		return
	}
	format.Seal(l.Description)
	for _, segment := range segments {
		le.PutUint64(segment[atSegmentFile:], xxhash.Sum64(append((&format.Header{Spec: h.Spec}).Bytes(), l.Description...)))
		format.Seal(segment[:sparse.SegmentHeadSize])
		entries = append(entries, blocksOf(segment)...)
	}
	for _, part := range entries {
		format.Seal(part)
	}
}

// uncompressedSparse is uncompressed for a sparse file.
func uncompressedSparse(t testing.TB, h *format.Header, b []byte) []byte {
	t.Helper()
	decoder, err := zstd.NewReader(nil)
	if err != nil {
		t.Fatal(err)
	}
	defer decoder.Close()
	l, segments, entries := sparseParts(h, b)
	out := slices.Clone(b[:l.Start()])
	var directory []byte
	for _, segment := range segments {
		start := len(out)
		out = append(out, segment[:sparse.SegmentHeadSize]...)
		for _, block := range blocksOf(segment) {
			end := len(block) - 8
			frame, at := end-int(le.Uint32(block[atFrameLength:])), len(out)
			content, err := decoder.DecodeAll(block[frame:end], nil)
			if err != nil {
				t.Fatal(err)
			}
			out = slices.Concat(out, block[:frame], rawFrame(content), block[end:])
			le.PutUint32(out[at+atFrameLength:], uint32(len(rawFrame(content))))
			directory, entries = append(le.AppendUint64(directory, uint64(at)), entries[0][8:]...), entries[1:]
		}
		le.PutUint64(out[start+atSegmentLength:], uint64(len(out)-start))
	}
	out = append(out, directory...)
	reseal(out)
	return out
}

// forgedSparse returns a catalogue of order 2, with the vertex labels a, b and c,
// that is sound in all but its graphlets and orbits of that order. It is of what
// occurs, or else of the schema whose one edge joins a and b.
func forgedSparse(t *testing.T, ofSchema bool, graphlets, orbits string) (*catalogue.Catalogue, error) {
	t.Helper()
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	f, err := os.Create(filepath.Join(t.TempDir(), "forged"))
	must(err)
	defer func() { _ = f.Close() }()
	spec := writer.SparseSpec{Order: 2}
	if ofSchema {
		spec.Schema, err = schema.New([]string{"a", "b", "c"}, nil, false, []schema.Edge{{Source: 0, Target: 1, Colour: 1}})
		must(err)
		spec.Sizes, err = spec.Schema.Sizes(t.Context(), 2, false)
	} else {
		spec.Schema, err = schema.New([]string{"a", "b", "c"}, nil, false, nil)
	}
	must(err)
	w, err := writer.NewSparse(f, spec)
	must(err)
	encoder := w.NewSparseEncoder()
	for kind, forms := range []string{graphlets, orbits} {
		for _, text := range strings.Fields("0 1 2 " + forms) {
			form, err := graphlet.ParseForm(text)
			must(err)
			encoder.Add(graphlet.Kind(kind), form.Order(false), form)
		}
	}
	segment, err := encoder.Segment(0)
	must(errors.Join(err, w.Append(segment)))
	if _, _, err := w.Finish(); err != nil {
		return nil, err
	}
	return mustOpen(t, f.Name()), nil
}

func TestDeepVerificationFindsWrongSparseForms(t *testing.T) {
	for _, test := range []struct {
		ofSchema                bool
		graphlets, orbits, want string
	}{
		{true, "0,1,1", "0,1,1 1,1,0", ""},
		{true, "1,1,0", "0,1,1 1,1,0", "is not canonical"},
		{true, "0,0,1", "0,1,1 1,1,0", "is disconnected"},
		{true, "0,1,1", "0,1,1 2,1,0", `its schema has no edge between "a" and "c"`},
		{false, "0,1,2", "0,1,2 2,1,0", ""},
		{false, "0,1,2", "0,1,2 1,1,0", "but not its orbit 2,1,0"},
		{false, "0,1,2", "0,1,2 1,1,0 2,1,0", "it has 3 orbits of order 2, but its graphlets have 2"},
	} {
		c, err := forgedSparse(t, test.ofSchema, test.graphlets, test.orbits)
		if err == nil {
			err = c.Verify(t.Context(), catalogue.VerifyOptions{})
		}
		if err != nil {
			t.Fatal(err)
		}
		err = c.Verify(t.Context(), catalogue.VerifyOptions{Deep: true})
		if (err == nil) != (test.want == "") || err != nil && !strings.Contains(err.Error(), test.want) {
			t.Errorf("%v: got %v", test, err)
		}
	}
	if _, err := forgedSparse(t, true, "0,1,1", "0,1,1"); err == nil || !strings.Contains(err.Error(), "Burnside") {
		t.Errorf("writing one form too few: got %v", err)
	}
}
