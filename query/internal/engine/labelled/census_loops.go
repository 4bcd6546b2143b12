package labelled

import "orbitcat/query/internal/bulk"

// A census is one thread's bins and scratch. "Earlier" vertices have higher degrees.
type census struct {
	*worker
	cells  []uint64 // of all bins
	bins   []bin
	colour uint64 // of the root

	// links[linkEnds[a]:linkEnds[a+1]] are the root's neighbours that neighbour a is
	// joined to. Their keys are the links from them to a.
	links    []middle
	linkEnds []uint32
	wedgeOf  []uint32 // by neighbour: the first corner key of its path to the present pole plus 1, or 0
	reached  []int32  // the vertices whose hits are not zero
	hits     []uint32 // by vertex: the paths that lead there
	edges    accumulator
	terms    histogram
}

// visit counts all that is met from r.
func (c *census) visit(r int32) {
	c.colour = uint64(c.nodes[r].colour)
	var values [vertexHistograms]histogram
	var sizes [vertexHistograms]uint64
	for i, kernel := range [...]int{kRoot, kStep, c.cherry, c.path, kTriangle} {
		values[i], sizes[i] = c.kernelAt(r, kernel), c.sizes[kernel]
	}
	for i, f := range vertexProducts {
		c.bins[loopedBins+i].addProduct(c.colour*sizes[f[0]], values[f[0]], values[f[1]], sizes[f[1]])
	}
	if r >= c.cores {
		return
	}
	c.enter(r)
	c.lookAmong()
	c.loopEdges()
	c.enter(r)
	c.lookDown()
	c.loopSquaresDown()
	c.loopPentagonsDown()
	c.unfoldPentagons()
	if len(c.near) >= 3 {
		c.enter(r)
		c.lookPoles()
		c.loopPoles()
	}
}

// arcKey returns the signature of the root and one of its arcs.
func (c *census) arcKey(ra arc) uint64 { return c.colour*c.stepSize + c.step(ra) }

// lookAmong groups the paths of two steps that end at a neighbour of the root.
func (c *census) lookAmong() {
	c.lookUp()
	paths := c.paths[:0]
	for a, ra := range c.near {
		for _, b := range c.upFrom(int32(a)) {
			back := middle{int32(a), uint32(c.step(ra)*c.linkSize) + uint32(c.back[c.linkOf(b)])}
			paths = append(bulk.Grow(paths, 2), path{b, ra.to}, path{back, c.near[b.from].to})
		}
	}
	c.group(paths)
	c.links, c.linkEnds = bulk.Resize(c.links, len(paths)), append(c.linkEnds[:0], 0)
	for i, b := range c.middles {
		c.links[i] = middle{b.from, uint32(c.linkOf(b))}
	}
	for a := range c.near {
		c.linkEnds = append(c.linkEnds, c.endpoints[a].middles.hi)
	}
}

func (c *census) linksOf(a int32) []middle { return c.links[c.linkEnds[a]:c.linkEnds[a+1]] }

// loopEdges counts the shapes that fall apart at an edge of a triangle and, where the
// root is their last vertex, the cliques and the triangles with two apexes.
func (c *census) loopEdges() {
	values, first := &c.arcValues, c.nodes[c.r].first
	c.accumulators[kClique5].open(c.wedgeSize * c.stepSize * c.cornerSize * c.cornerSize * c.linkSize)
	for i, ra := range c.near {
		a, up := int32(i), ra.to < c.r
		apexes := c.middlesTo(&c.endpoints[a])
		if len(apexes) == 0 || c.ctx.Err() != nil {
			continue
		}
		tailed, diamonds := c.arcSums(arcTailed), c.arcSums(arcDiamondR)
		for _, b := range apexes {
			tailed.addAll(uint64(b.key)*c.stepSize, c.steps(c.near[b.from].to), 1)
			diamonds.addAll(uint64(b.key)*c.wedgeSize, c.triangles(c.r, first+uint32(b.from)), 1)
		}
		values[arcTailed], values[arcDiamondR] = c.drainArcSums(arcTailed), c.drainArcSums(arcDiamondR)
		values[arcTriangle], values[arcStepR], values[arcStepA] = c.wedgesTo(&c.endpoints[a]), c.steps(c.r), c.steps(ra.to)
		c.arcStore[arcBook] = appendSubsets(c.arcStore[arcBook][:0], one, values[arcTriangle], c.wedgeSize, 2)
		values[arcBook] = c.arcStore[arcBook]
		if up {
			c.mark(apexes)
			values[arcClique] = c.cliquesOn(a)
			c.bins[bClique4].addAll(c.arcKey(ra)*c.arcSizes[arcClique], values[arcClique], 1)
			for _, b := range c.upFrom(a) {
				triangle := c.arcKey(ra)*c.wedgeSize + uint64(b.key)
				c.bins[bNearClique5].addPairs(triangle*c.cornerSize, c.corners(c.middlesTo(&c.endpoints[b.from])), c.cornerSize)
			}
			c.loopCliques(a)
		}
		for j, f := range arcProducts {
			if up || !f.upOnly {
				c.bins[loopedBins+len(vertexProducts)+j].addProduct(c.arcKey(ra)*c.arcSizes[f.p], values[f.p], values[f.q], c.arcSizes[f.q])
			}
		}
	}
	c.terms = c.accumulators[kClique5].drain(c.terms[:0])
	c.bins[bClique5].addAll(c.colour*(uint64(len(c.bins[bClique5]))/c.colourSize), c.terms, 1)
}

// firstDown returns the place of the root's first neighbour that is later than it.
func (c *census) firstDown() int32 { return int32(len(c.up(c.r))) }

// later returns the place among v's arcs of the first that leads past the root, and the
// arcs in the 2-core from there on.
func (c *census) later(v int32) (place uint32, arcs []arc) {
	place = uint32(c.arcTo(v, c.r+1))
	return place, c.core(v)[place:]
}

// lookDown groups the paths of two steps on which the root is the earliest vertex.
func (c *census) lookDown() {
	paths := c.paths[:0]
	for a := c.firstDown(); int(a) < len(c.near); a++ {
		_, arcs := c.later(c.near[a].to)
		base := uint32(c.step(c.near[a]) * c.linkSize)
		paths = bulk.Grow(paths, len(arcs))
		for _, ax := range arcs {
			paths = append(paths, path{middle{a, base + uint32(ax.link)}, ax.to})
		}
	}
	c.group(paths)
}

// loopSquaresDown counts the 4-cycles whose earliest vertex is the root, bare, with a
// tail at each corner, and with a roof on each side.
//
//	r - b
//	|   |
//	a - x
func (c *census) loopSquaresDown() {
	size := c.arcSizes[arcSquare]
	for a := c.firstDown(); int(a) < len(c.near); a++ {
		ra, squares := c.near[a], c.arcSums(arcSquare)
		place, arcs := c.later(ra.to)
		for i, ax := range arcs {
			if x := c.shared(ax.to); x != nil {
				others, roofs := c.wedgesBut(x, ra, ax), c.triangles(ra.to, c.nodes[ra.to].first+place+uint32(i))
				squares.addAll(c.step(ax)*c.wedgeSize, others, 1)
				c.bins[bHouseOpposite].addProduct(c.arcKey(ra)*size+c.step(ax)*c.wedgeSize, others, roofs, c.wedgeSize)
			}
		}
		found, base := c.drainArcSums(arcSquare), c.arcKey(ra)*size
		c.bins[bSquare].addAll(base, found, 1)
		c.bins[bSquareTailAtRoot].addProduct(base, found, c.steps(c.r), c.stepSize)
		c.bins[bSquareTailBeside].addProduct(base, found, c.steps(ra.to), c.stepSize)
		c.bins[bHouseAtRoot].addProduct(base, found, c.triangles(c.r, c.nodes[c.r].first+uint32(a)), c.wedgeSize)
	}
	for i := range c.endpoints {
		if x := &c.endpoints[i]; x.middles.hi-x.middles.lo > 1 {
			c.terms = appendSubsets(c.terms[:0], term{c.poleKey(x), 1}, c.wedgesTo(x), c.wedgeSize, 2)
			c.bins[bSquareTailOpposite].addProduct(0, c.terms, c.steps(x.vertex), c.stepSize)
		}
	}
}

// poleKey returns the signature of the root and a vertex two steps away.
func (c *census) poleKey(x *endpoint) uint64 {
	return c.colour*c.colourSize + uint64(c.nodes[x.vertex].colour)
}

// loopPentagonsDown counts the closed walks of five steps that start at their earliest
// vertex, and do not come by it again.
func (c *census) loopPentagonsDown() {
	onward, size := &c.scratch, c.stepSize*c.wedgeSize
	onward.open(size)
	for i := range c.endpoints {
		x := &c.endpoints[i]
		if wedges := c.wedgesTo(x); len(wedges) > 0 {
			arcs := c.up(x.vertex)
			for len(arcs) > 0 && arcs[0].to <= c.r {
				arcs = arcs[1:]
			}
			c.addOnward(onward, arcs)
			c.terms = onward.drain(c.terms[:0])
			c.bins[bPentagon].addProduct(c.poleKey(x)*c.wedgeSize, wedges, c.terms, size)
		}
	}
}

// unfoldPentagons takes away the walks r, a, x, y, b that are no 5-cycles. Those are
// triangles with a tail, and of two kinds.
func (c *census) unfoldPentagons() {
	pentagons := c.bins[bPentagon]
	size, onward := uint64(len(pentagons))/c.colourSize, &c.scratch

	// y is a. The walks in which x is b as well are met from both ends, and count once.
	for a := c.firstDown(); int(a) < len(c.near); a++ {
		ra, triangles := c.near[a], c.wedgesTo(&c.endpoints[a])
		if len(triangles) == 0 {
			continue
		}
		walk := func(ax arc) uint64 {
			return c.colour*size + c.pentagon(ra, ax, arc{link: c.back[ax.link], colour: ra.colour})*c.wedgeSize
		}
		_, arcs := c.later(ra.to)
		for _, ax := range arcs {
			onward.add(c.step(ax), 1)
		}
		c.terms = onward.drain(c.terms[:0])
		for _, t := range c.terms {
			pentagons.addAll(walk(c.arcOf(t.key)), triangles, -t.n)
		}
		for _, b := range c.middlesTo(&c.endpoints[a]) {
			if b.from > a {
				pentagons[walk(arc{link: c.back[c.linkOf(b)], colour: c.near[b.from].colour})+uint64(b.key)]++
			}
		}
	}

	// b is a. These are taken away where that vertex is the root: for each earlier
	// neighbour, the triangles whose other vertices come after it.
	for b := int32(len(c.near)) - 1; b >= 0; b-- {
		rb := c.near[b]
		if rb.to < c.r {
			back := arc{link: c.back[rb.link], colour: uint16(c.colour)}
			for _, key := range onward.used[:onward.n] {
				pentagons[uint64(rb.colour)*size+c.foldedTriangle(back, uint64(key))] -= onward.counts[key]
			}
		}
		for _, a := range c.linksOf(b) {
			if a.from > b {
				onward.add(c.step(rb)*c.wedgeSize+c.step(c.near[a.from])*c.linkSize+uint64(a.key), 1)
			}
		}
	}
	c.terms = onward.drain(c.terms[:0])
}

// lookPoles groups the paths of two steps to the earlier vertices that three or more lead
// to. One of those avoids the root's first two neighbours, which may be hubs.
func (c *census) lookPoles() {
	const searchSteps = 8 // a search among a vertex's arcs costs as much as walking so many
	if c.hits == nil {
		c.hits = bulk.Make[uint32](int(c.cores))
	}
	paths, reached, hits := c.paths[:0], c.reached[:0], c.hits
	for a := int32(len(c.near)) - 1; a >= 0; a-- {
		ra := c.near[a]
		arcs, base := c.all(ra.to)[:c.arcTo(ra.to, c.r)], uint32(c.step(ra)*c.linkSize)
		if a < 2 && len(arcs) > searchSteps*len(reached) {
			for _, x := range reached {
				if place, ok := c.findArc(ra.to, x); ok {
					paths = append(paths, path{middle{a, base + uint32(arcs[place].link)}, x})
					hits[x]++
				}
			}
			continue
		}
		paths = bulk.Grow(paths, len(arcs))
		found := len(reached)
		reached = bulk.Grow(reached, len(arcs)+1)[:found+len(arcs)+1]
		for _, ax := range arcs {
			paths, reached[found] = append(paths, path{middle{a, base + uint32(ax.link)}, ax.to}), ax.to
			found += oneIf(hits[ax.to] == 0)
			hits[ax.to]++
		}
		reached = reached[:found]
	}
	kept := 0
	for _, p := range paths {
		paths[kept] = p
		kept += oneIf(hits[p.end] >= 3)
	}
	for _, x := range reached {
		hits[x] = 0
	}
	c.reached = reached
	c.group(paths[:kept])
}

// loopPoles counts the shapes in which the root and an earlier vertex x share three middles.
//
//	bTheta       bDetour      bWheel
//	   a            a            b
//	 /   \        / | \        / | \
//	r- b -x      r- b -x      r- a -x
//	 \   /        \   /        \ | /
//	   y            y            y
func (c *census) loopPoles() {
	c.wedgeOf = bulk.AtLeast(c.wedgeOf, len(c.near))
	c.edges.memory = &c.account
	c.edges.open(c.wedgeSize * c.cornerSize)
	c.grouper.open(c.cornerSize)
	for i := range c.endpoints {
		x := &c.endpoints[i]
		middles, wedges, poles := c.middlesTo(x), c.wedgesTo(x), c.poleKey(x)
		if len(middles) == 0 || i%256 == 0 && c.ctx.Err() != nil {
			continue
		}
		c.terms = appendSubsets(c.terms[:0], term{poles, 1}, wedges, c.wedgeSize, 3)
		c.bins[bTheta].addAll(0, c.terms, 1)
		for _, a := range middles {
			c.wedgeOf[a.from] = a.key*uint32(c.linkSize) + 1
		}
		for _, a := range middles {
			keys := c.keys[:cornersAmong(c.keys, c.linksOf(a.from), c.wedgeOf)]
			c.edges.addKeys(uint64(a.key)*c.cornerSize, keys)
			if len(keys) > 1 {
				c.grouper.addKeys(0, keys)
				c.terms = c.grouper.drain(c.terms[:0])
				c.bins[bWheel].addPairs((poles*c.wedgeSize+uint64(a.key))*c.cornerSize, c.terms, c.cornerSize)
			}
		}
		for _, a := range middles {
			c.wedgeOf[a.from] = 0
		}
		c.terms = c.edges.drain(c.terms[:0])
		for _, edge := range c.terms {
			detours, at := c.bins[bDetour], (poles*c.wedgeSize*c.cornerSize+edge.key)*c.wedgeSize
			detours.addAll(at, wedges, edge.n)
			// The third middle is neither end of the edge.
			detours[at+uint64(uint32(edge.key)/uint32(c.cornerSize))] -= edge.n
			detours[at+uint64(uint32(edge.key)%uint32(c.cornerSize)/uint32(c.linkSize))] -= edge.n
		}
	}
}

// cornersAmong lists the corner keys of those of a middle's links that come from
// other middles, and returns their number.
//
//go:noinline
func cornersAmong(keys []uint64, links []middle, wedgeOf []uint32) (count int) {
	for _, b := range links {
		wedge := wedgeOf[b.from]
		keys[count] = uint64(wedge + b.key - 1)
		count += oneIf(wedge != 0)
	}
	return count
}
