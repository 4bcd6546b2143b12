package writer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/internal/format"
	"orbitcat/catalogue/internal/sparse"
	"orbitcat/catalogue/schema"
)

// A SparseSpec says what a file holds that lists some of a type's connected forms.
type SparseSpec struct {
	// Schema gives the labels and the direction.
	Schema *schema.Schema
	// Sizes are the schema's, if the file is to hold all that it allows. Without
	// them the file is of what occurs, and the schema must have no edges.
	Sizes *schema.Sizes

	Order      int
	EdgeOrbits bool

	// These are as in Spec.
	Shard, Shards int
}

// sparseState is what a Writer of a sparse file has in place of a layout.
type sparseState struct {
	*sparse.Outline
	layout *sparse.Layout
	sizes  *schema.Sizes
}

// NewSparse is like New for a sparse file. Its segments come from a SparseEncoder,
// and may be cut anywhere. Their numbers must ascend, from Next on, and in a shard
// leave the shard's number when divided by the number of shards.
func NewSparse(dst Storage, s SparseSpec) (*Writer, error) {
	spec := format.Spec{Type: s.Schema.Type(s.Order), EdgeOrbits: s.EdgeOrbits, Content: format.Occurring}
	if s.Sizes != nil {
		spec.Content = format.Allowed
	} else if len(s.Schema.Edges()) > 0 || s.Shards > 0 {
		return nil, errors.New("a catalogue of what occurs has no schema and no shards")
	}
	if err := errors.Join(spec.Check(), checkShard(s.Shard, s.Shards)); err != nil {
		return nil, err
	}
	layout := sparse.NewLayout(spec, sparse.Describe(s.Schema))
	outline, err := sparse.NewOutline(layout)
	if err != nil {
		return nil, err
	}
	w := &Writer{
		dst:    dst,
		header: format.Header{Spec: spec, Shard: s.Shard, Shards: s.Shards},
		sparse: &sparseState{outline, layout, s.Sizes},
		end:    int64(layout.Start()),
	}
	if err := w.start(layout.Description, w.recoverSparse); err != nil {
		return nil, err
	}
	return w, nil
}

func (w *Writer) recoverSparse() error {
	r := segmentReader{src: w.dst, offset: w.end}
	for {
		number, segment, err := r.readSparse(w.sparse.layout)
		if unsound(err) || err == nil && (number < w.sparse.Next || number%w.stride() != uint64(w.header.Shard)) {
			return nil
		}
		if err == nil {
			err = w.sparse.Add(segment, uint64(w.end))
		}
		if err != nil {
			return err
		}
		w.end = r.offset
	}
}

func (w *Writer) appendSparse(segment []byte) error {
	if len(segment) == 0 {
		return nil
	}
	if err := w.sparse.Add(segment, w.offset()); err != nil {
		return err
	}
	return w.write(segment)
}

// Next returns a number below which the file lacks none of its segments.
func (w *Writer) Next() uint64 {
	if w.sparse != nil {
		return w.sparse.Next
	}
	return w.next
}

// progress counts forms. A shard's total is its even share.
func (s *sparseState) progress(shards uint64) (done, total uint64) {
	for t := range s.layout.Tables.All {
		if s.sizes != nil {
			total += s.sizes[t.Kind][t.Order].Uint64()
		}
	}
	return s.Forms, max(total/shards, s.Forms)
}

// finishSparse completes the header, and returns the directory.
func (w *Writer) finishSparse() (directory []byte, err error) {
	s := w.sparse
	w.header.Counts, w.header.Digest = s.Counts, s.Digest()
	if w.header.Shards > 0 {
		return nil, nil
	}
	if s.sizes != nil {
		err = s.layout.CheckSizes(&s.Counts, s.sizes)
	}
	return s.Directory, err
}

// A SparseEncoder compresses and indexes the segments of a sparse file. Each
// goroutine needs its own.
type SparseEncoder struct{ encoder *sparse.Encoder }

// NewSparseEncoder returns an encoder for a writer from NewSparse.
func (w *Writer) NewSparseEncoder() *SparseEncoder {
	return &SparseEncoder{sparse.NewEncoder(w.sparse.layout)}
}

// Add takes a canonical, connected form of a kind and order that the file has.
// Through the whole file, forms must ascend by kind, by order and by their entries.
func (e *SparseEncoder) Add(kind graphlet.Kind, order int, f graphlet.Form) {
	e.encoder.Add(kind, order, f)
}

// Segment returns, for Append, the forms that were added since the last call.
func (e *SparseEncoder) Segment(number uint64) ([]byte, error) { return e.encoder.Segment(number) }

// mergeSparse is Merge for the shards of a schema. Finish finds out if they lack a form.
func mergeSparse(ctx context.Context, dst Storage, shards []*shard, progress func(done, total uint64)) (*Writer, error) {
	h := shards[0].header
	s, err := sparse.ParseDescription(h.Spec, shards[0].description)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", shards[0].Name, err)
	}
	sizes, err := s.Sizes(ctx, h.Type.Order, h.EdgeOrbits)
	if err != nil {
		return nil, err
	}
	w, err := NewSparse(dst, SparseSpec{Schema: s, Sizes: sizes, Order: h.Type.Order, EdgeOrbits: h.EdgeOrbits})
	if err != nil {
		return nil, err
	}
	places, err := placeSegments(ctx, w.sparse.layout, shards)
	if err != nil {
		return nil, err
	}
	var r segmentReader
	for _, p := range places {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		r.src, r.offset = p.shard.Data, p.offset
		_, segment, err := r.readSparse(w.sparse.layout)
		if err == nil {
			err = w.sparse.Add(segment, w.offset())
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", p.shard.Name, err)
		}
		if err := w.write(segment); err != nil {
			return nil, err
		}
		if progress != nil {
			progress(w.Progress())
		}
	}
	return w, nil
}

// A place is where a segment lies among the shards.
type place struct {
	number uint64
	shard  *shard
	offset int64
}

// placeSegments reads the heads of all segments, and sorts them by number.
func placeSegments(ctx context.Context, l *sparse.Layout, shards []*shard) (places []place, err error) {
	for _, s := range shards {
		for r := (segmentReader{src: s.Data, offset: int64(l.Start())}); r.offset < s.Size && ctx.Err() == nil; {
			number, size, err := r.readSparseHead(l)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", s.Name, err)
			}
			places = append(places, place{number, s, r.offset})
			r.offset += int64(min(size, uint64(s.Size)))
		}
	}
	slices.SortFunc(places, func(a, b place) int { return cmp.Compare(a.number, b.number) })
	return places, ctx.Err()
}
