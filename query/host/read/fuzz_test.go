package read_test

import (
	"archive/zip"
	"cmp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"orbitcat/query/host"
	"orbitcat/query/host/read"
)

// fuzzOptions turns the bits of flags into options.
func fuzzOptions(format string, flags uint8) read.Options {
	opts := read.Options{
		Format: format, Threads: 1, Directed: read.Choice(flags & 3 % 3), EdgeSign: flags&4 != 0, KeepEdges: flags&0xc0 == 0xc0,
		EdgeAttr: []string{"", "3", "weight", "k"}[flags>>3&3], VertexAttr: []string{"", "c"}[flags>>5&1],
	}
	if flags&0xc0 == 0x40 {
		opts.Where = []string{cmp.Or(opts.EdgeAttr, "weight") + ">1"}
	} else if flags&0xc4 == 0x80 {
		opts.EdgeBins = []float64{1, 2}
	}
	return opts
}

// fuzz reads anything in one of the formats. It must be refused, or give sound hosts.
func fuzz(f *testing.F, seeds []sample, formats ...string) {
	for i, s := range seeds {
		for format := range formats {
			f.Add(s.in, uint8(format), uint8(i%2*i*37))
		}
	}
	f.Fuzz(func(t *testing.T, in string, format, flags uint8) {
		res, err := sample{in: in, opts: fuzzOptions(formats[int(format)%len(formats)], flags)}.read(t)
		checkSound(t, res, err)
	})
}

func checkSound(t *testing.T, res *read.Result, err error) {
	t.Helper()
	if err != nil {
		if message := err.Error(); strings.Contains(message, "%!") && !strings.Contains(message, `"`) {
			t.Errorf("a garbled message: %s", message)
		}
		return
	}
	for _, g := range res.Graphs {
		if g.Len() < 1<<12 {
			checkHost(t, g)
		}
	}
}

// checkHost rebuilds a host through New, which checks all that a host promises.
func checkHost(t *testing.T, g *host.Graph) {
	t.Helper()
	s := host.Spec{Vertices: g.Len(), Directed: g.Directed(), VertexLabels: g.VertexLabels(), EdgeLabels: g.EdgeLabels()}
	for v := range int32(g.Len()) {
		name := g.Name(v)
		if found, ok := g.Vertex(name); !ok || found != v || name == "" || !utf8.ValidString(name) {
			t.Fatalf("vertex %d has the name %q, which finds %d, %v", v, name, found, ok)
		}
		s.Names, s.Colours = append(s.Names, name), append(s.Colours, g.Colour(v))
		out, _ := g.Arcs(v)
		for i, u := range g.Neighbours(v) {
			if out[i] != 0 && (g.Directed() || v < u) {
				s.Edges = append(s.Edges, host.Edge{From: v, To: u, Colour: out[i]})
			}
		}
	}
	again, err := host.New(s)
	if err != nil {
		t.Fatal(err)
	}
	if show(again) != show(g) || again.Links() != g.Links() {
		t.Fatalf("%s is rebuilt as %s", show(g), show(again))
	}
}

func FuzzDetect(f *testing.F) {
	fuzz(f, slices.Concat(edgeListSamples(), layoutSamples(), tveSamples(), ginSamples(), matrixSamples(), graph6Samples(), gmlSamples(), []sample{{in: gzipped(f, "1 2\n")}, {in: "\xff\xfe1\x00 \x002\x00"}}), "")
}

func FuzzEdgeList(f *testing.F)     { fuzz(f, edgeListSamples(), "csv", "triples") }
func FuzzGML(f *testing.F)          { fuzz(f, gmlSamples(), "gml") }
func FuzzXML(f *testing.F)          { fuzz(f, append(graphMLSamples(), gexfSamples()...), "graphml", "gexf") }
func FuzzJSON(f *testing.F)         { fuzz(f, jsonSamples(), "json") }
func FuzzPajek(f *testing.F)        { fuzz(f, pajekSamples(), "pajek") }
func FuzzMatrixMarket(f *testing.F) { fuzz(f, marketSamples(), "mtx") }
func FuzzLEDA(f *testing.F)         { fuzz(f, ledaSamples(), "leda") }
func FuzzSIF(f *testing.F)          { fuzz(f, sifSamples(), "sif", "adjlist") }
func FuzzORCA(f *testing.F)         { fuzz(f, orcaSamples(), "orca", "fanmod") }
func FuzzGraph6(f *testing.F)       { fuzz(f, graph6Samples(), "graph6") }
func FuzzMatrix(f *testing.F)       { fuzz(f, matrixSamples(), "matrix", "adjacency", "biadjacency") }
func FuzzNumPy(f *testing.F)        { fuzz(f, npySamples(), "npy", "matrix", "edges", "biadjacency") }
func FuzzLayouts(f *testing.F)      { fuzz(f, layoutSamples(), "multiplex", "bipartite", "edge-index") }
func FuzzBlocks(f *testing.F)       { fuzz(f, append(tveSamples(), ginSamples()...), "tve", "gin") }

// fuzzMember changes one member of an archive, as nearly any change to the archive
// itself would only spoil its checksum.
func fuzzMember(f *testing.F, seeds []sample) {
	var archives [][]string
	for _, s := range seeds {
		r, err := zip.NewReader(strings.NewReader(s.in), int64(len(s.in)))
		if err != nil {
			continue
		}
		var members []string
		for i, member := range r.File {
			at, _ := member.DataOffset()
			content := s.in[at:][:member.UncompressedSize64] // they are stored
			members = append(members, member.Name, content)
			f.Add(uint8(len(archives)), uint8(i), content, uint8(0))
		}
		archives = append(archives, members)
	}
	f.Fuzz(func(t *testing.T, archive, member uint8, content string, flags uint8) {
		members := slices.Clone(archives[int(archive)%len(archives)])
		members[(2*int(member)+1)%len(members)] = content
		res, err := sample{in: zipped(t, members...), opts: fuzzOptions("", flags)}.read(t)
		checkSound(t, res, err)
	})
}

func FuzzNumPyArchive(f *testing.F) { fuzzMember(f, npzSamples(f)) }
func FuzzZip(f *testing.F)          { fuzzMember(f, zipSamples(f)) }
func FuzzWorkbook(f *testing.F)     { fuzzMember(f, workbookSamples(f)) }

func FuzzOGB(f *testing.F) {
	f.Add("0,1\n1,0\n0,2\n", "2\n3\n", "2\n1\n", "0,1\n0,2\n0,1\n0,1\n0,1\n", "3\n4\n3\n")
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, edges, vertexCounts, edgeCounts, vertexFeatures, edgeFeatures string) {
		write(t, dir, "edge.csv", edges)
		write(t, dir, "num-node-list.csv", vertexCounts)
		write(t, dir, "num-edge-list.csv", edgeCounts)
		write(t, dir, "node-feat.csv", vertexFeatures)
		write(t, dir, "edge-feat.csv", edgeFeatures)
		res, _, err := read.Inspect(t.Context(), []string{dir}, read.Options{VertexAttr: "feat2", EdgeAttr: "feat1"})
		checkSound(t, res, err)
	})
}

func FuzzNodes(f *testing.F) {
	for _, s := range nodesSamples() {
		f.Add(s.in, s.nodes, s.opts.VertexName, s.opts.VertexAttr, s.opts.NodesByRow)
	}
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, in, nodes, name, attr string, byRow bool) {
		opts := read.Options{Nodes: write(t, dir, "nodes", nodes), VertexName: name, VertexAttr: attr, NodesByRow: byRow}
		res, err := sample{in: in, opts: opts}.read(t)
		checkSound(t, res, err)
	})
}

func FuzzTU(f *testing.F) {
	f.Add("1, 2\n2, 1\n", "1\n1\n2\n", "0\n1\n0\n", "3\n4\n")
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, edges, indicator, vertexLabels, edgeLabels string) {
		write(t, dir, "D_A.txt", edges)
		write(t, dir, "D_graph_indicator.txt", indicator)
		write(t, dir, "D_node_labels.txt", vertexLabels)
		write(t, dir, "D_edge_labels.txt", edgeLabels)
		res, err := read.File(t.Context(), dir, read.Options{})
		checkSound(t, res, err)
	})
}

// A space before each line changes nothing but keeps it off the fast path, so
// both paths must make the same of any lines.
func FuzzFastPath(f *testing.F) {
	f.Add("1 2 3\n007 7\n123456789 1234567890 -1\r\n0 0 x y\n", uint8(0), false)
	f.Add("1,2,3\n12345678, 87654321,4,\n5,6,,7\n", uint8(1), true)
	f.Add("1\t2\t3\n4\t 5 \t6\r7\t8\n", uint8(2), true)
	f.Fuzz(func(t *testing.T, lines string, style uint8, labelled bool) {
		if strings.ContainsAny(lines, "\"\x1a") {
			t.Skip("a space would go inside quotes, or keep Ctrl-Z from ending the file")
		}
		sep := string(" ,\t"[style%3])
		opts := read.Options{Format: "edges", Header: read.No, Delimiter: sep, SourceColumn: "1", TargetColumn: "2", Directed: read.Yes}
		if labelled {
			opts.EdgeAttr = "3"
		}
		padding := strings.Repeat("1"+sep+"2"+sep+"3\n", 8)
		var got [2]string
		for i, in := range []string{lines, strings.ReplaceAll("\n"+lines, "\n", "\n ")[1:]} {
			if res, err := (sample{in: padding + in + "\n" + padding, opts: opts}).read(t); err != nil {
				got[i] = err.Error()
			} else {
				got[i] = showAll(res)
			}
		}
		if got[0] != got[1] {
			t.Errorf("the fast path gives %q, and the general one %q", got[0], got[1])
		}
	})
}
