package plain

import (
	"slices"

	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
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
// private copy, and the result is their sum.
func accumulate[T uint32 | uint64](c *counter, s *schedule.Scheduler, cells int, newVisitor func(sums []T) visitor) []T {
	copies := make([][]T, s.Threads)
	s.Visit(len(copies), c.chunks, func(thread int) visitor {
		copies[thread] = bulk.Make[T](cells)
		return newVisitor(copies[thread])
	})
	if copies = slices.DeleteFunc(copies, func(sums []T) bool { return sums == nil }); len(copies) == 0 {
		return nil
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
