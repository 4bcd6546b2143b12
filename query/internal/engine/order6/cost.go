package order6

import (
	"math"
	"math/rand/v2"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// maxSamples is the number of arcs from which the domains' sizes are estimated.
const maxSamples = 2048

// Cost estimates the CPU seconds of a job that Accepts accepts, without writing
// its rows. It takes about as long as it takes to read the host.
func Cost(job tally.Job) float64 {
	s := sampleSizes(newGraph(job.Host, findTwins(job.Host)))
	tables := 0.0
	for d, nanoseconds := range nanosecondsByCell[job.Kind] {
		tables += nanoseconds * s.cells[d]
	}
	if s.merged {
		tables *= mergedFactor
	}
	rows := job.Host.Len()
	if job.Kind == graphlet.Graphlet {
		rows = 0
	} else if job.Vertices != nil {
		rows = len(job.Vertices)
	}
	return planSeconds + (tables+s.beyondWords()+s.bicliques()+s.prisms()+s.cliques()+rowNanoseconds*float64(rows))/1e9
}

// These are fitted to runs on real and generated hosts.
const (
	planSeconds    = 0.04
	rowNanoseconds = 5000
	mergedFactor   = 1.3
)

// nanosecondsByCell is the work of all tables for each cell of a domain, by the kind of job.
var nanosecondsByCell = [2][domains]float64{
	graphlet.Graphlet:    {everywhere: 1500, nearX: 1500, wedges: 30, ball: 30, far: 5, paths: 2, linkY: 3, squares: 3, commonToX: 5},
	graphlet.VertexOrbit: {everywhere: 6000, nearX: 4000, wedges: 80, ball: 120, far: 10, paths: 3, linkY: 8, squares: 6, commonToX: 15},
}

// beyondWords is the work that masks of more than one word add, and that of spreading.
func (s *sizes) beyondWords() float64 { return s.maskWords + s.fiveCliques/4 }

func (s *sizes) bicliques() float64 { return 20*s.cells[nearX] + 3*s.cells[wedges] + s.cells[squares] }
func (s *sizes) prisms() float64    { return 20*s.cells[nearX] + 3*s.cells[wedges] + 2*s.cells[linkY] }
func (s *sizes) cliques() float64   { return 20*s.cells[nearX] + s.fiveCliques/20 }

// sampleSizes estimates the sizes of the domains from short walks that start on
// evenly spaced arcs.
func sampleSizes(g *graph) *sizes {
	s := &sizes{merged: g.merged}
	c, arcs := &s.cells, len(g.heads)
	c[everywhere], c[atX] = float64(g.vertices()), float64(g.vertices())
	c[nearX], c[atY], c[hostArcs] = float64(arcs), float64(arcs), float64(arcs)
	step := max(8, arcs/maxSamples)
	weight, rng := float64(step), rand.New(rand.NewPCG(0, 0))
	draw := func(from []uint32) []uint32 { return g.row(from[rng.IntN(len(from))]) }
	var shared, inner []uint32
	next := rng.IntN(step)
	for x := range uint32(g.vertices()) {
		nx := g.row(x)
		c[wedges] += float64(len(nx)) * float64(len(nx))
		for ; next < int(g.rows[x].end); next += step {
			ny := g.row(g.heads[next])
			ends := draw(ny)
			shared = intersect(shared[:0], nx, ends)
			ways := float64(len(ny)) * weight
			c[squares] += ways * float64(len(shared))
			c[ball] += ways / float64(len(shared))
			c[paths] += ways / float64(len(shared)) * float64(len(ends))
			if shared = intersect(shared[:0], nx, ny); len(shared) == 0 {
				continue
			}
			triangles, third := weight*float64(len(shared)), draw(shared)
			c[common] += triangles
			c[linkY] += triangles * float64(len(nx)+len(ny)) / 2
			s.maskWords += triangles * float64(len(third)) * float64(len(shared)/64)
			inner = intersect(inner[:0], nx, third)
			c[commonToX] += triangles * float64(len(inner))
			if inner = intersect(inner[:0], shared, third); len(inner) > 0 {
				c[commonToCommon] += triangles * float64(len(inner))
				s.fiveCliques += triangles * float64(len(inner)) * float64(len(intersect(shared[:0], inner, draw(inner))))
			}
		}
	}
	c[nearY], c[linkX], c[commonToY], c[commonToReach] = c[wedges], c[common], c[commonToX], c[linkY]
	c[withinBall] = c[paths]
	c[far], c[reach] = min(c[paths], c[atX]*c[atX]), c[commonToReach]/3
	s.nearXByArc, s.linkXByArc = c[wedges], c[linkY]
	return s
}

// intersect appends the vertices that two ascending lists share.
func intersect(dst, a, b []uint32) []uint32 {
	if len(a) > len(b) {
		a, b = b, a
	}
	for _, v := range a {
		i, found := slices.BinarySearch(b, v)
		if b = b[i:]; found {
			dst = append(dst, v)
		}
	}
	return dst
}

// Bytes estimates the peak of a job's memory beside its host, on as many threads
// as Prepare takes. That is above the job's limit if one thread is too much.
func Bytes(job tally.Job) float64 {
	g := newGraph(job.Host, findTwins(job.Host))
	f := footprintOf(job, g, sampleSizes(g))
	return f.Bytes(f.Threads(job))
}

// tableCounts bounds, by the kind of job, the tables that are held at one time:
// for every vertex, and in the domains of one thread.
var tableCounts = [2]struct{ stored, near, ball, far, arcs float64 }{
	graphlet.Graphlet:    {stored: 130, near: 150, ball: 40, far: 6, arcs: 6},
	graphlet.VertexOrbit: {stored: 380, near: 450, ball: 100, far: 6, arcs: 8},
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
