package stream

import (
	"context"
	"sort"
	"sync"

	"orbitcat/query/internal/engine/tally"
)

// A preparation is the counter of a graph that threads share. The first to need it makes it.
type preparation struct {
	counter func(context.Context) (tally.Counter, error)
}

// A span is a run of roots, as places in the list of all roots. They are some of a
// shared graph's, or else all those of some small graphs, and then it has no preparation.
type span struct {
	*preparation
	sequence int
	graph    int // of the first root
	from, to int
}

// A dispatcher hands out the roots in order. It keeps only the latest graph's
// counter, so each is freed when the last thread has moved on.
type dispatcher struct {
	source *Source
	mu     sync.Mutex
	last   span
}

// next returns about size roots, or false at the end.
func (d *dispatcher) next(ctx context.Context, size int) (span, bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	s, roots := d.source, d.source.request.Roots
	from := d.last.to
	if from == len(roots.list) {
		return span{}, false
	}
	// Runs shrink towards the end, so that the threads finish together.
	most := (len(roots.list)-from)/(4*s.budget.threads) + 1
	size = min(size, most)
	next := span{sequence: d.last.sequence + 1, graph: sort.SearchInts(roots.ends, from+1), from: from}
	next.to = min(roots.ends[next.graph], from+size)
	switch {
	case s.single != nil:
		next.preparation = s.single
	case !s.shared(next.graph) && s.unites():
		next.to = roots.ends[d.lastSmall(next.graph, from+min(most, smallLinks))]
	case !s.shared(next.graph):
		next.to = roots.ends[d.lastSmall(next.graph, from+size)]
	case next.graph == d.last.graph && d.last.preparation != nil:
		next.preparation = d.last.preparation
	default:
		graph := next.graph
		once := sync.OnceValues(func() (tally.Counter, error) { return s.request.Prepare(ctx, s.job(graph)) })
		next.preparation = &preparation{func(context.Context) (tally.Counter, error) { return once() }}
	}
	d.last = next
	return next, true
}

// lastSmall returns the last graph of a span that starts with a small one, and should
// end at about some place. The span is cut short by its links too: per graph, a thread
// that has met only tiny graphs would otherwise take a thousand that are slow.
func (d *dispatcher) lastSmall(graph, end int) int {
	s, ends := d.source, d.source.request.Roots.ends
	for links := s.request.Graphs[graph].Links(); graph+1 < len(ends) && ends[graph+1] <= end; graph++ {
		if links += s.request.Graphs[graph+1].Links(); links >= smallLinks {
			break
		}
	}
	return graph
}
