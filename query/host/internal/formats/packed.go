package formats

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"unicode/utf8"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// What the packed graphs are as a whole.
const (
	_                = iota // one graph
	packedCollection        // any number of them
	packedEdges             // one list of edges, each of whose parts under --split-by has only its edges' vertices
)

// What a packed graph says of its edges.
const (
	packedPairs      = iota // no direction is stated, and both directions may be listed
	packedDirected          // arcs
	packedUndirected        // edges, which in a directed host are an arc each way
)

// packedRun is the most items that are read at once, so that a size alone
// claims little memory.
const packedRun = 1 << 18

// Packed reads the graphs that the Python package sends. The format is private
// to that package, which carries its own copy of the programs. After the magic
// come little-endian 32-bit words; a text is its length and its UTF-8:
//
//	head        what they are as a whole; the numbers of graphs, of vertex attributes and of edge attributes
//	graphs      for each: its numbers of vertices and of edges, and what it says of its edges
//	edges       of all graphs in turn: the two ends, counted from 0 within the graph
//	attributes  for each: its name, the number of its distinct values, their texts, and the index of
//	            each vertex's or edge's value; or, with no distinct values, a float64 for each
func Packed(s *text.Stream, _ draft.Request) (*draft.File, error) {
	p := packed{r: bufio.NewReader(s.Reader())}
	if string(p.bytes(len(text.PackedMagic))) != text.PackedMagic {
		return nil, errors.New("these are not packed graphs")
	}
	whole := p.word()
	f := &draft.File{Collection: whole == packedCollection}
	graphs, vertexAttrs, edgeAttrs := p.word(), p.word(), p.word()
	var edges []int // by draft
	allVertices, allEdges, lastKind := int64(0), 0, -1
	for i := 0; i < graphs && p.err == nil; i++ {
		n, m, kind := p.word(), p.word(), p.word()
		allVertices, allEdges = allVertices+int64(n), allEdges+m
		// Small graphs of one kind go into a union, whose edges must be one run.
		last, small := len(f.Graphs)-1, f.Collection && n+m < draft.UnionItems
		if !small || kind != lastKind || f.Graphs[last].Members == nil || f.Graphs[last].Vertices+edges[last] >= draft.UnionItems {
			f.Graphs, edges, last = append(f.Graphs, p.graph(i, kind)), append(edges, 0), last+1
		}
		g := f.Graphs[last]
		g.Listed, g.Vertices, edges[last], lastKind = whole != packedEdges, g.Vertices+n, edges[last]+m, kind
		if small {
			g.Members = append(g.Members, draft.Member{Name: strconv.Itoa(i), Vertices: int32(g.Vertices), Edges: int32(edges[last])})
		}
	}
	vertices := make([]int, len(f.Graphs))
	for i, g := range f.Graphs {
		vertices[i] = g.Vertices
		p.edges(g, edges[i])
	}
	if p.err == nil {
		p.err = draft.CheckDeclared(allVertices, allEdges+graphs)
	}
	for i := 0; i < vertexAttrs && p.err == nil; i++ {
		p.attribute(vertices, func(graph int) *draft.Attrs { return &f.Graphs[graph].VertexAttrs })
	}
	for i := 0; i < edgeAttrs && p.err == nil; i++ {
		p.attribute(edges, func(graph int) *draft.Attrs { return &f.Graphs[graph].EdgeAttrs })
	}
	if _, err := p.r.ReadByte(); err == nil {
		p.fail("more follows the last graph")
	}
	return f, p.err
}

// A packed reads words until its first error, and zeros from then on.
type packed struct {
	r      *bufio.Reader
	buffer []byte
	err    error
}

func (p *packed) fail(format string, args ...any) {
	if p.err == nil {
		p.err = fmt.Errorf("the packed graphs are damaged: "+format, args...)
	}
}

// bytes returns the next n bytes, which are valid until the next call, or nil.
func (p *packed) bytes(n int) []byte {
	b := p.buffer[:0]
	for len(b) < n && p.err == nil {
		more := min(n-len(b), 8*packedRun)
		b = draft.Room(b, more)[:len(b)+more]
		if _, err := io.ReadFull(p.r, b[len(b)-more:]); err != nil {
			p.fail("%w", err)
		}
	}
	p.buffer = b
	if p.err != nil {
		return nil
	}
	return b
}

func (p *packed) word() int {
	if b := p.bytes(4); b != nil {
		return int(binary.LittleEndian.Uint32(b))
	}
	return 0
}

func (p *packed) text() string {
	b := p.bytes(p.word())
	if !utf8.Valid(b) {
		p.fail("%s is not UTF-8", text.Quote(b))
	}
	return string(b)
}

// graph returns an empty draft for the graph with some number.
func (p *packed) graph(number, kind int) *draft.Graph {
	g := &draft.Graph{Name: strconv.Itoa(number)}
	switch kind {
	case packedPairs:
		g.BothWays = true
	case packedDirected:
		g.Direction = draft.Directed
	case packedUndirected:
		g.Direction, g.Symmetric = draft.Undirected, true
	default:
		p.fail("graph %d is of an unknown kind", number)
	}
	return g
}

func (p *packed) edges(g *draft.Graph, count int) {
	name, first, vertices, member := g.Name, int32(0), g.Vertices, -1
	for ; count > 0 && p.err == nil; count -= packedRun {
		b := p.bytes(8 * min(count, packedRun))
		run := draft.Room([]draft.Edge(nil), len(b)/8)[:len(b)/8]
		for i := range run {
			for g.Members != nil && i == int(g.Before(member+1).Edges) {
				member++
				name, first = g.Members[member].Name, g.Before(member).Vertices
				vertices = int(g.Members[member].Vertices - first)
			}
			from, to := binary.LittleEndian.Uint32(b[8*i:]), binary.LittleEndian.Uint32(b[8*i+4:])
			if int(max(from, to)) >= vertices {
				p.fail("the edge %d, %d has an end outside the %d vertices of graph %s", from, to, vertices, name)
			}
			run[i] = draft.Edge{From: first + int32(from), To: first + int32(to)}
		}
		g.Edges = append(g.Edges, run)
	}
}

// attribute reads one attribute of all graphs, which have so many rows each.
func (p *packed) attribute(rows []int, of func(graph int) *draft.Attrs) {
	name := p.text()
	var distinct []string
	for n := p.word(); len(distinct) < n && p.err == nil; {
		distinct = append(distinct, p.text())
	}
	for graph := 0; graph < len(rows) && p.err == nil; graph++ {
		if distinct == nil {
			b := slices.Clone(p.bytes(8 * rows[graph]))
			of(graph).Named(name).Fill(func(row int) string {
				return draft.NumberText(math.Float64frombits(binary.LittleEndian.Uint64(b[8*row:])))
			})
			continue
		}
		b := slices.Clone(p.bytes(4 * rows[graph]))
		for index := range slices.Chunk(b, 4) {
			if int(binary.LittleEndian.Uint32(index)) >= len(distinct) {
				p.fail("the attribute %s has an unlisted value", text.Quote(name))
			}
		}
		of(graph).Named(name).Fill(func(row int) string { return distinct[binary.LittleEndian.Uint32(b[4*row:])] })
	}
}
