package labelled

// loop5 counts the kernels of order 5 in which the root lies on a cycle.
func (w *worker) loop5() {
	w.lookUp()
	w.lookFar()
	w.loopOpposites()
	w.loopPentagons()
	w.rowSums[0].openFor(&w.neighbourhood, w.wedgeSize)
	w.rowSums[1].openFor(&w.neighbourhood, w.cornerSize)
	for a := range int32(len(w.near)) {
		if w.ctx.Err() != nil {
			return
		}
		w.mark(w.middlesTo(&w.endpoints[a]))
		w.loopArc(a)
		w.loopPaths(a)
		w.loopPairs(a)
		w.loopCliques(a)
	}
}

// loopOpposites counts the shapes in which r and x are opposite corners of a square.
//
//	kSquareTail   kTheta
//	a - x - y       a
//	|   |         /   \
//	r - b        r - b - x
//	              \   /
//	                c
func (w *worker) loopOpposites() {
	for i := range w.endpoints {
		if x := &w.endpoints[i]; x.middles.hi-x.middles.lo > 1 {
			wedges, colour := w.wedgesTo(x), term{uint64(w.nodes[x.vertex].colour), 1}
			w.product = appendSubsets(w.product[:0], colour, wedges, w.wedgeSize, 2)
			w.accumulators[kSquareTail].addProduct(0, w.product, w.steps(x.vertex), w.stepSize)
			w.product = appendSubsets(w.product[:0], colour, wedges, w.wedgeSize, 3)
			w.accumulators[kTheta].addAll(0, w.product, 1)
		}
	}
}

// loopArc counts the shapes that fall apart at r and a, and kDetourMiddle,
// which a has counted for r.
func (w *worker) loopArc(a int32) {
	ra, index, values := w.near[a], w.nodes[w.r].first+uint32(a), &w.arcValues
	w.loadArc(ra, w.triangles(w.r, index))
	w.extendTriangles(a)
	values[arcSquare] = w.stored(w.r, index, storedSquare)
	values[arcClique] = w.stored(w.r, index, storedClique)
	w.arcStore[arcBook] = appendSubsets(w.arcStore[arcBook][:0], one, values[arcTriangle], w.wedgeSize, 2)
	values[arcBook] = w.arcStore[arcBook]
	for _, id := range w.byOrder[5] {
		switch k := &w.kernels[id]; k.method {
		case byArcProduct:
			w.accumulators[id].addProduct(w.step(ra)*w.arcSizes[k.p], values[k.p], values[k.q], w.arcSizes[k.q])
		case byArcSubsets:
			w.product = w.byArc(w.product[:0], k, ra)
			w.accumulators[id].addAll(0, w.product, 1)
		}
	}
	back := w.nodes[ra.to].first + uint32(w.arcTo(ra.to, w.r))
	w.accumulators[kDetourMiddle].addAll(w.step(ra)*w.arcSizes[arcDetour], w.stored(ra.to, back, storedDetour), 1)
}

// loopPaths counts the shapes that hang from a path r, a, x, with a marked.
//
//	kHouseFloor   kDiamondTail   kGemEnd     kWheelRim   kDetourEnd
//	r - a         r - a          r - a - y   r - b       r - a
//	|   | \       | / |          | / | /     |\ /|       |\/ |
//	|   |  y      b - x - y      b - x       | a |       |b--x
//	|   | /                                  |/ \|       |  /
//	b - x                                    c - x       c-'
//
// It also gathers, for loopPairs, the paths a, x, b to earlier neighbours b.
func (w *worker) loopPaths(a int32) {
	ra := w.near[a]
	across := &w.rowSums[0]
	for i, ax := range w.onward(a) {
		path := w.step(ra)*w.stepSize + w.step(ax)
		var corners histogram
		if x := w.shared(ax.to); x != nil {
			middles, others, apexes := w.middlesTo(x), w.wedgesBut(x, ra, ax), w.triangles(ra.to, w.onwardIndex(a, i))
			w.accumulators[kHouseFloor].addProduct(path*w.wedgeSize, others, apexes, w.wedgeSize)

			across.addMiddles(w.step(ax)*w.linkSize, middles[:x.passed])
			x.passed++

			if len(w.marked) > 0 {
				corners = w.corners(middles)
			}
			if len(corners) > 0 {
				base := path * w.cornerSize
				w.accumulators[kDiamondTail].addProduct(base, corners, w.steps(ax.to), w.stepSize)
				w.accumulators[kGemEnd].addProduct(base, corners, apexes, w.wedgeSize)
				w.accumulators[kWheelRim].addPairs(base, corners, w.cornerSize)
				w.accumulators[kDetourEnd].addProduct(base, corners, others, w.wedgeSize)
			}
		}
		if b, ok := w.neighbour(ax.to); ok && b < a {
			w.addTriangle(path*w.linkSize+uint64(w.near[b].link), ra.to, w.onwardIndex(a, i), corners)
		}
	}
}

// addTriangle counts the shapes that hang from a triangle r, a, b, given its
// signature, the arc from a to b and the corners that make it a 4-clique.
//
//	kRoof: a square on ab             kBookPage: two more triangles on ab
//	kClique4Ear: a 4-clique on ab     kClique4Far: a corner, and a triangle on ab
//	kNearClique5Spine: two corners    kNearClique5Side: a corner c, and a 4-clique on abc
func (w *worker) addTriangle(triangle uint64, a int32, ab uint32, corners histogram) {
	apexes := w.triangles(a, ab)
	w.accumulators[kRoof].addAll(triangle*w.arcSizes[arcSquare], w.stored(a, ab, storedSquare), 1)
	w.accumulators[kBookPage].addPairs(triangle*w.wedgeSize, apexes, w.wedgeSize)
	w.accumulators[kClique4Ear].addAll(triangle*w.arcSizes[arcClique], w.stored(a, ab, storedClique), 1)
	if len(corners) == 0 {
		return
	}
	w.accumulators[kClique4Far].addProduct(triangle*w.cornerSize, corners, apexes, w.wedgeSize)
	w.accumulators[kNearClique5Spine].addPairs(triangle*w.cornerSize, corners, w.cornerSize)
	s := w.tables[4]
	for _, base := range s.bases[a][s.basesUpon[ab].lo:s.basesUpon[ab].hi] {
		if c, ok := w.neighbour(base.c); ok {
			clique := triangle*w.cornerSize + w.step(w.near[c])*w.linkSize*w.linkSize + uint64(base.links)
			w.accumulators[kNearClique5Side].addAll(clique*w.cornerSize, s.get(a, base.apexes), 1)
		}
	}
}

// loopPairs counts the shapes in which two paths of two steps join a to an
// earlier neighbour b. Their middles are anywhere (x, y) or neighbours (c, d).
//
//	kThetaMiddle: x and y     kDetourOpposite: c and x     kWheelHub: c and d
func (w *worker) loopPairs(a int32) {
	across, within := &w.rowSums[0], &w.rowSums[1]
	for _, c := range w.marked {
		if x := &w.endpoints[c.from]; x.passed > 1 { // the last middle passed is a's own
			within.addMiddles(uint64(c.key)*w.linkSize, w.middlesTo(x)[:x.passed-1])
		}
	}
	across.sort()
	within.sort()
	for _, b := range across.filled {
		pair := w.step(w.near[a])*w.stepSize + w.step(w.near[b])
		anywhere := across.row(b)
		w.accumulators[kThetaMiddle].addPairs(pair*w.wedgeSize, anywhere, w.wedgeSize)
		if near := within.row(b); len(near) > 0 {
			w.accumulators[kDetourOpposite].addProduct(pair*w.cornerSize, near, anywhere, w.wedgeSize)
			w.accumulators[kWheelHub].addPairs(pair*w.cornerSize, near, w.cornerSize)
		}
	}
}
