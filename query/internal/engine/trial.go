package engine

import (
	"context"
	"errors"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/labelled"
	"orbitcat/query/internal/engine/packed"
	"orbitcat/query/internal/engine/tally"
)

// The shares of its rival's cost that a trial may spend on preparing and on
// sampling. A losing trial thus adds less than half. Roots take longer than
// preparing for them, so an engine that needs more would hardly have won.
const (
	prepareShare = 0.3
	sampleShare  = 0.12
	// sampleBias is about what a sample overstates the time by, as its caches are cold.
	sampleBias = 1.3
	// longestSample is in seconds, and patience is how long a forecast waits for a preparation.
	longestSample = 3
	patience      = 1500 * time.Millisecond
)

// A trial times the labelled engine against a rival. No formula of the degrees
// tells how often a host's patterns recur, which is what its cost turns on. So the
// engine prepares the job, against the clock, and then counts at a sample of the
// roots. If it wins, its preparation is kept.
type trial struct {
	job          tally.Job
	guess, rival float64
	clock        stopwatch
	fraction     atomic.Uint64 // of the preparation, as the bits of a float

	prepared  chan struct{} // closed when the next three are set
	counter   tally.Counter
	err       error
	preparing float64

	sample func() Cost // once prepared; its seconds are infinite if the engine failed
	keep   bool        // the counter stays after take, for a later sample
	mu     sync.Mutex  // guards counter once prepared
}

func newTrial(ctx context.Context, job tally.Job, guess, rival float64, keep bool) *trial {
	t := &trial{job: job, guess: guess, rival: rival, prepared: make(chan struct{}), keep: keep}
	t.sample = sync.OnceValue(func() Cost { return t.sampleRoots(ctx) })
	t.clock = newStopwatch(max(1, min(job.Threads, job.Host.Links()/256)))
	preparing, cancel := context.WithCancel(ctx)
	if !t.sure() {
		go t.clock.after(preparing, prepareShare*rival, cancel)
	}
	progress := job.Progress
	job.Progress = func(done, total int64) {
		t.fraction.Store(math.Float64bits(float64(done) / float64(total)))
		if progress != nil {
			progress(done, total)
		}
	}
	go func() {
		defer close(t.prepared)
		defer cancel()
		t.counter, t.err = labelled.Prepare(preparing, job)
		t.preparing = t.clock.seconds()
	}()
	return t
}

// sure reports whether the guess is so much cheaper than the rival that the engine
// need not be timed.
func (t *trial) sure() bool {
	margin := 40.0
	if guessIsClose(t.job) {
		margin = [...]float64{3: 3, 4: 3, 5: 1.3}[t.job.MaxOrder]
	}
	return t.guess*margin < t.rival
}

// wins waits for the verdict.
func (t *trial) wins() bool {
	if <-t.prepared; t.err != nil {
		// A host that is beyond the engine's arithmetic is beyond listing too.
		return t.sure() && !errors.Is(t.err, tally.ErrMemory) || math.IsInf(t.rival, 1)
	}
	if t.sure() || t.sample().Seconds < sampleBias*t.rival {
		return true
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.counter = nil
	return false
}

// take returns what the trial has prepared, if it was for this job's host.
func (t *trial) take(job tally.Job) (tally.Counter, error) {
	if job.Host != t.job.Host {
		return nil, nil
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	counter := t.counter
	if !t.keep {
		t.counter = nil
	}
	return counter, t.err
}

func (t *trial) sampleRoots(ctx context.Context) Cost {
	t.mu.Lock()
	counter := t.counter
	t.mu.Unlock()
	if t.err != nil {
		return Cost{Seconds: math.Inf(1)}
	} else if counter == nil {
		return Cost{Seconds: max(t.guess, 2*t.preparing), Preparing: t.preparing}
	}
	allowed := min(sampleShare*t.rival, longestSample)
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	clock := newStopwatch(1)
	go clock.after(ctx, 2*allowed, cancel)
	roots, bytes, err := labelled.Sample(ctx, counter, clock.seconds, func(spent, projected float64) bool {
		total := t.preparing + projected
		switch {
		case spent > allowed || total > 10*t.rival && spent > allowed/4:
			return true
		case t.sure(): // only a forecast waits
			return spent > min(projected/40+0.005, 0.3)
		}
		return total < 0.8*t.rival && spent > min(projected/50, 0.3)
	})
	// One root that outlasts the sample may be a small part of a long count.
	if err != nil && t.rival < math.MaxFloat64 && (!errors.Is(err, context.Canceled) || allowed < longestSample) {
		roots = max(roots, sampleBias*t.rival)
	}
	cost := Cost{Seconds: t.preparing + roots, Preparing: t.preparing, Bytes: bytes}
	cost.PerRow, _, _ = packed.RowCost(t.job)
	if t.job.Kind == graphlet.Graphlet {
		cost.Preparing = cost.Seconds
	}
	return cost
}

// cost returns the engine's cost and whether it wins. If it is still preparing
// after a while, both are projected from its progress. That starts out too quick,
// so the guess must agree.
func (t *trial) cost(ctx context.Context) (_ Cost, wins bool) {
	select {
	case <-t.prepared:
		wins = t.wins()
		return t.sample(), wins
	case <-time.After(patience - time.Since(t.clock.start)):
	case <-ctx.Done():
	}
	preparing := t.clock.seconds() / max(0.01, math.Float64frombits(t.fraction.Load()))
	if guessIsClose(t.job) { // a large host shows little progress at first
		preparing = min(preparing, max(t.guess, t.clock.seconds()))
	}
	cost := Cost{Seconds: 3 * preparing, Preparing: preparing, Bytes: 200 * float64(t.job.Host.Links())}
	if t.job.Kind == graphlet.Graphlet { // its progress takes in the totals
		cost.Seconds = preparing
	}
	return cost, t.sure() || max(cost.Seconds, 10*t.guess) < t.rival
}
