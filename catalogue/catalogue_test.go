package catalogue_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"orbitcat/builder"
	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
)

// The frozen files of each format: one with a single block in each table, one with
// several segments, and one with many colours.
const (
	tiny      = "v1/n3v2e1.orbcat"
	segmented = "v1/n4v1e2d.orbcat"
	wide      = "v1/n2v128e1024.orbcat"

	tinySchema      = "v2/drugs.n3.orbcat"
	segmentedSchema = "v2/genes.n4d.orbcat"
	wideOccurring   = "v2/ring.n3.orbcat"
)

func frozenPath(name string) string { return filepath.Join("testdata", name) }

func frozenBytes(t testing.TB, name string) []byte {
	t.Helper()
	b, err := os.ReadFile(frozenPath(name))
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func mustOpen(t testing.TB, path string) *catalogue.Catalogue {
	t.Helper()
	c, err := catalogue.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := c.Close(); err != nil {
			t.Error(err)
		}
	})
	return c
}

// A known is a row of numbers.tsv.
type known struct {
	kind   graphlet.Kind
	order  int
	scope  graphlet.Scope
	number uint64
	form   graphlet.Form
}

func knownNumbers(t testing.TB, name string) (rows []known) {
	t.Helper()
	for line := range strings.Lines(string(frozenBytes(t, filepath.Dir(name)+"/numbers.tsv"))) {
		line, ok := strings.CutPrefix(line, filepath.Base(name))
		if !ok {
			continue
		}
		var (
			k           known
			scope, form string
		)
		_, err := fmt.Sscan(line, &k.kind, &k.order, &scope, &k.number, &form)
		if err == nil {
			k.form, err = graphlet.ParseForm(form)
		}
		if err != nil {
			t.Fatal(err)
		}
		if scope == "all" {
			k.scope = graphlet.All
		}
		rows = append(rows, k)
	}
	if len(rows) == 0 {
		t.Fatalf("no numbers for %s", name)
	}
	return rows
}

// ask looks a row up in each of the three ways. A wrong answer fails the test; it
// returns the errors.
func (k known) ask(t testing.TB, c *catalogue.Catalogue) []error {
	t.Helper()
	number, errNumber := c.Number(k.kind, k.scope, k.form)
	if errNumber == nil && number != k.number {
		t.Errorf("%v: got number %d", k, number)
	}
	f, errForm := c.Form(k.kind, k.order, k.scope, k.number)
	if errForm == nil && !slices.Equal(f, k.form) {
		t.Errorf("%v: got form %v", k, f)
	}
	errRange := errors.New("the range is empty")
	for f, errRange = range c.Range(k.kind, k.order, k.scope, k.number, k.number+1) {
		if errRange == nil && !slices.Equal(f, k.form) {
			t.Errorf("%v: got form %v in a range", k, f)
		}
	}
	return []error{errNumber, errForm, errRange}
}

func TestFrozenFiles(t *testing.T) {
	for name, digest := range map[string]string{
		tiny:      "c93507054541fd53643c9474bde63eac9c8c769dbb442b9cdc1d33cc0df9cb8a",
		segmented: "6affe2d7ae2ea3f28cb90c7181744ca9eab4f331b5e519ad38f6e88f878c9cc1",
		wide:      "7c9596c7a759465bb91ffd24a88027f6d5378ad13ba898242d89fe89c8171dad",
	} {
		c := mustOpen(t, frozenPath(name))
		if c.Digest() != digest || c.Type().FileName() != filepath.Base(name) {
			t.Errorf("%s is of type %v with digest %s", name, c.Type(), c.Digest())
		}
		for _, k := range knownNumbers(t, name) {
			if err := errors.Join(k.ask(t, c)...); err != nil {
				t.Error(err)
			}
		}
		if err := errors.Join(c.VerifyChecksums(), c.Verify(t.Context(), catalogue.VerifyOptions{Deep: name != wide})); err != nil {
			t.Error(err)
		}
		result, err := builder.Build(t.Context(), filepath.Join(t.TempDir(), "out"), c.Type(), builder.Options{EdgeOrbits: c.HasEdgeOrbits()})
		if err != nil || result.Digest != digest {
			t.Errorf("%s is now built with digest %s (%v)", name, result.Digest, err)
		}
	}
}

func TestFrozenShards(t *testing.T) {
	for _, name := range []string{tiny, tinySchema} {
		stem, path := frozenPath(strings.TrimSuffix(name, "orbcat")), filepath.Join(t.TempDir(), "out")
		shards := []string{stem + "1-of-2.shard", stem + "0-of-2.shard"}
		if _, err := builder.Merge(t.Context(), path, shards, builder.Options{}); err != nil {
			t.Fatal(err)
		}
		if got, err := os.ReadFile(path); err != nil || !slices.Equal(got, frozenBytes(t, name)) {
			t.Errorf("the merged shards are not %s (%v)", name, err)
		}
		if _, err := catalogue.Open(shards[0]); !errors.Is(err, catalogue.ErrNotCatalogue) || !strings.Contains(err.Error(), "shard 1/2") {
			t.Errorf("opening a shard: got %v", err)
		}
	}
}

// Every release reads format 1, so a whole type must not move to a later one.
func TestWholeTypesAreWrittenInFormat1(t *testing.T) {
	frozen := mustOpen(t, frozenPath(tiny))
	b, err := builder.Bytes(t.Context(), frozen.Type(), builder.Options{EdgeOrbits: true})
	if err != nil || !slices.Equal(uncompressed(t, b), uncompressed(t, frozenBytes(t, tiny))) {
		t.Errorf("it differs from the frozen file in more than its compression (%v)", err)
	}
}

func TestEveryFormAndNumberFromManyGoroutines(t *testing.T) {
	c := mustOpen(t, frozenPath(segmented))
	var all sync.WaitGroup
	for kind := graphlet.Graphlet; kind <= graphlet.EdgeOrbit; kind++ {
		for _, scope := range []graphlet.Scope{graphlet.Connected, graphlet.All} {
			all.Go(func() {
				var forms []graphlet.Form
				for f, err := range c.Forms(kind, 4, scope) {
					if err != nil {
						t.Error(err)
						return
					}
					forms = append(forms, f)
				}
				if uint64(len(forms)) != c.Len(kind, 4, scope) || !slices.IsSortedFunc(forms, slices.Compare) {
					t.Errorf("kind %d, scope %d: %d forms, or not sorted", kind, scope, len(forms))
				}
				for _, i := range rand.New(rand.NewPCG(1, uint64(kind))).Perm(len(forms)) {
					number, err1 := c.Number(kind, scope, forms[i])
					f, err2 := c.Form(kind, 4, scope, uint64(i))
					if number != uint64(i) || !slices.Equal(f, forms[i]) {
						t.Errorf("form %d, %v: got %d and %v (%v, %v)", i, forms[i], number, f, err1, err2)
						return
					}
				}
			})
		}
	}
	all.Wait()
}

func TestOnlyCanonicalFormsHaveNumbers(t *testing.T) {
	c := mustOpen(t, frozenPath(segmented))
	random := rand.New(rand.NewPCG(5, 6))
	for range 3000 {
		f := make(graphlet.Form, 16)
		for i := range 4 {
			for j := range 4 {
				if i != j && random.IntN(2) == 0 {
					f[graphlet.Index(i, j, true)] = uint16(random.IntN(3))
				}
			}
		}
		canonical, err := graphlet.Canonical(f, true, graphlet.VertexOrbit)
		if err != nil {
			t.Fatal(err)
		}
		_, err = c.Number(graphlet.VertexOrbit, graphlet.Connected, f)
		if want := slices.Equal(f, canonical) && f.Connected(true); (err == nil) != want || !want && !errors.Is(err, catalogue.ErrNotFound) {
			t.Fatalf("%v: got %v", f, err)
		}
	}
}

func TestBadRequests(t *testing.T) {
	c := mustOpen(t, frozenPath(tiny))
	number := func(kind graphlet.Kind, scope graphlet.Scope, f ...uint16) error {
		_, err := c.Number(kind, scope, f)
		return err
	}
	_, outOfRange := c.Form(graphlet.VertexOrbit, 3, graphlet.Connected, 20)
	_, tooHigh := c.Form(graphlet.Graphlet, 4, graphlet.All, 0)
	var listed error
	for _, listed = range c.Forms(graphlet.Graphlet, -1, graphlet.All) {
		break
	}
	for i, test := range []struct {
		got, want error
		text      string
	}{
		{outOfRange, catalogue.ErrNotFound, "the numbers 0 to 19"},
		{tooHigh, catalogue.ErrWrongType, "no graphlets of order 4"},
		{listed, catalogue.ErrWrongType, "order -1"},
		{number(0, graphlet.All), catalogue.ErrNotFound, "0 entries"},
		{number(0, graphlet.All, 0, 0), catalogue.ErrNotFound, "2 entries"},
		{number(0, graphlet.All, 0, 0, 2), catalogue.ErrNotFound, "colour 2"},
		{number(0, graphlet.All, 1, 0, 0), catalogue.ErrNotFound, "not the canonical form"},
		{number(0, graphlet.Connected, 0, 0, 0), catalogue.ErrNotFound, "disconnected"},
		{number(2, graphlet.All, 0), catalogue.ErrNotFound, "two ends"},
		{number(7, graphlet.All, 0), catalogue.ErrWrongType, "kind 7"},
		{c.Covers(graphlet.Type{Order: 3, VertexColours: 3, EdgeColours: 1}, 0), catalogue.ErrWrongType, "holds (3,2,1), but (3,3,1) is needed"},
		{c.Covers(graphlet.Type{Order: 4, VertexColours: 2, EdgeColours: 1}, 0), catalogue.ErrWrongType, "(4,2,1) is needed"},
	} {
		if !errors.Is(test.got, test.want) || !strings.Contains(test.got.Error(), test.text) {
			t.Errorf("%d: got %v, want %v with %q", i, test.got, test.want, test.text)
		}
	}
	if number(0, 2, 0) == nil || c.Len(0, 1, 2) != 0 || c.Len(-1, 1, graphlet.All) != 0 {
		t.Error("an unknown scope or kind has forms")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := c.Verify(ctx, catalogue.VerifyOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled verification gave %v", err)
	}
	if err := c.Close(); err != nil || !errors.Is(number(0, graphlet.All, 0), fs.ErrClosed) {
		t.Errorf("a closed catalogue answers (%v)", err)
	}
}
