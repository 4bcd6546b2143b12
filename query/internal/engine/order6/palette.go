package order6

import (
	"slices"

	"orbitcat/query/host"
)

// maxColours bounds the vertex colours that a host may use.
const maxColours = 16

// A palette holds the colours that a host uses.
type palette struct {
	vertices []uint16 // ascending
	edge     uint16
}

// paletteOf returns a host's palette, unless the host is directed, or uses several
// edge colours or too many vertex colours.
func paletteOf(h *host.Graph) (p palette, ok bool) {
	if h.Directed() {
		return p, false
	}
	if len(h.VertexLabels()) <= 1 && len(h.EdgeLabels()) <= 1 {
		return palette{[]uint16{0}, 1}, true
	}
	for v := range int32(h.Len()) {
		if place, used := slices.BinarySearch(p.vertices, h.Colour(v)); !used {
			p.vertices = slices.Insert(p.vertices, place, h.Colour(v))
		}
		if len(p.vertices) > maxColours {
			return p, false
		}
		if len(h.EdgeLabels()) <= 1 {
			continue
		}
		out, _ := h.Arcs(v)
		for _, colour := range out {
			if p.edge != 0 && p.edge != colour {
				return p, false
			}
			p.edge = colour
		}
	}
	p.edge = max(p.edge, 1)
	if len(p.vertices) == 0 {
		p.vertices = []uint16{0}
	}
	return p, true
}

func (p palette) placeOf(colour uint16) uint8 { return uint8(slices.Index(p.vertices, colour)) }
