package formats

import (
	"bytes"
	"fmt"
	"slices"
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
	t := tu{union: &draft.Graph{Listed: true, BothWays: true}}
	for _, step := range []struct {
		ending string
		read   func(*text.Stream) error
	}{{TUIndicator, t.indicator}, {TUEdges, t.edges}, {TUNodeLabels, t.labels(true)}, {TUEdgeLabels, t.labels(false)}} {
		if err := open(step.ending, step.read); err != nil {
			return nil, err
		}
	}
	f := &draft.File{Collection: true}
	if t.union.Members != nil {
		f.Graphs = append(f.Graphs, t.union)
	}
	return f, nil
}

// A tu makes one union. A data set need not list a graph's vertices or edges together.
type tu struct {
	union            *draft.Graph
	graphOf          []int32 // by line of the vertices
	vertexAt, edgeAt []int32 // by line: the place in the union
}

func (t *tu) indicator(s *text.Stream) error {
	l, graphs, g := lines{Stream: s}, make(map[int64]int32), t.union
	for l.next() {
		id, ok := text.Natural(l.line)
		if !ok {
			return l.Errorf("expected the number of a graph, but found %s", text.Quote(l.line))
		}
		which, ok := graphs[id]
		if !ok {
			which = int32(len(graphs))
			graphs[id] = which
			g.EndMember(strconv.FormatInt(id, 10))
		}
		t.graphOf = append(draft.Room(t.graphOf, 1), which)
	}
	t.vertexAt = t.group(slices.Clone(t.graphOf), func(m *draft.Member) *int32 { return &m.Vertices })
	g.Vertices, g.IDs.Numbers = len(t.vertexAt), make([]uint32, len(t.vertexAt))
	for line, v := range t.vertexAt {
		g.IDs.Numbers[v] = uint32(line + 1)
	}
	return l.Err()
}

// group replaces the graph of each vertex or edge by its place in the union, and sets
// where each member's end.
func (t *tu) group(graphOf []int32, end func(*draft.Member) *int32) []int32 {
	members := t.union.Members
	for _, graph := range graphOf {
		*end(&members[graph])++
	}
	var before int32
	for i := range members {
		at := end(&members[i])
		*at, before = before, before+*at
	}
	for line, graph := range graphOf {
		at := end(&members[graph])
		graphOf[line], *at = *at, *at+1
	}
	return graphOf
}

func (t *tu) edges(s *text.Stream) error {
	l := lines{Stream: s}
	var edges []draft.Edge
	for l.next() {
		if from, to, ok := bytes.Cut(l.line, []byte{','}); ok {
			l.words = append(l.words[:0], bytes.TrimSpace(from), bytes.TrimSpace(to))
		}
		u, v, err := l.ends(1, int64(len(t.vertexAt)))
		if err != nil {
			return err
		}
		if members, from, to := t.union.Members, t.graphOf[u], t.graphOf[v]; from != to {
			return l.Errorf("the edge %d, %d joins graph %s to graph %s", u+1, v+1, members[from].Name, members[to].Name)
		}
		edges = append(draft.Room(edges, 1), draft.Edge{From: t.vertexAt[u], To: t.vertexAt[v]})
		t.edgeAt = append(draft.Room(t.edgeAt, 1), t.graphOf[u])
	}
	t.edgeAt = t.group(t.edgeAt, func(m *draft.Member) *int32 { return &m.Edges })
	t.union.Edges = [][]draft.Edge{make([]draft.Edge, len(edges))}
	for line, e := range edges {
		t.union.Edges[0][t.edgeAt[line]] = e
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
		var labels draft.Codes
		l, n := lines{Stream: s}, 0
		for ; l.next(); n++ {
			if n == len(places) {
				return l.Errorf("there are more labels than the %d %s", n, things)
			}
			labels.Set(int(places[n]), l.line)
		}
		if l.Err() == nil && n < len(places) {
			return fmt.Errorf("there are %d labels for %d %s", n, len(places), things)
		}
		if g := t.union; ofVertices {
			g.VertexColour = "label"
			labels.MoveTo(g.VertexAttrs.Named("label", "labels", "node_label", "node_labels"))
		} else {
			g.EdgeColour = "label"
			labels.MoveTo(g.EdgeAttrs.Named("label", "labels", "edge_label", "edge_labels"))
		}
		return l.Err()
	}
}
