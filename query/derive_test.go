package query_test

import (
	"slices"
	"testing"

	"orbitcat/query"
	"orbitcat/query/host"
)

// One worker, with one table of forms, derives the counts of all the hosts.
func TestDerivedRowsNameTheirOwnHost(t *testing.T) {
	g, err := host.New(host.Spec{Vertices: 2, Edges: []host.Edge{{From: 0, To: 1, Colour: 1}}})
	if err != nil {
		t.Fatal(err)
	}
	run, err := query.Start(t.Context(), []*host.Graph{g, g, g}, query.Options{Order: 2, Per: query.PerGraph, NonInduced: true, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = run.Close() }()
	var graphs []int
	for row, err := range run.Rows(t.Context()) {
		if err != nil {
			t.Fatal(err)
		}
		graphs = append(graphs, row.Graph)
	}
	if !slices.Equal(graphs, []int{0, 1, 2}) {
		t.Errorf("the rows are of the hosts %v, want one of each", graphs)
	}
}
