package formats

import (
	"cmp"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// TVE reads the lines of graph mining and matching programs: "t ..." starts a graph,
// "v id label ..." declares a vertex, and "e source target [label]" an edge. The
// labels are colours.
func TVE(s *text.Stream, _ draft.Request) (*draft.File, error) {
	t := tve{lines: lines{Stream: s, comments: "#%"}, f: &draft.File{}}
	for t.next() {
		if err := t.item(); err != nil {
			return nil, err
		}
	}
	if err := cmp.Or(t.Err(), t.finish()); err != nil {
		return nil, err
	}
	if len(t.f.Graphs) == 0 {
		return nil, t.Errorf("there is no line t or v, and so no graph")
	}
	return t.f, nil
}

type tve struct {
	lines
	f     *draft.File
	b     *draft.Builder // nil between graphs
	sizes [2]int64       // the numbers on its line t
	start int            // that line
}

func (t *tve) item() error {
	key, words := string(t.words[0]), t.words[1:]
	if key == "t" {
		if err := t.finish(); err != nil || len(words) == 2 && string(words[1]) == "-1" { // gSpan's end of the file
			return err
		}
	}
	if t.b == nil {
		t.b, t.sizes, t.start = &draft.Builder{}, [2]int64{}, t.Lines()
	}
	var row, ends int
	var err error
	attrs, colour := &t.b.VertexAttrs, &t.b.VertexColour
	switch {
	case key == "t" && len(words) > 1 && string(words[0]) == "#":
		t.b.Name = string(words[1])
		return nil
	case key == "t":
		for i := 0; i < len(words) && len(words) == 2; i++ {
			t.sizes[i], _ = text.Natural(words[i])
		}
		return nil
	case key == "v" && len(words) > 0:
		ends = 1
		row, err = t.b.Vertex(string(words[0]))
	case key == "e" && len(words) > 1:
		ends, attrs, colour = 2, &t.b.EdgeAttrs, &t.b.EdgeColour
		row, err = t.b.Edge(string(words[0]), string(words[1]), t.Lines())
	default:
		return t.Errorf(`expected "t", "v id label" or "e source target", but found %s`, text.Quote(t.line))
	}
	if err != nil {
		return t.Errorf("%w", err)
	}
	if len(words) > ends {
		*colour = "label"
		attrs.Named(*colour).Set(row, string(words[ends]))
	}
	return nil
}

// finish ends the current graph. Its line t may be "t vertices edges" or "t id vertices".
func (t *tve) finish() error {
	if t.b == nil {
		return nil
	}
	if n, m := int64(t.b.Vertices), int64(t.b.EdgeCount()); t.sizes[1] > 0 && t.sizes != [2]int64{n, m} && t.sizes[1] != n {
		return text.Errorf(t.start, "the graph is declared with %d and %d, but has %d vertices and %d edges", t.sizes[0], t.sizes[1], n, m)
	}
	g, err := t.b.Finish(func(line int) int { return line })
	t.f.Graphs, t.b = append(t.f.Graphs, g), nil
	return err
}
