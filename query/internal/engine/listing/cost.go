package listing

import (
	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/packed"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

// matrixPrice is the cost of crediting every vertex, against only counting sets.
const matrixPrice = 2.5

// nodeBytes is what a leaf or another node of the trie takes.
const nodeBytes = 120

// formBytes returns what a pattern takes.
func formBytes(order int, directed bool) int { return 150 + 8*graphlet.FormLen(order, directed) }

// Cost returns the CPU seconds and the bytes that a connected job with some
// effort would take. The prices are fitted to the benchmark's sweep.
func Cost(job tally.Job, e packed.Effort) (seconds, bytes float64) {
	novel := e.Novel(float64(memoLimit))
	seconds = e.ReadingSeconds(job.Host, 2) + 1e-9*(20*e.Classes+27*e.Endings)
	seconds += novel * (250e-9 + 1.5*packed.CanonicalSeconds(job.Host.Type(job.MaxOrder)))
	forms := novel
	if job.Kind != graphlet.Graphlet {
		forms = min(novel, 1<<20+novel/max(1, e.Roots)) // see Table.Trim
	}
	bytes = 8*float64(job.Host.Len()) + nodeBytes*min(novel, float64(memoLimit)) + float64(formBytes(job.MaxOrder, job.Host.Directed()))*forms
	if width := matrixWidth(job); width > 0 { // each set is met once
		seconds, bytes = seconds*matrixPrice/float64(job.MaxOrder), bytes+8*float64(width*job.Host.Len())
	}
	return seconds, bytes * float64(job.Threads)
}

// progressOf returns the function to which walkers report the links they have
// scanned in a whole job, or nil if no one listens.
func progressOf(job tally.Job) func(scanned int64) {
	return schedule.Estimated(job.Progress, func() float64 { return packed.Survey(job, 0).Scanned })
}

// Preparing returns the share of a job's work that Prepare does.
func Preparing(job tally.Job) float64 {
	if job.Kind == graphlet.Graphlet || matrixWidth(job) > 0 {
		return 1
	}
	return 0
}
