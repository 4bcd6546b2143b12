package read_test

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"orbitcat/query/host"
	"orbitcat/query/host/read"
)

// smallGraphs writes one random collection, with loops, repeats and empty graphs, in
// each format that makes unions. It is large enough for several.
func smallGraphs(t *testing.T) (paths []string) {
	rng := rand.New(rand.NewPCG(1, 2))
	files := map[string][]string{}
	add := func(name, format string, args ...any) {
		files[name] = append(files[name], fmt.Sprintf(format+"\n", args...))
	}
	const graphs = 4500
	add("gin/g.txt", "%d", graphs)
	for graph, first := 0, 1; graph < graphs; graph++ {
		n, m := rng.IntN(8), 0
		ids, neighbours := rng.Perm(n), make([][]any, n)
		add("numbers/g.tve", "t # %d", graph)
		add("words/g.tve", "t # g%d", graph)
		add("counted/g.tve", "t # %d", graph)
		for ; m < n+1 && n > 0; m++ {
			u, v, label := rng.IntN(n), rng.IntN(n), rng.IntN(3)
			neighbours[u] = append(neighbours[u], v)
			add("numbers/g.tve", "e %d %d %d", ids[u], ids[v], label)
			add("words/g.tve", "e v%d v%d %d", u, v, label)
			add("counted/g.tve", "e %d %d %d", u+1, v+1, label)
			add("tu/D_A.txt", "%d, %d", first+u, first+v)
			add("tu/D_edge_labels.txt", "%d", label)
			add("ogb/edge.csv", "%d,%d", u, v)
		}
		add("gin/g.txt", "%d 0", n)
		for v := range n {
			label := rng.IntN(4)
			add("numbers/g.tve", "v %d %d", ids[v], label)
			add("words/g.tve", "v v%d %d", v, label)
			add("counted/g.tve", "v %d", v+1)
			add("tu/D_graph_indicator.txt", "%d", graph+1)
			add("tu/D_node_labels.txt", "%d", label)
			add("gin/g.txt", "%d %d %s", label, len(neighbours[v]), fmt.Sprint(neighbours[v]...))
		}
		add("ogb/num-node-list.csv", "%d", n)
		add("ogb/num-edge-list.csv", "%d", m)
		add("six/g.g6", "C%c", '?'+rng.IntN(64))
		first += n
	}
	dirs := map[string]string{}
	for name, lines := range files {
		folder, base := filepath.Split(name)
		fresh := dirs[folder] == ""
		if fresh {
			dirs[folder] = t.TempDir()
		}
		path := write(t, dirs[folder], base, strings.Join(lines, ""))
		if folder == "tu/" || folder == "ogb/" {
			path = dirs[folder]
		}
		if fresh {
			paths = append(paths, path)
		}
	}
	return paths
}

// Naming the vertices by their ids changes nothing, but has each graph built by itself.
func TestUnionsGiveTheGraphsThatTheirMembersDo(t *testing.T) {
	for _, path := range smallGraphs(t) {
		cases := []read.Options{{}, {Directed: read.Yes}}
		if strings.HasSuffix(path, ".tve") {
			cases = append(cases, read.Options{Where: []string{"label>0"}})
		}
		for _, opts := range cases {
			opts.Format = map[string]string{".txt": "gin", ".tve": "tve"}[filepath.Ext(path)]
			together, err := read.File(t.Context(), path, opts)
			if err != nil {
				t.Fatal(err)
			}
			opts.VertexName = "id"
			singly, err := read.File(t.Context(), path, opts)
			if err != nil {
				t.Fatal(err)
			}
			if together.Summary != singly.Summary || !slices.Equal(together.Names, singly.Names) || together.Dropped.Loops != singly.Dropped.Loops {
				t.Fatalf("%+v: %s, but singly %s", opts, together.Summary, singly.Summary)
			}
			for i, g := range together.Graphs {
				checkHost(t, g)
				if want := show(singly.Graphs[i]); show(g) != want || show(sameColours(g)) != want || g.Links() != singly.Graphs[i].Links() {
					t.Fatalf("%s, graph %d: got %s, recoloured %s, want %s", path, i, show(g), show(sameColours(g)), want)
				}
				for v := range int32(g.Len()) {
					if found, ok := g.Vertex(g.Name(v)); !ok || found != v {
						t.Fatalf("%s, graph %d: vertex %d is not found by its name", path, i, v)
					}
				}
			}
		}
	}
}

func sameColours(g *host.Graph) *host.Graph {
	same := make([]uint16, len(g.VertexLabels())+len(g.EdgeLabels())+1)
	for i := range same {
		same[i] = uint16(i)
	}
	return g.Recoloured(g.VertexLabels(), g.EdgeLabels(), same, same[1:])
}

func TestAnErrorInAUnionNamesItsGraph(t *testing.T) {
	path := write(t, t.TempDir(), "g.tve", "t # a\nv 0\nv 1\ne 0 1 5\nt # b\nv 7\nv 3\ne 7 3 five\n")
	const want = `graph b: the edge from "7" to "3"`
	if _, err := read.File(t.Context(), path, read.Options{Where: []string{"label>0"}}); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestTUNeedNotListAGraphTogether(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "D_graph_indicator.txt", "2\n1\n2\n1\n2\n")
	write(t, dir, "D_A.txt", "1, 3\n2, 4\n3, 5\n")
	write(t, dir, "D_node_labels.txt", "a\nb\nc\nd\ne\n")
	write(t, dir, "D_edge_labels.txt", "x\ny\nz\n")
	res, err := read.File(t.Context(), dir, read.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got, want := showAll(res), "1:a 3:c 5:e | 1-3:x 3-5:z / 2:b 4:d | 2-4:y"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
