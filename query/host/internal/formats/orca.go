package formats

import (
	"orbitcat/query/host/internal/adjacency"
	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// ORCA reads the numbers of vertices and edges, and then the two ends of each
// edge, counted from 0. A strict request reads as ORCA does: line ends do not
// matter, loops and repeats are errors, and what follows the last edge is left.
func ORCA(s *text.Stream, req draft.Request) (*draft.File, error) {
	r := orcaReader{lines: lines{Stream: s, comments: "#%"}, strict: req.Strict}
	var sizes [2]int64
	for i, things := range []string{"vertices", "edges"} {
		word, err := r.word()
		if err == nil && word == nil {
			err = r.Errorf("ORCA's input starts with the numbers of vertices and edges")
		}
		if err == nil {
			sizes[i], err = r.size(word, things)
		}
		if err != nil {
			return nil, err
		}
	}
	g, sizeLine := &draft.Graph{}, r.Lines()
	if err := r.edges(g, sizes[0], sizes[1]); err != nil {
		return nil, err
	}
	f := draft.One(g)
	if word, err := r.word(); err != nil {
		return nil, err
	} else if word != nil && !r.strict {
		return nil, r.Errorf("there are more than the %d edges declared", sizes[1])
	} else if word != nil {
		f.Noticef("line %d and all below it are ignored, as only %d edges are declared", r.Lines(), sizes[1])
	}
	return f, declare(g, sizes[0], g.EdgeCount(), sizeLine)
}

type orcaReader struct {
	lines
	strict bool
	taken  int // words of the line
}

// word returns the next word, or nil at the end.
func (r *orcaReader) word() ([]byte, error) {
	if r.taken == len(r.words) {
		r.taken = 0
		if !r.next() {
			r.words = nil
			return nil, r.Err()
		}
		if !r.strict && len(r.words) != 2 {
			return nil, r.Errorf("each line of ORCA's input has two numbers, but this is %s", text.Quote(r.line))
		}
	}
	r.taken++
	return r.words[r.taken-1], nil
}

func (r *orcaReader) edges(g *draft.Graph, vertices, edges int64) error {
	for i := range edges {
		var ends [2]int32
		plain := false
		if r.taken == len(r.words) {
			ends, plain = r.Pair(int32(vertices))
		}
		for side := 0; side < len(ends) && !plain; side++ {
			word, err := r.word()
			if err == nil && word == nil {
				err = r.Errorf("the file ends after %d of the %d edges declared", i, edges)
			}
			if err == nil {
				ends[side], err = r.vertex(word, 0, vertices)
			}
			if err != nil {
				return err
			}
		}
		g.Add(ends[0], ends[1])
		if r.strict {
			g.NoteLine(int(i), r.Lines())
		}
	}
	return nil
}

// FANMOD reads lines of "source target", followed by the edge's colour, by the
// two vertices' colours, or by those and then the edge's.
func FANMOD(s *text.Stream, _ draft.Request) (*draft.File, error) {
	l, g := lines{Stream: s, comments: "#%"}, &draft.Graph{}
	var ids draft.Interner
	colours := make(map[string]string)
	for l.next() {
		if len(l.words) < 2 || len(l.words) > 5 {
			return nil, l.Errorf("a line of FANMOD's input has 2 to 5 numbers, but this has %d", len(l.words))
		}
		for _, word := range l.words {
			if _, ok := text.Natural(word); !ok {
				return nil, l.Errorf("%s is not a whole number", text.Quote(word))
			}
		}
		position := g.Add(ids.Number(l.words[0]), ids.Number(l.words[1]))
		if len(l.words)%2 == 1 {
			g.EdgeColour = "colour"
			g.EdgeAttrs.Named(g.EdgeColour).Set(position, string(l.words[len(l.words)-1]))
		}
		for side := 0; side < 2 && len(l.words) >= 4; side++ {
			id, colour := l.words[side], l.words[2+side]
			if had, ok := colours[string(id)]; !ok {
				colours[string(id)] = string(colour)
			} else if had != string(colour) {
				return nil, l.Errorf("vertex %s has colour %s here, but %s above", id, colour, had)
			}
		}
	}
	g.Vertices, g.IDs = ids.Len(), adjacency.Names{Text: ids.Strings()}
	g.OrderByValue()
	for v, id := range g.IDs.Text {
		if colour, ok := colours[id]; ok {
			g.VertexColour = "colour"
			g.VertexAttrs.Named(g.VertexColour).Set(v, colour)
		}
	}
	return draft.One(g), l.Err()
}
