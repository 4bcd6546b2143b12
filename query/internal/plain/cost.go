package plain

import (
	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/tally"
)

// costSamples is about the number of arcs that Cost looks at.
const costSamples = 2048

// Cost estimates the CPU seconds of Prepare and of counting at the roots that
// the job asks for. It reads the degrees and a sample of the arcs.
func Cost(job tally.Job) float64 {
	g := job.Host
	vertices, arcs := float64(g.Len()), float64(2*g.Links())
	step := 2*g.Links()/costSamples + 1
	var walks, wedges float64 // below a top vertex, and from every vertex
	next := step / 2
	for v := range int32(g.Len()) {
		neighbours := g.Neighbours(v)
		for ; next < len(neighbours); next += step {
			degree := len(g.Neighbours(neighbours[next]))
			walks += float64(step*min(degree, len(neighbours))) / 2
			if len(neighbours) >= minCommon {
				wedges += float64(step*min(degree, trimRatio*trimRatio*len(neighbours))) / 2
			}
		}
		next -= len(neighbours)
	}
	roots := vertices
	if job.Kind == graphlet.EdgeOrbit {
		roots = arcs / 2
	}
	if job.Vertices != nil && job.Kind != graphlet.Graphlet {
		roots *= float64(len(job.Vertices)) / max(vertices, 1)
	}
	nanoseconds := 1e5 + 8*(vertices+arcs)
	switch {
	case job.MaxOrder <= 2:
		nanoseconds += 30 * roots
	case job.MaxOrder == 3:
		nanoseconds += 60*roots + walks/2
	case job.MaxOrder == 4:
		nanoseconds += 150*roots + 20*arcs + 2*walks
	case job.Kind == graphlet.EdgeOrbit:
		nanoseconds += 2000*roots + 400*arcs + 150*walks + 10*wedges
	default:
		nanoseconds += 800*roots + 100*arcs + 20*walks + 3*wedges
	}
	return nanoseconds / 1e9
}
