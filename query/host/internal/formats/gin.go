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
	declared, err := l.size(l.words[0], "graphs")
	g := &draft.Graph{Listed: true, BothWays: true, VertexColour: "label"}
	var tags draft.Codes
	for err == nil && l.next() {
		if int64(len(g.Members)) == declared {
			return nil, l.Errorf("there are more than the %d graphs declared", declared)
		}
		err = ginBlock(l, g, &tags)
	}
	if err == nil && int64(len(g.Members)) < declared {
		err = l.Errorf("the file ends after %d of the %d graphs declared", len(g.Members), declared)
	}
	tags.MoveTo(g.VertexAttrs.Named(g.VertexColour, "tag"))
	if g.Members != nil {
		f.Graphs = append(f.Graphs, g)
	}
	return f, cmp.Or(err, l.Err())
}

// ginBlock adds a member to the union.
func ginBlock(l *lines, g *draft.Graph, tags *draft.Codes) error {
	order, err := l.size(l.words[0], "vertices")
	if err != nil || len(l.words) != 2 {
		return l.Errorf("a graph starts with its number of vertices and its class, not %s", text.Quote(l.line))
	}
	first := int32(g.Vertices)
	for v := range int32(order) {
		if !l.next() {
			return l.Errorf("the file ends after %d of a graph's %d vertices", v, order)
		}
		degree, ok := text.Natural(l.words[min(1, len(l.words)-1)])
		if !ok || degree > int64(len(l.words)-2) {
			return l.Errorf("a vertex has a tag, a degree and so many neighbours, but the line is %s", text.Quote(l.line))
		}
		tags.Set(int(first+v), l.words[0])
		for _, word := range l.words[2 : 2+degree] {
			u, err := l.vertex(word, 0, order)
			if err != nil {
				return err
			}
			g.Add(first+v, first+u)
		}
	}
	g.Vertices += int(order)
	g.EndMember("")
	return nil
}
