package sampling

import (
	"sync"
	"sync/atomic"

	"orbitcat/catalogue/graphlet"
)

// A skeleton is a pattern without its labels. Its bits are the pairs of
// vertices in the order of a form, so each vertex has a row of its links to the
// earlier ones. That is also the key of a plain pattern.
type skeleton uint32

// rowStart returns the first bit of a vertex's row.
func rowStart(v int) uint { return uint(v*(v-1)/2) % 32 }

func (s skeleton) has(a, b int) bool {
	return a != b && s>>(rowStart(max(a, b))+uint(min(a, b)))&1 != 0
}

func skeletonOf(f graphlet.Form, order int, directed bool) (s skeleton) {
	for b := order - 1; b > 0; b-- {
		column := f[graphlet.FormLen(b, directed):]
		for a := b - 1; a >= 0; a-- {
			c := column[a]
			if directed {
				c |= column[2*b-a]
			}
			s = s<<1 | skeleton((uint32(c)+0xffff)>>16)
		}
	}
	return s
}

// form returns the skeleton's serialisation, in dst's memory.
func (s skeleton) form(dst graphlet.Form, order int) graphlet.Form {
	dst = dst[:0]
	for b := range order {
		for range b {
			dst, s = append(dst, uint16(s&1)), s>>1
		}
		dst = append(dst, 0)
	}
	return dst
}

// without returns what is left of a skeleton without a vertex, and the vertex's degree.
func (s skeleton) without(v, order int) (rest skeleton, degree int) {
	bit := 0
	for b := range order {
		for a := range b {
			switch {
			case a != v && b != v:
				rest |= s & 1 << bit
				bit++
			case s&1 != 0:
				degree++
			}
			s >>= 1
		}
	}
	return rest, degree
}

// A class stands for the skeletons of one order that are the same but for the
// numbering of the vertices other than a root. Classes count from 1, as they are met.
type class uint32

// firstLevel is the order up to which a skeleton is looked up whole.
const firstLevel = 5

// A level classifies the skeletons of one order and kind, and is safe for
// concurrent use. Above firstLevel it goes by the class of all vertices but the
// last, and the last one's links to that class's canonical form. So the 2^28
// skeletons of order 8 need a table of 1,044 × 128, which is filled in on demand.
type level struct {
	order int
	kind  graphlet.Kind
	below *level // nil up to firstLevel

	classes []atomic.Uint32
	moves   []permutation // beside classes: to the canonical form

	mu        sync.Mutex
	canonical []skeleton // by class
	known     map[skeleton]class
}

// A permutation has in byte v the bit of the place that vertex v moves to.
type permutation uint64

const identity permutation = 0x8040201008040201

func (p permutation) apply(row uint8) uint8 {
	return uint8(marksOf(row) * 0xff & uint64(p) * lowBits >> 56)
}

func newLevel(order int, kind graphlet.Kind) *level {
	classes := graphlet.Type{Order: order, VertexColours: 1, EdgeColours: 1}.Size(kind, graphlet.All).Int64()
	l := &level{order: order, kind: kind, canonical: make([]skeleton, classes+1), known: make(map[skeleton]class)}
	size := 1 << rowStart(order)
	if order > firstLevel {
		l.below = familyOf(order-1, kind).level
		size = len(l.below.canonical) << (order - 1)
	}
	l.classes, l.moves = make([]atomic.Uint32, size), make([]permutation, size)
	return l
}

// classify returns a skeleton's class.
func (l *level) classify(s skeleton) class {
	var places, rows [1]uint32
	l.place(places[:], rows[:], []uint64{uint64(s)})
	return l.at(places[0])
}

// classifyAll is classify for the keys of a batch.
func (l *level) classifyAll(classes []class, keys []uint64) {
	var places, rows [batchSize]uint32
	l.place(places[:], rows[:], keys)
	for i, place := range places[:len(keys)] {
		classes[i] = l.at(place)
	}
}

// place finds the places of skeletons in the tables, level by level. It leaves in
// rows those of the vertices past the level's order, a byte each, permuted to suit.
func (l *level) place(places, rows []uint32, keys []uint64) {
	places, rows = places[:len(keys)], rows[:len(keys)]
	if l.below == nil {
		for i, key := range keys {
			places[i] = uint32(key) & (1<<10 - 1)
			rows[i] = uint32(key>>10&0x1f | key>>15&0x3f<<8 | key>>21<<16) // see rowStart
		}
		return
	}
	below := l.below
	below.place(places, rows, keys)
	for i, place := range places {
		c := below.at(place)
		move, r := below.moves[place], rows[i]
		places[i] = uint32(c)<<(below.order%maxOrder) | uint32(move.apply(uint8(r)))
		rows[i] = r >> 8
		if r>>8 != 0 {
			rows[i] = uint32(move.apply(uint8(r>>8))) | uint32(move.apply(uint8(r>>16)))<<8
		}
	}
}

func (l *level) at(place uint32) class {
	if c := l.classes[place].Load(); c != 0 {
		return class(c)
	}
	return l.learn(place)
}

var canonisers = sync.Pool{New: func() any { return new(graphlet.Canoniser) }}

func (l *level) learn(place uint32) class {
	s := skeleton(place)
	if last := l.order - 1; l.below != nil {
		s = l.below.canonical[place>>last] | s&(1<<last-1)<<rowStart(last)
	}
	s, move := s.canonical(l.order, l.kind)
	l.mu.Lock()
	defer l.mu.Unlock()
	c := l.known[s]
	if c == 0 {
		c = class(len(l.known) + 1)
		l.known[s], l.canonical[c] = c, s
	}
	if l.classes[place].Load() == 0 {
		l.moves[place] = move
		l.classes[place].Store(uint32(c))
	}
	return c
}

// canonical returns the skeleton of the canonical form, and how the vertices move to make it.
func (s skeleton) canonical(order int, kind graphlet.Kind) (_ skeleton, move permutation) {
	c := canonisers.Get().(*graphlet.Canoniser)
	defer canonisers.Put(c)
	var room [maxPairs + maxOrder]uint16
	form := c.Canonical(room[:], s.form(room[:], order), false, kind)
	move = identity >> (8 * order) << (8 * order)
	for place, v := range c.Labelling() {
		move |= 1 << (8*v + place)
	}
	return skeletonOf(form, order, false), move
}
