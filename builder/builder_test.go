package builder

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/writer"
)

func directed(n, v, e int) graphlet.Type {
	return graphlet.Type{Order: n, VertexColours: v, EdgeColours: e, Directed: true}
}

func undirected(n, v, e int) graphlet.Type {
	return graphlet.Type{Order: n, VertexColours: v, EdgeColours: e}
}

func mustBytes(t testing.TB, typ graphlet.Type, opts Options) []byte {
	t.Helper()
	b, err := Bytes(t.Context(), typ, opts)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func mustCatalogue(t testing.TB, typ graphlet.Type, opts Options) *catalogue.Catalogue {
	t.Helper()
	c, err := catalogue.FromBytes(mustBytes(t, typ, opts))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// permutations returns the orders of n vertices that keep the first few first.
func permutations(n, roots int) (all [][]int) {
	var grow func(p []int)
	grow = func(p []int) {
		if len(p) == n {
			all = append(all, slices.Clone(p))
		}
		for v := range n {
			if !slices.Contains(p, v) && (len(p) < roots) == (v < roots) {
				grow(append(p, v))
			}
		}
	}
	grow(nil)
	return all
}

// bruteForce follows the definition: every matrix in order, against every permutation.
func bruteForce(t graphlet.Type, kind graphlet.Kind) (forms []graphlet.Form) {
	f := make(graphlet.Form, graphlet.FormLen(t.Order, t.Directed))
	radix := slices.Repeat([]int{t.EdgeColours + 1}, len(f))
	for v := range t.Order {
		radix[graphlet.Index(v, v, t.Directed)] = t.VertexColours
	}
	perms := permutations(t.Order, int(kind))
	var fill func(at int)
	fill = func(at int) {
		if at < len(f) {
			for c := range radix[at] {
				f[at] = uint16(c)
				fill(at + 1)
			}
			return
		}
		if kind == graphlet.EdgeOrbit && f[graphlet.Index(0, 1, t.Directed)]|f[graphlet.Index(1, 0, t.Directed)] == 0 {
			return
		}
		if !slices.ContainsFunc(perms, func(p []int) bool { return slices.Compare(f.Permute(t.Directed, p), f) < 0 }) {
			forms = append(forms, slices.Clone(f))
		}
	}
	fill(0)
	return forms
}

func TestListsEqualBruteForce(t *testing.T) {
	for _, typ := range []graphlet.Type{
		undirected(1, 4, 1), undirected(2, 3, 2), undirected(3, 2, 4), undirected(4, 2, 2), undirected(5, 2, 1), undirected(6, 1, 1),
		directed(1, 1, 1), directed(2, 3, 9), directed(3, 2, 2), directed(4, 2, 1),
	} {
		c := mustCatalogue(t, typ, Options{EdgeOrbits: true})
		for kind := graphlet.Graphlet; kind <= graphlet.EdgeOrbit; kind++ {
			for sub := typ; sub.Order >= max(1, int(kind)); sub.Order-- {
				want := bruteForce(sub, kind)
				for _, scope := range []graphlet.Scope{graphlet.All, graphlet.Connected} {
					var got []graphlet.Form
					for f, err := range c.Forms(kind, sub.Order, scope) {
						if err != nil {
							t.Fatal(err)
						}
						got = append(got, f)
					}
					if !slices.EqualFunc(got, want, slices.Equal) {
						t.Errorf("%v, kind %d, scope %d: the %d forms differ from the brute force's %d", sub, kind, scope, len(got), len(want))
					}
					want = slices.DeleteFunc(want, func(f graphlet.Form) bool { return !f.Connected(typ.Directed) })
				}
			}
		}
	}
}

// A deep verification proves a catalogue by a canoniser and a count that share
// nothing with the builder. The last types have digits too wide for tables.
func TestLargerTypesVerifyDeeply(t *testing.T) {
	for _, typ := range []graphlet.Type{
		undirected(7, 1, 1), directed(5, 1, 1), undirected(5, 2, 2), undirected(3, 20, 2), directed(3, 1, 6),
		undirected(2, 1, 65535), undirected(1, 65535, 1), directed(2, 1, 300), undirected(2, 2, 5000),
	} {
		c := mustCatalogue(t, typ, Options{EdgeOrbits: true})
		if err := c.Verify(t.Context(), catalogue.VerifyOptions{Deep: true}); err != nil {
			t.Errorf("%v: %v", typ, err)
		}
	}
}

// The figures are Table 1 of the GEOMINE paper: graphs and orbits at orders 3, 4
// and 5. scripts/table1 also builds the cells that it leaves blank.
func TestTable1(t *testing.T) {
	for colours, want := range map[[2]int][]uint64{
		{1, 1}: {4, 6, 11, 20, 34, 90},
		{1, 2}: {10, 18, 66, 165, 792, 3132},
		{1, 3}: {20, 40, 276, 816, 10688, 48400},
		{1, 4}: {35, 75, 900, 2925, 90005, 428625},
		{1, 5}: {56, 126, 2451, 8436},
		{2, 1}: {20, 40, 90, 240, 544, 1992},
		{2, 2}: {56, 126, 705, 2280, 19548, 88452},
		{2, 3}: {120, 288, 3400, 11968, 306016, 1468480},
		{2, 4}: {220, 550, 12025, 44200, 2725010, 13350750},
		{2, 5}: {364, 936, 34410, 129648},
		{3, 1}: {56, 126, 357, 1092, 3258, 13338},
		{3, 2}: {165, 405, 3132, 10962, 137268, 645408},
		{3, 3}: {364, 936, 15900, 58800, 2249184, 10964880},
		{3, 4}: {680, 1800, 57750, 219450},
		{3, 5}: {1140, 3078, 167805, 647460},
	} {
		c := mustCatalogue(t, undirected(2+len(want)/2, colours[0], colours[1]), Options{})
		for i, n := range want {
			if got := c.Len(graphlet.Kind(i%2), 3+i/2, graphlet.All); got != n {
				t.Errorf("colours %v, order %d, kind %d: %d forms, want %d", colours, 3+i/2, i%2, got, n)
			}
		}
	}
}

func TestBytesDoNotDependOnThreadsOrShards(t *testing.T) {
	typ := directed(5, 2, 1)
	want := mustBytes(t, typ, Options{EdgeOrbits: true, Threads: 1})
	for _, threads := range []int{2, 7} {
		if !bytes.Equal(mustBytes(t, typ, Options{EdgeOrbits: true, Threads: threads}), want) {
			t.Errorf("%d threads give other bytes", threads)
		}
	}
	// The last count is more than there are segments, so some shards are empty.
	for _, shards := range []int{1, 3, 100} {
		dir := t.TempDir()
		names := writeShards(t, dir, typ, Options{EdgeOrbits: true, Shards: shards})
		slices.Reverse(names)
		path := filepath.Join(dir, "merged")
		if _, err := Merge(t.Context(), path, names, Options{}); err != nil {
			t.Fatal(err)
		}
		wantFile(t, path, want)
	}
}

func writeShards(t *testing.T, dir string, typ graphlet.Type, opts Options) (names []string) {
	t.Helper()
	for opts.Shard = range opts.Shards {
		name := filepath.Join(dir, fmt.Sprintf("%s-%t-%d-of-%d", typ.FileName(), opts.EdgeOrbits, opts.Shard, opts.Shards))
		mustWrite(t, name, mustBytes(t, typ, opts))
		names = append(names, name)
	}
	return names
}

func mustWrite(t *testing.T, path string, b []byte) {
	t.Helper()
	if err := os.WriteFile(path, b, 0o666); err != nil {
		t.Fatal(err)
	}
}

// wantFile checks a finished output, and that nothing is left beside it.
func wantFile(t *testing.T, path string, want []byte) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || !bytes.Equal(got, want) {
		t.Errorf("%s is not the file of an undisturbed build (%v)", path, err)
	}
	if left, _ := filepath.Glob(path + ".*"); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestShardsHaveAboutEqualParents(t *testing.T) {
	const shards = 16
	for _, typ := range []graphlet.Type{undirected(5, 3, 5), directed(5, 1, 2), directed(6, 1, 1), directed(4, 3, 2)} {
		var total, most int
		for shard := range shards {
			w, err := writer.New(new(memory), writer.Spec{Type: typ, Shard: shard, Shards: shards})
			if err != nil {
				t.Fatal(err)
			}
			parents := 0
			for s := range w.Pending() {
				parents += s.Parents
			}
			total, most = total+parents, max(most, parents)
		}
		if ratio := float64(most*shards) / float64(total); ratio > 1.3 {
			t.Errorf("%v: the largest shard has %.2f times the mean", typ, ratio)
		}
	}
}

func TestRefusesWhatCannotFit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	small := osDisk()
	small.free = func(string) (uint64, bool) { return 1000, true }
	for typ, want := range map[graphlet.Type]string{
		directed(8, 3, 5):     "file format cannot hold it",
		directed(6, 1, 5):     "file format cannot hold it",
		directed(2, 1, 65535): "more than 16777216 ways",
		undirected(8, 1, 6):   "2^62 forms of order 8",
		undirected(5, 3, 5):   "743375631 entries",
	} {
		_, err := build(t.Context(), small, path, typ, Options{})
		if !errors.Is(err, ErrTooLarge) || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want ErrTooLarge with %q", typ, err, want)
		}
	}
	if left, _ := filepath.Glob(path + "*"); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
	if _, err := Bytes(t.Context(), undirected(6, 3, 5), Options{}); !errors.Is(err, ErrTooLarge) {
		t.Errorf("building tens of gigabytes in memory: got %v", err)
	}
	for _, opts := range []Options{{Shard: 1}, {Shard: -1, Shards: 2}, {Shard: 2, Shards: 2}, {Shards: -1}} {
		if _, err := Bytes(t.Context(), undirected(3, 1, 1), opts); err == nil {
			t.Errorf("shard %d/%d was built", opts.Shard, opts.Shards)
		}
	}
}

func TestPlanEstimatesSize(t *testing.T) {
	for _, typ := range []graphlet.Type{undirected(4, 1, 1), undirected(5, 3, 2), directed(4, 3, 2), undirected(3, 100, 1)} {
		plan, err := NewPlan(typ, false)
		if err != nil {
			t.Fatal(err)
		}
		if ratio := plan.Bytes / float64(len(mustBytes(t, typ, Options{}))); ratio < 0.5 || ratio > 2 {
			t.Errorf("%v: the estimate is %.2f times the size", typ, ratio)
		}
	}
}
