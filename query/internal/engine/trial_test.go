package engine

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/tally"
)

// A named counter tells which engine has prepared a job.
type named string

func (named) NewWorker() tally.Worker { return nil }

// fakeEngine offers some seconds, takes others to prepare, and then fails with err.
func fakeEngine(name string, offered, doubt, preparing float64, err error) tally.Engine {
	return tally.Engine{Name: name, Takes: func(tally.Job) bool { return true },
		Price: func(tally.Job, tally.Survey) tally.Cost {
			return tally.Cost{Work: tally.Work{tally.Step("all", offered, 1e9)}, Doubt: doubt, Bytes: 100}
		},
		Prepare: func(ctx context.Context, _ tally.Job) (tally.Counter, error) {
			select {
			case <-time.After(time.Duration(preparing * float64(time.Second))):
				return named(name), err
			case <-ctx.Done():
				return nil, ctx.Err()
			}
		}}
}

// The trials run in a bubble, where time passes only while all goroutines sleep.
// A goroutine that outlives Close fails the test too.
func TestTrials(t *testing.T) {
	job := randomJob(t, enginetest.Sparse, 10, typeOf(3, 1, 1), graphlet.VertexOrbit)
	job.Memory = 1000
	defer func(engines []tally.Engine) { Exact = engines }(Exact)
	const rival = 100
	for _, c := range []struct {
		about                            string
		offered, doubt, preparing, roots float64
		err                              error
		want, quickest                   string
		lost                             time.Duration // to a trial that does not win
	}{
		{"too dear to try", 200, 40, 1, 1, nil, "rival", "rival", 0},
		{"quick at its roots", 50, 40, 1, 20, nil, "tried", "tried", 0},
		{"slow at its roots", 50, 40, 1, 500, nil, "rival", "rival", time.Second},
		{"stopped while preparing", 50, 40, 1000, 1, nil, "rival", "rival", prepareShare * rival * time.Second},
		{"sure, so never stopped", 2, 40, 1000, 1, nil, "tried", "tried", 0},
		{"out of memory", 50, 40, 1, 1, tally.ErrMemory, "rival", "tried", time.Second},
		{"sure, but out of memory", 2, 40, 1, 1, tally.ErrMemory, "rival", "tried", time.Second},
	} {
		synctest.Test(t, func(t *testing.T) {
			tried := fakeEngine("tried", c.offered, c.doubt, c.preparing, c.err)
			tried.Time = func(context.Context, tally.Counter, func() float64, func(_, _ float64) bool) (float64, float64, error) {
				return c.roots, 100, nil
			}
			Exact = []tally.Engine{tried, fakeEngine("rival", rival, 0, 0, nil)}
			p, start := NewPlanner(t.Context()), time.Now()
			defer p.Close()
			p.clock = func(threads int) stopwatch {
				start := time.Now()
				return stopwatch{threads, func() float64 { return time.Since(start).Seconds() }}
			}
			counter, err := p.Prepare(t.Context(), job)
			if err != nil || counter != named(c.want) || c.want == "rival" && time.Since(start) != c.lost {
				t.Errorf("%s: got %v after %v, with the error %v", c.about, counter, time.Since(start), err)
			}
			if plan, err := p.Plan(t.Context(), job); err != nil || plan.Name != c.want || plan.Quickest.Name != c.quickest {
				t.Errorf("%s: the plan is %v, with the error %v", c.about, plan, err)
			}
		})
	}
}
