package enginetest

import (
	"cmp"
	"compress/gzip"
	"encoding/csv"
	"io"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/host/read"
	"orbitcat/query/internal/engine/tally"
)

// A File is a table of expected counts in a public graph, made by ORCA or by a
// brute force outside this project.
type File struct {
	name, graph        string
	input              read.Options
	kind               graphlet.Kind
	scope              graphlet.Scope
	minOrder, maxOrder int
	orbits             string // for a table of ORCA's: the file that gives its columns' forms
}

func (f File) String() string { return f.name }

// Dolphins returns the counts at every dolphin, of type (4,3,1).
func Dolphins(scope graphlet.Scope) File {
	name := [...]string{graphlet.Connected: "connected", graphlet.All: "all"}[scope]
	return File{name: "dolphins.n4v3e1." + name, graph: "dolphins/dolphins.gml",
		input: read.Options{Nodes: "dolphins/dolphinsGender.txt"}, kind: graphlet.VertexOrbit, scope: scope, minOrder: 4, maxOrder: 4}
}

// PlainCora returns ORCA's counts up to order 5 at every vertex or edge of Cora.
func PlainCora(kind graphlet.Kind) File {
	f := File{name: "cora.plain.orca5", graph: "cora/cora_edgelist.txt", kind: kind, minOrder: 2, maxOrder: 5, orbits: "orca-vertex-orbits.tsv"}
	if kind == graphlet.EdgeOrbit {
		f.name, f.minOrder, f.orbits = "cora.plain.orca5-edges", 3, "orca-edge-orbits.tsv"
	}
	return f
}

// LabelledFiles returns the connected counts, at orders 4 and 5, at a few
// vertices of larger hosts with colours or directions.
func LabelledFiles() []File {
	some := func(name, graph string, order int, input read.Options) File {
		return File{name: name + ".some", graph: graph, input: input, kind: graphlet.VertexOrbit, minOrder: order, maxOrder: order}
	}
	const polblogs = "polblogs/polblogs.gml.gz"
	return []File{
		some("polblogs.n4v2e1d", polblogs, 4, read.Options{VertexName: "id", VertexAttr: "value"}),
		some("polblogs.n5v2e1", polblogs, 5, read.Options{VertexName: "id", VertexAttr: "value", Directed: read.No}),
		some("bitcoin-alpha.n4v1e2d", "bitcoin-alpha/soc-sign-bitcoinalpha.csv.gz", 4, read.Options{Directed: read.Yes, EdgeAttr: "3", EdgeSign: true}),
		some("cora.n5v7e1", "cora/cora_edgelist.txt", 5, read.Options{Nodes: "cora/cora_labels.txt"}),
	}
}

// Expect fails the test unless an engine gives a file's counts at all the roots
// that the file lists. It skips the test if the public data is absent.
func Expect(tb testing.TB, prepare tally.Prepare, f File) {
	tb.Helper()
	if f.input.Nodes != "" {
		f.input.Nodes = Shared(tb, "data/"+f.input.Nodes)
	}
	input, err := read.File(tb.Context(), Shared(tb, "data/"+f.graph), f.input)
	if err != nil {
		tb.Fatal(err)
	}
	job := tally.Job{Host: input.Graphs[0], Kind: f.kind, Scope: f.scope, MinOrder: f.minOrder, MaxOrder: f.maxOrder, Threads: 2}
	want := f.counts(tb, job.Host)
	roots := slices.SortedFunc(maps.Keys(want), func(a, b tally.Root) int { return cmp.Or(cmp.Compare(a.U, b.U), cmp.Compare(a.V, b.V)) })
	for i := 0; strings.HasSuffix(f.name, ".some") && i < len(roots); i++ {
		job.Vertices = append(job.Vertices, roots[i].U)
	}
	got := Run(tb, prepare, job, roots)
	for root, counts := range got { // the files do not tell an edge's ends apart
		got[root] = Counts{}
		for key, count := range counts {
			key.Flipped = false
			got[root][key] = got[root][key].Add(count)
		}
	}
	same(tb, job, roots, got, want)
}

func (f File) counts(tb testing.TB, g *host.Graph) map[tally.Root]Counts {
	vertex := func(name string) int32 {
		v, ok := g.Vertex(name)
		if !ok {
			tb.Fatalf("%s names the vertex %q, which the host lacks", f.name, name)
		}
		return v
	}
	var orbits []map[string]string
	if f.orbits != "" {
		orbits = readTable(tb, f.orbits)
	}
	want := map[tally.Root]Counts{}
	for _, row := range readTable(tb, f.name+".tsv.gz") {
		root := tally.Root{U: vertex(cmp.Or(row["vertex"], row["source"]))}
		if f.kind == graphlet.EdgeOrbit {
			root.V = vertex(row["target"])
		}
		if want[root] == nil {
			want[root] = Counts{}
		}
		set := func(form, count string) {
			if n, err := strconv.ParseUint(count, 10, 64); err != nil {
				tb.Fatal(err)
			} else if n > 0 {
				want[root][Key{Form: form}] = tally.Of(n)
			}
		}
		if orbits == nil {
			set(row["form"], row["count"])
		}
		for _, orbit := range orbits {
			set(orbit["form"], row[orbit["orca_orbit"]])
		}
	}
	return want
}

// readTable returns the rows of a table of expected values, by column name.
func readTable(tb testing.TB, name string) (rows []map[string]string) {
	file, err := os.Open(Shared(tb, "expected/"+name))
	if err != nil {
		tb.Fatal(err)
	}
	defer func() { _ = file.Close() }() // it has only been read from
	var text io.Reader = file
	if strings.HasSuffix(name, ".gz") {
		if text, err = gzip.NewReader(file); err != nil {
			tb.Fatal(err)
		}
	}
	table := csv.NewReader(text)
	table.Comma = '\t'
	records, err := table.ReadAll()
	if err != nil || len(records) < 2 {
		tb.Fatalf("%s has %d lines (%v)", name, len(records), err)
	}
	for _, record := range records[1:] {
		row := make(map[string]string, len(record))
		for i, column := range records[0] {
			row[column] = record[i]
		}
		rows = append(rows, row)
	}
	return rows
}
