package parts_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/write"
)

var (
	plain    = graphlet.Type{VertexColours: 1, EdgeColours: 1}
	coloured = graphlet.Type{VertexColours: 2, EdgeColours: 1}
	directed = graphlet.Type{VertexColours: 1, EdgeColours: 1, Directed: true}
	many     = graphlet.Type{VertexColours: 40, EdgeColours: 5, Directed: true}
)

func random(t *testing.T, shape enginetest.Shape, vertices int, of graphlet.Type) *host.Graph {
	return enginetest.RandomHost(t, rand.New(rand.NewPCG(uint64(vertices), 7)), shape, vertices, of)
}

// cut writes the parts of a count, on one to three threads.
func cut(t *testing.T, graphs []*host.Graph, opts query.Options, count int) (paths []string) {
	t.Helper()
	dir := t.TempDir()
	for part := range count {
		var data bytes.Buffer
		opts.Threads = 1 + part%3
		if err := query.WritePart(t.Context(), &data, graphs, opts, part, count); err != nil {
			t.Fatalf("part %d: %v", part, err)
		}
		paths = append(paths, filepath.Join(dir, fmt.Sprint(part, ".part")))
		save(t, paths[part], data.Bytes())
	}
	return paths
}

func save(t *testing.T, path string, data []byte) {
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
}

func table(t *testing.T, graphs []*host.Graph, opts query.Options) (string, error) {
	if opts.Numbering == query.Native {
		opts.Numbering = query.ByForm
	}
	run, err := query.Start(t.Context(), graphs, opts)
	if err != nil {
		return "", err
	}
	defer func() { _ = run.Close() }()
	var out strings.Builder
	names := make([]string, len(graphs))
	for i := range names {
		names[i] = fmt.Sprint(i)
	}
	err = write.Counts(t.Context(), &out, run, write.Options{Format: write.TSV, Graphs: names})
	return out.String(), err
}

// check compares the join with an uncut run, whose engines are tested against brute force.
func check(t *testing.T, graphs []*host.Graph, opts query.Options, count int) {
	t.Helper()
	want, err := table(t, graphs, opts)
	if err != nil || strings.Count(want, "\n") < 2 {
		t.Fatalf("the uncut run gives %q, %v", want, err)
	}
	opts.Parts = cut(t, graphs, opts, count)
	slices.Reverse(opts.Parts)
	if got, err := table(t, graphs, opts); err != nil || got != want {
		t.Errorf("%d parts give %d bytes and the error %v, but the uncut run %d other bytes", count, len(got), err, len(want))
	}
}

func TestEveryEngineAddsUp(t *testing.T) {
	kinds := map[query.Per]graphlet.Kind{query.PerGraph: graphlet.Graphlet, query.PerVertex: graphlet.VertexOrbit, query.PerEdge: graphlet.EdgeOrbit}
	for _, e := range engine.Exact {
		for _, of := range []graphlet.Type{plain, coloured, directed} {
			for per, kind := range kinds {
				for order := 2; order <= 6; order += enginetest.Size(1, 3) {
					// The engines that do not list need enough edges for several chunks.
					vertices := [...]int{2: 64, 3: 64, 4: 32, 5: 20, 6: 14}[order]
					if e.Name != "packed" && e.Name != "listing" && !of.Directed {
						vertices = 56
					}
					g := random(t, enginetest.Clique, vertices, of)
					if order == 6 && of.Directed || !e.Takes(tally.Job{Host: g, Kind: kind, MinOrder: 2, MaxOrder: order, Threads: 1}) {
						continue
					}
					t.Run(fmt.Sprintf("%s %v kind %d", e.Name, g.Type(order), kind), func(t *testing.T) {
						t.Setenv("ORBITCAT_ENGINE", e.Name)
						check(t, []*host.Graph{g}, query.Options{Order: order, Per: per, UpTo: true}, 3)
					})
				}
			}
		}
	}
}

func TestPlainHostsOfEveryShapeAddUp(t *testing.T) {
	for shape := range enginetest.Shape(enginetest.Size(int(enginetest.Edgeless), 2)) {
		g := random(t, shape, 64, plain)
		if g.Links() < 200 {
			g = random(t, shape, 700, plain)
		}
		for _, opts := range []query.Options{{Order: 4}, {Order: 4, Per: query.PerEdge}, {Order: 5}, {Order: 5, Per: query.PerEdge}, {Order: 6}} {
			t.Run(fmt.Sprint(shape, opts.Order, opts.Per), func(t *testing.T) {
				t.Setenv("ORBITCAT_ENGINE", map[int]string{4: "plain", 5: "plain", 6: "order6"}[opts.Order])
				check(t, []*host.Graph{g}, opts, 4)
			})
		}
	}
}

func TestCountsPast64BitsAddUp(t *testing.T) {
	enginetest.SkipIfShort(t)
	const leaves = 150_000
	spec := host.Spec{Vertices: leaves + 1}
	for v := range int32(leaves) {
		spec.Edges = append(spec.Edges, host.Edge{From: leaves, To: v, Colour: 1})
	}
	star, err := host.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	for name, order := range map[string]int{"plain": 5, "labelled": 5, "order6": 6} {
		t.Setenv("ORBITCAT_ENGINE", name)
		check(t, []*host.Graph{star}, query.Options{Order: order, Per: query.PerGraph}, 2)
	}
}

func TestPartsGoWithOtherOptions(t *testing.T) {
	for _, of := range []graphlet.Type{plain, directed} {
		large := random(t, enginetest.Hubs, 120, of)
		collection := []*host.Graph{random(t, enginetest.Edgeless, 0, of), large, random(t, enginetest.Edgeless, 3, of)}
		for n := range 40 {
			collection = append(collection, random(t, enginetest.Medium, 2+n%9, of))
		}
		edge := host.Edge{From: 5, To: large.Neighbours(5)[0]}
		for name, opts := range map[string]query.Options{
			"vertices":            {Order: 4},
			"edges":               {Order: 3, Per: query.PerEdge},
			"totals":              {Order: 4, Per: query.PerGraph, UpTo: true},
			"non-induced":         {Order: 4, NonInduced: true, Per: query.PerGraph},
			"disconnected":        {Order: 3, Scope: graphlet.All},
			"disconnected totals": {Order: 4, Scope: graphlet.All, Per: query.PerGraph, NonInduced: true},
			"few vertices":        {Order: 5, Vertices: []string{"7", "1"}},
			"edges at a vertex":   {Order: 4, Per: query.PerEdge, Vertices: []string{"1"}},
			"listed edges":        {Order: 4, Per: query.PerEdge, Edges: []host.Edge{{From: 99, To: large.Neighbours(99)[0]}, edge, edge}},
			"a budget":            {Order: 4, Memory: 20 << 20},
		} {
			t.Run(fmt.Sprint(name, of.Directed), func(t *testing.T) {
				for _, count := range []int{1, 5} {
					check(t, []*host.Graph{large}, opts, count)
					if opts.Edges == nil {
						check(t, collection, opts, count)
					}
				}
			})
		}
	}
	check(t, []*host.Graph{random(t, enginetest.Complete, 4, plain)}, query.Options{Order: 4, Numbering: query.ORCA}, 9)
}

func TestTotalsThatDoNotFitAreMerged(t *testing.T) {
	graphs, opts := []*host.Graph{random(t, enginetest.Medium, 62, many)}, query.Options{Order: 4, Per: query.PerGraph, Memory: 14 << 20}
	if rows, _ := table(t, graphs, opts); strings.Count(rows, "\n") < 1<<17 {
		t.Fatalf("only %d rows", strings.Count(rows, "\n"))
	}
	check(t, graphs, opts, 3)
	check(t, graphs, opts, 1)
}

func TestWrongPartsAreNamed(t *testing.T) {
	graphs, opts := []*host.Graph{random(t, enginetest.Medium, 40, plain)}, query.Options{Order: 4, Per: query.PerGraph}
	good := cut(t, graphs, opts, 3)
	refuse := func(want string, paths ...string) {
		t.Helper()
		joined := opts
		joined.Parts = paths
		if _, err := table(t, graphs, joined); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	refuse("part 1/3 is missing", good[0], good[2])
	refuse("2 parts are missing: 0/3, 2/3", good[1])
	refuse("part 2/3 is given twice: as "+good[2], good[0], good[1], good[2], good[2])
	refuse("absent.part", good[0], good[1], "absent.part")

	foreign := func(want string, graphs []*host.Graph, opts query.Options, count int) {
		t.Helper()
		odd := cut(t, graphs, opts, count)[0]
		refuse(odd+want, odd, good[1], good[2])
	}
	foreign(" is a part of another count: its graphs", []*host.Graph{random(t, enginetest.Dense, 40, plain)}, opts, 3)
	foreign(" is a part of another count: it has order 3, not order 4", graphs, query.Options{Order: 3, Per: query.PerGraph}, 3)
	foreign(" is a part of another count: it was not counted per graph", graphs, query.Options{Order: 4}, 3)
	foreign(" is one of 4 parts", graphs, opts, 4)
	t.Setenv("ORBITCAT_ENGINE", "packed")
	foreign(" was counted by another method", graphs, opts, 3)

	data, err := os.ReadFile(good[1])
	if err != nil {
		t.Fatal(err)
	}
	for at := 0; at < len(data); at += 1 + at/16 {
		save(t, good[1], data[:at])
		refuse(good[1]+" is damaged", good...)
		changed := slices.Clone(data)
		changed[len(data)-1-at]++
		save(t, good[1], changed)
		refuse(good[1]+" is ", good...)
	}
}
