package stream

import (
	"context"
	"sync"
	"sync/atomic"
	"time"
)

const (
	meterSteps = 1_000_000
	meterDelay = 1500 * time.Millisecond // a shorter count does not pay for the estimates
)

// A meter reports a source's progress as one stage, which never goes back and is
// complete only when the last row is out. It goes by estimated work: a share of
// the roots would mislead, as the hubs of a host often come first.
type meter struct {
	source *Source
	start  time.Time
	ctx    context.Context

	prepared atomic.Int64 // the engine's own progress, in steps
	roots    atomic.Int64 // that are done
	weighing sync.Once
	weights  atomic.Pointer[weights]

	mu       sync.Mutex
	from, to float64 // the part of the whole that the current pass makes
	reported int64
}

type weights struct {
	preparing float64   // its share
	before    []float64 // see Roots.work
}

// engine takes the progress of the job of a single graph.
func (m *meter) engine(done, total int64) {
	m.prepared.Store(int64(float64(done) / float64(total) * meterSteps))
	m.report()
}

// add records that more roots are done.
func (m *meter) add(roots int) {
	m.prepared.Store(meterSteps)
	m.roots.Add(int64(roots))
	m.report()
}

// begin starts a pass over the roots that will take progress to a share of the
// whole. A source that was complete starts again.
func (m *meter) begin(to float64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.reported == meterSteps {
		m.reported = 0
	} else if m.roots.Load() > 0 {
		m.from = m.to
	}
	m.to = to
	m.roots.Store(0)
}

// end reports the end of a pass.
func (m *meter) end() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.to == 1 {
		m.from = 0
	}
	m.tell(int64(m.to * meterSteps))
}

func (m *meter) report() {
	p := &m.source.plan
	if p.Progress == nil || time.Since(m.start) < meterDelay {
		return
	}
	share := float64(m.prepared.Load()) / meterSteps
	if p.Roots.Len() > 1 {
		m.weighing.Do(func() { go m.weigh() })
		w := m.weights.Load()
		if w == nil {
			return
		}
		share = share*w.preparing + (1-w.preparing)*w.before[min(int(m.roots.Load()), p.Roots.Len())]/w.before[p.Roots.Len()]
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.tell(min(int64((m.from+share*(m.to-m.from))*meterSteps), meterSteps-1))
}

func (m *meter) tell(done int64) {
	if progress := m.source.plan.Progress; done > m.reported && progress != nil {
		m.reported = done
		progress("counting", done, meterSteps)
	}
}

func (m *meter) weigh() {
	s := m.source
	w := &weights{before: s.plan.Roots.work(s.plan.Graphs, s.plan.Forms.Kind, s.plan.Forms.Type.Order)}
	if len(s.plan.Graphs) == 1 {
		if cost := s.engineCost(m.ctx, 0); cost.Seconds > 0 {
			w.preparing = min(1, cost.Preparing/cost.Seconds)
		}
	}
	m.weights.Store(w)
}
