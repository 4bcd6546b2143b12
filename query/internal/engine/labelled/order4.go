package labelled

// loop3 counts kTriangle.
func (w *worker) loop3() {
	w.lookUp()
	for a, ra := range w.near {
		base := w.step(ra) * w.wedgeSize
		for _, b := range w.upFrom(int32(a)) {
			w.accumulators[kTriangle].add(base+uint64(b.key), 1)
		}
	}
}

// loop4 counts the kernels of order 4 in which the root lies on a cycle.
//
//	kPaw        kDiamondSpine   kDiamondSide   kClique4   kSquare
//	b           b - a           a - x          a - b      a - x
//	| \         | / |           | \ |          | X |      |   |
//	r - a - x   r - c           r - b          r - c      r - b
func (w *worker) loop4() {
	w.lookUp()
	first := w.nodes[w.r].first
	for a, ra := range w.near {
		triangles := w.triangles(w.r, first+uint32(a))
		if len(triangles) == 0 {
			continue
		}
		base := w.step(ra) * w.wedgeSize
		w.accumulators[kPaw].addProduct(base, triangles, w.steps(ra.to), w.stepSize)
		w.accumulators[kDiamondSpine].addPairs(base, triangles, w.wedgeSize)

		ups := w.upFrom(int32(a))
		w.mark(ups)
		for i, b := range ups {
			triangle := base + uint64(b.key)
			w.accumulators[kDiamondSide].addAll(triangle*w.wedgeSize, w.triangles(ra.to, w.upArcs[int(w.upEnds[a])+i]), 1)
			w.addCorners(&w.accumulators[kClique4], triangle*w.cornerSize, w.upFrom(b.from))
		}
	}

	if w.squares != nil {
		w.product = w.squares.terms(w.product[:0], w.r)
		w.accumulators[kSquare].addAll(0, w.product, 1)
		return
	}
	if w.job.MaxOrder == 4 {
		w.lookShared(false)
	} else {
		w.lookFar() // for storeArcs
	}
	w.loopSquares()
}

// loopSquares counts kSquare, by pairs of paths to the opposite corner.
func (w *worker) loopSquares() {
	for i := range w.endpoints {
		if x := &w.endpoints[i]; x.middles.hi-x.middles.lo > 1 {
			w.accumulators[kSquare].addPairs(uint64(w.nodes[x.vertex].colour)*w.wedgeSize, w.wedgesTo(x), w.wedgeSize)
		}
	}
}
