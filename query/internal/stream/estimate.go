package stream

import "orbitcat/query/internal/engine/tally"

// Sampling returns how the counts are estimated; it is zero if they are exact.
func (s *Source) Sampling() tally.Sampling { return s.request.Sampling }

// Estimated reports whether the entries count hits, which stand for estimates.
func (s *Source) Estimated() bool { return s.request.Sampling.Samples > 0 }

// Estimate returns an item's estimate, if the source is estimated.
func (b *Batch) Estimate(item Item) tally.Estimate {
	return b.estimator.Estimate(b.Entries[item.Entry])
}
