package read_test

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"orbitcat/query/host"
	"orbitcat/query/host/read"
)

// A sample is a file and what must be made of it.
type sample struct {
	name  string // of the file; by default "g"
	in    string
	nodes string // the text of the table of vertices
	opts  read.Options

	want   string // the graphs as show writes them, joined by " / "
	notice string // a part of the notices; "-" if there must be none
	err    string // a part of the error
}

// show writes the vertices in order, then "|", then the edges as a-b or a>b.
// Each has ":label" if there are several colours.
func show(g *host.Graph) string {
	var words []string
	label := func(labels []string, i uint16) string {
		if len(labels) == 1 {
			return ""
		}
		return ":" + labels[i]
	}
	for v := range int32(g.Len()) {
		words = append(words, g.Name(v)+label(g.VertexLabels(), g.Colour(v)))
	}
	words = append(words, "|")
	for v := range int32(g.Len()) {
		out, _ := g.Arcs(v)
		for i, u := range g.Neighbours(v) {
			switch {
			case g.Directed() && out[i] != 0:
				words = append(words, g.Name(v)+">"+g.Name(u)+label(g.EdgeLabels(), out[i]-1))
			case !g.Directed() && v < u:
				words = append(words, g.Name(v)+"-"+g.Name(u)+label(g.EdgeLabels(), out[i]-1))
			}
		}
	}
	return strings.Join(words, " ")
}

func showAll(res *read.Result) string {
	var graphs []string
	for _, g := range res.Graphs {
		graphs = append(graphs, show(g))
	}
	return strings.Join(graphs, " / ")
}

// write makes a file in the folder, and returns its path.
func write(t testing.TB, dir, name, text string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func (s sample) read(t *testing.T) (*read.Result, error) {
	t.Helper()
	if s.nodes != "" {
		s.opts.Nodes = write(t, t.TempDir(), cmp.Or(s.opts.Nodes, "nodes"), s.nodes)
	}
	return read.From(t.Context(), strings.NewReader(s.in), cmp.Or(s.name, "g"), s.opts)
}

func check(t *testing.T, samples []sample) {
	t.Helper()
	for _, s := range samples {
		res, err := s.read(t)
		if err != nil || s.err != "" {
			if err == nil {
				t.Errorf("%.100q %q: got %.200s, want the error %q", s.in, s.nodes, showAll(res), s.err)
			} else if s.err == "" || !strings.Contains(err.Error(), s.err) {
				t.Errorf("%.100q %q: got the error %q, want %q", s.in, s.nodes, err, cmp.Or(s.err, s.want))
			}
			continue
		}
		if got := showAll(res); got != s.want {
			t.Errorf("%.100q %q:\n got %s\nwant %s", s.in, s.nodes, got, s.want)
		}
		if got := strings.Join(res.Notices, "\n"); s.notice == "-" && got != "" || s.notice != "-" && !strings.Contains(got, s.notice) {
			t.Errorf("%.100q %q: got the notices %q, want %q", s.in, s.nodes, got, s.notice)
		}
	}
}
