package derive_test

import (
	"context"
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/derive"
	"orbitcat/query/internal/engine"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/tally"
)

var (
	nonInduced   = derive.Chain{derive.NonInduced{}}
	allSubgraphs = enginetest.Definition{Subgraphs: enginetest.EverySubgraph}
)

func check(t *testing.T, prepare tally.Prepare, job tally.Job, by enginetest.Definition) (nonZero int) {
	t.Helper()
	got := enginetest.Run(t, prepare, job, enginetest.Roots(job))
	for root, want := range by.Count(job) {
		nonZero += len(want)
		if !maps.Equal(got[root], want) {
			t.Fatalf("type %v, kind %d, scope %d, root %v:\n got %v\nwant %v", job.Host.Type(job.MaxOrder), job.Kind, job.Scope, root, got[root], want)
		}
	}
	return nonZero
}

func TestNonInducedEqualsBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		typ      graphlet.Type
		shape    enginetest.Shape
		vertices int
	}{
		{graphlet.Type{Order: 5, VertexColours: 1, EdgeColours: 1}, enginetest.Dense, 7},
		{graphlet.Type{Order: 5, VertexColours: 2, EdgeColours: 2}, enginetest.Medium, 7},
		{graphlet.Type{Order: 4, VertexColours: 1, EdgeColours: 1, Directed: true}, enginetest.Dense, 6},
		{graphlet.Type{Order: 4, VertexColours: 3, EdgeColours: 2, Directed: true}, enginetest.Medium, 7},
		{graphlet.Type{Order: 6, VertexColours: 2, EdgeColours: 1}, enginetest.Medium, 7},
		{graphlet.Type{Order: 8, VertexColours: 1, EdgeColours: 1}, enginetest.Bipartite, 8},
	} {
		g, nonZero := enginetest.RandomHost(t, rng, c.shape, c.vertices, c.typ), 0
		for kind := range graphlet.EdgeOrbit + 1 {
			for scope := range graphlet.All + 1 {
				job := tally.Job{Host: g, Kind: kind, Scope: scope, MinOrder: c.typ.Order - 1, MaxOrder: c.typ.Order, Threads: 2}
				nonZero += check(t, nonInduced.Wrap(engine.Prepare), job, allSubgraphs)
			}
		}
		if nonZero == 0 {
			t.Errorf("the host of type %v has nothing to count", c.typ)
		}
	}
}

// A recycled counter has one worker, which the last host's has become.
type recycled struct{ worker tally.Worker }

func (r *recycled) NewWorker() tally.Worker { return r.worker }

func TestOneWorkerForSeveralHosts(t *testing.T) {
	rng, last := rand.New(rand.NewPCG(7, 8)), new(recycled)
	prepare := func(ctx context.Context, job tally.Job) (tally.Counter, error) {
		c, err := nonInduced.Wrap(engine.Prepare)(ctx, job)
		if err == nil {
			last.worker = c.(tally.Recycler).Recycle(last.worker)
		}
		return last, err
	}
	for _, shape := range []enginetest.Shape{enginetest.Medium, enginetest.Dense, enginetest.Hubs} {
		g := enginetest.RandomHost(t, rng, shape, 7, graphlet.Type{VertexColours: 2, EdgeColours: 2})
		check(t, prepare, tally.Job{Host: g, Kind: graphlet.VertexOrbit, MinOrder: 3, MaxOrder: 4, Threads: 1}, allSubgraphs)
	}
}

func TestOrientedEqualsBruteForce(t *testing.T) {
	typ := graphlet.Type{VertexColours: 1, EdgeColours: 1, Directed: true}
	g := enginetest.RandomHost(t, rand.New(rand.NewPCG(3, 4)), enginetest.Dense, 7, typ)
	oneArcOfEachPair := func(induced, f graphlet.Form) bool {
		for j := range f.Order(true) {
			for i := range j {
				forth, back := graphlet.Index(i, j, true), graphlet.Index(j, i, true)
				if f[forth]+f[back] != induced[forth]|induced[back] {
					return false
				}
			}
		}
		return true
	}
	for kind := range graphlet.EdgeOrbit + 1 {
		for _, memory := range []int64{0, 1} {
			job := tally.Job{Host: g, Kind: kind, MinOrder: 2, MaxOrder: 4, Threads: 2}
			check(t, within(derive.Chain{derive.Oriented{}}, memory, engine.Prepare), job, enginetest.Definition{Subgraphs: oneArcOfEachPair})
		}
	}
}

// The complete graph on 7 vertices has 7^5 spanning trees (Cayley), and as many
// connected spanning subgraphs as there are connected labelled graphs (OEIS A001187).
func TestClique(t *testing.T) {
	g := enginetest.RandomHost(t, rand.New(rand.NewPCG(5, 6)), enginetest.Complete, 7, graphlet.Type{VertexColours: 1, EdgeColours: 1})
	job := tally.Job{Host: g, MinOrder: 7, MaxOrder: 7, Threads: 1}
	var trees, all uint64
	for key, count := range enginetest.Run(t, nonInduced.Wrap(engine.Prepare), job, enginetest.Roots(job))[tally.Root{}] {
		f, _ := graphlet.ParseForm(key.Form)
		all += count.Lo
		if len(slices.DeleteFunc(f, func(c uint16) bool { return c == 0 })) == 6 {
			trees += count.Lo
		}
	}
	if trees != 16807 || all != 1866256 {
		t.Errorf("got %d trees among %d subgraphs, want 16807 among 1866256", trees, all)
	}
}

// triangles is an engine that finds some triangles.
type triangles struct {
	table tally.Table
	count tally.Count
}

func (w *triangles) NewWorker() tally.Worker { return w }
func (w *triangles) Table() *tally.Table     { return &w.table }
func (w *triangles) Count(context.Context, tally.Root) ([]tally.Entry, error) {
	return []tally.Entry{{Count: w.count, Pattern: w.table.Intern(graphlet.Form{0, 1, 0, 1, 1, 0})}}, nil
}

func TestOverflow(t *testing.T) {
	g, _ := host.New(host.Spec{})
	prepare := nonInduced.Wrap(func(context.Context, tally.Job) (tally.Counter, error) {
		return &triangles{count: tally.Count{Hi: 1 << 63}}, nil
	})
	counter, err := prepare(t.Context(), tally.Job{Host: g, MaxOrder: 3})
	if err == nil {
		_, err = counter.NewWorker().Count(t.Context(), tally.Root{})
	}
	if !errors.Is(err, tally.ErrOverflow) {
		t.Errorf("3 × 2^127 paths give %v, want an overflow", err)
	}
}

// fickle counts each root with a new worker, and so with a new table, as a
// worker does that falls back on another engine.
type fickle struct {
	counter tally.Counter
	latest  tally.Worker
}

func (w *fickle) NewWorker() tally.Worker { return &fickle{counter: w.counter} }
func (w *fickle) Table() *tally.Table     { return w.latest.Table() }
func (w *fickle) Count(ctx context.Context, root tally.Root) ([]tally.Entry, error) {
	w.latest = w.counter.NewWorker()
	return w.latest.Count(ctx, root)
}

func TestTableMayChangeBetweenRoots(t *testing.T) {
	prepare := func(ctx context.Context, job tally.Job) (tally.Counter, error) {
		c, err := engine.Prepare(ctx, job)
		return &fickle{counter: c}, err
	}
	g := enginetest.RandomHost(t, rand.New(rand.NewPCG(9, 10)), enginetest.Medium, 8, graphlet.Type{VertexColours: 3, EdgeColours: 1})
	job := tally.Job{Host: g, Kind: graphlet.VertexOrbit, MinOrder: 4, MaxOrder: 4, Threads: 1}
	check(t, nonInduced.Wrap(prepare), job, allSubgraphs)
}

// within is Chain.Wrap with some memory for the chain alone.
func within(chain derive.Chain, memory int64, engine tally.Prepare) tally.Prepare {
	return func(ctx context.Context, job tally.Job) (tally.Counter, error) {
		inner, err := engine(ctx, job)
		if err != nil {
			return nil, err
		}
		return chain.Counter(inner, job, memory), nil
	}
}

// The budgets make a worker give up its memo at the first form, part of the way, or never.
func TestChainsEqualBruteForceInAnyMemory(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	rng := rand.New(rand.NewPCG(11, 12))
	for round := range enginetest.Size(42, 12) {
		typ := graphlet.Type{Order: 3 + rng.IntN(2), VertexColours: 1 + rng.IntN(3), EdgeColours: 1 + rng.IntN(3), Directed: round%2 == 0}
		g := enginetest.RandomHost(t, rng, enginetest.Medium, 5, typ)
		job := tally.Job{Host: g, Kind: graphlet.Kind(round % 3), Scope: graphlet.Scope(rng.IntN(2)), MinOrder: 1 + rng.IntN(3), MaxOrder: typ.Order, Threads: 1 + rng.IntN(2)}
		job.MinOrder = max(job.MinOrder, int(job.Kind))
		// Some types have keys too long for the quick way to canonical forms.
		colours := []int{3, 3, 60_000}[rng.IntN(3)]
		by := enginetest.Definition{Vertex: enginetest.RandomSets(rng, typ.VertexColours, colours), Edge: enginetest.RandomSets(rng, typ.EdgeColours, colours),
			HideRoot: job.Kind == graphlet.VertexOrbit && rng.IntN(2) == 0}
		chain := derive.Chain{&derive.Recolour{Vertex: by.Vertex, Edge: by.Edge, VertexColours: colours, EdgeColours: colours, HideRoot: by.HideRoot}}
		switch rng.IntN(4) {
		case 0:
			chain, by.Subgraphs = append(chain, derive.NonInduced{}), enginetest.EverySubgraph
			// A deleted arc would keep its choices, so these are left out.
			chain[0].(*derive.Recolour).Edge, by.Edge = nil, nil
		case 1, 2:
			chain, by.Subgraphs = slices.Concat(nonInduced, chain), enginetest.EverySubgraph
		}
		for _, memory := range []int64{0, 20_000, 200_000} {
			check(t, within(chain, memory, engine.Prepare), job, by)
		}
	}
}

func TestListedCountsMayPass64Bits(t *testing.T) {
	g, _ := host.New(host.Spec{})
	job := tally.Job{Host: g, MinOrder: 3, MaxOrder: 3, Threads: 1}
	huge := func(context.Context, tally.Job) (tally.Counter, error) {
		return &triangles{count: tally.Count{Lo: 5, Hi: 7}}, nil
	}
	twoColours := &derive.Recolour{Vertex: [][]uint16{{0, 1}}, VertexColours: 2}
	chain := derive.Chain{derive.NonInduced{}, twoColours}
	enginetest.Compare(t, within(chain, 1, huge), within(chain, 0, huge), job)
	got := enginetest.Run(t, within(chain, 1, huge), job, enginetest.Roots(job))[tally.Root{}]
	if count := got[enginetest.Key{Form: "0,1,0,1,1,1"}]; count != (tally.Count{Lo: 15, Hi: 21}) {
		t.Errorf("the triangles with one vertex of the second colour are %v, want three times those counted", count)
	}
}
