package edgelist

import (
	"strconv"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/internal/bulk"
)

// numberVertices turns the ends of the edges into vertices: in order of value if
// all names are integers, and otherwise in order of first appearance.
func numberVertices(g *draft.Graph, chunks []*chunk, workers []*worker) {
	top, words := uint32(0), 0
	for _, w := range workers {
		top, words = max(top, w.top), words+w.names.Len()
	}
	switch {
	case words > 0:
		numberMixed(g, chunks)
	case int(top) < 4*g.EdgeCount()+1<<16:
		numberDense(g, top)
	default:
		g.RankSparse()
	}
}

// numberDense ranks decimal names through a table with a slot for each value.
func numberDense(g *draft.Graph, top uint32) {
	used := bulk.Make[uint8](int(top) + 1)
	for _, run := range g.Edges {
		for i := range run {
			used[run[i].From], used[run[i].To] = 1, 1
		}
	}
	for _, u := range used {
		g.Vertices += int(u)
	}
	if g.Vertices == len(used) || g.Vertices == 0 {
		return
	}
	place, numbers := bulk.Make[int32](len(used)), bulk.Make[uint32](g.Vertices)[:0]
	for value, u := range used {
		if u != 0 {
			place[value] = int32(len(numbers))
			numbers = append(numbers, uint32(value))
		}
	}
	g.IDs.Numbers = numbers
	g.Renumber(place)
}

// numberMixed merges the workers' names. Each is hashed once more for each worker
// that met it, not once for each edge.
func numberMixed(g *draft.Graph, chunks []*chunk) {
	var names draft.Interner
	var digits []byte
	decimals := make(map[int32]int32)
	known := make(map[*worker][]int32) // a vertex plus 1 for each of a worker's names
	for _, c := range chunks {
		own := known[c.worker]
		if own == nil {
			own = bulk.Make[int32](c.worker.names.Len())
			known[c.worker] = own
		}
		vertex := func(end int32) int32 {
			if end < 0 {
				if own[^end] == 0 {
					own[^end] = names.Number(c.worker.names.At(^end)) + 1
				}
				return own[^end] - 1
			}
			v, ok := decimals[end]
			if !ok {
				digits = strconv.AppendInt(digits[:0], int64(end), 10)
				v = names.Number(digits)
				decimals[end] = v
			}
			return v
		}
		for i := range c.edges {
			e := &c.edges[i]
			e.From, e.To = vertex(e.From), vertex(e.To)
		}
	}
	g.Vertices, g.IDs.Text = names.Len(), names.Strings()
	g.OrderByValue()
}
