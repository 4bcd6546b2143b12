package find

import (
	"context"
	"math/rand/v2"
	"sync/atomic"

	"orbitcat/catalogue/graphlet"
)

// A Cost is an estimate for a whole search. Small searches get exact figures
// for the instances and their names; very rare instances may be missed.
type Cost struct {
	Instances float64
	NameBytes float64 // of the vertices of all instances
	Seconds   float64 // to find them and write them out
	Memory    int64   // in bytes, beside the host's

	work float64
}

// Cost estimates the search from a sample of its partial matches, in a fraction of a second.
func (s *Search) Cost(ctx context.Context) (Cost, error) {
	const firstWidth, lastWidth, enough = 1 << 8, 1 << 16, 0.05 // in seconds of work, so that no clock decides
	t := s.target
	p := prober{matcher: matcher{ctx: ctx, target: t, worked: new(atomic.Int64)}}
	for width := firstWidth; width <= lastWidth && float64(p.worked.Load()+int64(p.work))*workSeconds < enough; width *= 4 {
		p.cost, p.width, p.rng = Cost{}, width, rand.New(rand.NewPCG(1, 2))
		for whole := range t.tasks(s.vertex) {
			if s.vertex == nil {
				whole.to = int32(t.host.Len())
			}
			if p.follow(whole); s.vertex == nil {
				break
			}
		}
	}
	c, threads := p.cost, float64(s.threads)
	if s.vertex != nil {
		threads = 1
	}
	// The instances leave one at a time, and the threads wait while they do.
	writing := c.Instances * instanceWork * float64(t.order)
	c.Seconds, c.work = (writing+c.work/threads)*workSeconds, writing+c.work
	c.Memory = int64(s.threads) * int64(t.host.Len()+4*batchSize*batchesAhead*tasksAhead)
	return c, ctx.Err()
}

// Done returns the share of a search of that cost that Instances has done so
// far. It may pass 1, as the cost is an estimate.
func (s *Search) Done(c Cost) float64 { return float64(s.worked.Load()) / max(c.work, 1) }

// A prober follows a plan a step at a time. It keeps a weighted sample of each
// step's matches, drawn with a bias towards those that look likely to lead far
// (a form of stochastic enumeration).
type prober struct {
	matcher
	width int // of the sample
	rng   *rand.Rand
	cost  Cost
}

// A partial match stands for weight of them.
type partial struct {
	chosen [graphlet.MaxOrder]int32
	weight float64
}

// follow adds a task's cost.
func (p *prober) follow(t task) {
	p.start(t)
	sample := []partial{{weight: 1}}
	for j := range p.plan {
		var matches, promise float64
		p.cost.work += p.extend(sample, j, func(weight float64) {
			if matches, promise = matches+weight, promise+weight*p.promise(j); j == p.order-1 {
				for _, v := range p.chosen[:p.order] {
					p.cost.NameBytes += weight * float64(len(p.host.Name(v)))
				}
			}
		})
		if j == p.order-1 || matches == 0 {
			p.cost.Instances += matches
			return
		}
		// Half of the sample goes by promise, and half by number, in case that misleads.
		var next []partial
		due := p.rng.Float64()
		p.extend(sample, j, func(weight float64) {
			chance := min(1, weight*float64(p.width)/2*(p.promise(j)/promise+1/matches))
			if matches <= float64(p.width) {
				chance = 1
			}
			if due += chance; due >= 1 {
				due, next = due-1, append(next, partial{p.chosen, weight / chance})
			}
		})
		sample = next
	}
}

// extend visits each match of step j after each of the sample, and returns the work that they stand for.
func (p *prober) extend(sample []partial, j int, visit func(weight float64)) (work float64) {
	marked := max(0, min(j, p.order-2))
	for _, from := range sample {
		p.chosen, p.probe = from.chosen, func(int32) { visit(from.weight) }
		for i, v := range from.chosen[:marked] {
			p.toggle(i, v)
		}
		before := p.worked.Load() + int64(p.work)
		if j > 0 {
			p.match(j)
		}
		for v := p.from; j == 0 && v < p.to && !p.stopped; v++ {
			p.try(0, v, 0)
		}
		work += from.weight * float64(p.worked.Load()+int64(p.work)-before)
		if j > 0 && marked == j { // a true search marks only the latest vertex anew
			work += from.weight * float64(2*len(p.host.Neighbours(from.chosen[j-1])))
		}
		for i, v := range from.chosen[:marked] {
			p.toggle(i, v)
		}
	}
	return work
}

// promise guesses how many matches follow from the steps up to j: the product
// of the later steps' candidates, as far as those are known.
func (p *prober) promise(j int) float64 {
	product := 1.0
	for later := j + 1; later < p.order; later++ {
		fewest := 0
		for i, v := range p.chosen[:j+1] {
			if degree := len(p.host.Neighbours(v)); p.plan[later].linked>>i&1 == 1 && (fewest == 0 || degree < fewest) {
				fewest = degree
			}
		}
		product *= float64(max(fewest, 1))
	}
	return product
}
