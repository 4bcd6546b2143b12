package labelled

import (
	"context"

	"orbitcat/query/internal/bulk"
)

// markTriangles sets the graph's closes. In sparse hosts few arcs lie in a
// triangle, and to find those once, by arcs up alone, spares every root a scan
// of its other neighbours.
//
// A triangle is found from its last vertex r, which alone writes the marks of
// its links to earlier vertices, both ways.
func (c *counter) markTriangles(ctx context.Context) error {
	closes := bulk.Make[bool](len(c.ranked.arcs))
	_, err := c.eachVertex(ctx, 0, func(w *worker, r int32) error {
		if r >= w.cores || len(w.up(r)) < 2 {
			return nil
		}
		if w.slot == nil {
			w.slot = bulk.Make[int32](int(w.cores))
		}
		ups, slot := w.up(r), w.slot
		inTriangle := bulk.Zeroed(w.keys, len(ups)+1)
		for a, ra := range ups {
			found := int32(0)
			for _, ab := range w.up(ra.to) {
				b := slot[ab.to]
				inTriangle[b] = 1
				found |= b
			}
			if found != 0 {
				closes[int(w.nodes[r].first)+a], inTriangle[a+1] = true, 1
			}
			slot[ra.to] = int32(a + 1)
		}
		for a, ra := range ups {
			slot[ra.to] = 0
			if inTriangle[a+1] != 0 {
				closes[w.nodes[ra.to].first+uint32(w.arcTo(ra.to, r))] = true
			}
		}
		w.keys = inTriangle
		return nil
	})
	c.ranked.closes = closes
	return err
}
