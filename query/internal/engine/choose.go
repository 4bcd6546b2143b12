// Package engine chooses the counting engine for a job, by its cost in time and
// memory. Every engine gives the same counts.
package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"os"
	"sync"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/disconnected"
	"orbitcat/query/internal/engine/labelled"
	"orbitcat/query/internal/engine/listing"
	"orbitcat/query/internal/engine/order6"
	"orbitcat/query/internal/engine/packed"
	"orbitcat/query/internal/engine/plain"
	"orbitcat/query/internal/engine/sampling"
	"orbitcat/query/internal/engine/tally"
)

// forceVariable names an environment variable that overrides the choice, so that
// the benchmark can time every engine.
const forceVariable = "ORBITCAT_ENGINE"

// A Cost is what a job is expected to take.
type Cost struct {
	Seconds   float64 // of CPU
	Preparing float64 // those of them that are spent before the first root
	Bytes     float64
	// Each row takes PerRow seconds more, and each row of the largest root PerRowBytes.
	PerRow, PerRowBytes float64
}

// A choice is an engine and its cost for one job.
type choice struct {
	name    string
	prepare tally.Prepare
	Cost
}

// A Chooser chooses the engines for the jobs of one run. It chooses once for all
// the hosts of a collection that are of about one size.
type Chooser struct {
	ctx     context.Context
	hosts   int
	choices sync.Map // from a class to a function that returns its choice
}

// NewChooser returns a chooser for some hosts, which works under ctx.
func NewChooser(ctx context.Context, hosts int) *Chooser {
	return &Chooser{ctx: ctx, hosts: max(1, hosts)}
}

// Prepare is a tally.Prepare for any job.
func Prepare(ctx context.Context, job tally.Job) (tally.Counter, error) {
	return NewChooser(ctx, 1).Prepare(ctx, job)
}

// Prepare is a tally.Prepare for any job on the chooser's hosts.
func (c *Chooser) Prepare(ctx context.Context, job tally.Job) (tally.Counter, error) {
	switch {
	case job.Sampling.Samples > 0:
		return sampling.Prepare(ctx, job)
	case job.Scope == graphlet.All:
		return disconnected.Prepare(ctx, job, c.Prepare)
	}
	best, counter, err := c.choose(job).start(ctx, job)
	forced := os.Getenv(forceVariable) != ""
	switch {
	case !forced && (errors.Is(err, tally.ErrMemory) || errors.Is(err, labelled.ErrUnsuited)):
		return packed.Prepare(ctx, job)
	case err == nil && job.Memory > 0 && (best == "labelled" || best == "listing"):
		return withFallback(counter, job), nil
	}
	return counter, err
}

// Cost returns the cost of a connected job. It may take a second or two.
func (c *Chooser) Cost(ctx context.Context, job tally.Job) Cost {
	if job.Sampling.Samples > 0 {
		var cost Cost
		cost.PerRow, cost.PerRowBytes = sampling.RowCost(job)
		if cost.Seconds, cost.Bytes = sampling.Cost(job); c.hosts == 1 {
			cost.Seconds += sampling.Learning(job)
		}
		return cost
	}
	return c.choose(job).cost(ctx)
}

// A class is what the jobs that share a choice have in common.
type class struct {
	kind                  graphlet.Kind
	minOrder, maxOrder    int
	plain                 bool
	links, wedges, chosen int // the lengths of these numbers in bits
}

func (c *Chooser) choose(job tally.Job) *decision {
	key := class{kind: job.Kind, minOrder: job.MinOrder, maxOrder: job.MaxOrder}
	if g := job.Host; c.hosts > 1 {
		var wedges uint64
		for v := range int32(g.Len()) {
			degree := uint64(len(g.Neighbours(v)))
			wedges += degree * degree
		}
		key.plain = plain.Accepts(job) || order6.Accepts(job)
		key.links, key.wedges, key.chosen = bits.Len(uint(g.Links())), bits.Len64(wedges), bits.Len(uint(len(job.Vertices)))
	}
	decide, ok := c.choices.Load(key)
	if !ok {
		decide, _ = c.choices.LoadOrStore(key, sync.OnceValue(func() *decision { return c.decide(job) }))
	}
	return decide.(func() *decision)()
}

// A decision is the choice for a class: the best of the engines whose cost is
// modelled, unless a trial of the labelled engine beats it.
type decision struct {
	job   tally.Job
	best  choice
	price func() Cost // if not nil, it gives best's Cost better
	trial *trial
}

const (
	brief          = 0.008  // the seconds below which it does not pay to try another engine
	fewLabels      = 8      // see stepLabels
	patternSeconds = 300e-9 // the least that the labelled engine spends on a pattern
)

func (c *Chooser) decide(job tally.Job) *decision {
	d, forced := &decision{job: job}, os.Getenv(forceVariable)
	d.best = choice{Cost: Cost{Seconds: math.Inf(1)}, prepare: func(context.Context, tally.Job) (tally.Counter, error) {
		return nil, fmt.Errorf("%s names the engine %q, which does not take this job", forceVariable, forced)
	}}
	var tooLarge choice
	consider := func(e choice) {
		switch {
		case forced != "" && forced != e.name || e.Seconds >= d.best.Seconds:
		case job.Memory > 0 && e.Bytes > float64(job.Memory) && e.name != "packed" && forced == "":
			tooLarge = e
		default:
			d.best = e
		}
	}
	guess := math.Inf(1)
	if plain.Accepts(job) {
		if job.Everywhere() && c.hosts == 1 && forced == "" && (job.Memory == 0 || plain.Bytes(job) <= float64(job.Memory)) {
			d.best, d.price = choice{name: "plain", prepare: plain.Prepare}, func() Cost { return plainChoice(job).Cost }
			return d
		}
		consider(plainChoice(job))
	}
	if order6.Accepts(job) {
		seconds := order6.Cost(job) - order6.PlanSeconds*(1-1/float64(c.hosts))
		consider(choice{name: "order6", prepare: order6.Prepare, Cost: Cost{Seconds: seconds, Preparing: seconds, Bytes: order6.Bytes(job), PerRow: 30e-9}})
	}
	if d.best.name == "" || !job.Everywhere() {
		guess = labelled.Cost(job)
	}
	labelledTakes := !math.IsInf(guess, 1)
	takesAll := labelledTakes && job.Everywhere() && forced == ""
	if takesAll && job.MaxOrder == 2 { // any survey would take as long
		d.best = choice{name: "labelled", prepare: labelled.Prepare, Cost: Cost{Seconds: guess, Bytes: 30 * float64(job.Host.Links()), PerRow: 40e-9}}
		return d
	}
	// Listing meets each set once for each of its roots, and is then never far ahead.
	if takesAll && job.Kind != graphlet.Graphlet && guessIsClose(job) {
		d.trial, d.best = newTrial(c.ctx, job, guess, math.MaxFloat64, c.hosts == 1), choice{name: "packed", prepare: packed.Prepare}
		d.price = func() Cost { return packedChoice(job, packed.Survey(job, 0.3)).Cost }
		return d
	}
	effort := packed.Survey(job, min(max(min(guess, d.best.Seconds)/100, 2e-4), 0.1))
	consider(packedChoice(job, effort))
	// With many labels a short survey sees too few of the patterns, which listing pays most for.
	if l := listingChoice(job, effort); job.MaxOrder >= 5 && stepLabels(job) <= 2*fewLabels || stepLabels(job) < fewLabels || 2*l.Seconds < d.best.Seconds {
		consider(l)
	}
	if labelledTakes {
		forms, _ := job.Host.Type(job.MaxOrder).Size(job.Kind, graphlet.All).Float64()
		guess += patternSeconds * min(forms, effort.Novel(math.Inf(1)))
	}

	// The guess is seldom too high, and then by less than a factor of two.
	if rival := d.best.Seconds; labelledTakes && (forced == "labelled" || forced == "" && rival > brief && guess < 1.5*rival) {
		d.trial = newTrial(c.ctx, job, guess, rival, c.hosts == 1)
	} else if tooLarge.name != "" && tooLarge.Seconds*4 < rival && rival > 10 && job.Notice != nil {
		job.Notice(fmt.Sprintf("with %.0f MB more memory, this count would be about %.0f times as quick",
			2*(tooLarge.Bytes-float64(job.Memory))/1e6+1, rival/tooLarge.Seconds))
	}
	if name := d.best.name; name == "packed" || name == "listing" { // a long count deserves a better survey
		d.price = func() Cost {
			effort := packed.Survey(job, 0.3)
			if name == "packed" {
				return packedChoice(job, effort).Cost
			}
			return listingChoice(job, effort).Cost
		}
	}
	return d
}

// stepLabels returns the number of labels that a step to a neighbour can meet.
func stepLabels(job tally.Job) int {
	links := len(job.Host.EdgeLabels())
	if job.Host.Directed() {
		links *= links + 2
	}
	return links * len(job.Host.VertexLabels())
}

// guessIsClose reports whether labelled.Cost can be trusted: the host has few
// labels, and is large enough for its patterns to recur.
func guessIsClose(job tally.Job) bool {
	return stepLabels(job) <= fewLabels && job.Host.Links() >= 2000
}

func plainChoice(job tally.Job) choice {
	seconds := plain.Cost(job)
	return choice{name: "plain", prepare: plain.Prepare, Cost: Cost{Seconds: seconds, Preparing: 0.8 * seconds, Bytes: plain.Bytes(job), PerRow: 40e-9}}
}

func packedChoice(job tally.Job, e packed.Effort) choice {
	cost := Cost{Seconds: packed.Cost(job, e)}
	cost.PerRow, cost.Bytes, cost.PerRowBytes = packed.RowCost(job)
	return choice{name: "packed", prepare: packed.Prepare, Cost: cost}
}

func listingChoice(job tally.Job, e packed.Effort) choice {
	seconds, bytes := listing.Cost(job, e)
	return choice{name: "listing", prepare: listing.Prepare, Cost: Cost{Seconds: seconds, Preparing: seconds * listing.Preparing(job), Bytes: bytes, PerRow: 180e-9}}
}

// start prepares a job of the decision's class, and names the engine.
func (d *decision) start(ctx context.Context, job tally.Job) (name string, _ tally.Counter, _ error) {
	best := d.best
	if d.trial != nil && d.trial.wins() {
		if counter, err := d.trial.take(job); counter != nil || err != nil {
			return "labelled", counter, err
		}
		best = choice{name: "labelled", prepare: labelled.Prepare}
	}
	counter, err := best.prepare(ctx, job)
	return best.name, counter, err
}

func (d *decision) cost(ctx context.Context) Cost {
	var tried Cost
	if d.trial != nil {
		var wins bool
		if tried, wins = d.trial.cost(ctx); wins {
			return tried
		}
		tried.Bytes = max(tried.Bytes, 8e6+100*float64(d.job.Host.Links()))
	}
	cost := d.best.Cost
	if d.price != nil {
		cost = d.price()
	}
	cost.Bytes += tried.Bytes // a lost trial's garbage stays for a while
	return cost
}
