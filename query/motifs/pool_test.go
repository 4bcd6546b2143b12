package motifs

import (
	"context"
	"math"
	"slices"
	"testing"

	"orbitcat/query/host"
)

func TestPoolSumsTheCountsAndKeepsGraphsApart(t *testing.T) {
	graphs := []*host.Graph{randomHost(t, 1, 20, 0.2, 2, 2, true), randomHost(t, 2, 0, 0, 2, 2, true), randomHost(t, 3, 31, 0.1, 2, 2, true)}
	graphs[1] = graphs[1].Recoloured(graphs[0].VertexLabels(), graphs[0].EdgeLabels(), []uint16{0}, []uint16{1})
	want := make(map[string]int64)
	for _, g := range graphs {
		for _, row := range compare(t, g, Options{Order: 3, Random: 1}).Rows {
			want[row.Form.String()] += row.Count.Int64()
		}
	}
	for _, null := range []Null{Rewire, Recolour} {
		run, err := StartPooled(t.Context(), graphs, Options{Order: 3, Random: 5, Null: null})
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = run.Close() }()
		for _, row := range rowsOf(t, run) {
			if row.Count.Int64() != want[row.Form.String()] {
				t.Errorf("%v: the count is %v, and the sum %d", row.Form, row.Count, want[row.Form.String()])
			}
		}
		if run.Result().Unchanged > 0.7 {
			t.Errorf("null model %d keeps %v of the links", null, run.Result().Unchanged)
		}
		err = run.wiring().eachRandom(t.Context(), run.options, 1, func(_ context.Context, _ int, _ int64, r *host.Graph) error {
			moved := 0
			for v := range int32(20) {
				moved += int(r.Colour(v)) - int(graphs[0].Colour(v))
				if slices.ContainsFunc(r.Neighbours(v), func(u int32) bool { return u >= 20 }) {
					t.Errorf("null model %d joins two graphs", null)
				}
			}
			if moved != 0 {
				t.Errorf("null model %d moves colours between graphs", null)
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestGivenHostsAreTreatedLikeOurOwn(t *testing.T) {
	g, o := randomHost(t, 4, 25, 0.15, 2, 1, true), Options{Order: 3, Random: 9, Swaps: 10, Threads: 1, Profile: true}
	given := Options{Order: 3, Profile: true, Threads: 3}
	err := newWiring(g).eachRandom(t.Context(), o, 1, func(_ context.Context, _ int, _ int64, r *host.Graph) error {
		given.RandomHosts = append(given.RandomHosts, r)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	got, want := compare(t, g, given).Rows, compare(t, g, o).Rows
	if !slices.EqualFunc(got, want, func(a, b Row) bool { return a.Z == b.Z && a.Q == b.Q && a.Profile == b.Profile }) {
		t.Error("the same random hosts give other rows when they are given")
	}
	var length float64
	for _, row := range got {
		length = math.Hypot(length, row.Z)
	}
	for _, row := range got {
		if !near(row.Profile, row.Z/length) {
			t.Errorf("%v: the profile is %v, with z = %v of %v", row.Form, row.Profile, row.Z, length)
		}
	}
	given.RandomHosts[3] = randomHost(t, 4, 25, 0.15, 2, 1, false)
	if _, err := Compare(t.Context(), g, given); err == nil {
		t.Error("an undirected random host of a directed graph gave no error")
	}
}
