package engine

import (
	"context"
	"errors"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

const (
	// The shares of its rival's cost that a trial may spend on preparing and on timing
	// roots. A losing trial thus adds less than half. Roots take longer than preparing
	// for them, so an engine that needs more for that would hardly have won.
	prepareShare, timingShare = 0.3, 0.12
	// longestTiming is in CPU seconds.
	longestTiming = 3
	// coldCaches is about the factor by which a sample of roots overstates their time.
	coldCaches = 1.3
	// patience is how long a forecast waits for a preparation.
	patience = 1500 * time.Millisecond
)

// worthTrying reports whether a doubtful offer may beat a rival of some CPU seconds.
// Such an offer is seldom too high, and then by less than a factor of two.
func worthTrying(o Offer, rival float64) bool {
	const brief = 0.008 // a shorter count cannot win back its trial
	return rival > brief && o.Work.Seconds() < 1.5*rival
}

// A trial is the one place where a clock decides a plan. An engine whose offer is
// doubtful prepares the job, and is stopped if that takes too long beside its rival's
// cost. It then counts at a sample of the roots. If it wins, its preparation is kept.
// An offer that beats the rival even at its worst wins without being timed.
type trial struct {
	planner *Planner
	job     tally.Job
	offer   Offer
	rival   float64 // in CPU seconds; infinite if there is none

	began    time.Time
	elapsed  stopwatch
	fraction atomic.Uint64 // of the preparation that is done, as the bits of a float

	prepared  chan struct{} // closed when counter, err and preparing are set
	mu        sync.Mutex    // guards counter from then on
	counter   tally.Counter
	err       error
	preparing float64 // CPU seconds

	timing   sync.Once
	timed    chan struct{} // closed when measured and rootsErr are set
	measured Offer
	rootsErr error
}

func (p *Planner) startTrial(job tally.Job, offer Offer, rival float64) *trial {
	const linksPerThread = 256 // a smaller host leaves threads idle
	t := &trial{planner: p, job: job, offer: offer, rival: rival, prepared: make(chan struct{}), timed: make(chan struct{}),
		began: time.Now(), elapsed: p.clock(max(1, min(job.Threads, job.Host.Links()/linksPerThread)))}
	ctx, cancel := context.WithCancel(p.ctx)
	if !t.sure() {
		p.trials.Go(func() { t.elapsed.after(ctx, prepareShare*rival, cancel) })
	}
	progress := job.Progress
	job.Progress = func(done, total int64) {
		t.fraction.Store(math.Float64bits(float64(done) / float64(total)))
		if progress != nil {
			progress(done, total)
		}
	}
	p.trials.Go(func() {
		defer close(t.prepared)
		defer cancel()
		t.counter, t.err = offer.Prepare(ctx, job)
		t.preparing = t.elapsed.seconds()
	})
	return t
}

// sure reports whether the offer wins without being timed.
func (t *trial) sure() bool { return t.offer.atWorst() < t.rival }

func wait(ctx context.Context, done <-chan struct{}) error {
	select {
	case <-done:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// wins waits for the verdict. An engine that was sure to win does so even if it
// has failed: take then returns its error, for the planner to deal with.
func (t *trial) wins(ctx context.Context) (bool, error) {
	if err := wait(ctx, t.prepared); err != nil {
		return false, err
	}
	if t.sure() || t.err != nil {
		return t.sure(), t.planner.ctx.Err()
	}
	if err := t.time(ctx); err != nil {
		return false, err
	}
	if t.measured.Work.Seconds() < coldCaches*t.rival {
		return true, nil
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.counter = nil
	return false, nil
}

// take returns what the trial has prepared, if that was for this job's host. Of a
// collection it is handed out once, so that its memory is then free.
func (t *trial) take(job tally.Job) (tally.Counter, error) {
	if job.Host != t.job.Host {
		return nil, nil
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	counter := t.counter
	if job.Hosts > 1 {
		t.counter = nil
	}
	return counter, t.err
}

// time waits until the prepared job has been timed at its roots.
func (t *trial) time(ctx context.Context) error {
	t.timing.Do(func() {
		t.planner.trials.Go(func() {
			defer close(t.timed)
			t.timeRoots()
		})
	})
	return wait(ctx, t.timed)
}

func (t *trial) timeRoots() {
	t.mu.Lock()
	counter := t.counter
	t.mu.Unlock()
	if counter == nil { // it has been taken
		t.measured = t.lasting(max(t.offer.Work.Seconds(), 2*t.preparing), t.preparing)
		return
	}
	allowed := min(timingShare*t.rival, longestTiming)
	ctx, cancel := context.WithCancel(t.planner.ctx)
	defer cancel()
	elapsed := t.planner.clock(1)
	t.planner.trials.Go(func() { elapsed.after(ctx, 2*allowed, cancel) })
	roots, bytes, err := t.offer.Time(ctx, counter, elapsed.seconds, func(spent, projected float64) bool {
		total := t.preparing + projected
		switch {
		case spent > allowed || total > 10*t.rival && spent > allowed/4:
			return true
		case t.sure(): // only a forecast waits
			return spent > min(projected/40+0.005, 0.3)
		}
		return total < 0.8*t.rival && spent > min(projected/50, 0.3)
	})
	// One root that outlasts the longest timing may still be a small part of a long count.
	if err != nil && !t.sure() && (!errors.Is(err, context.Canceled) || allowed < longestTiming) {
		roots = max(roots, coldCaches*t.rival)
	}
	t.measured, t.rootsErr = t.lasting(t.preparing+roots, t.preparing), err
	t.measured.Bytes = max(bytes, t.offer.Least)
}

// lasting returns the offer with measured CPU seconds in place of its work.
func (t *trial) lasting(seconds, preparing float64) Offer {
	o := t.offer
	o.Work, o.Doubt = tally.Work{tally.Step("timed", 1e9*seconds, 1)}, 0
	o.Preparing = preparing / max(seconds, 1e-9)
	if t.job.Kind == graphlet.Graphlet { // the engine reports all its progress itself
		o.Preparing = 1
	}
	return o
}

// forecast returns the measured offer and whether it wins, with tally.ErrMemory if
// the engine has run out of memory. If the job is still being prepared after a
// while, both are projected from its progress.
func (t *trial) forecast(ctx context.Context) (_ Offer, wins bool, err error) {
	select {
	case <-t.prepared:
	case <-ctx.Done():
		return Offer{}, false, ctx.Err()
	case <-time.After(patience - time.Since(t.began)):
	}
	select {
	case <-t.prepared:
	default:
		o := t.projected()
		// Early progress is too quick, so the offer must agree.
		return o, t.sure() || max(o.Work.Seconds(), 10*t.offer.Work.Seconds()) < t.rival, nil
	}
	if wins, err = t.wins(ctx); err != nil {
		return Offer{}, false, err
	}
	failure := t.err
	if failure == nil {
		if err := t.time(ctx); err != nil {
			return Offer{}, false, err
		}
		failure = t.rootsErr
	}
	if t.err != nil && wins || errors.Is(failure, tally.ErrMemory) {
		return t.offer, wins, failure
	}
	return t.measured, wins, nil
}

// projected returns the cost of a job whose preparation is under way.
func (t *trial) projected() Offer {
	const slightDoubt = 3
	spent := t.elapsed.seconds()
	preparing := spent / max(0.01, math.Float64frombits(t.fraction.Load()))
	if t.offer.Doubt <= slightDoubt { // a large host shows little progress at first
		preparing = min(preparing, max(t.offer.Work.Seconds(), spent))
	}
	if t.job.Kind == graphlet.Graphlet { // its progress takes in the totals
		return t.lasting(preparing, preparing)
	}
	return t.lasting(3*preparing, preparing)
}
