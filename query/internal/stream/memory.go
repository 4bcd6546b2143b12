package stream

import (
	"unsafe"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine"
	"orbitcat/query/internal/engine/tally"
)

const (
	// threadBytes is what a thread needs to be of use: its buffers, and an engine's
	// smallest worker.
	threadBytes = 12 << 20
	// vertexBytes is what the smallest worker needs for each vertex of the host.
	vertexBytes = 32
	// The shares of the memory for output that waits for its turn, and for the engine.
	// The rest is for garbage that awaits its collection.
	queueShare, engineShare = 1.0 / 16, 7.0 / 8
)

// A budget divides a request's memory. Its sizes are 0 if there is no limit.
type budget struct {
	threads int
	queue   int64
	engine  int64
}

// rootBytes returns what a count takes for its list of roots, and for their weights
// in its progress.
func (r *Request) rootBytes() int64 {
	return int64(r.Roots.Len()) * int64(unsafe.Sizeof(tally.Root{})+8)
}

// leastBytes returns the memory that a count needs beside its roots: in any case,
// and for each of its threads.
func (r *Request) leastBytes() (all, each int64) {
	var vertices, job int64
	for _, g := range r.Graphs {
		vertices = max(vertices, int64(g.Len()))
		job = max(job, engine.Least(tally.Job{Host: g, Kind: r.Forms.Kind, MinOrder: r.Forms.MinOrder, MaxOrder: r.Forms.Type.Order,
			Threads: 1, Sampling: r.Sampling}))
	}
	if len(r.Derive) > 0 { // which may take half of the engine's memory
		job *= 2
	}
	job = int64(float64(job)/engineShare) + 16
	if len(r.Graphs) == 1 {
		return max(threadBytes+vertexBytes*vertices, job), threadBytes
	}
	return max(threadBytes+vertexBytes*vertices, 2*job), max(threadBytes, job)
}

func (r *Request) budget() (budget, error) {
	if r.Memory == 0 {
		return budget{threads: r.Forms.Threads}, nil
	}
	least, each := r.leastBytes()
	left := r.Memory - r.rootBytes()
	if left < least {
		return budget{}, tally.Shortage(least - left)
	}
	return budget{threads: int(min(int64(r.Forms.Threads), left/each)),
		queue: int64(queueShare * float64(left)), engine: int64(engineShare * float64(left))}, nil
}

// jobsAtOnce returns how many jobs like that of one graph may hold memory at the same time.
func (s *Source) jobsAtOnce(job *tally.Job, shared bool, threads int) int {
	switch graphs := len(s.request.Graphs); {
	case graphs == 1:
		return 1
	case job.Kind == graphlet.Graphlet:
		return min(graphs, threads)
	case shared && job.Vertices == nil: // the last threads finish one as the first begin the next
		return 2
	}
	return threads
}

// memoryFor returns the Memory of a request whose engines get some bytes, and all threads.
func (s *Source) memoryFor(engineBytes float64) float64 {
	least, each := s.request.leastBytes()
	return float64(s.request.rootBytes()) + max(engineBytes/engineShare, float64(least), float64(int64(s.request.Forms.Threads)*each))
}
