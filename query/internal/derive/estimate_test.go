package derive_test

import (
	"math"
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

// eachLabelJob returns a job on a host whose edges have several labels, and its chain.
func eachLabelJob(t *testing.T, vertices, order int) (tally.Job, derive.Chain) {
	t.Helper()
	rng := rand.New(rand.NewPCG(13, 14))
	g, err := enginetest.WithSets(t, rng, enginetest.RandomHost(t, rng, enginetest.Medium, vertices, graphlet.Type{VertexColours: 1, EdgeColours: 7})).EachLabel()
	if err != nil {
		t.Fatal(err)
	}
	return tally.Job{Host: g.Combined(), MinOrder: order, MaxOrder: order, Threads: 1}, derive.Labels(g, false)
}

func TestEstimatesAreUnbiasedAndTheirIntervalsHold(t *testing.T) {
	const seeds = 40
	job, chain := eachLabelJob(t, 40, 3)
	exact := enginetest.Run(t, chain.Wrap(engine.Prepare), job, enginetest.Roots(job))[tally.Root{}]
	var sum, total, covered, intervals float64
	for _, count := range exact {
		total += float64(count.Lo)
	}
	for seed := range uint64(seeds) {
		job.Sampling = tally.Sampling{Samples: 2000, Seed: seed}
		counter, err := chain.Wrap(engine.Prepare)(t.Context(), job)
		if err != nil {
			t.Fatal(err)
		}
		w := counter.NewWorker().(tally.Estimator)
		entries, err := w.Count(t.Context(), tally.Root{})
		if err != nil {
			t.Fatal(err)
		}
		for _, entry := range entries {
			e, count := w.Estimate(entry), float64(exact[enginetest.Key{Form: w.Table().Form(entry.Pattern).String()}].Lo)
			sum, intervals = sum+e.Value, intervals+1
			if e.Low <= count && count <= e.High {
				covered++
			}
		}
	}
	if math.Abs(sum/seeds/total-1) > 0.02 || covered/intervals < 0.93 || covered/intervals > 0.995 {
		t.Errorf("the estimates add up to %.0f of %.0f, and %.3f of the intervals hold their count", sum/seeds, total, covered/intervals)
	}
}

// The forms are more than a sorter holds in this memory, and wait in several stages.
func TestStagesAndTemporaryFilesKeepTheCounts(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	job, chain := eachLabelJob(t, 12, 4)
	for job.Kind = range graphlet.EdgeOrbit + 1 {
		// The last step keeps the choices from being made in stages.
		plainly := append(chain[:1:1], &derive.Recolour{})
		job.Vertices = []int32{0}
		enginetest.Compare(t, within(chain, 10_000, engine.Prepare), within(plainly, 0, engine.Prepare), job)
	}
}

func TestGrowthForeseesTheRows(t *testing.T) {
	job, labels := eachLabelJob(t, 16, 4)
	var sample []graphlet.Form
	for key := range enginetest.Run(t, engine.Prepare, job, enginetest.Roots(job))[tally.Root{}] {
		f, _ := graphlet.ParseForm(key.Form)
		sample = append(sample, f)
	}
	slices.SortFunc(sample, slices.Compare)
	for _, chain := range []derive.Chain{nonInduced, labels} {
		rows := float64(len(enginetest.Run(t, chain.Wrap(engine.Prepare), job, enginetest.Roots(job))[tally.Root{}]))
		whole, _ := chain.Growth(job, sample, float64(len(sample)), 1)
		brief, _ := chain.Growth(job, sample, float64(len(sample)), 0.0005)
		if whole != rows || brief < rows/3 || brief > 3*rows {
			t.Errorf("%T gives %.0f rows, but %.0f are foreseen from all images, and %.0f from a few", chain[0], rows, whole, brief)
		}
	}
}

func TestLeastFindsTheRichestSet(t *testing.T) {
	// A path with one label, and at its end a triangle whose edges have three each.
	spec := host.Spec{Vertices: 50, EdgeLabels: []string{"a", "all"}, EdgeSets: map[string][]string{"all": {"a", "b", "c"}},
		Edges: []host.Edge{{From: 47, To: 48, Colour: 2}, {From: 48, To: 49, Colour: 2}, {From: 47, To: 49, Colour: 2}}}
	for v := range int32(47) {
		spec.Edges = append(spec.Edges, host.Edge{From: v, To: v + 1, Colour: 1})
	}
	g, err := host.New(spec)
	if err == nil {
		g, err = g.EachLabel()
	}
	if err != nil {
		t.Fatal(err)
	}
	if rows, _ := derive.Labels(g, false).Least(tally.Job{Host: g.Combined(), MinOrder: 3, MaxOrder: 3}); rows != 27.0/6 {
		t.Errorf("the bound is %v, want the triangle's 27 choices over its 6 orderings", rows)
	}
}
