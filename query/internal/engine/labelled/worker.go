package labelled

import (
	"context"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// A worker counts at one root at a time. Once a call has failed it is spent.
type worker struct {
	*counter
	neighbourhood
	ctx    context.Context // of the current call
	solver solver

	accumulators []accumulator // by kernel
	scratch      accumulator
	rowSums      [2]rowAccumulator
	product      histogram
	cliques      cliqueScratch

	hubSquares *vertexAccumulator // see privateHubs

	arcValues       [arcHistograms]histogram // of the current arc
	arcStore        [arcHistograms]histogram // the memory of those that are not stored
	arcAccumulators [arcHistograms]accumulator

	// For the vertex that is being stored.
	pending  histogram
	bases    []base
	termSlab slab[term]
	baseSlab slab[base]
}

func (c *counter) newWorker() *worker {
	w := &worker{counter: c, accumulators: make([]accumulator, len(c.kernels))}
	w.graph, w.r = c.ranked, -1
	w.solver.scheme, w.solver.graph, w.solver.job = c.asked, c.ranked, &c.job
	return w
}

func (w *worker) Table() *tally.Table { return &w.solver.sums.Table }

func (w *worker) Count(ctx context.Context, root tally.Root) (entries []tally.Entry, err error) {
	w.ctx = ctx
	switch w.job.Kind {
	case graphlet.Graphlet:
		entries, err = w.totals()
	case graphlet.VertexOrbit:
		entries, err = w.countVertex(w.rank[root.U])
	default:
		entries, err = w.countEdge(w.rank[root.U], w.rank[root.V])
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return entries, err
}

func (w *worker) countVertex(v int32) ([]tally.Entry, error) {
	top := w.job.MaxOrder
	w.solver.begin(w.nodes[v].colour)
	w.countKernels(v, top, w.solver.add)
	if err := w.ctx.Err(); err != nil {
		return nil, err
	}
	for _, kernels := range w.byOrder[:top] {
		for _, kernel := range kernels {
			w.solver.add(kernel, w.kernelAt(v, kernel))
		}
	}
	if top < 5 {
		return w.solver.solve(nil)
	}
	return w.solver.solve(w.steps(v))
}

// kernelAt returns a kernel of v whose order is stored.
func (w *worker) kernelAt(v int32, kernel int) histogram {
	k := &w.kernels[kernel]
	if kernel == kRoot {
		return w.unit[:]
	}
	return w.tables[k.shape.Order].kernel(v, k.place)
}

// countKernels yields each kernel of an order at v. The lower orders are stored.
func (w *worker) countKernels(v int32, order int, yield func(kernel int, p histogram)) {
	kernels := w.byOrder[order]
	for _, id := range kernels {
		if m := w.kernels[id].method; m != byProduct && m != bySubsets {
			w.accumulators[id].open(w.sizes[id])
		}
	}
	switch order {
	case 1:
		w.accumulators[kRoot].add(0, 1)
	case 2:
		for _, ra := range w.all(v) {
			w.accumulators[kStep].add(w.step(ra), 1)
		}
	default:
		w.hang(v, order)
		if v < w.cores {
			w.enter(v)
			[...]func(*worker){3: (*worker).loop3, 4: (*worker).loop4, 5: (*worker).loop5}[order](w)
		} else if order == 5 {
			w.foldPentagonsOutside(v)
		}
	}
	for _, id := range kernels {
		switch k := &w.kernels[id]; k.method {
		case byProduct:
			w.product = appendProduct(w.product[:0], w.kernelAt(v, k.p), w.kernelAt(v, k.q), w.sizes[k.q])
		case bySubsets:
			w.product = appendSubsets(w.product[:0], one, w.steps(v), w.stepSize, k.q)
		default:
			w.product = w.accumulators[id].drain(w.product[:0])
		}
		yield(id, w.product)
	}
}

// hang counts the kernels in which the root is a leaf.
func (w *worker) hang(v int32, order int) {
	s := w.tables[order-1]
	for arcs := range slices.Chunk(w.all(v), prefetchArcs) {
		w.prefetchKernels(s, arcs)
		for _, ra := range arcs {
			terms, step := s.terms[ra.to], w.step(ra)
			for place, at := range s.byVertex[int(ra.to)*s.width:][:s.width] {
				if at.lo < at.hi {
					id := w.pendants[order][place]
					w.accumulators[id].addAll(step*w.sizes[w.kernels[id].p], terms[at.lo:at.hi], 1)
				}
			}
		}
	}
}
