package sampling

import (
	"cmp"
	"context"
	"math"
	"slices"

	"orbitcat/query/internal/engine/tally"
)

const (
	// A job of leastTuned samples or more draws one more in tuningPart, up to
	// mostTuning, to learn which trees serve its host.
	leastTuned, tuningPart, mostTuning = 1 << 18, 24, 1 << 18
	// untunedShare of the work stays as it was, for the graphlets that those missed.
	untunedShare = 0.25
	tuningRounds = 24
	// mostWeight keeps the sum of the squares of maxSamples hits within a word.
	mostWeight = 2000
)

// tune shares out a stratum's samples anew, among its trees and its extension's,
// so that the graphlets' mean relative error is least for the time taken, and
// weighs the hits. The samples that it goes by serve nothing else, so the
// estimates stay unbiased.
func (c *counter) tune(ctx context.Context, st *stratum) error {
	trial, e := *c, *st.extension
	trial.Samples, trial.job.Progress = min(c.Samples/tuningPart, mostTuning), nil
	_, trial.Seed = c.generator(st.order, tuningStream).next()
	trial.strata = []stratum{{st.source, &e}}
	e.samples = trial.Samples / extendedPart
	trial.strata[0].samples = trial.Samples - e.samples
	w := trial.NewWorker().(*plainWorker)
	w.clusters = map[class]float64{}
	entries, err := w.Count(ctx, tally.Root{})
	if err != nil || len(entries) == 0 {
		return err
	}

	// The trees of both orders stand in one list: their maps, the time of a sample, and their part of all time.
	maps, costs := slices.Concat(st.totals, e.totals), slices.Concat(drawCosts(st.plans), drawCosts(e.plans))
	work := slices.Concat(w.mixtures[0].whole.linear, w.mixtures[0].smaller.linear)
	for i := range work {
		if smaller := i - len(st.plans); smaller >= 0 {
			costs[i] += e.scans[smaller] / scanAllowance
		}
		work[i] *= maps[i] * costs[i]
	}
	normalise(work)
	classOf := func(e tally.Entry) class { return w.origins[e.Pattern].class }
	slices.SortFunc(entries, func(a, b tally.Entry) int { return cmp.Compare(st.canonical[classOf(a)], st.canonical[classOf(b)]) })
	yields := make([][]float64, len(entries))
	st.extension.weights = make([]uint16, len(st.canonical))
	for k, entry := range entries {
		yields[k] = make([]float64, len(work))
		count, cluster := w.Estimate(entry).Value, max(1, w.clusters[classOf(entry)])
		st.extension.weights[classOf(entry)] = uint16(min(cluster, mostWeight) - 0.5)
		credit := func(spannings []spanning, first int, count float64) {
			for _, s := range spannings {
				if i := first + int(s.plan); maps[i] > 0 {
					yields[k][i] += count * float64(s.ways) / maps[i] / costs[i]
				}
			}
		}
		credit(st.spanningsOf(classOf(entry)), 0, count)
		for rest := range e.extended(st.canonical[classOf(entry)]) {
			credit(e.spanningsOf(rest), len(st.plans), count/cluster)
		}
	}

	shares := bestWork(yields, work)
	for i, best := range shares {
		shares[i] = (float64((1-untunedShare)*best) + float64(untunedShare*work[i])) / costs[i]
	}
	normalise(shares)
	st.shares, st.extension.shares = shares[:len(st.plans)], shares[len(st.plans):]
	normalise(st.shares)
	st.extension.samples = min(int64(normalise(st.extension.shares)*float64(c.Samples))+1, c.Samples-1)
	st.samples = c.Samples - st.extension.samples
	return nil
}

// drawCosts returns about the time of a sample of each tree, as a share of a typical one's.
func drawCosts(plans []treePlan) (costs []float64) {
	for _, p := range plans {
		costs = append(costs, float64(p.order+len(p.forks)-1)/float64(p.order+2))
	}
	return costs
}

// normalise makes some numbers add up to 1, and returns their sum before.
func normalise(xs []float64) (sum float64) {
	for _, x := range xs {
		sum += x
	}
	for i := range xs {
		xs[i] /= sum
	}
	return sum
}

// bestWork takes each graphlet's hits for a unit of work on each tree. From some
// shares of the work, it moves towards those with the least sum of 1/√hits, which
// is convex: each round multiplies a share by the root of what it gains.
func bestWork(yields [][]float64, start []float64) []float64 {
	work, gains := slices.Clone(start), make([]float64, len(start))
	for range tuningRounds {
		clear(gains)
		for _, yield := range yields {
			var hits float64
			for i, y := range yield {
				hits += float64(y * work[i])
			}
			slope := 1 / (hits * math.Sqrt(hits))
			for i, y := range yield {
				gains[i] += float64(y * slope)
			}
		}
		for i := range work {
			work[i] *= math.Sqrt(gains[i])
		}
		normalise(work)
	}
	return work
}
