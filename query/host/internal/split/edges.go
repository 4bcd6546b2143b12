package split

import (
	"fmt"
	"slices"

	"orbitcat/query/host/internal/adjacency"
	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// Edges returns a graph for each key that the attribute by gives the edges of whole, by
// the keys' numbers. Each has the vertices that its edges name, in the order that a file of
// those edges would give them; or all vertices, if the file lists them apart from the edges.
func Edges(whole *draft.Graph, by *draft.Attr, keys *Keys) ([]*draft.Graph, error) {
	var parts []*draft.Graph
	var positions [][]int32 // beside parts: of their edges in the whole
	values, twoWay := by.Values(whole.EdgeCount()), whole.TwoWay
	for position, e := range whole.All() {
		key, err := keys.Of([]byte(values[position]))
		if err != nil {
			return nil, fmt.Errorf("the edge from %s to %s: %w", text.Quote(whole.IDs.At(e.From)), text.Quote(whole.IDs.At(e.To)), err)
		}
		if int(key) == len(parts) {
			parts, positions = append(parts, whole.Blank(keys.Name(key))), append(positions, nil)
		}
		part := parts[key]
		at := part.Add(e.From, e.To)
		part.Edges[0][at].Colour, positions[key] = e.Colour, append(positions[key], int32(position))
		if len(twoWay) > 0 && twoWay[0] == position {
			part.TwoWay, twoWay = append(part.TwoWay, at), twoWay[1:]
		}
	}
	vertices := make([][]int32, len(parts))
	if !whole.Listed {
		place := slices.Repeat([]int32{-1}, whole.Vertices)
		for i, part := range parts {
			vertices[i] = keepEnds(part, place, len(whole.VertexAttrs.List) > 0)
		}
	}
	for _, attr := range whole.VertexAttrs.List {
		deal(attr, whole.Vertices, vertices, func(i int) *draft.Attrs { return &parts[i].VertexAttrs })
	}
	for _, attr := range whole.EdgeAttrs.List {
		attr.Obeyed = attr.Obeyed || attr == by
		deal(attr, len(values), positions, func(i int) *draft.Attrs { return &parts[i].EdgeAttrs })
	}
	return parts, nil
}

// keepEnds leaves a part, which has all vertices of the whole, with the ends of its edges. If
// asked to, it keeps their order and returns them. The scratch slice place is all -1.
func keepEnds(part *draft.Graph, place []int32, keepOrder bool) (ends []int32) {
	for _, e := range part.All() {
		for _, v := range [2]int32{e.From, e.To} {
			if place[v] < 0 {
				place[v], ends = 0, append(ends, v)
			}
		}
	}
	ids, numbered := part.IDs, part.IDs.Text == nil
	if keepOrder || numbered {
		slices.Sort(ends)
	}
	part.Vertices, part.IDs = len(ends), adjacency.Names{}
	for at, v := range ends {
		place[v] = int32(at)
		if numbered {
			number, _ := ids.Number(v)
			part.IDs.Numbers = append(part.IDs.Numbers, number)
		} else {
			part.IDs.Text = append(part.IDs.Text, ids.At(v))
		}
	}
	part.Renumber(place)
	for _, v := range ends {
		place[v] = -1
	}
	if !keepOrder && !numbered {
		part.OrderByValue()
	}
	return ends
}

// deal gives each part the values of an attribute of n rows at its own rows, or at all if those are nil.
func deal(attr *draft.Attr, n int, rows [][]int32, attrsOf func(part int) *draft.Attrs) {
	values := attr.Shared(n)
	for i, own := range rows {
		attrsOf(i).Like(attr).Fill(func(row int) string {
			switch {
			case own == nil:
				return values(row)
			case row < len(own):
				return values(int(own[row]))
			}
			return "" // added by the table of vertices
		})
	}
}
