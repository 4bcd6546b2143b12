package match

// Marks put claims in numbers, for those who count instances without laying them. A
// mark is 0 for what does not fit. Two ways to lay a pattern on the same vertices are
// one instance just if they give each vertex, and each pair, the same mark.

// VertexMark returns the mark of a host vertex of some colour that stands for the pattern's v.
func (p *Pattern) VertexMark(v int, colour uint16) uint16 {
	if !p.Vertex(v, colour) {
		return 0
	}
	return p.mark(p.claim(p.matrix[v][v], false, colour))
}

// LinkMark returns the mark of arcs of these colours from u to v and back, with 0 for none.
func (p *Pattern) LinkMark(u, v int, out, in uint16) uint16 {
	if !p.Link(u, v, out, in) {
		return 0
	}
	return p.mark(p.claim(p.matrix[u][v], true, out))<<8 | p.mark(p.claim(p.matrix[v][u], true, in))
}

// mark numbers the claims from 1. Named labels go by the first demand that has them.
func (p *Pattern) mark(c claim) uint16 {
	if !c.covered {
		return 1
	}
	for u := 0; u < p.Order && c.named != nil; u++ {
		for v, d := range p.matrix[u][:p.Order] {
			if d.carriers == c.named {
				return uint16(3 + p.Order*u + v)
			}
		}
	}
	return 2
}
