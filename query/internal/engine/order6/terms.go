package order6

import (
	"cmp"
	"math/bits"
	"slices"
)

// A strip is up to eight terms of one domain whose sums lie side by side in a
// row. Its cells and factors are those at one thread's present x.
type strip struct {
	column  int
	lanes   uint8 // a bit for each of the columns from there on that has a term
	terms   [maxLanes]globalTerm
	cells   [maxLanes][]uint64
	factors [maxLanes]uint64
}

// stripsOf puts each term in one strip.
func stripsOf(terms []globalTerm, columnOf func(sum tableID) int) (strips []strip) {
	terms = slices.SortedStableFunc(slices.Values(terms), func(a, b globalTerm) int { return cmp.Compare(columnOf(a.sum), columnOf(b.sum)) })
	for len(terms) > 0 {
		s := strip{column: columnOf(terms[0].sum)}
		terms = slices.DeleteFunc(terms, func(t globalTerm) bool {
			lane := columnOf(t.sum) - s.column
			if lane >= maxLanes || s.lanes>>lane&1 != 0 {
				return false
			}
			s.terms[lane], s.lanes = t, s.lanes|1<<lane
			return true
		})
		strips = append(strips, s)
	}
	return strips
}

// load points some strips at the registers. A lane without a term reads the
// first one's cells, and the assembly drops its result.
func (m *machine) load(strips []strip) {
	for i := range strips {
		s := &strips[i]
		for lane := range maxLanes {
			t := &s.terms[lane*int(s.lanes>>lane&1)]
			s.cells[lane], s.factors[lane] = m.registers[t.cells], m.modulus.mul(m.registers[t.factor][0], t.times)
		}
	}
}

// addTerms adds the terms at the present x to the rows of their domains' members.
func (e *evaluation) addTerms(m *machine, strips *[ball + 1][]strip) {
	for d := atX; d <= ball; d++ {
		if len(strips[d]) == 0 {
			continue
		}
		m.load(strips[d])
		members, rows, width := m.members(d), e.cells, e.width
		if d == ball { // it has too many rows to lock, and few terms
			rows, width = m.outer, len(m.outer)/m.vertices()
		}
		for first := 0; first < len(members); first += maxLanes {
			some := members[first:min(len(members), first+maxLanes)]
			if d == ball {
				addStrips(rows, width, some, strips[d], first, m.modulus)
				continue
			}
			for _, v := range some { // they ascend, so no two threads wait for each other
				e.locks[v].Lock()
			}
			addStrips(rows, width, some, strips[d], first, m.modulus)
			for _, v := range some {
				e.locks[v].Unlock()
			}
		}
	}
}

// addStrips adds to the rows of up to eight members, whose cells start at first.
func addStrips(rows []uint64, width int, members []uint32, strips []strip, first int, m modulus) {
	if vectors && m == 0 {
		addStripsVectors(rows, width, members, strips, first)
		return
	}
	for i := range strips {
		s := &strips[i]
		for lanes := s.lanes; lanes != 0; lanes &= lanes - 1 {
			lane := bits.TrailingZeros8(lanes)
			column, cells, factor := rows[s.column+lane:], s.cells[lane][first:], s.factors[lane]
			for j, v := range members {
				column[int(v)*width] += m.mul(cells[j], factor)
			}
		}
	}
}
