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
	"orbitcat/query/internal/engine"
	"orbitcat/query/internal/engine/sorter"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/progress"
	"orbitcat/query/internal/spool"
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
	layout  *sorter.Layout
	room    *spool.Room
	meter   *progress.Meter
	wiring  func() *wiring
	chooser *engine.Chooser // for the random hosts, which are all alike
	stop    context.CancelFunc

	actual atomic.Pointer[actualCount]
	read   bool
	result Result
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
	if err := o.complete(g); err != nil {
		return nil, err
	}
	b, err := newBudget(g, o)
	if err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancel(ctx)
	r := &Run{host: g, options: o, budget: b, layout: sorter.NewLayout(g.Type(o.Order)), room: spool.NewRoom(b.ledgers, ""),
		meter: progress.New(o.Advance, 1, float64(o.Random), 0.1), wiring: sync.OnceValue(func() *wiring { return newWiring(g) }),
		chooser: engine.NewChooser(ctx, 1+o.Random), stop: stop, result: Result{Random: o.Random, Unchanged: 1}}
	counting := query.Options{Order: o.Order, Per: query.PerGraph, Numbering: query.ByForm, Threads: o.Threads, Memory: b.host, DryRun: true, Notice: o.Notice}
	if counting.Estimate = o.Estimate; o.Estimate != nil {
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
	r.stop() // that is all there is to close in a count by form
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

func (r *Run) newPile() *pile { return &pile{room: r.room, keyLen: 8 * r.layout.Words} }

func (r *Run) compare(ctx context.Context, yield func(Row, error) bool) (all bool, err error) {
	sums := r.newPile()
	defer sums.discard()
	actual := sums.begin()
	if err := r.countActual(ctx, actual); err != nil {
		return false, err
	}
	if err := r.countRandom(ctx, actual, sums); err != nil {
		return false, err
	}
	total, err := sums.sum(ctx)
	if err != nil {
		return false, err
	}
	return r.yieldRows(ctx, total, yield)
}

func (r *Run) countActual(ctx context.Context, l *ledger) error {
	var key []byte
	start := time.Now()
	for row, err := range r.actual.Load().run.Rows(ctx) {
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
	return nil
}

// countRandom adds the accounts of the random hosts to sums.
func (r *Run) countRandom(ctx context.Context, actual *ledger, sums *pile) error {
	o := r.options
	var mu sync.Mutex
	var hosts, links int64
	clerks := make([]clerk, r.budget.workers)
	for i := range clerks {
		clerks[i] = clerk{Run: r, pile: r.newPile()}
	}
	err := r.wiring().eachRandom(ctx, o, len(clerks), func(ctx context.Context, worker int, i int64, random *host.Graph) error {
		track, job := r.meter.Track(randomPart, 1/float64(o.Random)), r.job(random, i)
		if o.Advance != nil {
			job.Progress = track
		}
		if err := clerks[worker].count(ctx, job, actual); err != nil {
			return err
		}
		track(1, 1)
		same := unmoved(r.host, random)
		mu.Lock()
		defer mu.Unlock()
		if hosts, links = hosts+1, links+int64(same); o.Progress != nil {
			o.Progress(hosts, int64(o.Random))
		}
		return nil
	})
	for i := range clerks {
		sums.take(clerks[i].pile)
	}
	if r.host.Links() > 0 {
		r.result.Unchanged = float64(links) / float64(o.Random) / float64(r.host.Links())
	}
	return err
}
