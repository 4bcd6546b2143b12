package read_test

import (
	"encoding/binary"
	"fmt"
	"testing"

	"orbitcat/query/host/read"
)

func gmlSamples() []sample {
	const two = `Creator "x [y]" graph [ directed 1 # remark
		edge [ source 2 target 1 w -2 ] node [ id 1 label "a&amp;b&copy=" c 0 graphics [ fill "red" ] ] node [ id 2 label "z" ] ]`
	return []sample{
		{in: two, want: "a&b&copy= z | z>a&b&copy=", notice: `"c", "graphics.fill" are not used`},
		{in: two, opts: read.Options{VertexName: "id", VertexAttr: "graphics.fill", Directed: read.No}, want: "1:red 2:NA | 1-2"},
		{in: `graph[node[id 1 label "a"]node[id 0 label "a"]]`, want: "1 0 |"},
		{in: `graph[node[id 1 label "a"]node[id 0 label "a"]]`, opts: read.Options{VertexName: "label"}, err: `two vertices have the label "a"`},
		{in: "graph [ ]", want: "|"},
		{in: "graph [ node [ id 01 ] node [ id +2 ] node [ ] edge [ source 1 target 2 ] ]", want: "1 2 node 3 | 1-2"},
		{in: "graph [ node [ id 1 label \"C:\\\" ] node [ id 2 label \"x\" ] ]", want: `C:\ x |`},
		{in: "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 directed 0 ] edge [ source 2 target 3 directed 1 ] ]", want: "1 2 3 | 1>2 2>1 2>3"},
		{in: `graph [ node [ id 1 c 1 ] node [ id 2 c 1.0 ] node [ id 3 c 2 ] ]`, opts: read.Options{VertexAttr: "c"}, want: "1:1 2:1 3:2 |"},
		{in: "graph [ node [ id 1 ] ] graph [ node [ id 2 ] ]", want: "1 | / 2 |"},
		{in: two, opts: read.Options{VertexAttr: "lable"}, err: `did you mean "label"?`},
		{in: "graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", err: `line 3: an edge names the node "2"`},
		{in: "graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", err: `line 3: the node id "1" is declared twice`},
		{in: "graph [\nnode [ id 1 ]\n", err: "line 2: the file ends inside a list"},
		{in: "graph [\nnode [ label \"a ]\n]", err: "line 2: a string is never closed"},
		{in: "graph [\nnode [ id 1 ]\nedge [ source 1 ] ]", err: "line 3: an edge lacks"},
	}
}

func graphMLSamples() []sample {
	return []sample{
		{in: `<?xml version="1.0"?><graphml><key id="d0" for="node" attr.name="c"><default>x</default></key><key id="d1" for="edge" attr.name="k"/>
			<graph edgedefault="undirected"><node id="a"><data key="d0"> y </data></node><node id="b"/>
			<node id="c"><graph><node id="d"/></graph></node>
			<edge source="a" target="b" directed="true"><data key="d1">p</data></edge><edge source="c" target="d"/></graph></graphml>`,
			opts: read.Options{VertexAttr: "c", EdgeAttr: "k"}, want: "a:y b:x c:x d:x | a>b:p c>d:NA d>c:NA"},
		{in: `<graphml><graph><node id="n0"><data key="g"><y:ShapeNode><y:NodeLabel>Ann<y:LabelModel/> </y:NodeLabel></y:ShapeNode></data></node></graph></graphml>`, want: "Ann |"},
		{in: "<?xml version='1.0' encoding='ISO-8859-2'?><graphml><graph><node id='\xb3'/></graph></graphml>", want: "ł |"},
		{in: `<!DOCTYPE graphml [<!ENTITY x "y">]>` + "\n" + `<graphml><graph><node id="&x;"/></graph></graphml>`, err: "line 2: malformed XML: invalid character entity &x;"},
		{in: `<graphml><key id="k" for="node" attr.name="c" attr.type="boolean"><default>false</default></key><graph><node id="a"><data key="k">0</data></node>
			<node id="b"><data key="k">True</data></node><node id="c"><data key="k">1</data></node><node id="d"/></graph></graphml>`,
			opts: read.Options{VertexAttr: "c"}, want: "a:false b:True c:True d:false |"},
		{in: "<graphml>\n<graph><hyperedge/></graph></graphml>", err: "line 2: hyperedges"},
		{in: "<graphml>\n<graph><node id='a'/>", err: "line 2: malformed XML"},
		{in: "<!DOCTYPE html><html></html>", err: `the root element is "html"`},
	}
}

func gexfSamples() []sample {
	return []sample{
		{in: `<gexf><graph defaultedgetype="directed"><attributes class="node"><attribute id="0" title="c"><default>x</default></attribute></attributes>
			<nodes><node id="0.0" label="a"><attvalues><attvalue for="0" value="y"/></attvalues></node><node id="1" label="b"/><node id="2" label="c"/></nodes>
			<edges><edge source="0.0" target="1" weight="-1"/><edge source="1" target="2" type="mutual"/></edges></graph></gexf>`,
			opts: read.Options{VertexAttr: "c", EdgeSign: true}, want: "a:y b:x c:x | a>b:- b>c:+ c>b:+"},
		{in: `<gexf><graph defaultedgetype="mutual"><nodes><node id="a"/><node id="b"/><node id="c"/></nodes>
			<edges><edge source="a" target="b" weight="1"/><edge source="b" target="c"/></edges></graph></gexf>`,
			opts: read.Options{Directed: read.Yes, EdgeAttr: "weight"}, want: "a b c | a>b b>a b>c c>b"},
		{in: "<gexf><graph><nodes><node id='a'/></nodes>\n<edges><edge source='a' target='b'/></edges></graph></gexf>", err: `line 2: an edge names the node "b"`},
	}
}

func jsonSamples() []sample {
	return []sample{
		{in: `{"nodes":[{"name":"a","g":1},{"name":"b","g":NaN},{"name":"c","g":null}],"links":[{"source":0,"target":1},{"source":"b","target":"c"}]}`,
			opts: read.Options{VertexAttr: "g"}, want: "a:1 b:NA c:NA | a-b b-c", notice: "-"},
		{in: `{"directed":true,"graph":{},"edges":[{"source":1,"target":0}],"nodes":[{"id":1},{"id":0}]}`, want: "1 0 | 1>0"},
		{in: `{"nodes":[{"id":[0, 1]},{"id":"x"}],"links":[{"source":[0,1],"target":"x"}]}`, want: "[0,1] x | [0,1]-x"},
		{in: `{"nodes":[{},{}],"links":[{"source":1,"target":0}]}`, want: "0 1 | 0-1"},
		{in: `{"elements":{"nodes":[{"data":{"id":"a"}},{"data":{"id":"b"}}],"edges":[{"data":{"id":"e","source":"a","target":"b"}}]}}`, want: "a b | a-b"},
		{in: `{"graph":{"directed":true,"nodes":{"a":{"label":"A"},"b":{"label":"B"}},"edges":[{"source":"a","target":"b"}]}}`, want: "A B | A>B"},
		{in: `{"graph":{"nodes":{"a":{},"b":{},"c":{}},"edges":[{"source":"a","target":"b","directed":false},{"source":"b","target":"c"}]}}`,
			want: "a b c | a>b b>a b>c", notice: "an edge is an arc unless"},
		{in: `{"nodes":[{"key":"a","attributes":{"id":"b"}},{"key":"b"},{"key":"c"}],"edges":[{"source":"a","target":"b","undirected":true},{"source":"b","target":"c"}]}`,
			want: "a b c | a>b b>a b>c"},
		{in: `{"options":{"type":"undirected"},"nodes":[{"key":"a"},{"key":"b"}],"edges":[{"source":"a","target":"b"}]}`, want: "a b | a-b", notice: "-"},
		{in: `{"nodes":[{"id":"a"},{"id":"b"},{"id":"c"}],"links":[{"metadata":{"source":"c"},"source":"a","target":"b"}]}`, want: "a b c | a-b", notice: `"metadata.source"`},
		{in: `[{"data":{"source":"a","target":"b"}},{"data":{"id":"a"}},{"group":"nodes","data":{"id":"b"}}]`, want: "a b | a-b"},
		{in: `[{"nodes":["a"],"links":[]},{"nodes":[1,2],"links":[[1,2]]}]`, want: "a | / 1 2 | 1-2"},
		{in: "{\"nodes\":[{\"id\":1}],\n\"links\":[\n{\"source\":1,\"target\":0}]}", err: `line 3: an edge names the node "0"`},
		{in: "{\"nodes\":[{}],\n\"links\":[{\"source\":1,\"target\":0}]}", err: "line 2: a link names node number 1"},
		{in: "{\"nodes\":[],\n\"links\":[,]}", err: "line 2: malformed JSON"},
		{in: `{"nodes":[],"adjacency":[]}`, err: `"links"`},
	}
}

func pajekSamples() []sample {
	const project = "*Network one\n*Vertices 2\n*Edges\n1 2\n*Network two\n*Vertices 3\n*Arcslist\n1 2 3\n*Partition p\n*Vertices 3\n1\n1\n2\n"
	return []sample{
		{in: "% remark\n*vertices 3\n2 \"b x\" 0.1 0.2 box ic Red\n1 a\n3 c\n*Arcs\n1 2 -1\n*Edges\n2 3\n",
			opts: read.Options{VertexAttr: "ic", EdgeSign: true}, want: "a:NA b x:Red c:NA | a>b x:- b x>c:+ c>b x:+"},
		{in: "*Vertices 2\n*Arcs :1 \"likes\"\n1 2\n*Arcs :2 \"fears\"\n2 1\n", opts: read.Options{EdgeAttr: "relation"}, want: "1 2 | 1>2:likes 2>1:fears"},
		{in: "*Vertices 3\n*Matrix\n0 1 0\n0 0 2\n0 0 0\n", want: "1 2 3 | 1>2 2>3"},
		{in: "*Vertices 3 1\n*Matrix\n0 1\n", opts: read.Options{VertexAttr: "side"}, want: "1:L 2:R 3:R | 1-3"},
		{in: "A title\n*Vertices 3\n1 \"&#34;a&#34;\"\n2 b\n3 c\n*Arcslist\n1 -3\n", want: `"a" b c | "a">c`, notice: "taken for a title"},
		{in: "*Vertices 3\n*Edges\n1 2 1.0\n2 3\n", opts: read.Options{EdgeAttr: "weight"}, want: n123},
		{in: project, want: "1 2 | 1-2", notice: "the first of 2 networks"},
		{in: project, opts: read.Options{Graph: "two", VertexAttr: "p"}, want: "1:1 2:1 3:2 | 1>2 1>3"},
		{in: project, opts: read.Options{Graph: "tow"}, err: `did you mean "two"?`},
		{in: "*Vertices 2\n*Edges\n0 1\n", err: `line 3: "0" is not a vertex`},
		{in: "*Vertices 2\u00a0\n*Edges\u00a0\n1 2\n", want: "1 2 | 1-2"},
		{in: "*Vertices 2\n*Matrix\n0 1 0\n", err: "lacks 1 entries"},
	}
}

func marketSamples() []sample {
	const banner = "%%MatrixMarket matrix "
	return []sample{
		{in: banner + "coordinate pattern symmetric\n% remark\n4 4 2\n2 1\n3 2\n", want: "1 2 3 4 | 1-2 2-3"},
		{in: banner + "coordinate pattern symmetric\n2 2 1\n2 1\n", opts: read.Options{Directed: read.Yes}, want: "1 2 | 1>2 2>1"},
		{in: "%MatrixMarket matrix coordinate pattern symmetric \n% 3 3 2\n2 1\n3 2\n", want: n123},
		{in: banner + "coordinate real general\n3 3 2\n1 2 0.5\n2 3 0\n", want: "1 2 3 | 1>2", notice: "1 entry of 0"},
		{in: banner + "array integer general\n2 2\n0\n0\n7\n0\n", want: "1 2 | 1>2"},
		{in: banner + "array integer symmetric\n3 3\n0\n1\n0\n0\n1\n0\n", want: n123},
		{in: banner + "array integer skew-symmetric\n3 3\n0\n0\n4\n", opts: read.Options{EdgeAttr: "weight"}, want: "1 2 3 | 2>3:-4 3>2:4"},
		{in: banner + "coordinate pattern general\n1 2 1\n1 2\n", opts: read.Options{Format: "biadjacency"}, want: "L1 R1 R2 | L1-R2"},
		{in: banner + "coordinate pattern general\n2 3 0\n", err: "line 2: the matrix has 2 rows"},
		{in: banner + "coordinate pattern general\n2 2 2\n1 2\n", err: "ends after 1 of the 2"},
		{in: banner + "coordinate pattern general\n2 2 0\n1 2\n", err: "line 3: there are more than the 0"},
	}
}

func ledaSamples() []sample {
	return []sample{
		{in: "#header\nLEDA.GRAPH\nstring\nint\n-2\n#nodes\n3\n|{a}|\n|{b}|\n|{c}|\n2\n1 2 0 |{x}|\n2 3 0 |{}|\n", opts: read.Options{EdgeAttr: "label"}, want: "a b c | a-b:x b-c:NA"},
		{in: "LEDA.GRAPH\nvoid\nvoid\n2\n|{}|\n|{}|\n1\n2 1 0 |{}|\n", want: "1 2 | 2>1"},
		{in: "LEDA.GRAPH\nvoid\nvoid\n-1\n2000000000\n|{}|\n", err: "ends after 1 of the 2000000000 vertices"},
	}
}

func sifSamples() []sample {
	return []sample{
		{name: "G.SIF", in: "a pp b c\nd\n", want: "a b c d | a-b a-c"},
		{name: "g.sif", in: "a x\tpp\tb\nb\tpd\tc\nd y\n", opts: read.Options{EdgeAttr: "2"}, want: "a x b c d y | a x-b:pp b-c:pd"},
		{name: "g.sif", in: "a pp b\nb pp\n", err: "line 2: a line of SIF"},
		{name: "g.adjlist", in: "# remark\n3 1 2\n1\n0\n", want: "0 1 2 3 | 1-3 2-3"},
	}
}

func orcaSamples() []sample {
	orca, strict, fanmod := read.Options{Format: "orca"}, read.Options{Format: "orca", KeepEdges: true}, read.Options{Format: "fanmod"}
	return []sample{
		{name: "g.in", in: "3 1\r\n0 1\r\n", want: "0 1 2 | 0-1", notice: "-"},
		{name: "g.in", in: "3 2\n0 1\n", err: "ends after 1 of the 2 edges"},
		{in: "3 1\n0 1\n1 2\n", opts: orca, err: "line 3: there are more than the 1"},
		{in: "3 1 0\n1\n1 2\n", opts: strict, want: "0 1 2 | 0-1", notice: "line 3 and all below"},
		{in: "3 2\n0 1\n\n1 0\n", opts: strict, err: `line 4: the edge from "1" to "0" is repeated`},
		{in: "3 2\n0 1\n2 2\n", opts: strict, err: `line 3: the edge from "2" to "2" is a loop`},
		{in: "3 1\n0 3\n", opts: strict, err: `line 2: "3" is not a vertex`},
		{in: "", opts: strict, err: "starts with the numbers"},
		{in: "2 1 0 1 2\n1 0 1 1 1\n", opts: fanmod, want: "0:1 1:1 2:0 | 0-1:1 1-2:2"},
		{in: "0 1 2\n1 2 1\n", opts: fanmod, want: "0 1 2 | 0-1:2 1-2:1"},
		{in: "0 1 0 1\n1 2 0 1\n", opts: fanmod, err: "line 2: vertex 1 has colour 0 here, but 1 above"},
	}
}

func tveSamples() []sample {
	return []sample{
		{in: "t 3 2\nv 0 5 1\nv 1 6 2\nv 2 5 1\ne 0 1\ne 1 2\n", want: "0:5 1:6 2:5 | 0-1 1-2", notice: "-"},
		{in: "t # 7\nv 0 C\nv 1 O\ne 0 1 2\nt # 8\nv 0 C\nv 1 C\ne 1 0 1\nt # -1\n", want: "0:C 1:O | 0-1:2 / 0:C 1:C | 0-1:1"},
		{in: "v 1 a\nv 2 a\ne 2 1\n", opts: read.Options{Directed: read.Yes}, want: "1 2 | 2>1"},
		{in: "t 2 3\nv 0 1\nv 1 1\ne 0 1\n", err: "line 1: the graph is declared with 2 and 3"},
		{in: "t # 0\nv 0 1\ne 0 1\n", err: `line 3: an edge names the node "1"`},
		{in: "t v\nv e\n", want: "t v e | t-v v-e"},
	}
}

func ginSamples() []sample {
	gin := read.Options{Format: "gin"}
	return []sample{
		{in: "2\n2 0\n4 1 1\n5 1 0\n3 1\n4 1 2 0.5\n4 0 0.5\n4 1 0 0.5\n", want: "0:4 1:5 | 0-1 / 0:4 1:4 2:4 | 0-2", notice: "-"},
		{in: "2\n3 0\n0 2 1 2\n0 1 0\n0 1 0\n", err: "ends after 1 of the 2 graphs"},
		{in: "1\n1 0\n0 1 1\n", opts: gin, err: `line 3: "1" is not a vertex`},
		{in: "1\n2000000000 0\n0 0\n", opts: gin, err: "ends after 1 of a graph's"},
	}
}

// The graphs are the examples of nauty's formats.txt.
func graph6Samples() []sample {
	return []sample{
		{in: "DQc\n", want: "0 1 2 3 4 | 0-2 0-4 1-3 3-4"},
		{in: "&DI?AO?\n", want: "0 1 2 3 4 | 0>2 0>4 3>1 3>4"},
		{in: ":Fa@x^\n", want: "0 1 2 3 4 5 6 | 0-1 0-2 1-2 5-6"},
		{in: ">>graph6<<A_\nA?\n@\n?\n", want: "0 1 | 0-1 / 0 1 | / 0 | / |"},
		{in: "A_\n&AO\n", want: "0 1 | 0>1 1>0 / 0 1 | 0>1", notice: "an arc each way"},
		{in: ":An\n;n\n;n\n", want: "0 1 | 0-1 / 0 1 | / 0 1 | 0-1"},
		{in: "A_\nA_\nDQ\n", err: "line 3: graph 3: 5 vertices need 2 characters"},
		{in: "A_\nDQ\n", err: "line 2: graph 2"},
	}
}

func matrixSamples() []sample {
	paper := read.Options{Format: "matrix"}
	return []sample{
		{in: "2 1 0\n1 0 3\n0 3 0\n", opts: paper, want: "0:2 1:0 2:0 | 0-1:1 1-2:3", notice: "-"},
		{in: "0,1\n0,0\n", opts: paper, want: "0 1 | 0>1"},
		{in: "0 1 2\n1 0 0\n2 0 0\n", opts: paper, want: "0 1 2 | 0-1:1 0-2:2"},
		{in: "[[1, 1],\n [1, 0]]", opts: paper, want: "0:1 1:0 | 0-1"},
		{in: "1\n", opts: paper, want: "0:1 |"},
		{in: "0 1\n1 0\n", opts: read.Options{Format: "matrix", Directed: read.Yes}, want: "0 1 | 0>1 1>0"},
		{in: "2 1\n1 0\n", opts: read.Options{Format: "matrix", VertexColours: 2}, err: "vertex colour 2, but -v 2 allows only 0 to 1"},
		{in: "0 0.5\n1 0\n", opts: paper, err: "line 1: the entry 0.5 in row 1, column 2 is not a colour"},
		{in: "0 1 0\n1 0\n0 0 0\n", opts: paper, err: "line 2: the row has 2 entries"},
		{in: "0 1 0\n1 0 0\n", opts: paper, err: "3 columns but only 2 rows"},
		{in: "0 1\n1 0\n0 0\n", opts: paper, err: "line 3: the matrix has more rows"},

		{in: "0 1 0\n1 0 1\n0 1 0\n", want: "0 1 2 | 0-1 1-2", notice: "-"},
		{in: "0.0e+00 2.0e+00 0\n0 0 1\n0 0 0\n", opts: read.Options{EdgeAttr: "weight"}, want: "0 1 2 | 0>1:2 1>2:1"},
		{in: "1 1 0\n1 0 1\n0 1 2\n", want: "0 1 2 | 0-1 1-2", notice: "--input-format matrix"},
		{in: ",a,b,c\nb,1,0,1\na,0,1,0\nc,0,1,0\n", want: abc},
		{in: ";a;b;c\na;;1;\nb;1;;1\nc;;1;\n", want: abc},
		{in: "\"a\" \"b\" \"c\"\n\"a\" NA 1 0\n\"b\" 1 NA 1\n\"c\" 0 1 NA\n", want: abc},
		{in: ",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n", want: n123},
		{in: ",0,1\n0,0,1\n1,1,0\n", want: "0 1 | 0-1"},
		{in: "a,b,c\n0,1,0\n1,0,1\n0,1,0\n", want: abc},
		{in: "0,1,2\n0,1,0\n1,0,1\n0,1,0\n", want: "0 1 2 | 0-1 1-2"},
		{in: "a 0 1 0\nb 1 0 1\nc 0 1 0\n", want: abc},
		{in: "\"\",\"a\",\"b\",\"c\"\n\"1\",0,1,0\n\"2\",1,0,1\n\"3\",0,1,0\n", want: abc},
		{in: ",A,B,C\na,0,1,0\nb,1,0,1\nc,0,1,0\n", want: abc},
		{in: ",a,b\na,0,?\nb,1,0\n", err: `line 2: the entry "?" is not a number`},
		{in: "a,b,c\nb,c,a\nc,a,b\n", want: "a b c | a-b a-c b-c"},
		{in: "a,b,x\nb,c,y\n", want: abc},
		{in: "[[1,2],[2,3],[2,1]]", want: n123},
		{in: "0 1 2\n1 0 3\n2 3 0\n", err: "for colours), or edges between columns 1 and 2 (pass --input-format edges)"},
		{in: "0 1 0 0\n1 0 1 0\n0 1 0 1\n", err: "4 columns but only 3 rows"},
		{in: "0 1 0 0\n1 0 1\n0 1 0 1\n0 0 1 0\n", err: "line 2: the row has 3 entries"},
		{in: ",a,b,c\na,0,1,0\nb,1,0,1\nd,0,1,0\n", err: `line 4: the row "d" is not among the columns`},
	}
}

// npy lays out a file as NumPy's format description says.
func npy(descr, fortran, shape string, values any) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }\n", descr, fortran, shape)
	file := append(binary.LittleEndian.AppendUint16([]byte("\x93NUMPY\x01\x00"), uint16(len(header))), header...)
	var order binary.ByteOrder = binary.LittleEndian
	if descr[0] == '>' {
		order = binary.BigEndian
	}
	file, err := binary.Append(file, order, values)
	if err != nil {
		panic(err)
	}
	return string(file)
}

func npySamples() []sample {
	return []sample{
		{in: npy("|b1", "False", "2, 2", []bool{false, true, true, false}), want: "0 1 | 0-1"},
		{in: npy(">i2", "True", "2, 2", []int16{0, -3, 4, 0}), opts: read.Options{EdgeAttr: "weight"}, want: "0 1 | 0>1:4 1>0:-3"},
		{in: npy("<f4", "False", "2, 2", []float32{1, 2, 0, 0}), opts: read.Options{Format: "matrix"}, want: "0:1 1:0 | 0>1:2"},
		{in: npy("<f8", "False", "2, 2, 2", []float64{0, 0, 0, 0, 0, .5, .5, 0}), want: "0 1 | / 0 1 | 0-1"},
		{in: npy("<i8", "False", "0, 0", []int64{}), want: "|"},
		{in: npy("<i8", "False", "1, 4", []int64{0, 1, 1, 0}), err: "shape (1, 4); if its rows and its columns are different vertices"},
		{in: npy("<i8", "False", "2, 3", []int64{0, 1, 3, 1, 2, 2}), opts: read.Options{Directed: read.Yes}, want: "0 1 2 3 | 0>1 1>2 3>2"},
		{in: npy("<i8", "False", "3, 2", []int64{0, 1, 1, 2, 3, 2}), opts: read.Options{Directed: read.Yes}, want: "0 1 2 3 | 0>1 1>2 3>2"},
		{in: npy("<i8", "True", "2, 3", []int64{0, 1, 1, 2, 3, 2}), opts: read.Options{Directed: read.Yes}, want: "0 1 2 3 | 0>1 1>2 3>2"},
		{in: npy("<f8", "False", "2, 3", []float64{0, 1, -1, 1, 2, 1}), opts: read.Options{Format: "edges", EdgeSign: true}, want: "0 1 2 | 0-1:- 1-2:+"},
		{in: npy("<i8", "False", "2, 2", []int64{0, 1, 1, 2}), want: "0 1 | 0-1", notice: "but it could be two edges"},
		{in: npy("<f8", "False", "2, 3", []float64{0, 1, .5, 1, 2, 2}), err: "0.5 is not the index of a vertex"},
		{in: npy("<i8", "False", "2, 3", []int64{0, 1, 0, 1, 0, 1}), err: "only zeros and ones"},
		{in: npy("|O", "False", "1, 1", []int64{0}), err: `type "|O" is not read`},
		{in: npy("<i8", "False", "1000000, 1000000", []int64{0}), err: "truncated"},
	}
}

func TestGML(t *testing.T)          { check(t, gmlSamples()) }
func TestGraphML(t *testing.T)      { check(t, graphMLSamples()) }
func TestGEXF(t *testing.T)         { check(t, gexfSamples()) }
func TestJSON(t *testing.T)         { check(t, jsonSamples()) }
func TestPajek(t *testing.T)        { check(t, pajekSamples()) }
func TestMatrixMarket(t *testing.T) { check(t, marketSamples()) }
func TestLEDA(t *testing.T)         { check(t, ledaSamples()) }
func TestSIF(t *testing.T)          { check(t, sifSamples()) }
func TestORCA(t *testing.T)         { check(t, orcaSamples()) }
func TestTVE(t *testing.T)          { check(t, tveSamples()) }
func TestGIN(t *testing.T)          { check(t, ginSamples()) }
func TestGraph6(t *testing.T)       { check(t, graph6Samples()) }
func TestMatrices(t *testing.T)     { check(t, matrixSamples()) }
func TestNumPy(t *testing.T)        { check(t, npySamples()) }
