package write_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/write"
)

// cellsOf returns a matrix's cells, row after row.
func cellsOf(t *testing.T, graphs []*host.Graph, opts query.Options, format write.Format) (cells []uint64) {
	t.Helper()
	run, err := query.Start(t.Context(), graphs, opts)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = run.Close() }()
	var out bytes.Buffer
	if err := write.Counts(t.Context(), &out, run, write.Options{Format: format, Graphs: make([]string, len(graphs))}); err != nil {
		t.Fatal(err)
	}
	if format == write.NPY {
		_, data, _ := bytes.Cut(out.Bytes(), []byte(" \n"))
		for cell := range slices.Chunk(data, 8) {
			cells = append(cells, binary.LittleEndian.Uint64(cell))
		}
		return cells
	}
	for word := range strings.FieldsSeq(out.String()) {
		cell, _ := strconv.ParseUint(word, 10, 64)
		cells = append(cells, cell)
	}
	return cells
}

// The small graphs of a plain collection are counted in one host, and the rows of a
// binary matrix are made in blocks. One graph written as text takes neither way.
func TestPlainCollectionsGiveTheRowsOfTheirGraphs(t *testing.T) {
	rng, plain := rand.New(rand.NewPCG(3, 4)), graphlet.Type{VertexColours: 1, EdgeColours: 1}
	var graphs []*host.Graph
	for i := range 90 {
		graphs = append(graphs, enginetest.RandomHost(t, rng, enginetest.Shape(i%enginetest.Shapes), rng.IntN(22), plain))
	}
	graphs[40] = enginetest.RandomHost(t, rng, enginetest.Sparse, 3500, plain) // which threads share
	for _, opts := range []query.Options{
		{Order: 3}, {Order: 4, UpTo: true}, {Order: 5, Numbering: query.ORCA}, {Order: 4, NonInduced: true}, {Order: 3, Scope: graphlet.All},
	} {
		for _, opts.Per = range []query.Per{query.PerVertex, query.PerEdge, query.PerGraph} {
			t.Run(fmt.Sprint(opts.Order, opts.Per), func(t *testing.T) {
				var want []uint64
				for _, g := range graphs {
					want = append(want, cellsOf(t, []*host.Graph{g}, opts, write.ORCA)...)
				}
				for _, format := range []write.Format{write.NPY, write.ORCA} {
					opts.Threads = 1 + rng.IntN(3)
					if !slices.Equal(cellsOf(t, graphs, opts, format), want) {
						t.Errorf("%s differs on %d threads", format, opts.Threads)
					}
				}
			})
		}
	}
}

// The hub's rows need more than 64 bits on the way, so no block takes them.
func TestBlocksOfRowsStopAtAHub(t *testing.T) {
	const leaves = 70_000
	spec := host.Spec{Vertices: leaves + 1}
	for v := range int32(leaves + 1) {
		if v != 100 {
			spec.Edges = append(spec.Edges, host.Edge{From: 100, To: v, Colour: 1})
		}
	}
	star, err := host.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("ORBITCAT_ENGINE", "plain")
	opts := query.Options{Order: 5, Vertices: []string{"98", "99", "100", "101"}}
	if got, want := cellsOf(t, []*host.Graph{star}, opts, write.NPY), cellsOf(t, []*host.Graph{star}, opts, write.ORCA); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
