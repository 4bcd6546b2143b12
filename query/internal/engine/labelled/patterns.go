package labelled

import (
	"cmp"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/tally"
)

// flatLimit is the most signatures of one kernel, over all root colours, that
// are indexed by a flat array.
const flatLimit = 1 << 18

// A matrix holds a pattern's colours and links, at [from*8+to].
type matrix [64]uint16

func (c cell) at() uint8 { return (c.from<<3 | c.to) & 63 }

// A signature names a pattern: a rooted shape with colours and links.
type signature struct {
	key            uint64
	kernel, colour uint16 // the colour is the root's
	id             int32  // in the hash table; 0 in a free slot
}

// patterns gives one number, from 1, to all signatures that differ by a
// symmetry of their shape.
type patterns struct {
	*scheme
	*graph
	job    *tally.Job
	least  []signature // by number
	flat   [][]int32   // by kernel
	slots  []signature // for the other kernels
	spare  []signature // memory for slots
	filled int
	states []state    // by number
	lists  []int32    // what the states refer to
	lifts  [][2]int32 // scratch
}

func (p *patterns) reset() {
	p.least, p.states = append(p.least[:0], signature{}), append(p.states[:0], state{})
	p.lists = append(p.lists[:0], 0)
	if p.flat == nil {
		p.flat = make([][]int32, len(p.kernels))
	}
	for _, row := range p.flat {
		clear(row)
	}
	p.slots = bulk.Zeroed(p.slots, 256)
	p.filled = 0
}

// flatRow returns the numbers of a kernel's signatures at a root colour, by
// key, or nil if they are in the hash table.
func (p *patterns) flatRow(kernel int, colour uint16) []int32 {
	size := p.sizes[kernel]
	if p.flat[kernel] == nil {
		if size > flatLimit/p.colourSize {
			return nil
		}
		p.flat[kernel] = bulk.Make[int32](int(size * p.colourSize))
	}
	return p.flat[kernel][uint64(colour)*size:][:size]
}

// place returns where a signature's number is kept, until the next call.
func (p *patterns) place(kernel int, colour uint16, key uint64) *int32 {
	if row := p.flatRow(kernel, colour); row != nil {
		return &row[key]
	}
	if 2*p.filled >= len(p.slots) {
		old := p.slots
		p.slots, p.spare = bulk.Zeroed(p.spare, 4*len(old)), old
		for _, s := range old {
			if s.id != 0 {
				*p.slot(s) = s
			}
		}
	}
	want := signature{key: key, kernel: uint16(kernel), colour: colour}
	s := p.slot(want)
	if s.id == 0 {
		*s = want
	}
	return &s.id
}

func (s signature) hash() uint64 {
	return (s.key + (uint64(s.kernel)<<16|uint64(s.colour))*0xc2b2ae3d27d4eb4f) * 0x9e3779b97f4a7c15 >> 32
}

func (p *patterns) slot(want signature) *signature {
	mask := uint64(len(p.slots) - 1)
	for i := want.hash(); ; i++ {
		s := &p.slots[i&mask]
		if s.id == 0 || s.key == want.key && s.kernel == want.kernel && s.colour == want.colour {
			return s
		}
	}
}

// numbers sets ids to the numbers of the patterns of a kernel's terms.
func (p *patterns) numbers(ids []int32, kernel int, colour uint16, terms histogram) {
	if row := p.flatRow(kernel, colour); row != nil {
		for i, t := range terms {
			ids[i] = row[t.key]
		}
		for i, id := range ids {
			if id == 0 {
				ids[i] = p.number(kernel, colour, terms[i].key)
			}
		}
		return
	}
	for i, t := range terms {
		if i%prefetchTerms == 0 { // ids hold what was read ahead until they are set
			for j, t := range terms[i:min(i+prefetchTerms, len(terms))] {
				ids[i+j] = p.slots[signature{key: t.key, kernel: uint16(kernel), colour: colour}.hash()&uint64(len(p.slots)-1)].id
			}
		}
		ids[i] = p.number(kernel, colour, t.key)
	}
}

// number returns the number of a signature's pattern.
func (p *patterns) number(kernel int, colour uint16, key uint64) int32 {
	if id := *p.place(kernel, colour, key); id != 0 {
		return id
	}
	least := signature{key: key, kernel: uint16(kernel), colour: colour}
	if symmetries := p.kernels[kernel].symmetries; len(symmetries) > 0 {
		var m matrix
		p.decode(&m, least)
		for i := range symmetries {
			least.key = min(least.key, p.read(&m, &symmetries[i]))
		}
	}
	id := int32(len(p.states))
	if least.key != key {
		id = p.number(kernel, colour, least.key)
	} else {
		p.least, p.states = bulk.Push(p.least, least), bulk.Push(p.states, state{})
	}
	*p.place(kernel, colour, key) = id
	if p.flat[kernel] == nil {
		p.filled++
	}
	return id
}

func (p *patterns) decode(m *matrix, s signature) {
	m[0] = s.colour
	p.decodeDigits(m, p.kernels[s.kernel].digits, s.key)
}

func (n *graph) decodeDigits(m *matrix, digits []cell, key uint64) {
	for i := len(digits) - 1; i >= 0; i-- {
		c := digits[i]
		if c.from == c.to {
			m[c.at()], key = uint16(key%n.colourSize), key/n.colourSize
			continue
		}
		link := uint16(0)
		if n.linkSize > 1 {
			link, key = uint16(key%n.linkSize), key/n.linkSize
		}
		m[c.at()], m[cell{c.to, c.from}.at()] = link, n.back[link]
	}
}

func (p *patterns) read(m *matrix, r *reading) (key uint64) {
	strides := p.strides[r.kernel][:len(r.cells)]
	for i, c := range r.cells {
		key += uint64(m[c.at()]) * strides[i]
	}
	return key
}

// relate lists what a pattern gives to others: the number of its deletions and
// their patterns, then the number of its lifts and each one's pattern and times.
func (p *patterns) relate(id int32) {
	var m matrix
	s := p.least[id]
	p.decode(&m, s)
	k := &p.kernels[s.kernel]
	p.states[id].list = int32(len(p.lists))
	p.lists = bulk.Push(p.lists, int32(len(k.deletions)))
	for i := range k.deletions {
		r := &k.deletions[i]
		p.lists = bulk.Push(p.lists, p.number(r.kernel, s.colour, p.read(&m, r)))
	}
	lifts := bulk.Resize(p.lifts, len(k.lifts))
	p.lifts = lifts
	for i := range k.lifts {
		r := &k.lifts[i]
		lifts[i] = [2]int32{p.number(r.kernel, s.colour, p.read(&m, r)), int32(r.times)}
	}
	slices.SortFunc(lifts, func(a, b [2]int32) int { return cmp.Compare(a[0], b[0]) })
	head := len(p.lists)
	p.lists = bulk.Push(p.lists, 0)
	for i, lift := range lifts {
		if i > 0 && lifts[i-1][0] == lift[0] {
			p.lists[len(p.lists)-1] += lift[1]
			continue
		}
		p.lists = bulk.Push(bulk.Push(p.lists, lift[0]), lift[1])
		p.lists[head]++
	}
}

// form appends a pattern's form, in the host's colours, roots first.
func (p *patterns) form(dst graphlet.Form, s signature) graphlet.Form {
	var m matrix
	p.decode(&m, s)
	k, directed := &p.kernels[s.kernel], p.job.Host.Directed()
	var form [maxOrder * maxOrder]uint16
	form[0] = p.colours[m[0]]
	for _, c := range k.digits {
		i, j := int(c.from), int(c.to)
		if i == j {
			form[graphlet.Index(i, i, directed)] = p.colours[m[c.at()]]
			continue
		}
		link := p.links[m[c.at()]]
		form[graphlet.Index(i, j, directed)], form[graphlet.Index(j, i, directed)] = link[0], link[1]
	}
	return append(dst, form[:graphlet.FormLen(k.shape.Order, directed)]...)
}
