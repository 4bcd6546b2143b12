package builder

import (
	"math/bits"
	"slices"
)

// join appends to dst the components after vertex v has come, with some neighbours.
func join(dst, components []uint8, v int, neighbours uint8) []uint8 {
	joined := uint8(1) << v
	for _, part := range components {
		if part&neighbours != 0 {
			joined |= part
		} else {
			dst = append(dst, part)
		}
	}
	return append(dst, joined)
}

// prepare sets the components of the vertices before v, and the colours that are
// worth trying for v.
func (w *walker) prepare(v int) *step {
	s := &w.steps[v]
	s.components = s.components[:0]
	for u := range v {
		var neighbours uint8
		for i := range u {
			if w.matrix[i][u]|w.matrix[u][i] != 0 {
				neighbours |= 1 << i
			}
		}
		s.components = join(s.components[:0], s.components, u, neighbours)
	}
	switch {
	case v == 0:
		s.colours[0] = w.colours
	case w.mustJoin(v):
		s.colours[0] = w.near(s.colours[0], s.components[0], 1)
		for _, part := range s.components[1:] {
			s.colours[1] = w.near(s.colours[1], part, 1)
			s.colours[0] = intersect(nil, s.colours[0], s.colours[1])
		}
	default:
		s.colours[0] = w.near(s.colours[0], 1<<v-1, w.order-v)
	}
	return s
}

// near returns, ascending and in dst's memory, the colours that a walk of 1 to
// steps edges can lead to from a set of vertices.
func (w *walker) near(dst []uint16, vertices uint8, steps int) []uint16 {
	dst = dst[:0]
	for ; vertices != 0; vertices &= vertices - 1 {
		u := bits.TrailingZeros8(vertices)
		dst = append(dst, w.from[w.matrix[u][u]].neighbours...)
	}
	for known := 0; ; steps-- {
		slices.Sort(dst)
		if dst = slices.Compact(dst); steps == 1 || len(dst) == known || len(dst) == len(w.colours) {
			return dst
		}
		known = len(dst)
		for _, c := range dst[:known] {
			dst = append(dst, w.from[c].neighbours...)
		}
	}
}

// connectable reports whether the vertices from v on can connect the components
// of the earlier ones, which have the given colours. One of them must touch the
// first component, and may as well be the next and have every edge that it can.
func (w *walker) connectable(colours [maxOrder]uint16, v int, components []uint8) bool {
	if len(components) == 1 || v == w.order {
		return len(components) == 1
	}
	for members := components[0]; members != 0; members &= members - 1 {
		for _, c := range w.from[colours[bits.TrailingZeros8(members)]].neighbours {
			var neighbours uint8
			for u, own := range colours[:v] {
				if _, adjacent := w.arcs(own, c); adjacent {
					neighbours |= 1 << u
				}
			}
			var room [maxOrder]uint8
			colours[v] = c
			if w.connectable(colours, v+1, join(room[:0], components, v, neighbours)) {
				return true
			}
		}
	}
	return false
}

// candidates returns a bound on the ways to add the last vertex.
func (w *walker) candidates() (sum float64) {
	last := w.order - 1
	for _, c := range w.prepare(last).colours[0] {
		ways := 1.0
		for u := range last {
			to, _ := w.arcs(w.matrix[u][u], c)
			ways *= float64(1 + len(to))
			if w.directed {
				from, _ := w.arcs(c, w.matrix[u][u])
				ways *= float64(1 + len(from))
			}
		}
		sum += float64(ways) // the conversion forbids a fused operation, so that every machine rounds alike
	}
	return sum
}
