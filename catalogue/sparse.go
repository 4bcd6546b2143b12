package catalogue

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io/fs"
	"runtime/debug"
	"slices"
	"sort"
	"sync"
	"sync/atomic"

	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/internal/format"
	"orbitcat/catalogue/internal/sparse"
	"orbitcat/catalogue/schema"
)

// A sparseFile is what a catalogue of version 2 has in place of a layout and tables.
type sparseFile struct {
	*sparse.Layout
	described *schema.Schema // without edges, if the catalogue is of what occurs
	tables    [3][graphlet.MaxOrder + 1]*sparseTable
}

// Sparse reports whether the catalogue holds only some of its type's forms: the
// connected ones that a schema allows, or that occur in some hosts.
func (c *Catalogue) Sparse() bool { return c.sparse != nil }

// Labels returns the label of each vertex colour, and that of edge colour c at
// index c-1. Only a sparse catalogue has labels, and it has none for edges if its
// schema has none. The caller must not change them.
func (c *Catalogue) Labels() (vertex, edge []string) {
	if c.sparse == nil {
		return nil, nil
	}
	return c.sparse.described.Labels()
}

// Schema returns the schema that the catalogue was built from, or nil.
func (c *Catalogue) Schema() *schema.Schema {
	if c.header.Content != format.Allowed {
		return nil
	}
	return c.sparse.described
}

func (c *Catalogue) loadSparse() error {
	h, rest := c.header, c.data[format.HeaderSize:]
	if len(rest) < sparse.LengthSize {
		return format.Damaged("it has no labels")
	}
	size := sparse.DescriptionSize([sparse.LengthSize]byte(rest))
	if size > uint64(len(rest)) {
		return format.Damaged("the labels run past the end of the file")
	}
	file := &sparseFile{Layout: sparse.NewLayout(h.Spec, bytes.Clone(rest[:size]))}
	var err error
	if file.described, err = sparse.ParseDescription(h.Spec, file.Description); err != nil {
		return err
	}
	c.directory = len(c.data)
	for _, t := range slices.Backward(slices.Collect(file.Tables.All)) {
		count, room := h.Counts[t.Kind][t.Order-1], uint64(c.directory)-file.Start()
		forms, blocks := count[sparse.Forms], count[sparse.Blocks]
		if blocks > room/uint64(t.EntrySize()) || forms < blocks || forms > blocks*sparse.MaxBlockForms {
			return format.Damaged("the header's count of %v is impossible", t)
		}
		c.directory -= int(blocks) * t.EntrySize()
		file.tables[t.Kind][t.Order] = &sparseTable{Table: t, c: c, forms: forms, blocks: int(blocks), directory: c.directory}
	}
	c.sparse = file
	return nil
}

// A sparseTable reads the blocks of one kind and order. Like a table, it copies
// before it checks, and has a cache that takes no lock.
type sparseTable struct {
	*sparse.Table
	c         *Catalogue
	forms     uint64
	blocks    int
	directory int // where its entries start in the file

	once  sync.Once
	cache []atomic.Pointer[sparseBlock]
}

// A sparseBlock is a decoded block, with its place in the table.
type sparseBlock struct {
	*sparse.Block
	index  int
	before uint64 // the number of its first form
}

// entry returns the directory's entry for block i, unchecked.
func (t *sparseTable) entry(i int) []byte {
	return t.c.data[t.directory+i*t.EntrySize():][:t.EntrySize()]
}

func (t *sparseTable) checkedEntry(dst []byte, i int) ([]byte, error) {
	if dst = append(dst, t.entry(i)...); !format.Sealed(dst) {
		return nil, format.Damaged("entry %d in the directory of the %v fails its checksum", i, t)
	}
	return dst, nil
}

func (t *sparseTable) makeCache() {
	t.cache = make([]atomic.Pointer[sparseBlock], cacheSlots(uint64(t.blocks), sparse.MaxBlockForms*(t.KeySize-t.ParentSize+2)))
}

func (t *sparseTable) block(i int) (*sparseBlock, error) {
	t.once.Do(t.makeCache)
	slot := &t.cache[i&(len(t.cache)-1)]
	if b := slot.Load(); b != nil && b.index == i {
		return b, nil
	}
	b, err := t.readBlock(i)
	if err == nil {
		slot.Store(b)
	}
	return b, err
}

func (t *sparseTable) readBlock(i int) (*sparseBlock, error) {
	entry, err := t.checkedEntry(nil, i)
	if err != nil {
		return nil, err
	}
	offset, before := binary.LittleEndian.Uint64(entry[sparse.EntryOffset:]), binary.LittleEndian.Uint64(entry[sparse.EntryNumber:])
	rest := t.c.data[min(offset, uint64(t.c.directory)):t.c.directory]
	head := bytes.Clone(rest[:min(len(rest), sparse.BlockHeadSize)])
	if len(head) < sparse.BlockHeadSize || sparse.BlockSize(head) > uint64(len(rest)) {
		return nil, format.Damaged("block %d of the %v lies outside the file", i, t)
	}
	d, _ := t.c.decoders.Get().(*sparse.Decoder)
	if d == nil {
		if d, err = sparse.NewDecoder(t.c.sparse.Tables); err != nil {
			return nil, fmt.Errorf("starting the decompressor: %w", err)
		}
	}
	defer t.c.decoders.Put(d)
	b, err := d.Block(append(head, rest[len(head):sparse.BlockSize(head)]...))
	if err != nil {
		return nil, err
	}
	if b.Table != t.Table || before > t.forms || uint64(b.Len()) > t.forms-before || !bytes.Equal(b.AppendKey(nil, 0), entry[sparse.EntryKey:][:t.KeySize]) {
		return nil, format.Damaged("block %d of the %v does not match the directory", i, t)
	}
	return &sparseBlock{b.Clone(), i, before}, nil
}

// search returns the one block that may hold a form of the table's order, if any
// may. Like table.search, it reads the directory unchecked.
func (t *sparseTable) search(f graphlet.Form) (int, bool) {
	var key sparse.Key
	if !t.PutKey(&key, f) || t.blocks == 0 {
		return 0, false
	}
	return sparse.Search(t.c.data[t.directory+sparse.EntryKey:], t.EntrySize(), t.blocks, key[:], t.KeySize), true
}

// confirmMiss checks the two entries that led search to block i.
func (t *sparseTable) confirmMiss(i int) (err error) {
	var entry [2 * sparse.MaxKeySize]byte
	for end := min(i+2, t.blocks); i < end && err == nil; i++ {
		_, err = t.checkedEntry(entry[:0], i)
	}
	return err
}

// blockAt returns the block that holds a number. It has its own guard, so that
// the body of a loop over Range runs under none.
func (t *sparseTable) blockAt(number uint64, read func(int) (*sparseBlock, error)) (b *sparseBlock, err error) {
	defer t.c.guard(&err, debug.SetPanicOnFault(true))
	switch {
	case t.c.closed.Load():
		return nil, fs.ErrClosed
	case t.forms == 0:
		return nil, fmt.Errorf("number %d is %w: it has no %v", number, ErrNotFound, t)
	case number >= t.forms:
		return nil, fmt.Errorf("number %d is %w: its %v have the numbers 0 to %d", number, ErrNotFound, t, t.forms-1)
	}
	b, err = read(sort.Search(t.blocks-1, func(i int) bool { return binary.LittleEndian.Uint64(t.entry(i + 1)[sparse.EntryNumber:]) > number }))
	if err == nil && number-b.before >= uint64(b.Len()) {
		return nil, format.Damaged("the directory leads to no block for number %d", number)
	}
	return b, err
}

func (t *sparseTable) form(number uint64) (graphlet.Form, error) {
	b, err := t.blockAt(number, t.block)
	if err != nil {
		return nil, err
	}
	var room [sparse.MaxKeySize]byte
	f := make(graphlet.Form, t.FormLen())
	t.PutForm(f, b.AppendKey(room[:0], int(number-b.before)))
	return f, nil
}

// walk is Range.
func (t *sparseTable) walk(number, end uint64, yield func(graphlet.Form, error) bool) {
	var room [sparse.MaxKeySize]byte
	for number < end {
		b, err := t.blockAt(number, t.readBlock)
		if err != nil {
			yield(nil, err)
			return
		}
		stop := min(end, b.before+uint64(b.Len()))
		for f := range slices.Chunk(make(graphlet.Form, int(stop-number)*t.FormLen()), t.FormLen()) {
			t.PutForm(f, b.AppendKey(room[:0], int(number-b.before)))
			if !yield(f, nil) {
				return
			}
			number++
		}
	}
}

// An unlistedError is a form that a sparse catalogue lacks. A count may meet
// millions of them, so the message is made only when it is wanted.
type unlistedError struct {
	c    *Catalogue
	kind graphlet.Kind
	form graphlet.Form
}

func (e *unlistedError) Unwrap() error { return ErrNotFound }
func (e *unlistedError) Error() string { return e.c.explain(e.kind, e.form).Error() }

// whyUnlisted says why a sparse catalogue lacks a form of its type.
func (c *Catalogue) whyUnlisted(kind graphlet.Kind, f graphlet.Form) string {
	directed := c.header.Type.Directed
	if canonical, err := graphlet.Canonical(f, directed, kind); err != nil || !slices.Equal(canonical, f) {
		return "it is not the canonical form of one of the " + format.KindName(kind)
	}
	if !f.Connected(directed) {
		return "it is disconnected"
	}
	if s := c.Schema(); s != nil {
		if e, ok := s.Forbidden(f); ok {
			return "the schema has no " + s.Describe(e)
		}
	}
	return "it does not occur in the graphs that the catalogue was saved from"
}
