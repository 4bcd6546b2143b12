package sets

import (
	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/bulk"
)

// linkSlots is the number of links for which lanes remember x's sums.
const linkSlots = 16

// lanes computes several words at once, each of which is a sum over the entries
// of a set's form, in the order of placement. The sums are linear, so those of a
// set are those of its prefix, of x's class, of y's class and of their link, and
// only the last addition is made for each ending.
type lanes struct {
	width int
	units []uint64 // by entry of the form, what a 1 there adds to each lane
	base  []uint64 // the sums of a form of zeros

	prefix, withX []uint64
	byClass       []uint64 // y's part
	withLink      []uint64 // by slot, withX and a link
	links         [linkSlots]uint32
}

func newLanes(width, entries int) *lanes {
	return &lanes{width: width, units: make([]uint64, width*entries), base: make([]uint64, width),
		prefix: make([]uint64, width), withX: make([]uint64, width), withLink: make([]uint64, width*linkSlots)}
}

// add sets dst to src plus a value at an entry of the form.
func (l *lanes) add(dst, src []uint64, entry uint8, value uint32) {
	units := l.units[int(entry)*l.width:][:len(dst)]
	src = src[:len(dst)]
	for i, unit := range units {
		dst[i] = src[i] + unit*uint64(value)
	}
}

// addLink sets dst to src plus a link from position i to position j.
func (k *keys) addLink(l *lanes, dst, src []uint64, i, j int, link uint32) {
	if !k.Type.Directed {
		l.add(dst, src, k.index[i][j], link)
		return
	}
	out, in := uint64(link>>(k.outShift&31)), uint64(link&(1<<(k.outShift&31)-1))
	outs, ins := l.units[int(k.index[i][j])*l.width:][:len(dst)], l.units[int(k.index[j][i])*l.width:][:len(dst)]
	src = src[:len(dst)]
	for i := range dst {
		dst[i] = src[i] + outs[i]*out + ins[i]*in
	}
}

// addColumn sets dst to src plus a column at a position after the prefix.
func (k *keys) addColumn(l *lanes, dst, src []uint64, position int, c *column) {
	l.add(dst, src, k.index[position][position], uint32(c.colour))
	for i, link := range c.links[:k.Type.Order-2] {
		if link != 0 {
			k.addLink(l, dst, dst, i, position, link)
		}
	}
}

// setPrefix sets the sums of the placed vertices, and those of each class as y.
func (k *keys) setPrefix(l *lanes, w *Walker) {
	last, colours := k.Type.Order-1, k.Type.VertexColours
	copy(l.prefix, l.base)
	for entry, value := range k.form[:graphlet.FormLen(last-1, k.Type.Directed)] {
		if value != 0 {
			l.add(l.prefix, l.prefix, uint8(entry), uint32(value))
		}
	}
	if l.byClass == nil {
		l.byClass = make([]uint64, colours*l.width)
		for colour := range colours {
			sums := l.byClass[colour*l.width:][:l.width]
			l.add(sums, sums, k.index[last][last], uint32(colour))
		}
	}
	list := w.classes.list
	l.byClass = bulk.Grow(l.byClass[:colours*l.width], len(list)*l.width)[:(colours+len(list))*l.width]
	for i, c := range list {
		k.addColumn(l, l.byClass[(colours+i)*l.width:][:l.width], l.byClass, last, &w.columns[c.first]) // colour 0 adds nothing
	}
}

func (k *keys) setX(l *lanes, c *column) {
	k.addColumn(l, l.withX, l.prefix, k.Type.Order-2, c)
	l.links = [linkSlots]uint32{}
}

// linked returns the sums of the prefix, x and a link from x to y.
func (k *keys) linked(l *lanes, link uint32) []uint64 {
	if link == 0 {
		return l.withX
	}
	slot := link % linkSlots
	sums := l.withLink[int(slot)*l.width:][:l.width]
	if l.links[slot] != link {
		l.links[slot] = link
		k.addLink(l, sums, l.withX, k.Type.Order-2, k.Type.Order-1, link)
	}
	return sums
}
