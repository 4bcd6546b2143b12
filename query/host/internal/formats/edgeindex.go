package formats

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/layout"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// An edgeArray gathers edges whose ends are the indices of vertices, from 0.
type edgeArray struct {
	edges     []draft.Edge
	targets   int
	weights   []float64
	top       int32
	isFloat32 bool
}

// add takes the next source, target or weight, which are parts 0, 1 and 2.
func (a *edgeArray) add(part int, value float64) error {
	if part == 2 {
		a.weights = append(draft.Room(a.weights, 1), value)
		return nil
	}
	if value < 0 || value >= math.MaxInt32-1 || value != math.Trunc(value) {
		return fmt.Errorf("%s is not the index of a vertex, from 0 to %d; edges between other names need a list in text", draft.NumberText(value), math.MaxInt32-2)
	}
	a.top = max(a.top, int32(value))
	if part == 0 {
		a.edges = append(draft.Room(a.edges, 1), draft.Edge{From: int32(value)})
	} else {
		a.edges[a.targets].To = int32(value)
		a.targets++
	}
	return nil
}

// file returns the graph, which has every index up to the largest for a vertex,
// unless they are so far apart that they must be names.
func (a *edgeArray) file(req draft.Request) *draft.File {
	g := &draft.Graph{Edges: [][]draft.Edge{a.edges}, BothWays: true}
	f := draft.One(g)
	if a.weights != nil {
		if attr := g.EdgeAttrs.Named(draft.Weight, "value", "3"); req.WantsEdgeValues() {
			attr.Float32 = a.isFloat32
			attr.Fill(func(position int) string { return numberText(a.weights[position], a.isFloat32) })
		}
	}
	if int(a.top) > 1<<16+16*len(a.edges) {
		g.RankSparse()
		f.Noticef("the vertices are the %d numbers that the edges name, as these are too far apart to be indices", g.Vertices)
		return f
	}
	g.Listed = true
	if len(a.edges) == 0 {
		return f
	}
	g.Vertices = int(a.top) + 1
	used := make([]bool, g.Vertices)
	for _, e := range a.edges {
		used[e.From], used[e.To] = true, true
	}
	if first := slices.Index(used, false); first >= 0 {
		unused := len(slices.DeleteFunc(used, func(u bool) bool { return u }))
		f.Noticef("the vertices are the indices 0 to %d, which makes %s, such as %d", a.top, text.Count(unused, "isolated vertex", "isolated vertices"), first)
	}
	return f
}

// EdgeIndex reads a row of sources, a row of targets, and perhaps one of weights.
func EdgeIndex(s *text.Stream, l *layout.TableLayout, req draft.Request) (*draft.File, error) {
	var a edgeArray
	rows := 0
	err := table.Each(s, l.Dialect, l.Skip, func(_ int, fields [][]byte) error {
		switch rows++; {
		case rows > 3:
			return errors.New("there are more rows than those of the sources, the targets and the weights")
		case rows > 1 && len(fields) != len(a.edges):
			return fmt.Errorf("the row has %d fields, but there are %d sources", len(fields), len(a.edges))
		}
		for _, field := range fields {
			value, ok := text.Number(string(field))
			if !ok {
				return fmt.Errorf("%s is not a number", text.Quote(field))
			}
			if err := a.add(rows-1, value); err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil && rows == 1 {
		err = errors.New("there is a row of sources, but none of targets")
	}
	if err != nil {
		return nil, err
	}
	return a.file(req), nil
}
