package order6

import (
	"math"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// PlanSeconds is the part of every Cost that a process pays only once.
const PlanSeconds = 0.03

// Cost estimates the CPU seconds of a job that Accepts accepts, without writing
// its rows. It takes about as long as it takes to read the host.
func Cost(job tally.Job) float64 {
	s := newSurvey(job.Host)
	total := s.measure(job).nanoseconds(job.Kind)
	for _, sr := range searches {
		_, sizes := s.viewOf(sr)
		total += sr.cost(sizes)
	}
	return PlanSeconds + total/1e9
}

// The measures of the work on tables and rows.
const (
	workJobs = iota // one
	workRows
	workVertices
	workArcs
	workTriangleArcs
	workTriangles
	workBall
	workPaths
	workLinks // the arcs of linkY
	workSquares
	workMasks // what masks of more than one word add
	workFiveCliques
	workMisses // the ball and the paths, where they miss the cache
	workKinds
)

type work [workKinds]float64

// nanoseconds holds the time for each measure, by the kind of job. It is fitted
// to runs on real and generated hosts.
var nanoseconds = [2]work{
	graphlet.Graphlet:    {2e5, 750, 1000, 800, 2100, 250, 25, 0.3, 6, 0.4, 0.3, 0.15, 4},
	graphlet.VertexOrbit: {3e5, 3800, 1500, 1900, 7300, 250, 60, 1.8, 6.5, 0.9, 1, 0.45, 8},
}

func (w work) nanoseconds(kind graphlet.Kind) (total float64) {
	for i, amount := range w {
		total += amount * nanoseconds[kind][i]
	}
	return total
}

func (s *survey) measure(job tally.Job) work {
	const cachedVertices = 2e5
	z, c := s.sizes, &s.sizes.cells
	w := work{1, float64(job.Host.Len()), c[everywhere], c[hostArcs], z.triangleArcs, c[common], c[ball], c[paths],
		c[linkY], c[squares], z.maskWords, z.fiveCliques, (c[paths] + 8*c[ball]) * min(1, c[everywhere]/cachedVertices)}
	if !job.Everywhere() {
		w[workRows] = float64(len(job.Vertices))
	}
	return w
}

func (s *sizes) bicliques() float64 { return 25*s.cells[nearX] + 10*s.lowWedges + 2*s.polePairs }
func (s *sizes) prisms() float64    { return 7*s.cells[nearX] + 150*s.cells[common] + s.cells[linkY]/3 }

func (s *sizes) cliques() float64 {
	return 9*s.cells[nearX] + s.lowWedges + 0.6*s.cells[commonToCommon] + s.fiveCliques/30
}

// Bytes estimates the peak of a job's memory beside its host, on as many threads
// as Prepare takes. That is above the job's limit if one thread is too much.
func Bytes(job tally.Job) float64 {
	s := newSurvey(job.Host)
	f := footprintOf(job, s.graph, s.sizes)
	return f.Bytes(f.Threads(job))
}

// tableCounts bounds, by the kind of job, the tables that are held at one time:
// for every vertex, and in the domains of one thread, where far may be all vertices.
var tableCounts = [2]struct{ stored, near, ball, far, arcs float64 }{
	graphlet.Graphlet:    {stored: 130, near: 180, ball: 50, far: 6, arcs: 6},
	graphlet.VertexOrbit: {stored: 360, near: 500, ball: 120, far: 24, arcs: 8},
}

func footprintOf(job tally.Job, g *graph, s *sizes) tally.Footprint {
	const planBytes = 4 << 20
	n, arcs, tables := s.cells[everywhere], s.cells[hostArcs], tableCounts[job.Kind]
	var degree, second, mostWedges float64
	for x := range uint32(g.vertices()) {
		sum := 0
		for _, y := range g.row(x) {
			sum += len(g.row(y))
		}
		second, degree, mostWedges = degree, float64(len(g.row(x))), max(mostWedges, float64(sum))
	}
	hostVertices, hostArcs := float64(job.Host.Len()), 2*float64(job.Host.Links())
	graphs := 24*hostVertices + 4*hostArcs + 72*n + 12*arcs + 4*s.cells[common]
	moduli := 1 + float64(len(moduli)-1)*float64(oneIf(5*math.Log2(float64(maxDegree(job.Host))) >= 64))/4
	shared := planBytes + graphs + 48*hostVertices + 8*n*tables.stored*moduli

	ballSize := min(n, mostWedges)
	machine := 10*(tables.near*degree+tables.ball*ballSize+tables.far*n+tables.arcs*mostWedges) +
		second/8*ballSize + 8*arcs + 24*mostWedges
	return tally.Footprint{Shared: shared, PerThread: max(machine, 64*hostVertices+16*hostArcs)}
}
