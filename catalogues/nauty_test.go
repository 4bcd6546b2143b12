package catalogues

import (
	"bytes"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"orbitcat/catalogue/graphlet"
)

// nauty returns the output of a pipeline of nauty's programs, under Debian's names.
func nauty(t *testing.T, pipeline string) string {
	t.Helper()
	var data []byte
	for stage := range strings.SplitSeq(pipeline, "|") {
		words := strings.Fields(stage)
		path, err := exec.LookPath("nauty-" + words[0])
		if err != nil {
			t.Skip("nauty is not installed:", err)
		}
		cmd := exec.Command(path, append(words[1:], "-q")...)
		cmd.Stdin = bytes.NewReader(data)
		if data, err = cmd.Output(); err != nil {
			t.Fatalf("%s: %v", stage, err)
		}
	}
	return string(data)
}

// parseColoured reads a line of vcolg -T: the numbers of vertices and edges, the
// vertices' colours, and the two ends of each edge.
func parseColoured(t *testing.T, line string, directed bool) graphlet.Form {
	t.Helper()
	var numbers []int
	for word := range strings.FieldsSeq(line) {
		n, err := strconv.Atoi(word)
		if err != nil {
			t.Fatal(err)
		}
		numbers = append(numbers, n)
	}
	order := numbers[0]
	f := make(graphlet.Form, graphlet.FormLen(order, directed))
	for v, colour := range numbers[2 : 2+order] {
		f[graphlet.Index(v, v, directed)] = uint16(colour)
	}
	for edge := range slices.Chunk(numbers[2+order:], 2) {
		f[graphlet.Index(edge[0], edge[1], directed)] = 1
	}
	return f
}

// Each graph from nauty must have a number of its own, and leave none over. A
// graph with exactly one vertex of a second colour is an orbit.
func TestListsAgreeWithNauty(t *testing.T) {
	setHome(t, t.TempDir())
	for _, test := range []struct {
		pipeline       string
		order, colours int
		kind           graphlet.Kind
	}{
		{"geng 8 | vcolg -m1 -T", 8, 1, graphlet.Graphlet},
		{"geng -c 7 | vcolg -m1 -T", 7, 1, graphlet.Graphlet},
		{"geng 5 | vcolg -m3 -T", 5, 3, graphlet.Graphlet},
		{"geng -c 6 | vcolg -m2 -T", 6, 2, graphlet.Graphlet},
		{"geng 5 | directg | vcolg -m1 -T", 5, 1, graphlet.Graphlet},
		{"geng -c 4 | directg | vcolg -m3 -T", 4, 3, graphlet.Graphlet},
		{"geng -c 7 | vcolg -m2 -e1 -T", 7, 1, graphlet.VertexOrbit},
		{"geng 4 | directg | vcolg -m2 -e1 -T", 4, 1, graphlet.VertexOrbit},
	} {
		directed, scope := strings.Contains(test.pipeline, "directg"), graphlet.All
		if strings.Contains(test.pipeline, "-c") {
			scope = graphlet.Connected
		}
		c, _ := find(t, graphlet.Type{Order: test.order, VertexColours: test.colours, EdgeColours: 1, Directed: directed}, Options{})
		seen := make([]bool, c.Len(test.kind, test.order, scope))
		var canoniser graphlet.Canoniser
		for line := range strings.Lines(nauty(t, test.pipeline)) {
			f := parseColoured(t, line, directed)
			if test.kind == graphlet.VertexOrbit {
				f = rootAtColouredVertex(f, directed)
			}
			number, err := c.Number(test.kind, scope, canoniser.Canonical(nil, f, directed, test.kind))
			if err != nil || seen[number] {
				t.Fatalf("%s: %v repeats number %d (%v)", test.pipeline, f, number, err)
			}
			seen[number] = true
		}
		if i := slices.Index(seen, false); i >= 0 {
			t.Errorf("%s gives nothing for number %d", test.pipeline, i)
		}
	}
}

func rootAtColouredVertex(f graphlet.Form, directed bool) graphlet.Form {
	var order []int
	for v := range f.Order(directed) {
		if at := graphlet.Index(v, v, directed); f[at] == 1 {
			f[at], order = 0, slices.Insert(order, 0, v)
		} else {
			order = append(order, v)
		}
	}
	return f.Permute(directed, order)
}
