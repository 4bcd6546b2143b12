package sampling

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/enginetest"
	"orbitcat/query/internal/engine/tally"
)

// Of the intervals with 30 hits or more, at least 92% must cover the count at
// each order. These hosts are so small that many patterns share one mean of a
// little under 30 hits, and reach 30 only by missing. So each case on its own is
// judged by the patterns whose mean is 30 or more.
func TestCalibration(t *testing.T) {
	enginetest.SkipIfShort(t)
	rng := rand.New(rand.NewPCG(2, 2))
	for order := 5; order <= 7; order++ {
		var all coverage
		for _, kind := range []graphlet.Kind{graphlet.Graphlet, graphlet.VertexOrbit} {
			for i, labels := range []graphlet.Type{typeOf(1, 1, false), typeOf(2, 1, false), typeOf(1, 1, true)} {
				shape := []enginetest.Shape{enginetest.Hubs, enginetest.Clique, enginetest.Medium}[(order+i)%3]
				job := newJob(enginetest.RandomHost(t, rng, shape, []int{31, 27, 24}[i]-2*order, labels), kind, order, 30_000)
				if kind == graphlet.VertexOrbit {
					job.Vertices = []int32{1, 5}
				}
				t.Run(fmt.Sprint(job.Host.Type(order), kind), func(t *testing.T) { calibrate(t, job, &all) })
			}
		}
		all.check(t)
	}
}

type coverage struct{ intervals, covering float64 }

func (c *coverage) add(counts bool, e tally.Estimate, count float64) {
	if counts {
		c.intervals++
		if e.Low <= count && count <= e.High {
			c.covering++
		}
	}
}

func (c *coverage) check(t *testing.T) {
	t.Helper()
	if c.intervals < 100 || c.covering < 0.92*c.intervals || c.covering > 0.99*c.intervals {
		t.Errorf("%v of %v intervals cover the count", c.covering, c.intervals)
	}
}

// calibrate also checks that the mean over seeds, with 0 for a pattern that was
// not drawn, is the count. It takes all patterns that may be expected to turn up.
func calibrate(t *testing.T, job tally.Job, all *coverage) {
	const seeds = 12
	want := exact(t, job)
	var own coverage
	var sum, squares float64
	for seed := range uint64(seeds) {
		job.Sampling.Seed = seed
		got := estimates(t, job)
		var ratios, patterns float64
		for r, mean := range meanHits(t, job, want) {
			all.add(got[r].Hits >= 30, got[r], want[r])
			own.add(mean >= 30, got[r], want[r])
			if mean >= 0.2 {
				ratios, patterns = ratios+got[r].Value/want[r], patterns+1
			}
		}
		sum, squares = sum+ratios/patterns, squares+ratios/patterns*ratios/patterns
	}
	own.check(t)
	mean, deviation := sum/seeds, math.Sqrt((squares-sum*sum/seeds)/(seeds-1)/seeds)
	if !(math.Abs(mean-1) <= min(4*deviation, 0.03)) {
		t.Errorf("the estimates are %.4f ± %.4f of the counts", mean, deviation)
	}
}

// With fewer samples than trees, each tree must still have its chance.
func TestOneSampleIsUnbiased(t *testing.T) {
	enginetest.SkipIfShort(t)
	const seeds = 4000
	job := newJob(enginetest.RandomHost(t, rand.New(rand.NewPCG(3, 3)), enginetest.Hubs, 9, typeOf(1, 1, false)), graphlet.VertexOrbit, 5, 1)
	var got, want float64
	for _, count := range exact(t, job) {
		want += count
	}
	for seed := range uint64(seeds) {
		job.Sampling.Seed = seed
		for _, e := range estimates(t, job) {
			got += e.Value / seeds
		}
	}
	if math.Abs(got/want-1) > 0.03 {
		t.Errorf("the estimates add up to %v on average, but the counts to %v", got, want)
	}
}

// With many samples, a pilot chooses the trees' shares and the hits' weights.
// The errors must still be what the intervals say, and no threads may change them.
func TestTunedEstimates(t *testing.T) {
	const seeds = 16
	job := newJob(enginetest.RandomHost(t, rand.New(rand.NewPCG(8, 8)), enginetest.Clique, 60, typeOf(1, 1, false)), graphlet.Graphlet, 5, leastTuned)
	prepared, err := Prepare(t.Context(), job)
	if err != nil || slices.Max(prepared.(*counter).strata[0].extension.weights) == 0 {
		t.Fatalf("no hit has a weight; the error is %v", err)
	}
	want, sums := exact(t, job), map[row]float64{}
	var all coverage
	var got map[row]tally.Estimate
	for job.Sampling.Seed = range uint64(seeds) {
		got = estimates(t, job)
		for r, count := range want {
			all.add(got[r].Hits >= 30, got[r], count)
			if e := got[r]; e.Hits >= 100 {
				sums[r] += (e.Value - count) / (e.High - e.Low) * 2 * 1.96
			}
		}
	}
	all.check(t)
	for r, deviations := range sums {
		if !(math.Abs(deviations) < 4*math.Sqrt(seeds)) {
			t.Errorf("%v is off by %.2f deviations on average", r, deviations/seeds)
		}
	}
	job.Threads = 3
	if !maps.Equal(estimates(t, job), got) {
		t.Error("threads change the result")
	}
}
