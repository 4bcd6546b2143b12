package order6

import (
	"math/bits"

	"orbitcat/query/internal/bulk"
)

// maxLanes is the number of cells in a vector.
const maxLanes = 8

// push takes a bundle of pushes, which differ only in their tables. Where that
// pays, their cells are put side by side, so that each arc is followed once.
func (m *machine) push(bundle []step) {
	s := &bundle[0]
	arcs := m.arcsOf(s.arcs)
	from, to := len(m.registers[s.a]), m.size(s.domain)
	if len(bundle) > 1 && (!vectors || m.modulus != 0 || s.arcs == paths || arcs.arcs+4*len(arcs.rows) < from+to) {
		for i := range bundle {
			m.push(bundle[i : i+1])
		}
		return
	}
	lanes := 1 << bits.Len(uint(len(bundle)-1))
	cells, sums := m.registers[s.a], &m.packed[1]
	switch {
	case s.arcs == withinBall:
		cells = m.byVertex(lanes)
		for i := range bundle {
			placeLane(cells, m.registers[bundle[i].a], m.members(ball), i, lanes)
		}
	case s.arcs == paths && s.gathers && from < m.vertices():
		cells = m.byVertex(1)
		addMultipleAt(cells, m.members(far), m.registers[s.a], 1)
		defer clearLanes(cells, m.members(far), 1)
	case lanes > 1:
		cells = resize(&m.packed[0], from*lanes)
		for i := range bundle {
			interleave(cells, m.registers[bundle[i].a], i, lanes)
		}
	}
	if lanes == 1 {
		sums = &m.registers[s.result]
	}
	resize(sums, to*lanes)
	if s.arcs == paths && !s.gathers && to < m.vertices() {
		m.pushLanes(s, m.byVertex(1), cells, arcs, 1)
		drain(*sums, m.byVertex(1), arcs)
	} else {
		if !s.gathers {
			clear(*sums)
		}
		m.pushLanes(s, *sums, cells, arcs, lanes)
	}
	if s.arcs == withinBall {
		clearLanes(cells, m.members(ball), lanes)
	}
	m.modulus.reduceAll(*sums)
	for i := 0; lanes > 1 && i < len(bundle); i++ {
		extract(resize(&m.registers[bundle[i].result], to), *sums, i, lanes)
	}
}

// byVertex returns zeros for all vertices, which the caller must leave so.
func (m *machine) byVertex(lanes int) []uint64 {
	if len(m.zeros) < lanes*m.vertices() {
		m.zeros = bulk.Make[uint64](lanes * m.vertices())
	}
	return m.zeros
}

// pushLanes is gather or scatter, times the arcs' weights if the step has any.
// Without vectors there is one lane.
func (m *machine) pushLanes(s *step, sums, cells []uint64, arcs *adjacency, lanes int) {
	weights, weighted := m.registers[s.b], s.b != 0
	switch {
	case weighted && (m.modulus != 0 || !vectors):
		m.modulus.pushWeighted(sums, cells, weights, arcs, s.gathers)
	case weighted && s.gathers:
		gatherWeightedVectors(sums, cells, weights, arcs, lanes)
	case weighted:
		scatterWeightedVectors(cells, sums, weights, arcs, lanes)
	case vectors && s.gathers:
		gatherVectors(sums, cells, nil, arcs, lanes)
	case vectors:
		scatterVectors(cells, sums, nil, arcs, lanes)
	case s.gathers:
		gather(sums, cells, arcs)
	default:
		scatter(sums, cells, arcs)
	}
}

//go:noinline
func interleave(packed, cells []uint64, lane, lanes int) {
	for _, cell := range cells {
		packed[lane], lane = cell, lane+lanes
	}
}

//go:noinline
func extract(cells, packed []uint64, lane, lanes int) {
	for i := range cells {
		cells[i], lane = packed[lane], lane+lanes
	}
}

//go:noinline
func placeLane(packed, cells []uint64, places []uint32, lane, lanes int) {
	cells = cells[:len(places)]
	for i, place := range places {
		packed[int(place)*lanes+lane] = cells[i]
	}
}

//go:noinline
func clearLanes(packed []uint64, places []uint32, lanes int) {
	for lane := range lanes {
		for _, place := range places {
			packed[int(place)*lanes+lane] = 0
		}
	}
}

// drain moves the cell of each head to the first of its arcs.
//
//go:noinline
func drain(byArc, heads []uint64, arcs *adjacency) {
	for _, r := range arcs.rows {
		row := arcs.heads[r.first:r.end]
		own := byArc[:len(row)]
		byArc = byArc[len(row):]
		for j, head := range row {
			own[j], heads[head] = heads[head], 0
		}
	}
}
