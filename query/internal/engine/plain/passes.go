package plain

import (
	"fmt"
	"slices"

	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

const (
	// minParallelWork is the number of arcs below which a plain loop over them
	// ends before another thread has started.
	minParallelWork = 1 << 15
	// chunkArcs is about how many arcs a thread takes at a time.
	chunkArcs = 512
)

// A visitor does one thread's part of a pass at one vertex.
type visitor = func(v uint32)

// accumulate runs visitors that add to cells all over a table. Each thread has a
// private copy, and the result is their sum, over all parts of the job.
func accumulate[T uint32 | uint64](c *counter, s *schedule.Scheduler, cells int, newVisitor func(sums []T) visitor) []T {
	return exchanged(c, s, sumOver(s, c.ownChunks, cells, newVisitor))
}

// exchanged saves a part's table, or completes the join's.
func exchanged[T uint32 | uint64](c *counter, s *schedule.Scheduler, sums []T) []T {
	if c.job.Part != nil && s.Err() == nil {
		s.Fail(tally.Exchange(c.job.Part, fmt.Sprint("hubs from degree ", c.hubDegree), sums))
	}
	return sums
}

// sumOver is accumulate for some chunks.
func sumOver[T uint32 | uint64](s *schedule.Scheduler, chunks []schedule.Chunk, cells int, newVisitor func(sums []T) visitor) []T {
	copies := make([][]T, s.Threads)
	s.Visit(len(copies), chunks, func(thread int) visitor {
		copies[thread] = bulk.Make[T](cells)
		return newVisitor(copies[thread])
	})
	if copies = slices.DeleteFunc(copies, func(sums []T) bool { return sums == nil }); len(copies) == 0 {
		return bulk.Make[T](cells)
	}
	s.Ranges(cells, func(from, to int) {
		total := copies[0][from:to]
		for _, sums := range copies[1:] {
			for i, x := range sums[from:to] {
				total[i] += x
			}
		}
	})
	return copies[0]
}

// oneIf compiles to no branch, which keeps filters fast on unpredictable data.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
