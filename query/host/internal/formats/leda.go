package formats

import (
	"bytes"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// LEDA reads the native format of the LEDA library: a header, the direction
// (-1 directed, -2 undirected; old files lack it), the vertices' labels, and
// edges as "source target reversal |{label}|".
func LEDA(s *text.Stream, _ draft.Request) (*draft.File, error) {
	l, g := &lines{Stream: s, comments: "#"}, &draft.Graph{Direction: draft.Directed, Listed: true}
	g.IDs.First = 1
	if !l.next() || !bytes.EqualFold(l.words[0], []byte("LEDA.GRAPH")) {
		return nil, l.Errorf("a LEDA file starts with LEDA.GRAPH")
	}
	for range 3 { // the types of the two kinds of label, and what follows
		if !l.next() {
			return nil, l.Errorf("the file ends inside its header")
		}
	}
	if word := string(l.words[0]); word == "-1" || word == "-2" {
		if word == "-2" {
			g.Direction = draft.Undirected
		}
		if !l.next() {
			return nil, l.Errorf("the file ends before the number of vertices")
		}
	}
	vertices, err := ledaSection(l, "vertices", &g.VertexAttrs, func() error { return nil })
	if err != nil {
		return nil, err
	}
	g.Vertices = int(vertices)
	if !l.next() {
		return nil, l.Errorf("the file ends before the number of edges")
	}
	edges, err := ledaSection(l, "edges", &g.EdgeAttrs, func() error {
		from, to, err := l.ends(1, vertices)
		g.Add(from, to)
		return err
	})
	if err == nil && l.next() {
		err = l.Errorf("there are more than the %d edges declared", edges)
	}
	if err == nil {
		err = l.Err()
	}
	return draft.One(g), err
}

// ledaSection reads a count at the current line, and that many lines with labels.
func ledaSection(l *lines, things string, attrs *draft.Attrs, each func() error) (int64, error) {
	n, err := l.size(l.words[0], things)
	if err != nil {
		return 0, err
	}
	for i := range n {
		if !l.next() {
			return 0, l.Errorf("the file ends after %d of the %d %s declared", i, n, things)
		}
		if err := each(); err != nil {
			return 0, err
		}
		_, label, opens := bytes.Cut(l.line, []byte("|{"))
		end := bytes.LastIndex(label, []byte("}|"))
		switch {
		case end > 0:
			attrs.Named("label").Set(int(i), string(bytes.TrimSpace(label[:end])))
		case end < 0 && (opens || things == "vertices"):
			return 0, l.Errorf("expected a label in |{ and }|, but found %s", text.Quote(l.line))
		}
	}
	return n, nil
}
