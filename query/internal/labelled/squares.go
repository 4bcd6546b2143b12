package labelled

import (
	"context"
	"sync"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/bulk"
)

// A root finds its squares by scanning its neighbours' arcs, so a hub of degree
// d costs d² in all. Where that would dominate at order 4, each square is found
// once instead, from the corner opposite its earliest vertex, and is dealt out to
// its four corners. That follows only arcs up, and the counters that it touches
// are mostly those of hubs, which stay in the cache. The price is to hold this
// one kernel for every vertex.

// dealingCost is the cost of a path in dealing, in paths scanned from a root.
const dealingCost = 5

// dealingPays reports whether the squares are better dealt out.
func (c *counter) dealingPays() bool {
	n := c.net
	var scanning, dealing int64
	for v := range n.cores {
		degree := int64(len(n.core(v)))
		scanning += degree * degree
		dealing += degree * int64(len(n.up(v)))
	}
	if c.job.Vertices != nil && c.job.Kind != graphlet.Graphlet {
		scanning = 0
		for _, v := range c.job.Vertices {
			for _, a := range n.core(n.rank[v]) {
				scanning += int64(len(n.core(a.to)))
			}
		}
	}
	return scanning > dealingCost*dealing
}

// privateTabs is the number of hubs for which each thread has tabs of its own,
// since all threads would otherwise queue for them.
const privateTabs = 1 << 12

func (c *counter) dealSquares(ctx context.Context) error {
	c.squares = bulk.Make[sharedTab](int(c.net.cores))
	workers, err := c.eachVertex(ctx, true, func(w *worker, v int32) error {
		if v < w.cores {
			w.dealSquaresAt(v)
		}
		return nil
	})
	for _, w := range workers {
		for v := range w.hubSquares {
			c.squares[v].add(w.hubSquares[v].terms(nil), &w.termSlab)
		}
	}
	return err
}

func (w *worker) deal(v int32, squares poly) {
	if w.hubSquares == nil {
		w.hubSquares = make([]tab, min(privateTabs, w.cores/2))
	}
	if int(v) < len(w.hubSquares) {
		w.hubSquares[v].add(squares, &w.termSlab)
		return
	}
	t := &w.squares[v]
	t.mu.Lock()
	t.add(squares, &w.termSlab)
	t.mu.Unlock()
}

// dealSquaresAt deals out the squares r, a, x, b whose earliest vertex is x.
func (w *worker) dealSquaresAt(r int32) {
	w.enter(r)
	w.lookShared(true)
	w.bags[kSquare].open(w.sizes[kSquare])
	w.loopSquares()
	w.product = w.bags[kSquare].drain(w.product[:0])
	if len(w.product) == 0 {
		return
	}
	w.deal(r, w.product)

	colour, sides := w.nodes[r].colour, &w.racks[0]
	sides.open(len(w.near), w.arcSizes[arcSquare])
	for i := range w.reach {
		x := &w.reach[i]
		if x.spokes.hi-x.spokes.lo < 2 {
			continue
		}
		for _, s := range w.spokesTo(x) {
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
		w.deal(x.vertex, w.product)
	}
	sides.sort()
	for _, a := range sides.filled {
		ra, row := w.near[a], sides.row(a)
		for i, t := range row { // from "ax x rb b bx" to "b ar r rb ax x xb"
			ax := w.arcOf(t.key / w.wedgeSize)
			rb, bx := w.splitWedge(t.key % w.wedgeSize)
			byR, byX := w.wedge(w.back[ra.link], colour, rb.link), w.wedge(ax.link, ax.colour, w.back[bx])
			row[i].key = (uint64(rb.colour)*w.wedgeSize+byR)*w.wedgeSize + byX
		}
		w.deal(ra.to, row)
	}
}

func (n *network) wedge(in, colour, out uint16) uint64 {
	return n.step(arc{link: in, colour: colour})*n.linkSize + uint64(out)
}

func (n *network) splitWedge(key uint64) (in arc, out uint16) {
	return n.arcOf(key / n.linkSize), uint16(key % n.linkSize)
}

type sharedTab struct {
	mu sync.Mutex
	tab
}

// A tab is a small hash table of terms.
type tab struct {
	slots []term
	held  int
}

func (t *tab) add(p poly, memory *slab[term]) {
	for _, x := range p {
		if 4*t.held >= 3*len(t.slots) {
			old := t.slots
			t.slots, t.held = memory.take(max(8, 2*len(old))), 0
			for _, y := range old {
				if y.n != 0 {
					t.insert(y)
				}
			}
		}
		t.insert(x)
	}
}

func (t *tab) insert(x term) {
	mask := uint64(len(t.slots) - 1)
	i := x.key * 0x9e3779b97f4a7c15 >> 32 & mask
	for t.slots[i].n != 0 && t.slots[i].key != x.key {
		i = (i + 1) & mask
	}
	if t.slots[i].n == 0 {
		t.held++
	}
	t.slots[i] = term{x.key, t.slots[i].n + x.n}
}

// terms appends the terms.
func (t *tab) terms(dst poly) poly {
	for _, x := range t.slots {
		if x.n != 0 {
			dst = append(dst, x)
		}
	}
	return dst
}
