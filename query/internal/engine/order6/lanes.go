package order6

import "math/bits"

// maxLanes is the number of cells in a vector.
const maxLanes = 8

// push takes a bundle of pushes, which differ only in their tables. Where that
// pays, their cells are put side by side, so that each arc is followed once.
func (m *machine) push(bundle []step) {
	s := &bundle[0]
	arcs, heads := m.arcsOf(s.arcs), m.size(domainFacts[s.arcs].heads)
	from, to := len(arcs.rows), heads
	if s.gathers {
		from, to = to, from
	}
	if len(bundle) == 1 || !vectors || m.modulus != 0 || arcs.arcs+4*len(arcs.rows) < from+to {
		for i := range bundle {
			result := &m.registers[bundle[i].result]
			m.pushLanes(s, resize(result, to), m.registers[bundle[i].a], arcs, 1)
			m.modulus.reduceAll(m.narrow(&bundle[i], result))
		}
		return
	}
	lanes := 1 << bits.Len(uint(len(bundle)-1))
	cells, sums := resize(&m.packed[0], from*lanes), resize(&m.packed[1], to*lanes)
	for i := range bundle {
		interleave(cells, m.registers[bundle[i].a], i, lanes)
	}
	m.pushLanes(s, sums, cells, arcs, lanes)
	for i := range bundle {
		result := &m.registers[bundle[i].result]
		if s.arcs == paths && bundle[i].domain == ball {
			pickLane(resize(result, m.size(ball)), sums, m.ballInFar(), i, lanes)
		} else {
			extract(resize(result, to), sums, i, lanes)
		}
	}
}

// narrow returns the result of a push, without the cells of far if it stays within the ball.
func (m *machine) narrow(s *step, result *[]uint64) []uint64 {
	if s.arcs == paths && s.domain == ball {
		pick(resize(&m.packed[0], m.size(ball)), *result, m.ballInFar())
		copy(resize(result, m.size(ball)), m.packed[0])
	}
	return *result
}

// pushLanes sets each of the sums to the total of the cells at its neighbours,
// times the arcs' weights if the step has any. Without vectors there is one lane.
func (m *machine) pushLanes(s *step, sums, cells []uint64, arcs *adjacency, lanes int) {
	weights, weighted := m.registers[s.b], s.b != 0
	if !s.gathers {
		clear(sums)
	}
	switch {
	case weighted && (m.modulus != 0 || !vectors):
		m.modulus.pushWeighted(sums, cells, weights, arcs, s.gathers)
	case weighted && s.gathers:
		gatherWeightedVectors(sums, cells, arcs, lanes, weights)
	case weighted:
		scatterWeightedVectors(cells, sums, arcs, lanes, weights)
	case vectors && s.gathers:
		gatherVectors(sums, cells, arcs, lanes)
	case vectors:
		scatterVectors(cells, sums, arcs, lanes)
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
func pickLane(cells, packed []uint64, places []uint32, lane, lanes int) {
	cells = cells[:len(places)]
	for i, place := range places {
		cells[i] = packed[int(place)*lanes+lane]
	}
}
