package formats

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// Graph6 reads nauty's graph6, digraph6 and sparse6, which may be incremental, one
// graph a line. Each character from ? to ~ holds six bits, the highest first.
//
// gonum decodes graph6 too, but takes a malformed line for an empty graph.
func Graph6(s *text.Stream, _ draft.Request) (*draft.File, error) {
	l, f := lines{Stream: s, comments: "#"}, &draft.File{}
	var vertices int64
	var last *draft.Graph
	size, copied, graphs := 0, 0, 0
	for l.next() {
		line := withoutGraph6Header(l.line)
		if len(line) == 0 {
			continue
		}
		g, n, err := decodeGraph6(line)
		if line[0] == ';' && last != nil {
			if g, n, err = nextSparse6(last, line[1:]); err == nil {
				if copied += g.EdgeCount(); copied > maxCopied+256*size {
					err = errors.New("the incremental graphs are too large for so small a file; expand it with nauty's copyg -s")
				}
			}
		}
		vertices, size = vertices+n, size+len(line)
		if err == nil {
			err = draft.CheckDeclared(vertices, 4*size)
		}
		if err != nil {
			return nil, l.Errorf("graph %d: %w", graphs+1, err)
		}
		g.Vertices, g.Listed = int(n), true
		f.Unite(g)
		last, graphs = g, graphs+1
	}
	return f, l.Err()
}

// IsGraph6 reports whether a line is one whole graph in one of these formats.
func IsGraph6(line []byte) bool {
	rest := withoutGraph6Header(line)
	if len(rest) < len(line) {
		return true
	}
	_, _, err := decodeGraph6(rest)
	return err == nil
}

func withoutGraph6Header(line []byte) []byte {
	for _, header := range []string{">>graph6<<", ">>digraph6<<", ">>sparse6<<"} {
		line = bytes.TrimPrefix(line, []byte(header))
	}
	return line
}

// sixBits is a string of bits.
type sixBits []byte

func (s sixBits) check() error {
	if at := slices.IndexFunc(s, func(c byte) bool { return c < '?' || c > '~' }); at >= 0 {
		return fmt.Errorf("graph6 has only the characters from ? to ~, not %s", text.Quote([]byte(s[at:at+1])))
	}
	return nil
}

func (s sixBits) len() int64 { return 6 * int64(len(s)) }

func (s sixBits) bit(at int64) int64 { return int64(s[at/6]-'?') >> (5 - at%6) & 1 }

func (s sixBits) number(at, width int64) (value int64) {
	for i := range width {
		value = value<<1 | s.bit(at+i)
	}
	return value
}

func decodeGraph6(line []byte) (g *draft.Graph, n int64, err error) {
	var kind byte
	if len(line) > 0 && (line[0] == '&' || line[0] == ':') {
		kind, line = line[0], line[1:]
	}
	if err := sixBits(line).check(); err != nil {
		return nil, 0, err
	}
	// The order takes one character, or ~ and three, or ~~ and six.
	marks, width := 0, 1
	if bytes.HasPrefix(line, []byte("~~")) {
		marks, width = 2, 6
	} else if bytes.HasPrefix(line, []byte("~")) {
		marks, width = 1, 3
	}
	if len(line) < marks+width {
		return nil, 0, errors.New("the number of vertices is cut short")
	}
	n = sixBits(line[marks:]).number(0, 6*int64(width))
	if err := draft.CheckDeclared(n, 4*len(line)); err != nil {
		return nil, 0, err
	}
	data, cells := sixBits(line[marks+width:]), n*(n-1)/2
	g = &draft.Graph{Direction: draft.Undirected, Symmetric: true}
	switch kind {
	case ':':
		decodeSparse6(g, n, data)
		return g, n, nil
	case '&':
		g.Direction, g.Symmetric, cells = draft.Directed, false, n*n
	}
	if want := (cells + 5) / 6; int64(len(data)) != want {
		return nil, 0, fmt.Errorf("%d vertices need %d characters of edges, but there are %d", n, want, len(data))
	}
	edges := 0
	for _, c := range data {
		edges += bits.OnesCount8(c - '?')
	}
	g.Edges = [][]draft.Edge{make([]draft.Edge, 0, edges)}
	// A digraph has its matrix by rows, and a graph its upper triangle by columns.
	var column, first int64 // of the triangle, and the place of its first cell
	for i, c := range data {
		for rest := (c - '?') << 2; rest != 0; rest &^= 0x80 >> bits.LeadingZeros8(rest) {
			switch at := 6*int64(i) + int64(bits.LeadingZeros8(rest)); {
			case at >= cells: // padding
			case kind == '&':
				g.Add(int32(at/n), int32(at%n))
			default:
				for ; at >= first+column; column++ {
					first += column
				}
				g.Add(int32(at-first), int32(column))
			}
		}
	}
	return g, n, nil
}

// decodeSparse6 reads pairs of a bit, which steps the current vertex on, and a
// vertex, which is a neighbour of it or else a later vertex to jump to.
func decodeSparse6(g *draft.Graph, n int64, data sixBits) {
	width := int64(bits.Len64(uint64(max(n-1, 0))))
	for at, v := int64(0), int64(0); at+1+width <= data.len(); at += 1 + width {
		v += data.bit(at)
		switch x := data.number(at+1, width); {
		case v >= n:
			return
		case x > v:
			v = x
		default:
			g.Add(int32(x), int32(v))
		}
	}
}

// maxCopied is how many edges incremental graphs may take over from others for free.
const maxCopied = 1 << 24

// nextSparse6 returns the graph that differs from the last in the edges of data.
func nextSparse6(last *draft.Graph, data sixBits) (*draft.Graph, int64, error) {
	if last.Direction == draft.Directed {
		return nil, 0, errors.New("incremental sparse6 cannot follow a directed graph")
	}
	if err := data.check(); err != nil {
		return nil, 0, err
	}
	changes, g := &draft.Graph{}, &draft.Graph{Direction: draft.Undirected, Symmetric: true}
	decodeSparse6(changes, int64(last.Vertices), data)
	edges := slices.Concat(slices.Concat(last.Edges, changes.Edges)...)
	slices.SortFunc(edges, func(a, b draft.Edge) int { return cmp.Or(cmp.Compare(a.To, b.To), cmp.Compare(a.From, b.From)) })
	for i := 0; i < len(edges); i++ {
		if i+1 < len(edges) && edges[i] == edges[i+1] {
			i++
		} else {
			g.Add(edges[i].From, edges[i].To)
		}
	}
	return g, int64(last.Vertices), nil
}
