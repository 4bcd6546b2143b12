package labelled

import (
	"math"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
)

// Cost estimates the CPU seconds of Prepare and of counting at the job's roots,
// to within a small factor. It is infinite if the engine does not take the job.
func Cost(job tally.Job) float64 {
	a := suits(job)
	if a == nil {
		return math.Inf(1)
	}
	g := job.Host
	roots, near := effortOfAll(g), effort{}
	if job.Vertices != nil && job.Kind != graphlet.Graphlet {
		roots, near = effortAround(g, job.Vertices)
	} else if job.MaxOrder == 4 && job.Kind != graphlet.EdgeOrbit {
		roots.paths = min(roots.paths, scatterCost*roots.pathsUp)
	}
	// A histogram has a term for each step that occurs, as far as degrees allow.
	terms := min(float64(len(a.colours)*len(a.links)), 1+roots.paths/max(1, roots.arcs))
	nanoseconds := 20 * float64(g.Len()+2*g.Links())
	switch job.MaxOrder {
	case 3:
		nanoseconds += (20*roots.arcs + roots.pathsUp) * math.Sqrt(terms)
	case 4:
		nanoseconds += 30*roots.arcs*terms*terms + 5*roots.paths*math.Sqrt(terms) + 20*near.arcs*terms + near.pathsUp
	case 5:
		nanoseconds += 100*roots.arcs*terms*terms*math.Sqrt(terms) + (100*roots.paths+25*near.paths)*terms
	}
	return nanoseconds / 1e9
}

// An effort counts the walks of one and two steps from some vertices.
type effort struct {
	arcs, paths float64
	pathsUp     float64 // about how many have a second step up
}

func (e *effort) add(g *host.Graph, v int32, times float64) {
	neighbours := g.Neighbours(v)
	e.arcs += times * float64(len(neighbours))
	for _, a := range neighbours {
		degree := len(g.Neighbours(a))
		e.paths += times * float64(degree)
		e.pathsUp += times * float64(min(degree, len(neighbours))) / 2
	}
}

// effortOfAll takes the arcs and paths from the degrees, and the paths up from a sample.
func effortOfAll(g *host.Graph) (e effort) {
	const sampled = 1 << 12
	stride := g.Len()/sampled + 1
	for v := 0; v < g.Len(); v += stride {
		e.add(g, int32(v), float64(stride))
	}
	e.arcs, e.paths = float64(2*g.Links()), 0
	for v := range int32(g.Len()) {
		degree := float64(len(g.Neighbours(v)))
		e.paths += degree * degree
	}
	return e
}

// effortAround returns the effort of some vertices, and that of their neighbours.
func effortAround(g *host.Graph, vertices []int32) (own, near effort) {
	seen := make([]bool, g.Len())
	for _, v := range vertices {
		own.add(g, v, 1)
		for _, a := range g.Neighbours(v) {
			if !seen[a] {
				seen[a] = true
				near.add(g, a, 1)
			}
		}
	}
	return own, near
}
