package stream

import (
	"fmt"
	"iter"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
)

// Roots lists the places where counts are made, graph after graph. An edge's
// root has U < V.
type Roots struct {
	list    []tally.Root
	ends    []int // where each graph's roots end in the list
	partial bool  // some graph has roots that are not listed
	named   [][]int32
}

// AllRoots returns every root of a kind: the vertices, the links in ascending
// order, or one for each graph.
func AllRoots(graphs []*host.Graph, kind graphlet.Kind) Roots {
	total := 0
	for _, g := range graphs {
		total += [...]int{1, g.Len(), g.Links()}[kind]
	}
	r := Roots{list: make([]tally.Root, 0, total), ends: make([]int, 0, len(graphs))}
	for _, g := range graphs {
		if kind == graphlet.Graphlet {
			r.list = append(r.list, tally.Root{})
		}
		for u := int32(0); kind != graphlet.Graphlet && int(u) < g.Len(); u++ {
			if kind == graphlet.VertexOrbit {
				r.list = append(r.list, tally.Root{U: u})
				continue
			}
			for _, v := range g.Neighbours(u) {
				if u < v {
					r.list = append(r.list, tally.Root{U: u, V: v})
				}
			}
		}
		r.ends = append(r.ends, len(r.list))
	}
	return r
}

// NamedRoots returns the vertices with the given names, or the links at them,
// in the order that they have among all roots. Some graph must have each name.
func NamedRoots(graphs []*host.Graph, kind graphlet.Kind, names []string) (Roots, error) {
	r := Roots{partial: true}
	found := make([]bool, len(names))
	for _, g := range graphs {
		var vertices []int32
		for i, name := range names {
			if v, ok := g.Vertex(name); ok {
				vertices, found[i] = append(vertices, v), true
			}
		}
		slices.Sort(vertices)
		vertices = slices.Compact(vertices)
		var roots []tally.Root
		for _, u := range vertices {
			if kind == graphlet.VertexOrbit {
				roots = append(roots, tally.Root{U: u})
				continue
			}
			for _, v := range g.Neighbours(u) {
				roots = append(roots, tally.Root{U: min(u, v), V: max(u, v)})
			}
		}
		slices.SortFunc(roots, func(a, b tally.Root) int {
			if a.U != b.U {
				return int(a.U - b.U)
			}
			return int(a.V - b.V)
		})
		r.list = append(r.list, slices.Compact(roots)...)
		r.ends, r.named = append(r.ends, len(r.list)), append(r.named, vertices)
	}
	if i := slices.Index(found, false); i >= 0 {
		return Roots{}, UnknownVertex(graphs, names[i])
	}
	return r, nil
}

// UnknownVertex returns the error for a name that none of the graphs has. It
// shows what the names are like.
func UnknownVertex(graphs []*host.Graph, name string) error {
	for _, g := range graphs {
		switch n := int32(g.Len()); {
		case n > 2:
			return fmt.Errorf("no vertex is named %q; the host's %d vertices are %q, %q, ..., %q", name, n, g.Name(0), g.Name(1), g.Name(n-1))
		case n > 0:
			return fmt.Errorf("no vertex is named %q; the host has only %q", name, slices.Compact([]string{g.Name(0), g.Name(n - 1)}))
		}
	}
	return fmt.Errorf("no vertex is named %q; the host has no vertices", name)
}

// EdgeRoots returns the links of the given edges of g, in their order.
func EdgeRoots(g *host.Graph, edges []host.Edge) (Roots, error) {
	r := Roots{list: make([]tally.Root, len(edges)), ends: []int{len(edges)}, partial: len(edges) < g.Links()}
	for i, e := range edges {
		u, v := min(e.From, e.To), max(e.From, e.To)
		joined := u >= 0 && int(v) < g.Len()
		if joined {
			_, joined = slices.BinarySearch(g.Neighbours(u), v)
		}
		if !joined {
			return Roots{}, fmt.Errorf("the host has no edge between its vertices number %d and %d", e.From, e.To)
		}
		r.list[i] = tally.Root{U: u, V: v}
	}
	return r, nil
}

// Len returns the number of roots.
func (r Roots) Len() int { return len(r.list) }

// All yields each root after its graph's index.
func (r Roots) All() iter.Seq2[int, tally.Root] {
	return func(yield func(int, tally.Root) bool) {
		for graph := range r.ends {
			for _, root := range r.of(graph) {
				if !yield(graph, root) {
					return
				}
			}
		}
	}
}

func (r Roots) of(graph int) []tally.Root {
	if graph == 0 {
		return r.list[:r.ends[0]]
	}
	return r.list[r.ends[graph-1]:r.ends[graph]]
}

// touched returns ascending vertices that include an end of each of a graph's
// roots, or nil if that would be all of them.
func (r Roots) touched(graph int, g *host.Graph, kind graphlet.Kind) []int32 {
	if !r.partial || kind == graphlet.Graphlet {
		return nil
	}
	var vertices []int32
	for _, root := range r.of(graph) {
		end := root.U
		if r.named != nil {
			if _, ok := slices.BinarySearch(r.named[graph], end); !ok {
				end = root.V
			}
		}
		vertices = append(vertices, end)
	}
	slices.Sort(vertices)
	if vertices = slices.Compact(vertices); len(vertices) == g.Len() {
		return nil
	}
	return vertices
}
