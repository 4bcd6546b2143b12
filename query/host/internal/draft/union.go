package draft

import (
	"slices"

	"orbitcat/query/host/internal/adjacency"
)

// A Member is one graph of a union: a draft that holds several graphs side by
// side, since a draft of its own would be many times the size of a small graph.
//
// The vertices and the edges of each member follow those of the one before. A
// union has at most one run of edges. Its ids need be distinct only within a member,
// and count from First in each if they are not listed. Its attributes get their
// values by Fill.
type Member struct {
	Name            string
	Vertices, Edges int32 // of this member and all before it
}

// UnionItems is the number of vertices and edges from which a union takes no more
// members: enough to hide its own cost, and few enough to be built in the cache.
const UnionItems = 1 << 15

// EndMember makes a member of the vertices and edges that were added since the last one.
func (g *Graph) EndMember(name string) {
	g.Members = append(Room(g.Members, 1), Member{name, int32(g.Vertices), int32(g.EdgeCount())})
}

// Before returns where member i starts, which may be the one after the last.
func (g *Graph) Before(i int) Member {
	if i == 0 {
		return Member{}
	}
	return g.Members[i-1]
}

// Full reports whether a format should start another union.
func (g *Graph) Full() bool { return g.Vertices+g.EdgeCount() >= UnionItems }

// Unite adds a graph that has no ids or attributes to the file's last union, or to a new one.
func (f *File) Unite(g *Graph) {
	last := len(f.Graphs) - 1
	if last < 0 || f.Graphs[last].Full() || g.Full() || f.Graphs[last].Direction != g.Direction {
		union := *g
		union.Vertices, union.Edges = 0, nil
		f.Graphs, last = append(f.Graphs, &union), last+1
	}
	union := f.Graphs[last]
	first := int32(union.Vertices)
	for _, e := range g.All() {
		union.Add(first+e.From, first+e.To)
	}
	union.Vertices += g.Vertices
	union.EndMember(g.Name)
}

// Split returns a union's members as drafts of their own. It uses the union up.
func (g *Graph) Split() []*Graph {
	graphs := make([]*Graph, len(g.Members))
	for i, end := range g.Members {
		start, member := g.Before(i), *g
		member.Name, member.Members, member.Vertices = end.Name, nil, int(end.Vertices-start.Vertices)
		member.IDs, member.Edges = g.IDs.Slice(start.Vertices, end.Vertices), nil
		if end.Edges > start.Edges {
			member.Edges = [][]Edge{g.Edges[0][start.Edges:end.Edges:end.Edges]}
		}
		for _, e := range member.All() {
			e.From, e.To = e.From-start.Vertices, e.To-start.Vertices
		}
		member.VertexAttrs = g.VertexAttrs.slice(start.Vertices, end.Vertices, i == 0)
		member.EdgeAttrs = g.EdgeAttrs.slice(start.Edges, end.Edges, i == 0)
		graphs[i] = &member
	}
	return graphs
}

// slice returns the attributes of some rows. The first member declares those that
// have no values for all.
func (as *Attrs) slice(from, to int32, first bool) (part Attrs) {
	for _, a := range as.List {
		if a.fill == nil && !first {
			continue
		}
		own := part.Named(a.Name, a.Aliases...)
		if first {
			own.seen = a.seen
		}
		if fill := a.fill; fill != nil {
			own.Fill(func(row int) string {
				if row >= int(to-from) {
					return "" // added by the table of vertices
				}
				return fill(int(from) + row)
			})
		}
	}
	return part
}

// A Dictionary is an Interner that is quicker for texts of one byte, as most ids and
// labels of small graphs are.
type Dictionary struct {
	Interner
	single [256]int32 // a number plus 1, or 0
}

// Number is Interner.Number.
func (d *Dictionary) Number(b []byte) int32 {
	if len(b) != 1 {
		return d.Interner.Number(b)
	}
	if d.single[b[0]] == 0 {
		d.single[b[0]] = d.Interner.Number(b) + 1
	}
	return d.single[b[0]] - 1
}

// Codes holds a text for each row, in four bytes if it has come before. Its zero
// value has no rows.
type Codes struct {
	texts Dictionary
	rows  []int32 // a text's number plus 1, or 0
}

// Set gives a text to a row.
func (c *Codes) Set(row int, text []byte) {
	if more := row + 1 - len(c.rows); more > 0 {
		c.rows = Room(c.rows, more)[:row+1]
	}
	c.rows[row] = c.texts.Number(text) + 1
}

// Empty reports whether no row has a text.
func (c *Codes) Empty() bool { return len(c.rows) == 0 }

// MoveTo makes the texts the values of an attribute, and empties c.
func (c *Codes) MoveTo(a *Attr) {
	texts, rows := slices.Insert(c.texts.Strings(), 0, ""), c.rows
	*c = Codes{}
	a.Fill(func(row int) string {
		if row >= len(rows) {
			return ""
		}
		return texts[rows[row]]
	})
}

// SetIDs gives a union's vertices their ids, as numbers among some texts.
func (g *Graph) SetIDs(texts *Interner, numbers []int32) {
	all, values := texts.Strings(), make([]uint32, texts.Len())
	for i, id := range all {
		value, ok := adjacency.Decimal(id)
		if !ok {
			g.IDs = adjacency.Names{Text: pick(all, numbers)}
			return
		}
		values[i] = value
	}
	if len(numbers) > 0 { // most files count the vertices of each graph, which needs no list
		g.IDs.First = int(values[numbers[0]])
	}
	for i, end := range g.Members {
		start := g.Before(i).Vertices
		for v, number := range numbers[start:end.Vertices] {
			if int(values[number]) != g.IDs.First+v {
				g.IDs = adjacency.Names{Numbers: pick(values, numbers)}
				return
			}
		}
	}
}

func pick[T any](from []T, places []int32) []T {
	picked := make([]T, len(places))
	for i, place := range places {
		picked[i] = from[place]
	}
	return picked
}
