package sorter

import (
	"errors"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

func TestSumsComeSortedWithAnyMemory(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	rng, sizes := rand.New(rand.NewPCG(1, 1)), map[int]bool{}
	for _, c := range [][3]int{{2, 1, 1}, {4, 42, 1}, {2, 65535, 65535}, {3, 65535, 65535}, {4, 65535, 65535}, {5, 65535, 65535}, {8, 65535, 65535}} {
		l := NewLayout(graphlet.Type{Order: c[0], VertexColours: c[1], EdgeColours: c[2], Directed: true})
		sizes[l.Words] = true
		for _, memory := range []int64{1, 40_000, 0} {
			sorters, want := []Sorter{New(l, memory), New(l, memory)}[:1+rng.IntN(2)], map[string]uint64{}
			form, record := make(graphlet.Form, len(l.Fields)), make([]uint64, l.Words+1)
			for i := range 4000 {
				at := rng.IntN(len(form))
				form[at] = uint16(rng.IntN(2)) * l.Fields[at].Mask
				l.Pack(record, form, i%3 == 0)
				record[l.Words] = 1 + rng.Uint64N(1<<40)
				want[keyOf(form, i%3 == 0)] += record[l.Words]
				if err := sorters[i%len(sorters)].Add(t.Context(), record); err != nil {
					t.Fatal(err)
				}
			}
			var r Result
			var keys []string
			got := map[string]uint64{}
			part := func(entries []tally.Entry) error {
				for _, e := range entries {
					keys = append(keys, keyOf(r.Table.Form(e.Pattern), e.Flipped))
					got[keys[len(keys)-1]] = e.Count.Lo
				}
				return nil
			}
			if err := errors.Join(r.Drain(t.Context(), l, sorters, part), part(r.Entries())); err != nil {
				t.Fatal(err)
			}
			if !maps.Equal(got, want) || len(keys) != len(want) || !slices.IsSorted(keys) {
				t.Errorf("%v in %d bytes: %d sums, want %d; sorted: %v", l.Type, memory, len(keys), len(want), slices.IsSorted(keys))
			}
		}
	}
	left, _ := os.ReadDir(folder)
	if all := keySizes(); len(left) > 0 || !slices.Equal(slices.Sorted(maps.Keys(sizes)), all[:]) {
		t.Errorf("%d files are left, after the key sizes %v", len(left), sizes)
	}
}

// keyOf returns text that sorts as the form does.
func keyOf(f graphlet.Form, flipped bool) string {
	var text []byte
	for _, c := range f {
		text = append(text, byte(c>>8), byte(c))
	}
	if flipped {
		text = append(text, 1)
	}
	return string(text)
}

func TestFailures(t *testing.T) {
	l := NewLayout(graphlet.Type{Order: 3, VertexColours: 1000, EdgeColours: 1})
	if err := New(l, 0).Add(t.Context(), []uint64{2, 1 << 63, 2, 1 << 63}); !errors.Is(err, ErrOverflow) {
		t.Errorf("a sum of 2^64 gave %v", err)
	}
	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "absent"))
	var records []uint64
	for key := range uint64(100) {
		records = append(records, key, 1)
	}
	if err := New(l, 1).Add(t.Context(), records); err == nil || !strings.Contains(err.Error(), "TMPDIR") {
		t.Errorf("spilling to no folder gave %v", err)
	}
}
