package stream

import (
	"fmt"
	"unsafe"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// threadBytes is what a thread needs to be of use: its buffers, and an engine's
// smallest worker.
const threadBytes = 12 << 20

// A budget divides a plan's memory. Its sizes are 0 if there is no limit.
type budget struct {
	threads int
	queue   int64 // for output that waits for its turn
	engine  int64
}

// A shortage is the bytes that are lacking for the hosts to be counted at all.
type shortage int64

// Lacking lets a caller say how much memory the whole process needs.
func (s shortage) Lacking() int64 { return int64(s) }

func (s shortage) Error() string {
	return fmt.Sprintf("counting needs at least %d MB more memory than it may use", s/1e6+1)
}

func (p *Plan) budget() (budget, error) {
	b := budget{threads: p.Forms.Threads}
	if p.Memory == 0 {
		return b, nil
	}
	vertices := 0
	for _, g := range p.Graphs {
		vertices = max(vertices, g.Len())
	}
	// A root has a place in the list and in the meter; a vertex, a few words in each worker.
	left := p.Memory - int64(p.Roots.Len())*int64(unsafe.Sizeof(tally.Root{})+8)
	each := threadBytes + 32*int64(vertices)
	if left < each {
		return b, shortage(each - left)
	}
	b.threads = int(min(int64(b.threads), left/each))
	// The rest is for garbage that awaits its collection.
	b.queue, b.engine = left/16, left/8*5
	return b, nil
}

// engineMemory returns what the job of one graph may hold, beside those that run
// at the same time.
func (s *Source) engineMemory(job *tally.Job, shared bool) int64 {
	switch graphs := len(s.plan.Graphs); {
	case graphs == 1:
		return s.budget.engine
	case shared && job.Kind != graphlet.Graphlet && job.Vertices == nil: // the last threads finish one as the first begin the next
		return s.budget.engine / 2
	case job.Kind == graphlet.Graphlet:
		return s.budget.engine / int64(min(graphs, s.budget.threads))
	}
	return s.budget.engine / int64(s.budget.threads)
}
