package tworooted

import (
	"slices"
	"sync"

	"orbitcat/query/internal/forecast"
)

// callSteps is what it costs to turn to another list, in steps along one.
const callSteps = 12

// A Worker counts one row after another, in any order, for one goroutine.
type Worker struct {
	plan               *Plan
	steps, sharedSteps int // see Seconds

	root     int32
	after    int32
	targeted bool  // only the targets are wanted
	targets  marks // the second roots of the stage

	first, second, middle vector
	sums                  sums
	corners               marks
	met                   []int32
	diamonds              diamonds
	counts                []uint64
}

// released holds workers for later plans. Their vectors are all 0 between rows, and to
// allocate them afresh can take as long as a selective pattern does.
var released sync.Pool

// NewWorker returns a worker of a plan that has been prepared.
func (p *Plan) NewWorker() *Worker {
	n := p.host.Len()
	w, _ := released.Get().(*Worker)
	if w == nil || len(w.first.values) != n {
		w = &Worker{first: newVector(n), middle: newVector(n), sums: newSums(n), counts: make([]uint64, n+1),
			targets: marks{in: make([]uint8, n)}, corners: marks{in: make([]uint8, n)}, met: make([]int32, n+1)}
	}
	w.plan, w.steps, w.sharedSteps = p, 0, 0
	return w
}

// Release gives up a worker, whose memory may then serve another.
func (w *Worker) Release() {
	w.plan = nil
	released.Put(w)
}

// Row returns the vertices that share instances with a first root, ascending, and
// how many each shares. They are valid until the next call. It takes only vertices
// after the given one, and unless wanted is nil only those in that ascending list.
//
// The arithmetic wraps. No count does, as it is at most 12 for each two vertices.
func (w *Worker) Row(root, after int32, wanted []int32) (vertices []int32, counts []uint64) {
	w.root, w.after = root, after
	counted := false // at neighbours too, by terms for roots that are apart
	for i := range w.plan.stages {
		s := &w.plan.stages[i]
		if !s.first.has(w.plan.vertex[root]) {
			continue
		}
		if counted && !s.apart {
			w.clearNeighbours()
		}
		counted = s.apart
		if !w.aim(s, wanted) {
			continue
		}
		for j := range s.groups {
			w.addGroup(s, &s.groups[j])
		}
	}
	if counted {
		w.clearNeighbours()
	}
	w.sums.values[root] = 0
	size := w.sums.drain(w.met, w.counts, uint(w.plan.divisor/2))
	w.steps += 4*callSteps + len(w.sums.words) + 4*size
	vertices = w.later(w.met[:size])
	return vertices, w.counts[size-len(vertices) : size]
}

// Seconds prices the work so far: that on the rows, and that on tables which later rows reuse.
func (w *Worker) Seconds() (rows, shared float64) {
	return forecast.Arithmetic * float64(w.steps), forecast.Arithmetic * float64(w.sharedSteps)
}

func (w *Worker) clearNeighbours() {
	for _, at := range w.plan.host.Neighbours(w.root) {
		w.sums.values[at] = 0
	}
}

// aim sets the targets of a stage, and reports whether it has any.
func (w *Worker) aim(s *stage, wanted []int32) bool {
	if w.targeted = wanted != nil || s.joined != nil; !w.targeted {
		return true
	}
	if wanted != nil {
		w.targets.set(wanted)
	}
	if s.joined != nil {
		neighbours := w.later(s.joined.from(w.root))
		if wanted != nil {
			neighbours = w.meet(&w.targets, neighbours)
		}
		w.targets.set(neighbours)
	}
	return len(w.targets.list) > 0
}

// later returns the vertices of an ascending list that come after w.after.
func (w *Worker) later(list []int32) []int32 {
	if w.after < 0 || len(list) == 0 || list[0] > w.after {
		return list
	}
	i, _ := slices.BinarySearch(list, w.after+1)
	return list[i:]
}

// reach returns the vertices of an ascending list that are wanted as second roots.
// They are valid until the next call of meet.
func (w *Worker) reach(list []int32) []int32 {
	list = w.later(list)
	if w.targeted {
		return w.meet(&w.targets, list)
	}
	w.steps += callSteps + len(list)
	return list
}

func (w *Worker) addGroup(s *stage, g *group) {
	if t := &g.terms[0]; len(g.terms) == 1 && len(t.atU)+len(t.atV) == 0 && t.walk.kind == noWalk && !w.targeted &&
		(g.walk.kind == wedge || g.walk.kind == path) {
		w.addWalks(&g.walk, t.times)
		return
	}
	w.count(s, &g.walk, &w.first)
	if len(w.first.support) == 0 {
		return
	}
	var plain uint64 // the sum of the terms that depend on the second root only through the walk
	for i := range g.terms {
		t := &g.terms[i]
		times := t.times
		for _, l := range t.atU {
			times *= w.local(l, w.root)
		}
		if len(t.atV) == 0 && t.walk.kind == noWalk {
			plain += times
		} else if times != 0 {
			w.addTerm(s, g, t, times)
		}
	}
	w.steps += 3 * len(w.first.support) * len(g.terms)
	w.sums.take(&w.first, plain)
}

// addTerm adds a term whose other factors depend on the second root.
func (w *Worker) addTerm(s *stage, g *group, t *term, times uint64) {
	first, sums := w.first.values, w.sums.values
	if t.walk.kind == noWalk {
		for _, at := range w.first.support {
			n := times * first[at]
			for _, l := range t.atV {
				n *= w.local(l, at)
			}
			sums[at] += n
		}
		return
	}
	second := first
	if t.walk != g.walk {
		if w.second.values == nil {
			w.second = newVector(len(first))
		}
		w.count(s, &t.walk, &w.second)
		defer w.second.clear()
		second = w.second.values
	}
	for _, at := range w.first.support {
		sums[at] += times * first[at] * second[at]
	}
}
