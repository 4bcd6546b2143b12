package read_test

import (
	"fmt"
	"strings"
	"testing"

	"orbitcat/query/host/read"
)

// Each case gives labels to the edges of a path and to its vertices, and wants
// the labels in the order of their colours.
func TestLabelsBecomeColours(t *testing.T) {
	for _, c := range []struct {
		labels, listed  string
		size            int
		vertices, edges string
	}{
		{labels: "b,a,B", vertices: "B,a,b"},
		{labels: "10,9,-1.5,", vertices: "-1.5,9,10,NA"},
		{labels: "10,9,x", vertices: "10,9,x"},
		{labels: "NA,z,", vertices: "z,NA"},
		{labels: "2,1", size: 3, vertices: "0,1,2", edges: "1,2,3"},
		{labels: "2,1", size: 2, vertices: "1,2"},
		{labels: "0,2.0", size: 3, vertices: "0,1,2.0", edges: "0,2.0,unused 3"},
		{labels: "1,NA", size: 4, vertices: "0,1,2,NA", edges: "1,2,3,NA"},
		{labels: "a,b", size: 3, vertices: "a,b,unused 2", edges: "a,b,unused 3"},
		{labels: "a,b,", listed: "NA,b,c,a", vertices: "NA,b,c,a"},
		{labels: "1.0,2.0", listed: "2,1", vertices: "2,1"},
	} {
		var edges, nodes strings.Builder
		labels := strings.Split(c.labels, ",")
		for i, label := range labels {
			fmt.Fprintf(&edges, "%d,%d,%s\n", i, i+1, label)
			fmt.Fprintf(&nodes, "%d,%s\n", i, label)
		}
		fmt.Fprintf(&nodes, "%d,%s\n", len(labels), labels[0])
		opts := read.Options{Format: "edges", EdgeAttr: "3", VertexColours: c.size, EdgeColours: c.size}
		if c.listed != "" {
			opts.VertexLabels, opts.EdgeLabels = strings.Split(c.listed, ","), strings.Split(c.listed, ",")
		}
		res, err := sample{in: edges.String(), nodes: nodes.String(), opts: opts}.read(t)
		if err != nil {
			t.Errorf("%+v: %v", c, err)
			continue
		}
		if c.edges == "" {
			c.edges = c.vertices
		}
		g := res.Graphs[0]
		if v, e := strings.Join(g.VertexLabels(), ","), strings.Join(g.EdgeLabels(), ","); v != c.vertices || e != c.edges {
			t.Errorf("%+v: got %s and %s", c, v, e)
		}
	}
}

func TestSignsAreInOrder(t *testing.T) {
	res, err := sample{in: "a b 1e-400\nb c -0.0\nc d −2\nd e\n", opts: read.Options{EdgeSign: true}}.read(t)
	if err != nil {
		t.Fatal(err)
	}
	if got := strings.Join(res.Graphs[0].EdgeLabels(), " ") + ", " + showAll(res); got != "- 0 + NA, a b c d e | a-b:+ b-c:0 c-d:- d-e:NA" {
		t.Errorf("got %s", got)
	}
}

func TestEdgeLabels(t *testing.T) {
	const parallel = "1 2 z\n2 1 y\n1 2 x\n1 2 y\n2 3 x\n3 3 w\n"
	check(t, []sample{
		{in: parallel, opts: read.Options{EdgeAttr: "3", EdgeColours: 2}, want: "1 2 3 | 1-2:x+y+z 2-3:x", notice: "merged 2 parallel edges"},
		{in: parallel, opts: read.Options{EdgeAttr: "3", Directed: read.Yes}, want: "1 2 3 | 1>2:x+y+z 2>1:y 2>3:x", notice: "dropped 1 loop\n"},
		{in: parallel, opts: read.Options{EdgeAttr: "3", EdgeLabels: []string{"x", "y", "z"}}, err: `the label "x+y+z" is not among --edge-labels`},
		{in: parallel, opts: read.Options{EdgeAttr: "3", EdgeColours: 1}, err: "there are 2 edge labels"},
		{in: parallel, opts: read.Options{EdgeLabels: []string{"x"}}, err: "pass --edge-attr"},
		{in: parallel, opts: read.Options{EdgeAttr: "3", EdgeLabels: []string{"x", "x"}}, err: `lists "x" twice`},
		{in: "1 2 m\n2 3 M\n", opts: read.Options{EdgeAttr: "3"}, want: "1 2 3 | 1-2:m 2-3:M", notice: `"m" and "M" are different colours`},
		{in: "1 2\n", opts: read.Options{VertexColours: 2, EdgeColours: 2}, want: "1:0 2:0 | 1-2:1"},
	})
}

func nodesSamples() []sample {
	const edges, numbers, coloured = "a b\nb c\n", "1 2\n2 3\n", "a:x b:y c:x | a-b b-c"
	const gml = `graph [ node [ id 1 label "a" ] node [ id 2 label "b" ] edge [ source 1 target 2 ] ]`
	type o = read.Options
	return []sample{
		{in: edges, nodes: "a x\nb y\nc x", want: coloured, notice: "-"},
		{in: edges, nodes: "Title here\n\nName;Sort\na;x\nb;y\nc;x\n", want: coloured},
		{in: edges, nodes: "d,x\nc,x\nb,\n", want: "d:x c:x b:NA a:NA | c-b b-a", notice: `lacks 1 vertex of the host, such as "a"`},
		{in: edges, nodes: "a\nb\nc\nd\n", want: "a b c d | a-b b-c", notice: "adds 1 isolated vertex"},
		{in: edges, nodes: "name\na\nb\nc\n", want: abc},
		{in: "", nodes: "id,kind\na,x\nb,y\n", want: "a:x b:y |"},
		{in: edges, nodes: ",name,sort\n0,a,x\n1,b,y\n2,c,x\n", want: coloured},
		{in: numbers, nodes: ",id,sort\n0,3,x\n1,2,y\n2,1,y\n", want: "3:x 2:y 1:y | 3-2 2-1"},
		{in: edges, nodes: "\"\",\"x\"\n\"a\",\"x\"\n\"b\",\"y\"\n\"c\",\"x\"\n", want: coloured},
		{in: edges, nodes: "\"sort\"\n\"a\" \"x\"\n\"b\" \"y\"\n\"c\" \"x\"\n", want: coloured},
		{in: edges, nodes: "# who,sort\na,x\nb,y\nc,x\n", opts: o{VertexAttr: "sort"}, want: coloured},
		{in: edges, nodes: "Our staff,\ngroup,name\nx,a\ny,b\nx,c\n", want: coloured, notice: "taken for a title"},
		{in: edges, nodes: "group,name\nx,a\ny,b\nx,c\n", want: coloured},
		{in: edges, nodes: "x,a\ny,b\nx,c\n", err: "pass --nodes-name-column 2"},
		{in: edges, nodes: "x,a\ny,b\nx,c\n", opts: o{NodesNameColumn: "2"}, want: coloured},
		{in: edges, nodes: "SUID,sort,name\n7,x,a\n8,y,b\n9,x,c\n", opts: o{VertexAttr: "sort"}, want: coloured},
		{in: numbers, nodes: "Id,Label,sort\n1,a,x\n2,b,y\n3,c,x\n", opts: o{VertexAttr: "3"}, want: coloured},
		{in: numbers, nodes: "Id,Label,sort\n1,a,x\n2,b,y\n3,c,x\n", want: abc, notice: `"sort" is not used`},
		{in: numbers, nodes: "id,label\n1,a\n2,b\n3,c\n", want: "1:a 2:b 3:c | 1-2 2-3"},
		{in: numbers, nodes: "id,label\n1,a\n2,b\n3,c\n", opts: o{VertexName: "label"}, want: abc},
		{in: numbers, nodes: "id,label\n1,a\n2,b\n3,c\n", opts: o{VertexAttr: "none"}, want: n123},
		{in: numbers, nodes: "1,a,x\n2,b,y\n3,c,x\n", opts: o{VertexName: "2", VertexAttr: "3"}, want: coloured},
		{in: numbers, nodes: "name,sex\na,x\nb,y\nc,x\n", opts: o{NodesByRow: true}, want: coloured},
		{in: numbers, nodes: "x\ny\nx\n", want: "1:x 2:y 3:x | 1-2 2-3", notice: "line by line"},
		{in: numbers, nodes: "1\n2\n1\n", want: "1:1 2:2 3:1 | 1-2 2-3"},
		{in: numbers, nodes: "x y\nz\nz\nz\n", opts: o{Nodes: "ent.g.person.kind"}, want: "1:x y 2:z 3:z 4:z | 1-2 2-3"},
		{in: numbers, nodes: "x\n\nz\n", opts: o{Nodes: "ent.g.person.kind"}, want: "1:x 2:NA 3:z | 1-2 2-3"},
		{in: numbers, nodes: "*Vertices 3\n1\n2\n3\n", want: "1:1 2:2 3:3 | 1-2 2-3"},
		{in: gml, nodes: "b\tx\nz\ty\na\ty\n", want: "a:y b:x z:y | a-b"},
		{in: gml, nodes: "b\tx\nz\ty\na\ty\n", opts: o{VertexName: "id"}, want: "1:y 2:x z:y | 1-2"},
		{in: numbers, nodes: "id,who,sort\n1,a,x\n2,b,y\n3,c,x\n", opts: o{VertexName: "who"}, want: abc},
		{in: "1 2 5 6\n", nodes: "2\n1\n", opts: o{Format: "fanmod"}, want: "1:5 2:6 | 1-2"},
		{in: "2 1\n1 0\n", nodes: "0 x\n1 y\n2 x\n", want: "0:x 1:y 2:x | 0-1 1-2"},
		{in: "2 1\n1 0\n", nodes: "0 x\n1 y\n", want: "0:x 1:y | 0-1"},
		{in: gml, nodes: "2\tx\n1\ty\n", want: "a:y b:x | a-b"},
		{in: "7 8\n8 9\n", nodes: "007 x\n008 y\n9 x\n", err: "matches only 1 of the host's 3"},
		{in: edges, nodes: "beast,sort\na,x\nb,y\nc,x\n", err: "pass --nodes-header or --no-nodes-header"},
		{in: edges, nodes: "beast,sort\na,x\nb,y\nc,x\n", opts: o{NodesHeader: read.Yes}, want: coloured},
		{in: edges, nodes: "a x\nb y\nc x\na y\n", want: "a:x+y b:y c:x | a-b b-c"},
		{in: edges, nodes: "id,sort\na,x\nb,y,z\nc,x\n", err: "line 3: there are 3 fields"},
		{in: edges, nodes: "id,sort,age\na,x,1\nb,y,1\n", opts: o{VertexAttr: "srot"}, err: `did you mean "sort"?`},
		{in: edges, opts: o{VertexAttr: "sort"}, err: "--nodes gives"},
	}
}

func TestNodes(t *testing.T) { check(t, nodesSamples()) }
