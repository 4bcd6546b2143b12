package motifs

import (
	"cmp"
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"orbitcat/query/host"
)

// A wiring is what all random versions of a host share. Link l has the ends
// 2l and 2l+1, and a state says which vertex is at each end.
//
// An end's class is its vertex's colour with the link's label as that vertex
// sees it. Rewiring exchanges the vertices at two ends of one class:
//
//	a ──▶ b        a ──▶ d
//	          ⇒                 b and d have one colour
//	c ──▶ d        c ──▶ b
//
// So every end keeps its class. That is why each vertex keeps its degree by
// link label, and each pair of colours its number of links of each label.
type wiring struct {
	host    *host.Graph
	arcs    []uint16 // for each end, the colour of the arc that leaves it, or 0
	members []member // the ends, by class
	start   state    // the host itself
	bounds  []int32  // graph i of a pool has the vertices from bounds[i] up to bounds[i+1]
}

type member struct {
	end         uint32
	first, size uint32 // where its class lies in members
}

// A state is one graph of a null model.
type state struct {
	ends    []int32
	colours []uint16
}

func (s *state) copyFrom(t state) {
	s.ends, s.colours = append(s.ends[:0], t.ends...), append(s.colours[:0], t.colours...)
}

// newWiring takes the first vertex of each graph that g pools, if it does. Each graph has classes of its own.
func newWiring(g *host.Graph, starts ...int32) *wiring {
	w := &wiring{host: g, bounds: slices.Concat([]int32{0}, starts, []int32{int32(g.Len())})}
	g = g.Combined() // a set of labels moves as one
	for u := range int32(g.Len()) {
		w.start.colours = append(w.start.colours, g.Colour(u))
		out, in := g.Arcs(u)
		for i, v := range g.Neighbours(u) {
			if u < v {
				w.start.ends, w.arcs = append(w.start.ends, u, v), append(w.arcs, out[i], in[i])
			}
		}
	}
	class := make([]uint64, len(w.arcs))
	w.members = make([]member, len(w.arcs))
	for e, v := range w.start.ends {
		class[e] = uint64(g.Colour(v))<<32 | uint64(w.arcs[e])<<16 | uint64(w.arcs[e^1])
		w.members[e].end = uint32(e)
	}
	first := 0 // the links are in the order of their first ends, and so graph by graph
	for _, bound := range w.bounds {
		end := first
		for end < len(w.members) && w.start.ends[end] < bound {
			end += 2
		}
		w.classify(first, end, class)
		first = end
	}
	return w
}

// classify sorts the members from one place up to another by the classes of their ends.
func (w *wiring) classify(from, to int, class []uint64) {
	slices.SortFunc(w.members[from:to], func(a, b member) int {
		return cmp.Or(cmp.Compare(class[a.end], class[b.end]), cmp.Compare(a.end, b.end))
	})
	for first, next := from, from; first < to; first = next {
		for next < to && class[w.members[next].end] == class[w.members[first].end] {
			next++
		}
		for i := first; i < next; i++ {
			w.members[i].first, w.members[i].size = uint32(first), uint32(next-first)
		}
	}
}

// below returns a number in 0..n-1. Its bias, under n/2^64, is the same for an
// exchange and its reverse to within that amount.
func below(random *rand.PCG, n int) int {
	x, _ := bits.Mul64(random.Uint64(), uint64(n))
	return int(x)
}

// rewire tries swaps exchanges for each link of s. One that would make a loop
// or join a pair twice is refused but counts as a step: the chain is then
// reversible, and uniform over the graphs that it can reach. It overwrites links.
func (w *wiring) rewire(ctx context.Context, s state, links *pairSet, swaps int, random *rand.PCG) error {
	ends := s.ends
	links.reset(len(ends) / 2)
	for e := 0; e < len(ends); e += 2 {
		links.add(pair(ends[e], ends[e+1]))
	}
	for range swaps {
		for step := range len(ends) / 2 {
			if step&0xffff == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			m := w.members[below(random, len(w.members))]
			e, f := m.end, w.members[int(m.first)+below(random, int(m.size))].end
			a, b, c, d := ends[e^1], ends[e], ends[f^1], ends[f]
			if a == d || c == b || links.has(pair(a, d)) || links.has(pair(c, b)) {
				continue
			}
			links.remove(pair(a, b))
			links.remove(pair(c, d))
			links.add(pair(a, d))
			links.add(pair(c, b))
			ends[e], ends[f] = d, b
		}
	}
	return nil
}

// shuffle deals the vertex colours of s out again, uniformly within each graph.
func (w *wiring) shuffle(s state, random *rand.PCG) {
	for i, end := range w.bounds[1:] {
		colours := s.colours[w.bounds[i]:end]
		for v := range colours {
			u := below(random, v+1)
			colours[u], colours[v] = colours[v], colours[u]
		}
	}
}

// graph returns the graph of a state, without vertex names.
func (w *wiring) graph(s state) (*host.Graph, error) {
	g := w.host.Combined()
	edges := make([]host.Edge, 0, len(s.ends))
	for e, from := range s.ends {
		if w.arcs[e] != 0 && (g.Directed() || e%2 == 0) {
			edges = append(edges, host.Edge{From: from, To: s.ends[e^1], Colour: w.arcs[e]})
		}
	}
	random, err := host.New(host.Spec{
		Vertices: g.Len(), Directed: g.Directed(), Edges: edges, Colours: slices.Clone(s.colours),
		VertexLabels: g.VertexLabels(), EdgeLabels: g.EdgeLabels(),
	})
	if err != nil {
		return nil, err
	}
	return random.LabelledLike(w.host), nil
}

// unmoved returns how many links of r the host g has too, with the same label
// and between vertices of the same colours.
func unmoved(g, r *host.Graph) int {
	same := 0
	for u := range int32(g.Len()) {
		if g.Colour(u) != r.Colour(u) {
			continue
		}
		old := g.Neighbours(u)
		oldOut, oldIn := g.Arcs(u)
		out, in := r.Arcs(u)
		k := 0
		for i, v := range r.Neighbours(u) {
			for k < len(old) && old[k] < v {
				k++
			}
			if k < len(old) && old[k] == v && oldOut[k] == out[i] && oldIn[k] == in[i] && g.Colour(v) == r.Colour(v) {
				same++
			}
		}
	}
	return same / 2
}
