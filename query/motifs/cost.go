package motifs

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"runtime"
	"time"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine"
	"orbitcat/query/internal/stream"
)

// A budget divides the memory of a run.
type budget struct {
	workers      int   // the random hosts that are counted at once
	host, engine int64 // for the count of the real host, and for that of each random one; 0 for no limit
	ledgers      int64
	batch        int64 // of the rows that are sorted at once
}

// wiringBytes returns the memory that the random versions of g share, and copyBytes that of each.
func wiringBytes(g *host.Graph) int64 { return 48*int64(g.Links()) + 4*int64(g.Len()) }
func copyBytes(g *host.Graph) int64   { return 120*int64(g.Links()) + 24*int64(g.Len()) }

// A shortage is the bytes that a run lacks.
type shortage int64

// Lacking lets a caller say how much memory the whole process needs.
func (s shortage) Lacking() int64 { return int64(s) }

func (s shortage) Error() string {
	return fmt.Sprintf("a random host needs at least %d MB more memory than the comparison may use", s/1e6+1)
}

func newBudget(g *host.Graph, o Options) (budget, error) {
	const engineBytes, mostLedgers, mostBatch = 12 << 20, 2 << 30, 32 << 20
	b := budget{workers: min(o.Threads, o.Random), ledgers: mostLedgers, batch: mostBatch}
	if o.Memory <= 0 {
		return b, nil
	}
	left, each := o.Memory-wiringBytes(g), copyBytes(g)+engineBytes+32*int64(g.Len())+64
	if left < each {
		return b, shortage(each - left)
	}
	b.workers = int(max(1, min(int64(b.workers), left/each/2)))
	// What is not shared out is for garbage. A forecast may hold one more engine.
	b.host, b.engine = max(left/4*3, each), (left-int64(b.workers)*copyBytes(g))/2/int64(b.workers+1)
	b.ledgers, b.batch = min(left/6, mostLedgers), min(left/16, mostBatch)
	return b, nil
}

// The seconds that a count takes to enter a ledger, and that a row takes to be
// worked out and written.
const entrySeconds, rowSeconds = 150e-9, 1.3e-6

// Cost predicts what it takes to write the rows as a table, the random hosts
// included. It takes a few seconds at most, and may be called while the run is read.
func (r *Run) Cost(ctx context.Context) (cost query.Cost, err error) {
	o, t, actual := r.options, r.host.Type(r.options.Order), r.actual.Load()
	hostSeconds, rows, likely := actual.seconds, actual.rows, actual.rows
	if actual.run != nil {
		f, err := (*stream.Source)(actual.run).Forecast(ctx)
		if err != nil {
			return cost, err
		}
		hostSeconds, rows, likely, cost.MemoryBytes = f.Seconds(0)+f.Likely*entrySeconds, f.All, f.Likely, f.Bytes
	}
	cores := float64(min(o.Threads, runtime.NumCPU()))
	making, counting, err := r.randomCost(ctx, hostSeconds*cores, likely)
	hosts, workers := float64(o.Random), float64(r.budget.workers)
	randomSeconds := making + hosts*(making/min(workers, cores)+counting.Seconds/cores)

	// Random hosts bring graphlets of their own, if there are any left, but ever fewer.
	possible, _ := new(big.Float).SetInt(t.Size(graphlet.Graphlet, graphlet.Connected)).Float64()
	const growth, statisticsBytes, accountBytes = 0.4, 40, 12
	cost.Rows = min(possible, (hosts+1)*max(rows, likely+1))
	cost.RowsAtMost = cost.Rows > 2*likely
	cost.OutputBytes = cost.Rows * float64(statisticsBytes+2*graphlet.FormLen(t.Order, t.Directed))
	likely = min(cost.Rows, likely*math.Pow(hosts+1, growth))
	cost.Seconds = hostSeconds + randomSeconds + likely*rowSeconds
	r.meter.Weigh(hostSeconds, randomSeconds, likely*rowSeconds)

	if r.budget.engine > 0 {
		counting.Bytes = min(counting.Bytes, float64(r.budget.engine))
	}
	// As much again is garbage, as each host leaves all that it took.
	held := float64(wiringBytes(r.host)) + workers*(float64(copyBytes(r.host))+counting.Bytes+1e6) +
		min(float64(r.budget.ledgers), (1+workers)*likely*float64(8*r.layout.Words+accountBytes))
	if cost.MemoryBytes = max(cost.MemoryBytes, 2*held); o.Memory > 0 {
		cost.MemoryBytes = min(cost.MemoryBytes, float64(o.Memory))
	}
	return cost, err
}

// randomCost returns the CPU seconds that it takes to make a random host, and the
// cost of counting some rows in it. Rewiring may change that severalfold, so it
// makes one, by a short walk, unless even that takes long. The count is then
// taken to need as many seconds as that of the real host.
func (r *Run) randomCost(ctx context.Context, hostSeconds, rows float64) (making float64, counting engine.Cost, err error) {
	const mostLinks, linkSeconds, swapSeconds, brief = 1 << 20, 150e-9, 150e-9, 0.2
	o, swaps := r.options, float64(r.options.Swaps)
	if o.Null == Recolour {
		swaps = 0
	}
	if links := float64(r.host.Links()); links > mostLinks {
		return links * (linkSeconds + swaps*swapSeconds), engine.Cost{Seconds: hostSeconds}, nil
	}
	w, short := r.wiring(), o
	short.Swaps = min(o.Swaps, 2)
	var m maker
	var random *host.Graph
	making, err = quickest(brief, func() (err error) {
		random, err = m.make(ctx, w, w.start, short, 0)
		return err
	})
	if err != nil {
		return 0, counting, err
	}
	making *= (2 + swaps) / (2 + min(swaps, 2)) // the graph takes about as long to build as two swaps
	job := r.job(random, 0)
	counting = r.chooser.Cost(ctx, job)
	counting.Seconds += rows * (counting.PerRow + entrySeconds)
	if counting.Bytes += rows * counting.PerRowBytes; counting.Seconds < brief { // too short for the engines' models
		c := clerk{Run: r, pile: r.newPile()}
		defer c.pile.discard()
		job.Threads = 1
		counting.Seconds, err = quickest(brief, func() error { return c.count(ctx, job, &ledger{Spool: r.room.New()}) })
	}
	return making, counting, err
}

// quickest returns the least time that work takes. It tries a few times, or for some seconds.
func quickest(seconds float64, work func() error) (least float64, err error) {
	const tries = 5
	least = math.Inf(1)
	for try := 0; try < tries && seconds > 0 && err == nil; try++ {
		start := time.Now()
		err = work()
		took := time.Since(start).Seconds()
		least, seconds = min(least, took), seconds-took
	}
	return least, err
}
