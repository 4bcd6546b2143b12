package match

import (
	"context"
	"math/rand/v2"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
)

// A Cost is an estimate for one search. Small searches get exact figures for the
// instances and their names; very rare instances may be missed.
type Cost struct {
	Instances float64
	NameBytes float64 // of the vertices of all instances, if that was asked for
	Work      float64 // to find them, in units of WorkSeconds
}

// Cost estimates a search from samples of its partial matches: that of Matcher.At, or
// without given vertices that of the whole host. It takes ever larger samples until enough,
// which hears the work spent and the latest estimate, says so. No clock decides.
func (plan *Plan) Cost(ctx context.Context, g *host.Graph, given []int32, names bool, enough func(spent float64, c Cost) bool) (Cost, error) {
	const firstWidth, lastWidth = 1 << 6, 1 << 16
	p := prober{names: names}
	p.Poll = func(work int) bool {
		p.spent += float64(work)
		return ctx.Err() == nil
	}
	p.start(g, plan, given)
	for p.width = firstWidth; p.width <= lastWidth && !p.stopped; p.width *= 4 {
		p.cost, p.rng, p.sampled = Cost{}, rand.New(rand.NewPCG(1, 2)), false
		p.follow()
		if !p.sampled || enough(p.worked(), p.cost) {
			break
		}
	}
	return p.cost, ctx.Err()
}

// A prober follows a plan a step at a time. It keeps a weighted sample of each
// step's matches, drawn with a bias towards those that look likely to lead far
// (a form of stochastic enumeration).
type prober struct {
	Matcher
	width   int // of the sample
	names   bool
	sampled bool // some match was left out
	spent   float64
	rng     *rand.Rand
	cost    Cost
}

// A partial match stands for weight of them.
type partial struct {
	chosen [graphlet.MaxOrder]int32
	weight float64
}

func (p *prober) worked() float64 { return p.spent + float64(p.work) }

// follow sets the cost.
func (p *prober) follow() {
	sample := []partial{{weight: 1}}
	for j := range p.plan.steps {
		var matches, promise float64
		p.cost.Work += p.extend(sample, j, func(weight float64) {
			matches, promise = matches+weight, promise+weight*p.promise(j)
			if j == p.plan.Order-1 && p.names {
				for _, v := range p.chosen[:p.plan.Order] {
					p.cost.NameBytes += weight * float64(len(p.host.Name(v)))
				}
			}
		})
		if j == p.plan.Order-1 || matches == 0 {
			p.cost.Instances += matches
			return
		}
		// Half of the sample goes by promise, and half by number, in case that misleads.
		var next []partial
		due := p.rng.Float64()
		p.sampled = p.sampled || matches > float64(p.width)
		p.extend(sample, j, func(weight float64) {
			chance := min(1, weight*float64(p.width)/2*(p.promise(j)/promise+1/matches))
			if matches <= float64(p.width) {
				chance = 1
			}
			due += chance
			if due >= 1 {
				due, next = due-1, append(next, partial{p.chosen, weight / chance})
			}
		})
		sample = next
	}
}

// extend visits each match of step j after each of the sample, and returns the work that they stand for.
func (p *prober) extend(sample []partial, j int, visit func(weight float64)) (work float64) {
	marked := max(0, min(j, p.plan.Order-2))
	for _, from := range sample {
		p.chosen, p.probe = from.chosen, func(int32) { visit(from.weight) }
		for i, v := range from.chosen[:marked] {
			p.toggle(i, v)
		}
		before := p.worked()
		p.match(j)
		work += from.weight * (p.worked() - before)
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
	for later := j + 1; later < p.plan.Order; later++ {
		fewest := 0
		for i, v := range p.chosen[:j+1] {
			if degree := len(p.host.Neighbours(v)); p.plan.steps[later].linked>>i&1 == 1 && (fewest == 0 || degree < fewest) {
				fewest = degree
			}
		}
		product *= float64(max(fewest, 1))
	}
	return product
}
