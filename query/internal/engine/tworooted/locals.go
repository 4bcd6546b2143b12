package tworooted

import "sync/atomic"

// The factors that depend on one vertex or link are counted when a row first needs
// them, so that a few rows read only their own surroundings. Threads may count one
// twice. Each is stored plus 1, so that 0 means unknown.

// A local is a factor that depends on one root r. It counts the links r-x; or with
// xToY the walks r-x-y; or with triangles those that return to r.
type local struct {
	toX, xToY *step
	triangles *triangles
	counts    []atomic.Uint64 // by vertex
}

func (l *local) allocate(vertices int) {
	if l.xToY != nil || l.triangles != nil {
		l.counts = make([]atomic.Uint64, vertices)
	}
}

func (w *Worker) local(l *local, root int32) uint64 {
	if l.counts == nil {
		return l.toX.degree(root)
	}
	if known := l.counts[root].Load(); known != 0 {
		return known - 1
	}
	var n uint64
	if l.triangles != nil {
		counts := w.trianglesAt(l.triangles, root)
		for i := range counts {
			n += uint64(counts[i].Load() - 1)
		}
	} else {
		for _, next := range l.toX.from(root) {
			n += l.xToY.degree(next)
		}
	}
	l.counts[root].Store(n + 1)
	return n
}

// triangles holds, for each link r-x of a step, the number of y with links r-y and x-y.
type triangles struct {
	toX, toY, xToY *step
	counts         []atomic.Uint32 // beside toX.to
}

func (t *triangles) allocate() { t.counts = make([]atomic.Uint32, t.toX.size) }

// trianglesAt returns the counts, plus 1, beside t.toX.from(root).
func (w *Worker) trianglesAt(t *triangles, root int32) []atomic.Uint32 {
	counts := t.counts[t.toX.offsets[root]:t.toX.offsets[root+1]]
	if len(counts) == 0 || counts[len(counts)-1].Load() != 0 {
		return counts
	}
	before := w.steps
	w.corners.set(t.toY.from(root))
	for i, next := range t.toX.from(root) {
		counts[i].Store(1 + uint32(len(w.meet(&w.corners, t.xToY.from(next)))))
	}
	w.steps, w.sharedSteps = before, w.sharedSteps+w.steps-before
	return counts
}
