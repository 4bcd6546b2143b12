package tally

// privateBytes bounds the threads' own memory in a job without a limit, which
// may always have two threads.
const privateBytes = 4 << 30

// A Footprint is the peak of an engine's memory for one job, in bytes.
type Footprint struct{ Shared, PerThread float64 }

// Bytes returns the peak on some threads.
func (f Footprint) Bytes(threads int) float64 { return f.Shared + f.PerThread*float64(threads) }

// Threads returns how many of a job's threads fit in its memory, and at least 1.
func (f Footprint) Threads(job Job) int {
	fit := max(2, privateBytes/max(f.PerThread, 1))
	if job.Memory > 0 {
		fit = max(1, (float64(job.Memory)-f.Shared)/max(f.PerThread, 1))
	}
	return int(min(fit, float64(job.Threads)))
}

// Cost returns the cost of some work that has this footprint, on the threads that fit.
func (f Footprint) Cost(job Job, work Work) Cost {
	threads := f.Threads(job)
	return Cost{Work: work, Least: f.Bytes(1), Bytes: f.Bytes(threads), Threads: threads}
}
