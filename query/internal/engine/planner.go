package engine

import (
	"context"
	"errors"
	"math/bits"
	"sync"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/disconnected"
	"orbitcat/query/internal/engine/tally"
)

// A Planner plans and prepares the jobs of one run. The hosts of a collection that
// are of about one size share a choice of engine. It is safe for concurrent use.
type Planner struct {
	ctx     context.Context
	stop    context.CancelFunc
	trials  sync.WaitGroup
	clock   clock
	choices sync.Map // from a class to a function that returns its choice
}

// NewPlanner returns a planner that works under ctx. The caller must close it.
func NewPlanner(ctx context.Context) *Planner {
	p := &Planner{clock: cpuClock}
	p.ctx, p.stop = context.WithCancel(ctx)
	return p
}

// Close ends the planner's trials, and waits for them.
func (p *Planner) Close() {
	p.stop()
	p.trials.Wait()
}

// Prepare is a tally.Prepare for any job.
func Prepare(ctx context.Context, job tally.Job) (tally.Counter, error) {
	p := NewPlanner(ctx)
	defer p.Close()
	return p.Prepare(ctx, job)
}

// Prepare is a tally.Prepare for any job. If the chosen engine runs out of memory,
// or does not take this host of a collection, the next best takes over.
func (p *Planner) Prepare(ctx context.Context, job tally.Job) (tally.Counter, error) {
	if job.Host.Combined() != job.Host { // an engine would see only the lowest label of each set
		return nil, errors.New("this count cannot be made with --each-label")
	}
	if job.Scope == graphlet.All {
		return disconnected.Prepare(ctx, job, p.Prepare)
	}
	for c := p.choose(job); ; {
		offer, counter, err := c.prepare(ctx, job)
		switch {
		case err == nil && offer.MayOverflow && job.Memory > 0:
			return &fallback{counter, job, &c.overflowed}, nil
		case err == nil:
			return counter, nil
		case offer.Engine == nil || ctx.Err() != nil || c.forced != "":
			return nil, err
		case errors.Is(err, tally.ErrMemory):
			c.overflowed.Store(true)
		case offer.Takes(job):
			return nil, err
		}
		c = c.without(offer, job)
	}
}

// Plan returns the plan of a connected job, as far as it is known: a job that is
// under way may since have lost an engine for lack of memory. It takes a second or
// two at most.
func (p *Planner) Plan(ctx context.Context, job tally.Job) (Plan, error) {
	return p.choose(job).plan(ctx)
}

// A class is what the jobs that share a choice have in common.
type class struct {
	kind                  graphlet.Kind
	minOrder, maxOrder    int
	plain                 bool
	links, wedges, chosen int // the lengths of these numbers in bits
}

func (p *Planner) choose(job tally.Job) *choice {
	key := class{kind: job.Kind, minOrder: job.MinOrder, maxOrder: job.MaxOrder}
	if g := job.Host; job.Hosts > 1 {
		var wedges uint64
		for v := range int32(g.Len()) {
			degree := uint64(len(g.Neighbours(v)))
			wedges += degree * degree
		}
		_, key.plain = tally.PlainColours(g)
		key.links, key.wedges, key.chosen = bits.Len(uint(g.Links())), bits.Len64(wedges), bits.Len(uint(len(job.Vertices)))
	}
	choose, ok := p.choices.Load(key)
	if !ok {
		first := job // a copy, so that the others of its class stay off the heap
		choose, _ = p.choices.LoadOrStore(key, sync.OnceValue(func() *choice { return newChoice(p, first, nil) }))
	}
	return choose.(func() *choice)()
}
