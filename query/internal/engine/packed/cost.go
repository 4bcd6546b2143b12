package packed

import (
	"math"

	"orbitcat/query/internal/engine/sets"
	"orbitcat/query/internal/engine/sorter"
	"orbitcat/query/internal/engine/tally"
)

// Engine describes the engine to the planner. It takes every job, in any memory.
var Engine = tally.Engine{Name: "packed", Takes: func(tally.Job) bool { return true }, Pairs: true, Price: price, Prepare: Prepare}

func price(job tally.Job, survey tally.Survey) tally.Cost {
	threads := job.ThreadsWithin(2 * walkerBytes(job.Host))
	return tally.Cost{Work: sets.Work(job, survey(math.Inf(1))), Threads: threads,
		Bytes:      float64(threads) * float64(walkerBytes(job.Host)) / 2,
		RowSeconds: sorter.RowSeconds(job, threads), RowBytes: float64(threads) * sorter.RowBytes(job)}
}
