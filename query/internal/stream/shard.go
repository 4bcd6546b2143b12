package stream

import (
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
)

// Shard returns part index of count: a consecutive stretch of the roots with
// about its share of the work. The parts depend on nothing but the arguments.
func (r Roots) Shard(graphs []*host.Graph, kind graphlet.Kind, order, index, count int) Roots {
	before := r.work(graphs, kind, order)
	share := before[len(r.list)] / float64(count)
	boundary := func(part int) int {
		i, _ := slices.BinarySearch(before[:len(r.list)], share*float64(part))
		if part == count {
			return len(r.list)
		}
		return i
	}
	from, to := boundary(index), boundary(index+1)
	part := Roots{list: r.list[from:to], partial: true, named: r.named}
	for _, end := range r.ends {
		part.ends = append(part.ends, min(max(end, from), to)-from)
	}
	return part
}

// work estimates the work before each root, and then in all. Only sums enter,
// so that every machine rounds alike.
func (r Roots) work(graphs []*host.Graph, kind graphlet.Kind, order int) []float64 {
	before := make([]float64, 1, len(r.list)+1)
	for graph, g := range graphs {
		before = appendWork(before, g, r.of(graph), kind, order)
	}
	for i := range r.list {
		before[i+1] += before[i]
	}
	return before
}

// appendWork appends an estimate of the work at each of some roots of a graph.
func appendWork(dst []float64, g *host.Graph, roots []tally.Root, kind graphlet.Kind, order int) []float64 {
	work := walks(g, max(1, order-2))
	for _, root := range roots {
		sum := 1.0
		switch kind {
		case graphlet.VertexOrbit:
			sum += work[root.U]
		case graphlet.EdgeOrbit:
			sum += work[root.U] + work[root.V]
		default:
			for _, w := range work {
				sum += w
			}
		}
		dst = append(dst, sum)
	}
	return dst
}

// walks returns the number of walks of a given length from each vertex, which
// the cost of counting there follows.
func walks(g *host.Graph, length int) []float64 {
	from, next := make([]float64, g.Len()), make([]float64, g.Len())
	for v := range from {
		from[v] = 1
	}
	for range length {
		for v := range next {
			next[v] = 0
			for _, u := range g.Neighbours(int32(v)) {
				next[v] += from[u]
			}
		}
		from, next = next, from
	}
	return from
}
