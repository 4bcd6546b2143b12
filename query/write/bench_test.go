package write

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/numbering"
	"orbitcat/query/internal/stream"
)

// A replay is an engine that costs next to nothing: it deals out entries that
// were made beforehand.
type replay struct {
	table   tally.Table
	roots   [][]tally.Entry
	entries []tally.Entry
}

func (r *replay) NewWorker() tally.Worker { return r }
func (r *replay) Table() *tally.Table     { return &r.table }
func (r *replay) Count(_ context.Context, root tally.Root) ([]tally.Entry, error) {
	r.entries = append(r.entries[:0], r.roots[int(root.U)%len(r.roots)]...)
	return r.entries, nil
}

// newReplay makes roots with a given number of entries each, in random order.
func newReplay(t graphlet.Type, patterns, each int) *replay {
	random := rand.New(rand.NewPCG(1, 2))
	r := &replay{roots: make([][]tally.Entry, 200)}
	var c graphlet.Canoniser
	for f := make(graphlet.Form, graphlet.FormLen(t.Order, t.Directed)); r.table.Len() < patterns; {
		for i := range f {
			f[i] = uint16(random.IntN(t.EdgeColours + 1))
		}
		for v := range t.Order {
			f[graphlet.Index(v, v, t.Directed)] = uint16(random.IntN(t.VertexColours))
		}
		if f.Connected(t.Directed) {
			r.table.Intern(c.Canonical(nil, f, t.Directed, graphlet.VertexOrbit))
		}
	}
	for i := range r.roots {
		for _, pattern := range random.Perm(patterns)[:each] {
			r.roots[i] = append(r.roots[i], tally.Entry{Pattern: int32(pattern), Count: tally.Of(1 + random.Uint64N(1<<random.IntN(24)))})
		}
	}
	return r
}

// BenchmarkCounts measures sorting, numbering and formatting, on one thread.
func BenchmarkCounts(b *testing.B) {
	const rows = 4_000_000
	plain := graphlet.Type{Order: 5, VertexColours: 1, EdgeColours: 1}
	directed := graphlet.Type{Order: 4, VertexColours: 2, EdgeColours: 2, Directed: true}
	colourful := graphlet.Type{Order: 4, VertexColours: 1000, EdgeColours: 1}
	for _, test := range []struct {
		t              graphlet.Type
		scheme         numbering.Scheme
		format         Format
		patterns, each int
	}{
		{plain, numbering.Native, TSV, 58, 40},
		{plain, numbering.Native, ORCA, 58, 40},
		{directed, numbering.Native, TSV, 10000, 500},
		{directed, numbering.Native, NPZ, 10000, 500},
		{colourful, numbering.ByForm, TSV, 50000, 500},
	} {
		b.Run(fmt.Sprint(test.t, test.format), func(b *testing.B) {
			g, err := host.New(host.Spec{Vertices: rows / test.each})
			if err != nil {
				b.Fatal(err)
			}
			graphs := []*host.Graph{g}
			engine := newReplay(test.t, test.patterns, test.each)
			source, err := stream.Open(b.Context(), stream.Request{
				Graphs: graphs, Roots: stream.AllRoots(graphs, graphlet.VertexOrbit),
				Forms:   numbering.Spec{Scheme: test.scheme, Type: test.t, MinOrder: test.t.Order, Kind: graphlet.VertexOrbit, Threads: 1},
				Prepare: func(context.Context, tally.Job) (tally.Counter, error) { return engine, nil },
			})
			if err != nil {
				b.Fatal(err)
			}
			defer func() { _ = source.Close() }()
			run := new(query.Run)
			stream.Hold(run, source)
			for b.Loop() {
				if err := Counts(b.Context(), io.Discard, run, Options{Format: test.format}); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/rows, "ns/row")
		})
	}
}
