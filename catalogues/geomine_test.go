package catalogues

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
)

// wantSorted checks a numbering against its definition, and returns its notices.
func wantSorted(t *testing.T, c *catalogue.Catalogue, kind graphlet.Kind, order int, scope graphlet.Scope) (notices string) {
	t.Helper()
	n, err := Geomine(t.Context(), c, kind, order, scope, Options{Notice: func(text string) { notices += text + "\n" }})
	if err != nil {
		t.Fatal(err)
	}
	var (
		want      []graphlet.Form
		canoniser graphlet.Canoniser
	)
	for f, err := range c.Forms(kind, order, scope) {
		if err != nil {
			t.Fatal(err)
		}
		want = append(want, canoniser.Geomine(nil, f, c.Type().Directed, kind))
	}
	slices.SortFunc(want, slices.Compare)
	for i, f := range want {
		number, errNumber := n.Number(f)
		got, errForm := n.Form(uint64(i))
		if errNumber != nil || number != uint64(i) || !slices.Equal(got, f) {
			t.Fatalf("%v: form %d, %v: got %d and %v (%v, %v)", c.Type(), i, f, number, got, errNumber, errForm)
		}
	}
	if _, err := n.Form(uint64(len(want))); !errors.Is(err, catalogue.ErrNotFound) {
		t.Errorf("a number out of range gave %v", err)
	}
	return notices
}

func TestGeomineReportsProgress(t *testing.T) {
	setHome(t, t.TempDir())
	c, _ := find(t, graphlet.Type{Order: 4, VertexColours: 3, EdgeColours: 1}, Options{})
	var got [2]int64
	opts := Options{Progress: func(done, total int64) { got = [2]int64{done, total} }}
	if _, err := Geomine(t.Context(), c, graphlet.VertexOrbit, 4, graphlet.Connected, opts); err != nil || got != [2]int64{627, 627} {
		t.Errorf("got the progress %v and the error %v", got, err)
	}
}

// Order 7 has so many more matrices than forms that its keys are sorted as a list.
func TestGeomineNumbersAreSortedPositions(t *testing.T) {
	setHome(t, t.TempDir())
	for _, typ := range []graphlet.Type{
		{Order: 1, VertexColours: 3, EdgeColours: 1},
		{Order: 4, VertexColours: 3, EdgeColours: 2},
		{Order: 7, VertexColours: 1, EdgeColours: 1},
		{Order: 3, VertexColours: 2, EdgeColours: 1, Directed: true},
	} {
		c, _ := find(t, typ, Options{EdgeOrbits: true})
		for kind := range graphlet.Kind(min(typ.Order, 2) + 1) {
			wantSorted(t, c, kind, typ.Order, graphlet.Connected)
			wantSorted(t, c, kind, typ.Order, graphlet.All)
		}
	}
}

func TestGeomineIsComputedOnce(t *testing.T) {
	path := filepath.Join(setHome(t, t.TempDir()), "n4v3e2.orbits.all.geomine")
	c, _ := find(t, graphlet.Type{Order: 4, VertexColours: 3, EdgeColours: 2}, Options{})
	if notices := wantSorted(t, c, graphlet.VertexOrbit, 4, graphlet.All); !strings.Contains(notices, "into "+path) {
		t.Errorf("first use: %q", notices)
	}
	if notices := wantSorted(t, c, graphlet.VertexOrbit, 4, graphlet.All); notices != "" {
		t.Errorf("second use: %q", notices)
	}
	b, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	b[len(b)/2] ^= 1
	for _, bad := range [][]byte{b, b[:10]} {
		write(t, path, bad)
		if notices := wantSorted(t, c, graphlet.VertexOrbit, 4, graphlet.All); !strings.Contains(notices, "ignoring "+path) {
			t.Errorf("after damage: %q", notices)
		}
	}
	setHome(t, "")
	if notices := wantSorted(t, c, graphlet.VertexOrbit, 4, graphlet.All); !strings.Contains(notices, "cannot keep it") {
		t.Errorf("without a home: %q", notices)
	}
}

func TestGeomineRejectsOtherForms(t *testing.T) {
	c, _ := find(t, graphlet.Type{Order: 4, VertexColours: 1, EdgeColours: 1}, Options{})
	n, err := Geomine(t.Context(), c, graphlet.VertexOrbit, 4, graphlet.Connected, Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range []graphlet.Form{nil, {0, 1, 0}, make(graphlet.Form, 10), {0, 0, 0, 0, 1, 0, 1, 0, 1, 0}, {0, 0, 0, 0, 0, 0, 1, 1, 0, 1}} {
		if number, err := n.Number(f); !errors.Is(err, catalogue.ErrNotFound) {
			t.Errorf("%v: got %d, %v", f, number, err)
		}
	}
}
