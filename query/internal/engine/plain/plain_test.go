package plain

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/listing"
	"orbitcat/query/internal/engine/tally"
)

var (
	plainType  = graphlet.Type{VertexColours: 1, EdgeColours: 1}
	everyOrder = enginetest.Options{MinOrder: 1, MaxOrder: 5, Types: enginetest.Plain}
	kinds      = []graphlet.Kind{graphlet.Graphlet, graphlet.VertexOrbit, graphlet.EdgeOrbit}
)

func jobFor(g *host.Graph, kind graphlet.Kind, order int) tally.Job {
	return tally.Job{Host: g, Kind: kind, MinOrder: 2, MaxOrder: order, Threads: 3}
}

func randomHost(t *testing.T, s enginetest.Shape, vertices int) *host.Graph {
	return enginetest.RandomHost(t, rand.New(rand.NewPCG(1, uint64(vertices))), s, vertices, plainType)
}

func build(t *testing.T, spec host.Spec) *host.Graph {
	t.Helper()
	g, err := host.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func newWorker(t *testing.T, job tally.Job) tally.Worker {
	t.Helper()
	c, err := Prepare(t.Context(), job)
	if err != nil {
		t.Fatal(err)
	}
	return c.NewWorker()
}

// compareAt compares with the listing engine at every step-th root.
func compareAt(t *testing.T, job tally.Job, step int) {
	t.Helper()
	var roots []tally.Root
	for some := range slices.Chunk(enginetest.Roots(job), step) {
		roots = append(roots, some[0])
	}
	got := enginetest.Run(t, Prepare, job, roots)
	job.Vertices = []int32{}
	for _, root := range roots {
		job.Vertices = append(job.Vertices, root.U)
	}
	job.Vertices = slices.Compact(job.Vertices)
	for root, want := range enginetest.Run(t, listing.Prepare, job, roots) {
		if !maps.Equal(got[root], want) {
			t.Fatalf("kind %d, order %d, root %v:\ngot  %v\nwant %v", job.Kind, job.MaxOrder, root, got[root], want)
		}
	}
}

func TestAgainstBruteForce(t *testing.T) { enginetest.Check(t, Prepare, everyOrder) }

func TestWideArithmetic(t *testing.T) {
	enginetest.Check(t, func(ctx context.Context, job tally.Job) (tally.Counter, error) {
		c, err := Prepare(ctx, job)
		if err == nil && job.MaxOrder > 1 {
			c.(*counter).wideDegree = 4 // so that some batches are narrow
		}
		return c, err
	}, everyOrder)
}

// The hosts' upper neighbourhoods and masks take several words.
func TestDenseHost(t *testing.T) {
	g := randomHost(t, enginetest.Dense, 110)
	for order := 4; order <= 5; order++ {
		compareAt(t, jobFor(g, graphlet.VertexOrbit, order), 37)
		compareAt(t, jobFor(g, graphlet.EdgeOrbit, order), 701)
	}
	compareAt(t, jobFor(randomHost(t, enginetest.Dense, 230), graphlet.VertexOrbit, 4), 41)
}

// Hubs of these degrees have their lists trimmed.
func TestHubs(t *testing.T) {
	for hubs := 1; hubs <= 3; hubs++ {
		const n = 300
		spec := host.Spec{Vertices: n}
		rng := rand.New(rand.NewPCG(2, 3))
		for v := range int32(n) {
			for u := range v {
				if u < int32(hubs) && rng.IntN(10) > 0 || u >= int32(hubs) && v-u <= 3 && rng.IntN(3) == 0 {
					spec.Edges = append(spec.Edges, host.Edge{From: u, To: v, Colour: 1})
				}
			}
		}
		g := build(t, spec)
		compareAt(t, jobFor(g, graphlet.VertexOrbit, 5), 23)
		compareAt(t, jobFor(g, graphlet.EdgeOrbit, 5), 19)
	}
}

func TestColoursInUse(t *testing.T) {
	spec := host.Spec{Vertices: 5, Colours: []uint16{2, 2, 2, 2, 2}}
	for _, ends := range [][2]int32{{1, 2}, {1, 3}, {2, 3}, {3, 4}} {
		spec.Edges = append(spec.Edges, host.Edge{From: ends[0], To: ends[1], Colour: 3})
	}
	for _, kind := range kinds {
		enginetest.Compare(t, Prepare, listing.Prepare, jobFor(build(t, spec), kind, 4))
	}
}

func TestRefusesOtherJobs(t *testing.T) {
	path := []host.Edge{{From: 0, To: 1, Colour: 1}, {From: 1, To: 2, Colour: 1}}
	g := build(t, host.Spec{Vertices: 3, Edges: path})
	disconnected := jobFor(g, graphlet.VertexOrbit, 3)
	disconnected.Scope = graphlet.All
	jobs := map[string]tally.Job{"order 6": jobFor(g, graphlet.VertexOrbit, 6), "disconnected": disconnected}
	for name, spec := range map[string]host.Spec{
		"directed":       {Vertices: 3, Edges: path, Directed: true},
		"vertex colours": {Vertices: 3, Edges: path, Colours: []uint16{0, 0, 1}},
		"edge colours":   {Vertices: 3, Edges: []host.Edge{path[0], {From: 1, To: 2, Colour: 2}}},
	} {
		jobs[name] = jobFor(build(t, spec), graphlet.VertexOrbit, 3)
	}
	for name, job := range jobs {
		if _, err := Prepare(t.Context(), job); Accepts(job) || !errors.Is(err, errUnsuited) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	for _, root := range []tally.Root{{U: -1}, {U: 3}, {U: 0, V: 2}, {U: 0, V: 7}} {
		if _, err := newWorker(t, jobFor(g, graphlet.EdgeOrbit, 3)).Count(t.Context(), root); err == nil {
			t.Errorf("%v is no edge, but was counted", root)
		}
	}
}

// A worker that is asked in ascending order works ahead; one that is asked in
// descending order cannot.
func TestRowsAreSortedAndIndependentOfTheirOrder(t *testing.T) {
	g := randomHost(t, enginetest.Hubs, 400)
	for _, kind := range kinds {
		job := jobFor(g, kind, 5)
		roots := slices.DeleteFunc(enginetest.Roots(job), func(r tally.Root) bool {
			return kind == graphlet.EdgeOrbit && r.U > r.V
		})
		w, rows := newWorker(t, job), map[tally.Root][]tally.Entry{}
		for range 2 {
			for _, root := range roots {
				row, err := w.Count(t.Context(), root)
				if earlier, ok := rows[root]; err != nil || ok && !slices.Equal(row, earlier) {
					t.Fatalf("kind %d, root %v: the rows differ, or %v", kind, root, err)
				}
				rows[root] = slices.Clone(row)
				if !slices.IsSortedFunc(row, func(a, b tally.Entry) int {
					x, y := w.Table().Form(a.Pattern), w.Table().Form(b.Pattern)
					return cmp.Or(cmp.Compare(len(x), len(y)), slices.Compare(x, y))
				}) {
					t.Fatalf("kind %d, root %v: the row is not sorted", kind, root)
				}
			}
			slices.Reverse(roots)
		}
	}
}

func TestProgressAndCancelling(t *testing.T) {
	job := jobFor(randomHost(t, enginetest.Medium, 150), graphlet.VertexOrbit, 5)
	var reached, whole int64
	job.Progress = func(done, total int64) {
		if done <= reached || done > total {
			t.Errorf("progress went from %d to %d of %d", reached, done, total)
		}
		reached, whole = done, total
	}
	w := newWorker(t, job)
	if reached == 0 || reached != whole {
		t.Errorf("progress ended at %d of %d", reached, whole)
	}

	ctx, cancel := context.WithCancel(t.Context())
	job.Progress = func(done, _ int64) { reached = done; cancel() }
	if _, err := Prepare(ctx, job); !errors.Is(err, context.Canceled) || reached > whole/2 {
		t.Errorf("got %v at %d of %d", err, reached, whole)
	}
	if _, err := Prepare(ctx, job); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if _, err := w.Count(ctx, tally.Root{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestCostGrowsWithTheWork(t *testing.T) {
	g := randomHost(t, enginetest.Medium, 200)
	costs := []float64{0}
	for order := 2; order <= 5; order++ {
		costs = append(costs, workOf(jobFor(g, graphlet.VertexOrbit, order)).Seconds())
	}
	costs = append(costs, workOf(jobFor(g, graphlet.EdgeOrbit, 5)).Seconds())
	if !slices.IsSorted(costs) || len(slices.Compact(slices.Clone(costs))) != len(costs) {
		t.Errorf("the costs are %v", costs)
	}
	few, many := jobFor(bipartite(t, 8, 2000), graphlet.VertexOrbit, 5), jobFor(bipartite(t, 80, 2000), graphlet.VertexOrbit, 5)
	if workOf(many).Seconds() < 30*workOf(few).Seconds() {
		t.Errorf("8 hubs, which are shared, cost %v; 80 cost %v", workOf(few).Seconds(), workOf(many).Seconds())
	}
}
