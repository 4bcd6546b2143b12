package stream

import "math/bits"

const (
	minCachedColumns = 1 << 10
	maxCachedColumns = 1 << 21
)

// A columnCache remembers the sort keys of forms by their packed keys, for the
// engines that name their patterns afresh at each root. It serves the numberings
// that do not ascend as forms do. It starts small, and grows as it misses.
type columnCache struct {
	slots  []cachedColumn
	misses int
	limit  int
	ahead  uint64 // keeps the compiler from dropping what is read ahead
}

type cachedColumn struct{ form, key uint64 }

func (c *columnCache) slot(form uint64) *cachedColumn {
	at, _ := bits.Mul64((form^form>>32)*0x9e3779b97f4a7c15, uint64(len(c.slots)))
	return &c.slots[at]
}

// fillKeys sets the sort keys of the patterns of a table that has packed keys.
func (b *Batch) fillKeys(keys []uint64) (err error) {
	const lookAhead = 64
	c, forms := &b.columns, b.table.Keys()
	if c.misses >= len(c.slots)/2 && len(c.slots) < c.limit {
		old := c.slots
		c.slots, c.misses = make([]cachedColumn, min(max(minCachedColumns, 4*len(old)), c.limit)), 0
		for _, s := range old {
			*c.slot(s.form) = s
		}
	}
	for i, form := range forms {
		if i%lookAhead == 0 && len(c.slots) > 1<<15 {
			for _, form := range forms[i:min(i+lookAhead, len(forms))] {
				c.ahead += c.slot(form).form
			}
		}
		if form == 0 || len(b.table.Form(int32(i))) != b.topLen { // the keys of two orders may be equal
			continue
		}
		s := c.slot(form)
		if s.form != form {
			c.misses++
			if s.key, err = b.key(int32(i)); err != nil {
				s.form = 0
				return err
			}
			s.form = form
		}
		keys[i] = s.key
	}
	return nil
}
