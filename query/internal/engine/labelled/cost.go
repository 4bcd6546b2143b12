package labelled

import (
	"cmp"
	"context"
	"math"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/sorter"
	"orbitcat/query/internal/engine/tally"
)

// Engine describes the engine to the planner. Its cost turns on how often the
// host's patterns recur, which no formula of the degrees tells, so it can be timed.
var Engine = tally.Engine{Name: "labelled", Takes: func(job tally.Job) bool { return suits(job) != nil },
	Price: price, Prepare: Prepare, MayOverflow: true, Time: timeRoots}

// price guesses the cost from the degrees. With many labels, or in a small host,
// it may be far too low.
func price(job tally.Job, survey tally.Survey) tally.Cost {
	const manyLinks, roughDoubt = 2000, 40
	g, a := job.Host, suits(job)
	roots, near := effortOfAll(g), effort{}
	if takesCensus(job, a) {
		return priceCensus(job, a, roots)
	}
	tables := tableBytes(job, a, roots)
	if !job.Everywhere() {
		roots, near = effortAround(g, job.Vertices)
	} else if job.MaxOrder == 4 && job.Kind != graphlet.EdgeOrbit {
		roots.paths = min(roots.paths, scatterCost*roots.pathsUp)
	}
	// A histogram has a term for each step that occurs, as far as degrees allow.
	terms := min(float64(len(a.colours)*len(a.links)), 1+roots.paths/max(1, roots.arcs))
	root := math.Sqrt(terms)
	work := tally.Work{tally.Step("vertices and arcs", float64(g.Len()+2*g.Links()), 20)}
	switch job.MaxOrder {
	case 3:
		work = append(work, tally.Step("terms of arcs", roots.arcs*root, 20), tally.Step("terms of paths", roots.pathsUp*root, 1))
	case 4:
		work = append(work, tally.Step("terms of arcs", roots.arcs*terms*terms, 30), tally.Step("terms of paths", roots.paths*root, 5),
			tally.Step("terms of arcs nearby", near.arcs*terms, 20), tally.Step("paths nearby", near.pathsUp, 1))
	case 5:
		work = append(work, tally.Step("terms of arcs", roots.arcs*terms*terms*root, 100), tally.Step("terms of paths", roots.paths*terms, 100),
			tally.Step("terms of paths nearby", near.paths*terms, 25))
	}
	threads := threadsFor(job)
	cost := tally.Cost{Work: work, Preparing: 0.3, Doubt: roughDoubt, Threads: threads, RowSeconds: sorter.RowSeconds(job, threads),
		Least: float64(fixedBytes(job, a)), Bytes: float64(fixedBytes(job, a)) + tables + float64(threads)*32*float64(g.Len())}
	isClose := job.StepLabels() <= tally.FewLabels && g.Links() >= manyLinks
	if job.MaxOrder <= 2 {
		cost.Doubt, cost.RowSeconds = 0, 40e-9
	} else if isClose {
		cost.Doubt = [...]float64{3: 3, 4: 3, 5: 1.3}[job.MaxOrder]
	}
	// A search meets each set once for each of its roots, and is then never far ahead.
	cost.Unrivalled = job.Everywhere() && (job.MaxOrder <= 2 || isClose && job.Kind != graphlet.Graphlet)
	if !cost.Unrivalled {
		forms, _ := g.Type(job.MaxOrder).Size(job.Kind, graphlet.All).Float64()
		cost.Work = append(work, tally.Step("patterns", min(forms, survey(work.Seconds()).Novel(math.Inf(1), 1)), 300))
	}
	return cost
}

// priceCensus needs no trial, as the work of a census follows the host's short cycles.
func priceCensus(job tally.Job, a *alphabet, all effort) tally.Cost {
	g := job.Host
	terms := min(float64(len(a.colours)*len(a.links)), 1+all.paths/max(1, all.arcs))
	triangles, diamonds := sampleTriangles(g)
	work := tally.Work{
		tally.Step("censuses", 1, 3e5),
		tally.Step("cells of a census", a.censusCells(), 10),
		tally.Step("patterns of a census", min(a.censusCells(), all.paths), 300),
		tally.Step("terms of arcs in a census", all.arcs*terms, 150),
		tally.Step("terms of paths in a census", all.pathsUp*terms, 25),
		tally.Step("terms of triangles in a census", triangles*terms, 30),
		tally.Step("diamonds in a census", diamonds, 8),
	}
	job.MaxOrder = 4 // which stores the same tables
	tables := tableBytes(job, a, all)
	shared := float64(fixedBytes(job, a)) + tables + 4*min(a.censusCells(), all.paths)
	cost := tally.Footprint{Shared: shared, PerThread: 8*a.censusCells() + 64*float64(g.Len())}.Cost(job, work)
	cost.Least -= tables // only a bound; if they do not fit, Prepare says so
	cost.Preparing = 1
	return cost
}

// sampleTriangles estimates the sums, over all arcs, of the triangles on each and of their square.
func sampleTriangles(g *host.Graph) (triangles, squared float64) {
	const samples, probes = 512, 64
	stride := 2*g.Links()/samples + 1
	next := stride / 2
	for v := range int32(g.Len()) {
		near := g.Neighbours(v)
		for ; next < len(near); next += stride {
			few, many := near, g.Neighbours(near[next])
			if len(few) > len(many) {
				few, many = many, few
			}
			step, found := len(few)/probes+1, 0.0
			for i := 0; i < len(few); i += step {
				if _, ok := slices.BinarySearch(many, few[i]); ok {
					found += float64(step)
				}
			}
			// The many triangles between two hubs are not met in pairs.
			triangles, squared = triangles+float64(stride)*found, squared+float64(stride)*found*min(found, 4*probes)
		}
		next -= len(near)
	}
	return triangles, squared
}

// tableBytes bounds the terms of the histograms that Prepare stores. A histogram
// has no more terms than it has signatures, or than there are walks to give them.
func tableBytes(job tally.Job, a *alphabet, all effort) float64 {
	vertices, links := max(1, float64(job.Host.Len())), float64(len(a.links))
	steps, degree := links*float64(len(a.colours)), all.paths/max(1, all.arcs)
	triangles := all.pathsUp / max(1, all.arcs) // on an arc, at most
	terms := min(vertices*steps, all.arcs)
	if job.MaxOrder >= 4 || job.MaxOrder == 3 && job.Kind == graphlet.EdgeOrbit {
		terms += min(vertices*steps*steps*(2+links), 2*all.paths) + all.arcs*min(steps*links, triangles)/4
	}
	if job.MaxOrder == 5 {
		terms += min(vertices*steps*steps*steps*6*links, 6*all.paths*degree) + all.arcs*min(steps*steps*links*links, triangles*degree)
	}
	return termBytes * terms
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

// timeRoots is a tally.Timer. Its projection leaves out the sorting of rows.
func timeRoots(ctx context.Context, prepared tally.Counter, clock func() float64, enough func(spent, projected float64) bool) (seconds, bytes float64, err error) {
	c := prepared.(*counter)
	n, roots := c.ranked, c.job.Vertices
	size := int(n.len())
	if !c.job.Everywhere() {
		size = len(roots)
	}
	rootAt := func(i int) int32 {
		if c.job.Everywhere() {
			return int32(i)
		}
		return n.rank[roots[i]]
	}
	// Roots are drawn by the square root of their paths, as their work grows more slowly.
	before := make([]float64, size+1)
	for i := range size {
		paths := 1
		for _, a := range n.all(rootAt(i)) {
			paths += len(n.all(a.to))
		}
		before[i+1] = before[i] + math.Sqrt(float64(paths*(1+len(n.all(rootAt(i))))))
	}
	w := c.newWorker()
	w.ctx = ctx
	defer releaseAll([]*worker{w})
	var projections []float64 // from each root
	place := 0.0
	for len(projections) < size && err == nil {
		_, place = math.Modf(place + math.Phi - 1)
		i, _ := slices.BinarySearch(before[1:], place*before[size])
		began, held := clock(), w.own
		// Fresh memory is paid for once, so a root that took much is timed again.
		if err = w.tryRoot(rootAt(i)); err == nil && w.direct != nil && w.own > held+held/4 {
			began = clock()
			err = w.tryRoot(rootAt(i))
		}
		spent := clock()
		projections = append(projections, max(0, spent-began)*before[size]/(before[i+1]-before[i]))
		// The first roots also pay for the patterns that later ones share.
		later := projections[len(projections)/2:]
		if len(projections) > 32 && len(projections)%8 != 0 && err == nil {
			continue
		}
		seconds = spent
		for _, p := range later {
			seconds += p / float64(len(later)) * (1 - float64(len(projections))/float64(size))
		}
		bytes = max(bytes, float64(c.held.Load()+w.own*int64(c.threads-1)+patternBytes*int64(c.threads*len(w.solver.states))))
		if len(projections) >= 4 && enough(spent, seconds) {
			break
		}
	}
	return seconds, bytes, err
}

// tryRoot counts at a vertex, or at half of its edges.
func (w *worker) tryRoot(v int32) (err error) {
	defer w.settle(&err)
	finish := func(_ []tally.Entry, err error) error {
		if w.direct != nil {
			w.direct.close()
		}
		return cmp.Or(err, w.ctx.Err())
	}
	if w.job.Kind != graphlet.EdgeOrbit {
		return finish(w.countVertex(v))
	}
	for i, a := range w.all(v) {
		if (i%2 == int(v%2) || !w.job.Everywhere()) && err == nil {
			err = finish(w.countEdge(v, a.to))
		}
	}
	return err
}
