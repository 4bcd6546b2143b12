package stream

import (
	"sync"
	"sync/atomic"
	"time"

	"orbitcat/query/internal/progress"
)

// weighingDelay is how long a count runs before its parts are weighed. A shorter
// one does not pay for the estimates.
const weighingDelay = 1500 * time.Millisecond

// The parts of a count's progress.
const (
	preparingPart = iota
	formsPart     // the pass that finds the forms which occur, if there is one
	rowsPart
)

// A meter reports a source's progress as one stage, which is complete only when the
// last row is out. It goes by estimated work: a share of the roots would mislead,
// as the hubs of a host often come first.
type meter struct {
	*progress.Meter
	source *Source
	start  time.Time

	twoPasses atomic.Bool
	part      atomic.Int32 // of the current pass
	roots     atomic.Int64 // that it has done

	weighing sync.Once
	before   atomic.Pointer[[]float64] // see Roots.work
}

func newMeter(s *Source) *meter {
	m := &meter{source: s, start: time.Now()}
	m.part.Store(rowsPart)
	var tell func(done, total int64)
	if s.request.Progress != nil {
		tell = func(done, total int64) { s.request.Progress("counting", done, total) }
	}
	m.Meter = progress.New(tell, 0, 0, 0)
	return m
}

// engine takes the progress of the job of a single graph: that of its preparation,
// or all of it if it has one root.
func (m *meter) engine(done, total int64) {
	part := preparingPart
	if m.source.request.Roots.Len() == 1 {
		part = int(m.part.Load())
	}
	m.set(part, float64(done)/float64(total))
}

// add records that more roots are done.
func (m *meter) add(roots int) {
	done, share := m.roots.Add(int64(roots)), 0.0
	if before := m.before.Load(); before != nil {
		share = (*before)[done] / (*before)[len(*before)-1]
		m.Set(preparingPart, 1)
	}
	m.set(int(m.part.Load()), share)
}

// begin starts the pass over the roots that is some part of the work.
func (m *meter) begin(part int) {
	m.Reopen()
	m.twoPasses.CompareAndSwap(false, part == formsPart)
	m.part.Store(int32(part))
	m.roots.Store(0)
}

// end reports the end of the current pass.
func (m *meter) end() {
	part := int(m.part.Load())
	m.Set(part, 1)
	if part == rowsPart {
		m.Finish()
	}
}

func (m *meter) set(part int, share float64) {
	if m.source.request.Progress != nil && time.Since(m.start) >= weighingDelay {
		m.weighing.Do(func() { m.source.background.Go(m.weigh) })
		m.Set(part, share)
	}
}

func (m *meter) weigh() {
	s, preparing, forms := m.source, 0.0, 0.0
	if s.request.Roots.Len() > 1 {
		m.before.Store(new(s.request.Roots.work(s.request.Graphs, s.request.Forms.Kind, s.request.Forms.Type.Order)))
	}
	if s.request.Roots.Len() > 1 && len(s.request.Graphs) == 1 && s.planned {
		plan, _ := s.planner.Plan(s.ctx, s.connectedJob(0)) // the count itself reports an error
		preparing = plan.Preparing
	}
	if m.twoPasses.Load() {
		forms = 1 - preparing
	}
	m.Weigh(preparing, forms, 1-preparing)
}
