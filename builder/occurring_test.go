package builder

import (
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"orbitcat/catalogue/graphlet"
)

func occurring(typ graphlet.Type, forms []graphlet.Form, end error) Occurring {
	return Occurring{Order: typ.Order, Directed: typ.Directed, VertexLabels: numerals(typ.VertexColours), EdgeLabels: numerals(typ.EdgeColours),
		Graphlets: func(yield func(graphlet.Form, error) bool) {
			for _, f := range forms {
				if !yield(f, nil) {
					return
				}
			}
			if end != nil {
				yield(nil, end)
			}
		}}
}

func TestOccurringHasTheGraphletsAndAllTheirOrbits(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for _, typ := range []graphlet.Type{undirected(5, 2, 2), directed(4, 2, 1), undirected(2, 260, 1)} {
		whole := mustCatalogue(t, typ, Options{EdgeOrbits: true})
		var forms []graphlet.Form
		chosen := make(map[string]bool)
		for range 3000 {
			order := 2 + random.IntN(typ.Order-1)
			f, err := whole.Form(graphlet.Graphlet, order, graphlet.Connected, random.Uint64N(whole.Len(graphlet.Graphlet, order, graphlet.Connected)))
			forms, chosen[f.String()] = append(forms, f), true
			if err != nil {
				t.Fatal(err)
			}
		}
		path := filepath.Join(t.TempDir(), "out")
		if _, err := BuildOccurring(t.Context(), path, occurring(typ, forms, nil), Options{EdgeOrbits: true, Threads: 1}); err != nil {
			t.Fatal(err)
		}
		want := mustRead(t, path)
		var canoniser graphlet.Canoniser
		wantFiltered(t, mustVerify(t, want), whole, func(f graphlet.Form) bool {
			return len(f) == 1 || chosen[canoniser.Canonical(nil, f, typ.Directed, graphlet.Graphlet).String()]
		})
		slices.Reverse(forms)
		if _, err := BuildOccurring(t.Context(), path, occurring(typ, forms, nil), Options{EdgeOrbits: true, Threads: 5}); err != nil {
			t.Fatal(err)
		}
		wantFile(t, path, want)
	}
}

func TestOccurringRefusesWhatIsNoGraphlet(t *testing.T) {
	typ, dir := undirected(3, 2, 1), t.TempDir()
	for _, f := range []graphlet.Form{{1, 1, 0}, {0, 0, 0}, {0, 2, 0}, {0, 1}} {
		if _, err := BuildOccurring(t.Context(), filepath.Join(dir, "out"), occurring(typ, []graphlet.Form{f}, nil), Options{}); err == nil {
			t.Errorf("it took %v", f)
		}
	}
	if _, err := BuildOccurring(t.Context(), filepath.Join(dir, "out"), occurring(typ, nil, io.ErrClosedPipe), Options{}); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("it left %v", left)
	}
}

func TestSorterMergesManyRuns(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	s := newSorter(t.Context(), directed(3, 1000, graphlet.MaxColours), filepath.Join(t.TempDir(), "out"), 1)
	defer s.close()
	s.runBytes = 300 * s.keySize
	var want, got []graphlet.Form
	buffer := s.newBuffer()
	for range 20000 {
		f := make(graphlet.Form, 9)
		for i := range f {
			f[i] = []uint16{0, 7, 1<<s.widths[i] - 1}[random.IntN(3)]
		}
		want = append(want, f)
		if buffer.add(f) != nil {
			t.Fatal("cannot add")
		}
	}
	err := errors.Join(buffer.flush(), s.read(1000, func(keys []byte) bool {
		for f := range s.forms(keys) {
			got = append(got, slices.Clone(f))
		}
		return true
	}))
	slices.SortFunc(want, slices.Compare)
	if want = slices.CompactFunc(want, slices.Equal); err != nil || !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %d forms, want %d (%v)", len(got), len(want), err)
	}
}
