package labelled

import (
	"context"
	"sync"

	"orbitcat/catalogue/graphlet"
)

// A root finds its squares by scanning its neighbours' arcs, so a hub of degree
// d costs d² in all. Where that would dominate at order 4, each square is found
// once instead, from its earliest vertex, which scans only later ones (Chiba and
// Nishizeki 1985), and is dealt out to its four corners. The price is to hold
// this one kernel for every vertex.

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

func (c *counter) dealSquares(ctx context.Context) error {
	c.squares = make([]tab, c.net.cores)
	_, err := c.eachVertex(ctx, true, func(w *worker, v int32) error {
		if len(w.core(v)) > len(w.up(v))+1 {
			w.dealSquaresAt(v)
		}
		return nil
	})
	return err
}

// dealSquaresAt deals out the squares r, a, x, b whose earliest vertex is r.
func (w *worker) dealSquaresAt(r int32) {
	w.enter(r)
	w.lookBeyond(r)
	w.bags[kSquare].open(w.sizes[kSquare])
	w.loopSquares()
	w.product = w.bags[kSquare].drain(w.product[:0])
	if len(w.product) == 0 {
		return
	}
	w.squares[r].add(w.product)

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
		w.squares[x.vertex].add(w.product)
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
		w.squares[ra.to].add(row)
	}
}

func (n *network) wedge(in, colour, out uint16) uint64 {
	return n.step(arc{link: in, colour: colour})*n.linkSize + uint64(out)
}

func (n *network) splitWedge(key uint64) (in arc, out uint16) {
	return n.arcOf(key / n.linkSize), uint16(key % n.linkSize)
}

// A tab is a small hash table of terms that many goroutines add to.
type tab struct {
	mu    sync.Mutex
	slots []term
	held  int
}

func (t *tab) add(p poly) {
	t.mu.Lock()
	for _, x := range p {
		if 4*t.held >= 3*len(t.slots) {
			old := t.slots
			t.slots, t.held = make([]term, max(4, 2*len(old))), 0
			for _, y := range old {
				if y.n != 0 {
					t.insert(y)
				}
			}
		}
		t.insert(x)
	}
	t.mu.Unlock()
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

func (t *tab) addTo(b *bag) {
	for _, x := range t.slots {
		if x.n != 0 {
			b.add(x.key, x.n)
		}
	}
}
