// Package order6 counts the connected graphlets, vertex orbits and edge orbits of
// up to six vertices in undirected hosts with one edge colour and a few vertex colours.
//
// It lists no subgraphs. A planner derives, from each shape, formulas for its
// number of maps to the host: products and sums of tables that lie around one or
// two vertices. A colour is a weight of 0 or 1 in them. A few passes over the host
// evaluate the formulas, and a linear system gives the induced counts.
package order6

import (
	"context"
	"errors"
	"math"
	"sync"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

const (
	order = 6
	// maxLinks lets an arc be a uint32.
	maxLinks = math.MaxInt32
)

var errUnsuited = errors.New("the engine for order 6 counts connected patterns of orders 4 to 6 " +
	"in undirected hosts with a few vertex colours, one edge colour and fewer than 2^31 edges")

var errTooLarge = errors.New("at order 6, degrees of 30 million or more are too large to count with")

// maxColourings bounds the colourings of one shape, and so the size of a plan.
const maxColourings = 2500

// suits returns the host's palette if Prepare can do the job.
func suits(job tally.Job) (palette, bool) {
	if job.MaxOrder < 4 || job.MaxOrder > order || job.Scope != graphlet.Connected || job.Host.Links() > maxLinks {
		return palette{}, false
	}
	p, ok := paletteOf(job.Host)
	return p, ok && power(len(p.vertices), job.MaxOrder-int(job.Kind)) <= maxColourings>>(job.MaxOrder/order)
}

// Accepts reports whether the engine is one to choose from for the job. Prepare can do
// more, at which other engines are so much quicker that it would not pay to price it.
func Accepts(job tally.Job) bool {
	if job.MaxOrder < order && len(job.Host.VertexLabels()) <= 1 {
		return false
	}
	p, ok := suits(job)
	if !ok || job.MaxOrder == order {
		return ok
	}
	key := planKey{order: job.MaxOrder, roots: int(job.Kind), colours: len(p.vertices)}
	// The labelled engine's time follows the wedges, and ours the cells of the rows.
	const wedgesPerEdge, cellsPerWedge = 64, 10
	switch wedges := countStars(job.Host, 3); {
	case key.colours == 1:
		return false
	case key.order == 4:
		return job.Kind == graphlet.EdgeOrbit && wedges >= wedgesPerEdge*float64(job.Host.Links())
	case job.Kind != graphlet.EdgeOrbit:
		return cellsPerWedge*float64(key.colours)*wedges >= key.unknowns()*float64(job.Host.Len())
	}
	return true
}

// A counter is a prepared job.
type counter struct {
	job     tally.Job
	palette palette
	key     planKey
	plan    *formulaPlan
	exact   bool // tables are being counted in the plan, and not in its template
	survey

	// There is an evaluation for each modulus that any shape needs.
	evaluations []*evaluation
	radices     [len(moduli)]radix
	searched    map[*search][]tally.Count // the rows of all vertices
	needs       []int                     // by shape: its number of moduli
}

// newCounter surveys the host of a job that suits the engine.
func newCounter(job tally.Job, p palette) *counter {
	c := &counter{job: job, palette: p, survey: newSurvey(job.Host, p, job.Threads)}
	searchable := job.MaxOrder == 5 && job.Kind != graphlet.EdgeOrbit
	if searchable {
		c.keepTwinsApart()
	}
	c.key = planKey{order: job.MaxOrder, roots: int(job.Kind), colours: len(p.vertices), merged: c.graph.merged}
	// The searches would meet all pairs of twins, and their sums at one vertex are of 64 bits.
	degree := float64(maxDegree(job.Host))
	c.key.searchesFives = searchable && !c.key.merged && degree*degree*float64(len(c.graph.heads)) < 0x1p63
	return c
}

// Prepare is a tally.Prepare for the jobs that Accepts accepts.
func Prepare(ctx context.Context, job tally.Job) (tally.Counter, error) {
	p, ok := suits(job)
	if !ok {
		return nil, errUnsuited
	}
	c := newCounter(job, p)
	c.radices = radices()
	s := schedule.New(ctx, c.footprint().Threads(job), job.Progress)
	defer s.Close()
	c.count(s)
	if s.Err() != nil {
		return nil, s.Err()
	}
	if err := job.Part.Done("order6"); err != nil {
		return nil, err
	}
	c.graph.links = nil
	return c, nil
}

func maxDegree(h *host.Graph) (degree int) {
	for v := range int32(h.Len()) {
		degree = max(degree, len(h.Neighbours(v)))
	}
	return degree
}

// countStars returns the maps of the star of some order, which no other connected shape's exceed.
func countStars(h *host.Graph, order int) (maps float64) {
	for v := range int32(h.Len()) {
		degree, own := float64(len(h.Neighbours(v))), 1.0
		for range order - 1 {
			own *= degree
		}
		maps += own
	}
	return maps
}

// layOut gives each shape as many moduli as its maps need. After the root, each
// of some disjoint edges is one of the host's arcs, and any other vertex is one
// of the neighbours of an earlier one. In total, no shape has more maps than the star.
func (c *counter) layOut() error {
	h := c.job.Host
	degreeBits, arcBits := math.Log2(float64(maxDegree(h)+1)), math.Log2(float64(2*h.Links()+1))
	var wanted [len(moduli)][]tableID
	c.needs = make([]int, len(c.plan.shapes))
	for i, o := range c.plan.outlines {
		bits := float64(c.plan.shapes[i].Order-max(1, c.plan.roots))*degreeBits - float64(o.matched)*max(0, 2*degreeBits-arcBits)
		for ; o.search == nil && (bits > 0 || c.needs[i] == 0); c.needs[i]++ {
			if c.needs[i] == len(moduli) {
				return errTooLarge
			}
			for u := c.plan.firstUnknown[i]; u < c.plan.firstUnknown[i+1] && c.needs[i] > 0; u++ {
				wanted[c.needs[i]] = append(wanted[c.needs[i]], c.plan.sources[u].tables()...)
			}
			bits -= moduli[c.needs[i]].bits()
		}
	}
	if c.job.Kind == graphlet.Graphlet && countStars(h, c.job.MaxOrder) > 0x1p127 {
		return errTooLarge
	}
	c.evaluations = []*evaluation{newEvaluation(c.plan.layout, c.graph, moduli[0])}
	for i := 1; i < len(moduli) && len(wanted[i]) > 0; i++ {
		c.evaluations = append(c.evaluations, newEvaluation(newLayout(c.plan.layout.formulas, wanted[i], c.plan.roots == 2), c.graph, moduli[i]))
	}
	return nil
}

// count takes all passes, each with a share of the progress that its cost gives
// it. The searches need no plan, and go on while it is derived.
func (c *counter) count(s *schedule.Scheduler) {
	var planning sync.WaitGroup
	planning.Go(func() {
		c.plan = draftFor(c.key).finish()
		s.Fail(c.layOut())
	})
	expect := func(work tally.Work) int64 {
		weight := int64(1000*work.Seconds()) + 1
		s.Expect(weight)
		return weight
	}
	searches := c.key.searches()
	tables, weights := expect(c.passWork()), make([]int64, len(searches))
	for i, sr := range searches {
		_, sizes := c.viewOf(sr)
		weights[i] = expect(sr.cost(sizes, c.key))
	}
	s.Weight = expect(c.linkWork())
	c.graph.findLinks(s)
	c.searched = map[*search][]tally.Count{}
	for i, sr := range searches {
		g, _ := c.viewOf(sr)
		s.Weight = weights[i]
		c.searched[sr] = sr.run(g, c.key, s, c.job.Part)
	}
	planning.Wait()
	if s.Err() == nil {
		for i, weights := range c.share(tables) {
			c.evaluations[i].run(s, weights, c.job.Part)
		}
	}
}

// share divides a weight among the passes of each evaluation, by their prices.
func (c *counter) share(weight int64) [][]int64 {
	prices, shares := make([][]float64, len(c.evaluations)), make([][]int64, len(c.evaluations))
	total := 1.0
	for i, e := range c.evaluations {
		for j := range e.passes {
			price := c.priceOf(e.rowLayout, &e.passes[j], 1)
			prices[i], total = append(prices[i], price), total+price
		}
	}
	left := weight
	for i := range prices {
		for _, price := range prices[i] {
			share := int64(float64(weight) * price / total)
			shares[i], left = append(shares[i], share), left-share
		}
	}
	shares[0][len(shares[0])-1] += left
	return shares
}
