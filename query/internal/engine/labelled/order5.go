package labelled

// loop5 counts the kernels of order 5 in which the root lies on a cycle.
func (w *worker) loop5() {
	w.lookUp()
	w.lookFar()
	w.loopOpposites()
	w.loopPentagons()
	w.racks[0].openFor(&w.centre, w.wedgeSize)
	w.racks[1].openFor(&w.centre, w.cornerSize)
	for a := range int32(len(w.near)) {
		if w.ctx.Err() != nil {
			return
		}
		w.mark(w.spokesTo(&w.reach[a]))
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
	for i := range w.reach {
		if x := &w.reach[i]; x.spokes.hi-x.spokes.lo > 1 {
			wedges, colour := w.wedgesTo(x), term{uint64(w.nodes[x.vertex].colour), 1}
			w.product = appendSubsets(w.product[:0], colour, wedges, w.wedgeSize, 2)
			w.bags[kSquareTail].addProduct(0, w.product, w.steps(x.vertex), w.stepSize)
			w.product = appendSubsets(w.product[:0], colour, wedges, w.wedgeSize, 3)
			w.bags[kTheta].addAll(0, w.product, 1)
		}
	}
}

// loopArc counts the shapes that fall apart at r and a, and kDetourMiddle,
// which a has counted for r.
func (w *worker) loopArc(a int32) {
	ra, index, values := w.near[a], w.nodes[w.r].first+uint32(a), &w.arcValues
	w.loadArc(ra, w.triangles(w.r, index))
	w.extendTriangles(a)
	values[arcSquare] = w.shelved(w.r, index, shelvedSquare)
	values[arcClique] = w.shelved(w.r, index, shelvedClique)
	w.arcStore[arcBook] = appendSubsets(w.arcStore[arcBook][:0], one, values[arcTriangle], w.wedgeSize, 2)
	values[arcBook] = w.arcStore[arcBook]
	for _, id := range w.byOrder[5] {
		switch k := &w.kernels[id]; k.method {
		case byArcProduct:
			w.bags[id].addProduct(w.step(ra)*w.arcSizes[k.p], values[k.p], values[k.q], w.arcSizes[k.q])
		case byArcSubsets:
			w.product = w.byArc(w.product[:0], k, ra)
			w.bags[id].addAll(0, w.product, 1)
		}
	}
	back := w.nodes[ra.to].first + uint32(w.arcTo(ra.to, w.r))
	w.bags[kDetourMiddle].addAll(w.step(ra)*w.arcSizes[arcDetour], w.shelved(ra.to, back, shelvedDetour), 1)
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
	across := &w.racks[0]
	for i, ax := range w.onward(a) {
		path := w.step(ra)*w.stepSize + w.step(ax)
		var corners poly
		if x := w.shared(ax.to); x != nil {
			spokes, others, apexes := w.spokesTo(x), w.wedgesBut(x, ra, ax), w.triangles(ra.to, w.onwardIndex(a, i))
			w.bags[kHouseFloor].addProduct(path*w.wedgeSize, others, apexes, w.wedgeSize)

			across.addSpokes(w.step(ax)*w.linkSize, spokes[:x.passed])
			x.passed++

			if len(w.marked) > 0 {
				corners = w.corners(spokes)
			}
			if len(corners) > 0 {
				base := path * w.cornerSize
				w.bags[kDiamondTail].addProduct(base, corners, w.steps(ax.to), w.stepSize)
				w.bags[kGemEnd].addProduct(base, corners, apexes, w.wedgeSize)
				w.bags[kWheelRim].addPairs(base, corners, w.cornerSize)
				w.bags[kDetourEnd].addProduct(base, corners, others, w.wedgeSize)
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
func (w *worker) addTriangle(triangle uint64, a int32, ab uint32, corners poly) {
	apexes := w.triangles(a, ab)
	w.bags[kRoof].addAll(triangle*w.arcSizes[arcSquare], w.shelved(a, ab, shelvedSquare), 1)
	w.bags[kBookPage].addPairs(triangle*w.wedgeSize, apexes, w.wedgeSize)
	w.bags[kClique4Ear].addAll(triangle*w.arcSizes[arcClique], w.shelved(a, ab, shelvedClique), 1)
	if len(corners) == 0 {
		return
	}
	w.bags[kClique4Far].addProduct(triangle*w.cornerSize, corners, apexes, w.wedgeSize)
	w.bags[kNearClique5Spine].addPairs(triangle*w.cornerSize, corners, w.cornerSize)
	s := w.shelves[4]
	for _, base := range s.bases[a][s.basesUpon[ab].lo:s.basesUpon[ab].hi] {
		if c, ok := w.neighbour(base.c); ok {
			clique := triangle*w.cornerSize + w.step(w.near[c])*w.linkSize*w.linkSize + uint64(base.links)
			w.bags[kNearClique5Side].addAll(clique*w.cornerSize, s.get(a, base.apexes), 1)
		}
	}
}

// loopPairs counts the shapes in which two paths of two steps join a to an
// earlier neighbour b. Their middles are anywhere (x, y) or neighbours (c, d).
//
//	kThetaMiddle: x and y     kDetourOpposite: c and x     kWheelHub: c and d
func (w *worker) loopPairs(a int32) {
	across, within := &w.racks[0], &w.racks[1]
	for _, c := range w.marked {
		if x := &w.reach[c.from]; x.passed > 1 { // the last spoke passed is a's own
			within.addSpokes(uint64(c.key)*w.linkSize, w.spokesTo(x)[:x.passed-1])
		}
	}
	across.sort()
	within.sort()
	for _, b := range across.filled {
		pair := w.step(w.near[a])*w.stepSize + w.step(w.near[b])
		anywhere := across.row(b)
		w.bags[kThetaMiddle].addPairs(pair*w.wedgeSize, anywhere, w.wedgeSize)
		if near := within.row(b); len(near) > 0 {
			w.bags[kDetourOpposite].addProduct(pair*w.cornerSize, near, anywhere, w.wedgeSize)
			w.bags[kWheelHub].addPairs(pair*w.cornerSize, near, w.cornerSize)
		}
	}
}
