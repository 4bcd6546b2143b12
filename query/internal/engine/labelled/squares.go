package labelled

import (
	"context"

	"orbitcat/catalogue/graphlet"
)

// A root finds its squares by scanning its neighbours' arcs, so a hub of degree
// d costs d² in all. Where that would dominate at order 4, each square is found
// once instead, from the corner opposite its earliest vertex, and is scattered to
// its four corners. That follows only arcs up, and the counters that it touches
// are mostly those of hubs, which stay in the cache. The price is to hold this
// one kernel for every vertex.

// scatterCost is the cost of a path in scattering, in paths scanned from a root.
const scatterCost = 5

// scatteringPays reports whether the squares are better scattered.
func (c *counter) scatteringPays() bool {
	n := c.ranked
	var scanning, scattering int64
	for v := range n.cores {
		degree := int64(len(n.core(v)))
		scanning += degree * degree
		scattering += degree * int64(len(n.up(v)))
	}
	if c.job.Vertices != nil && c.job.Kind != graphlet.Graphlet {
		scanning = 0
		for _, v := range c.job.Vertices {
			for _, a := range n.core(n.rank[v]) {
				scanning += int64(len(n.core(a.to)))
			}
		}
	}
	// A vertex's squares take a counter for each signature, or a term for each that occurs.
	bytes := min(8*int64(n.cores)*int64(min(c.sizes[kSquare], 1<<20)), 128*scattering)
	if c.sizes[kSquare] <= flatLimitPerVertex {
		bytes = 8 * int64(n.cores) * int64(c.sizes[kSquare])
	}
	return scanning > scatterCost*scattering && (c.job.Memory == 0 || c.held.Load()+bytes < c.job.Memory/4*3)
}

// privateHubs is the number of hubs for which each thread has an accumulator of its own,
// since all threads would otherwise queue for them.
const privateHubs = 1 << 12

func (c *counter) scatterSquares(ctx context.Context) error {
	c.squares = newVertexAccumulator(c.ranked.cores, c.sizes[kSquare], c.threads > 1)
	workers, err := c.eachVertex(ctx, scatterWeight, func(w *worker, v int32) error {
		if v < w.cores {
			w.scatterSquaresAt(v)
		}
		return nil
	})
	defer releaseAll(workers)
	for _, w := range workers {
		for v := int32(0); w.hubSquares != nil && v < w.hubSquares.vertices; v++ {
			w.product = w.hubSquares.terms(w.product[:0], v)
			c.squares.add(v, w.product, &w.termSlab)
		}
	}
	return err
}

func (w *worker) scatter(v int32, squares histogram) {
	if w.hubSquares == nil {
		w.hubSquares = newVertexAccumulator(min(privateHubs, w.cores/2), w.sizes[kSquare], false)
	}
	if v < w.hubSquares.vertices {
		w.hubSquares.add(v, squares, &w.termSlab)
	} else {
		w.squares.add(v, squares, &w.termSlab)
	}
}

// scatterSquaresAt scatters the squares r, a, x, b whose earliest vertex is x.
func (w *worker) scatterSquaresAt(r int32) {
	w.enter(r)
	w.lookShared(true)
	w.accumulators[kSquare].open(w.sizes[kSquare])
	w.loopSquares()
	w.product = w.accumulators[kSquare].drain(w.product[:0])
	if len(w.product) == 0 {
		return
	}
	w.scatter(r, w.product)

	colour, sides := w.nodes[r].colour, &w.rowSums[0]
	sides.open(len(w.near), w.arcSizes[arcSquare])
	for i := range w.endpoints {
		x := &w.endpoints[i]
		if x.middles.hi-x.middles.lo < 2 {
			continue
		}
		for _, s := range w.middlesTo(x) {
			ax := arc{link: uint16(w.linkOf(s)), colour: w.nodes[x.vertex].colour}
			sides.addAll(sides.base(s.from)+w.step(ax)*w.wedgeSize, w.wedgesBut(x, w.near[s.from], ax), 1)
		}
		back := w.others[:0]
		for _, t := range w.wedgesTo(x) {
			ra, ax := w.splitWedge(t.key)
			back = append(back, term{w.wedge(w.back[ax], ra.colour, w.back[ra.link]), t.n})
		}
		w.others = back
		w.product = appendSubsets(w.product[:0], term{uint64(colour), 1}, back, w.wedgeSize, 2)
		w.scatter(x.vertex, w.product)
	}
	sides.sort()
	for _, a := range sides.filled[:min(len(sides.filled), prefetchArcs)] {
		w.prefetched += w.squares.prefetch(w.near[a].to)
	}
	for _, a := range sides.filled {
		ra, row := w.near[a], sides.row(a)
		for i, t := range row { // from "ax x rb b bx" to "b ar r rb ax x xb"
			ax := w.arcOf(t.key / w.wedgeSize)
			rb, bx := w.splitWedge(t.key % w.wedgeSize)
			byR, byX := w.wedge(w.back[ra.link], colour, rb.link), w.wedge(ax.link, ax.colour, w.back[bx])
			row[i].key = (uint64(rb.colour)*w.wedgeSize+byR)*w.wedgeSize + byX
		}
		w.scatter(ra.to, row)
	}
}

func (n *graph) wedge(in, colour, out uint16) uint64 {
	return n.step(arc{link: in, colour: colour})*n.linkSize + uint64(out)
}

func (n *graph) splitWedge(key uint64) (in arc, out uint16) {
	return n.arcOf(key / n.linkSize), uint16(key % n.linkSize)
}
