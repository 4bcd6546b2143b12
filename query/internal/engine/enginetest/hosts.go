package enginetest

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
)

// A Shape is a family of skeletons for random hosts.
type Shape int

// The shapes.
const (
	Medium    Shape = iota // about half of the pairs are linked
	Sparse                 // mean degree 2.5, so usually with isolated vertices
	Dense                  // most pairs are linked
	Hubs                   // sparse, but two vertices are linked to most others
	Clique                 // a clique of half the vertices in a sparse graph
	Bipartite              // rich in 4-cycles, without triangles
	Complete
	Star
	Edgeless
	Shapes = iota // the number of shapes
)

// density returns the probability of a link between u < v among n vertices.
func (s Shape) density(u, v, n int) float64 {
	sparse := 2.5 / float64(n)
	switch {
	case s == Medium:
		return 0.45
	case s == Dense, s == Hubs && u == 1, s == Bipartite && u < n/3 && v >= n/3:
		return 0.75
	case s == Hubs && u == 0:
		return 0.9
	case s == Complete, s == Clique && v < n/2, s == Star && u == 0:
		return 1
	case s == Sparse, s == Hubs, s == Clique:
		return sparse
	}
	return 0
}

// RandomHost returns a host of the given shape with t's colours and direction,
// whose vertices are in random order. t's order plays no part.
func RandomHost(tb testing.TB, rng *rand.Rand, shape Shape, vertices int, t graphlet.Type) *host.Graph {
	tb.Helper()
	spec := host.Spec{
		Vertices: vertices, Directed: t.Directed, Colours: make([]uint16, vertices),
		VertexLabels: labels(t.VertexColours), EdgeLabels: labels(t.EdgeColours),
	}
	place := rng.Perm(vertices)
	arc := func(u, v int) {
		spec.Edges = append(spec.Edges, host.Edge{From: int32(place[u]), To: int32(place[v]), Colour: 1 + drawColour(rng, t.EdgeColours)})
	}
	for v := range vertices {
		spec.Colours[v] = drawColour(rng, t.VertexColours)
		for u := range v {
			if rng.Float64() >= shape.density(u, v, vertices) {
				continue
			}
			way := rng.IntN(3) // forwards, backwards or both
			if !t.Directed || way != 1 {
				arc(u, v)
			}
			if t.Directed && way != 0 {
				arc(v, u)
			}
		}
	}
	return build(tb, spec)
}

// drawColour favours the last colour, so that patterns recur among many colours
// and the widest value occurs.
func drawColour(rng *rand.Rand, colours int) uint16 {
	if rng.IntN(4) == 0 {
		return uint16(colours - 1)
	}
	return uint16(rng.IntN(colours))
}

func labels(n int) []string {
	all := make([]string, n)
	for i := range all {
		all[i] = fmt.Sprint("c", i)
	}
	return all
}

func build(tb testing.TB, spec host.Spec) *host.Graph {
	tb.Helper()
	g, err := host.New(spec)
	if err != nil {
		tb.Fatal(err)
	}
	return g
}

// relabelled returns g with each vertex v renumbered as place[v].
func relabelled(tb testing.TB, g *host.Graph, place []int) *host.Graph {
	spec := host.Spec{
		Vertices: g.Len(), Directed: g.Directed(), Colours: make([]uint16, g.Len()),
		VertexLabels: g.VertexLabels(), EdgeLabels: g.EdgeLabels(),
	}
	for v := range int32(g.Len()) {
		spec.Colours[place[v]] = g.Colour(v)
	}
	for _, e := range edges(g) {
		spec.Edges = append(spec.Edges, host.Edge{From: int32(place[e.From]), To: int32(place[e.To]), Colour: e.Colour})
	}
	return build(tb, spec)
}

func edges(g *host.Graph) (all []host.Edge) {
	for u := range int32(g.Len()) {
		out, _ := g.Arcs(u)
		for i, v := range g.Neighbours(u) {
			if out[i] != 0 && (g.Directed() || u < v) {
				all = append(all, host.Edge{From: u, To: v, Colour: out[i]})
			}
		}
	}
	return all
}

// describe spells out a small host, so that a failure can be worked by hand.
func describe(g *host.Graph) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%d vertices, %d links, %d vertex colours, %d edge colours, directed %v",
		g.Len(), g.Links(), len(g.VertexLabels()), len(g.EdgeLabels()), g.Directed())
	if g.Len() > 20 {
		return b.String()
	}
	b.WriteString("\ncolours:")
	for v := range int32(g.Len()) {
		fmt.Fprint(&b, " ", g.Colour(v))
	}
	fmt.Fprint(&b, "\nedges {from to colour}: ", edges(g))
	return b.String()
}
