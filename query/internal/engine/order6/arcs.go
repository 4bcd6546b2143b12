package order6

import (
	"sync/atomic"

	"orbitcat/query/internal/bulk"
)

// This file joins the arcs of a frame's domains to the host's, for the tables that
// have a cell for each of those.

// hostVertices returns the members of a domain as vertices of the host, perhaps in
// one of two pieces of scratch.
func (f *frame) hostVertices(d domain, scratch int) []uint32 {
	members := f.members(d)
	if parent := domainFacts[d].parent; parent != everywhere {
		outer, vertices := f.members(parent), bulk.Resize(f.scratch[scratch], len(members))
		for i, place := range members {
			vertices[i] = outer[place]
		}
		f.scratch[scratch] = vertices
		return vertices
	}
	return members
}

// hostArcs returns the host's arc for each arc of a domain. For the neighbours of
// a pivot, those are the arcs from it; for the common neighbours, from y.
func (f *frame) hostArcs(d domain) []uint32 {
	if f.located&(1<<d) != 0 {
		return f.onHost[d]
	}
	found := f.onHost[d][:0]
	switch fromX := f.rows[f.pivot[0]].first; {
	case d == nearX:
		found = appendRange(found, fromX, len(f.nearX))
	case d == linkX:
		for a, r := range f.arcsOf(d).rows {
			found = f.appendTriangles(found, fromX+uint32(a), int(r.end-r.first))
		}
	case d == common && !f.low:
		found = f.appendTriangles(found, fromX+f.pivot[1], f.size(common))
	case d == nearY && !f.low:
		found = appendRange(found, f.rows[f.y].first, f.size(nearY))
	case d == nearY, d == common:
		for _, v := range f.hostVertices(d, 0) {
			found = append(found, f.arc(f.y, v))
		}
	case d == wedges:
		for i, r := range f.arcsOf(d).rows {
			found = appendRange(found, f.rows[f.nearX[i]].first, int(r.end-r.first))
		}
	case d == withinBall:
		for _, r := range f.arcsOf(d).rows {
			found = appendRange(found, r.first, int(r.end-r.first))
		}
	case d == squares:
		if !f.hasTurned {
			f.turned, f.hasTurned = f.lookUp(f.turned[:0], f.endsOfWedges(), f.members(ball), f.nearX), true
		}
		found = appendRows(found, f.turned, f.arcsOf(d).rows, f.identity[:f.size(nearY)])
	case d == commonToX:
		found = appendRows(found, f.hostArcs(linkX), f.arcsOf(linkX).rows, f.members(common))
	case d == commonToReach:
		found = appendRows(found, f.hostArcs(wedges), f.arcsOf(wedges).rows, f.members(common))
	default:
		arcs := f.arcsOf(d) // before the scratch is in use
		found = f.lookUp(found, arcs, f.hostVertices(domainFacts[d].tails, 0), f.hostVertices(domainFacts[d].heads, 1))
	}
	f.onHost[d], f.located = found, f.located|1<<d
	return found
}

// appendTriangles appends the arcs from the head of an arc to the first so many of
// the vertices that make a triangle with it.
func (g *graph) appendTriangles(dst []uint32, arc uint32, size int) []uint32 {
	if size == 0 {
		return dst
	}
	head := g.heads[arc]
	first := g.rows[head].first
	for _, place := range g.links[head].row(g.opposite[arc] - first)[:size] {
		dst = append(dst, first+place)
	}
	return dst
}

func appendRange(dst []uint32, first uint32, size int) []uint32 {
	dst = bulk.Grow(dst, size)
	more := dst[len(dst):][:size]
	for i := range more {
		more[i] = first + uint32(i)
	}
	return dst[:len(dst)+size]
}

func appendRows(dst, all []uint32, rows []span, chosen []uint32) []uint32 {
	for _, i := range chosen {
		dst = append(dst, all[rows[i].first:rows[i].end]...)
	}
	return dst
}

// lookUp appends the host's arcs for those of an adjacency between some of its vertices.
func (f *frame) lookUp(dst []uint32, arcs *adjacency, tails, heads []uint32) []uint32 {
	for i, tail := range tails {
		for _, head := range arcs.row(uint32(i)) {
			dst = append(dst, f.arc(tail, heads[head]))
		}
	}
	return dst
}

// multiplyEnds sets each arc of a domain to a cell at its tail times one at its head.
func (m *machine) multiplyEnds(products, tails, heads []uint64, d domain) {
	arcs := m.arcsOf(d)
	if d == withinBall {
		placeLane(m.byVertex(1), heads, m.members(ball), 0, 1)
		heads = m.byVertex(1)
		defer clearLanes(heads, m.members(ball), 1)
	}
	for i, r := range arcs.rows {
		row := arcs.heads[r.first:r.end]
		own, tail := products[:len(row)], tails[i]
		products = products[len(row):]
		if tail == 0 {
			clear(own)
			continue
		}
		for j, head := range row {
			own[j] = tail * heads[head]
		}
	}
}

// credit adds a multiple of some cells to a sum on the host's arcs.
func (m *machine) credit(s *step, cells []uint64, factor uint64) {
	if factor == 0 {
		return
	}
	sums, arcs := m.credited[s.result], m.hostArcs(s.domain)
	if !s.back && s.domain != nearX && m.modulus == 0 {
		addMultipleAt(sums, arcs, cells, factor)
		return
	}
	for i, arc := range arcs {
		if s.back {
			arc = m.opposite[arc]
		}
		if amount := m.modulus.mul(cells[i], factor); s.domain != nearX {
			sums[arc] = m.modulus.reduce(sums[arc] + amount)
		} else if amount != 0 {
			atomic.AddUint64(&sums[arc], amount)
		}
	}
}
