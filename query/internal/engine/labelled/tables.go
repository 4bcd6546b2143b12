package labelled

import "orbitcat/query/internal/bulk"

// A kernelTable keeps the histograms of one order that larger kernels are built from: for
// each vertex that is needed, its kernels and some histograms for each of its arcs.
type kernelTable struct {
	terms    []histogram // by vertex
	width    int         // kernels a vertex
	byVertex []span
	byArc    []span // at order 3 arcTriangle; at order 4 storedPerArc of them

	// At order 4: for each triangle, at its last vertex, the vertices that make
	// it a 4-clique. The triangles on an arc up are a span of its vertex's.
	bases     [][]base
	basesUpon []span
}

// The histograms that the table of order 4 keeps for an arc.
const (
	storedSquare = iota
	storedClique
	storedDetour
	storedPerArc
)

// A base is a triangle a, b, c in falling order.
type base struct {
	c      int32
	links  uint32 // "ac bc"
	apexes span   // "ax x xc xb"
}

func newKernelTable(n *graph, order, width int) *kernelTable {
	s := &kernelTable{terms: bulk.Make[histogram](int(n.len())), width: width, byVertex: bulk.Make[span](int(n.len()) * width)}
	switch order {
	case 3:
		s.byArc = bulk.Make[span](len(n.arcs))
	case 4:
		s.byArc = bulk.Make[span](len(n.arcs) * storedPerArc)
		s.bases, s.basesUpon = bulk.Make[[]base](int(n.cores)), bulk.Make[span](len(n.arcs))
	}
	return s
}

func (s *kernelTable) get(v int32, at span) histogram { return s.terms[v][at.lo:at.hi] }

// kernel returns v's kernel at some place in its order.
func (s *kernelTable) kernel(v int32, place int) histogram {
	return s.get(v, s.byVertex[int(v)*s.width+place])
}

// steps returns the histogram of v's arcs, "vx x".
func (c *counter) steps(v int32) histogram { return c.tables[2].terms[v] }

// triangles returns "vx x xu" for the arc from v to u at some index.
func (c *counter) triangles(v int32, index uint32) histogram {
	return c.tables[3].get(v, c.tables[3].byArc[index])
}

// stored returns a histogram of order 4 of the arc from v at some index.
func (c *counter) stored(v int32, index uint32, which int) histogram {
	return c.tables[4].get(v, c.tables[4].byArc[int(index)*storedPerArc+which])
}

// A slab hands out short slices without an allocation for each.
type slab[T any] []T

// take returns n zeros.
func (s *slab[T]) take(n int) []T {
	if n > cap(*s)-len(*s) {
		*s = bulk.Make[T](max(n, min(4*cap(*s)+256, 1<<18)))[:0]
	}
	*s = (*s)[:len(*s)+n]
	return (*s)[len(*s)-n : len(*s) : len(*s)]
}

// keep returns a copy of x.
func (s *slab[T]) keep(x []T) []T { return append(s.take(len(x))[:0], x...) }

// store counts the kernels of an order at v, and keeps them.
func (w *worker) store(v int32, order int) {
	s := w.tables[order]
	w.pending = w.pending[:0]
	w.countKernels(v, order, func(kernel int, p histogram) {
		s.byVertex[int(v)*s.width+w.kernels[kernel].place] = w.put(p)
	})
	if v < w.cores {
		switch order {
		case 3:
			w.storeTriangles(s)
		case 4:
			w.storeArcs(s)
		}
	}
	w.keep(len(w.pending) * termBytes)
	s.terms[v] = w.termSlab.keep(w.pending)
}

// put adds a histogram to those of the vertex that is being stored.
func (w *worker) put(p histogram) span {
	w.pending = append(bulk.Grow(w.pending, len(p)), p...)
	return span{uint32(len(w.pending) - len(p)), uint32(len(w.pending))}
}

func (w *worker) storeTriangles(s *kernelTable) {
	if len(w.ups) == 0 {
		return
	}
	rows := &w.rowSums[0]
	rows.open(len(w.near), w.wedgeSize)
	for a, ra := range w.near {
		for _, b := range w.upFrom(int32(a)) {
			rows.add(rows.base(int32(a))+uint64(b.key), 1)
			rows.add(rows.base(b.from)+w.step(ra)*w.linkSize+uint64(w.back[w.linkOf(b)]), 1)
		}
	}
	rows.sort()
	for _, a := range rows.filled {
		s.byArc[w.nodes[w.r].first+uint32(a)] = w.put(rows.row(a))
	}
}

func (w *worker) storeArcs(s *kernelTable) {
	first := int(w.nodes[w.r].first)
	diamonds := &w.rowSums[0]
	diamonds.open(len(w.endpoints), w.wedgeSize*w.cornerSize)
	w.bases = w.bases[:0]
	for a := range int32(len(w.near)) {
		if w.ctx.Err() != nil {
			break
		}
		w.mark(w.middlesTo(&w.endpoints[a]))
		at := s.byArc[(first+int(a))*storedPerArc:]
		at[storedSquare] = w.put(w.squaresOn(a))
		at[storedClique] = w.put(w.cliquesOn(a))
		w.addDiamonds(diamonds, a)
		if w.near[a].to < w.r {
			s.basesUpon[first+int(a)] = w.addBases(a)
		}
	}
	s.bases[w.r] = w.baseSlab.keep(w.bases)
	diamonds.sort()
	for a := range int32(len(w.near)) {
		s.byArc[(first+int(a))*storedPerArc+storedDetour] = w.put(w.detoursOn(diamonds, a))
	}
}

// addBases records the triangles whose last two vertices are the root and
// its marked neighbour b, if they lie in a 4-clique.
func (w *worker) addBases(b int32) span {
	start := uint32(len(w.bases))
	for _, c := range w.upFrom(b) {
		if apexes := w.corners(w.middlesTo(&w.endpoints[c.from])); len(apexes) > 0 {
			rc := w.near[c.from]
			links := uint64(rc.link)*w.linkSize + uint64(w.back[w.linkOf(c)])
			w.bases = append(w.bases, base{rc.to, uint32(links), w.put(apexes)})
		}
	}
	return span{start, uint32(len(w.bases))}
}
