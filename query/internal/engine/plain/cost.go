package plain

import (
	"math"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
)

const (
	// costSamples is about the number of arcs that an estimate looks at.
	costSamples = 1024
	// cachedVertices is the size of a host in which every wedge misses the cache.
	cachedVertices = 2e5
)

// The measures of a job's work.
const (
	workJobs = iota // one
	workVertices
	workArcs
	workRoots
	workDownward  // the wedges that start with an arc down
	workWalked    // those that the pass over pairs walks, or the like work on shared hubs
	workTriangles // as arcs with a common neighbour
	workWords     // of the bit masks that those need
	workMisses    // the wedges that miss the cache, in a large host
	workKinds
)

type work [workKinds]float64

// nanoseconds holds the time for each measure, by order and by whether the roots
// are edges. See tally.Steps for how it is fitted.
var nanoseconds = [maxOrder + 1][2]work{
	1: {{1e4, 5, 5, 20}, {1e4, 5, 5, 20}},
	2: {{1e4, 10, 10, 30}, {1e4, 20, 10, 20}},
	3: {{2e4, 20, 12, 57, 0.42, 0, 0, 0, 2}, {2e4, 42, 12, 34, 0.5, 0, 0, 0, 6}},
	4: {{5e4, 40, 39, 90, 0.28, 0, 0.52, 0, 6.5}, {5e4, 59, 45, 90, 1.1, 0, 1.3, 0.04, 22}},
	5: {{1.5e5, 300, 68, 700, 14, 2.9, 7.6, 0.04, 21}, {2e5, 100, 120, 520, 50, 14, 18, 36, 49}},
}

var workNames = [workKinds]string{"jobs", "vertices", "arcs", "roots", "wedges down", "wedges walked", "triangles", "mask words", "cache misses"}

// Engine describes the engine to the planner.
var Engine = tally.Engine{Name: "plain", Takes: Accepts, Price: price, Prepare: Prepare}

func price(job tally.Job, _ tally.Survey) tally.Cost {
	cost := footprint(job).Cost(job, workOf(job))
	cost.Preparing, cost.RowSeconds = 0.8, 40e-9
	cost.Bytes = Bytes(job) // a small host has work for fewer threads
	cost.Unrivalled = job.Everywhere() && job.Hosts <= 1
	return cost
}

// workOf estimates the work of Prepare and of counting at the roots that the job
// asks for. It reads the degrees and a sample of the arcs.
func workOf(job tally.Job) tally.Work {
	all := make(tally.Work, workKinds)
	for i, amount := range measure(job) {
		all[i] = tally.Step(workNames[i], amount, nanoseconds[job.MaxOrder][oneIf(job.Kind == graphlet.EdgeOrbit)][i])
	}
	return all
}

func measure(job tally.Job) (w work) {
	g := job.Host
	w[workVertices], w[workArcs], w[workRoots] = float64(g.Len()), float64(2*g.Links()), float64(g.Len())
	if job.Kind == graphlet.EdgeOrbit {
		w[workRoots] = float64(g.Links())
	}
	if job.Vertices != nil && job.Kind != graphlet.Graphlet {
		w[workRoots] *= float64(len(job.Vertices)) / max(w[workVertices], 1)
	}
	w[workJobs] = 1
	if job.MaxOrder == 5 {
		_, w[workWalked] = chooseHubs(g)
	}
	sampleArcs(g, func(u int32, places []int, weight float64) {
		own := g.Neighbours(u)
		for _, place := range places {
			next := g.Neighbours(own[place])
			w[workDownward] += weight / 2 * float64(min(len(own), len(next)))
			if job.MaxOrder < 4 || place%4 != len(own)%4 {
				continue
			}
			// One in four of the arcs is looked at more closely.
			common := 4 * weight * float64(countCommon(own, next))
			w[workTriangles] += common
			w[workWords] += common * float64(min(len(own), len(next))) / 64
		}
	})
	w[workMisses] = (w[workDownward] + w[workWalked]) * min(1, w[workVertices]/cachedVertices)
	return w
}

// sampleArcs visits evenly spaced arcs, each of which stands for so many, by
// their tails and their places among its neighbours.
func sampleArcs(g *host.Graph, visit func(u int32, places []int, weight float64)) {
	step := 2*g.Links()/costSamples | 1
	var places []int
	for u, next := int32(0), step/2; int(u) < g.Len(); u++ {
		degree := len(g.Neighbours(u))
		for places = places[:0]; next < degree; next += step {
			places = append(places, next)
		}
		next -= degree
		if len(places) > 0 {
			visit(u, places, float64(step))
		}
	}
}

// countCommon estimates the vertices that two ascending lists share, from at
// most a few dozen of the shorter.
func countCommon(a, b []int32) (count int) {
	if len(a) > len(b) {
		a, b = b, a
	}
	step := len(a)/32 + 1
	for i := 0; i < len(a); i += step {
		_, found := slices.BinarySearch(b, a[i])
		count += step * oneIf(found)
	}
	return count
}

// With shared hubs, a triple of a vertex's hubs costs as much as so many wedges,
// and so does a wedge through another of its neighbours, for each of its hubs.
const (
	tripleWedges = 3
	hubWedges    = 3
)

// chooseHubs returns the degree from which vertices are best taken as shared
// hubs, which may be too large for any, and the wedges that the pass over pairs
// then walks.
func chooseHubs(g *host.Graph) (degree int, wedges float64) {
	limits := hubDegrees(g)
	walked := make([]float64, len(limits))
	var degrees []int
	sampleArcs(g, func(u int32, places []int, weight float64) {
		degrees = degrees[:0]
		for _, v := range g.Neighbours(u) {
			degrees = append(degrees, len(g.Neighbours(v)))
		}
		for i := 0; i < len(limits) && len(degrees) >= minCommon; i++ {
			walked[i] += walkedFrom(degrees, limits[i]) * weight * float64(len(places)) / float64(len(degrees))
		}
	})
	best := 0
	for i := range limits {
		if walked[i] < walked[best]*0.8 {
			best = i
		}
	}
	return limits[best], walked[best]
}

// hubDegrees returns the limits to choose from: for no hubs, and for at most 4, 8 and so on.
func hubDegrees(g *host.Graph) []int {
	top := make([]int, maxHubs+1) // the largest degrees, ascending
	for v := range int32(g.Len()) {
		if degree := len(g.Neighbours(v)); degree > top[0] {
			i, _ := slices.BinarySearch(top, degree)
			copy(top, top[1:i])
			top[i-1] = degree
		}
	}
	limits := []int{math.MaxInt}
	for hubs := 4; hubs <= maxHubs; hubs *= 2 {
		if limit := top[maxHubs-hubs] + 1; limit <= top[maxHubs+1-minCommon] {
			limits = append(limits, limit)
		}
	}
	return slices.Compact(limits)
}

// walkedFrom returns the wedges from a vertex whose neighbours have some degrees.
// Half of them end above it.
func walkedFrom(degrees []int, hubDegree int) float64 {
	var hubs, all, lesser, first, second int
	for _, degree := range degrees {
		hubs, lesser = hubs+oneIf(degree >= hubDegree), lesser+degree*oneIf(degree < hubDegree)
		all, first, second = all+degree, max(first, degree), max(second, min(first, degree))
	}
	if hubs >= minCommon {
		return float64(tripleWedges*hubs*(hubs-1)*(hubs-2)/6 + hubWedges*hubs*lesser/2)
	}
	rest := all - first - second
	return float64(rest+min(first, trimRatio*(rest+second))*oneIf(second <= trimRatio*rest)+min(second, trimRatio*rest)) / 2
}
