package similar

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogues"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/host/read"
	"orbitcat/query/internal/engine/enginetest"
)

var plain = graphlet.Type{Order: 5, VertexColours: 1, EdgeColours: 1}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func matches(t *testing.T, g *host.Graph, opts Options) (all []Match) {
	for match, err := range Vertices(t.Context(), g, opts) {
		all = append(all, must(match, err))
	}
	return all
}

func expected(t *testing.T, name string) (rows [][]string) {
	for line := range strings.Lines(string(must(os.ReadFile(enginetest.Shared(t, "expected/compare/"+name))))) {
		rows = append(rows, strings.Fields(line))
	}
	return rows[1:]
}

// The weights are libgraphlet's, and the values come from the formula.
func TestPublished(t *testing.T) {
	weights := expected(t, "signature-weights.tsv")
	seen := 0
	err := eachListed(t.Context(), plain, query.Options{Order: 5, Numbering: query.ORCA}, func(f graphlet.Form, number uint64) {
		var rule implied
		seen++
		if fmt.Sprint(number, published(rule.count(f, false), number), rule.count(f, false)) != strings.Join(weights[number], " ") {
			t.Errorf("orbit %d implies %d orbits, want %v", number, rule.count(f, false), weights[number])
		}
	})
	if err != nil || seen != 73 {
		t.Errorf("there are %d orbits (%v)", seen, err)
	}
	g := must(read.File(t.Context(), enginetest.Shared(t, "data/formats/gml/karate.gml"), read.Options{})).Graphs[0]
	got := map[string]float64{}
	for _, m := range matches(t, g, Options{Top: 1000}) {
		got[g.Name(m.Vertex)+" "+g.Name(m.Other)] = m.Similarity
	}
	rows := expected(t, "similarity.karate.tsv")
	for _, row := range rows {
		if forth := got[row[0]+" "+row[1]]; math.Abs(forth-must(strconv.ParseFloat(row[2], 64))) > 1e-11 || forth != got[row[1]+" "+row[0]] {
			t.Errorf("got %v and %v, want %v", forth, got[row[1]+" "+row[0]], row)
		}
	}
	if len(got) != 2*len(rows) {
		t.Errorf("there are %d matches for %d pairs", len(got), len(rows))
	}
}

// byDefinition returns the similarity of each vertex of g to each of h, over the
// orbits up to order 3 that occur in either, and any that are listed.
func byDefinition(t *testing.T, g, h *host.Graph, listed []graphlet.Form) func(u, v int32) float64 {
	forms, counts := map[string]graphlet.Form{}, map[string]float64{}
	for _, f := range listed {
		forms[f.String()] = f
	}
	for side, graph := range []*host.Graph{g, h} {
		for row, err := range query.Count(t.Context(), graph, query.Options{Order: 3, UpTo: true, Numbering: query.ByForm}) {
			forms[must(row, err).Form.String()], counts[fmt.Sprint(side, row.Vertex, row.Form)] = row.Form, float64(row.Count.Lo)
		}
	}
	return func(u, v int32) float64 {
		var sum, weights float64
		for _, f := range forms {
			w := 1 - math.Log(float64(new(implied).count(f, g.Directed())))/math.Log(float64(len(forms)))
			a, b := counts[fmt.Sprint(0, u, f)], counts[fmt.Sprint(1, v, f)]
			sum, weights = sum+w*math.Abs(math.Log(a+1)-math.Log(b+1))/math.Log(max(a, b)+2), weights+w
		}
		return 1 - sum/weights
	}
}

func TestOtherTypes(t *testing.T) {
	rng, typ := rand.New(rand.NewPCG(1, 1)), graphlet.Type{Order: 3, VertexColours: 2, EdgeColours: 1, Directed: true}
	g, h := enginetest.RandomHost(t, rng, enginetest.Sparse, 9, typ), enginetest.RandomHost(t, rng, enginetest.Hubs, 8, typ)
	cat := must(catalogues.Find(t.Context(), typ, catalogues.Options{}))
	defer func() { _ = cat.Close() }()
	var listed []graphlet.Form
	for order := 2; order <= 3; order++ {
		for f, err := range cat.Forms(graphlet.VertexOrbit, order, graphlet.Connected) {
			listed = append(listed, must(f, err))
		}
	}
	for i, opts := range []Options{{Order: 3, In: h}, {Order: 3, In: h, Catalogue: cat}} {
		want, all := byDefinition(t, g, h, listed[:i*len(listed)]), matches(t, g, opts)
		for _, m := range all {
			if math.Abs(m.Similarity-want(m.Vertex, m.Other)) > 1e-12 {
				t.Fatalf("options %d: got %v, want %v", i, m, want(m.Vertex, m.Other))
			}
		}
		if len(all) != 9*8 {
			t.Errorf("options %d give %d matches", i, len(all))
		}
	}
}

// The tree must give the start of what the inverted index gives when it is asked
// for all matches of one vertex. Sparse hosts have many ties.
func TestIndexesAgree(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, shape := range []enginetest.Shape{enginetest.Sparse, enginetest.Hubs, enginetest.Star, enginetest.Edgeless} {
		const n, top = 300, 7
		g := enginetest.RandomHost(t, rng, shape, n, plain)
		got := matches(t, g, Options{Top: top, Threads: 3})
		for v := int32(0); v < n; v += 13 {
			all := matches(t, g, Options{Top: n, Vertices: []string{g.Name(v)}, Threads: 1})
			sorted := slices.IsSortedFunc(all, func(a, b Match) int {
				return cmp.Or(cmp.Compare(b.Similarity, a.Similarity), cmp.Compare(a.Other, b.Other))
			})
			if len(all) != n-1 || !sorted || !slices.Equal(got[v*top:][:top], all[:top]) {
				t.Fatalf("shape %d: got %v, want the start of %v", shape, got[v*top:][:top], all)
			}
		}
		for _, m := range matches(t, g, Options{Top: 1, In: g}) {
			if m.Similarity != 1 || m.Other > m.Vertex {
				t.Fatalf("shape %d: the best match in the same graph is %v", shape, m)
			}
		}
	}
}

func TestSmallAndBadInput(t *testing.T) {
	empty, one := must(host.New(host.Spec{})), must(host.New(host.Spec{Vertices: 1}))
	arc := must(host.New(host.Spec{Vertices: 3, VertexLabels: []string{"a", "b"}, Edges: []host.Edge{{From: 0, To: 1, Colour: 1}}}))
	if got := slices.Concat(matches(t, empty, Options{In: one}), matches(t, one, Options{}), matches(t, one, Options{In: empty})); len(got) > 0 {
		t.Errorf("got %v, want no matches", got)
	}
	// There is one column, whose weight is 1.
	if got := matches(t, arc, Options{Vertices: []string{"0"}}); len(got) != 2 || got[0].Similarity != 1 || math.Abs(got[1].Similarity-1+math.Ln2/math.Log(3)) > 1e-14 {
		t.Errorf("the ends of one edge have the matches %v", got)
	}
	for want, opts := range map[string]Options{
		`no vertex is named "x"`: {Vertices: []string{"x"}}, "cannot be negative": {Top: -1}, "the order is 1": {Order: 1}, "differ in their": {In: one},
	} {
		var last error
		for _, err := range Vertices(t.Context(), arc, opts) {
			last = err
		}
		if last == nil || !strings.Contains(last.Error(), want) {
			t.Errorf("got %v, want an error with %q", last, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, err := range Vertices(ctx, arc, Options{}) {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("a cancelled search gives %v", err)
		}
	}
}
