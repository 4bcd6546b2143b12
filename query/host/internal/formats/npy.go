package formats

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// NumPy reads a .npy file: a matrix, a stack of square ones, or an array of edges.
// The format is npy or npz if the shape is to decide, and otherwise one of a table's.
func NumPy(s *text.Stream, req draft.Request, format string) (*draft.File, error) {
	a, err := openArray(s.Reader())
	if err != nil {
		return nil, err
	}
	return a.graphs(req, format, s.Excuse)
}

// graphs reads an array. excuse is told of the bytes that cost no memory.
func (h *array) graphs(req draft.Request, format string, excuse func(bytes int)) (*draft.File, error) {
	dimensions, byShape := len(h.shape), format == "npy" || format == "npz"
	square := (dimensions == 2 || dimensions == 3 && h.shape[1] > 0) && h.shape[dimensions-2] == h.shape[dimensions-1]
	switch {
	case dimensions == 2 && (format == "edge-index" || byShape && !square && h.kind != 'b' && h.shape[0] == 2):
		return h.edges(req, 0, byShape)
	case dimensions == 2 && (format == "edges" || byShape && !square && h.kind != 'b' && h.shape[1] == 2):
		return h.edges(req, 1, byShape)
	case format == "edges" || format == "edge-index":
	case square, dimensions == 2 && format == "biadjacency":
		return h.matrices(req, format, excuse)
	case dimensions == 2 && h.shape[1] == 3 && h.kind != 'b':
		return nil, fmt.Errorf("the array has shape %s; if each row is an edge and its weight, pass --input-format edges, and %s", h.shapeText(), notSquare)
	case dimensions == 2:
		return nil, fmt.Errorf("the array has shape %s; %s", h.shapeText(), notSquare)
	}
	return nil, fmt.Errorf("the array has shape %s, but edges are 2 by m or m by 2, and an adjacency matrix is square", h.shapeText())
}

// matrices reads one matrix, or a stack. Each is added as its entries come, so the
// shape alone claims nothing.
func (h *array) matrices(req draft.Request, format string, excuse func(int)) (*draft.File, error) {
	f, count, rows, columns := &draft.File{Collection: len(h.shape) == 3}, int64(1), h.shape[len(h.shape)-2], h.shape[len(h.shape)-1]
	empty := dense{literal: format == "matrix", twoMode: format == "biadjacency", isFloat32: h.isFloat32()}
	stack := []dense{empty}
	if f.Collection {
		count, stack = h.shape[0], nil
	}
	err := h.each(func(i int64, value float64) error {
		which := int64(0)
		if f.Collection {
			which = i / (rows * columns)
			if h.fortran {
				which = i % count
			}
		}
		if which == int64(len(stack)) {
			stack = append(stack, empty)
			return cmp.Or(draft.CheckDeclared(int64(len(stack))*max(rows, 16), 0), stack[which].set(0, 0, value))
		}
		if value == 0 {
			excuse(h.size)
			return nil
		}
		if h.fortran {
			return stack[which].set(int(i/count%rows), int(i/count/rows), value)
		}
		return stack[which].set(int(i/columns%rows), int(i%columns), value)
	})
	if err == nil && empty.twoMode {
		err = draft.CheckDeclared(rows+columns, int(min(h.entries, math.MaxInt32)))
	}
	if err != nil {
		return nil, err
	}
	all := empty
	for i := range stack {
		f.Graphs = append(f.Graphs, stack[i].shaped(int(rows), int(columns), req))
		all.missing += stack[i].missing
		if all.entries == nil && stack[i].mayBeColours() {
			all.entries = stack[i].entries
		}
	}
	f.Notices = all.notices()
	if (format == "npy" || format == "npz") && rows == 2 && h.kind != 'b' && !f.Collection && slices.ContainsFunc(stack[0].entries, func(e entry) bool { return e.row == e.column }) {
		f.Noticef(draft.Warning + "read as an adjacency matrix, but it could be two edges (pass --input-format edge-index if they are its columns, or edges if its rows)")
		f.Flags = []string{"--input-format", "adjacency"}
	}
	return f, nil
}

// shaped returns the graph of a matrix without names.
func (d *dense) shaped(rows, columns int, req draft.Request) *draft.Graph {
	if d.twoMode {
		return d.sides([2]int{rows, columns}, [2][]string{}, req)
	}
	return d.graph(rows, req)
}

// edges reads an array that has the ends, and perhaps a weight, along an axis.
func (h *array) edges(req draft.Request, axis int, guessed bool) (*draft.File, error) {
	parts, count := h.shape[axis], h.shape[1-axis]
	if parts != 2 && parts != 3 {
		return nil, fmt.Errorf("the array has shape %s, but an edge is a source, a target and perhaps a weight", h.shapeText())
	}
	e := edgeArray{isFloat32: h.isFloat32()}
	together := (axis == 1) != h.fortran // an edge's parts follow one another
	err := h.each(func(i int64, value float64) error {
		if together {
			return e.add(int(i%parts), value)
		}
		return e.add(int(i/count), value)
	})
	if err != nil {
		return nil, err
	}
	if guessed && count > 2 && e.top <= 1 {
		return nil, fmt.Errorf("the array has shape %s and only zeros and ones; %s", h.shapeText(), notSquare)
	}
	f := e.file(req)
	f.Flags = []string{"--input-format", []string{"edge-index", "edges"}[axis]}
	return f, nil
}
