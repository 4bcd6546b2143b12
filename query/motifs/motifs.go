// Package motifs finds the graphlets that a host has more often, or less
// often, than chance would give it, by counting them in random versions of the
// host (Milo et al., "Network motifs: simple building blocks of complex
// networks", 2002).
package motifs

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine"
	"orbitcat/query/internal/engine/tally"
)

// A Null is a null model: what chance means.
type Null int

// The null models.
const (
	// Rewire moves the links. It keeps each vertex's colour and its degree by
	// link label, and the number of links of each label between each two colours.
	Rewire Null = iota
	// Recolour shuffles the vertex colours on the fixed graph.
	Recolour
)

// A Tail says which departure from chance a p-value measures.
type Tail int

// The tails.
const (
	Over  Tail = iota // more frequent than by chance
	Under             // less frequent
	Both              // either: twice the smaller of the two p-values, at most 1
)

// Options says what to compare. Only Order must be set.
type Options struct {
	Order   int
	Random  int // the number of random hosts; 0 is 100
	Seed    uint64
	Null    Null
	Tail    Tail
	Swaps   int // exchanges that rewiring tries for each link; 0 is 10
	Threads int // 0 is all cores; it never changes the result

	// Progress, if not nil, hears how many random hosts have been counted.
	Progress func(done, total int64)
	// Notice, if not nil, hears of a long wait ahead.
	Notice func(string)
}

// A Row compares a graphlet's count in the host with those in the random hosts.
type Row struct {
	Form     graphlet.Form // canonical
	Count    *big.Int
	Mean, SD float64 // over the N random hosts; SD is the sample deviation

	// Z is (Count - Mean) / SD. If SD is 0, 1/√N stands in for it: the least
	// deviation that whole numbers can show, had one random host differed by 1.
	Z float64
	// P is (k+1) / (N+1), where k random hosts reach at least as far into the tail.
	P float64
	// Q is P adjusted over all rows by the method of Benjamini and Hochberg.
	Q float64
}

// A Result is the outcome of Compare.
type Result struct {
	// Rows has every connected graphlet that occurs in the host or in a random
	// host, by ascending form, which is the order of the native numbers.
	Rows []Row
	// Random is the number of random hosts.
	Random int
	// Unchanged is the mean share of the host's links that a random host has
	// too, with the same label and the same colours at its ends.
	Unchanged float64
	// Warnings says why the rows may mean less than they seem to.
	Warnings []string
}

// Compare counts the connected graphlets of one order in g and in random
// versions of g. The same options give the same result.
func Compare(ctx context.Context, g *host.Graph, o Options) (*Result, error) {
	if err := o.complete(); err != nil {
		return nil, err
	}
	job := tally.Job{Host: g, Kind: graphlet.Graphlet, MinOrder: o.Order, MaxOrder: o.Order, Threads: o.Threads, Notice: o.Notice}
	entries, forms, err := count(ctx, job)
	if err != nil {
		return nil, err
	}
	sums := newLedger(entries, forms)

	var mu sync.Mutex
	var links int64
	job.Threads, job.Notice = max(1, o.Threads/o.Random), nil
	err = eachRandom(ctx, g, o, func(ctx context.Context, random *host.Graph) error {
		job := job
		job.Host = random
		entries, forms, err := count(ctx, job)
		if err != nil {
			return err
		}
		same := unmoved(g, random)
		mu.Lock()
		defer mu.Unlock()
		sums.add(entries, forms)
		links += int64(same)
		if o.Progress != nil {
			o.Progress(int64(sums.hosts), int64(o.Random))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	r := &Result{Rows: sums.rows(o.Tail), Random: o.Random, Unchanged: 1}
	if g.Links() > 0 {
		r.Unchanged = float64(links) / float64(o.Random) / float64(g.Links())
	}
	r.warn(o)
	return r, nil
}

// maxRandom lets a ledger count hosts in 32 bits.
const maxRandom = 1_000_000_000

func (o *Options) complete() error {
	switch {
	case o.Order < 2 || o.Order > graphlet.MaxOrder:
		return fmt.Errorf("the order is %d, and must be from 2 to %d", o.Order, graphlet.MaxOrder)
	case o.Random < 0 || o.Random > maxRandom:
		return fmt.Errorf("the number of random hosts is %d, and must be from 1 to %d", o.Random, maxRandom)
	case o.Swaps < 0:
		return fmt.Errorf("the number of swaps is %d, and must be at least 1", o.Swaps)
	case o.Null < Rewire || o.Null > Recolour:
		return fmt.Errorf("%d is not a null model", o.Null)
	case o.Tail < Over || o.Tail > Both:
		return fmt.Errorf("%d is not a tail", o.Tail)
	}
	if o.Random == 0 {
		o.Random = 100
	}
	if o.Swaps == 0 {
		o.Swaps = 10
	}
	if o.Threads <= 0 {
		o.Threads = runtime.GOMAXPROCS(0)
	}
	return nil
}

func count(ctx context.Context, job tally.Job) ([]tally.Entry, *tally.Table, error) {
	counter, err := engine.Prepare(ctx, job)
	if err != nil {
		return nil, nil, err
	}
	worker := counter.NewWorker()
	entries, err := worker.Count(ctx, tally.Root{})
	return entries, worker.Table(), err
}

// eachRandom visits o.Random random versions of g, from several goroutines.
// Each has a generator of its own, so none depends on the others' timing.
//
// Rewiring takes one walk from g to a midpoint, and then a walk as long from
// the midpoint to each random host (Besag and Clifford, "Generalized Monte
// Carlo significance tests", 1989). A reversible walk looks the same
// backwards, so if g is itself drawn from the null model it is just one more
// of these hosts, and the p-values are valid however short the walks are.
func eachRandom(ctx context.Context, g *host.Graph, o Options, visit func(context.Context, *host.Graph) error) error {
	w := newWiring(g)
	var midpoint state
	midpoint.copyFrom(w.start)
	if o.Null == Rewire {
		if err := w.rewire(ctx, midpoint, new(pairSet), o.Swaps, generator(o.Seed, 0)); err != nil {
			return err
		}
	}
	var taken atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	for range min(o.Threads, o.Random) {
		group.Go(func() error {
			var s state
			var links pairSet
			for i := taken.Add(1); i <= int64(o.Random) && ctx.Err() == nil; i = taken.Add(1) {
				s.copyFrom(midpoint)
				if o.Null == Recolour {
					shuffle(s, generator(o.Seed, i))
				} else if err := w.rewire(ctx, s, &links, o.Swaps, generator(o.Seed, i)); err != nil {
					return err
				}
				random, err := w.graph(s)
				if err != nil {
					return err
				}
				if err := visit(ctx, random); err != nil {
					return err
				}
			}
			return ctx.Err()
		})
	}
	return group.Wait()
}

// generator returns stream i of a seed. The two are scrambled first, as
// generators that start from nearly equal states are correlated.
func generator(seed uint64, i int64) *rand.PCG {
	var key [32]byte
	for k := range 8 {
		key[k], key[8+k] = byte(seed>>(8*k)), byte(i>>(8*k))
	}
	scrambled := rand.NewChaCha8(key)
	return rand.NewPCG(scrambled.Uint64(), scrambled.Uint64())
}

func (r *Result) warn(o Options) {
	const nearlyAll, level = 0.75, 0.05
	if len(r.Rows) == 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("no connected graphlet of order %d occurs in the host or in the random hosts", o.Order))
		return
	}
	if r.Unchanged >= nearlyAll {
		cause := "the degrees, labels and colours leave few links that can be exchanged"
		if o.Null == Recolour {
			cause = "all or most vertices have one colour"
		}
		r.Warnings = append(r.Warnings, fmt.Sprintf(
			"the random hosts are nearly unchanged, so the comparison can show little: they keep %.0f%% of the host's links, because %s",
			100*r.Unchanged, cause))
	}
	floor := o.Tail.floor(o.Random)
	if slices.ContainsFunc(r.Rows, func(row Row) bool { return row.P <= floor && row.Q > level }) {
		r.Warnings = append(r.Warnings, fmt.Sprintf(
			"with %d random hosts no p can be below %.2g, which leaves every q above %v: more random hosts (--random) may lower them",
			o.Random, floor, level))
	}
}
