package read_test

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"orbitcat/query/host"
	"orbitcat/query/host/read"
)

// data returns the path of a public data file, or skips the test.
func data(t testing.TB, name string) string {
	t.Helper()
	return shared(t, "data/"+name)
}

func shared(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join("..", "..", "..", "..", "shared", filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		t.Skipf("the public data are not beside the checkout: %v", err)
	}
	return path
}

// A census is what SOURCES.md says of a file.
type census struct {
	vertices, links, mutual, maxDegree int
	vertexColours, edgeColours         []int // how many have each colour
}

func censusOf(graphs []*host.Graph) census {
	c := census{vertexColours: make([]int, len(graphs[0].VertexLabels())), edgeColours: make([]int, len(graphs[0].EdgeLabels()))}
	for _, g := range graphs {
		c.vertices, c.links = c.vertices+g.Len(), c.links+g.Links()
		for v := range int32(g.Len()) {
			c.vertexColours[g.Colour(v)]++
			c.maxDegree = max(c.maxDegree, len(g.Neighbours(v)))
			out, in := g.Arcs(v)
			for i, u := range g.Neighbours(v) {
				if out[i] != 0 && (g.Directed() || v < u) {
					c.edgeColours[out[i]-1]++
				}
				if g.Directed() && v < u && out[i] != 0 && in[i] != 0 {
					c.mutual++
				}
			}
		}
	}
	return c
}

// The figures are those of SOURCES.md beside the data. A zero is not checked,
// except for loops and mutual pairs.
func TestPublicData(t *testing.T) {
	arcs := read.Options{Directed: read.Yes}
	for _, c := range []struct {
		file                                                 string
		opts                                                 read.Options
		format                                               string
		vertices, rows, links, mutual, degree, loops, graphs int
		vertexColours, edgeColours                           []int // in any order
		nv, ne                                               int
	}{
		{file: "dolphins/dolphins.gml", opts: read.Options{Nodes: "dolphins/dolphinsGender.txt"}, format: "gml", vertices: 62, links: 159, vertexColours: []int{34, 24, 4}},
		{file: "dolphins/dolphins.gml", opts: read.Options{Nodes: "dolphins/dolphin_nodes.csv"}, vertices: 62, links: 159, vertexColours: []int{35, 27}},
		{file: "dolphins/dolphin_edges.csv", format: "csv", vertices: 62, links: 159},
		{file: "dolphins/dolphin_edges.csv", opts: read.Options{Nodes: "dolphins/dolphin_nodes.csv", NodesByRow: true}, vertices: 62, links: 159, vertexColours: []int{35, 27}},
		{file: "cora/cora_edgelist.txt", opts: read.Options{Directed: read.Yes, Nodes: "cora/cora_labels.txt"}, format: "edges", vertices: 2708, rows: 5429, links: 5278, mutual: 151, degree: 168, vertexColours: []int{818, 426, 418, 351, 298, 217, 180}},
		{file: "polblogs/polblogs.gml.gz", opts: read.Options{VertexAttr: "value"}, vertices: 1490, rows: 19090, links: 16715, mutual: 2307, degree: 351, loops: 3, vertexColours: []int{758, 732}},
		{file: "email-eu-core/email-Eu-core.txt", opts: read.Options{Directed: read.Yes, Nodes: "email-eu-core/email-Eu-core-department-labels.txt"}, vertices: 1005, rows: 25571, links: 16064, mutual: 8865, degree: 345, loops: 642, nv: 42},
		{file: "yeast-ppi/yeast_edgelist.txt", opts: read.Options{Nodes: "yeast-ppi/yeast_class_attribute.txt"}, format: "pajek", vertices: 2617, links: 11855, degree: 118, nv: 13},
		{file: "bitcoin-alpha/soc-sign-bitcoinalpha.csv.gz", opts: read.Options{Directed: read.Yes, EdgeAttr: "3", EdgeSign: true}, vertices: 3783, rows: 24186, links: 14124, mutual: 10062, degree: 511, edgeColours: []int{22650, 1536}},
		{file: "bitcoin-alpha/soc-sign-bitcoinalpha.csv.gz", opts: read.Options{Directed: read.Yes, EdgeAttr: "3"}, vertices: 3783, mutual: 10062, ne: 20},
		{file: "yeast-transcription/yeastinter_st.txt", opts: arcs, vertices: 688, rows: 1079, links: 1078, mutual: 1},
		{file: "yeast-transcription/yeast_signed.derived.tsv", vertices: 690, rows: 1094, links: 1081, loops: 12},
		{file: "yeast-transcription/yeast_signed.derived.tsv", opts: read.Options{Directed: read.Yes, EdgeAttr: "mode"}, vertices: 690, mutual: 1, loops: 12, ne: 3},
		{file: "celegans/herm_full_edgelist.csv", vertices: 448, rows: 7379, links: 4741, loops: 48},
		{file: "celegans/herm_full_edgelist.csv", opts: read.Options{EdgeAttr: "type"}, vertices: 448, rows: 7379, links: 4741, loops: 48, ne: 3},
		{file: "celegans/chem.json", opts: read.Options{Directed: read.Yes, VertexAttr: "group"}, format: "json", vertices: 279, rows: 2217, links: 1989, mutual: 228, vertexColours: []int{84, 109, 86}},
		{file: "celegans/gap.json", opts: read.Options{VertexAttr: "group"}, vertices: 279, rows: 1065, links: 540, vertexColours: []int{82, 109, 88}},
		{file: "umls/train.txt", vertices: 135, rows: 5216, links: 3105},
		{file: "wn18rr/train.txt.gz", vertices: 40559, rows: 86835, links: 71832, degree: 482, loops: 7},
		{file: "mutag", format: "tu", graphs: 188, vertices: 3371, links: 3721, nv: 7, edgeColours: []int{2354, 1004, 362, 1}},
		{file: "mutag/MUTAG_A.txt", opts: read.Options{EdgeAttr: "none"}, graphs: 188, vertices: 3371, links: 3721, nv: 7, ne: 1},
		{file: "as-caida/as-caida20070917.txt.gz", opts: read.Options{Directed: read.Yes, EdgeAttr: "3"}, vertices: 8020, rows: 36406, links: 18203, mutual: 18203, degree: 1452, edgeColours: []int{15079, 15079, 6064, 184}},
		{file: "facebook-combined/facebook_combined.txt.gz", vertices: 4039, rows: 88234, links: 88234, degree: 1045},
		{file: "wiki-vote/Wiki-Vote.txt.gz", opts: arcs, vertices: 7115, rows: 103689, links: 100762, mutual: 2927, degree: 1065},
		{file: "human-ppi/HSapiens.el.gz", vertices: 13276, links: 110528, degree: 1957},
		{file: "email-enron/Email-Enron.txt.gz", vertices: 36692, rows: 367662, links: 183831, degree: 1383},
		{file: "soc-slashdot/soc-Slashdot0902.txt.gz", opts: arcs, vertices: 82168, rows: 948464, links: 504230, mutual: 365931, degree: 2552, loops: 78303},
		{file: "pubmed/pubmed_edgelist.txt.gz", opts: read.Options{Nodes: "pubmed/pubmed_labels.txt"}, vertices: 19717, rows: 88651, links: 44324, degree: 171, loops: 3, vertexColours: []int{7875, 7739, 4103}},
		{file: "musae-github/git_edges.csv.gz", opts: read.Options{Nodes: "musae-github/git_target.derived.csv"}, vertices: 37700, links: 289003, degree: 9458, vertexColours: []int{27961, 9739}},
		{file: "formats/gml/karate.gml", vertices: 34, links: 78},
		{file: "formats/gml/polbooks.gml", opts: read.Options{VertexAttr: "value"}, vertices: 105, links: 441, vertexColours: []int{49, 43, 13}},
		{file: "formats/graphml/quakers-network.graphml", format: "graphml", vertices: 96, links: 162},
		{file: "formats/graphml/c.elegans_neural.male_1.graphml.gz", vertices: 272, rows: 4451, links: 2902, loops: 63},
		{file: "formats/pajek/Sampson.paj", opts: read.Options{Directed: read.No}, vertices: 25, rows: 322, links: 165},
		{file: "formats/pajek/Sampson.paj", opts: read.Options{Directed: read.No, Graph: "Sampson_T4", VertexAttr: "Sampson_factions_T4"}, vertices: 18, rows: 33},
		{file: "formats/mtx/soc-dolphins.mtx", format: "mtx", vertices: 62, links: 159},
		{file: "formats/mtx/ca-netscience.mtx", vertices: 379, links: 914},
		{file: "formats/mtx/Ragusa16.mtx", vertices: 24, rows: 81, links: 58, mutual: 13, loops: 10},
		{file: "formats/sif/galFiltered.sif", opts: read.Options{EdgeAttr: "interaction"}, format: "sif", vertices: 330, rows: 359, links: 358},
		{file: "formats/leda/RNorvegicus.gw", format: "leda", vertices: 1657, links: 2330, degree: 810},
		{file: "formats/konect/out.dolphins", format: "konect", vertices: 62, links: 159},
		{file: "formats/konect/out.ucidata-gama", opts: read.Options{EdgeSign: true}, vertices: 16, links: 58, edgeColours: []int{29, 29}},
		{file: "formats/konect/out.moreno_seventh_seventh", opts: read.Options{Nodes: "formats/konect/ent.moreno_seventh_seventh.student.gender"}, vertices: 29, rows: 376, links: 250, mutual: 126, vertexColours: []int{17, 12}},
		{file: "formats/gephi-csv/quaker-edges.csv", opts: read.Options{Nodes: "formats/gephi-csv/quaker-nodes.csv", VertexAttr: "gender"}, vertices: 96, links: 162, vertexColours: []int{81, 15}},
		{file: "formats/gexf/LesMiserables.gexf", opts: read.Options{VertexAttr: "modularity_class"}, format: "gexf", vertices: 77, links: 254, nv: 9},
		{file: "formats/orca/graph.in", format: "orca", vertices: 100, links: 1000},
		{file: "formats/node-link-json/miserables.json", opts: read.Options{VertexAttr: "group"}, vertices: 77, links: 254, nv: 11},
	} {
		t.Run(c.file, func(t *testing.T) {
			if c.opts.Nodes != "" {
				c.opts.Nodes = data(t, c.opts.Nodes)
			}
			res, err := read.File(t.Context(), data(t, c.file), c.opts)
			if err != nil {
				t.Fatal(err)
			}
			t.Log(strings.Join(append(res.Notices, res.Summary), "\n"))
			got := censusOf(res.Graphs)
			rows := got.links + got.mutual + res.Dropped.Loops + res.Dropped.Repeats + res.Dropped.Merged
			for what, pair := range map[string][2]int{
				"graphs":         {len(res.Graphs), cmp.Or(c.graphs, 1)},
				"vertices":       {got.vertices, c.vertices},
				"rows":           {rows, cmp.Or(c.rows, rows)},
				"links":          {got.links, cmp.Or(c.links, got.links)},
				"mutual pairs":   {got.mutual, c.mutual},
				"largest degree": {got.maxDegree, cmp.Or(c.degree, got.maxDegree)},
				"loops":          {res.Dropped.Loops, c.loops},
				"vertex colours": {len(got.vertexColours), cmp.Or(c.nv, len(got.vertexColours))},
				"edge colours":   {len(got.edgeColours), cmp.Or(c.ne, len(got.edgeColours))},
			} {
				if pair[0] != pair[1] {
					t.Errorf("%s: got %d, want %d", what, pair[0], pair[1])
				}
			}
			for _, pair := range [][2][]int{{got.vertexColours, c.vertexColours}, {got.edgeColours, c.edgeColours}} {
				if pair[1] != nil && !slices.Equal(slices.Sorted(slices.Values(pair[0])), slices.Sorted(slices.Values(pair[1]))) {
					t.Errorf("colours: got %v, want %v", pair[0], pair[1])
				}
			}
			if c.format != "" && res.Inputs[0].Format != c.format {
				t.Errorf("format: got %s, want %s", res.Inputs[0].Format, c.format)
			}
		})
	}
}

// The dolphins are in one order in all four files, so the hosts must be equal.
func TestDolphinsAgreeAcrossFormats(t *testing.T) {
	var first *host.Graph
	for _, name := range []string{"dolphins/dolphins.gml", "dolphins/dolphin_edges.csv", "formats/konect/out.dolphins", "formats/mtx/soc-dolphins.mtx"} {
		res, err := read.File(t.Context(), data(t, name), read.Options{})
		if err != nil {
			t.Fatal(err)
		}
		first = cmp.Or(first, res.Graphs[0])
		for v := range int32(62) {
			if got, want := res.Graphs[0].Neighbours(v), first.Neighbours(v); !slices.Equal(got, want) {
				t.Errorf("%s: %s has the neighbours %v, want %v", name, first.Name(v), got, want)
			}
		}
	}
}

func TestTableOfOtherNamesIsRefused(t *testing.T) {
	_, err := read.File(t.Context(), data(t, "dolphins/dolphin_edges.csv"), read.Options{Nodes: data(t, "dolphins/dolphin_nodes.csv")})
	if err == nil || !strings.Contains(err.Error(), "matches only 0 of the host's 62") || !strings.Contains(err.Error(), "--nodes-by-row") {
		t.Errorf("got %v", err)
	}
}
