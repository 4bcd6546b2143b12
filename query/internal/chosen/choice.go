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

func (p *Patterns) newChoice(ctx context.Context, job tally.Job, hosts []*host.Graph) *choice {
	// A search of less than brief seconds in all is over before an engine has been priced.
	const brief = 0.004
	c, way := &choice{instances: make([]float64, len(p.targets))}, os.Getenv(wayVariable)
	var everywhere, local [graphlet.MaxOrder + 2]float64 // the seconds to search for the patterns from each order on
	for _, g := range hosts {
		for place, t := range p.targets {
			all, some, instances := t.searchSeconds(ctx, g, job.Vertices)
			for order := range t.Order + 1 {
				everywhere[order], local[order] = everywhere[order]+all/float64(len(hosts)), local[order]+some/float64(len(hosts))
			}
			c.instances[place] += instances / float64(len(hosts))
		}
	}
	searching := func(from int) float64 { return min(everywhere[from], local[from]) }
	c.seconds = searching(0)
	for order := 2; order <= graphlet.MaxOrder && way != "search" && way != "local"; order++ {
		saved := searching(order) - searching(order+1)
		if way != "whole" && (saved < c.seconds/20 || saved*float64(len(p.hosts)) < brief) || !p.hasOrder(order) {
			continue
		}
		seconds, bytes := searching(order+1), 0.0
		for _, job.Host = range hosts {
			own, held := p.wholeCost(job, order, c.seconds)
			seconds, bytes = seconds+own/float64(len(hosts)), max(bytes, held)
		}
		if seconds < c.seconds || way == "whole" {
			c.wholeUpTo, c.seconds, c.bytes = order, seconds, bytes
		}
	}
	for place, t := range p.targets {
		if t.Order > c.wholeUpTo {
			c.searched = append(c.searched, place)
		}
	}
	c.local = local[c.wholeUpTo+1] < everywhere[c.wholeUpTo+1] || way == "local"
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
func (t *target) searchSeconds(ctx context.Context, g *host.Graph, vertices []int32) (everywhere, local, instances float64) {
	const sampled, addWork = 8, 4
	if !t.possible {
		return 0, math.Inf(1), 0
	}
	// An estimate may take a fiftieth of the work that it foresees, up to a twentieth of a second.
	enough := func(spent float64, c match.Cost) bool { return 4*spent > min(c.Work/50, 0.05/match.WorkSeconds) }
	all, _ := t.everywhere.Cost(ctx, g, nil, false, enough) // the caller looks at ctx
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
	return 8*float64(p.rootsIn(job.Host))*float64(len(c.searched)) + float64((8+job.Threads)*job.Host.Len())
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
