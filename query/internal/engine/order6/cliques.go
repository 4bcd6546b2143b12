package order6

import (
	"math/bits"

	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

// cliqueMaps is the number of maps onto a 6-clique that fix one vertex.
const cliqueMaps = 120

// cliques counts 6-cliques from their bottom vertex, in a bit matrix of its
// neighbours above it. The next three vertices are listed in ascending order, and
// the last two are the edges among the candidates that remain.
type cliques struct {
	*graph
	scheduler *schedule.Scheduler
	counts    []tally.Count

	words      int
	matrix     []uint64
	candidates [4][]uint64 // by the number of vertices that have been listed
	found      []uint64    // by neighbour; each step adds less than 2^16
	places     []uint32
}

func startCliques(g *graph, _ planKey, s *schedule.Scheduler, counts []tally.Count) func(uint32) {
	return (&cliques{graph: g, scheduler: s, counts: counts, places: make([]uint32, g.vertices())}).visit
}

func (c *cliques) visit(x uint32) {
	above := c.above(x)
	if len(above) < order-1 {
		return
	}
	c.words = (len(above) + 63) / 64
	c.matrix, c.found = bulk.Zeroed(c.matrix, len(above)*c.words), bulk.Zeroed(c.found, len(above))
	for i := range c.candidates {
		c.candidates[i] = bulk.Zeroed(c.candidates[i], c.words)
	}
	c.fillMatrix(above)
	addProduct(&c.counts[x], c.extend(0), cliqueMaps)
	for a, v := range above {
		addProduct(&c.counts[v], c.found[a], cliqueMaps)
	}
}

// fillMatrix finds each edge from its lower end, which spares the rows of hubs.
func (c *cliques) fillMatrix(vertices []uint32) {
	for a, v := range vertices {
		c.places[v] = uint32(a + 1)
		c.candidates[0][a/64] |= 1 << (a % 64)
	}
	for a, v := range vertices {
		for _, w := range c.above(v) {
			if b := int(c.places[w]) - 1; b >= 0 {
				c.matrix[a*c.words+b/64] |= 1 << (b % 64)
				c.matrix[b*c.words+a/64] |= 1 << (a % 64)
			}
		}
		c.places[v] = 0
	}
}

// extend returns the cliques that the candidates complete, and credits them there.
func (c *cliques) extend(listed int) (total uint64) {
	candidates, last := c.candidates[listed], listed == len(c.candidates)-1
	for word, rest := range candidates {
		for ; rest != 0 && !c.scheduler.Stopped(); rest &= rest - 1 {
			a, found := 64*word+bits.TrailingZeros64(rest), uint64(0)
			row := c.matrix[a*c.words:][:len(candidates)]
			if last {
				for i := range row {
					found += uint64(bits.OnesCount64(row[i] & candidates[i]))
				}
			} else {
				candidates[word] = rest & (rest - 1)
				for i := range row {
					c.candidates[listed+1][i] = row[i] & candidates[i]
				}
				found = c.extend(listed + 1)
			}
			c.found[a] += found
			total += found
		}
	}
	if last {
		return total / 2 // each edge was met from both ends
	}
	return total
}
