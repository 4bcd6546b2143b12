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
	if err := cmp.Or(t.Err(), t.endGraph()); err != nil {
		return nil, err
	}
	t.endUnion()
	if len(t.f.Graphs) == 0 {
		return nil, t.Errorf("there is no line t or v, and so no graph")
	}
	return t.f, nil
}

type tve struct {
	lines
	f *draft.File

	// The union that is being read. Until its graph ends, an edge has ids for its ends.
	union                    draft.Graph
	ids                      draft.Dictionary
	uses                     []tveUse // by id
	vertexIDs                []int32
	vertexLabels, edgeLabels draft.Codes

	// Its last graph.
	start int // the line at which it starts, or 0 between graphs
	name  string
	sizes [2]int64 // the numbers on its line t
}

// A tveUse is what the latest graph that has an id knows of it.
type tveUse struct {
	line   int   // at which it was first met
	vertex int32 // or -1 while it is undeclared
}

func (t *tve) item() error {
	key, words := string(t.words[0]), t.words[1:]
	if key == "t" {
		if err := t.endGraph(); err != nil || len(words) == 2 && string(words[1]) == "-1" { // gSpan's end of the file
			return err
		}
	}
	if key == "x" && t.start != 0 { // gSpan lists the graphs in which it found the pattern
		return nil
	}
	if t.start == 0 {
		t.start, t.name, t.sizes = t.Lines(), "", [2]int64{}
	}
	switch {
	case key == "t" && len(words) > 1 && string(words[0]) == "#":
		t.name = string(words[1])
	case key == "t":
		for i := 0; i < len(words) && len(words) == 2; i++ {
			t.sizes[i], _ = text.Natural(words[i])
		}
	case key == "v" && len(words) > 0:
		id := t.id(words[0])
		if t.uses[id].vertex >= 0 {
			return t.Errorf("the node id %s is declared twice", text.Quote(words[0]))
		}
		if len(words) > 1 {
			t.vertexLabels.Set(t.union.Vertices, words[1])
		}
		t.uses[id].vertex, t.vertexIDs = int32(t.union.Vertices), append(draft.Room(t.vertexIDs, 1), id)
		t.union.Vertices++
	case key == "e" && len(words) > 1:
		position := t.union.Add(t.id(words[0]), t.id(words[1]))
		if len(words) > 2 {
			t.edgeLabels.Set(position, words[2])
		}
	default:
		return t.Errorf(`expected "t", "v id label" or "e source target", but found %s`, text.Quote(t.line))
	}
	return nil
}

// id returns the number of a vertex's id, and notes that the current graph has it.
func (t *tve) id(word []byte) int32 {
	id := t.ids.Number(word)
	if int(id) == len(t.uses) {
		t.uses = append(draft.Room(t.uses, 1), tveUse{})
	}
	if t.uses[id].line < t.start {
		t.uses[id] = tveUse{line: t.Lines(), vertex: -1}
	}
	return id
}

// endGraph ends the current graph. Its line t may be "t vertices edges" or "t id vertices".
func (t *tve) endGraph() error {
	if t.start == 0 {
		return nil
	}
	before := t.union.Before(len(t.union.Members))
	n, m := int64(t.union.Vertices)-int64(before.Vertices), int64(t.union.EdgeCount())-int64(before.Edges)
	if t.sizes[1] > 0 && t.sizes != [2]int64{n, m} && t.sizes[1] != n {
		return text.Errorf(t.start, "the graph is declared with %d and %d, but has %d vertices and %d edges", t.sizes[0], t.sizes[1], n, m)
	}
	for i := range m {
		e := &t.union.Edges[0][int64(before.Edges)+i]
		for _, end := range [2]*int32{&e.From, &e.To} {
			use := t.uses[*end]
			if use.vertex < 0 {
				return text.Errorf(use.line, "an edge names the node %s, which is not declared", text.Quote(t.ids.At(*end)))
			}
			*end = use.vertex
		}
	}
	t.start = 0
	t.union.EndMember(t.name)
	if t.union.Full() {
		t.endUnion()
	}
	return nil
}

func (t *tve) endUnion() {
	g := t.union
	if g.Members == nil {
		return
	}
	g.Listed = true
	g.SetIDs(&t.ids.Interner, t.vertexIDs)
	if !t.vertexLabels.Empty() {
		g.VertexColour = "label"
		t.vertexLabels.MoveTo(g.VertexAttrs.Named("label"))
	}
	if !t.edgeLabels.Empty() {
		g.EdgeColour = "label"
		t.edgeLabels.MoveTo(g.EdgeAttrs.Named("label"))
	}
	t.f.Graphs = append(t.f.Graphs, &g)
	t.union, t.ids, t.uses, t.vertexIDs = draft.Graph{}, draft.Dictionary{}, t.uses[:0], t.vertexIDs[:0]
}
