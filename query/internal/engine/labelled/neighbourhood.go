package labelled

// A middle says that a neighbour b of the root r is joined to some vertex x.
type middle struct {
	from int32  // b's place among r's arcs
	key  uint32 // the wedge "rb b bx"
}

// An endpoint is a vertex x, other than r, and the ways to it from r in two steps.
type endpoint struct {
	vertex  int32
	middles span   // ascending
	wedges  span   // their histogram
	passed  uint32 // how many middles loopPaths has come by
}

// laneBits is the width of the counters that share a word where colours are few.
const laneBits = 16

// A neighbourhood is the view from one vertex r of the 2-core around it.
type neighbourhood struct {
	*graph
	r         int32
	near      []arc      // r's arcs in the 2-core
	slot      []int32    // by vertex, its place in endpoints plus 1
	endpoints []endpoint // first those in near, then those further off

	// From lookUp: the links among the neighbours, each at its later end.
	ups    []middle
	upArcs []uint32 // the arc from that end
	upEnds []uint32

	// From lookFar.
	middles []middle
	wedges  histogram
	paths   []path
	seen    []uint32 // by vertex: stamp if one path leads there, stamp+1 if more do
	stamp   uint32

	// From spareHub; kept is empty if no hub is spared.
	kept       []arc
	keptPlaces []uint32          // among the hub's arcs
	counted    map[uint64]uint64 // for addSparedPentagons

	marks      []uint32 // by neighbour, its link to the marked one plus 1
	lanes      []uint64 // by neighbour, if it is joined to the marked one, 1 in its colour's lane
	marked     []middle
	keys       []uint64
	prefetched uint64 // see prefetchKernels
	grouper    accumulator
	corner     histogram
	few        [64 / laneBits]term
	others     histogram
}

// enter makes r the root.
func (c *neighbourhood) enter(r int32) {
	if c.slot == nil {
		c.slot = make([]int32, c.cores)
	}
	c.mark(nil)
	for i := range c.endpoints {
		c.slot[c.endpoints[i].vertex] = 0
	}
	c.r, c.near, c.endpoints, c.kept = r, c.core(r), c.endpoints[:0], c.kept[:0]
	for i, a := range c.near {
		c.slot[a.to] = int32(i + 1)
		c.endpoints = append(c.endpoints, endpoint{vertex: a.to})
	}
	c.prefetchNear()
	if len(c.marks) < len(c.near) {
		c.marks, c.lanes = make([]uint32, 2*len(c.near)), make([]uint64, 2*len(c.near))
		c.keys = make([]uint64, 2*len(c.near))
	}
}

// neighbour returns the place of x among the root's arcs, if it has one.
func (c *neighbourhood) neighbour(x int32) (place int32, ok bool) {
	place = c.slot[x] - 1
	return place, uint32(place) < uint32(len(c.near))
}

// lookUp finds the triangles at the root.
func (c *neighbourhood) lookUp() {
	c.ups, c.upArcs, c.upEnds = c.ups[:0], c.upArcs[:0], append(c.upEnds[:0], 0)
	for a, ra := range c.near {
		if c.closes != nil && !c.closes[int(c.nodes[c.r].first)+a] {
			c.upEnds = append(c.upEnds, uint32(len(c.ups)))
			continue
		}
		first := c.nodes[ra.to].first
		for i, ab := range c.up(ra.to) {
			if b, ok := c.neighbour(ab.to); ok {
				c.ups = append(c.ups, middle{b, uint32(c.step(c.near[b])*c.linkSize) + uint32(c.back[ab.link])})
				c.upArcs = append(c.upArcs, first+uint32(i))
			}
		}
		c.upEnds = append(c.upEnds, uint32(len(c.ups)))
	}
}

// upFrom returns the earlier neighbours that neighbour a is joined to.
func (c *neighbourhood) upFrom(a int32) []middle { return c.ups[c.upEnds[a]:c.upEnds[a+1]] }

// linkOf returns the link from a middle's neighbour.
func (c *neighbourhood) linkOf(s middle) uint64 {
	return uint64(s.key) - c.step(c.near[s.from])*c.linkSize
}

// mark takes the middles to a neighbour a, for cornerKeys.
func (c *neighbourhood) mark(middles []middle) {
	for _, s := range c.marked {
		c.marks[s.from], c.lanes[s.from] = 0, 0
	}
	c.marked = append(c.marked[:0], middles...)
	for _, s := range middles {
		c.marks[s.from] = uint32(c.linkOf(s)) + 1
		c.lanes[s.from] = 1 << (laneBits * s.key & 63)
	}
}

// cornerKeys returns "rb b bx ba" for each b, among some middles to x, that is
// joined to the marked a. The result lasts until the next call.
func (c *neighbourhood) cornerKeys(middles []middle) []uint64 {
	keys, marks, links, n := c.keys, c.marks, c.linkSize, 0
	for _, s := range middles {
		m := uint64(marks[s.from])
		keys[n] = uint64(s.key)*links + m - 1
		if m != 0 {
			n++
		}
	}
	return keys[:n]
}

// corners returns the histogram of cornerKeys, which lasts until the next call.
func (c *neighbourhood) corners(middles []middle) histogram {
	if c.cornerSize <= 64/laneBits && len(middles) < 1<<laneBits {
		// There is one link label, so a corner's key is its colour.
		sum, lanes, n := uint64(0), c.lanes, 0
		for _, s := range middles {
			sum += lanes[s.from]
		}
		for colour := range c.cornerSize {
			c.few[n&3] = term{colour, sum & (1<<laneBits - 1)}
			if c.few[n&3].n != 0 {
				n++
			}
			sum >>= laneBits
		}
		return c.few[:n]
	}
	keys := c.cornerKeys(middles)
	if len(keys) == 0 {
		return nil
	}
	c.grouper.open(c.cornerSize)
	c.grouper.addKeys(0, keys)
	c.corner = c.grouper.drain(c.corner[:0])
	return c.corner
}

// addCorners adds the corners to an accumulator, with base added to their keys.
func (c *neighbourhood) addCorners(b *accumulator, base uint64, middles []middle) {
	if c.cornerSize <= 64/laneBits && len(middles) > 2 {
		b.addAll(base, c.corners(middles), 1)
	} else if len(middles) > 0 {
		b.addKeys(base, c.cornerKeys(middles))
	}
}

// before returns the middles from neighbours earlier than a.
func before(middles []middle, a int32) []middle {
	lo, hi := 0, len(middles)
	for lo < hi {
		if mid := (lo + hi) / 2; middles[mid].from < a {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return middles[:lo]
}
