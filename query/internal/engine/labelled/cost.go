package labelled

import (
	"cmp"
	"context"
	"math"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
)

// Cost guesses the CPU seconds of Prepare and of counting at the job's roots from
// the degrees. With many labels it may be ten times off; Sample tells better. It
// is infinite if the engine does not take the job.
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

// Sample times a counter from Prepare at random roots, until enough, which hears
// the seconds spent and those projected for all the job's roots, has had enough.
// It returns the last projection, which leaves out the sorting of rows, and the
// bytes that the job would take, also if the context ends first.
func Sample(ctx context.Context, prepared tally.Counter, clock func() float64, enough func(spent, projected float64) bool) (seconds, bytes float64, err error) {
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
