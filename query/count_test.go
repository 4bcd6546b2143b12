package query_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/bits"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/enginetest"
)

// TestMain keeps the catalogues that the tests build out of the user's cache.
func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "orbitcat")
	for _, name := range []string{"HOME", "XDG_CACHE_HOME", "LocalAppData"} {
		err = errors.Join(err, os.Setenv(name, dir))
	}
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	m.Run()
}

func rows(t *testing.T, opts query.Options, graphs ...*host.Graph) (all []query.Row) {
	t.Helper()
	run, err := query.Start(t.Context(), graphs, opts)
	if err != nil {
		t.Fatal(err)
	}
	for row, err := range run.Rows(t.Context()) {
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, row)
	}
	if err := run.Close(); err != nil {
		t.Fatal(err)
	}
	return all
}

func typeOf(vertexColours, edgeColours int, directed bool) graphlet.Type {
	return graphlet.Type{VertexColours: vertexColours, EdgeColours: edgeColours, Directed: directed}
}

// subsets counts by visiting every vertex set, keyed by "vertex target form".
func subsets(g *host.Graph, opts query.Options) map[string]uint64 {
	n, directed := g.Len(), g.Directed()
	whole := make(graphlet.Form, graphlet.FormLen(n, directed))
	for v := range n {
		whole[graphlet.Index(v, v, directed)] = g.Colour(int32(v))
		out, _ := g.Arcs(int32(v))
		for i, u := range g.Neighbours(int32(v)) {
			whole[graphlet.Index(v, int(u), directed)] = out[i]
		}
	}
	var c graphlet.Canoniser
	canonise := c.Canonical
	if opts.Numbering == query.Geomine {
		canonise = c.Geomine
	}
	counts := make(map[string]uint64)
	for mask := range uint(1) << n {
		if order := bits.OnesCount(mask); order != opts.Order && (!opts.UpTo || order < 2 || order > opts.Order) {
			continue
		}
		var set []int
		for m := mask; m != 0; m &= m - 1 {
			set = append(set, bits.TrailingZeros(m))
		}
		if opts.Scope == graphlet.Connected && !whole.Permute(directed, set).Connected(directed) {
			continue
		}
		add := func(roots ...int) {
			others := slices.DeleteFunc(slices.Clone(set), func(v int) bool { return slices.Contains(roots, v) })
			f := canonise(nil, whole.Permute(directed, slices.Concat(roots, others)), directed, graphlet.Kind(len(roots)))
			ends := []int{-1, -1}
			for i := range roots {
				ends[i] = roots[c.Labelling()[i]]
			}
			counts[fmt.Sprint(ends[0], ends[1], f)]++
		}
		if opts.Per == query.PerGraph {
			add()
		}
		for i, u := range set {
			if opts.Per == query.PerVertex {
				add(u)
			}
			for _, v := range set[i+1:] {
				if opts.Per == query.PerEdge && slices.Contains(g.Neighbours(int32(u)), int32(v)) {
					add(u, v)
				}
			}
		}
	}
	return counts
}

func compareRows(a, b query.Row) int {
	return cmp.Or(cmp.Compare(min(a.Vertex, a.Target), min(b.Vertex, b.Target)),
		cmp.Compare(max(a.Vertex, a.Target), max(b.Vertex, b.Target)),
		cmp.Compare(a.Order, b.Order), cmp.Compare(a.Number, b.Number), slices.Compare(a.Form, b.Form), cmp.Compare(a.Vertex, b.Vertex))
}

func TestRowsAgainstSubsets(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, test := range []struct {
		hosts graphlet.Type
		opts  query.Options
	}{
		{typeOf(1, 1, false), query.Options{Order: 5, UpTo: true}},
		{typeOf(1, 1, false), query.Options{Order: 5, UpTo: true, Numbering: query.ORCA}},
		{typeOf(2, 2, false), query.Options{Order: 4, UpTo: true, Numbering: query.Geomine}},
		{typeOf(3, 1, false), query.Options{Order: 4, Scope: graphlet.All, Numbering: query.Geomine}},
		{typeOf(2, 1, true), query.Options{Order: 4}},
		{typeOf(2, 1, true), query.Options{Order: 3, UpTo: true, Scope: graphlet.All}},
		{typeOf(1000, 1, false), query.Options{Order: 4, UpTo: true, Numbering: query.ByForm}},
		// These forms are longer than a sorting key, and their catalogues too large.
		{typeOf(9000, 500, true), query.Options{Order: 5, UpTo: true}},
		{typeOf(9000, 500, false), query.Options{Order: 6, Numbering: query.Geomine}},
	} {
		for _, per := range []query.Per{query.PerVertex, query.PerEdge, query.PerGraph} {
			opts := test.opts
			opts.Per, opts.Threads = per, 1+random.IntN(4)
			g := enginetest.RandomHost(t, random, enginetest.Medium, 10, test.hosts)
			t.Run(fmt.Sprint(g.Type(opts.Order), opts.Numbering, per), func(t *testing.T) {
				checkRows(t, g, opts)
			})
		}
	}
}

func checkRows(t *testing.T, g *host.Graph, opts query.Options) {
	numbers, err := query.OpenNumbers(t.Context(), g.Type(opts.Order), opts)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = numbers.Close() }()
	all, want := rows(t, opts, g), subsets(g, opts)
	if opts.Numbering == query.ORCA && opts.Per == query.PerEdge {
		maps.DeleteFunc(want, func(key string, _ uint64) bool { return strings.HasSuffix(key, " 0,1,0") })
	}
	got := make(map[string]uint64)
	for i, row := range all {
		if i > 0 && compareRows(all[i-1], row) >= 0 {
			t.Fatalf("%v comes before %v", all[i-1], row)
		}
		got[fmt.Sprint(row.Vertex, row.Target, row.Form)] = row.Count.Lo
		if numbers.ByForm() {
			continue
		}
		form, err := numbers.Form(row.Order, row.Number)
		printed, _ := numbers.Printed(form)
		if number, _ := numbers.Number(form); err != nil || !slices.Equal(printed, row.Form) || number != row.Number {
			t.Fatalf("%v: its number gives %v, whose number is %d (%v)", row, printed, number, err)
		}
	}
	if len(want) == 0 || !maps.Equal(got, want) {
		t.Errorf("the %d rows are not the %d wanted", len(got), len(want))
	}
}

// Threads, shards, chosen vertices and collections must all give the rows of
// plain runs.
func TestWaysToDivideACount(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	var graphs []*host.Graph
	for _, size := range []int{0, 30, 1, 3600, 12, 0} { // one is large enough to be shared among threads
		graphs = append(graphs, enginetest.RandomHost(t, random, enginetest.Sparse, size, typeOf(2, 1, true)))
	}
	for _, per := range []query.Per{query.PerVertex, query.PerEdge, query.PerGraph} {
		opts := query.Options{Order: 3, Per: per, Threads: 1, Numbering: query.ByForm}
		var whole []query.Row
		for i, g := range graphs {
			for _, row := range rows(t, opts, g) {
				row.Graph = i
				whole = append(whole, row)
			}
		}
		opts.Threads = 5
		if got := rows(t, opts, graphs...); len(got) == 0 || !reflect.DeepEqual(got, whole) {
			t.Errorf("per %d: a collection differs from its graphs", per)
		}
		inShards := func(opts query.Options, shards int) (joined []query.Row) {
			for opts.Shards = shards; opts.Shard < shards; opts.Shard++ {
				joined = append(joined, rows(t, opts, graphs...)...)
			}
			return joined
		}
		if !reflect.DeepEqual(inShards(opts, 7), whole) {
			t.Errorf("per %d: the shards differ from the whole", per)
		}
		if per == query.PerGraph {
			continue
		}
		opts.Vertices = []string{"20", "0", "7", "20"}
		want := slices.DeleteFunc(whole, func(row query.Row) bool {
			return !slices.Contains(opts.Vertices, fmt.Sprint(row.Vertex)) && !slices.Contains(opts.Vertices, fmt.Sprint(row.Target))
		})
		for _, shards := range []int{1, 50} {
			if got := inShards(opts, shards); len(got) == 0 || !reflect.DeepEqual(got, want) {
				t.Errorf("per %d, %d shards: chosen vertices differ from the whole", per, shards)
			}
		}
	}
}

func TestStopping(t *testing.T) {
	g := enginetest.RandomHost(t, rand.New(rand.NewPCG(9, 10)), enginetest.Sparse, enginetest.Size(20000, 5000), typeOf(3, 1, false))
	opts := query.Options{Order: 4, Threads: 3}
	for _, err := range query.Count(t.Context(), g, opts) {
		if err != nil {
			t.Fatal(err)
		}
		break // must not hang
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last error
	for _, last = range query.Count(ctx, g, opts) {
		cancel()
	}
	if !errors.Is(last, context.Canceled) {
		t.Errorf("a cancelled count ended with %v", last)
	}
}

func TestBadOptions(t *testing.T) {
	g, err := host.New(host.Spec{Vertices: 3, Edges: []host.Edge{{From: 0, To: 1, Colour: 1}}})
	if err != nil {
		t.Fatal(err)
	}
	for want, opts := range map[string]query.Options{
		"the order is 0":           {},
		"the order is 9":           {Order: 9},
		"unknown value 3":          {Order: 3, Per: 3},
		"unknown scope":            {Order: 3, Scope: 2},
		"unknown numbering":        {Order: 3, Numbering: -1},
		"no shard 2 of 2":          {Order: 3, Shard: 2, Shards: 2},
		"cannot be split":          {Order: 3, Per: query.PerGraph, Shards: 2},
		"cannot be limited":        {Order: 3, Per: query.PerGraph, Vertices: []string{"0"}},
		`no vertex is named "00"`:  {Order: 3, Vertices: []string{"00"}},
		"number 0 and 2":           {Order: 3, Per: query.PerEdge, Edges: []host.Edge{{From: 0, To: 2}}},
		"number 7 and -1":          {Order: 3, Per: query.PerEdge, Edges: []host.Edge{{From: 7, To: -1}}},
		"needs counts per edge":    {Order: 3, Edges: []host.Edge{}},
		"ends at order 5":          {Order: 6, Numbering: query.ORCA},
		"start at order 3":         {Order: 2, Numbering: query.ORCA, Per: query.PerEdge},
		"has no disconnected form": {Order: 3, Numbering: query.ORCA, Scope: graphlet.All},
	} {
		if _, err := query.Start(t.Context(), []*host.Graph{g}, opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
	other, err := host.New(host.Spec{Vertices: 3, Directed: true})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := query.Start(t.Context(), []*host.Graph{g, other}, query.Options{Order: 3}); err == nil {
		t.Error("hosts of two types were accepted")
	}
}

func TestORCANumbers(t *testing.T) {
	for per, file := range map[query.Per]string{query.PerVertex: "orca-vertex-orbits.tsv", query.PerEdge: "orca-edge-orbits.tsv"} {
		text, err := os.ReadFile(enginetest.Shared(t, "expected/"+file))
		if err != nil {
			t.Fatal(err)
		}
		numbers, err := query.OpenNumbers(t.Context(), typeOf(1, 1, false), query.Options{Order: 5, Per: per, Numbering: query.ORCA})
		if err != nil {
			t.Fatal(err)
		}
		got := "orca_orbit\torder\tform\n"
		for number := range uint64(100) {
			for order := 2; order <= 5; order++ {
				if form, err := numbers.Form(order, number); err == nil {
					got += fmt.Sprintf("%d\t%d\t%v\n", number, order, form)
				}
			}
		}
		if got != string(text) {
			t.Errorf("%s differs from\n%s", file, got)
		}
	}
}
