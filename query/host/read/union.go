package read

import (
	"slices"
	"sort"

	"orbitcat/query/host"
	"orbitcat/query/host/internal/draft"
)

// splitUnions gives each graph of a file a draft of its own, unless the graphs of a
// union can be built as one: they are, if nothing is to be found out or joined graph by graph.
func (r *reader) splitUnions(f *draft.File) {
	singly := r.Nodes != "" || r.Graph != "" || r.VertexName != "" || r.KeepEdges || r.inspection != nil ||
		slices.ContainsFunc(r.vertexColouring.Attrs, isID)
	var graphs []*draft.Graph
	for _, g := range f.Graphs {
		f.Collection = f.Collection || len(g.Members) > 1
		label := g.VertexAttrs.Find("label")
		mayName := label != nil && label.Name != g.VertexColour && !slices.Contains(r.vertexColouring.Attrs, label.Name)
		if g.Members != nil && (singly || mayName || len(g.Members) == 1) {
			graphs = append(graphs, g.Split()...)
		} else {
			graphs = append(graphs, g)
		}
	}
	f.Graphs = graphs
}

// graphsIn returns the number of graphs in a draft.
func graphsIn(g *draft.Graph) int { return max(1, len(g.Members)) }

// hosts appends the item's graphs, once it is built and coloured.
func (it *item) hosts(graphs []*host.Graph) []*host.Graph {
	if it.members == nil {
		return append(graphs, host.Assemble(it.parts))
	}
	return host.AssembleMembers(graphs, it.parts, len(it.members), func(i int) int32 { return it.members[i].Vertices })
}

// memberAt returns the name and the first vertex of the member that has a vertex.
func (it *item) memberAt(v int32) (name string, first int32) {
	i := sort.Search(len(it.members), func(i int) bool { return it.members[i].Vertices > v })
	return it.members[i].Name, it.Before(i).Vertices
}

// mirrored returns the number of edges that only give the second direction of
// another, in those of a built item's graphs that list all their edges both ways.
func (it *item) mirrored() (edges int) {
	if it.members == nil {
		if links := len(it.parts.Neighbours) / 2; it.dropped.Repeats == links {
			return links
		}
		return 0
	}
	listed, member := make([]int, len(it.members)), 0
	for _, e := range it.All() {
		for e.From >= it.members[member].Vertices {
			member++
		}
		if e.From != e.To {
			listed[member]++
		}
	}
	for i, end := range it.members {
		if arcs := it.parts.Offsets[end.Vertices] - it.parts.Offsets[it.Before(i).Vertices]; listed[i] == arcs {
			edges += arcs / 2
		}
	}
	return min(edges, it.dropped.Repeats)
}
