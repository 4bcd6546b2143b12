package tworooted

import "sync/atomic"

// count fills an empty vector with the walks from the first root to each second one.
func (w *Worker) count(s *stage, k *walk, out *vector) {
	switch k.kind {
	case noWalk:
		w.countOnes(s, out)
	case diamond:
		w.countDiamonds(k, out)
	case wedge, tailedWedge, triangleFirst, triangleLast, path:
		w.countMiddles(k)
		if w.targeted {
			w.gather(s, k, out)
		} else {
			w.spread(k, out)
		}
		w.middle.clear()
	}
	out.finish()
}

// countOnes counts 1 at each vertex that may be the second root. Only a pattern
// that is not connected needs this away from the first root's neighbours.
func (w *Worker) countOnes(s *stage, out *vector) {
	for i := 0; w.targeted && i < len(w.targets.list); i++ {
		if at := w.targets.list[i]; s.second.has(w.plan.vertex[at]) {
			out.addAt(at, 1)
		}
	}
	for at := w.after + 1; !w.targeted && int(at) < len(out.values); at++ {
		if s.second.has(w.plan.vertex[at]) {
			out.addAt(at, 1)
		}
	}
}

// expect readies a vector for a step from each of some vertices.
func expect(out *vector, s *step, from []int32) {
	var links uint64
	for _, at := range from {
		links += s.degree(at)
	}
	out.dense = links > 2*uint64(len(out.values))
}

// countMiddles counts in w.middle the ways to reach each vertex that is one step short of v.
func (w *Worker) countMiddles(k *walk) {
	first := k.uToX.from(w.root)
	w.steps += callSteps + 2*len(first)
	switch k.kind {
	case path:
		expect(&w.middle, k.xToY, first)
		for _, at := range first {
			w.middle.add(k.xToY.from(at), 1)
			w.steps += callSteps + len(k.xToY.from(at))
		}
		w.middle.finish()
	case tailedWedge:
		for _, at := range first {
			w.middle.addAt(at, k.xToY.degree(at))
		}
	case triangleFirst:
		counts := w.trianglesAt(k.triangles, w.root)
		for i, at := range first {
			w.middle.addAt(at, uint64(counts[i].Load()-1))
		}
	default:
		w.middle.add(first, 1)
	}
}

// spread takes the last step from each vertex of w.middle.
func (w *Worker) spread(k *walk, out *vector) {
	expect(out, k.last, w.middle.support)
	for _, at := range w.middle.support {
		ends, ways := w.later(k.last.from(at)), w.middle.values[at]
		w.steps += callSteps + len(ends)
		if len(ends) == 0 {
			continue
		}
		if k.kind != triangleLast {
			out.add(ends, ways)
			continue
		}
		counts := w.trianglesAt(k.triangles, at)
		out.addEach(ends, counts[len(counts)-len(ends):])
	}
}

// addWalks adds a multiple of some wedges or paths to the row. Unless they are many, they go there directly.
func (w *Worker) addWalks(k *walk, times uint64) {
	w.countMiddles(k)
	defer w.middle.clear()
	expect(&w.first, k.last, w.middle.support)
	if w.first.dense {
		w.spread(k, &w.first)
		w.first.finish()
		w.sums.take(&w.first, times)
		return
	}
	for _, at := range w.middle.support {
		ends := w.later(k.last.from(at))
		w.sums.add(ends, times*w.middle.values[at])
		w.steps += callSteps + 2*len(ends)
	}
}

// gather takes the last step backwards from each target.
func (w *Worker) gather(s *stage, k *walk, out *vector) {
	if len(w.middle.support) == 0 {
		return
	}
	for _, target := range w.targets.list {
		if !s.second.has(w.plan.vertex[target]) {
			continue
		}
		list := k.last.from(target)
		w.steps += callSteps + min(len(list), searchSteps*len(w.middle.support))
		if k.kind == triangleLast {
			out.addAt(target, weightedSum(w.middle.values, list, w.trianglesAt(k.triangles, target)))
		} else {
			out.addAt(target, w.middle.sum(list))
		}
	}
}

// weightedSum adds up the values at some vertices, each times its count of triangles.
func weightedSum(values []uint64, vertices []int32, counts []atomic.Uint32) (sum uint64) {
	counts = counts[:len(vertices)]
	for i, at := range vertices {
		sum += values[at] * uint64(counts[i].Load()-1)
	}
	return sum
}
