package read

import (
	"fmt"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host/internal/adjacency"
	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
	"orbitcat/query/internal/bulk"
)

// An item is one graph on its way from draft to host.
type item struct {
	*draft.Graph
	src   *source
	names []string // in the collection: its own, or those of its members
	inner string   // within its file, if that has several graphs and this is one

	members []draft.Member // if it is a union; they are named as within the file

	nameAttr                   *draft.Attr
	vertexAttrs, edgeAttrs     []*draft.Attr // that colour them; nil for one that this graph lacks
	vertexColours, edgeColours bool          // some graph of the collection has them

	// Until the whole collection's labels are known, a vertex's colour indexes
	// parts.VertexLabels, and an edge's, less 1, parts.EdgeLabels.
	parts          adjacency.Parts
	dropped        adjacency.Dropped
	literal        [2]bool // the labels of its vertices, and of its edges, are colours
	notices        []string
	excluded, kept int          // edges that failed and passed --where
	first          []draft.Edge // for Inspect
}

func (it *item) where() string {
	if it.inner != "" {
		return it.src.name + ": graph " + it.inner
	}
	return it.src.name
}

// build makes the item's parts.
func (r *reader) build(it *item, directed bool, threads int) error {
	if err := r.ctx.Err(); err != nil {
		return err
	}
	if err := it.nameVertices(r.VertexName); err != nil {
		return err
	}
	it.noticeNames()
	if err := it.labelVertices(r.vertexColouring); err != nil {
		return err
	}
	if err := it.test(r.request.Where); err != nil {
		return err
	}
	if err := it.labelEdges(r.request.Colouring); err != nil {
		return err
	}
	if len(r.request.Where) > 0 {
		it.excluded = it.DropExcluded()
		it.kept = it.EdgeCount()
	}
	if r.inspection != nil {
		it.first = firstEdges(it.Graph)
	}
	if it.edgeColours {
		for _, e := range it.All() {
			e.Colour++ // colours count from 1
		}
	}
	var back []draft.Edge
	if directed {
		back = it.reversed()
	}
	if edges := it.EdgeCount() + len(back); edges > adjacency.MaxEdges {
		return fmt.Errorf("there are %d edges, but the limit is %d", edges, adjacency.MaxEdges)
	}
	c := combiner{labels: it.Labels}
	job := adjacency.Job{Vertices: it.Vertices, Threads: threads, Directed: directed, Coloured: it.edgeColours, Combine: c.combine}
	it.parts.Lists, it.dropped = adjacency.Build(job, append(slices.Clip(it.Edges), back)...)
	if c.overflowed {
		return fmt.Errorf("parallel edges combine more than %d labels on one edge, or into more than %d in all; is this the right attribute?", maxCombined, graphlet.MaxColours)
	}
	if r.KeepEdges && it.dropped != (adjacency.Dropped{}) {
		return it.firstDropped(directed)
	}
	if it.BothWays && !directed {
		it.dropped.Repeats -= it.mirrored()
	}
	if it.edgeColours {
		it.parts.EdgeLabels = c.used(it.parts.Out)
	}
	if it.inner == "" && it.members == nil {
		r.checkPlausible(it)
	}
	it.literal = [2]bool{it.LiteralVertices, it.LiteralEdges}
	if !r.KeepEdges {
		it.Graph, it.nameAttr, it.vertexAttrs, it.edgeAttrs = nil, nil, nil, nil // frees the edges and attributes
	}
	return nil
}

func (it *item) nameVertices(asked string) error {
	it.parts.Names = it.IDs
	if it.nameAttr == nil {
		return nil
	}
	names := it.nameAttr.Values(it.Vertices)
	it.parts.Names = adjacency.Names{Text: names}
	var seen draft.Interner
	for v, name := range names {
		if name == "" {
			return fmt.Errorf("--vertex-name: the vertex with id %s has no %s", text.Quote(it.IDs.At(int32(v))), text.Quote(asked))
		}
		if int(seen.Number([]byte(name))) != v {
			return fmt.Errorf("--vertex-name: two vertices have the %s %s, but names must differ", asked, text.Quote(name))
		}
	}
	return nil
}

func (it *item) describe(e draft.Edge) string {
	graph, first := "", int32(0)
	if it.members != nil {
		graph, first = it.memberAt(e.From)
		graph = "graph " + graph + ": "
	}
	names := &it.parts.Names
	return graph + "the edge from " + text.Quote(names.Within(first, e.From-first)) + " to " + text.Quote(names.Within(first, e.To-first))
}

// reversed returns the second arcs of the edges that go both ways.
func (it *item) reversed() (back []draft.Edge) {
	position, twoWay := 0, it.TwoWay
	for _, run := range it.Edges {
		for i := 0; i < len(run) && (it.Symmetric || len(twoWay) > 0); i++ {
			listed := len(twoWay) > 0 && twoWay[0] == position+i
			if listed {
				twoWay = twoWay[1:]
			}
			if e := run[i]; (listed || it.Symmetric) && e.From != e.To {
				back = append(back, draft.Edge{From: e.To, To: e.From, Colour: e.Colour})
			}
		}
		position += len(run)
	}
	return back
}

// firstDropped returns the error for the first loop, or else the first repeat.
func (it *item) firstDropped(directed bool) error {
	edges := slices.Concat(it.Edges...)
	if at := slices.IndexFunc(edges, func(e draft.Edge) bool { return e.From == e.To }); at >= 0 {
		return it.Fault(at, "%s is a loop, and self loops are not allowed here", it.describe(edges[at]))
	}
	if directed {
		edges = append(edges, it.reversed()...)
	}
	at := adjacency.FirstRepeat(edges, directed)
	return it.Fault(at, "%s is repeated, and duplicate edges are not allowed here", it.describe(edges[at]))
}

// A combiner makes the colours of parallel edges with different labels. Each
// stands for a set of the file's labels.
type combiner struct {
	labels     []string   // of the colours 1 to len(labels)
	sets       [][]uint16 // of the colours after those
	bySet      map[string]uint16
	overflowed bool
}

// combine returns the colour for a set with one more of the file's colours.
func (c *combiner) combine(have, next uint16) uint16 {
	set := []uint16{have}
	if i := int(have) - len(c.labels) - 1; i >= 0 {
		set = c.sets[i]
	}
	at, found := slices.BinarySearch(set, next)
	if found || c.overflowed {
		return have
	}
	set = slices.Insert(slices.Clone(set), at, next)
	key := make([]byte, 0, 2*len(set))
	for _, colour := range set {
		key = append(key, byte(colour), byte(colour>>8))
	}
	colour, ok := c.bySet[string(key)]
	if !ok {
		if c.overflowed = len(c.labels)+len(c.sets) == graphlet.MaxColours || len(set) > maxCombined; c.overflowed {
			return have
		}
		if c.bySet == nil {
			c.bySet = make(map[string]uint16)
		}
		c.sets = append(c.sets, set)
		colour = uint16(len(c.labels) + len(c.sets))
		c.bySet[string(key)] = colour
	}
	return colour
}

// maxCombined is the most labels that one edge may combine.
const maxCombined = 256

// used returns the label of each colour, or "" if no edge has it in the end.
func (c *combiner) used(colours []uint16) (labels []string) {
	occurs := make([]bool, 1+len(c.labels)+len(c.sets))
	for _, colour := range colours {
		occurs[colour] = true
	}
	labels = bulk.Make[string](len(occurs) - 1)
	for i := range labels {
		switch {
		case !occurs[i+1]:
		case i < len(c.labels):
			labels[i] = c.labels[i]
		default:
			var parts []string
			for _, colour := range c.sets[i-len(c.labels)] {
				parts = append(parts, c.labels[colour-1])
			}
			labels[i] = draft.JoinSet(parts)
		}
	}
	return labels
}
