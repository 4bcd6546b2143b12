package plain

import (
	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
)

// costSamples is about the number of arcs that Cost looks at.
const costSamples = 1024

// Cost estimates the CPU seconds of Prepare and of counting at the roots that
// the job asks for. It reads the degrees and a sample of the arcs.
func Cost(job tally.Job) float64 {
	g := job.Host
	vertices, arcs := float64(g.Len()), float64(2*g.Links())
	roots := vertices
	if job.Kind == graphlet.EdgeOrbit {
		roots = arcs / 2
	}
	if job.Vertices != nil && job.Kind != graphlet.Graphlet {
		roots *= float64(len(job.Vertices)) / max(vertices, 1)
	}
	downward, wedges := sampleWedges(g, job.MaxOrder == 5)
	nanoseconds := 1e4 + 5*(vertices+arcs)
	switch perEdge := job.Kind == graphlet.EdgeOrbit; {
	case job.MaxOrder <= 2:
		nanoseconds += 20 * roots
	case job.MaxOrder == 3:
		nanoseconds += 40*roots + downward
	case job.MaxOrder == 4 && !perEdge:
		nanoseconds += 100*roots + 15*arcs + 2*downward
	case job.MaxOrder == 4:
		nanoseconds += 150*roots + 25*arcs + 4*downward
	case !perEdge:
		nanoseconds += 700*roots + 80*arcs + 25*downward + 5*wedges
	default:
		nanoseconds += 1000*roots + 200*arcs + 200*downward + 20*wedges
	}
	return nanoseconds / 1e9
}

// sampleWedges estimates the wedges that start with an arc down and, if asked,
// those that the pass over pairs walks.
func sampleWedges(g *host.Graph, pairs bool) (downward, walked float64) {
	step := 2*g.Links()/costSamples + 1
	next := step / 2
	for v := range int32(g.Len()) {
		neighbours, limit := g.Neighbours(v), 0
		if pairs && next < len(neighbours) && len(neighbours) >= minCommon {
			limit = trimRatio * lesserDegrees(g, neighbours)
		}
		for ; next < len(neighbours); next += step {
			degree := len(g.Neighbours(neighbours[next]))
			downward += float64(min(degree, len(neighbours)))
			walked += float64(min(degree, limit))
		}
		next -= len(neighbours)
	}
	return downward * float64(step) / 2, walked * float64(step) / 2
}

// lesserDegrees returns the sum of the vertices' degrees without the two largest.
func lesserDegrees(g *host.Graph, vertices []int32) (sum int) {
	var first, second int
	for _, v := range vertices {
		degree := len(g.Neighbours(v))
		sum, first, second = sum+degree, max(first, degree), max(second, min(first, degree))
	}
	return sum - first - second
}
