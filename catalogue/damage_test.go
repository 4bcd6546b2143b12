package catalogue_test

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/internal/format"
	"orbitcat/catalogue/internal/sparse"
	"orbitcat/catalogue/writer"
)

// wantCaught checks that verifying finds the damage, and that look-ups give the
// right answer or say that the file is at fault.
func wantCaught(t *testing.T, c *catalogue.Catalogue, rows []known) {
	t.Helper()
	faulty := func(err error) bool {
		return errors.Is(err, catalogue.ErrDamaged) || errors.Is(err, catalogue.ErrTruncated)
	}
	for _, k := range rows {
		for _, err := range k.ask(t, c) {
			if err != nil && !faulty(err) {
				t.Errorf("%v: got %v", k, err)
			}
		}
	}
	if err := c.Verify(t.Context(), catalogue.VerifyOptions{Threads: 1}); !faulty(err) {
		t.Errorf("verifying gave %v", err)
	}
}

func TestEveryFlippedByteIsCaught(t *testing.T) {
	step := 1
	if testing.Short() {
		step = 11
	}
	// In the larger files only the directory is new: there a search has a choice.
	for name, tail := range map[string]int{tiny: 1 << 20, segmented: 4 * format.EntrySize, tinySchema: 1 << 20, segmentedSchema: 120} {
		sound, rows := frozenBytes(t, name), knownNumbers(t, name)
		if last := rows[len(rows)-1]; tail < len(sound) {
			rows = slices.DeleteFunc(rows, func(k known) bool { return k.kind != last.kind || k.order != last.order })
		}
		readAtOpening := format.HeaderSize
		if name == tinySchema {
			readAtOpening += int(sparse.DescriptionSize([sparse.LengthSize]byte(sound[format.HeaderSize:])))
		}
		for at := max(len(sound)-tail, 0); at < len(sound) && !t.Failed(); at += step {
			b := slices.Clone(sound)
			b[at] ^= []byte{0xff, 1, 0x80}[at%3]
			c, err := catalogue.FromBytes(b)
			if (err != nil) != (at < readAtOpening) {
				t.Fatalf("%s, byte %d: opening gave %v", name, at, err)
			}
			if err != nil {
				continue
			}
			wantCaught(t, c, rows)
			if c.VerifyChecksums() == nil || t.Failed() {
				t.Errorf("%s: byte %d was not caught", name, at)
			}
		}
	}
}

func TestEveryTruncationIsCaught(t *testing.T) {
	for _, name := range []string{tiny, tinySchema, wideOccurring} {
		b := frozenBytes(t, name)
		for n := range b {
			if _, err := catalogue.FromBytes(b[:n:n]); !errors.Is(err, catalogue.ErrTruncated) {
				t.Fatalf("%d bytes of %s: got %v", n, name, err)
			}
		}
	}
}

func TestEachFaultHasItsOwnError(t *testing.T) {
	changed := func(at int, value byte) []byte {
		b := frozenBytes(t, tiny)
		b[at] = value
		return b
	}
	for i, test := range []struct {
		content []byte
		want    error
	}{
		{nil, catalogue.ErrTruncated},
		{[]byte("1 2\n2 3\n"), catalogue.ErrNotCatalogue},
		{changed(8, 3), catalogue.ErrNewer},
		{changed(8, 3)[:20], catalogue.ErrNewer},
		{changed(12, 2), catalogue.ErrNewer},
		{changed(8, 0), catalogue.ErrDamaged},
		{changed(8, 2), catalogue.ErrDamaged},
		{changed(16, 4), catalogue.ErrDamaged},
		{append(frozenBytes(t, tiny), 0), catalogue.ErrDamaged},
	} {
		path := temporary(t, test.content)
		if _, err := catalogue.Open(path); !errors.Is(err, test.want) || !strings.HasPrefix(err.Error(), path+": ") {
			t.Errorf("%d: got %v, want %v", i, err, test.want)
		}
	}
	if _, err := catalogue.Open(t.TempDir()); !errors.Is(err, catalogue.ErrNotCatalogue) {
		t.Errorf("a folder: got %v", err)
	}
}

func temporary(t *testing.T, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestTruncatedWhileMapped(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows refuses to truncate a mapped file")
	}
	for _, name := range []string{segmented, segmentedSchema, wideOccurring} {
		t.Run(name, func(t *testing.T) { truncateWhileMapped(t, frozenBytes(t, name), knownNumbers(t, name)) })
	}
}

func truncateWhileMapped(t *testing.T, b []byte, rows []known) {
	// Past the last page a read faults; within it, it gives zeros.
	for _, size := range []int{0, 100, 4096, len(b) / 2, len(b) - 8} {
		for _, asked := range [][]known{nil, rows[:len(rows)/2]} {
			path := temporary(t, b)
			c := mustOpen(t, path)
			for _, k := range asked {
				k.ask(t, c)
			}
			if err := os.Truncate(path, int64(size)); err != nil {
				t.Fatal(err)
			}
			wantCaught(t, c, rows)
			if _, err := c.Number(rows[0].kind, rows[0].scope, rows[0].form); size == 0 && asked == nil && !errors.Is(err, catalogue.ErrTruncated) {
				t.Errorf("a look-up in an emptied file gave %v", err)
			}
		}
	}
}

// forged returns a catalogue of (2,2,1) that is sound in all but its sets of
// graphlets of order 2, whose right values are 0b1111 and 0b1010.
func forged(t *testing.T, sets [2]uint64) (*catalogue.Catalogue, error) {
	t.Helper()
	f, err := os.Create(filepath.Join(t.TempDir(), "forged"))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = f.Close() }()
	w, err := writer.New(f, writer.Spec{Type: graphlet.Type{Order: 2, VertexColours: 2, EdgeColours: 1}})
	if err != nil {
		t.Fatal(err)
	}
	var encoder writer.Encoder
	for s := range w.Pending() {
		segment, err := encoder.Encode(s, []uint64{0, 1}[:s.Order], func(parent graphlet.Form, set []uint64) {
			set[0] = 1<<(2*s.Order) - 1
			if s.Order == 2 && s.Kind == graphlet.Graphlet {
				set[0] = sets[parent[0]]
			}
		})
		if err := errors.Join(err, w.Append(segment)); err != nil {
			t.Fatal(err)
		}
	}
	if _, _, err := w.Finish(); err != nil {
		return nil, err
	}
	return mustOpen(t, f.Name()), nil
}

func TestOnlyDeepVerificationFindsWrongForms(t *testing.T) {
	for sets, want := range map[[2]uint64]bool{{0b1111, 0b1010}: true, {0b1111, 0b1001}: false} {
		c, err := forged(t, sets)
		if err != nil {
			t.Fatal(err)
		}
		if err := c.Verify(t.Context(), catalogue.VerifyOptions{}); err != nil {
			t.Error(err)
		}
		if err := c.Verify(t.Context(), catalogue.VerifyOptions{Deep: true}); (err == nil) != want {
			t.Errorf("sets %04b: got %v", sets, err)
		}
	}
	if _, err := forged(t, [2]uint64{0b1111, 0b1011}); err == nil || !strings.Contains(err.Error(), "Burnside") {
		t.Errorf("writing one form too many: got %v", err)
	}
}

// With its checksums made valid, a changed byte is left to the digest, the counts
// and the index. Only a tag or position in an empty slot, or the number of a sparse
// segment, can go unnoticed.
func TestChangesUnderValidChecksumsAreCaught(t *testing.T) {
	for _, name := range []string{tiny, tinySchema} {
		t.Run(name, func(t *testing.T) {
			changeUnderChecksums(t, uncompressed(t, frozenBytes(t, name)), knownNumbers(t, name))
		})
	}
}

func changeUnderChecksums(t *testing.T, sound []byte, rows []known) {
	passed := 0
	for at := range sound {
		b := slices.Clone(sound)
		b[at] ^= 1
		reseal(b)
		if slices.Equal(b, sound) {
			continue
		}
		c, err := catalogue.FromBytes(b)
		if err != nil || c.Verify(t.Context(), catalogue.VerifyOptions{Threads: 1}) != nil {
			continue
		}
		passed++
		for _, k := range rows {
			if err := errors.Join(k.ask(t, c)...); err != nil || t.Failed() {
				t.Fatalf("byte %d passed verification, and then: %v", at, err)
			}
		}
	}
	if passed > len(sound)/20 {
		t.Errorf("%d of %d changes passed", passed, len(sound))
	}
}
