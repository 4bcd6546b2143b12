package tally

// An Estimate is an unbiased estimate of a count, with a 95% interval and the
// number of samples that it rests on.
type Estimate struct {
	Value, Low, High float64
	Hits             int64
}

// An Estimator is a Worker whose entries count the hits of samples.
type Estimator interface {
	Worker
	// Estimate returns what an entry of the latest call of Count stands for.
	Estimate(e Entry) Estimate
}

// Sampling asks for estimates in place of counts, unless it is zero.
type Sampling struct {
	Samples int64 // for each root and order
	Seed    uint64
}
