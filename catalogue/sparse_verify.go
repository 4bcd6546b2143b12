package catalogue

import (
	"bytes"
	"context"
	"errors"
	"runtime/debug"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/internal/format"
	"orbitcat/catalogue/internal/sparse"
	"orbitcat/catalogue/schema"
)

// eachSparseSegment checks the segments' heads, and visits each segment.
func (c *Catalogue) eachSparseSegment(visit func(segment []byte, offset uint64) error) error {
	for offset, end := c.sparse.Start(), uint64(c.directory); offset < end; {
		if end-offset < sparse.SegmentHeadSize {
			return format.Damaged("there are stray bytes before the directory")
		}
		number, size, err := c.sparse.ParseSegmentHead(bytes.Clone(c.data[offset:][:sparse.SegmentHeadSize]))
		if err != nil {
			return err
		}
		if size > end-offset {
			return format.Damaged("segment %d runs into the directory", number)
		}
		if err := visit(bytes.Clone(c.data[offset:][:size]), offset); err != nil {
			return err
		}
		offset += size
	}
	return nil
}

func (c *Catalogue) verifySparseChecksums() error {
	for t := range c.sparse.Tables.All {
		table := c.sparse.tables[t.Kind][t.Order]
		for i := range table.blocks {
			if _, err := table.checkedEntry(nil, i); err != nil {
				return err
			}
		}
	}
	return c.eachSparseSegment(func(segment []byte, _ uint64) error {
		_, err := sparse.SplitSegment(segment)
		return err
	})
}

// verifySparseOutline checks that the forms ascend, and that the directory, the
// counts and the digest are theirs.
func (v *verifier) verifySparseOutline(ctx context.Context) (err error) {
	c := v.c
	defer c.guard(&err, debug.SetPanicOnFault(true))
	if !bytes.Equal(c.data[:c.sparse.Start()], append(c.header.Bytes(), c.sparse.Description...)) {
		return format.Damaged("the header has changed since the file was opened")
	}
	outline, err := sparse.NewOutline(c.sparse.Layout)
	if err != nil {
		return err
	}
	err = c.eachSparseSegment(func(segment []byte, offset uint64) error {
		before := outline.Forms
		err := outline.Add(segment, offset)
		v.advance((outline.Forms - before) / outlineShare)
		return errors.Join(err, ctx.Err())
	})
	switch {
	case err != nil:
		return err
	case outline.Counts != c.header.Counts:
		return format.Damaged("it does not hold the forms that the header counts")
	case !bytes.Equal(outline.Directory, c.data[c.directory:]):
		return format.Damaged("the directory does not match the blocks")
	case outline.Digest() != c.header.Digest:
		return format.Damaged("the content does not match the digest")
	case c.Schema() == nil:
		return nil
	}
	sizes, err := c.Schema().Sizes(ctx, c.header.Type.Order, c.header.EdgeOrbits)
	if errors.Is(err, schema.ErrTooMany) {
		return format.Damaged("its schema has %v", err)
	} else if err != nil {
		return err
	}
	return c.sparse.CheckSizes(&c.header.Counts, sizes)
}

// outlineShare is about how many times quicker the outline is than the rest.
const outlineShare = 8

// A sparseVerifier checks the blocks of a sparse catalogue.
type sparseVerifier struct {
	*verifier
	orbits [3][graphlet.MaxOrder + 1]atomic.Uint64 // how many the graphlets of what occurs have
}

func (v *verifier) verifySparse(ctx context.Context) error {
	c, s := v.c, &sparseVerifier{verifier: v}
	for t := range c.sparse.Tables.All {
		v.total += c.sparse.tables[t.Kind][t.Order].forms
	}
	v.total += v.total / outlineShare
	if err := v.verifySparseOutline(ctx); err != nil {
		return err
	}
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(v.opts.Threads)
	for t := range c.sparse.Tables.All {
		table := c.sparse.tables[t.Kind][t.Order]
		for i := 0; i < table.blocks && groupCtx.Err() == nil; i++ {
			group.Go(func() error { return s.block(table, i) })
		}
	}
	if err := errors.Join(group.Wait(), ctx.Err()); err != nil {
		return err
	}
	v.advance(v.total - v.done)
	for t := range c.sparse.Tables.All {
		have, want := c.Len(t.Kind, t.Order, graphlet.Connected), s.orbits[t.Kind][t.Order].Load()
		if v.opts.Deep && c.Schema() == nil && t.Kind != graphlet.Graphlet && have != want {
			return c.named(format.Damaged("it has %d %v, but its graphlets have %d", have, t, want))
		}
	}
	return nil
}

func (s *sparseVerifier) block(t *sparseTable, i int) (err error) {
	defer s.c.guard(&err, debug.SetPanicOnFault(true))
	b, err := t.readBlock(i)
	if err != nil {
		return err
	}
	var (
		key       sparse.Key
		canoniser graphlet.Canoniser
		canonical graphlet.Form
		orbits    graphlet.Orbits
		directed  = s.c.header.Type.Directed
		f         = make(graphlet.Form, t.FormLen())
	)
	for at := range b.Len() {
		t.PutForm(f, b.AppendKey(key[:0], at))
		if _, ok := b.Indexed(key[:t.ParentSize]); !ok {
			return format.Damaged("the index lacks a parent in block %d of the %v", i, t)
		}
		if !s.opts.Deep {
			continue
		}
		if !f.Connected(directed) || t.Kind == graphlet.EdgeOrbit && !f[:graphlet.FormLen(2, directed)].Connected(directed) {
			return format.Damaged("form %v is disconnected, or its roots are not adjacent", f)
		}
		if canonical = canoniser.Canonical(canonical, f, directed, t.Kind); !slices.Equal(canonical, f) {
			return format.Damaged("form %v is not canonical", f)
		}
		if allowed := s.c.Schema(); allowed != nil {
			if e, ok := allowed.Forbidden(f); ok {
				return format.Damaged("it has the form %v, but its schema has no %s", f, allowed.Describe(e))
			}
		} else if t.Kind == graphlet.Graphlet {
			if err := s.findOrbits(&orbits, f, t.Order); err != nil {
				return err
			}
		}
	}
	s.advance(uint64(b.Len()))
	return nil
}

// findOrbits checks that the catalogue has all the orbits of a graphlet, and counts them.
func (s *sparseVerifier) findOrbits(orbits *graphlet.Orbits, f graphlet.Form, order int) error {
	for kind := graphlet.VertexOrbit; s.c.header.Has(kind, order); kind++ {
		forms, cursor := orbits.Of(f, s.c.header.Type.Directed, kind), s.c.NewCursor(kind, graphlet.Connected)
		s.orbits[kind][order].Add(uint64(len(forms)))
		for _, orbit := range forms {
			if _, err := cursor.seekSparse(s.c.sparse.tables[kind][order], orbit); errors.Is(err, ErrNotFound) {
				return format.Damaged("it has the graphlet %v, but not its orbit %v", f, orbit)
			} else if err != nil {
				return err
			}
		}
	}
	return nil
}
