package labelled

// loopPentagons counts kPentagon, by the link opposite the root.
//
//	  a - x
//	 /    |
//	r     |
//	 \    |
//	  b - y
//
// It lets a coincide with b or y. The pentagon then folds into a triangle with
// a tail, and a tail may leave the 2-core, which the root does not see. The
// two fold functions below add those maps.
func (w *worker) loopPentagons() {
	onward, size := &w.scratch, w.stepSize*w.wedgeSize
	onward.open(size)
	for i := range w.endpoints {
		x := &w.endpoints[i]
		wedges := w.wedgesTo(x)
		if len(wedges) == 0 {
			continue
		}
		w.addOnward(onward, w.up(x.vertex))
		w.product = onward.drain(w.product[:0])
		w.accumulators[kPentagon].addProduct(uint64(w.nodes[x.vertex].colour)*w.wedgeSize, wedges, w.product, size)
	}
	w.foldPentagonsInside()
	if w.spared(0) {
		w.addSparedPentagons()
	}
}

// addOnward adds, for each arc from x to some y, the paths from the root to y.
func (w *worker) addOnward(b *accumulator, arcs []arc) {
	slot, endpoints, wedges := w.slot, w.endpoints, w.wedges
	if b.hashed {
		for _, xy := range arcs {
			if y := slot[xy.to]; y != 0 {
				b.addAll(w.step(xy)*w.wedgeSize, w.wedgesTo(&endpoints[y-1]), 1)
			}
		}
		return
	}
	counts, used, held := b.counts, b.used, b.n
	colours, size := w.colourSize, w.wedgeSize
	for _, xy := range arcs {
		if y := slot[xy.to]; y != 0 {
			base, at := (uint64(xy.link)*colours+uint64(xy.colour))*size, endpoints[y-1].wedges
			for _, t := range wedges[at.lo:at.hi] {
				held = bump(counts, used, held, base+t.key, t.n)
			}
		}
	}
	b.n = held
}

// pentagon returns the start of a pentagon's signature, up to the colour of y.
func (w *worker) pentagon(ra, ax, xy arc) uint64 {
	return ((uint64(ax.colour)*w.stepSize+w.step(ra))*w.linkSize+uint64(ax.link))*w.stepSize + w.step(xy)
}

// foldPentagonsInside adds the maps in which y is a, and x is outside the 2-core.
func (w *worker) foldPentagonsInside() {
	for a, ra := range w.near {
		triangles := w.triangles(w.r, w.nodes[w.r].first+uint32(a))
		if len(triangles) == 0 || w.spared(int32(a)) {
			continue
		}
		for _, ax := range w.all(ra.to)[len(w.core(ra.to)):] {
			w.scratch.add(w.step(ax), 1)
		}
		w.product = w.scratch.drain(w.product[:0])
		for _, t := range w.product {
			ax := w.arcOf(t.key)
			start := w.pentagon(ra, ax, arc{link: w.back[ax.link], colour: ra.colour})
			w.accumulators[kPentagon].addAll(start*w.wedgeSize, triangles, t.n)
		}
	}
}

// foldPentagonsOutside adds the maps in which b is a, for a root outside the 2-core.
func (w *worker) foldPentagonsOutside(r int32) {
	for _, ra := range w.all(r) {
		for _, t := range w.kernelAt(ra.to, kTriangle) {
			w.accumulators[kPentagon].add(w.foldedTriangle(ra, t.key), t.n)
		}
	}
}

// foldedTriangle is folded for a triangle "ax x ay y yx".
func (w *worker) foldedTriangle(ra arc, key uint64) uint64 {
	return w.folded(ra, w.arcOf(key/w.wedgeSize), w.arcOf(key%w.wedgeSize/w.linkSize), uint16(key%w.linkSize))
}

// folded returns the signature of a pentagon in which b is a. It is the same
// with x and y swapped.
func (w *worker) folded(ra, ax, ay arc, yx uint16) uint64 {
	end := w.step(ra) * w.linkSize
	return min(
		w.pentagon(ra, ax, arc{link: w.back[yx], colour: ay.colour})*w.wedgeSize+end+uint64(ay.link),
		w.pentagon(ra, ay, arc{link: yx, colour: ax.colour})*w.wedgeSize+end+uint64(ax.link))
}
