package labelled

import "slices"

// If every neighbour of a hub of degree d walked the hub's arcs, that would cost
// d². A root whose first neighbour h outweighs all else around it spares that
// hub: it keeps only the arcs from h that lead back to the root, to one of its
// neighbours, or to where another path ends too. Pentagons alone need the rest,
// and take them from the hub's histograms.

// sparingCost is the cost of a step in sparing a hub, in arcs of the hub
// walked. Tests set it to 0, so that every root spares its first neighbour.
var sparingCost = 4

// sparingPays reports whether the first neighbour is better spared.
func (c *neighbourhood) sparingPays() bool {
	hub := c.near[0].to
	budget := len(c.core(hub)) - 8*sparingCost
	for _, ra := range c.near[1:] {
		for _, ax := range c.core(ra.to) {
			budget -= sparingCost
			if ax.to != hub && ax.to != c.r {
				budget -= sparingCost * len(c.core(ax.to))
			}
			if budget < 0 {
				return false
			}
		}
	}
	return true
}

// spareHub chooses the arcs to keep.
func (c *neighbourhood) spareHub() {
	hub, places := c.near[0].to, c.keptPlaces[:0]
	keep := func(x int32) {
		if place, ok := c.findArc(hub, x); ok {
			places = append(places, uint32(place))
		}
	}
	keep(c.r)
	for _, ra := range c.near[1:] {
		keep(ra.to)
		for _, ax := range c.core(ra.to) {
			keep(ax.to)
		}
	}
	slices.Sort(places)
	c.keptPlaces, c.kept = slices.Compact(places), c.kept[:0]
	for _, place := range c.keptPlaces {
		c.kept = append(c.kept, c.all(hub)[place])
	}
}

func (c *neighbourhood) spared(a int32) bool { return a == 0 && len(c.kept) > 0 }

// onward returns the arcs to walk from the neighbour at place a, ascending.
func (c *neighbourhood) onward(a int32) []arc {
	if c.spared(a) {
		return c.kept
	}
	return c.core(c.near[a].to)
}

// onwardIndex returns the index in the graph of the i-th arc of onward(a).
func (c *neighbourhood) onwardIndex(a int32, i int) uint32 {
	if c.spared(a) {
		i = int(c.keptPlaces[i])
	}
	return c.nodes[c.near[a].to].first + uint32(i)
}

// isKept reports whether an arc from the spared hub to x would have been kept.
func (c *neighbourhood) isKept(x int32) bool { return c.slot[x] != 0 || x == c.r }

// addSparedPentagons adds the pentagons r, h, x, y, b whose arc from the hub h
// to x was not kept. Either y is h, or b is, or neither.
func (w *worker) addSparedPentagons() {
	rh, pentagons := w.near[0], &w.accumulators[kPentagon]
	if w.counted == nil {
		w.counted = map[uint64]uint64{}
	}
	// rest returns a term's count less what has been counted under its key.
	rest := func(key, n uint64) uint64 {
		taken := min(n, w.counted[key])
		if taken > 0 {
			w.counted[key] -= taken
		}
		return n - taken
	}

	clear(w.counted)
	for _, hx := range w.kept {
		w.counted[w.step(hx)]++
	}
	for _, t := range w.steps(rh.to) {
		if hx, n := w.arcOf(t.key), rest(t.key, t.n); n > 0 {
			start := w.pentagon(rh, hx, arc{link: w.back[hx.link], colour: rh.colour})
			pentagons.addAll(start*w.wedgeSize, w.wedgesTo(&w.endpoints[0]), n)
		}
	}

	clear(w.counted)
	for _, hx := range w.kept {
		for _, xy := range w.up(hx.to) {
			if !w.isKept(xy.to) {
				continue
			}
			if place, ok := w.findArc(rh.to, xy.to); ok {
				w.counted[w.folded(rh, hx, w.all(rh.to)[place], w.back[xy.link])]++
			}
		}
	}
	for _, t := range w.kernelAt(rh.to, kTriangle) {
		key := w.foldedTriangle(rh, t.key)
		if n := rest(key, t.n); n > 0 {
			pentagons.add(key, n)
		}
	}

	for i := 1; i < len(w.endpoints); i++ {
		y := &w.endpoints[i]
		middles := w.middlesTo(y)
		if len(middles) > 0 && middles[0].from == 0 {
			middles = middles[1:]
		}
		if len(middles) == 0 {
			continue
		}
		for _, yx := range w.core(y.vertex) {
			if place, ok := w.findArc(rh.to, yx.to); ok && !w.isKept(yx.to) {
				xy := arc{link: w.back[yx.link], colour: w.nodes[y.vertex].colour}
				start := w.pentagon(rh, w.all(rh.to)[place], xy) * w.wedgeSize
				for _, s := range middles {
					pentagons.add(start+uint64(s.key), 1)
				}
			}
		}
	}
}
