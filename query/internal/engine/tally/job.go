package tally

import (
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/bulk"
)

// Everywhere reports whether the job is for the whole host.
func (j *Job) Everywhere() bool { return j.Vertices == nil || j.Kind == graphlet.Graphlet }

// OneRoot reports whether the job has a single root, so that its caller cannot
// tell progress by the roots that are done.
func (j *Job) OneRoot() bool {
	return j.Kind == graphlet.Graphlet || j.Kind == graphlet.VertexOrbit && len(j.Vertices) == 1
}

// FewRoots reports whether one root may be nearly all of the work of listing,
// so that all threads should be put on each in turn.
func (j *Job) FewRoots() bool {
	const few, lowestOrder = 64, 5
	return j.Kind == graphlet.Graphlet || (j.Vertices != nil || j.Pairs != nil) && len(j.Vertices)+len(j.Pairs) <= few && j.MaxOrder >= lowestOrder
}

// ThreadsWithin returns how many of the job's threads the memory allows, if each
// needs some bytes. It is at least 1.
func (j *Job) ThreadsWithin(bytes int64) int {
	if j.Memory == 0 {
		return max(1, j.Threads)
	}
	return max(1, int(min(int64(j.Threads), j.Memory/max(1, bytes))))
}

// GrowingMemory returns the part of the job's memory that tables may fill if they
// grow by copying, or 0 for no limit. The rest is for the copies that they leave
// behind, until those are collected.
func (j *Job) GrowingMemory() int64 { return j.Memory - j.Memory*3/10 }

// FewLabels is the number of StepLabels up to which the patterns of a large host
// recur so often that a short survey meets most of them.
const FewLabels = 8

// StepLabels returns the number of ways in which a link and the vertex at its end
// can be labelled.
func (j *Job) StepLabels() int {
	links := len(j.Host.EdgeLabels())
	if j.Host.Directed() {
		links *= links + 2
	}
	return links * len(j.Host.VertexLabels())
}

// ByDegree returns the vertices by descending degree.
func ByDegree(g *host.Graph) []int32 {
	degrees := make([]int32, g.Len())
	for v := range degrees {
		degrees[v] = int32(len(g.Neighbours(int32(v))))
	}
	ranked := bulk.Order(degrees)
	slices.Reverse(ranked)
	return ranked
}
