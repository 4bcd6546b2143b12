package sampling

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/listing"
	"orbitcat/query/internal/engine/tally"
)

type row struct {
	root tally.Root
	form string
}

func newJob(g *host.Graph, kind graphlet.Kind, order int, samples int64) tally.Job {
	return tally.Job{Host: g, Kind: kind, MinOrder: order, MaxOrder: order, Threads: 1, Sampling: tally.Sampling{Samples: samples, Seed: 1}}
}

func estimates(tb testing.TB, job tally.Job) map[row]tally.Estimate {
	tb.Helper()
	counter, err := Prepare(tb.Context(), job)
	if err != nil {
		tb.Fatal(err)
	}
	w, rows := counter.NewWorker().(tally.Estimator), make(map[row]tally.Estimate)
	for _, root := range enginetest.Roots(job) {
		entries, err := w.Count(tb.Context(), root)
		if err != nil {
			tb.Fatal(err)
		}
		for _, e := range entries {
			rows[row{root, w.Table().Form(e.Pattern).String()}] = w.Estimate(e)
		}
	}
	return rows
}

// exact returns the counts of the listing engine.
func exact(tb testing.TB, job tally.Job) map[row]float64 {
	tb.Helper()
	rows := make(map[row]float64)
	for root, counts := range enginetest.Run(tb, listing.Prepare, job, enginetest.Roots(job)) {
		for key, count := range counts {
			rows[row{root, key.Form}] = float64(count.Lo)
		}
	}
	return rows
}

// meanHits returns the hits that the engine expects for some counts, which must
// be above 0 if every set has its chance.
func meanHits(tb testing.TB, job tally.Job, counts map[row]float64) map[row]float64 {
	tb.Helper()
	prepared, err := Prepare(tb.Context(), job)
	if err != nil {
		tb.Fatal(err)
	}
	c, means := prepared.(*counter), make(map[row]float64)
	for _, root := range enginetest.Roots(job) {
		w := worker{counter: c, mixtures: make([]mixtures, len(c.strata)), visits: 1, root: c.maps.rank[root.U] * uint32(job.Kind)}
		for stratum := range c.strata {
			w.mix(stratum)
		}
		for r, count := range counts {
			if r.root != root {
				continue
			}
			form, _ := graphlet.ParseForm(r.form)
			order := form.Order(job.Host.Directed())
			stratum := order - job.MinOrder
			means[r] = count * w.chance(stratum, c.strata[stratum].classify(skeletonOf(form, order, job.Host.Directed()))).linear
			if !(means[r] > 0) {
				tb.Fatalf("%v has no chance", r)
			}
		}
	}
	return means
}

func typeOf(vertexColours, edgeColours int, directed bool) graphlet.Type {
	return graphlet.Type{VertexColours: vertexColours, EdgeColours: edgeColours, Directed: directed}
}

// On hosts so small that nearly every set is drawn, the estimates must be of the
// patterns that occur, and each within six deviations of its count.
func TestEveryTypeOrderAndShape(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	types := []graphlet.Type{typeOf(1, 1, false), typeOf(3, 1, false), typeOf(1, 1, true), typeOf(2, 3, false), typeOf(2, 2, true), typeOf(300, 700, true)}
	for round := range int(enginetest.Shapes) * len(types) {
		shape, kind, order := enginetest.Shape(round/len(types)), graphlet.Kind(rng.IntN(2)), 3+(round+round/len(types))%6
		job := newJob(enginetest.RandomHost(t, rng, shape, order+2, types[round%len(types)]), kind, order, 20_000)
		if kind == graphlet.VertexOrbit {
			job.Vertices = []int32{0, 3}
		}
		if round%5 == 0 {
			job.MinOrder = 2
		}
		got, want := estimates(t, job), exact(t, job)
		means := meanHits(t, job, want)
		missed := 0
		for r, count := range want {
			if e, ok := got[r]; !ok {
				missed++
				if means[r] > 12 {
					t.Errorf("round %d, %v: no hit, but %v were expected", round, r, means[r])
				}
			} else if math.Abs(e.Value-count) > 3*max(e.High-e.Value, e.Value-e.Low) {
				t.Errorf("round %d, %v: %+v, but the count is %v", round, r, e, count)
			}
		}
		if len(got)+missed != len(want) {
			t.Errorf("round %d: %d rows, and %d of the %d true ones are missing", round, len(got), missed, len(want))
		}
	}
}

func TestOnlySeedAndSamplesMatter(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	rng := rand.New(rand.NewPCG(4, 4))
	for _, labels := range []graphlet.Type{typeOf(1, 1, false), typeOf(2, 2, true)} {
		g := enginetest.RandomHost(t, rng, enginetest.Sparse, 300, labels)
		for _, kind := range []graphlet.Kind{graphlet.Graphlet, graphlet.VertexOrbit} {
			job := newJob(g, kind, 5, 8*blockSize)
			job.Vertices = []int32{7}
			want := estimates(t, job)
			job.Threads = 3
			if !maps.Equal(estimates(t, job), want) {
				t.Errorf("%v, kind %v: threads change the result", labels, kind)
			}
			// This leaves room for few tables, and for few vertices in the matrix.
			job.Memory = newCounter(job).fixedBytes() + 10_000
			if !maps.Equal(estimates(t, job), want) {
				t.Errorf("%v, kind %v: memory changes the result", labels, kind)
			}
			job.Sampling.Seed++
			if maps.Equal(estimates(t, job), want) {
				t.Errorf("%v, kind %v: the seed does not change the result", labels, kind)
			}
		}
	}
}

func hostOf(tb testing.TB, n int, edges []host.Edge) *host.Graph {
	tb.Helper()
	for i := range edges {
		edges[i].Colour = 1
	}
	g, err := host.New(host.Spec{Vertices: n, Edges: edges})
	if err != nil {
		tb.Fatal(err)
	}
	return g
}

// A hub of 20,000 legs of two edges each. Were maps free to step off the hub
// and back, hardly any would reach the end of a leg.
func TestDominantHub(t *testing.T) {
	const legs = 20_000
	var edges []host.Edge
	for leg := range int32(legs) {
		edges = append(edges, host.Edge{From: 0, To: 1 + leg}, host.Edge{From: 1 + leg, To: 1 + legs + leg})
	}
	got := estimates(t, newJob(hostOf(t, 1+2*legs, edges), graphlet.Graphlet, 7, 10_000))
	var values, want []float64
	for _, e := range got {
		values = append(values, e.Value)
	}
	slices.Sort(values)
	for i, ways := range []float64{1, 6, 5, 1} { // with the hub's degree d, C(legs, d) × C(d, 6-d)
		for j := range 3 + i {
			ways *= float64(legs-j) / float64(j+1)
		}
		want = append(want, ways)
	}
	if !slices.EqualFunc(values, want, func(a, b float64) bool { return math.Abs(a/b-1) < 0.05 }) {
		t.Errorf("got %v, want %v", values, want)
	}
}

// A prism that hangs from a clique of 22 is one set in 100,000 and has few spanning trees, so that trees alone would hit it about once.
func TestRareGraphlet(t *testing.T) {
	enginetest.SkipIfShort(t)
	edges := []host.Edge{{From: 0, To: 1}, {From: 1, To: 2}, {From: 2, To: 0}, {From: 3, To: 4}, {From: 4, To: 5}, {From: 5, To: 3},
		{From: 0, To: 3}, {From: 1, To: 4}, {From: 2, To: 5}}
	const prism, n = "0,0,0,0,1,0,1,0,1,0,1,1,0,1,0,1,1,1,0,0,0", 27
	for u := int32(5); u < n; u++ {
		for v := u + 1; v < n; v++ {
			edges = append(edges, host.Edge{From: u, To: v})
		}
	}
	if e := estimates(t, newJob(hostOf(t, n, edges), graphlet.Graphlet, 6, 2_000_000))[row{form: prism}]; e.Low > 1 || e.High < 1 || e.Hits < 5 {
		t.Errorf("got %+v, want 1", e)
	}
}

// The digest holds still the promise that a seed gives the same estimates
// everywhere. A change of the method changes it too.
func TestSameOnEveryMachine(t *testing.T) {
	enginetest.SkipIfShort(t)
	rng, digest := rand.New(rand.NewPCG(6, 6)), sha256.New()
	for _, labels := range []graphlet.Type{typeOf(1, 1, false), typeOf(2, 3, true)} {
		g := enginetest.RandomHost(t, rng, enginetest.Hubs, 300, labels)
		for _, job := range []tally.Job{newJob(g, graphlet.Graphlet, 8, 20_000), newJob(g, graphlet.VertexOrbit, 7, 50), newJob(g, graphlet.Graphlet, 4, leastTuned)} {
			var lines []string
			for r, e := range estimates(t, job) {
				lines = append(lines, fmt.Sprintf("{{%d %d} %s} %v", r.root.U, r.root.V, r.form, e))
			}
			slices.Sort(lines)
			digest.Write([]byte(strings.Join(lines, "\n")))
		}
	}
	if got, want := fmt.Sprintf("%.8x", digest.Sum(nil)), "540061e67898a67e"; got != want {
		t.Errorf("the digest is %s, want %s", got, want)
	}
}

func TestRefusals(t *testing.T) {
	g := enginetest.RandomHost(t, rand.New(rand.NewPCG(5, 5)), enginetest.Hubs, 100, typeOf(1, 1, false))
	for want, change := range map[string]func(*tally.Job){
		"not per edge": func(j *tally.Job) { j.Kind = graphlet.EdgeOrbit },
		"connected":    func(j *tally.Job) { j.Scope = graphlet.All },
		"from 1 to":    func(j *tally.Job) { j.Sampling.Samples = -1 },
		"more memory":  func(j *tally.Job) { j.Memory = 100 },
	} {
		job := newJob(g, graphlet.Graphlet, 6, 100)
		change(&job)
		if _, err := Prepare(t.Context(), job); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	job := newJob(g, graphlet.Graphlet, 6, maxSamples)
	counter, err := Prepare(ctx, job)
	if err != nil {
		t.Fatal(err)
	}
	go cancel()
	if _, err := counter.NewWorker().Count(ctx, tally.Root{}); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}

func TestDefaultSamples(t *testing.T) {
	for _, c := range []struct {
		labels graphlet.Type
		parts  int
		want   int64
	}{{typeOf(1, 1, false), 1, 50_000_000}, {typeOf(1, 1, false), 7115, 5000}, {typeOf(2, 1, false), 7115, 1000}, {typeOf(1, 1, true), 1e6, 100}} {
		if got := DefaultSamples(c.labels, c.parts); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

// With several threads, a long result comes in parts from another goroutine.
func TestPartsAreTheWhole(t *testing.T) {
	g := enginetest.RandomHost(t, rand.New(rand.NewPCG(7, 7)), enginetest.Medium, 40, typeOf(3, 2, true))
	job := newJob(g, graphlet.Graphlet, 5, 8*blockSize)
	job.MinOrder = 4
	want := estimates(t, job)
	job.Threads = 2
	counter, err := Prepare(t.Context(), job)
	if err != nil {
		t.Fatal(err)
	}
	w, got, parts := counter.NewWorker().(*labelledWorker), map[row]tally.Estimate{}, 0
	full := errors.New("full")
	if _, err := w.Stream(t.Context(), tally.Root{}, func([]tally.Entry) error { return full }); !errors.Is(err, full) {
		t.Errorf("a failed part gave %v", err)
	}
	part := func(entries []tally.Entry) error {
		for _, e := range entries {
			got[row{form: w.Table().Form(e.Pattern).String()}] = w.Estimate(e)
		}
		parts++
		return nil
	}
	last, err := w.Stream(t.Context(), tally.Root{}, part)
	if err = errors.Join(err, part(last)); err != nil || parts < 10 || !maps.Equal(got, want) {
		t.Errorf("%d rows in %d parts, want %d; error %v", len(got), parts, len(want), err)
	}
}
