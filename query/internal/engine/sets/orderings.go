package sets

import (
	"math"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/shape"
	"orbitcat/query/internal/engine/sorter"
)

// orderings finds a canonical form as the definition has it: the least key among
// all the orderings of the vertices that keep the roots first. Each ordering has
// a lane, with the first word of its key. So a form costs an addition and a
// comparison for each, without a branch, which up to 120 beats a search.
type orderings struct {
	*lanes
	// sources gives, by ordering and entry, the entry of the form that comes there.
	sources []uint8
	// For graphlets with colours, the orderings that start with each position are a
	// group, and only the groups that start with a least colour are tried.
	group int
}

// orderingCount returns the number of orderings.
func orderingCount(order int, kind graphlet.Kind) int {
	n := max(1, int(kind))
	for i := range order - int(kind) {
		n *= i + 1
	}
	return n
}

// orderingsPay reports whether the orderings are the quicker way after a prefix
// with some classes. Their lanes must be filled for each class, and lose to the
// cache where there are so few forms that it seldom misses.
func orderingsPay(l *sorter.KeyLayout, kind graphlet.Kind, classes int) bool {
	const most, mostLanes = 120, 1 << 17
	t, n := l.Type, orderingCount(l.Type.Order, kind)
	switch {
	case n > most || t.Order > shape.MaxOrder || (t.VertexColours+classes)*n > mostLanes:
		return false
	case n <= 6:
		return true
	}
	small := l.Words == 1 && l.Fields[len(l.Fields)-1].Shift >= 64-18
	return !small && classes*classes >= n/2
}

func newOrderings(k *keys) *orderings {
	order := k.Type.Order
	maps := shape.Orderings(order, int(k.kind))
	o := &orderings{lanes: newLanes(len(maps), len(k.Fields)), sources: make([]uint8, len(maps)*len(k.Fields))}
	if k.kind == graphlet.Graphlet && k.Type.VertexColours > 1 {
		o.group = len(maps) / order
	}
	for lane, m := range maps {
		for i := range order {
			for j := range order {
				entry, source := int(k.index[i][j]), int(k.index[m[i]][m[j]])
				o.sources[lane*len(k.Fields)+entry] = uint8(source)
				if k.Fields[entry].Word == 0 {
					o.units[source*o.width+lane] = 1 << k.Fields[entry].Shift
				}
			}
		}
		if k.kind == graphlet.EdgeOrbit && k.Words == 1 {
			o.base[lane] = uint64(m[0])
		}
	}
	return o
}

// addLeast adds endings whose keys are one word.
func (w *Walker) addLeast(endings []ending) {
	k, o := w.keys, w.keys.orderings
	at := len(k.records)
	k.records = slices.Grow(k.records, 2*len(endings))[:at+2*len(endings)]
	records, width := k.records[at:], o.width
	if o.group == 0 {
		for i, e := range endings {
			records[2*i], records[2*i+1] = leastSum(k.linked(o.lanes, e.link), o.byClass[int(e.class)*width:]), e.count
		}
		return
	}
	// starts holds the groups of the positions before y that have their least colour.
	last, least, starts := w.order-1, uint16(math.MaxUint16), make([]int, 0, graphlet.MaxOrder)
	for position := range last {
		colour := k.form[k.index[position][position]]
		if colour < least {
			least, starts = colour, starts[:0]
		}
		if colour == least {
			starts = append(starts, position*o.group)
		}
	}
	// y's own group starts with its colour, so its part of that lane tells it.
	colourShift, ofY := k.Fields[0].Shift&63, last*o.group
	for i, e := range endings {
		x, y := k.linked(o.lanes, e.link), o.byClass[int(e.class)*width:][:width]
		key := uint64(math.MaxUint64)
		for _, start := range starts {
			key = min(key, leastSum(x[start:start+o.group], y[start:]))
		}
		if y[ofY]>>colourShift <= uint64(least) {
			key = min(key, leastSum(x[ofY:], y[ofY:]))
		}
		records[2*i], records[2*i+1] = key, e.count
	}
}

// addLeastOfLong adds endings whose keys have several words. The first word
// leaves few orderings, among which the later entries of the form decide.
func (w *Walker) addLeastOfLong(endings []ending) {
	k, o, last := w.keys, w.keys.orderings, w.order-1
	entries := len(k.Fields)
	first := slices.IndexFunc(k.Fields, func(f sorter.Field) bool { return f.Word > 0 })
	if first < 0 { // the second word is for Flipped alone
		first = entries
	}
	rest := k.Fields[first:]
	var tied [256]uint8
	for _, e := range endings {
		column := w.columnOf(e.class)
		column.links[last-1] = e.link
		k.setColumn(last, &column)
		x := k.linked(o.lanes, e.link)
		key := k.next(e.count)
		least, n := leastLanes(&tied, x, o.byClass[int(e.class)*o.width:])
		for entry := first; n > 1 && entry < entries; entry++ {
			n = keepLeast(tied[:n], k.form, o.sources[entry:], entries)
		}
		for i := range key {
			key[i], least = least, 0
		}
		for i, source := range o.sources[int(tied[0])*entries+first:][:len(rest)] {
			key[rest[i].Word] |= uint64(k.form[source]) << (rest[i].Shift & 63)
		}
		if k.kind == graphlet.EdgeOrbit && int(tied[0]) >= o.width/2 {
			key[len(key)-1] |= 1
		}
	}
}

// keepLeast moves the n lanes that bring the least value to an entry to the
// start of tied. Its source in a lane is at sources[lane*stride].
func keepLeast(tied []uint8, form graphlet.Form, sources []uint8, stride int) (n uint8) {
	least := uint16(math.MaxUint16)
	for _, lane := range tied {
		least = min(least, form[sources[int(lane)*stride]])
	}
	for _, lane := range tied {
		tied[n] = lane
		if form[sources[int(lane)*stride]] == least {
			n++
		}
	}
	return n
}
