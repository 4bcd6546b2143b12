// Package engine plans counts. Of the engines that take a job and fit in its
// memory, the Planner picks the one whose counted work is least. Every engine gives
// the same counts, so no choice can change a result.
package engine

import (
	"orbitcat/query/internal/engine/candidate"
	"orbitcat/query/internal/engine/labelled"
	"orbitcat/query/internal/engine/listing"
	"orbitcat/query/internal/engine/order6"
	"orbitcat/query/internal/engine/packed"
	"orbitcat/query/internal/engine/plain"
	"orbitcat/query/internal/engine/sampling"
	"orbitcat/query/internal/engine/tally"
)

// Exact lists the engines that count exactly, in the order in which they are priced:
// those that need no survey of the host come first.
var Exact = []tally.Engine{
	candidate.Engine,
	plain.Engine,
	order6.Engine,
	labelled.Engine,
	packed.Engine,
	listing.Engine,
}

// Estimating lists the engines for jobs with Sampling.
var Estimating = []tally.Engine{sampling.Engine}

// Least returns the bytes without which no engine can do a job. An exact count can
// always be listed, in any memory.
func Least(job tally.Job) int64 {
	if job.Sampling.Samples == 0 {
		return 0
	}
	return int64(Estimating[0].Price(job, nil).Least)
}
