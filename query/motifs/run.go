package motifs

import (
	"context"
	"errors"
	"iter"
	"sync"
	"sync/atomic"
	"time"

	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/sorter"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/progress"
	"orbitcat/query/internal/stream"
)

// The parts of the work, for its progress.
const (
	hostPart = iota
	randomPart
	rowsPart

	arrangingShare = 0.25 // of the last
	progressRows   = 1 << 12
)

// A Run is a comparison whose rows need not fit in memory.
type Run struct {
	host    *host.Graph
	options Options
	budget  budget
	layout  *sorter.KeyLayout
	meter   *progress.Meter
	wiring  func() *wiring
	series  *stream.Series // of the random hosts
	stop    context.CancelFunc

	actual   atomic.Pointer[actualCount]
	read     bool
	squaredZ float64 // the sum over all rows, for Options.Profile
	result   Result
}

// An actualCount is the count of the real host: the run until it is done, so
// that its engine's memory is then free, and afterwards what it took.
type actualCount struct {
	run           *query.Run
	seconds, rows float64
}

// Start checks the options, and returns a run that works under ctx once it is
// read. The caller must close it.
func Start(ctx context.Context, g *host.Graph, o Options) (*Run, error) {
	return startRun(ctx, g, nil, o)
}

// startRun takes the first vertex of each graph that g pools, or nil.
func startRun(ctx context.Context, g *host.Graph, starts []int32, o Options) (*Run, error) {
	if err := o.complete(g); err != nil {
		return nil, err
	}
	b, err := newBudget(g, o)
	if err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancel(ctx)
	r := &Run{host: g, options: o, budget: b, layout: sorter.NewLayout(g.Type(o.Order)),
		meter: progress.New(o.Advance, 1, float64(o.Random), 0.1), wiring: sync.OnceValue(func() *wiring { return newWiring(g, starts...) }),
		series: stream.NewSeries(ctx, o.Order, 1+o.Random, o.Threads/b.workers, b.engine), stop: stop, result: Result{Random: o.Random, Unchanged: 1}}
	counting := query.Options{Order: o.Order, Per: query.PerGraph, Numbering: query.ByForm, Threads: o.Threads, Memory: b.host, DryRun: true, Notice: o.Notice}
	if o.Estimate != nil {
		counting.Estimate = o.Estimate
		r.result.Samples = o.Estimate.Samples
	}
	if track := r.meter.Track(hostPart, 1); o.Advance != nil {
		counting.Progress = func(_ string, done, total int64) { track(done, total) }
	}
	run, err := query.Start(ctx, []*host.Graph{g}, counting)
	if err != nil {
		stop()
		return nil, err
	}
	r.actual.Store(&actualCount{run: run})
	return r, nil
}

// Close stops the run.
func (r *Run) Close() error {
	r.stop()
	r.series.Close()
	if run := r.actual.Load().run; run != nil {
		return run.Close()
	}
	return nil
}

// Result returns all that Compare does but the rows. It is complete from the
// first of them on, or once there turn out to be none.
func (r *Run) Result() *Result { return &r.result }

// Rows counts in all the hosts, and yields the rows of a Result. An error, if
// any, comes last. A run can be read once.
func (r *Run) Rows(ctx context.Context) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		all, err := false, errors.New("the rows of this comparison have been read already")
		if !r.read {
			r.read = true
			all, err = r.compare(ctx, yield)
		}
		if err != nil {
			yield(Row{}, err)
		} else if all {
			r.meter.Finish()
		}
	}
}

// ledgerBytes is the memory of one ledger. The real host has one, each worker, and the sorted rows.
func (r *Run) ledgerBytes() int64 { return r.budget.ledgers / int64(r.budget.workers+2) }

func (r *Run) compare(ctx context.Context, yield func(Row, error) bool) (all bool, err error) {
	ledgers := make([]*ledger, 1+r.budget.workers)
	for i := range ledgers {
		ledgers[i] = newLedger(8*r.layout.Words, r.ledgerBytes())
		defer ledgers[i].Close()
	}
	if err := r.countActual(ctx, ledgers[0]); err != nil {
		return false, err
	}
	if err := r.countRandom(ctx, ledgers[0], ledgers[1:]); err != nil {
		return false, err
	}
	return r.yieldRows(ctx, ledgers, yield)
}

func (r *Run) countActual(ctx context.Context, l *ledger) error {
	var key []byte
	start, run := time.Now(), r.actual.Load().run
	for row, err := range run.Rows(ctx) {
		a := account{count: tally.Count(row.Count), estimate: row.Estimate}
		if err == nil && r.options.Estimate != nil {
			a.count, err = tally.Estimate(row.Estimate).Rounded()
		}
		if err != nil {
			return err
		}
		key = appendKey(key[:0], r.layout, row.Form)
		if err := l.put(key, &a); err != nil {
			return err
		}
	}
	r.actual.Store(&actualCount{seconds: time.Since(start).Seconds(), rows: float64(l.records)})
	return errors.Join(l.EndRun(ctx), run.Close())
}

// countRandom adds the accounts of the random hosts to sums, which has a ledger for each worker.
func (r *Run) countRandom(ctx context.Context, actual *ledger, sums []*ledger) error {
	o := r.options
	var mu sync.Mutex
	var hosts, links int64
	clerks := make([]clerk, r.budget.workers)
	for i := range clerks {
		clerks[i] = clerk{Run: r, tallier: r.series.NewTallier(), sums: sums[i]}
	}
	each := eachGiven
	if o.RandomHosts == nil {
		each = r.wiring().eachRandom
	}
	err := each(ctx, o, len(clerks), func(ctx context.Context, worker int, i int64, random *host.Graph) error {
		track := r.meter.Track(randomPart, 1/float64(o.Random))
		var progress func(done, total int64)
		if o.Advance != nil {
			progress = track
		}
		if err := clerks[worker].count(ctx, random, i, progress, actual); err != nil {
			return err
		}
		track(1, 1)
		same := 0
		if o.RandomHosts == nil {
			same = unmoved(r.host.Combined(), random.Combined())
		}
		mu.Lock()
		defer mu.Unlock()
		hosts, links = hosts+1, links+int64(same)
		if o.Progress != nil {
			o.Progress(hosts, int64(o.Random))
		}
		return nil
	})
	if r.host.Links() > 0 || o.RandomHosts != nil {
		r.result.Unchanged = float64(links) / float64(o.Random) / float64(max(r.host.Links(), 1))
	}
	return err
}
