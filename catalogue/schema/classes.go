package schema

import (
	"encoding/binary"
	"maps"
	"slices"
)

// A class is the vertex colours that have the same number of edge colours to
// choose from towards each colour. A count cannot tell them apart.
type class struct {
	size      int64
	pairs     []pair // with each class that it may be adjacent to, ascending
	symmetric int64  // the states of two vertices of one colour that exchanging them keeps
}

// A pair has the number of ways to join two vertices or to leave them apart.
type pair struct {
	class  int
	states int64
}

func (s *Schema) classes() []class {
	arcs := make([]map[int]int64, len(s.vertexLabels)) // the edge colours from one vertex colour to another
	for a := range arcs {
		arcs[a] = make(map[int]int64)
	}
	for _, e := range s.edges {
		a, b := int(e.Source), int(e.Target)
		arcs[a][b]++
		if s.directed {
			arcs[b][a] += 0 // an arc either way makes two colours adjacent
		} else {
			arcs[b][a] = arcs[a][b]
		}
	}
	states := func(a, b int) int64 {
		if s.directed {
			return (1 + arcs[a][b]) * (1 + arcs[b][a])
		}
		return 1 + arcs[a][b]
	}

	var classes []class
	var members []int // one of each class
	classOf, byRow := make([]int, len(arcs)), make(map[string]int)
	for a := range arcs {
		var row []byte
		for _, b := range slices.Sorted(maps.Keys(arcs[a])) {
			row = binary.AppendVarint(binary.AppendVarint(row, int64(b)), states(a, b))
		}
		at, ok := byRow[string(row)]
		if !ok {
			at, byRow[string(row)] = len(classes), len(classes)
			classes, members = append(classes, class{symmetric: 1 + arcs[a][a]}), append(members, a)
		}
		classOf[a] = at
		classes[at].size++
	}
	for at, a := range members {
		for _, b := range slices.Sorted(maps.Keys(arcs[a])) {
			if members[classOf[b]] == b {
				classes[at].pairs = append(classes[at].pairs, pair{classOf[b], states(a, b)})
			}
		}
	}
	return classes
}

// states returns the number of states of a pair of vertices, one of each class.
func (c *class) states(other int) int64 {
	at, ok := slices.BinarySearchFunc(c.pairs, other, func(p pair, class int) int { return p.class - class })
	if !ok {
		return 1
	}
	return c.pairs[at].states
}
