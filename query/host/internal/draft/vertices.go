package draft

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"orbitcat/query/host/internal/text"
	"orbitcat/query/internal/bulk"
)

// Renumber moves each vertex v to place[v] in the edges.
func (g *Graph) Renumber(place []int32) {
	for _, run := range g.Edges {
		for i := range run {
			e := &run[i]
			e.From, e.To = place[e.From], place[e.To]
		}
	}
}

// OrderByValue sorts the vertices by value if all their ids, which must be
// text, are integers. The vertices must have no attributes yet.
func (g *Graph) OrderByValue() {
	ids := g.IDs.Text
	if slices.ContainsFunc(ids, func(id string) bool {
		if text.IsInteger(id) {
			return false
		}
		value, ok := text.Number(id) // as NumPy and pandas write them: 1.0
		return !ok || value != math.Trunc(value) || math.IsInf(value, 0)
	}) {
		return
	}
	type keyed struct {
		value float64 // rounded, so only a first key
		v     int32
	}
	order := bulk.Make[keyed](len(ids))
	for v, id := range ids {
		value, _ := text.Number(id)
		order[v] = keyed{value, int32(v)}
	}
	slices.SortFunc(order, func(a, b keyed) int {
		if a.value != b.value {
			return cmp.Compare(a.value, b.value)
		}
		x, y := strings.TrimLeft(ids[a.v], "-0"), strings.TrimLeft(ids[b.v], "-0")
		bySize := cmp.Or(cmp.Compare(len(x), len(y)), cmp.Compare(x, y))
		if a.value < 0 {
			bySize = -bySize
		}
		return cmp.Or(bySize, cmp.Compare(ids[a.v], ids[b.v]))
	})
	place := make([]int32, len(ids))
	g.IDs.Text = bulk.Make[string](len(ids))
	for at, k := range order {
		place[k.v], g.IDs.Text[at] = int32(at), ids[k.v]
	}
	g.Renumber(place)
}

// A file may declare freeVertices vertices that it never mentions, and
// verticesPerItem more for each vertex or edge that it does list.
const (
	freeVertices    = 1 << 24
	verticesPerItem = 16
)

// CheckDeclared refuses a declared number of vertices that is out of all
// proportion to the items listed, so that a size alone never claims much memory.
func CheckDeclared(vertices int64, items int) error {
	if limit := min(freeVertices+verticesPerItem*int64(items), math.MaxInt32-1); vertices > limit {
		return fmt.Errorf("%d vertices are declared, but the limit is %d for a file that lists this few vertices and edges; "+
			"give the edges alone as an edge list, and any isolated vertices with --nodes", vertices, limit)
	}
	return nil
}

// RankSparse makes vertices of ends that are numbers, however far apart.
func (g *Graph) RankSparse() {
	first := make(map[int32]int32)
	var order []uint64 // a value above the number of its first appearance
	number := func(value int32) int32 {
		n, ok := first[value]
		if !ok {
			n = int32(len(order))
			first[value], order = n, append(Room(order, 1), uint64(value)<<32|uint64(n))
		}
		return n
	}
	for _, run := range g.Edges {
		for i := range run {
			run[i].From, run[i].To = number(run[i].From), number(run[i].To)
		}
	}
	slices.Sort(order)
	place := bulk.Make[int32](len(order))
	g.Vertices, g.IDs.Numbers = len(order), bulk.Make[uint32](len(order))
	for v, pair := range order {
		place[uint32(pair)], g.IDs.Numbers[v] = int32(v), uint32(pair>>32)
	}
	g.Renumber(place)
}

// SetSides gives the vertices the attribute side: L for the first few, and R for the rest.
func (g *Graph) SetSides(left int) {
	vertices := g.Vertices
	g.VertexAttrs.Named("side").Fill(func(v int) string {
		switch {
		case v < left:
			return "L"
		case v < vertices:
			return "R"
		}
		return "" // added by the table of vertices
	})
}
