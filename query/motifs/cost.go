package motifs

import (
	"context"
	"math"
	"math/big"
	"runtime"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/forecast"
	"orbitcat/query/internal/stream"
)

// A budget divides the memory of a run.
type budget struct {
	workers      int   // the random hosts that are counted at once
	host, engine int64 // for the count of the real host, and for that of each random one; 0 for no limit
	ledgers      int64
	batch        int64 // of the rows that are sorted at once
}

// hostShare is the share of the memory that the count of the real host gets.
const hostShare = 0.9

// wiringBytes returns the memory that the random versions of g share, and copyBytes that of each.
func wiringBytes(g *host.Graph) int64 { return 48*int64(g.Links()) + 4*int64(g.Len()) }
func copyBytes(g *host.Graph) int64   { return 120*int64(g.Links()) + 24*int64(g.Len()) }

func newBudget(g *host.Graph, o Options) (budget, error) {
	const engineBytes, mostLedgers, mostBatch = 12 << 20, 2 << 30, 32 << 20
	b := budget{workers: min(o.Threads, o.Random), ledgers: mostLedgers, batch: mostBatch}
	if o.Memory <= 0 {
		return b, nil
	}
	left, each := o.Memory-wiringBytes(g), copyBytes(g)+engineBytes+32*int64(g.Len())+64
	if left < each {
		return b, tally.Shortage(each - left)
	}
	b.workers = int(max(1, min(int64(b.workers), left/each/2)))
	// What is not shared out is for garbage. A forecast may hold one more engine.
	b.host, b.engine = max(int64(hostShare*float64(left)), each), (left-int64(b.workers)*copyBytes(g))/2/int64(b.workers+1)
	b.ledgers, b.batch = min(left/6, mostLedgers), min(left/16, mostBatch)
	return b, nil
}

// Cost predicts what it takes to write the rows as a table, the random hosts
// included. It takes a few seconds at most, and may be called while the run is read.
func (r *Run) Cost(ctx context.Context) (query.Cost, error) {
	o, t, actual := r.options, r.host.Type(r.options.Order), r.actual.Load()
	first, most, likely := forecast.Step(actual.seconds, 0), actual.rows, actual.rows
	if actual.run != nil {
		f, err := stream.Of(actual.run).Forecast(ctx)
		if err != nil {
			return query.Cost{}, err
		}
		first, most, likely = f.Cost(0).Then(forecast.Step(f.Likely*forecast.Miss, 0)).GivenShare(hostShare), f.All, f.Likely
	}
	random, err := r.randomCost(ctx, first, likely)
	if err != nil {
		return query.Cost{}, err
	}

	// Random hosts bring graphlets of their own, if there are any left. They bring ever
	// fewer, so the rows are taken to grow as the square root of the number of hosts.
	const statistics, statisticsBytes, accountBytes = 8, 40, 12
	hosts := float64(o.Random + 1)
	possible, _ := new(big.Float).SetInt(t.Size(graphlet.Graphlet, graphlet.Connected)).Float64()
	most = min(possible, hosts*max(most, likely+1))
	rows := min(most, likely*math.Sqrt(hosts))
	ledgers := min(float64(r.budget.ledgers), float64(1+r.budget.workers)*rows*float64(8*r.layout.Words+accountBytes))
	last := forecast.Step(rows*statistics*forecast.Miss, 0).
		Writing(most, most*float64(statisticsBytes+2*graphlet.FormLen(t.Order, t.Directed)), most > 2*likely)
	r.meter.Weigh(first.Seconds, random.Seconds, last.Seconds)

	cost := first.Writing(0, 0, false).Then(random.Plus(forecast.Step(0, 2*ledgers))).Then(last)
	if o.Memory > 0 {
		cost.MemoryBytes = min(cost.MemoryBytes, float64(o.Memory))
	}
	return query.Cost(cost), nil
}

// randomCost returns the cost of making all random hosts, and of counting some
// graphlets in each. Rewiring may change the cost of a count severalfold, so it
// makes one host, by a short walk. If even that would take long, each count is taken
// to cost what that of the real host does.
func (r *Run) randomCost(ctx context.Context, actual forecast.Cost, graphlets float64) (forecast.Cost, error) {
	const mostLinks = 1 << 20
	o, each := r.options, actual.Writing(0, 0, false)
	if o.RandomHosts != nil {
		each, err := r.series.Cost(ctx, o.RandomHosts[0], r.sampling(0), graphlets, o.Threads)
		return each.Repeated(float64(o.Random), 2*float64(r.budget.workers)), err
	}
	if r.host.Links() <= mostLinks {
		w, short := r.wiring(), o
		short.Swaps = min(o.Swaps, 2)
		random, err := new(maker).make(ctx, w, w.start, short, 0)
		if err != nil {
			return each, err
		}
		if each, err = r.series.Cost(ctx, random, r.sampling(0), graphlets, o.Threads); err != nil {
			return each, err
		}
	}
	// A link is looked up for each swap that moves it, and once to build the host.
	lookups, workers := float64(r.host.Links()), float64(r.budget.workers)
	if o.Null == Rewire {
		lookups *= float64(1 + o.Swaps)
	}
	making := forecast.Step((lookups+graphlets)*forecast.Miss/min(workers, float64(runtime.NumCPU())), float64(copyBytes(r.host))+1e6)
	// Each host leaves as much garbage as it took. A forecast may hold one more engine.
	all := each.GivenShare(workers/(workers+1)).Plus(making).Repeated(float64(o.Random), 2*workers)
	return all.Plus(forecast.Step(0, float64(wiringBytes(r.host)))), nil
}
