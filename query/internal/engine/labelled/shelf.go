package labelled

import "orbitcat/query/internal/bulk"

// A shelf keeps the polys of one order that larger kernels are built from: for
// each vertex that is needed, its kernels and some polys for each of its arcs.
type shelf struct {
	terms    []poly // by vertex
	width    int    // kernels a vertex
	byVertex []span
	byArc    []span // at order 3 arcTriangle; at order 4 shelvedPerArc of them

	// At order 4: for each triangle, at its last vertex, the vertices that make
	// it a 4-clique. The triangles on an arc up are a span of its vertex's.
	bases     [][]base
	basesUpon []span
}

// The polys that the shelf of order 4 keeps for an arc.
const (
	shelvedSquare = iota
	shelvedClique
	shelvedDetour
	shelvedPerArc
)

// A base is a triangle a, b, c in falling order.
type base struct {
	c      int32
	links  uint32 // "ac bc"
	apexes span   // "ax x xc xb"
}

func newShelf(n *network, order, width int) *shelf {
	s := &shelf{terms: bulk.Make[poly](int(n.len())), width: width, byVertex: bulk.Make[span](int(n.len()) * width)}
	switch order {
	case 3:
		s.byArc = bulk.Make[span](len(n.arcs))
	case 4:
		s.byArc = bulk.Make[span](len(n.arcs) * shelvedPerArc)
		s.bases, s.basesUpon = bulk.Make[[]base](int(n.cores)), bulk.Make[span](len(n.arcs))
	}
	return s
}

func (s *shelf) get(v int32, at span) poly { return s.terms[v][at.lo:at.hi] }

// kernel returns v's kernel at some place in its order.
func (s *shelf) kernel(v int32, place int) poly { return s.get(v, s.byVertex[int(v)*s.width+place]) }

// steps returns the histogram of v's arcs, "vx x".
func (c *counter) steps(v int32) poly { return c.shelves[2].terms[v] }

// triangles returns "vx x xu" for the arc from v to u at some index.
func (c *counter) triangles(v int32, index uint32) poly {
	return c.shelves[3].get(v, c.shelves[3].byArc[index])
}

// shelved returns a poly of order 4 of the arc from v at some index.
func (c *counter) shelved(v int32, index uint32, which int) poly {
	return c.shelves[4].get(v, c.shelves[4].byArc[int(index)*shelvedPerArc+which])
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

// shelve counts the kernels of an order at v, and keeps them.
func (w *worker) shelve(v int32, order int) {
	s := w.shelves[order]
	w.stock = w.stock[:0]
	w.countKernels(v, order, func(kernel int, p poly) {
		s.byVertex[int(v)*s.width+w.kernels[kernel].place] = w.put(p)
	})
	if v < w.cores {
		switch order {
		case 3:
			w.shelveTriangles(s)
		case 4:
			w.shelveArcs(s)
		}
	}
	s.terms[v] = w.termSlab.keep(w.stock)
}

// put adds a poly to those of the vertex that is being shelved.
func (w *worker) put(p poly) span {
	w.stock = append(bulk.Grow(w.stock, len(p)), p...)
	return span{uint32(len(w.stock) - len(p)), uint32(len(w.stock))}
}

func (w *worker) shelveTriangles(s *shelf) {
	if len(w.ups) == 0 {
		return
	}
	rows := &w.racks[0]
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

func (w *worker) shelveArcs(s *shelf) {
	first := int(w.nodes[w.r].first)
	diamonds := &w.racks[0]
	diamonds.open(len(w.reach), w.wedgeSize*w.cornerSize)
	w.bases = w.bases[:0]
	for a := range int32(len(w.near)) {
		if w.ctx.Err() != nil {
			break
		}
		w.mark(w.spokesTo(&w.reach[a]))
		at := s.byArc[(first+int(a))*shelvedPerArc:]
		at[shelvedSquare] = w.put(w.squaresOn(a))
		at[shelvedClique] = w.put(w.cliquesOn(a))
		w.addDiamonds(diamonds, a)
		if w.near[a].to < w.r {
			s.basesUpon[first+int(a)] = w.addBases(a)
		}
	}
	s.bases[w.r] = w.baseSlab.keep(w.bases)
	diamonds.sort()
	for a := range int32(len(w.near)) {
		s.byArc[(first+int(a))*shelvedPerArc+shelvedDetour] = w.put(w.detoursOn(diamonds, a))
	}
}

// addBases records the triangles whose last two vertices are the centre and
// its marked neighbour b, if they lie in a 4-clique.
func (w *worker) addBases(b int32) span {
	start := uint32(len(w.bases))
	for _, c := range w.upFrom(b) {
		if apexes := w.corners(w.spokesTo(&w.reach[c.from])); len(apexes) > 0 {
			rc := w.near[c.from]
			links := uint64(rc.link)*w.linkSize + uint64(w.back[w.linkOf(c)])
			w.bases = append(w.bases, base{rc.to, uint32(links), w.put(apexes)})
		}
	}
	return span{start, uint32(len(w.bases))}
}
