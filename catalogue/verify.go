package catalogue

import (
	"bytes"
	"context"
	"crypto/sha256"
	"io/fs"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/internal/format"
)

// VerifyOptions adjusts Verify. The zero value is a plain check on all cores.
type VerifyOptions struct {
	// Deep also canonises every form, by a search that shares nothing with the
	// builder's. Distinct canonical forms, as many as Burnside's lemma says there
	// are, must be all of them: so this proves the catalogue right and complete.
	// For a schema, each form must also be connected and allowed. In a catalogue of
	// what occurs, the orbits must be exactly those of the graphlets.
	Deep bool

	Threads int

	// Progress, if set, is told how many forms are done, one call at a time.
	Progress func(done, total uint64)
}

// Verify reads the whole file. It checks every checksum, the digest, that the
// forms are sorted, that the index finds every parent, and the counts against
// Burnside's lemma. A fault gives ErrDamaged or ErrTruncated.
func (c *Catalogue) Verify(ctx context.Context, opts VerifyOptions) error {
	if c.closed.Load() {
		return c.named(fs.ErrClosed)
	}
	if opts.Threads <= 0 {
		opts.Threads = runtime.GOMAXPROCS(0)
	}
	v := &verifier{c: c, opts: opts}
	if c.Sparse() {
		return v.verifySparse(ctx)
	}
	if err := c.verifyOutline(ctx); err != nil {
		return err
	}
	for _, t := range c.layout.Tables {
		v.total += t.Count[graphlet.All]
	}
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(opts.Threads)
	for number := uint64(0); number < c.layout.Segments && groupCtx.Err() == nil; number++ {
		t, i := c.layout.Locate(number)
		group.Go(func() error { return v.segment(groupCtx, c.tables[t.Kind][t.Order], i) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

// VerifyChecksums checks every checksum in the file, and decompresses nothing. It
// finds any accidental damage at the speed of reading.
func (c *Catalogue) VerifyChecksums() (err error) {
	defer c.guard(&err, debug.SetPanicOnFault(true))
	if c.closed.Load() {
		return fs.ErrClosed
	}
	if c.Sparse() {
		return c.verifySparseChecksums()
	}
	for number := range c.layout.Segments {
		t, i := c.layout.Locate(number)
		s, err := c.tables[t.Kind][t.Order].readSegment(i)
		if err != nil {
			return err
		}
		for j, info := range s.Blocks {
			if err := s.CheckBlock(j, c.data[s.offset+info.Offset:][:info.Size]); err != nil {
				return err
			}
		}
	}
	return nil
}

// verifyOutline checks all but the blocks: that the segments fill the file, and
// that the directory, the counts and the digest are those of their heads.
func (c *Catalogue) verifyOutline(ctx context.Context) (err error) {
	defer c.guard(&err, debug.SetPanicOnFault(true))
	if !bytes.Equal(c.data[:format.HeaderSize], c.header.Bytes()) {
		return format.Damaged("the header has changed since the file was opened")
	}
	expected, err := c.header.Expected()
	if err != nil {
		return format.Damaged("the header's type is impossible: %v", err)
	}
	digest, offset := c.header.NewDigest(), uint64(format.HeaderSize)
	for _, t := range c.layout.Tables {
		if want := expected[t.Kind][t.Order-1]; t.Count != want {
			return format.Damaged("it counts %d %v (%d connected), but by Burnside's lemma there are %d (%d connected)",
				t.Count[graphlet.All], t, t.Count[graphlet.Connected], want[graphlet.All], want[graphlet.Connected])
		}
		var count format.Count
		for i := range t.Segments {
			if err := ctx.Err(); err != nil {
				return err
			}
			s, err := c.tables[t.Kind][t.Order].readSegment(i)
			if err != nil {
				return err
			}
			if s.offset != offset || s.before != count {
				return s.Damaged("it does not follow on from the one before")
			}
			offset, count = offset+s.Size, count.Plus(s.Count)
			digest.Write(s.Hash[:])
		}
		if count != t.Count {
			return format.Damaged("it holds %d of its %d %v", count[graphlet.All], t.Count[graphlet.All], t)
		}
	}
	if offset != uint64(c.directory) {
		return format.Damaged("there are stray bytes before the directory")
	}
	if !bytes.Equal(digest.Sum(nil), c.header.Digest[:]) {
		return format.Damaged("the content does not match the digest")
	}
	return nil
}

type verifier struct {
	c    *Catalogue
	opts VerifyOptions

	mu          sync.Mutex
	done, total uint64
}

func (v *verifier) segment(ctx context.Context, t *table, i uint64) (err error) {
	defer v.c.guard(&err, debug.SetPanicOnFault(true))
	s, err := t.readSegment(i)
	if err != nil {
		return err
	}
	hash, least := sha256.New(), uint64(0)
	for j, info := range s.Blocks {
		if err := ctx.Err(); err != nil {
			return err
		}
		b, err := t.readBlock(s, j, func(content []byte) { hash.Write(content) })
		if err != nil {
			return err
		}
		for p, key := range b.keys {
			if key < least || t.search(format.EntryFirstKey, key) != i {
				return s.Damaged("the parents of block %d are out of order", j)
			}
			if !s.indexes(key, j*t.BlockParents+p) {
				return s.Damaged("the index lacks a parent of block %d", j)
			}
			least = key + 1
		}
		if v.opts.Deep {
			if err := verifyForms(ctx, s, b); err != nil {
				return err
			}
		}
		v.advance(info.Count[graphlet.All])
	}
	if !bytes.Equal(hash.Sum(nil), s.Hash[:]) {
		return s.Damaged("its content does not match its hash")
	}
	if i+1 < t.Segments {
		next, err := t.readSegment(i + 1)
		if err != nil {
			return err
		}
		if next.FirstKey < least {
			return next.Damaged("its parents are out of order")
		}
	}
	return nil
}

func (s *segment) indexes(key uint64, place int) bool {
	for found := range s.Index.Places(format.HashKey(key), s.Parents) {
		if found == place {
			return true
		}
	}
	return false
}

// verifyForms checks that each form of a block is canonical and has its number.
func verifyForms(ctx context.Context, s *segment, b *block) (err error) {
	var (
		t         = s.Table
		directed  = t.Spec.Type.Directed
		f         = make(graphlet.Form, t.FormLen())
		canoniser graphlet.Canoniser
		canonical graphlet.Form
		next      = b.before
		p         int
	)
	b.walk(t.Space, graphlet.All, 0, 0, f, func() bool {
		if t.Kind == graphlet.EdgeOrbit && !f[:graphlet.FormLen(2, directed)].Connected(directed) {
			err = s.Damaged("the roots of %v are not adjacent", f)
			return false
		}
		if canonical = canoniser.Canonical(canonical, f, directed, t.Kind); !slices.Equal(canonical, f) {
			err = s.Damaged("form %v is not canonical", f)
			return false
		}
		key, extension, _ := t.Split(f)
		for b.keys[p] < key {
			p++
		}
		for scope, want := range [...]bool{graphlet.Connected: f.Connected(directed), graphlet.All: true} {
			number, found := b.rank(p, extension, graphlet.Scope(scope))
			if found != want || found && number != next[scope] {
				err = s.Damaged("form %v is not found under its number", f)
				return false
			}
			if found {
				next[scope]++
			}
		}
		if next[graphlet.All]%(1<<14) == 0 {
			err = ctx.Err()
		}
		return err == nil
	})
	return err
}

func (v *verifier) advance(forms uint64) {
	if v.opts.Progress == nil {
		return
	}
	v.mu.Lock()
	defer v.mu.Unlock()
	v.done += forms
	v.opts.Progress(v.done, v.total)
}
