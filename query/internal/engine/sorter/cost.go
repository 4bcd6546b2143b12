package sorter

import (
	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// RowSeconds returns the CPU seconds that it takes to sort and to unpack one of a
// job's rows. One thread merges the totals of a graph, while the others wait.
func RowSeconds(job tally.Job, threads int) float64 {
	l := NewLayout(job.Host.Type(job.MaxOrder))
	seconds := 1e-9 * float64(70+20*l.Words+4*len(l.Fields))
	if job.Kind == graphlet.Graphlet {
		seconds *= float64(threads)
	}
	return seconds
}

// RowBytes returns what one of a job's rows takes in a sorter that does not spill.
func RowBytes(job tally.Job) float64 {
	return 32 * float64(NewLayout(job.Host.Type(job.MaxOrder)).Words+1)
}
