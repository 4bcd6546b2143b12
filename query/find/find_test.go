package find

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/disconnected"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/listing"
	"orbitcat/query/internal/engine/tally"
)

func countAll(ctx context.Context, job tally.Job) (tally.Counter, error) {
	return disconnected.Prepare(ctx, job, listing.Prepare)
}

// formOf serialises the subgraph on some vertices.
func formOf(g *host.Graph, vertices []int32) graphlet.Form {
	f := make(graphlet.Form, graphlet.FormLen(len(vertices), g.Directed()))
	for i, u := range vertices {
		out, _ := g.Arcs(u)
		f[graphlet.Index(i, i, g.Directed())] = g.Colour(u)
		for j, v := range vertices {
			if at := slices.Index(g.Neighbours(u), v); at >= 0 {
				f[graphlet.Index(i, j, g.Directed())] = out[at]
			}
		}
	}
	return f
}

// collect returns the instances, having checked that each has the form and is
// new, and a key for each that does not depend on symmetries.
func collect(t *testing.T, g *host.Graph, form graphlet.Form, opts Options) (rows [][]int32, keys map[string][]int32) {
	t.Helper()
	keys = map[string][]int32{}
	for instance, err := range Instances(t.Context(), g, form, opts) {
		if err != nil {
			t.Fatal(err)
		}
		row := slices.Clone(instance)
		key := fmt.Sprint(slices.Sorted(slices.Values(row[:opts.Kind])), slices.Sorted(slices.Values(row)))
		if keys[key] != nil || !slices.Equal(formOf(g, row), form) || len(slices.Compact(slices.Sorted(slices.Values(row)))) != len(row) {
			t.Fatalf("%v is repeated, or is no instance of %v", row, form)
		}
		rows, keys[key] = append(rows, row), row
	}
	return rows, keys
}

func TestInstancesEqualCount(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range enginetest.Size(400, 100) {
		typ := graphlet.Type{VertexColours: 1 + rng.IntN(2), EdgeColours: 1 + rng.IntN(3)/2, Directed: rng.IntN(3) == 0}
		g := enginetest.RandomHost(t, rng, enginetest.Shape(round%enginetest.Shapes), 10, typ)
		order, kind := 1+rng.IntN(graphlet.MaxOrder), graphlet.Kind(rng.IntN(3))
		var sample []int32
		for _, v := range rng.Perm(g.Len())[:order] {
			sample = append(sample, int32(v))
		}
		form := formOf(g, sample)
		canonical, err := graphlet.Canonical(form, g.Directed(), kind)
		if err != nil {
			continue // the first two are no edge
		}
		job := tally.Job{Host: g, Kind: kind, Scope: graphlet.All, MinOrder: order, MaxOrder: order, Threads: 1}
		var want uint64
		for root, counts := range enginetest.Run(t, countAll, job, enginetest.Roots(job)) {
			if kind != graphlet.EdgeOrbit || root.U < root.V {
				want += counts[enginetest.Key{Form: canonical.String()}].Lo + counts[enginetest.Key{Form: canonical.String(), Flipped: true}].Lo
			}
		}
		rows, keys := collect(t, g, form, Options{Kind: kind, Threads: 1})
		if uint64(len(rows)) != want || want == 0 {
			t.Fatalf("round %d: %d instances of %v (kind %d), want %d", round, len(rows), form, kind, want)
		}
		if again, _ := collect(t, g, form, Options{Kind: kind, Threads: 3}); !slices.EqualFunc(again, rows, slices.Equal) {
			t.Fatalf("round %d: the instances depend on the threads", round)
		}
		vertex := sample[rng.IntN(min(2, order))]
		maps.DeleteFunc(keys, func(_ string, row []int32) bool {
			at := slices.Index(row, vertex)
			return at < 0 || kind != graphlet.Graphlet && at >= int(kind)
		})
		_, pinned := collect(t, g, form, Options{Kind: kind, Vertex: &vertex})
		if !slices.Equal(slices.Sorted(maps.Keys(pinned)), slices.Sorted(maps.Keys(keys))) {
			t.Fatalf("round %d: %d instances of %v (kind %d) at %d, want %d", round, len(pinned), form, kind, vertex, len(keys))
		}
	}
}

// The host has C(60, 8) instances, so these searches end only if they stream.
func TestStopping(t *testing.T) {
	g := enginetest.RandomHost(t, rand.New(rand.NewPCG(1, 1)), enginetest.Complete, 60, graphlet.Type{VertexColours: 1, EdgeColours: 1})
	clique := formOf(g, []int32{0, 1, 2, 3, 4, 5, 6, 7})
	for instance, err := range Instances(t.Context(), g, clique, Options{Threads: 4}) {
		if want := []int32{0, 1, 2, 3, 4, 5, 6, 7}; err != nil || !slices.Equal(instance, want) {
			t.Errorf("the first instance is %v (%v), want %v", instance, err, want)
		}
		break
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last error
	for _, last = range Instances(ctx, g, clique, Options{Threads: 4}) {
		cancel()
	}
	if !errors.Is(last, context.Canceled) {
		t.Errorf("a cancelled search ended with %v", last)
	}
}

func TestBadInput(t *testing.T) {
	g := enginetest.RandomHost(t, rand.New(rand.NewPCG(1, 1)), enginetest.Star, 5, graphlet.Type{VertexColours: 2, EdgeColours: 1})
	for _, c := range []struct {
		form graphlet.Form
		opts Options
		want string
	}{
		{graphlet.Form{0, 1}, Options{}, "2 entries"},
		{make(graphlet.Form, 45), Options{}, "the highest order, 8, has 36"},
		{graphlet.Form{0, 1, 2}, Options{}, "vertex colour 2"},
		{graphlet.Form{0, 0, 0}, Options{Kind: graphlet.EdgeOrbit}, "must be adjacent"},
		{graphlet.Form{0, 1, 0}, Options{Vertex: new(int32(5))}, "vertex 5 is out of range"},
	} {
		var last error
		for _, err := range Instances(t.Context(), g, c.form, c.opts) {
			last = err
		}
		if last == nil || !strings.Contains(last.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", last, c.want)
		}
	}
}
