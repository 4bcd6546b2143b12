package formats

import (
	"cmp"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// GIN reads the blocks of GIN and DGCNN: the number of graphs; for each, a line
// "vertices class"; and for each vertex, a line of its tag, its degree, its
// neighbours from 0, and any features. The tags are colours.
func GIN(s *text.Stream, _ draft.Request) (*draft.File, error) {
	l, f := &lines{Stream: s, comments: "#%"}, &draft.File{Collection: true}
	if !l.next() || len(l.words) != 1 {
		return nil, l.Errorf("the first line is just the number of graphs")
	}
	graphs, err := l.size(l.words[0], "graphs")
	for ; err == nil && l.next(); graphs-- {
		if graphs == 0 {
			return nil, l.Errorf("there are more than the %d graphs declared", len(f.Graphs))
		}
		var g *draft.Graph
		g, err = ginBlock(l)
		f.Graphs = append(f.Graphs, g)
	}
	if err == nil && graphs > 0 {
		err = l.Errorf("the file ends after %d of the %d graphs declared", len(f.Graphs), int64(len(f.Graphs))+graphs)
	}
	return f, cmp.Or(err, l.Err())
}

func ginBlock(l *lines) (*draft.Graph, error) {
	order, err := l.size(l.words[0], "vertices")
	if err != nil || len(l.words) != 2 {
		return nil, l.Errorf("a graph starts with its number of vertices and its class, not %s", text.Quote(l.line))
	}
	g := &draft.Graph{Vertices: int(order), Listed: true, BothWays: true, VertexColour: "label"}
	tags := g.VertexAttrs.Named(g.VertexColour, "tag")
	for v := range int32(order) {
		if !l.next() {
			return nil, l.Errorf("the file ends after %d of a graph's %d vertices", v, order)
		}
		degree, ok := text.Natural(l.words[min(1, len(l.words)-1)])
		if !ok || degree > int64(len(l.words)-2) {
			return nil, l.Errorf("a vertex has a tag, a degree and so many neighbours, but the line is %s", text.Quote(l.line))
		}
		tags.Set(int(v), string(l.words[0]))
		for _, word := range l.words[2 : 2+degree] {
			u, err := l.vertex(word, 0, order)
			if err != nil {
				return nil, err
			}
			g.Add(v, u)
		}
	}
	return g, nil
}
