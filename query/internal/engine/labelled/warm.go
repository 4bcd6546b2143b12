package labelled

// In a large host, a root's time goes in waiting for its neighbours' data. The
// loops here only read what the work is about to need. Their loads do not depend
// on each other, so the processor waits for many at once. The sums are kept only
// so that the compiler does not drop them.

const (
	warmArcs     = 64 // how many neighbours are read ahead
	warmTerms    = 64 // and how much of each one's polys
	termsPerLine = 4
	arcsPerLine  = 8
)

// warmShelf reads the kernels of the vertices that some arcs lead to.
func (c *centre) warmShelf(s *shelf, arcs []arc) {
	if !c.large {
		return
	}
	var polys [warmArcs]poly
	for i, a := range arcs {
		polys[i] = s.terms[a.to][:min(s.byVertex[int(a.to+1)*s.width-1].hi, warmTerms)]
	}
	sum := c.warmth
	for _, p := range polys[:len(arcs)] {
		for i := 0; i < len(p); i += termsPerLine {
			sum += p[i].key
		}
	}
	c.warmth = sum
}

// warmNear reads the start of the arcs of the centre's neighbours.
func (c *centre) warmNear() {
	if !c.large {
		return
	}
	sum, last := c.warmth, uint32(len(c.arcs)-1)
	for _, a := range c.near[:min(len(c.near), 4*warmArcs)] {
		first := c.nodes[a.to].first
		sum += uint64(c.arcs[first].to + c.arcs[min(first+arcsPerLine, last)].to)
	}
	c.warmth = sum
}
