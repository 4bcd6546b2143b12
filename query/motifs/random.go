package motifs

import (
	"context"
	"math/rand/v2"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"orbitcat/query/host"
)

// eachRandom visits o.Random random versions of the host, numbered from 1, with
// several workers. Each version has a generator of its own, so none depends on
// the others' timing.
//
// Rewiring takes one walk from the host to a midpoint, and then a walk as long
// from the midpoint to each random host (Besag and Clifford, "Generalized Monte
// Carlo significance tests", 1989). A reversible walk looks the same backwards,
// so if the host is itself drawn from the null model it is just one more of
// these hosts, and the p-values are valid however short the walks are.
func (w *wiring) eachRandom(ctx context.Context, o Options, workers int, visit func(ctx context.Context, worker int, i int64, random *host.Graph) error) error {
	var midpoint state
	midpoint.copyFrom(w.start)
	if o.Null == Rewire {
		if err := w.rewire(ctx, midpoint, new(pairSet), o.Swaps, generator(o.Seed, 0)); err != nil {
			return err
		}
	}
	makers := make([]maker, workers)
	return shareOut(ctx, o.Random, workers, func(ctx context.Context, worker int, i int64) error {
		random, err := makers[worker].make(ctx, w, midpoint, o, i)
		if err != nil {
			return err
		}
		return visit(ctx, worker, i, random)
	})
}

// eachGiven is eachRandom for o.RandomHosts.
func eachGiven(ctx context.Context, o Options, workers int, visit func(ctx context.Context, worker int, i int64, random *host.Graph) error) error {
	return shareOut(ctx, o.Random, workers, func(ctx context.Context, worker int, i int64) error {
		return visit(ctx, worker, i, o.RandomHosts[i-1])
	})
}

// shareOut has some workers do the tasks from 1 to n.
func shareOut(ctx context.Context, n, workers int, do func(ctx context.Context, worker int, i int64) error) error {
	var taken atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	for worker := range workers {
		group.Go(func() error {
			for i := taken.Add(1); i <= int64(n) && ctx.Err() == nil; i = taken.Add(1) {
				if err := do(ctx, worker, i); err != nil {
					return err
				}
			}
			return ctx.Err()
		})
	}
	return group.Wait()
}

// A maker is one goroutine's room for making random hosts.
type maker struct {
	state state
	links pairSet
}

// make returns the i-th random host that starts from a state.
func (m *maker) make(ctx context.Context, w *wiring, from state, o Options, i int64) (*host.Graph, error) {
	m.state.copyFrom(from)
	if o.Null == Recolour {
		w.shuffle(m.state, generator(o.Seed, i))
	} else if err := w.rewire(ctx, m.state, &m.links, o.Swaps, generator(o.Seed, i)); err != nil {
		return nil, err
	}
	return w.graph(m.state)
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
