package formats

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/edgelist"
	"orbitcat/query/host/internal/layout"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// The files that a raw folder of the Open Graph Benchmark always has.
const (
	OGBEdges        = "edge.csv"
	OGBVertexCounts = "num-node-list.csv"
	OGBEdgeCounts   = "num-edge-list.csv"
)

// OGB reads a raw folder of the Open Graph Benchmark. Each graph numbers its
// vertices from 0. The columns of its features and labels are attributes, called
// feat1, feat2, ... and label; so are the usual further files, such as edge_reltype.csv.
func OGB(open Opener, req draft.Request) (*draft.File, error) {
	o := ogb{req: req, union: draft.Graph{Listed: true, BothWays: true}}
	for _, step := range []struct {
		name string
		read func(*text.Stream) error
	}{
		{OGBVertexCounts, o.counts(0)}, {OGBEdgeCounts, o.counts(1)}, {OGBEdges, o.edges},
		{"node-feat.csv", o.attributes(0, "feat")}, {"node-label.csv", o.attributes(0, "label")}, {"edge-feat.csv", o.attributes(1, "feat")},
		{"node_year.csv", o.attributes(0, "year")}, {"node_species.csv", o.attributes(0, "species")},
		{"edge_reltype.csv", o.attributes(1, "reltype")}, {"edge_year.csv", o.attributes(1, "year")}, {"edge_weight.csv", o.attributes(1, "weight")},
	} {
		if err := open(step.name, step.read); err != nil {
			return nil, err
		}
	}
	if o.union.Members == nil {
		return &draft.File{}, nil
	}
	return draft.One(&o.union), nil
}

// An ogb has what it knows of vertices at index 0, and of edges at index 1.
type ogb struct {
	req    draft.Request
	sizes  [2][]int // by graph
	totals [2]int64
	union  draft.Graph
}

var ogbThings = [2]string{"vertices", "edges"}

func (o *ogb) counts(of int) func(*text.Stream) error {
	return func(s *text.Stream) error {
		l := lines{Stream: s}
		for l.next() {
			n, err := l.size(l.line, ogbThings[of])
			if o.totals[of] += n; err != nil || o.totals[of] >= math.MaxInt32 {
				return cmp.Or(err, l.Errorf("there are more than the limit of %d %s", math.MaxInt32-1, ogbThings[of]))
			}
			o.sizes[of] = append(o.sizes[of], int(n))
		}
		if l.Err() == nil && of == 1 && len(o.sizes[0]) != len(o.sizes[1]) {
			return fmt.Errorf("there are %d graphs here, but %d in %s", len(o.sizes[1]), len(o.sizes[0]), OGBVertexCounts)
		}
		return l.Err()
	}
}

// edges reads the edges of all graphs as one list, and deals them out.
func (o *ogb) edges(s *text.Stream) error {
	l, err := layout.Recognise(s, layout.Options{Format: "edges", Delimiter: ',', NoHeader: true})
	if err != nil {
		return err
	}
	f, err := edgelist.Read(s, l, edgelist.Options{Request: draft.Request{Threads: o.req.Threads}})
	if err != nil {
		return err
	}
	list := f.Graphs[0]
	if int64(list.EdgeCount()) != o.totals[1] {
		return fmt.Errorf("there are %d edges, but %s declares %d", list.EdgeCount(), OGBEdgeCounts, o.totals[1])
	}
	if err := draft.CheckDeclared(o.totals[0], list.EdgeCount()+len(o.sizes[0])); err != nil {
		return err
	}
	g := &o.union
	if g.Edges = list.Edges; len(g.Edges) != 1 {
		g.Edges = [][]draft.Edge{slices.Concat(list.Edges...)}
	}
	for i, vertices := range o.sizes[0] {
		before := g.Before(i)
		edges := g.Edges[0][before.Edges:][:o.sizes[1][i]]
		for j, e := range edges {
			from, okFrom := list.IDs.Number(e.From)
			to, okTo := list.IDs.Number(e.To)
			if !okFrom || !okTo || int(max(from, to)) >= vertices {
				return fmt.Errorf("the edge %s, %s has an end outside the %d vertices of graph %d", text.Quote(list.IDs.At(e.From)), text.Quote(list.IDs.At(e.To)), vertices, i+1)
			}
			edges[j].From, edges[j].To = before.Vertices+int32(from), before.Vertices+int32(to)
		}
		g.Vertices += vertices
		g.Members = append(g.Members, draft.Member{Vertices: int32(g.Vertices), Edges: before.Edges + int32(len(edges))})
	}
	return nil
}

// attributes returns a reader of a row for each vertex or edge. Features are many,
// so it keeps just the columns that flags name, and reads no further if there are none.
func (o *ogb) attributes(of int, stem string) func(*text.Stream) error {
	return func(s *text.Stream) error {
		s.Allow(text.Wordy)
		firstRow, more := s.Line()
		if !more || o.union.Members == nil {
			return s.Err()
		}
		attrs := [2]*draft.Attrs{&o.union.VertexAttrs, &o.union.EdgeAttrs}[of]
		wanted, width := [2][]string{o.req.OfVertices, o.req.OfEdges()}[of], bytes.Count(firstRow, []byte{','})+1
		if width > table.MaxColumns {
			return table.ErrTooWide
		}
		names, kept := make([]string, width), []int(nil)
		for i := range names {
			names[i] = stem + strconv.Itoa(i+1)
			if stem != "feat" && width == 1 {
				names[i] = stem
			}
			attr := attrs.Named(names[i])
			if of == 1 && o.req.Asked() && len(o.req.Attrs) == 0 || slices.ContainsFunc(wanted, func(name string) bool { return attrs.Find(name) == attr }) {
				kept = append(kept, i)
			}
		}
		if kept == nil && !o.req.Inspect {
			return nil
		}
		values, rows := make([]draft.Codes, len(kept)), int64(0)
		var fields [][]byte
		for line := firstRow; more; line, more = s.Line() {
			if len(line) == 0 && rows == o.totals[of] {
				continue
			}
			fields = fields[:0]
			for field := range bytes.SplitSeq(line, []byte{','}) {
				fields = append(fields, ogbValue(field))
			}
			if rows++; rows > o.totals[of] || len(fields) != width {
				return s.Errorf("expected a row of %d fields for each of the %d %s", width, o.totals[of], ogbThings[of])
			}
			for i := 0; i < width && o.req.Inspect; i++ {
				attrs.Named(names[i]).Note(fields[i])
			}
			for at, i := range kept {
				values[at].Set(int(rows-1), fields[i])
			}
		}
		for at, i := range kept {
			values[at].MoveTo(attrs.Named(names[i]))
		}
		if s.Err() == nil && rows < o.totals[of] {
			return fmt.Errorf("there are %d rows for %d %s", rows, o.totals[of], ogbThings[of])
		}
		return s.Err()
	}
}

// ogbValue returns a number as pandas read it back. It writes a missing one as "" or
// nan, and then the whole numbers of that column as 1.0.
func ogbValue(field []byte) []byte {
	if field = bytes.Trim(field, `" `); string(field) == "nan" {
		return nil
	}
	return bytes.TrimSuffix(field, []byte(".0"))
}
