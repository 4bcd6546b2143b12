package spanning_test

import (
	"context"
	"errors"
	"maps"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/spanning"
	"orbitcat/query/internal/engine/tally"
)

// subgraphs yields every subset of the arcs of every vertex set of an order.
func subgraphs(g *host.Graph, order int, visit func(set []int32, induced, f graphlet.Form)) {
	directed := g.Directed()
	for mask := range uint(1) << g.Len() {
		if bits.OnesCount(mask) != order {
			continue
		}
		var set []int32
		for rest := mask; rest != 0; rest &= rest - 1 {
			set = append(set, int32(bits.TrailingZeros(rest)))
		}
		induced := make(graphlet.Form, graphlet.FormLen(order, directed))
		var arcs []int
		for i, u := range set {
			induced[graphlet.Index(i, i, directed)] = g.Colour(u)
			out, _ := g.Arcs(u)
			for j, v := range set {
				if at := slices.Index(g.Neighbours(u), v); at >= 0 && out[at] != 0 && (directed || i < j) {
					arcs = append(arcs, graphlet.Index(i, j, directed))
					induced[arcs[len(arcs)-1]] = out[at]
				}
			}
		}
		for deleted := range 1 << len(arcs) {
			f := slices.Clone(induced)
			for i, arc := range arcs {
				f[arc] *= uint16(1 - deleted>>i&1)
			}
			visit(set, induced, f)
		}
	}
}

// bruteForce counts the subgraphs that keep accepts.
func bruteForce(job tally.Job, keep func(induced, f graphlet.Form) bool) map[tally.Root]enginetest.Counts {
	directed := job.Host.Directed()
	all := map[tally.Root]enginetest.Counts{}
	for _, root := range enginetest.Roots(job) {
		all[root] = enginetest.Counts{}
	}
	var canoniser graphlet.Canoniser
	add := func(root tally.Root, f graphlet.Form, first ...int) {
		for v := range f.Order(directed) {
			if !slices.Contains(first, v) {
				first = append(first, v)
			}
		}
		form := canoniser.Canonical(nil, f.Permute(directed, first), directed, job.Kind)
		key := enginetest.Key{Form: form.String(), Flipped: job.Kind == graphlet.EdgeOrbit && canoniser.Labelling()[0] != 0}
		all[root][key] = all[root][key].Add(tally.Of(1))
	}
	for order := job.MinOrder; order <= job.MaxOrder; order++ {
		subgraphs(job.Host, order, func(set []int32, induced, f graphlet.Form) {
			if !keep(induced, f) || job.Scope == graphlet.Connected && !f.Connected(directed) {
				return
			}
			if job.Kind == graphlet.Graphlet {
				add(tally.Root{}, f)
			}
			for i, u := range set {
				if job.Kind == graphlet.VertexOrbit {
					add(tally.Root{U: u}, f, i)
				}
				for j, v := range set {
					if job.Kind == graphlet.EdgeOrbit && i != j && f[graphlet.Index(i, j, directed)]|f[graphlet.Index(j, i, directed)] != 0 {
						add(tally.Root{U: u, V: v}, f, i, j)
					}
				}
			}
		})
	}
	return all
}

func check(t *testing.T, prepare tally.Prepare, job tally.Job, keep func(induced, f graphlet.Form) bool) (nonZero int) {
	t.Helper()
	got := enginetest.Run(t, prepare, job, enginetest.Roots(job))
	for root, want := range bruteForce(job, keep) {
		if nonZero += len(want); !maps.Equal(got[root], want) {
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
				nonZero += check(t, spanning.NonInduced(engine.Prepare), job, func(_, _ graphlet.Form) bool { return true })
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
		c, err := spanning.NonInduced(engine.Prepare)(ctx, job)
		if err == nil {
			last.worker = c.(tally.Recycler).Recycle(last.worker)
		}
		return last, err
	}
	for _, shape := range []enginetest.Shape{enginetest.Medium, enginetest.Dense, enginetest.Hubs} {
		g := enginetest.RandomHost(t, rng, shape, 7, graphlet.Type{VertexColours: 2, EdgeColours: 2})
		check(t, prepare, tally.Job{Host: g, Kind: graphlet.VertexOrbit, MinOrder: 3, MaxOrder: 4, Threads: 1}, func(_, _ graphlet.Form) bool { return true })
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
		check(t, spanning.Oriented(engine.Prepare), tally.Job{Host: g, Kind: kind, MinOrder: 2, MaxOrder: 4, Threads: 2}, oneArcOfEachPair)
	}
}

// The complete graph on 7 vertices has 7^5 spanning trees (Cayley), and as many
// connected spanning subgraphs as there are connected labelled graphs (OEIS A001187).
func TestClique(t *testing.T) {
	g := enginetest.RandomHost(t, rand.New(rand.NewPCG(5, 6)), enginetest.Complete, 7, graphlet.Type{VertexColours: 1, EdgeColours: 1})
	job := tally.Job{Host: g, MinOrder: 7, MaxOrder: 7, Threads: 1}
	var trees, all uint64
	for key, count := range enginetest.Run(t, spanning.NonInduced(engine.Prepare), job, enginetest.Roots(job))[tally.Root{}] {
		f, _ := graphlet.ParseForm(key.Form)
		if all += count.Lo; len(slices.DeleteFunc(f, func(c uint16) bool { return c == 0 })) == 6 {
			trees += count.Lo
		}
	}
	if trees != 16807 || all != 1866256 {
		t.Errorf("got %d trees among %d subgraphs, want 16807 among 1866256", trees, all)
	}
}

// triangles is an engine that finds 2^127 triangles.
type triangles struct{ table tally.Table }

func (w *triangles) NewWorker() tally.Worker { return w }
func (w *triangles) Table() *tally.Table     { return &w.table }
func (w *triangles) Count(context.Context, tally.Root) ([]tally.Entry, error) {
	return []tally.Entry{{Count: tally.Count{Hi: 1 << 63}, Pattern: w.table.Intern(graphlet.Form{0, 1, 0, 1, 1, 0})}}, nil
}

func TestOverflow(t *testing.T) {
	g, _ := host.New(host.Spec{})
	prepare := spanning.NonInduced(func(context.Context, tally.Job) (tally.Counter, error) { return new(triangles), nil })
	counter, err := prepare(t.Context(), tally.Job{Host: g})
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
	check(t, spanning.NonInduced(prepare), job, func(_, _ graphlet.Form) bool { return true })
}
