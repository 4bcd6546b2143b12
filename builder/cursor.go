package builder

import (
	"context"
	"math/bits"

	"orbitcat/catalogue/graphlet"
)

// A cursor walks the keys of the canonical forms of one kind and order, in
// ascending order. It derives them afresh from a cursor of the order before, so it
// needs no table; that costs a small fraction of extending them.
type cursor struct {
	parents  *cursor // nil at order 0, whose one form is empty
	extender *extender
	form     graphlet.Form // the present parent, and room for a last vertex
	base     uint64        // the key of the parent's extension 0
	set      []uint64      // the parent's extensions that have not been passed
	word     int           // no earlier word of set has any
	number   uint64        // of the next form
}

// newCursor returns a cursor at the first form. masks is indexed by order.
func newCursor(masks []*masks, kind graphlet.Kind, order int) *cursor {
	if order == 0 {
		return &cursor{set: []uint64{1}}
	}
	m := masks[order]
	return &cursor{
		parents:  newCursor(masks, kind, order-1),
		extender: newExtender(m, kind),
		form:     make(graphlet.Form, graphlet.FormLen(order, m.directed)),
		set:      make([]uint64, m.words),
		word:     m.words,
	}
}

// fill moves to the next word that has a form, and reports whether there is one.
func (c *cursor) fill() bool {
	for {
		for ; c.word < len(c.set); c.word++ {
			if c.set[c.word] != 0 {
				return true
			}
		}
		p := c.parents
		if p == nil || !p.fill() {
			return false
		}
		key := p.pop()
		if p.extender != nil {
			p.extender.put(p.form[len(p.form)-len(p.extender.digits):], int(key-p.base))
		}
		c.extender.extend(c.form[:copy(c.form, p.form)], c.set)
		c.base, c.word = key*uint64(c.extender.size), 0
	}
}

// pop returns the next key, after fill has found one.
func (c *cursor) pop() uint64 {
	w := &c.set[c.word]
	key := c.base + uint64(64*c.word+bits.TrailingZeros64(*w))
	*w &= *w - 1
	c.number++
	return key
}

// keys appends the keys of n forms, from the one numbered first, which must not
// have been passed. It appends fewer if the forms run out or ctx ends.
func (c *cursor) keys(ctx context.Context, dst []uint64, first uint64, n int) []uint64 {
	for step := 1; c.number < first && c.fill(); step++ {
		if count := uint64(bits.OnesCount64(c.set[c.word])); c.number+count <= first {
			c.set[c.word] = 0
			c.number += count
		} else {
			c.pop()
		}
		if step%(1<<14) == 0 && ctx.Err() != nil {
			return dst
		}
	}
	for ; n > 0 && c.fill(); n-- {
		dst = append(dst, c.pop())
	}
	return dst
}
