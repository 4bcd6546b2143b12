package labelled

import (
	"fmt"

	"orbitcat/query/internal/engine/tally"
)

// countEdge counts the edge orbits of the link from u to v. The view from u is
// kept, since callers ask for the links of one vertex in a row.
func (w *worker) countEdge(u, v int32) ([]tally.Entry, error) {
	arcs := w.all(u)
	a, ok := w.findArc(u, v)
	if !ok {
		return nil, fmt.Errorf("no link joins the vertices ranked %d and %d", u, v)
	}
	top, values := w.job.MaxOrder, &w.arcValues
	clear(values[:])
	if top > 2 {
		values[arcStepR] = w.steps(u)
		values[arcPathR], values[arcLoopR] = w.kernelAt(u, w.path), w.kernelAt(u, kTriangle)
		w.loadArc(arcs[a], w.triangles(u, w.nodes[u].first+uint32(a)))
	}
	if top > 3 && u < w.cores && v < w.cores {
		if w.r != u {
			w.enter(u)
			w.lookUp()
			w.lookFar()
		}
		w.mark(w.middlesTo(&w.endpoints[a]))
		w.extendTriangles(a)
		values[arcSquare], values[arcClique] = w.squaresOn(a), w.cliquesOn(a)
	}
	return w.solve(w.nodes[u].colour, nil, func(yield func(int, histogram)) {
		for _, kernels := range w.asked.byOrder {
			for _, id := range kernels {
				k := &w.asked.kernels[id]
				switch k.method {
				case byArcProduct:
					w.reserve(float64(len(values[k.p])) * float64(len(values[k.q])))
				case byArcSubsets:
					w.reserve(subsetTerms(values[k.p], k.q))
				}
				w.product = w.byArc(w.product[:0], k, arcs[a])
				yield(id, w.product)
			}
		}
	})
}
