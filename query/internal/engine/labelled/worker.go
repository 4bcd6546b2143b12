package labelled

import (
	"cmp"
	"context"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// A worker counts at one root at a time. Once a call has failed it is spent.
type worker struct {
	*counter
	neighbourhood
	account
	solver solver
	direct *directSolver // once the solver is crowded
	census *census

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
	w.account = account{limit: c.job.Memory - int64(2*c.threads)*c.sorterBytes, total: c.held}
	for _, list := range [][]accumulator{w.accumulators, w.arcAccumulators[:]} {
		for i := range list {
			list[i].memory = &w.account
		}
	}
	w.scratch.memory, w.grouper.memory, w.rowSums[0].memory, w.rowSums[1].memory = &w.account, &w.account, &w.account, &w.account
	w.resetSolver()
	return w
}

// resetSolver gives the worker a new solver, with the sums of the old one.
func (w *worker) resetSolver() {
	s := &w.solver
	*s = solver{sums: s.sums, memory: &w.account, replaceable: w.narrow, limit: mostPatterns}
	s.scheme, s.graph, s.job = w.asked, w.ranked, &w.job
	if s.replaceable {
		s.limit = cachedPatterns
	}
	if share := w.sorterBytes; share > 0 {
		s.limit = min(s.limit, int(share/patternBytes))
	}
}

func (w *worker) Table() *tally.Table {
	if w.direct != nil {
		return &w.direct.result.Table
	}
	return &w.solver.sums.Table
}

func (w *worker) Count(ctx context.Context, root tally.Root) ([]tally.Entry, error) {
	return w.Stream(ctx, root, nil)
}

// Stream implements tally.Streamer.
func (w *worker) Stream(ctx context.Context, root tally.Root, part func([]tally.Entry) error) (entries []tally.Entry, err error) {
	defer func() {
		if err = cmp.Or(ctx.Err(), err); err != nil && w.direct != nil {
			w.direct.close()
		}
	}()
	defer w.settle(&err)
	w.ctx = ctx
	switch w.job.Kind {
	case graphlet.Graphlet:
		return w.totals(part)
	case graphlet.VertexOrbit:
		entries, err = w.countVertex(w.rank[root.U])
	default:
		entries, err = w.countEdge(w.rank[root.U], w.rank[root.V])
	}
	if w.direct != nil && err == nil {
		return w.direct.drain([]*directSolver{w.direct}, part)
	}
	return entries, err
}

// solve turns the kernels that count yields at a root into induced counts. It
// returns them, or else they are in the direct solver's sorters. The root's steps
// are for stars.
func (w *worker) solve(colour uint16, steps histogram, count func(yield func(kernel int, p histogram))) ([]tally.Entry, error) {
	if s := &w.solver; w.direct == nil {
		s.begin(colour)
		if !s.crowded {
			count(s.add)
		}
		if err := w.ctx.Err(); err != nil {
			return nil, err
		} else if !s.crowded {
			return s.solve(steps)
		}
		w.resetSolver()
		w.direct = newDirectSolver(w)
	}
	w.direct.colour = colour
	count(w.direct.add)
	if w.ctx.Err() != nil {
		return nil, w.ctx.Err()
	}
	return nil, w.direct.solve()
}

func (w *worker) countVertex(v int32) ([]tally.Entry, error) {
	top := w.job.MaxOrder
	var steps histogram
	if top == 5 {
		steps = w.steps(v)
	}
	return w.solve(w.nodes[v].colour, steps, func(yield func(int, histogram)) {
		w.countKernels(v, top, yield)
		for _, kernels := range w.byOrder[:top] {
			for _, kernel := range kernels {
				yield(kernel, w.kernelAt(v, kernel))
			}
		}
	})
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
			p, q := w.kernelAt(v, k.p), w.kernelAt(v, k.q)
			w.reserve(float64(len(p)) * float64(len(q)))
			w.product = appendProduct(w.product[:0], p, q, w.sizes[k.q])
		case bySubsets:
			w.reserve(subsetTerms(w.steps(v), k.q))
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
