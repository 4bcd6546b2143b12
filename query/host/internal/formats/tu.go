package formats

import (
	"bytes"
	"fmt"
	"strconv"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// The endings of the names of a TU data set's files.
const (
	TUEdges      = "_A.txt"
	TUIndicator  = "_graph_indicator.txt"
	TUNodeLabels = "_node_labels.txt"
	TUEdgeLabels = "_edge_labels.txt"
)

// An Opener calls read on a data set's file with the given ending, if there
// is one, and adds the file's name to any error.
type Opener func(ending string, read func(*text.Stream) error) error

// TU reads a data set of the TUDataset collection. Its vertices are numbered
// from 1 through all graphs, and keep those numbers as their names. Its node
// and edge labels are colours.
func TU(open Opener) (*draft.File, error) {
	t := tu{f: &draft.File{Collection: true}}
	for _, step := range []struct {
		ending string
		read   func(*text.Stream) error
	}{{TUIndicator, t.indicator}, {TUEdges, t.edges}, {TUNodeLabels, t.labels(true)}, {TUEdgeLabels, t.labels(false)}} {
		if err := open(step.ending, step.read); err != nil {
			return nil, err
		}
	}
	return t.f, nil
}

type tu struct {
	f                *draft.File
	vertexAt, edgeAt []tuPlace // by line
}

type tuPlace struct{ graph, row int32 }

func (t *tu) indicator(s *text.Stream) error {
	l, graphs := lines{Stream: s}, make(map[int64]int32)
	for l.next() {
		id, ok := text.Natural(l.line)
		if !ok {
			return l.Errorf("expected the number of a graph, but found %s", text.Quote(l.line))
		}
		which, ok := graphs[id]
		if !ok {
			which = int32(len(graphs))
			graphs[id] = which
			t.f.Graphs = append(t.f.Graphs, &draft.Graph{Name: strconv.FormatInt(id, 10), Listed: true, BothWays: true})
		}
		g := t.f.Graphs[which]
		t.vertexAt = append(t.vertexAt, tuPlace{which, int32(g.Vertices)})
		g.Vertices, g.IDs.Numbers = g.Vertices+1, append(g.IDs.Numbers, uint32(len(t.vertexAt)))
	}
	return l.Err()
}

func (t *tu) edges(s *text.Stream) error {
	l := lines{Stream: s}
	for l.next() {
		if from, to, ok := bytes.Cut(l.line, []byte{','}); ok {
			l.words = append(l.words[:0], bytes.TrimSpace(from), bytes.TrimSpace(to))
		}
		u, v, err := l.ends(1, int64(len(t.vertexAt)))
		if err != nil {
			return err
		}
		from, to := t.vertexAt[u], t.vertexAt[v]
		g := t.f.Graphs[from.graph]
		if from.graph != to.graph {
			return l.Errorf("the edge %d, %d joins graph %s to graph %s", u+1, v+1, g.Name, t.f.Graphs[to.graph].Name)
		}
		t.edgeAt = append(t.edgeAt, tuPlace{from.graph, int32(g.Add(from.row, to.row))})
	}
	return l.Err()
}

// labels returns a reader of one label a line, for the vertices or the edges.
func (t *tu) labels(ofVertices bool) func(*text.Stream) error {
	return func(s *text.Stream) error {
		places, things := t.edgeAt, "edges"
		if ofVertices {
			places, things = t.vertexAt, "vertices"
		}
		attrs := make([]*draft.Attr, len(t.f.Graphs))
		for i, g := range t.f.Graphs {
			if ofVertices {
				g.VertexColour, attrs[i] = "label", g.VertexAttrs.Named("label", "labels", "node_label", "node_labels")
			} else {
				g.EdgeColour, attrs[i] = "label", g.EdgeAttrs.Named("label", "labels", "edge_label", "edge_labels")
			}
		}
		l, n := lines{Stream: s}, 0
		for ; l.next(); n++ {
			if n == len(places) {
				return l.Errorf("there are more labels than the %d %s", n, things)
			}
			attrs[places[n].graph].Set(int(places[n].row), string(l.line))
		}
		if l.Err() == nil && n < len(places) {
			return fmt.Errorf("there are %d labels for %d %s", n, len(places), things)
		}
		return l.Err()
	}
}
