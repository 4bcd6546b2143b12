package order6

import (
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
)

// A machine runs a program for one thread.
type machine struct {
	*frame
	modulus   modulus
	scheduler *schedule.Scheduler
	registers [][]uint64
	ones      []uint64
	scaled    []uint64
	packed    [2][]uint64
	zeros     []uint64
	digits    []digit
	// outer holds, by vertex, this thread's part of the sums of the terms in the ball.
	outer []uint64
	// credited holds the sums of the program's credits, by host arc. This thread
	// shares those that have credits only on the arcs from x.
	credited [][]uint64
}

func (m *machine) visit(p *program, x uint32) {
	for i := range p.rounds {
		r := &p.rounds[i]
		m.take(r.atX)
		if len(r.forEachY[1][1]) > 0 {
			m.loopOverY(r, x)
		}
	}
}

func (m *machine) loopOverY(r *round, x uint32) {
	seconds := m.row(x)
	if m.low {
		seconds = m.members(ball)
	}
	for place, y := range seconds {
		if m.scheduler.Stopped() {
			return
		}
		m.setY(uint32(place), y)
		m.take(r.forEachY[oneIf(y < x)][oneIf(len(m.members(common)) > 0)])
	}
	if m.modulus == 0 {
		return
	}
	for _, s := range r.forEachY[1][1] {
		if s.op == opTerm {
			m.modulus.reduceAll(m.registers[s.result])
		}
	}
}

func (m *machine) take(steps []step) {
	for i := 0; i < len(steps); i++ {
		s := &steps[i]
		a, b := m.registers[s.a], m.registers[s.b]
		if s.op == opCredit {
			m.credit(s, a, m.modulus.mul(b[0], uint64(s.times)))
			continue
		}
		result := &m.registers[s.result]
		switch s.op {
		case opOnes:
			size := m.size(s.domain)
			for len(m.ones) < size {
				m.ones = append(m.ones, 1)
			}
			*result = m.ones[:size]
			continue
		case opTerm:
			m.addTerm(s, *result, a, m.modulus.mul(b[0], uint64(s.times)))
			continue
		case opWeights:
			arcs := m.hostArcs(s.domain)
			pick(resize(result, len(arcs)), a, arcs)
			continue
		case opEnds:
			m.multiplyEnds(resize(result, m.size(s.domain)), a, b, s.domain)
		case opLift:
			members := m.members(s.domain)
			pick(resize(result, len(members)), a, members)
			continue
		case opSum:
			clear(resize(result, m.size(s.domain)))
		case opProduct:
			multiply(resize(result, len(a)), a, b)
		case opDot:
			resize(result, 1)[0] = m.modulus.dot(a, b)
		case opPush:
			m.push(steps[i:][:1+s.more])
			i += int(s.more)
			continue
		case opHats:
			m.countHats(resize(result, m.size(s.domain)), a, s.domain)
		case opHatPairs:
			m.countHatPairs(resize(result, m.size(s.domain)), a, b)
		case opSpread:
			clear(resize(result, m.size(common)))
			m.spread(*result, a, s.arcs, s.once)
		}
		m.modulus.reduceAll(*result)
	}
}

// resize gives a register so many cells, of any value.
func resize(register *[]uint64, size int) []uint64 {
	if size > cap(*register) {
		*register = bulk.Make[uint64](size + size/4)
	}
	*register = (*register)[:size]
	return *register
}

func (m *machine) addTerm(s *step, sums, cells []uint64, factor uint64) {
	if factor == 0 {
		return
	}
	if m.modulus != 0 {
		clear(resize(&m.scaled, len(cells)))
		addMultiple(m.scaled, cells, factor)
		m.modulus.reduceAll(m.scaled)
		cells, factor = m.scaled, 1
	}
	if s.domain == nearX {
		addMultiple(sums, cells, factor)
	} else {
		addMultipleAt(sums, m.members(s.domain), cells, factor)
	}
}
