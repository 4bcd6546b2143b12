package motifs

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/host/read"
	"orbitcat/query/internal/engine/enginetest"
)

func compare(t *testing.T, g *host.Graph, o Options) *Result {
	t.Helper()
	r, err := Compare(t.Context(), g, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// Milo et al. (2002) report 70 feed-forward loops in this network.
func TestYeastFeedForwardLoop(t *testing.T) {
	input, err := read.File(t.Context(), enginetest.Shared(t, "data/yeast-transcription/yeastinter_st.txt"), read.Options{Directed: read.Yes})
	if err != nil {
		t.Fatal(err)
	}
	loop, err := graphlet.Canonical(graphlet.Form{0, 1, 0, 0, 1, 1, 0, 0, 0}, true, graphlet.Graphlet) // 0→1, 0→2, 1→2
	if err != nil {
		t.Fatal(err)
	}
	r := compare(t, input.Graphs[0], Options{Order: 3, Random: 300, Seed: 1})
	i := slices.IndexFunc(r.Rows, func(row Row) bool { return slices.Equal(row.Form, loop) })
	if i < 0 {
		t.Fatal("no feed-forward loop")
	}
	if row := r.Rows[i]; row.Count.Int64() != 70 || math.Abs(row.Mean-14) > 1.5 || math.Abs(row.Z-14) > 2 || row.P != 1.0/301 || row.Q > 0.05 {
		t.Errorf("got %+v, want 70 against about 14, z about 14 and the least p", row)
	}
	if len(r.Warnings) > 0 {
		t.Errorf("warnings: %q", r.Warnings)
	}
}

func TestOnlyTheSeedChangesTheResult(t *testing.T) {
	g := randomHost(t, 3, 25, 0.08, 2, 2, true)
	for _, null := range []Null{Rewire, Recolour} {
		o := Options{Order: 4, Random: 6, Seed: 5, Null: null, Threads: 1}
		want := compare(t, g, o)
		for _, o.Threads = range []int{2, 5, 13} {
			if !reflect.DeepEqual(compare(t, g, o), want) {
				t.Errorf("null model %d: %d threads give another result than 1", null, o.Threads)
			}
		}
		o.Seed++
		if reflect.DeepEqual(compare(t, g, o), want) {
			t.Errorf("null model %d: another seed gives the same result", null)
		}
	}
}

// A host with independent edges and colours is uniform among those with its
// constraints, and so is drawn from both null models. Even with a single swap
// for each link, at most a share α of its p-values should be α or less.
func TestPValuesAreNotTooSmallUnderTheNull(t *testing.T) {
	for _, o := range []Options{{Null: Rewire, Swaps: 1}, {Null: Recolour}} {
		o.Order, o.Random, o.Threads = 3, 19, 1
		var ps []float64
		for o.Seed = 0; o.Seed < 100; o.Seed++ {
			for _, row := range compare(t, randomHost(t, o.Seed, 24, 0.3, 2, 1, false), o).Rows {
				ps = append(ps, row.P)
			}
		}
		slices.Sort(ps)
		for _, alpha := range []float64{0.05, 0.1, 0.25} {
			small, _ := slices.BinarySearch(ps, alpha+1e-9)
			// The upper slack is for sampling error; the lower bound catches a test without power.
			if share := float64(small) / float64(len(ps)); share > alpha+0.025 || share < alpha/4 {
				t.Errorf("null model %d: %.3f of the p-values are at most %v", o.Null, share, alpha)
			}
		}
	}
}

func TestRigidHostsAreWarnedOf(t *testing.T) {
	star := host.Spec{Vertices: 6}
	for v := range int32(5) {
		star.Edges = append(star.Edges, host.Edge{From: 5, To: v, Colour: 1})
	}
	for _, c := range []struct {
		g    *host.Graph
		null Null
		want string
	}{
		{newHost(t, star), Rewire, "keep 100% of the host's links, because the degrees"},
		{randomHost(t, 1, 20, 0.2, 1, 1, false), Recolour, "have one colour"},
		{newHost(t, host.Spec{Vertices: 3}), Rewire, "no connected graphlet"},
		{newHost(t, host.Spec{}), Recolour, "no connected graphlet"},
	} {
		r := compare(t, c.g, Options{Order: 3, Random: 5, Null: c.null})
		if len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], c.want) {
			t.Errorf("warnings %q, want one with %q", r.Warnings, c.want)
		}
		for _, row := range r.Rows {
			if row.SD != 0 || row.Z != 0 || row.P != 1 || row.Q != 1 {
				t.Errorf("an unchanged host has the row %+v", row)
			}
		}
	}
}

func TestBadOptionsAndCancelling(t *testing.T) {
	g := randomHost(t, 1, 20, 0.2, 1, 1, false)
	for _, o := range []Options{{}, {Order: 9}, {Order: 3, Random: -1}, {Order: 3, Swaps: -1}, {Order: 3, Null: 2}, {Order: 3, Tail: 3}} {
		if _, err := Compare(t.Context(), g, o); err == nil {
			t.Errorf("%+v was accepted", o)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Compare(ctx, g, Options{Order: 3, Random: maxRandom, Progress: func(_, _ int64) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}
