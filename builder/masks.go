package builder

import "orbitcat/catalogue/graphlet"

// A digit is one entry of the last vertex. An extension is the integer that
// these digits spell, the first being the most significant.
type digit struct {
	radix, stride int

	// below and above hold, for each value c in turn, the extensions in which
	// the digit is below c and above c. They are nil if that would be too large.
	below, above []uint64
}

// maxDigitWords bounds each table of a digit.
const maxDigitWords = 1 << 18

// masks holds, as bit sets, the extensions that pass each comparison that a
// search can make. It is constant once made, and shared between goroutines.
type masks struct {
	order    int
	directed bool
	size     int // the number of extensions
	words    int // in a set
	digits   []digit
	all      []uint64
	less     [][]uint64 // at a*len(digits)+b, where the edge digit a is below b
}

func newMasks(t graphlet.Type, order int) *masks {
	m := &masks{order: order, directed: t.Directed, size: 1}
	m.digits = make([]digit, graphlet.FormLen(order, t.Directed)-graphlet.FormLen(order-1, t.Directed))
	for i := len(m.digits) - 1; i >= 0; i-- {
		m.digits[i] = digit{radix: t.EdgeColours + 1, stride: m.size}
		if i == order-1 {
			m.digits[i].radix = t.VertexColours
		}
		m.size *= m.digits[i].radix
	}
	m.words = (m.size + 63) / 64
	m.all = make([]uint64, m.words)
	setRange(m.all, 0, m.size)
	for i := range m.digits {
		d := &m.digits[i]
		if d.radix*m.words > maxDigitWords {
			continue
		}
		d.below, d.above = make([]uint64, d.radix*m.words), make([]uint64, d.radix*m.words)
		for c := range d.radix {
			m.setValues(d.below[c*m.words:], d, 0, c)
			m.setValues(d.above[c*m.words:], d, c+1, d.radix)
		}
	}
	m.compareDigits()
	return m
}

// setValues adds the extensions in which the digit is at least from and below to.
func (m *masks) setValues(set []uint64, d *digit, from, to int) {
	for base := 0; base < m.size; base += d.stride * d.radix {
		setRange(set, base+from*d.stride, base+to*d.stride)
	}
}

// compareDigits fills m.less. Throughout a stride of the later of two digits
// both keep their values.
func (m *masks) compareDigits() {
	n, colour := len(m.digits), m.order-1
	m.less = make([][]uint64, n*n)
	for b, late := range m.digits {
		for a, early := range m.digits[:b] {
			if a == colour || b == colour {
				continue
			}
			earlyLess, lateLess := make([]uint64, m.words), make([]uint64, m.words)
			period := late.stride * late.radix
			for base := 0; base < m.size; base += period {
				equal := base + base/early.stride%early.radix*late.stride
				setRange(lateLess, base, equal)
				setRange(earlyLess, equal+late.stride, base+period)
			}
			m.less[a*n+b], m.less[b*n+a] = earlyLess, lateLess
		}
	}
}

// put writes an extension's digits into row.
func (m *masks) put(row graphlet.Form, extension int) {
	for i, d := range m.digits {
		row[i] = uint16(extension / d.stride % d.radix)
	}
}

// setRange adds from..to-1 to a set.
func setRange(set []uint64, from, to int) {
	for from < to {
		n := min(to-from, 64-from%64)
		set[from/64] |= ^uint64(0) >> (64 - n) << (from % 64)
		from += n
	}
}
