package host_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
)

// The expected lists are read off a matrix of the same random edges.
func TestNewAgreesWithMatrix(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		s := host.Spec{Vertices: random.IntN(20), Directed: random.IntN(2) == 0}
		colours, density := 1+random.IntN(3), random.Float64()
		var matrix [20][20]uint16
		for _, cell := range random.Perm(s.Vertices * s.Vertices) {
			u, v := cell/s.Vertices, cell%s.Vertices
			if u == v || matrix[u][v] != 0 || random.Float64() > density {
				continue
			}
			matrix[u][v] = uint16(1 + random.IntN(colours))
			if !s.Directed {
				matrix[v][u] = matrix[u][v]
			}
			s.Edges = append(s.Edges, host.Edge{From: int32(u), To: int32(v), Colour: matrix[u][v]})
		}
		g, err := host.New(s)
		if err != nil {
			t.Fatal(err)
		}
		for v := range int32(s.Vertices) {
			var neighbours []int32
			var out, in []uint16
			for u := range int32(s.Vertices) {
				if matrix[v][u]|matrix[u][v] != 0 {
					neighbours, out, in = append(neighbours, u), append(out, matrix[v][u]), append(in, matrix[u][v])
				}
			}
			if gotOut, gotIn := g.Arcs(v); !slices.Equal(g.Neighbours(v), neighbours) || !slices.Equal(gotOut, out) || !slices.Equal(gotIn, in) {
				t.Fatalf("%+v: vertex %d has %v %v %v, want %v %v %v", s, v, g.Neighbours(v), gotOut, gotIn, neighbours, out, in)
			}
		}
	}
}

func TestNewRefuses(t *testing.T) {
	edge := func(from, to int32, colour uint16) host.Edge { return host.Edge{From: from, To: to, Colour: colour} }
	for want, s := range map[string]host.Spec{
		"not -1":                       {Vertices: -1},
		"1 names for 2":                {Vertices: 2, Names: []string{"a"}},
		"1 colours for 2":              {Vertices: 2, Colours: []uint16{0}},
		`two vertices are named "a"`:   {Vertices: 3, Names: []string{"a", "b", "a"}},
		"0-2 has an end outside":       {Vertices: 2, Edges: []host.Edge{edge(0, 2, 1)}},
		"-1-0 has an end outside":      {Vertices: 2, Edges: []host.Edge{edge(-1, 0, 1)}},
		"1-1 is a loop":                {Vertices: 2, Edges: []host.Edge{edge(1, 1, 1)}},
		"has colour 0":                 {Vertices: 2, Edges: []host.Edge{edge(0, 1, 0)}},
		"1-0 is repeated":              {Vertices: 2, Edges: []host.Edge{edge(0, 1, 1), edge(1, 0, 1)}},
		"2-1 is repeated":              {Vertices: 3, Directed: true, Edges: []host.Edge{edge(2, 1, 1), edge(1, 2, 1), edge(2, 1, 2)}},
		"vertex colour 1 has no label": {Vertices: 1, Colours: []uint16{1}, VertexLabels: []string{"a"}},
		"edge colour 2 has no label":   {Vertices: 2, Edges: []host.Edge{edge(0, 1, 2)}, EdgeLabels: []string{"a"}},
		"65536 vertex colours":         {Vertices: 1, Colours: []uint16{65535}},
	} {
		if _, err := host.New(s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestGraphOwnsItsMemory(t *testing.T) {
	s := host.Spec{Vertices: 2, Names: []string{"007", "7"}, Colours: []uint16{0, 2}}
	g, err := host.New(s)
	if err != nil {
		t.Fatal(err)
	}
	s.Names[1], s.Colours[1] = "x", 0
	if v, ok := g.Vertex("7"); !ok || v != 1 || g.Colour(1) != 2 {
		t.Errorf("vertex 7 is %d, %v, with colour %d", v, ok, g.Colour(1))
	}
	if got, want := g.Type(4), (graphlet.Type{Order: 4, VertexColours: 3, EdgeColours: 1}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestNumberedVerticesAreFoundByText(t *testing.T) {
	g, err := host.New(host.Spec{Vertices: 8})
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]bool{"0": true, "7": true, "007": false, "+7": false, "8": false, "-1": false, "": false, "4294967303": false} {
		if v, ok := g.Vertex(name); ok != want || ok && g.Name(v) != name {
			t.Errorf("Vertex(%q) = %d, %v", name, v, ok)
		}
	}
}

func ExampleNew() {
	g, err := host.New(host.Spec{
		Vertices: 3,
		Names:    []string{"ant", "bee", "cat"},
		Edges:    []host.Edge{{From: 2, To: 1, Colour: 1}, {From: 0, To: 1, Colour: 1}},
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	bee, _ := g.Vertex("bee")
	for _, v := range g.Neighbours(bee) {
		fmt.Println(g.Name(v))
	}
	// Output:
	// ant
	// cat
}
