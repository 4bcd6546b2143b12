package builder

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/schema"
)

func numerals(n int) (labels []string) {
	for i := range n {
		labels = append(labels, strconv.Itoa(i))
	}
	return labels
}

// schemaOf returns the schema of a type's edges that pass a test.
func schemaOf(t testing.TB, typ graphlet.Type, allows func(schema.Edge) bool) *schema.Schema {
	t.Helper()
	var edges []schema.Edge
	for i, v := 0, typ.VertexColours; i < v*v*typ.EdgeColours; i++ {
		e := schema.Edge{Source: uint16(i % v), Target: uint16(i / v % v), Colour: uint16(1 + i/v/v)}
		if (typ.Directed || e.Source <= e.Target) && allows(e) {
			edges = append(edges, e)
		}
	}
	s, err := schema.New(numerals(typ.VertexColours), numerals(typ.EdgeColours), typ.Directed, edges)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func schemaBytes(t *testing.T, s *schema.Schema, order int, opts Options) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), "out")
	if _, err := BuildSchema(t.Context(), path, s, order, opts); err != nil {
		t.Fatal(err)
	}
	return mustRead(t, path)
}

func mustRead(t *testing.T, path string) []byte {
	t.Helper()
	b, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func mustVerify(t *testing.T, b []byte) *catalogue.Catalogue {
	t.Helper()
	c, err := catalogue.FromBytes(b)
	if err == nil {
		err = c.Verify(t.Context(), catalogue.VerifyOptions{Deep: true})
	}
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// wantFiltered checks that a sparse catalogue lists, and finds, exactly those
// connected forms of the whole type that pass a test.
func wantFiltered(t *testing.T, c, whole *catalogue.Catalogue, keep func(graphlet.Form) bool) {
	t.Helper()
	for kind, order := range tables(c.Type().Order, true) {
		var want, got []graphlet.Form
		for f, err := range whole.Forms(kind, order, graphlet.Connected) {
			if err != nil {
				t.Fatal(err)
			}
			number, err := c.Number(kind, graphlet.Connected, f)
			if kept := keep(f); kept && (err != nil || number != uint64(len(want))) || !kept && !errors.Is(err, catalogue.ErrNotFound) {
				t.Fatalf("%v, kind %d: form %v has the number %d (%v)", c.Type(), kind, f, number, err)
			} else if kept {
				want = append(want, f)
			}
		}
		for f, err := range c.Forms(kind, order, graphlet.Connected) {
			got = append(got, f)
			if err != nil {
				t.Fatal(err)
			}
		}
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("%v, kind %d, order %d: got %d forms, want %d", c.Type(), kind, order, len(got), len(want))
		}
	}
}

func TestSchemaEqualsTheWholeTypeFiltered(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, typ := range []graphlet.Type{
		undirected(4, 3, 2), undirected(4, 6, 1), undirected(5, 3, 1), undirected(6, 2, 1), undirected(2, 2, 300),
		directed(3, 3, 2), directed(3, 6, 1), directed(4, 2, 1),
	} {
		whole := mustCatalogue(t, typ, Options{EdgeOrbits: true})
		for _, density := range []float64{0, 0.2, 0.4, 0.7} {
			allowed := make(map[schema.Edge]bool)
			s := schemaOf(t, typ, func(e schema.Edge) bool {
				allowed[e] = random.Float64() < density
				return allowed[e]
			})
			wantFiltered(t, mustVerify(t, schemaBytes(t, s, typ.Order, Options{EdgeOrbits: true})), whole, func(f graphlet.Form) bool {
				m := f.Matrix(typ.Directed)
				for i := range m {
					for j, colour := range m[i] {
						if i != j && colour != 0 && (typ.Directed || m[i][i] <= m[j][j]) && !allowed[schema.Edge{Source: m[i][i], Target: m[j][j], Colour: colour}] {
							return false
						}
					}
				}
				return true
			})
		}
	}
}

// Of this type's 10^12 or so parents, few can be connected.
func TestSchemaWorkFollowsTheAllowedForms(t *testing.T) {
	s := schemaOf(t, undirected(6, 300, 1), func(e schema.Edge) bool { return e.Source%2 == 0 && e.Target == e.Source+1 })
	if got := mustVerify(t, schemaBytes(t, s, 6, Options{})).Len(graphlet.VertexOrbit, 6, graphlet.Connected); got != 150*102 {
		t.Errorf("got %d orbits", got)
	}
	parents := 0
	newWalker(newLinks(s), graphlet.VertexOrbit, 6).parents(0, func() bool { parents++; return true })
	if parents > 150*102 {
		t.Errorf("it walks %d parents", parents)
	}
}

// largerSchema has several segments and blocks in its last tables, at order 5.
func largerSchema(t *testing.T, without uint16) *schema.Schema {
	return schemaOf(t, undirected(5, 4, 2), func(e schema.Edge) bool { return (e.Source+e.Target+e.Colour)%2 == 0 && e.Source+e.Target != without })
}

func TestSchemaBytesDoNotDependOnThreadsOrShards(t *testing.T) {
	s, dir := largerSchema(t, 9), t.TempDir()
	want := schemaBytes(t, s, 5, Options{EdgeOrbits: true, Threads: 1})
	var shards []string
	for shard := range 3 {
		shards = slices.Insert(shards, 0, filepath.Join(dir, fmt.Sprint(shard)))
		mustWrite(t, shards[0], schemaBytes(t, s, 5, Options{EdgeOrbits: true, Shard: shard, Shards: 3, Threads: 4}))
	}
	path := filepath.Join(t.TempDir(), "out")
	if _, err := Merge(t.Context(), path, shards, Options{}); err != nil {
		t.Fatal(err)
	}
	wantFile(t, path, want)

	sound := mustRead(t, shards[1])
	flipped := slices.Clone(sound)
	flipped[len(sound)/2] ^= 1
	for want, content := range map[string][]byte{
		"its schema is not that of":  schemaBytes(t, largerSchema(t, 0), 5, Options{EdgeOrbits: true, Shard: 1, Shards: 3}),
		"it is shard 1/3 of (3,4,2)": mustBytes(t, undirected(3, 4, 2), Options{Shard: 1, Shards: 3}),
		"fails its checksum":         flipped,
		"truncated":                  sound[:len(sound)-1],
	} {
		mustWrite(t, shards[1], content)
		if _, err := Merge(t.Context(), path, shards, Options{}); err == nil || !strings.HasPrefix(err.Error(), shards[1]) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestSchemaBuildResumes(t *testing.T) {
	s, random := largerSchema(t, 9), rand.New(rand.NewPCG(7, 8))
	for _, opts := range []Options{{}, {Shard: 1, Shards: 2}} {
		want, path := schemaBytes(t, s, 5, opts), filepath.Join(t.TempDir(), "out")
		resumed := 0
		finish := func() {
			opts := opts
			opts.Notice = func(text string) { resumed += strings.Count(text, "resuming") }
			if _, err := BuildSchema(t.Context(), path, s, 5, opts); err != nil {
				t.Fatal(err)
			}
			wantFile(t, path, want)
		}
		ctx, cancel := context.WithCancel(t.Context())
		stopping := opts
		stopping.Threads, stopping.Progress = 1, func(uint64, uint64) { cancel() }
		if _, err := BuildSchema(ctx, path, s, 5, stopping); !errors.Is(err, context.Canceled) {
			t.Fatalf("got %v", err)
		}
		if _, err := BuildSchema(t.Context(), path, largerSchema(t, 0), 5, opts); err == nil || !strings.Contains(err.Error(), "different schema") {
			t.Errorf("building another schema over the checkpoint: got %v", err)
		}
		finish()
		for range 4 {
			checkpoint := slices.Clone(want[:1+random.IntN(len(want))])
			checkpoint[random.IntN(len(checkpoint))] ^= 1
			mustWrite(t, path+".partial", checkpoint)
			finish()
		}
		if resumed < 3 {
			t.Errorf("only %d of 5 builds resumed", resumed)
		}
	}
}

func TestRefusesSchemaThatCannotFit(t *testing.T) {
	d, dir := osDisk(), t.TempDir()
	d.free = func(string) (uint64, bool) { return 1 << 30, true }
	s := schemaOf(t, directed(1, 1, 20), func(schema.Edge) bool { return true })
	for order, want := range map[int]string{4: "has 1.1 GB free", 5: "more than 2^62 entries"} {
		plan, err := NewSchemaPlan(t.Context(), s, order, false)
		if err != nil {
			t.Fatal(err)
		}
		_, err = buildSchema(t.Context(), d, filepath.Join(dir, "out"), s, order, Options{})
		if !errors.Is(err, ErrTooLarge) || !strings.Contains(err.Error(), plan.Entries.String()+" entries") || !strings.Contains(err.Error(), want) {
			t.Errorf("order %d: got %v", order, err)
		}
	}
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("it left %v", left)
	}
}
