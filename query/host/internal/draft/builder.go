package draft

import (
	"fmt"

	"orbitcat/query/host/internal/text"
)

// A Builder makes a graph for a format that declares each vertex under an id,
// before or after the edges that name it. Its zero value is empty.
type Builder struct {
	Graph
	ids   Interner
	place []int32 // by id: its vertex, or -1 while it is undeclared
	where []int   // by id: where it was first met
}

func (b *Builder) number(id string, where int) int32 {
	n := b.ids.Number([]byte(id))
	if int(n) == len(b.place) {
		b.place, b.where = append(b.place, -1), append(b.where, where)
	}
	return n
}

// Vertex declares the next vertex and returns it.
func (b *Builder) Vertex(id string) (int, error) {
	n := b.number(id, 0)
	switch {
	case id == "":
		return 0, fmt.Errorf("a node has no id")
	case b.place[n] >= 0:
		return 0, fmt.Errorf("the node id %s is declared twice", text.Quote(id))
	}
	b.place[n] = int32(b.Vertices)
	b.Vertices++
	return b.Vertices - 1, nil
}

// Edge adds an edge and returns its position. where locates it in the file.
func (b *Builder) Edge(from, to string, where int) (int, error) {
	if from == "" || to == "" {
		return 0, fmt.Errorf("an edge lacks its source or its target")
	}
	return b.Add(b.number(from, where), b.number(to, where)), nil
}

// Finish returns the graph. lineOf turns an edge's where into a line number.
func (b *Builder) Finish(lineOf func(where int) int) (*Graph, error) {
	b.IDs.Text = make([]string, b.Vertices)
	for n, id := range b.ids.Strings() {
		if b.place[n] < 0 {
			return nil, text.Errorf(lineOf(b.where[n]), "an edge names the node %s, which is not declared", text.Quote(id))
		}
		b.IDs.Text[b.place[n]] = id
	}
	b.Renumber(b.place)
	g := b.Graph
	g.Listed = true
	return &g, nil
}
