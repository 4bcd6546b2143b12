package labelled

// In a large host, a root's time goes in waiting for its neighbours' data. The
// loops here only read what the work is about to need. Their loads do not depend
// on each other, so the processor waits for many at once. The sums are kept only
// so that the compiler does not drop them.

const (
	prefetchArcs  = 64 // how many neighbours are read ahead
	prefetchTerms = 64 // and how much of each one's histograms
	termsPerLine  = 4
	arcsPerLine   = 8
)

// prefetchKernels reads the kernels of the vertices that some arcs lead to.
func (c *neighbourhood) prefetchKernels(s *kernelTable, arcs []arc) {
	if !c.large {
		return
	}
	var histograms [prefetchArcs]histogram
	for i, a := range arcs {
		histograms[i] = s.terms[a.to][:min(s.byVertex[int(a.to+1)*s.width-1].hi, prefetchTerms)]
	}
	sum := c.prefetched
	for _, p := range histograms[:len(arcs)] {
		for i := 0; i < len(p); i += termsPerLine {
			sum += p[i].key
		}
	}
	c.prefetched = sum
}

// prefetchNear reads the start of the arcs of the root's neighbours.
func (c *neighbourhood) prefetchNear() {
	if !c.large {
		return
	}
	sum, last := c.prefetched, uint32(len(c.arcs)-1)
	for _, a := range c.near[:min(len(c.near), 4*prefetchArcs)] {
		first := c.nodes[a.to].first
		sum += uint64(c.arcs[first].to + c.arcs[min(first+arcsPerLine, last)].to)
	}
	c.prefetched = sum
}
