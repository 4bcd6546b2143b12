package match

import (
	"math/bits"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
)

const (
	// pollEvery is the work after which a matcher reports it, and asks whether to go on.
	pollEvery = 1 << 22

	// WorkSeconds is about the time of 1 of work, which is to pass over a neighbour.
	WorkSeconds   = 1.8e-9
	candidateWork = 6
	lookupWork    = 12
)

// A Matcher follows plans by backtracking, for one goroutine.
type Matcher struct {
	// Found is given each instance, as host vertices in the order of the pattern's, which
	// it must not keep. Poll hears of the work done, every few milliseconds and at the end
	// of each search. Either may return false, which ends the search.
	Found func(instance []int32) bool
	Poll  func(work int) bool
	// Outside, if not nil, marks the host's vertices that are known to be in no instance.
	Outside []bool

	host  *host.Graph
	plan  *Plan
	given []int32
	// probe, if not nil, hears of each vertex that fits a step, and the search goes no deeper.
	probe func(v int32)

	chosen   [graphlet.MaxOrder]int32 // by step
	instance [graphlet.MaxOrder]int32
	// links holds, by host vertex, the steps that it is linked to. The last two
	// steps are left out: marking them would cost more than it saves.
	links   []uint8
	work    int
	stopped bool
}

func (m *Matcher) start(g *host.Graph, plan *Plan, given []int32) {
	m.host, m.plan, m.given, m.stopped = g.Combined(), plan, given, false
	if len(m.links) < g.Len() {
		m.links = make([]uint8, g.Len())
	}
}

// From searches by a plan without given vertices, with the vertices from..to-1 for
// its first step. It reports whether it came to the end.
func (m *Matcher) From(g *host.Graph, plan *Plan, from, to int32) bool {
	m.start(g, plan, nil)
	for v := from; v < to && !m.stopped; v++ {
		m.try(0, v, 0)
	}
	return m.poll()
}

// At searches by a plan with the host vertices that it must be given. It reports
// whether it came to the end.
func (m *Matcher) At(g *host.Graph, plan *Plan, given []int32) bool {
	m.start(g, plan, given)
	m.try(0, given[0], 0)
	return m.poll()
}

func (m *Matcher) poll() bool {
	m.stopped = !m.Poll(m.work) || m.stopped
	m.work = 0
	return !m.stopped
}

// match tries the candidates for step j: the neighbours of the linked step that
// has the fewest, or every vertex if there is none.
func (m *Matcher) match(j int) {
	if j < len(m.given) {
		m.try(j, m.given[j], 0)
		return
	}
	s := &m.plan.steps[j]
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
	at := 0
	if lowest > 0 {
		at, _ = slices.BinarySearch(neighbours, lowest)
	}
	m.work += lookupWork + 2*(len(neighbours)-at)
	// Most candidates fail by their marks, which are looked at here to spare a call.
	forth, back, labelled := &s.out[anchor], &s.in[anchor], m.plan.labelled
	links, decided, marked := m.links, s.decided, s.linked&^m.unmarked(j)
	for ; at < len(neighbours) && !m.stopped; at++ {
		if v := neighbours[at]; links[v]&decided == marked && (!labelled || forth.has(out[at]) && back.has(in[at])) {
			m.try(j, v, 1<<anchor)
		}
	}
}

// try goes on with v for step j if it fits. Its links to the known steps do.
func (m *Matcher) try(j int, v int32, known uint8) {
	if m.Outside != nil && m.Outside[v] {
		return
	}
	m.work += candidateWork
	if m.work >= pollEvery && !m.poll() || !m.fits(j, v, known) {
		return
	}
	m.chosen[j] = v
	left := len(m.plan.steps) - j
	for i := 0; left == 1 && i <= j; i++ {
		m.instance[m.plan.steps[i].vertex] = m.chosen[i]
	}
	switch {
	case left == 1 && m.plan.Ambiguous && !m.isFirstWay(m.instance[:j+1]):
	case m.probe != nil:
		m.probe(v)
	case left == 1:
		m.stopped = !m.Found(m.instance[:j+1])
	case left == 2:
		m.match(j + 1)
	default:
		m.toggle(j, v)
		m.match(j + 1)
		m.toggle(j, v)
	}
}

func (m *Matcher) toggle(j int, v int32) {
	m.work += len(m.host.Neighbours(v))
	for _, u := range m.host.Neighbours(v) {
		m.links[u] ^= 1 << j
	}
}

// unmarked returns the step before j, as a bit, if its neighbours have no mark.
func (m *Matcher) unmarked(j int) uint8 {
	if j > 0 && j == len(m.plan.steps)-1 {
		return 1 << (j - 1)
	}
	return 0
}

func (m *Matcher) fits(j int, v int32, known uint8) bool {
	s := &m.plan.steps[j]
	unmarked := m.unmarked(j)
	if m.links[v]&s.decided != s.linked&^unmarked || !s.colour.has(m.host.Colour(v)) ||
		len(m.host.Neighbours(v)) < s.degree || slices.Contains(m.chosen[:j], v) {
		return false
	}
	doubtful := unmarked & s.decided
	if m.plan.labelled {
		doubtful |= s.linked
	}
	for doubtful &^= known; doubtful != 0; doubtful &= doubtful - 1 {
		i := bits.TrailingZeros8(doubtful)
		if out, in := m.arcs(m.chosen[i], v); !s.out[i].has(out) || !s.in[i].has(in) || s.out[i].either && out|in == 0 {
			return false
		}
	}
	return true
}

// arcs returns the colours of the arcs from u to v and back, with 0 for none.
func (m *Matcher) arcs(u, v int32) (out, in uint16) {
	m.work += lookupWork
	at, linked := slices.BinarySearch(m.host.Neighbours(u), v)
	if !linked {
		return 0, 0
	}
	outs, ins := m.host.Arcs(u)
	return outs[at], ins[at]
}
