package labelled

// A spoke says that a neighbour b of the centre r is joined to some vertex x.
type spoke struct {
	from int32  // b's place among r's arcs
	key  uint32 // the wedge "rb b bx"
}

// A reach is a vertex x, other than r, and the ways to it from r in two steps.
type reach struct {
	vertex int32
	spokes span   // ascending
	wedges span   // their histogram
	passed uint32 // how many spokes loopPaths has come by
}

// laneBits is the width of the counters that share a word where colours are few.
const laneBits = 16

// A centre is the view from one vertex r of the 2-core around it.
type centre struct {
	*network
	r     int32
	near  []arc   // r's arcs in the 2-core
	slot  []int32 // by vertex, its place in reach plus 1
	reach []reach // first those in near, then those further off

	// From lookUp: the links among the neighbours, each at its later end.
	ups    []spoke
	upArcs []uint32 // the arc from that end
	upEnds []uint32

	// From lookFar.
	spokes []spoke
	wedges poly
	paths  []path
	seen   []uint32 // by vertex: stamp if one path leads there, stamp+1 if more do
	stamp  uint32

	// From spareHub; kept is empty if no hub is spared.
	kept       []arc
	keptPlaces []uint32          // among the hub's arcs
	counted    map[uint64]uint64 // for addSparedPentagons

	marks   []uint32 // by neighbour, its link to the marked one plus 1
	lanes   []uint64 // by neighbour, if it is joined to the marked one, 1 in its colour's lane
	marked  []spoke
	keys    []uint64
	warmth  uint64 // see warmShelf
	grouper bag
	corner  poly
	few     [64 / laneBits]term
	others  poly
}

// enter makes r the centre.
func (c *centre) enter(r int32) {
	if c.slot == nil {
		c.slot = make([]int32, c.cores)
	}
	c.mark(nil)
	for i := range c.reach {
		c.slot[c.reach[i].vertex] = 0
	}
	c.r, c.near, c.reach, c.kept = r, c.core(r), c.reach[:0], c.kept[:0]
	for i, a := range c.near {
		c.slot[a.to] = int32(i + 1)
		c.reach = append(c.reach, reach{vertex: a.to})
	}
	c.warmNear()
	if len(c.marks) < len(c.near) {
		c.marks, c.lanes = make([]uint32, 2*len(c.near)), make([]uint64, 2*len(c.near))
		c.keys = make([]uint64, 2*len(c.near))
	}
}

// neighbour returns the place of x among the centre's arcs, if it has one.
func (c *centre) neighbour(x int32) (place int32, ok bool) {
	place = c.slot[x] - 1
	return place, uint32(place) < uint32(len(c.near))
}

// lookUp finds the triangles at the centre.
func (c *centre) lookUp() {
	c.ups, c.upArcs, c.upEnds = c.ups[:0], c.upArcs[:0], append(c.upEnds[:0], 0)
	for a, ra := range c.near {
		if c.closes != nil && !c.closes[int(c.nodes[c.r].first)+a] {
			c.upEnds = append(c.upEnds, uint32(len(c.ups)))
			continue
		}
		first := c.nodes[ra.to].first
		for i, ab := range c.up(ra.to) {
			if b, ok := c.neighbour(ab.to); ok {
				c.ups = append(c.ups, spoke{b, uint32(c.step(c.near[b])*c.linkSize) + uint32(c.back[ab.link])})
				c.upArcs = append(c.upArcs, first+uint32(i))
			}
		}
		c.upEnds = append(c.upEnds, uint32(len(c.ups)))
	}
}

// upFrom returns the earlier neighbours that neighbour a is joined to.
func (c *centre) upFrom(a int32) []spoke { return c.ups[c.upEnds[a]:c.upEnds[a+1]] }

// linkOf returns the link from a spoke's neighbour.
func (c *centre) linkOf(s spoke) uint64 { return uint64(s.key) - c.step(c.near[s.from])*c.linkSize }

// mark takes the spokes to a neighbour a, for cornerKeys.
func (c *centre) mark(spokes []spoke) {
	for _, s := range c.marked {
		c.marks[s.from], c.lanes[s.from] = 0, 0
	}
	c.marked = append(c.marked[:0], spokes...)
	for _, s := range spokes {
		c.marks[s.from] = uint32(c.linkOf(s)) + 1
		c.lanes[s.from] = 1 << (laneBits * s.key & 63)
	}
}

// cornerKeys returns "rb b bx ba" for each b, among some spokes to x, that is
// joined to the marked a. The result lasts until the next call.
func (c *centre) cornerKeys(spokes []spoke) []uint64 {
	keys, marks, links, n := c.keys, c.marks, c.linkSize, 0
	for _, s := range spokes {
		m := uint64(marks[s.from])
		keys[n] = uint64(s.key)*links + m - 1
		if m != 0 {
			n++
		}
	}
	return keys[:n]
}

// corners returns the histogram of cornerKeys, which lasts until the next call.
func (c *centre) corners(spokes []spoke) poly {
	if c.cornerSize <= 64/laneBits && len(spokes) < 1<<laneBits {
		// There is one link label, so a corner's key is its colour.
		sum, lanes, n := uint64(0), c.lanes, 0
		for _, s := range spokes {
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
	keys := c.cornerKeys(spokes)
	if len(keys) == 0 {
		return nil
	}
	c.grouper.open(c.cornerSize)
	c.grouper.addKeys(0, keys)
	c.corner = c.grouper.drain(c.corner[:0])
	return c.corner
}

// addCorners adds the corners to a bag, with base added to their keys.
func (c *centre) addCorners(b *bag, base uint64, spokes []spoke) {
	if c.cornerSize <= 64/laneBits && len(spokes) > 2 {
		b.addAll(base, c.corners(spokes), 1)
	} else if len(spokes) > 0 {
		b.addKeys(base, c.cornerKeys(spokes))
	}
}

// before returns the spokes from neighbours earlier than a.
func before(spokes []spoke, a int32) []spoke {
	lo, hi := 0, len(spokes)
	for lo < hi {
		if mid := (lo + hi) / 2; spokes[mid].from < a {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return spokes[:lo]
}
