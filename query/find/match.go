package find

import (
	"context"
	"math/bits"
	"slices"
	"sync/atomic"

	"orbitcat/catalogue/graphlet"
)

const (
	batchSize = 1 << 13 // vertices
	// pollEvery is the work after which a matcher looks at the
	// context and hands over what it has, so that rare instances are not held back.
	pollEvery = 1 << 22

	// To pass over a neighbour is 1 of work, which takes about workSeconds.
	workSeconds   = 1.8e-9
	candidateWork = 6
	lookupWork    = 12
	instanceWork  = 10 // for each vertex, and to write it
)

// A matcher follows plans by backtracking, for one goroutine.
type matcher struct {
	ctx context.Context
	*target
	task
	worked *atomic.Int64 // by all matchers
	// probe, if not nil, hears of each vertex that fits a step, and the search goes no deeper.
	probe func(v int32)

	chosen [graphlet.MaxOrder]int32 // by step
	// links holds, by host vertex, the steps that it is linked to. The last two
	// steps are left out: marking them would cost more than it saves.
	links    []uint8
	labelled bool // links differ in colour or direction
	batch    []int32
	work     int
	stopped  bool
}

// start sets the task. A matcher that never gets one needs no memory.
func (m *matcher) start(t task) {
	if m.task = t; m.links == nil {
		m.links = make([]uint8, m.host.Len())
		m.labelled = m.host.Directed() || len(m.host.EdgeLabels()) > 1
	}
}

func (m *matcher) run(t task) {
	defer close(t.found)
	m.start(t)
	for v := t.from; v < t.to && !m.stopped; v++ {
		m.try(0, v, 0)
	}
	m.flush()
}

func (m *matcher) flush() {
	m.worked.Add(int64(m.work))
	m.work, m.stopped = 0, m.ctx.Err() != nil
	if len(m.batch) > 0 {
		m.stopped = !send(m.ctx, m.found, m.batch)
		m.batch = make([]int32, 0, len(m.batch))
	}
}

// match tries the candidates for step j: the neighbours of the linked step that
// has the fewest, or every vertex if there is none.
func (m *matcher) match(j int) {
	s := &m.plan[j]
	var lowest int32
	anchor := -1
	for i, u := range m.chosen[:j] {
		if s.above>>i&1 == 1 {
			lowest = max(lowest, u+1)
		}
		if s.linked>>i&1 == 1 && (anchor < 0 || len(m.host.Neighbours(u)) < len(m.host.Neighbours(m.chosen[anchor]))) {
			anchor = i
		}
	}
	if anchor < 0 {
		for v := lowest; int(v) < m.host.Len() && !m.stopped; v++ {
			m.try(j, v, 0)
		}
		return
	}
	neighbours := m.host.Neighbours(m.chosen[anchor])
	out, in := m.host.Arcs(m.chosen[anchor])
	at, _ := slices.BinarySearch(neighbours, lowest)
	m.work += lookupWork + len(neighbours) - at
	for forth, back := s.out[anchor], s.in[anchor]; at < len(neighbours) && !m.stopped; at++ {
		if forth.has(out[at]) && back.has(in[at]) {
			m.try(j, neighbours[at], 1<<anchor)
		}
	}
}

// try goes on with v for step j if it fits. Its links to the known steps do.
func (m *matcher) try(j int, v int32, known uint8) {
	if m.work += candidateWork; m.work >= pollEvery || len(m.batch) >= batchSize {
		m.flush()
	}
	if !m.fits(j, v, known) {
		return
	}
	m.chosen[j] = v
	switch left := len(m.plan) - j; {
	case left == 1 && m.ambiguous && !m.isFirstMatch():
	case m.probe != nil:
		m.probe(v)
	case left == 1:
		end := len(m.batch)
		m.batch, m.work = append(m.batch, m.chosen[:j+1]...), m.work+instanceWork*(j+1)
		for i := range m.plan {
			m.batch[end+m.plan[i].vertex] = m.chosen[i]
		}
	case left == 2:
		m.match(j + 1)
	default:
		m.toggle(j, v)
		m.match(j + 1)
		m.toggle(j, v)
	}
}

func (m *matcher) toggle(j int, v int32) {
	m.work += len(m.host.Neighbours(v))
	for _, u := range m.host.Neighbours(v) {
		m.links[u] ^= 1 << j
	}
}

func (m *matcher) fits(j int, v int32, known uint8) bool {
	s := &m.plan[j]
	var unmarked uint8
	if j > 0 && j == len(m.plan)-1 {
		unmarked = 1 << (j - 1)
	}
	if m.links[v]&s.decided != s.linked&^unmarked || !s.colour.has(m.host.Colour(v)) ||
		len(m.host.Neighbours(v)) < s.degree || slices.Contains(m.chosen[:j], v) {
		return false
	}
	doubtful := unmarked & s.decided
	if m.labelled {
		doubtful |= s.linked
	}
	for doubtful &^= known; doubtful != 0; doubtful &= doubtful - 1 {
		i := bits.TrailingZeros8(doubtful)
		if out, in := m.arcs(m.chosen[i], v); !s.out[i].has(out) || !s.in[i].has(in) {
			return false
		}
	}
	return true
}

// arcs returns the colours of the arcs from u to v and back, with 0 for none.
func (m *matcher) arcs(u, v int32) (out, in uint16) {
	m.work += lookupWork
	at, linked := slices.BinarySearch(m.host.Neighbours(u), v)
	if !linked {
		return 0, 0
	}
	outs, ins := m.host.Arcs(u)
	return outs[at], ins[at]
}
