package stream

import (
	"context"
	"runtime"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/derive"
	"orbitcat/query/internal/engine"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/forecast"
)

// A Series counts the connected graphlets of one order in many hosts that are made
// one after another, such as the random versions of a graph. Hosts of about one
// size share a plan.
type Series struct {
	planner *engine.Planner
	job     tally.Job
}

// NewSeries returns a series of some hosts, each of which may use some threads and
// memory. It works under ctx, and the caller must close it.
func NewSeries(ctx context.Context, order, hosts, threads int, memory int64) *Series {
	return &Series{engine.NewPlanner(ctx),
		tally.Job{Kind: graphlet.Graphlet, MinOrder: order, MaxOrder: order, Hosts: hosts, Threads: threads, Memory: memory}}
}

// Close ends the series' work in the background.
func (s *Series) Close() { s.planner.Close() }

// Cost returns the cost of one host that is like g and has some graphlets, if other
// hosts keep the rest of some threads busy.
func (s *Series) Cost(ctx context.Context, g *host.Graph, sampling tally.Sampling, graphlets float64, threads int) (forecast.Cost, error) {
	job := s.job
	job.Host, job.Sampling = g.Combined(), sampling
	plan, err := s.planner.Plan(ctx, job)
	if err != nil {
		return forecast.Cost{}, err
	}
	cores, bytes := float64(min(threads, runtime.NumCPU())), plan.Bytes+graphlets*plan.RowBytes
	if job.Memory > 0 {
		bytes = min(bytes, float64(job.Memory))
	}
	return forecast.Cost{Engine: plan.Name, Seconds: plan.Seconds(graphlets) / cores, MemoryBytes: bytes,
		QuickestSeconds:     min(plan.Seconds(graphlets), plan.Quickest.Seconds(graphlets)) / cores,
		QuickestMemoryBytes: plan.Quickest.Bytes + graphlets*plan.Quickest.RowBytes}, nil
}

// A Tallier counts hosts of a series for one goroutine, and keeps what it has learnt
// about their patterns.
type Tallier struct {
	series *Series
	worker tally.Worker // the latest, if the next can take it over
}

// NewTallier returns a tallier of the series.
func (s *Series) NewTallier() *Tallier { return &Tallier{series: s} }

// Totals hands g's graphlets to take, in parts. The forms of a part follow those of
// all earlier parts, but have no order among themselves. With sampling, the counts
// are rounded estimates. progress may be nil.
func (t *Tallier) Totals(ctx context.Context, g *host.Graph, sampling tally.Sampling, progress func(done, total int64),
	take func([]tally.Entry, *tally.Table) error) error {
	job := t.series.job
	job.Host, job.Sampling, job.Progress = g.Combined(), sampling, progress
	counter, err := derive.Labels(g, false).Wrap(t.series.planner.Prepare)(ctx, job)
	if err != nil {
		return err
	}
	var worker tally.Worker
	if recycler, ok := counter.(tally.Recycler); ok {
		worker = recycler.Recycle(t.worker)
		t.worker = worker
	} else {
		worker, t.worker = counter.NewWorker(), nil
	}
	estimator, _ := worker.(tally.Estimator)
	part := func(entries []tally.Entry) (err error) {
		for i := 0; estimator != nil && i < len(entries); i++ {
			if entries[i].Count, err = estimator.Estimate(entries[i]).Rounded(); err != nil {
				return err
			}
		}
		return take(entries, worker.Table())
	}
	entries, err := tally.Stream(ctx, worker, tally.Root{}, part)
	if err != nil {
		return err
	}
	return part(entries)
}
