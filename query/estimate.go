package query

import (
	"errors"

	"orbitcat/query/internal/engine/sampling"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/stream"
)

// Sampling says how counts are estimated. The same samples and seed give the
// same estimates on any machine and any number of threads.
type Sampling struct {
	// Samples is the number of samples for each host, or for each vertex, at
	// each order. 0 is a round number with which the whole run takes seconds; it
	// depends on how many hosts or vertices there are, but not on shards.
	Samples int64
	Seed    uint64
}

// An Estimate is an unbiased estimate of a count. A pattern that no sample
// found has no row, which stands for the estimate 0.
type Estimate struct {
	Value     float64
	Low, High float64 // a 95% interval; below some 30 hits it is only a guide
	Hits      int64   // the samples that found the pattern
}

// Sampling returns what the run's estimates rest on, with the number of samples
// filled in, and false if its counts are exact.
func (r *Run) Sampling() (Sampling, bool) {
	s := stream.Of(r).Sampling()
	return Sampling(s), s.Samples > 0
}

// sampling checks and completes the options for an estimate, if one is asked for.
func (o Options) sampling(plan stream.Request) (s tally.Sampling, err error) {
	if o.Estimate == nil {
		return s, nil
	}
	if o.MinOrder == 1 {
		return s, errors.New("--estimate does not go with --min-order 1: count the vertex colours apart, as they need no estimate")
	}
	if o.Numbering > ByForm {
		return s, errors.New("counts cannot be estimated in this numbering; use the native one")
	}
	if s = tally.Sampling(*o.Estimate); s.Samples == 0 {
		roots := plan.Roots
		if o.Shards > 1 {
			o.Shard, o.Shards = 0, 0
			if roots, err = o.roots(plan.Graphs, plan.Forms.Kind); err != nil {
				return s, err
			}
		}
		s.Samples = sampling.DefaultSamples(plan.Forms.Type, roots.Len()*(o.Order-plan.Forms.MinOrder+1))
	}
	return s, sampling.Check(s, plan.Forms.Kind, o.Scope)
}
