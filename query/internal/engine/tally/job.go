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
	return j.Kind == graphlet.Graphlet || j.Vertices != nil && len(j.Vertices) <= few && j.MaxOrder >= lowestOrder
}

// ThreadsWithin returns how many of the job's threads the memory allows, if each
// needs some bytes. It is at least 1.
func (j *Job) ThreadsWithin(bytes int64) int {
	if j.Memory == 0 {
		return max(1, j.Threads)
	}
	return max(1, int(min(int64(j.Threads), j.Memory/max(1, bytes))))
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
