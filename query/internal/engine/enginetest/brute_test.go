package enginetest

import (
	"context"
	"maps"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
)

// The host is the path 0-1-2 and the isolated vertex 3; counts are worked out
// from the definitions.
func TestBruteForce(t *testing.T) {
	g := build(t, host.Spec{Vertices: 4, Edges: []host.Edge{{From: 0, To: 1, Colour: 1}, {From: 1, To: 2, Colour: 1}}})
	one, two := tally.Of(1), tally.Of(2)
	for _, c := range []struct {
		kind graphlet.Kind
		root tally.Root
		want Counts
	}{
		{graphlet.Graphlet, tally.Root{}, Counts{{"0,0,0,1,1,0", false}: one, {"0,0,0,0,1,0", false}: two, {"0,0,0,0,0,0", false}: one}},
		{graphlet.VertexOrbit, tally.Root{U: 1}, Counts{{"0,1,0,1,0,0", false}: one, {"0,0,0,1,0,0", false}: two}},
		{graphlet.EdgeOrbit, tally.Root{U: 0, V: 1}, Counts{{"0,1,0,0,1,0", false}: one, {"0,1,0,0,0,0", false}: one}},
		{graphlet.EdgeOrbit, tally.Root{U: 1, V: 0}, Counts{{"0,1,0,0,1,0", true}: one, {"0,1,0,0,0,0", false}: one}},
	} {
		got := newBruteForce().count(tally.Job{Host: g, Kind: c.kind, Scope: graphlet.All, MinOrder: 3, MaxOrder: 3})[c.root]
		if !maps.Equal(got, c.want) {
			t.Errorf("kind %d at %v:\n%s", c.kind, c.root, difference(got, c.want))
		}
	}
}

// A replay is an engine that gives the brute force's counts.
type replay struct {
	rows  map[tally.Root]Counts
	table tally.Table
}

func (r *replay) NewWorker() tally.Worker { return &replay{rows: r.rows} }
func (r *replay) Table() *tally.Table     { return &r.table }

func (r *replay) Count(_ context.Context, root tally.Root) (entries []tally.Entry, _ error) {
	for key, count := range r.rows[root] {
		f, err := graphlet.ParseForm(key.Form)
		if err != nil {
			return nil, err
		}
		entries = append(entries, tally.Entry{Count: count, Pattern: r.table.Intern(f), Flipped: key.Flipped})
	}
	return entries, nil
}

// At order 6 the hosts of Check are small enough for the brute force itself,
// which must then obey the laws that Check asks of engines.
func TestBruteForceObeysTheLaws(t *testing.T) {
	brute := newBruteForce()
	Check(t, func(_ context.Context, job tally.Job) (tally.Counter, error) {
		return &replay{rows: brute.count(job)}, nil
	}, Options{MinOrder: 6, MaxOrder: 6, Types: Plain, Rounds: 1})
}
