package chosen

import (
	"context"
	"math"
	"math/big"
	"os"
	"sync"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine"
	"orbitcat/query/internal/engine/sets"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/forecast"
	"orbitcat/query/internal/match"
)

// wayVariable names an environment variable that overrides the choice, for tests and the
// benchmark: search, local or whole.
const wayVariable = "ORBITCAT_PATTERNS"

// smallLinks is the size below which the hosts of a collection share one choice.
const smallLinks = 1 << 12

// A choice says how the patterns are counted in a host.
type choice struct {
	wholeUpTo int   // the highest order whose patterns come from a whole count, or 0
	searched  []int // the places of the other patterns
	local     bool  // they are searched for at each root by itself

	// The cost in one host, or the mean of the small ones.
	seconds, bytes float64
	instances      []float64 // by pattern, summed over the roots
}

func (p *Patterns) choose(ctx context.Context, job tally.Job) (*choice, error) {
	key, hosts := job.Host, []*host.Graph{job.Host}
	if len(p.hosts) > 1 && job.Host.Links() < smallLinks {
		key = nil
	}
	choose, ok := p.choices.Load(key)
	if !ok {
		choose, _ = p.choices.LoadOrStore(key, sync.OnceValue(func() *choice {
			if key == nil {
				hosts, job.Vertices = append(hosts, p.smallHosts()...), nil
			}
			return p.newChoice(ctx, job, hosts)
		}))
	}
	if err := ctx.Err(); err != nil { // the choice may be half made
		p.choices.Delete(key)
		return nil, err
	}
	return choose.(func() *choice)(), nil
}

// smallHosts returns an even sample of the small hosts.
func (p *Patterns) smallHosts() (sample []*host.Graph) {
	const most = 8
	n := min(most, len(p.hosts))
	for i := range n {
		if g := p.hosts[(2*i+1)*len(p.hosts)/(2*n)]; g.Links() < smallLinks {
			sample = append(sample, g.Combined())
		}
	}
	return sample
}

// searchCost holds the CPU seconds that it takes to search for the patterns from each order
// on: everywhere, and at the roots one by one.
type searchCost struct {
	everywhere, local [graphlet.MaxOrder + 2]float64
	instances         []float64 // by pattern
}

func (s *searchCost) from(order int) float64 { return min(s.everywhere[order], s.local[order]) }

// newSearchCost returns the mean over some hosts. It takes about the seconds allowed, or the least that it can.
func (p *Patterns) newSearchCost(ctx context.Context, hosts []*host.Graph, vertices []int32, allowed float64) *searchCost {
	s, n := &searchCost{instances: make([]float64, len(p.targets))}, float64(len(hosts))
	for _, g := range hosts {
		for place, t := range p.targets {
			everywhere, local, instances := t.searchSeconds(ctx, g, vertices, allowed/n/float64(len(p.targets)))
			for order := range t.Order + 1 {
				s.everywhere[order] += everywhere / n
				s.local[order] += local / n
			}
			s.instances[place] += instances / n
		}
	}
	return s
}

// newChoice prices both ways roughly, and the search again if the work is long enough to pay for that.
func (p *Patterns) newChoice(ctx context.Context, job tally.Job, hosts []*host.Graph) *choice {
	const (
		brief          = 0.004 // seconds of search, which are over before an engine has been priced
		share, longest = 0.02, 0.1
	)
	way, times := os.Getenv(wayVariable), 1.0
	if len(hosts) > 1 { // they stand for all the small ones
		times = float64(len(p.hosts))
	}
	var wholes [graphlet.MaxOrder + 1]*choice // by order, once priced
	pick := func(search *searchCost) *choice {
		best := choice{seconds: search.from(0)}
		for order := 2; order <= graphlet.MaxOrder && way != "search" && way != "local"; order++ {
			saved := search.from(order) - search.from(order+1)
			if way != "whole" && (saved < best.seconds/20 || saved*times < brief) || !p.hasOrder(order) {
				continue
			}
			if wholes[order] == nil {
				wholes[order] = p.wholeChoice(job, hosts, order, best.seconds)
			}
			c := *wholes[order]
			c.seconds += search.from(order + 1)
			if c.seconds < best.seconds || way == "whole" {
				best = c
			}
		}
		best.local = search.local[best.wholeUpTo+1] < search.everywhere[best.wholeUpTo+1] || way == "local"
		best.instances = search.instances
		return &best
	}
	c := pick(p.newSearchCost(ctx, hosts, job.Vertices, 0))
	if allowed := min(share*c.seconds*times, longest); allowed > brief {
		c = pick(p.newSearchCost(ctx, hosts, job.Vertices, allowed))
	}
	for place, t := range p.targets {
		if t.Order > c.wholeUpTo {
			c.searched = append(c.searched, place)
		}
	}
	return c
}

// wholeChoice returns the choice of a whole count up to an order, without the cost of any search.
func (p *Patterns) wholeChoice(job tally.Job, hosts []*host.Graph, order int, rival float64) *choice {
	c := &choice{wholeUpTo: order}
	for _, job.Host = range hosts {
		seconds, bytes := p.wholeCost(job, order, rival)
		c.seconds, c.bytes = c.seconds+seconds/float64(len(hosts)), max(c.bytes, bytes)
	}
	return c
}

func (p *Patterns) hasOrder(order int) bool {
	for _, t := range p.targets {
		if t.Order == order {
			return true
		}
	}
	return false
}

// searchSeconds estimates the CPU seconds of a search everywhere, and of one at the roots
// with some vertices, which are infinite if those are nil. It also estimates the instances.
func (t *target) searchSeconds(ctx context.Context, g *host.Graph, vertices []int32, allowed float64) (everywhere, local, instances float64) {
	const sampled, addWork = 8, 4
	if !t.possible {
		return 0, math.Inf(1), 0
	}
	enough := func(spent float64, _ match.Cost) bool { return 4*spent*match.WorkSeconds > allowed } // each sample is four times the last
	all, _ := t.everywhere.Cost(ctx, g, nil, false, enough)                                         // the caller looks at ctx
	instances = all.Instances * float64(len(t.roots))
	everywhere = (all.Work + addWork*instances) * match.WorkSeconds
	if vertices == nil {
		return everywhere, math.Inf(1), instances
	}
	n := min(sampled, len(vertices))
	for i := range n {
		u := vertices[i*len(vertices)/n]
		given, times := []int32{u}, float64(len(vertices))/float64(n)
		if neighbours := g.Neighbours(u); t.Roots == 2 && len(neighbours) == 0 {
			continue
		} else if t.Roots == 2 {
			given, times = append(given, neighbours[len(neighbours)/2]), times*2*float64(len(neighbours))
		}
		own, _ := t.atRoot.Cost(ctx, g, given, false, func(float64, match.Cost) bool { return true })
		local += times * own.Work * match.WorkSeconds
	}
	return everywhere, local, instances * float64(len(vertices)) / float64(g.Len())
}

// wholeCost estimates the CPU seconds and the bytes of a whole count, in a small share of a rival's seconds.
func (p *Patterns) wholeCost(job tally.Job, upTo int, rival float64) (seconds, bytes float64) {
	const fewForms, secondsPerForm = 1000, 20 * forecast.Miss
	job, seconds = p.wholeJob(job, upTo), math.Inf(1)
	scope := job.Scope
	if scope == graphlet.All {
		job.Scope, job.MinOrder = graphlet.Connected, 2
	}
	effort := sync.OnceValue(func() tally.Effort { return sets.Survey(job, min(max(min(rival, seconds)/100, 2e-4), 0.1)) })
	for i := range engine.Exact {
		e := &engine.Exact[i]
		if !e.Takes(job) {
			continue
		}
		cost := e.Price(job, func(float64) tally.Effort { return effort() })
		if job.Memory > 0 && cost.Least > float64(job.Memory) {
			continue
		}
		if own := cost.Work.Seconds() * math.Sqrt(max(1, cost.Doubt)); own < seconds {
			seconds, bytes = own, cost.Bytes
		}
		if cost.Unrivalled {
			break
		}
	}
	forms, _ := new(big.Float).SetInt(job.Host.Type(upTo).Size(job.Kind, scope)).Float64()
	roots := float64(p.rootsIn(job.Host))
	if job.Vertices != nil {
		roots *= float64(len(job.Vertices)) / float64(job.Host.Len())
	}
	rows := roots * min(forms, fewForms) / 2
	if forms > fewForms && scope == graphlet.Connected {
		forms = min(forms, effort().Novel(math.Inf(1), max(1, job.Hosts)))
	}
	return seconds + forms*secondsPerForm/float64(max(1, job.Hosts)) + rows*forecast.Branch, bytes
}

// bytes returns the memory of the counts of a search everywhere.
func (p *Patterns) bytes(job tally.Job, c *choice) float64 {
	return 8*float64(p.rootsIn(job.Host))*float64(len(c.searched)) + float64((13+job.Threads)*job.Host.Len())
}

// fit reports whether those counts fit in the job's memory, beside any whole count.
func (p *Patterns) fit(job tally.Job, c *choice) bool {
	return job.Memory == 0 || job.Kind == graphlet.Graphlet || p.bytes(job, c) <= max(float64(job.Memory)-c.bytes, float64(job.Memory)/2)
}

// Cost returns the cost of a job with some roots, without writing. Its seconds are those of the CPU.
func (p *Patterns) Cost(ctx context.Context, job tally.Job, roots int) (forecast.Cost, error) {
	c, err := p.choose(ctx, job)
	if err != nil {
		return forecast.Cost{}, err
	}
	bytes := c.bytes
	if !c.local && p.fit(job, c) {
		bytes += p.bytes(job, c)
	}
	cost := forecast.Step(c.seconds, bytes)
	cost.Engine = "search"
	if c.wholeUpTo > 0 {
		cost.Engine = "whole count"
	}
	for _, instances := range c.instances {
		cost.Rows += min(float64(roots), instances)
	}
	return cost, nil
}
