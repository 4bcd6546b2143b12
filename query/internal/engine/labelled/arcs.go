package labelled

// The histograms of the arc from the root r to its neighbour at place a. Each
// lasts until it is asked for again. All but extendTriangles need lookFar.

// arcSums returns the empty accumulator for an arc histogram.
func (w *worker) arcSums(which int) *accumulator {
	b := &w.arcAccumulators[which]
	b.open(w.arcSizes[which])
	return b
}

func (w *worker) drainArcSums(which int) histogram {
	w.arcStore[which] = w.arcAccumulators[which].drain(w.arcStore[which][:0])
	return w.arcStore[which]
}

// squaresOn returns arcSquare.
//
//	r - b
//	|   |
//	a - x
func (w *worker) squaresOn(a int32) histogram {
	squares, ra := w.arcSums(arcSquare), w.near[a]
	for _, ax := range w.onward(a) {
		if x := w.shared(ax.to); x != nil {
			squares.addAll(w.step(ax)*w.wedgeSize, w.wedgesBut(x, ra, ax), 1)
		}
	}
	return w.drainArcSums(arcSquare)
}

// cliquesOn returns arcClique, for the marked a.
func (w *worker) cliquesOn(a int32) histogram {
	cliques := w.arcSums(arcClique)
	for _, b := range w.middlesTo(&w.endpoints[a]) {
		rb := w.near[b.from]
		ab := arc{link: w.back[w.linkOf(b)], colour: rb.colour}
		base := w.step(ab)*w.linkSize + uint64(rb.link)
		w.addCorners(cliques, base*w.cornerSize, w.upFrom(b.from))
	}
	return w.drainArcSums(arcClique)
}

// addDiamonds adds the diamonds with the marked a to the row of each x. Only
// the x later than r are taken, as the others take r.
//
//	  a
//	 /|\
//	r | x
//	 \|/
//	  b
func (w *worker) addDiamonds(rows *rowAccumulator, a int32) {
	if len(w.upFrom(a)) == 0 {
		return
	}
	ra := w.near[a]
	arcs := w.core(ra.to)
	for i := len(arcs) - 1; arcs[i].to > w.r; i-- {
		if x := w.shared(arcs[i].to); x != nil {
			base := (w.step(ra)*w.linkSize + uint64(arcs[i].link)) * w.cornerSize
			w.addCorners(&rows.accumulator, rows.base(w.slot[x.vertex]-1)+base, before(w.middlesTo(x), a))
		}
	}
}

// detoursOn returns arcDetour from the diamonds. The shape is a 4-clique on
// r, x, b and c whose edge from r to x takes a detour through a.
func (w *worker) detoursOn(diamonds *rowAccumulator, a int32) histogram {
	if len(diamonds.filled) == 0 {
		return nil
	}
	detours, arcs := w.arcSums(arcDetour), w.onward(a)
	for i := len(arcs) - 1; arcs[i].to > w.r; i-- {
		if row := diamonds.row(w.slot[arcs[i].to] - 1); len(row) > 0 {
			detours.addAll(w.step(arcs[i])*w.wedgeSize*w.cornerSize, row, 1)
		}
	}
	return w.drainArcSums(arcDetour)
}

// extendTriangles sets arcTailed, arcDiamondR and arcDiamondA.
//
//	    x       c - b       b - x
//	    |       | / |       | \ |
//	r - b - a   r - a       r - a
func (w *worker) extendTriangles(a int32) {
	tailed, diamondR, diamondA := w.arcSums(arcTailed), w.arcSums(arcDiamondR), w.arcSums(arcDiamondA)
	v := w.near[a].to
	if len(w.arcValues[arcTriangle]) > 0 {
		for i, ab := range w.onward(a) {
			if b, ok := w.neighbour(ab.to); ok {
				wedge := w.step(w.near[b])*w.linkSize + uint64(w.back[ab.link])
				tailed.addAll(wedge*w.stepSize, w.steps(ab.to), 1)
				diamondR.addAll(wedge*w.wedgeSize, w.triangles(w.r, w.nodes[w.r].first+uint32(b)), 1)
				diamondA.addAll(wedge*w.wedgeSize, w.triangles(v, w.onwardIndex(a, i)), 1)
			}
		}
	}
	for _, which := range [...]int{arcTailed, arcDiamondR, arcDiamondA} {
		w.arcValues[which] = w.drainArcSums(which)
	}
}

// byArc appends the histogram of a kernel that is made of arcValues, for an arc.
func (w *worker) byArc(dst histogram, k *kernel, ra arc) histogram {
	step, p, size := [1]term{{w.step(ra), 1}}, w.arcValues[k.p], w.arcSizes[k.p]
	switch k.method {
	case byArcSubsets:
		return appendSubsets(dst, step[0], p, size, k.q)
	case byArcProduct:
		for _, t := range p {
			dst = appendProduct(dst, histogram{{step[0].key*size + t.key, t.n}}, w.arcValues[k.q], w.arcSizes[k.q])
		}
		return dst
	}
	return appendProduct(dst, step[:], p, size)
}

// loadArc sets the arc histograms that are in the tables of orders 2 and 3.
func (w *worker) loadArc(ra arc, triangles histogram) {
	values := &w.arcValues
	values[arcTriangle], values[arcStepA] = triangles, w.steps(ra.to)
	values[arcPathA], values[arcLoopA] = w.kernelAt(ra.to, w.path), w.kernelAt(ra.to, kTriangle)
	values[arcCherryA] = w.kernelAt(ra.to, w.cherry)
}
