package plain

import (
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/ranked"
)

// A graph is the host in the order of its degrees, with numbers for its edges.
type graph struct {
	ranked.Graph
	side []uint32 // by arc, after numberEdges: twice its edge, plus 1 if it leads down
}

// seek returns the first place at or after from where the ascending list has v
// or more. Its cost is logarithmic in the distance.
func seek(list []uint32, from int, v uint32) int {
	step := 1
	for from+step <= len(list) && list[from+step-1] < v {
		from += step
		step *= 2
	}
	for step /= 2; step > 0; step /= 2 {
		if from+step <= len(list) && list[from+step-1] < v {
			from += step
		}
	}
	return from
}

// numberEdges sets side. The edges up from a vertex get consecutive numbers.
func (g *graph) numberEdges() {
	g.side = bulk.Make[uint32](len(g.Head))
	var side uint32
	for v, first := range g.Up {
		for arc := first; arc < g.Start[v+1]; arc++ {
			g.side[arc], g.side[g.Twin[arc]] = side, side+1
			side += 2
		}
	}
}
