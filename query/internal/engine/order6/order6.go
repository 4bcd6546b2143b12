// Package order6 counts the connected graphlets and vertex orbits of up to six
// vertices in undirected hosts that use one vertex colour and one edge colour.
//
// It lists no subgraphs. A planner derives, from each shape, formulas for its
// number of maps to the host: products and sums of tables that lie around one
// vertex or one edge. Two passes over the host evaluate them, three shapes have
// a search of their own, and a linear system gives the induced counts.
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

var errUnsuited = errors.New("the engine for order 6 counts connected graphlets and vertex orbits " +
	"in undirected hosts with one vertex colour, one edge colour and fewer than 2^31 edges")

var errTooLarge = errors.New("at order 6, degrees of 30 million or more are too large to count with")

// Accepts reports whether Prepare can do the job.
func Accepts(job tally.Job) bool {
	if job.MaxOrder != order || job.Scope != graphlet.Connected || job.Kind == graphlet.EdgeOrbit || job.Host.Links() > maxLinks {
		return false
	}
	_, plain := tally.PlainColours(job.Host)
	return plain
}

// A counter is a prepared job.
type counter struct {
	job  tally.Job
	plan *plan
	survey

	// There is an evaluation for each modulus that any shape needs.
	evaluations []*evaluation
	radices     [len(moduli)]radix
	searched    map[*search][]tally.Count // by vertex
	needs       []int                     // by shape: its number of moduli
}

// Prepare is a tally.Prepare for the jobs that Accepts accepts. Its workers
// return their entries sorted by order and then by form.
func Prepare(ctx context.Context, job tally.Job) (tally.Counter, error) {
	if !Accepts(job) {
		return nil, errUnsuited
	}
	c := &counter{job: job, survey: newSurvey(job.Host), radices: radices()}
	s := schedule.New(ctx, footprintOf(job, c.graph, c.sizes).Threads(job), job.Progress)
	defer s.Close()
	if c.count(s); s.Err() != nil {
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

// layOut gives each shape as many moduli as its maps need. After the root, each
// of some disjoint edges is one of the host's arcs, and any other vertex is one
// of the neighbours of an earlier one. In total, no shape has more maps than the star.
func (c *counter) layOut() error {
	h := c.job.Host
	degreeBits, arcBits := math.Log2(float64(maxDegree(h)+1)), math.Log2(float64(2*h.Links()+1))
	var wanted [len(moduli)][]table
	c.needs = make([]int, len(c.plan.shapes))
	for i, source := range c.plan.sources {
		bits := float64(c.plan.shapes[i].Order-1)*degreeBits - float64(source.matched)*max(0, 2*degreeBits-arcBits)
		for ; source.search == nil && (bits > 0 || c.needs[i] == 0); c.needs[i]++ {
			if c.needs[i] == len(moduli) {
				return errTooLarge
			}
			wanted[c.needs[i]], bits = append(wanted[c.needs[i]], source.table), bits-moduli[c.needs[i]].bits()
		}
	}
	stars := 0.0
	for v := range int32(h.Len()) {
		d := float64(len(h.Neighbours(v)))
		stars += d * d * d * d * d
	}
	if c.job.Kind == graphlet.Graphlet && stars > 0x1p127 {
		return errTooLarge
	}
	c.evaluations = []*evaluation{newEvaluation(c.plan.layout, c.graph, moduli[0])}
	for i := 1; i < len(moduli) && len(wanted[i]) > 0; i++ {
		c.evaluations = append(c.evaluations, newEvaluation(newLayout(c.plan.formulas, wanted[i]), c.graph, moduli[i]))
	}
	return nil
}

// count takes all passes, each with a share of the progress that its cost gives
// it. The searches need no plan, and go on while it is derived.
func (c *counter) count(s *schedule.Scheduler) {
	var planning sync.WaitGroup
	planning.Go(func() {
		var err error
		if c.plan, err = planFor(int(c.job.Kind), c.graph.merged); err == nil {
			err = c.layOut()
		}
		s.Fail(err)
	})
	expect := func(nanoseconds float64) int64 {
		weight := int64(nanoseconds/1e6) + 1
		s.Expect(weight)
		return weight
	}
	work := c.measure(c.job)
	work[workRows] = 0
	tables, weights := expect(work.nanoseconds(c.job.Kind)), make([]int64, len(searches))
	for i, sr := range searches {
		_, sizes := c.viewOf(sr)
		weights[i] = expect(sr.cost(sizes))
	}
	s.Weight = expect(c.sizes.cells[wedges])
	c.graph.findLinks(s)
	c.searched = map[*search][]tally.Count{}
	for i, sr := range searches {
		g, _ := c.viewOf(sr)
		s.Weight = weights[i]
		c.searched[sr] = sr.run(g, s, c.job.Part)
	}
	if planning.Wait(); s.Err() == nil {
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
		for _, p := range e.passes {
			estimate, price := estimate{formulas: e.formulas, sizes: c.sizes}, 0.0
			for _, sum := range p.sums {
				price += estimate.buy(sum)
			}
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
