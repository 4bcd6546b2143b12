package stream

import (
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
)

// Shard returns part index of count: a consecutive stretch of the roots with
// about its share of the work. The parts depend on nothing but the arguments.
func (r Roots) Shard(graphs []*host.Graph, kind graphlet.Kind, order, index, count int) Roots {
	before := r.work(graphs, kind, order)
	share := before[len(r.list)] / float64(count)
	boundary := func(part int) int {
		i, _ := slices.BinarySearch(before[:len(r.list)], share*float64(part))
		if part == count {
			return len(r.list)
		}
		return i
	}
	from, to := boundary(index), boundary(index+1)
	part := Roots{list: r.list[from:to], partial: true, named: r.named}
	for _, end := range r.ends {
		part.ends = append(part.ends, min(max(end, from), to)-from)
	}
	return part
}

// work estimates the work before each root, and then in all. Only sums enter,
// so that every machine rounds alike.
func (r Roots) work(graphs []*host.Graph, kind graphlet.Kind, order int) []float64 {
	before := make([]float64, 1, len(r.list)+1)
	for graph, g := range graphs {
		work := walks(g, max(1, order-2))
		for _, root := range r.of(graph) {
			sum := before[len(before)-1] + 1
			switch kind {
			case graphlet.VertexOrbit:
				sum += work[root.U]
			case graphlet.EdgeOrbit:
				sum += work[root.U] + work[root.V]
			default:
				for _, w := range work {
					sum += w
				}
			}
			before = append(before, sum)
		}
	}
	return before
}

// walks returns the number of walks of a given length from each vertex, which
// the cost of counting there follows.
func walks(g *host.Graph, length int) []float64 {
	from, next := make([]float64, g.Len()), make([]float64, g.Len())
	for v := range from {
		from[v] = 1
	}
	for range length {
		for v := range next {
			next[v] = 0
			for _, u := range g.Neighbours(int32(v)) {
				next[v] += from[u]
			}
		}
		from, next = next, from
	}
	return from
}

const (
	meterSteps = 1_000_000
	meterDelay = 300 * time.Millisecond // a shorter count does not pay for the estimate
)

// A meter reports progress as a share of the estimated work. A share of the
// roots would mislead, as the hubs of a host often come first.
type meter struct {
	plan   *Plan
	start  time.Time
	done   atomic.Int64
	before func() []float64
}

func newMeter(s *Source) *meter {
	p := &s.plan
	return &meter{plan: p, start: time.Now(),
		before: sync.OnceValue(func() []float64 { return p.Roots.work(p.Graphs, p.Forms.Kind, p.Forms.Type.Order) })}
}

// add records that more roots are done.
func (m *meter) add(roots int) {
	total := m.plan.Roots.Len()
	if m.plan.Progress == nil || total == 1 && m.plan.Forms.Kind == graphlet.Graphlet { // the engine reports that itself
		return
	}
	switch done := int(m.done.Add(int64(roots))); {
	case done == 0 || done == total:
		m.plan.Progress("counting", int64(done/total*meterSteps), meterSteps)
	case time.Since(m.start) > meterDelay:
		before := m.before()
		m.plan.Progress("counting", int64(before[done]/before[total]*meterSteps), meterSteps)
	}
}
