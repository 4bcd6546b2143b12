package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"sync"
	"sync/atomic"

	"orbitcat/query/internal/engine/sets"
	"orbitcat/query/internal/engine/tally"
)

// forceVariable names an environment variable that overrides the choice, so that
// the benchmark can time every engine.
const forceVariable = "ORBITCAT_ENGINE"

// A choice is the outcome of pricing one job with every engine.
type choice struct {
	planner *Planner
	job     tally.Job
	forced  string   // the name of the only engine that may be chosen, or ""
	barred  []string // the engines that have failed at the job

	best     Offer   // the cheapest of those that fit and need no trial; perhaps none
	trial    *trial  // of an engine that may beat it, or nil
	tooLarge []Offer // that do not fit in the memory

	overflowed atomic.Bool // the chosen engine has run out of memory
	next       sync.Map    // from an engine's name to a function that returns the choice without it
}

func newChoice(p *Planner, job tally.Job, barred []string) *choice {
	c := &choice{planner: p, job: job, barred: barred}
	engines := Estimating
	if job.Sampling.Samples == 0 {
		engines, c.forced = Exact, os.Getenv(forceVariable)
	}
	// The survey may take a hundredth of the time that the count is thought to take.
	var effort *tally.Effort
	survey := func(seconds float64) tally.Effort {
		if effort == nil {
			effort = new(sets.Survey(job, min(max(min(seconds, c.bestSeconds())/100, 2e-4), 0.1)))
		}
		return *effort
	}
	var doubtful Offer // the engine that only a trial can price
	for i := range engines {
		e := &engines[i]
		if c.forced != "" && c.forced != e.Name || slices.Contains(barred, e.Name) || job.Pairs != nil && !e.Pairs || !e.Takes(job) {
			continue
		}
		o := Offer{e, e.Price(job, survey)}
		switch {
		case job.Memory > 0 && o.Least > float64(job.Memory) && c.forced == "":
			c.tooLarge = append(c.tooLarge, o)
			continue
		case e.Time != nil && o.Doubt > 0:
			doubtful = o
		case c.best.Engine == nil || o.atWorst() < c.best.atWorst():
			c.best = o
		}
		if o.Unrivalled {
			break
		}
	}
	switch {
	case doubtful.Engine == nil || !worthTrying(doubtful, c.bestSeconds()):
	case job.Part != nil: // all parts must choose alike, so no clock may decide
		if doubtful.Work.Seconds()*math.Sqrt(doubtful.Doubt) < c.bestSeconds() {
			c.best = doubtful
		}
	default:
		c.trial = p.startTrial(job, doubtful, c.bestSeconds())
	}
	return c
}

// bestSeconds returns the CPU seconds of the best offer, or infinity if there is none.
func (c *choice) bestSeconds() float64 {
	if c.best.Engine == nil {
		return math.Inf(1)
	}
	return c.best.Work.Seconds()
}

// without returns the choice that is left when an engine has failed at a job.
func (c *choice) without(failed Offer, job tally.Job) *choice {
	choose, _ := c.next.LoadOrStore(failed.Name, sync.OnceValue(func() *choice {
		return newChoice(c.planner, job, append(slices.Clone(c.barred), failed.Name))
	}))
	return choose.(func() *choice)()
}

// prepare prepares a job of the choice's class, and returns the offer that it took.
func (c *choice) prepare(ctx context.Context, job tally.Job) (Offer, tally.Counter, error) {
	offer := c.best
	if t := c.trial; t != nil {
		wins, err := t.wins(ctx)
		if err != nil {
			return Offer{}, nil, err
		}
		if wins {
			if counter, err := t.take(job); counter != nil || err != nil {
				return t.offer, counter, err
			}
			offer = t.offer
		}
	}
	if offer.Engine == nil {
		return offer, nil, c.refusal()
	}
	// Another host of the class may be a few times as large as the one that was priced.
	if memory := float64(job.Memory); job.Host != c.job.Host && memory > 0 && 4*offer.Least > memory && c.forced == "" &&
		offer.Takes(job) && offer.Price(job, closeSurvey(job, 0.001)).Least > memory {
		return offer, nil, tally.ErrMemory
	}
	counter, err := offer.Prepare(ctx, job)
	return offer, counter, err
}

// refusal says why no engine is left for the job.
func (c *choice) refusal() error {
	if c.forced != "" {
		return fmt.Errorf("%s names the engine %q, which does not take this job", forceVariable, c.forced)
	}
	if len(c.tooLarge) == 0 { // an engine has found this host larger than the one that it priced
		return tally.Shortage(3 * c.job.Memory)
	}
	return tally.Shortage(c.tooLarge[0].Least) - tally.Shortage(c.job.Memory)
}

// closeSurvey returns a survey that may take some seconds, however short the count.
func closeSurvey(job tally.Job, seconds float64) tally.Survey {
	effort := sync.OnceValue(func() tally.Effort { return sets.Survey(job, seconds) })
	return func(float64) tally.Effort { return effort() }
}

// plan prices the chosen engine more closely than choosing it could afford, and
// beside it the engine that would be chosen without a limit on the memory.
func (c *choice) plan(ctx context.Context) (plan Plan, err error) {
	survey, unlimited := closeSurvey(c.job, 0.3), c.job
	unlimited.Memory = 0
	chosen, denied := c.best, slices.Clone(c.tooLarge)
	timed, overflowed := false, c.overflowed.Load()
	if t := c.trial; t != nil {
		offer, wins, err := t.forecast(ctx)
		switch {
		case errors.Is(err, tally.ErrMemory) && wins:
			chosen, overflowed = t.offer, true
		case errors.Is(err, tally.ErrMemory):
			denied = append(denied, t.offer)
		case err != nil:
			return plan, err
		case wins:
			chosen, timed = offer, true
		}
	}
	switch {
	case chosen.Engine == nil:
		return plan, c.refusal()
	case overflowed && c.forced == "":
		if plan, err = c.without(chosen, c.job).plan(ctx); err != nil {
			return plan, err
		}
		denied = append(denied, chosen)
	case timed:
		plan = Plan{chosen, chosen}
		plan.Quickest.Threads = c.job.Threads
	default:
		plan = Plan{Offer{chosen.Engine, chosen.Price(c.job, survey)}, Offer{chosen.Engine, chosen.Price(unlimited, survey)}}
	}
	for _, o := range denied {
		o.Cost = o.Price(unlimited, survey)
		// It has not fitted, whatever it had expected.
		o.Bytes = max(o.Bytes, o.Least)
		if o.Least <= float64(c.job.Memory) {
			o.Bytes = max(o.Bytes, 2*float64(c.job.Memory))
		}
		if o.Work.Seconds() < plan.Quickest.Work.Seconds() {
			plan.Quickest = o
		}
	}
	return plan, nil
}
