package catalogue

import (
	"fmt"
	"runtime/debug"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/internal/format"
	"orbitcat/catalogue/internal/sparse"
)

// A Cursor numbers forms as [Catalogue.Number] does, but starts each search where
// the last one ended. Forms may come in any order, and ascending ones are the
// quickest. Each goroutine needs its own.
type Cursor struct {
	c     *Catalogue
	kind  graphlet.Kind
	scope graphlet.Scope

	// These lead to the last form that was found. Blocks are checked copies, so
	// reading them needs no guard.
	formLen int // -1 before the first
	space   *format.Space
	block   *block
	parent  int
	sparse  *sparseBlock // these two stand in place of the last three
	place   sparse.Place
}

// NewCursor returns a cursor for the forms of a kind and scope, of any order.
func (c *Catalogue) NewCursor(kind graphlet.Kind, scope graphlet.Scope) *Cursor {
	return &Cursor{c: c, kind: kind, scope: scope, formLen: -1}
}

// Number returns the number of a canonical form, or ErrNotFound.
func (u *Cursor) Number(f graphlet.Form) (uint64, error) {
	if len(f) != u.formLen || u.c.closed.Load() {
		return u.seek(f)
	}
	if u.sparse != nil {
		if place, ok := u.sparse.Find(f, u.place); ok {
			u.place = place
			return u.sparse.before + uint64(place.Form), nil
		}
	} else if key, extension, ok := u.space.Split(f); ok {
		if u.parent, ok = u.block.parent(key, u.parent); ok {
			if number, ok := u.block.rank(u.parent, extension, u.scope); ok {
				return number, nil
			}
		}
	}
	return u.seek(f)
}

// seek is Number by way of the directory and the index.
func (u *Cursor) seek(f graphlet.Form) (number uint64, err error) {
	c := u.c
	order := f.Order(c.header.Type.Directed)
	if order == 0 {
		return 0, c.explain(u.kind, f)
	}
	defer c.guard(&err, debug.SetPanicOnFault(true))
	if err := c.check(u.kind, order, u.scope); err != nil {
		return 0, err
	}
	if c.Sparse() {
		return u.seekSparse(c.sparse.tables[u.kind][order], f)
	}
	return u.seekWhole(c.tables[u.kind][order], f)
}

func (u *Cursor) seekWhole(t *table, f graphlet.Form) (uint64, error) {
	key, extension, ok := t.Split(f)
	if !ok {
		return 0, u.c.explain(u.kind, f)
	}
	s, err := t.segment(t.search(format.EntryFirstKey, key))
	if err != nil {
		return 0, err
	}
	for place := range s.Index.Places(format.HashKey(key), s.Parents) {
		b, err := t.block(s, place/t.BlockParents)
		if err != nil {
			return 0, err
		}
		if p := place % t.BlockParents; b.keys[p] == key {
			if number, ok := b.rank(p, extension, u.scope); ok {
				u.formLen, u.space, u.block, u.parent = len(f), t.Space, b, p
				return number, nil
			}
			if _, ok := b.rank(p, extension, graphlet.All); ok {
				return 0, fmt.Errorf("form %s is %w's connected scope: it is disconnected", f.String(), ErrNotFound)
			}
			break
		}
	}
	if err := t.confirmMiss(s.index); err != nil {
		return 0, err
	}
	return 0, u.c.explain(u.kind, f)
}

func (u *Cursor) seekSparse(t *sparseTable, f graphlet.Form) (uint64, error) {
	if i, ok := t.search(f); ok {
		b, err := t.block(i)
		if err != nil {
			return 0, err
		}
		if place, ok := b.Find(f, sparse.Place{}); ok {
			u.formLen, u.sparse, u.place = len(f), b, place
			return b.before + uint64(place.Form), nil
		}
		if err := t.confirmMiss(i); err != nil {
			return 0, err
		}
	}
	return 0, &unlistedError{u.c, u.kind, slices.Clone(f)}
}
