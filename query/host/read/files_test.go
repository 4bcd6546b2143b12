package read_test

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"orbitcat/query/host"
	"orbitcat/query/host/read"
)

func gzipped(t testing.TB, text string) string {
	t.Helper()
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	if _, err := io.WriteString(w, text); errors.Join(err, w.Close()) != nil {
		t.Fatal("cannot compress")
	}
	return b.String()
}

func textSamples() []sample {
	return slices.Concat(edgeListSamples(), layoutSamples(), gmlSamples(), graphMLSamples(), gexfSamples(), jsonSamples(), pajekSamples(),
		marketSamples(), ledaSamples(), sifSamples(), orcaSamples(), tveSamples(), ginSamples(), graph6Samples(), matrixSamples(), nodesSamples())
}

// Every sample of text must give the same graph however it is saved.
func TestFilesAsPeopleSaveThem(t *testing.T) {
	packer, err := zstd.NewWriter(nil)
	if err != nil {
		t.Fatal(err)
	}
	encoded := func(e encoding.Encoding) func(string) string {
		return func(s string) string {
			if out, err := e.NewEncoder().String(s); err == nil {
				return out
			}
			return s
		}
	}
	lineEnds := func(end string) func(string) string {
		return strings.NewReplacer("\r\n", end, "\n", end).Replace
	}
	for name, save := range map[string]func(string) string{
		"mark":      func(s string) string { return "\ufeff" + s },
		"UTF-16":    encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 BE": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"1252":      encoded(charmap.Windows1252),
		"CRLF":      lineEnds("\r\n"),
		"CR":        lineEnds("\r"),
		"gzip":      func(s string) string { return gzipped(t, s) },
		"zstd":      func(s string) string { return string(packer.EncodeAll([]byte(s), nil)) },
	} {
		t.Run(name, func(t *testing.T) {
			samples := append(textSamples(), sample{in: "Zoë,“b”\n", want: "Zoë “b” | Zoë-“b”"})
			samples = slices.DeleteFunc(samples, func(s sample) bool { return strings.Contains(s.in, "ISO-8859-2") })
			for i := range samples {
				s := &samples[i]
				s.in, s.notice = save(s.in), strings.TrimPrefix(s.notice, "-")
				if s.nodes != "" {
					s.nodes = save(s.nodes)
				}
			}
			check(t, samples)
		})
	}
}

func TestEncodingsAndArchives(t *testing.T) {
	whole := gzipped(t, strings.Repeat("1 2\n", 1000))
	check(t, []sample{
		{in: "\xb3 b\n", want: "³ b | ³-b", notice: "Windows-1252"},
		{in: "\xb3 b\n", opts: read.Options{Encoding: "windows-1250"}, want: "ł b | ł-b", notice: "-"},
		{in: "a b\n\xb3 b\n", opts: read.Options{Encoding: "UTF-8"}, err: "line 2: the text is not valid UTF-8"},
		{in: "é \xe9x\n", want: "é éx | é-éx"},
		{in: "\x95\x5c,\x83\x7c\n", opts: read.Options{Encoding: "Shift_JIS"}, want: "表 ポ | 表-ポ", notice: "-"},
		{in: "\xd6\xd0,\xce\xc4\n", opts: read.Options{Encoding: "gbk"}, want: "中 文 | 中-文"},
		{in: "\xc7\xd1,a\n", opts: read.Options{Encoding: "cp949"}, want: "한 a | 한-a"},
		{in: "a,b\n\x95,\xff\n", opts: read.Options{Encoding: "shift_jis"}, err: "line 2: the text is not valid in the encoding that was named"},
		{in: "\x1b[1ma,b\n", want: "\x1b[1ma b | \x1b[1ma-b"},
		{in: gzipped(t, "1 2\n") + "\x00\x00\x00" + gzipped(t, "2 3\n") + "\x00\x00", want: n123},
		{in: "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n", err: "Git LFS pointer"},
		{in: "MATLAB 5.0 MAT-file\x00", err: "a MATLAB file: save"},
		{in: "PAR1\x15\x04\x00", err: "the Parquet file is damaged"},
		{in: "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\x00", err: "an old Excel workbook"},
		{in: whole[:len(whole)-4], err: "the gzip data are truncated"},
		{in: whole[:len(whole)-8] + "abcdefgh", err: "the gzip data are damaged"},
		{in: "PK\x03\x04", err: "zip archive"},
	})
}

func TestLimits(t *testing.T) {
	megabyte := gzipped(t, strings.Repeat("# "+strings.Repeat("x", 1021)+"\n", 1024))
	for _, s := range []sample{
		{in: gzipped(t, strings.Repeat("1 2\n", 50)) + strings.Repeat(megabyte, 1000), err: "100 times their size; if that is right, decompress the file first"},
		{in: "1 2\n" + strings.Repeat("x", 17<<20), err: "line 2: the line is longer than the limit"},
		{in: "graph " + strings.Repeat("[ a ", 1000), err: "nested deeper"},
		{in: "<graphml>" + strings.Repeat("<a>", 1000), err: "nested deeper"},
		{in: `{"nodes":` + strings.Repeat("[", 1000), err: "nested deeper"},
		{in: "*Vertices 2000000000\n", err: "line 1: 2000000000 vertices are declared"},
		{in: "*Vertices 99999999999999\n", err: "line 1: 99999999999999 vertices are declared"},
		{in: strings.Repeat("*Vertices 4000000\n", 100), err: "vertices are declared"},
		{in: "2000000000 1\n0 1\n", err: "vertices are declared"},
		{in: "3 2000000000\n0 1\n", opts: read.Options{Format: "orca"}, err: "ends after 1 of"},
		{in: "%%MatrixMarket matrix coordinate pattern general\n2000000000 2000000000 1\n1 2\n", err: "line 2: 2000000000 vertices"},
		{in: "%%MatrixMarket matrix array real general\n2000000000 2000000000\n1\n", err: "ends after 1 of"},
		{name: "g.s6", in: ":~~~~~~~~\n", err: "vertices are declared"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		check(t, []sample{s})
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; used > 4<<20+5*uint64(len(s.in)) {
			t.Errorf("%.40q: refusing it took %d bytes", s.in, used)
		}
	}
}

// What takes many bytes to say little may compress far better than a bomb of edges is allowed to.
func TestWordyFilesMayGrowFurther(t *testing.T) {
	padding := strings.Repeat(gzipped(t, strings.Repeat(" ", 1<<20)), 40)
	check(t, []sample{
		{in: gzipped(t, "graph [ node [ id 1 ]") + padding + gzipped(t, "]"), want: "1 |"},
	})
}

func TestWideRowsAreRefused(t *testing.T) {
	wide := strings.Repeat("7 ", 1<<16+1)
	check(t, []sample{
		{in: wide, opts: read.Options{Format: "edges"}, err: "line 1: the row has more than the limit of 65536"},
		{in: "1 2", nodes: wide, err: "line 1: the row has more than the limit of 65536"},
		{in: strings.Repeat(wide, 16), err: "line 1: the row has more than the limit of 1048576"},
	})
}

func TestSeveralFilesShareColours(t *testing.T) {
	dir := t.TempDir()
	paths := []string{write(t, dir, "one", "a b y\n"), write(t, dir, "none", ""), write(t, dir, "two", gzipped(t, "1 2 x\n2 3 z\n"))}
	res, err := read.Files(t.Context(), paths, read.Options{EdgeAttr: "3", Checksums: true})
	if err != nil {
		t.Fatal(err)
	}
	if got := showAll(res); got != "a b | a-b:y / | / 1 2 3 | 1-2:x 2-3:z" || !res.Collection || !slices.Equal(res.Names, paths) {
		t.Errorf("got %s, named %v", got, res.Names)
	}
	for _, g := range res.Graphs {
		if !slices.Equal(g.EdgeLabels(), []string{"x", "y", "z"}) {
			t.Errorf("got the labels %v", g.EdgeLabels())
		}
	}
	if got, want := res.Inputs[2].SHA256, fmt.Sprintf("%x", sha256.Sum256([]byte(gzipped(t, "1 2 x\n2 3 z\n")))); got != want {
		t.Errorf("got the checksum %s, want %s", got, want)
	}
	bad := write(t, dir, "bad", "1 2\n3\n")
	if _, err := read.Files(t.Context(), append(paths, bad, dir+"/absent"), read.Options{}); err == nil || !strings.HasPrefix(err.Error(), bad+": line 2: ") {
		t.Errorf("got %v", err)
	}
}

func TestTUDataSet(t *testing.T) {
	dir := t.TempDir()
	edges := write(t, dir, "D_A.txt", "1, 2\n2, 1\n5, 4\n4, 5\n")
	indicator := write(t, dir, "D_graph_indicator.txt", "1\n1\n2\n3\n3\n")
	write(t, dir, "D_node_labels.txt.gz", gzipped(t, "0\n1\n2\n0\n0\n"))
	write(t, dir, "D_edge_labels.txt", "7\n7\n8\n8\n")
	for _, paths := range [][]string{{dir}, {edges}, {strings.TrimSuffix(edges, "_A.txt")}, {indicator, edges, write(t, dir, "README.txt", "About")}} {
		res, err := read.Files(t.Context(), paths, read.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := showAll(res); got != "1:0 2:1 | 1-2:7 / 3:2 | / 4:0 5:0 | 4-5:8" || !slices.Equal(res.Names, []string{"1", "2", "3"}) || res.Notices != nil {
			t.Errorf("%v: got %s, named %v, with %v", paths, got, res.Names, res.Notices)
		}
	}
	for _, c := range [][3]string{
		{"D_edge_labels.txt", "7\n", "D_edge_labels.txt: there are 1 labels for 4 edges"},
		{"D_A.txt", "1, 2\n2, 3\n", "D_A.txt: line 2: the edge 2, 3 joins graph 1 to graph 2"},
	} {
		write(t, dir, c[0], c[1])
		if _, err := read.File(t.Context(), dir, read.Options{}); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("got %v, want %s", err, c[2])
		}
	}
}

func TestOGBDataSet(t *testing.T) {
	dir := t.TempDir()
	edges := write(t, dir, "edge.csv.gz", gzipped(t, "0,1\n1,0\n2,1\n"))
	counts := write(t, dir, "num-edge-list.csv", "2\n0\n1\n")
	write(t, dir, "num-node-list.csv", "2\n1\n3\n")
	write(t, dir, "node-feat.csv", "0,6\n0,7\n0,6\n0,8\n0,6\n0,6\n")
	write(t, dir, "edge-feat.csv", "1\n1\n2\n")
	for _, paths := range [][]string{{dir}, {edges}, {counts, edges}} {
		res, err := read.Files(t.Context(), paths, read.Options{VertexAttr: "feat2", EdgeAttr: "feat1"})
		if err != nil {
			t.Fatal(err)
		}
		if got := showAll(res); got != "0:6 1:7 | 0-1:1 / 0:6 | / 0:8 1:6 2:6 | 1-2:2" || res.Notices != nil {
			t.Errorf("%v: got %s, with %v", paths, got, res.Notices)
		}
	}
	for _, c := range [][3]string{
		{"node-feat.csv", "0,6\n", "there are 1 rows for 6 vertices"},
		{"num-node-list.csv", "2\n1\n2\n", "has an end outside the 2 vertices of graph 3"},
		{"num-edge-list.csv", "2\n0\n2\n", "there are 3 edges, but num-edge-list.csv declares 4"},
	} {
		write(t, dir, c[0], c[1])
		if _, err := read.File(t.Context(), dir, read.Options{VertexAttr: "feat2"}); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("got %v, want %s", err, c[2])
		}
	}
}

func TestEdgesAreKeptInOrder(t *testing.T) {
	res, err := sample{in: "4 2\n3 1\n0 1\n", opts: read.Options{Format: "orca", KeepEdges: true}}.read(t)
	if err != nil {
		t.Fatal(err)
	}
	if want := []host.Edge{{From: 3, To: 1, Colour: 1}, {From: 0, To: 1, Colour: 1}}; !slices.Equal(res.Edges, want) {
		t.Errorf("got %v, want %v", res.Edges, want)
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := read.From(ctx, strings.NewReader("1 2\n"), "g", read.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
