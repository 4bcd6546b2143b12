package catalogue

import (
	"fmt"
	"iter"
	"runtime/debug"
	"slices"
	"sort"

	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/internal/format"
)

// Number returns the position, from 0, of a canonical form among the sorted forms
// of its kind, order and scope. The order follows from the form's length. A form
// that is not canonical, or not in the scope, gives ErrNotFound.
func (c *Catalogue) Number(kind graphlet.Kind, scope graphlet.Scope, f graphlet.Form) (uint64, error) {
	return c.NewCursor(kind, scope).seek(f)
}

// explain says why a form is in neither scope.
func (c *Catalogue) explain(kind graphlet.Kind, f graphlet.Form) error {
	t := c.Type()
	if order := f.Order(t.Directed); order > 0 {
		t.Order = order
	}
	if err := t.Check(f); err != nil {
		return fmt.Errorf("%w: %s", ErrNotFound, err.Error())
	}
	if c.Sparse() {
		return fmt.Errorf("form %s is %w: %s", f.String(), ErrNotFound, c.whyUnlisted(kind, slices.Clone(f)))
	}
	return fmt.Errorf("form %s is %w: it is not the canonical form of one of the %s", f.String(), ErrNotFound, format.KindName(kind))
}

// Form returns the canonical form that has a number. A number that is not below
// Len gives ErrNotFound.
func (c *Catalogue) Form(kind graphlet.Kind, order int, scope graphlet.Scope, number uint64) (graphlet.Form, error) {
	if c.Sparse() {
		if err := c.check(kind, order, scope); err != nil {
			return nil, c.named(err)
		}
		return c.sparse.tables[kind][order].form(number)
	}
	b, err := c.blockAt(kind, order, scope, number, true)
	if err != nil {
		return nil, err
	}
	t := c.tables[kind][order]
	p, extension := b.find(number, scope)
	f := make(graphlet.Form, t.FormLen())
	t.PutKey(f, b.keys[p])
	t.PutExtension(f, extension)
	return f, nil
}

// locate returns the segment that holds a number, and the block within it.
func (t *table) locate(scope graphlet.Scope, number uint64) (*segment, int, error) {
	if total := t.Count[scope]; number >= total {
		adjective := [...]string{graphlet.Connected: "connected ", graphlet.All: ""}[scope]
		return nil, 0, fmt.Errorf("number %d is %w: the %s%v have the numbers 0 to %d", number, ErrNotFound, adjective, t.Table, int64(total)-1)
	}
	s, err := t.segment(t.search(format.EntryBefore+8*int(scope), number))
	if err != nil {
		return nil, 0, err
	}
	n := number - s.before[scope]
	if number < s.before[scope] || n >= s.Count[scope] {
		return nil, 0, format.Damaged("the directory leads to no segment for number %d", number)
	}
	return s, sort.Search(len(s.Blocks), func(j int) bool { return s.Blocks[j].Before[scope] > n }) - 1, nil
}

// Forms yields the forms of a kind, order and scope in the order of their numbers.
// The caller may keep them. An error ends the sequence.
func (c *Catalogue) Forms(kind graphlet.Kind, order int, scope graphlet.Scope) iter.Seq2[graphlet.Form, error] {
	return c.Range(kind, order, scope, 0, c.Len(kind, order, scope))
}

// Range is like Forms for the numbers from first up to, but not including, end.
// It holds one block at a time, however many it passes.
func (c *Catalogue) Range(kind graphlet.Kind, order int, scope graphlet.Scope, first, end uint64) iter.Seq2[graphlet.Form, error] {
	const formsAtOnce = 128
	return func(yield func(graphlet.Form, error) bool) {
		if err := c.check(kind, order, scope); err != nil {
			yield(nil, c.named(err))
			return
		}
		if c.Sparse() {
			c.sparse.tables[kind][order].walk(first, end, yield)
			return
		}
		t := c.tables[kind][order]
		f := make(graphlet.Form, t.FormLen())
		var spare graphlet.Form
		for number := first; number < end; {
			b, err := c.blockAt(kind, order, scope, number, false)
			if err != nil {
				yield(nil, err)
				return
			}
			p, extension := b.find(number, scope)
			more := b.walk(t.Space, scope, p, extension, f, func() bool {
				if len(spare) == 0 {
					spare = make(graphlet.Form, len(f)*int(min(end-number, formsAtOnce)))
				}
				own := spare[:len(f):len(f)]
				spare = spare[copy(own, f):]
				number++
				return yield(own, nil) && number < end
			})
			if !more {
				return
			}
		}
	}
}

// blockAt returns the block that holds a number. It has its own guard, so that
// the body of a loop over Range runs under none.
func (c *Catalogue) blockAt(kind graphlet.Kind, order int, scope graphlet.Scope, number uint64, cache bool) (b *block, err error) {
	defer c.guard(&err, debug.SetPanicOnFault(true))
	if err := c.check(kind, order, scope); err != nil {
		return nil, err
	}
	t := c.tables[kind][order]
	s, j, err := t.locate(scope, number)
	if err != nil {
		return nil, err
	}
	if cache {
		return t.block(s, j)
	}
	return t.readBlock(s, j, nil)
}
