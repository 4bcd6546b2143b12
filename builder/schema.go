package builder

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/schema"
	"orbitcat/catalogue/writer"
)

// segmentCandidates is the work that makes a segment: some milliseconds'.
const segmentCandidates = 1 << 17

// A SchemaPlan says what building a schema's catalogue would take.
type SchemaPlan struct {
	Plan
	Sizes *schema.Sizes
}

// NewSchemaPlan sizes the connected forms that a schema allows, by Burnside's
// lemma. It gives ErrTooLarge, with a lower bound, if even that would take long.
func NewSchemaPlan(ctx context.Context, s *schema.Schema, order int, edgeOrbits bool) (*SchemaPlan, error) {
	p := &SchemaPlan{Plan: Plan{Type: s.Type(order), Entries: new(big.Int)}}
	var err error
	if p.Sizes, err = s.Sizes(ctx, order, edgeOrbits); errors.Is(err, schema.ErrTooMany) {
		return nil, fmt.Errorf("%s is %w: it has %w", p.name(), ErrTooLarge, err)
	} else if err != nil {
		return nil, err
	}
	var parents float64 // as far as the connected forms of lower orders show them
	for _, sizes := range p.Sizes {
		for n, size := range sizes {
			p.Entries.Add(p.Entries, size)
			if n < order {
				lower, _ := size.Float64()
				parents += lower
			}
		}
	}
	// The constants were fitted to schemas of 1 to 30,000 labels, at orders 3 to 8.
	entries, _ := p.Entries.Float64()
	entryBytes := 0.25
	if max(p.Type.VertexColours, p.Type.EdgeColours) > 100 {
		entryBytes = 1.5
	}
	p.Bytes = 2000 + entryBytes*entries + 14*parents
	p.CPUSeconds = 0.001 + float64(order)*(60e-9*entries+1e-6*parents)
	if p.Entries.BitLen() > 62 {
		p.Refusal = p.tooLarge(p.name(), "the file format cannot hold more than 2^62 entries")
	}
	return p, nil
}

func (p *SchemaPlan) name() string { return "a schema of " + p.Type.String() }

// BuildSchema is like Build for the connected forms that a schema allows, of every
// order up to the given one. The catalogue is sparse, and carries the schema.
func BuildSchema(ctx context.Context, path string, s *schema.Schema, order int, opts Options) (Result, error) {
	return buildSchema(ctx, osDisk(), path, s, order, opts)
}

func buildSchema(ctx context.Context, d disk, path string, s *schema.Schema, order int, opts Options) (Result, error) {
	plan, err := NewSchemaPlan(ctx, s, order, opts.EdgeOrbits)
	if err != nil {
		return Result{}, err
	}
	if plan.Refusal != nil {
		return Result{}, plan.Refusal
	}
	spec := writer.SparseSpec{Schema: s, Sizes: plan.Sizes, Order: order, EdgeOrbits: opts.EdgeOrbits, Shard: opts.Shard, Shards: opts.Shards}
	return recipe{
		plan:  &plan.Plan,
		name:  plan.name(),
		units: "entries",
		start: func(dst writer.Storage) (*writer.Writer, error) { return writer.NewSparse(dst, spec) },
		fill:  func(w *writer.Writer) error { return fillSchema(ctx, w, newLinks(s), order, opts) },
	}.build(ctx, d, path, opts)
}

// A sparseWorker is what one thread needs to build segments of a sparse catalogue.
type sparseWorker struct{ encoder *writer.SparseEncoder }

func (s *sparseWorker) encoderFor(w *writer.Writer) *writer.SparseEncoder {
	if s.encoder == nil {
		s.encoder = w.NewSparseEncoder()
	}
	return s.encoder
}

// fillSchema appends all the segments that w lacks. Every shard walks all the
// parents, which is a small part of the work, and so cuts them alike.
func fillSchema(ctx context.Context, w *writer.Writer, l *links, highest int, opts Options) error {
	next, shards := w.Next(), uint64(max(opts.Shards, 1))
	return fill(ctx, w, opts, func(yield func(task[sparseWorker]) bool) {
		var number uint64
		for kind, order := range tables(highest, opts.EdgeOrbits) {
			for parents := range newWalker(l, kind, order).runs {
				own := number
				number++
				if ctx.Err() != nil {
					return
				}
				if own < next || own%shards != uint64(opts.Shard) {
					continue
				}
				build := func(worker *sparseWorker) ([]byte, error) {
					encoder := worker.encoderFor(w)
					if !newWalker(l, kind, order).extend(ctx, parents, encoder) {
						return nil, ctx.Err()
					}
					return encoder.Segment(own)
				}
				if !yield(build) {
					return
				}
			}
		}
	})
}

// runs yields the parents, in runs of about equal work.
func (w *walker) runs(yield func([]graphlet.Form) bool) {
	var (
		run  []graphlet.Form
		work float64
	)
	flush := func() bool {
		full := run
		run, work = nil, 0
		return len(full) == 0 || yield(full)
	}
	const parentWork = 16 // as much as so many candidates
	if w.parents(0, func() bool {
		run = append(run, slices.Clone(w.form[:graphlet.FormLen(w.order-1, w.directed)]))
		work += parentWork + w.candidates()
		return work < segmentCandidates || flush()
	}) {
		flush()
	}
}

// extend encodes the forms under some parents, and reports whether ctx let it finish.
func (w *walker) extend(ctx context.Context, parents []graphlet.Form, encoder *writer.SparseEncoder) bool {
	forms := 0
	visit := func() bool {
		encoder.Add(graphlet.Kind(w.roots), w.order, w.form)
		forms++
		return forms%(1<<16) != 0 || ctx.Err() == nil
	}
	for _, parent := range parents {
		w.load(parent)
		if !w.add(w.order-1, visit) {
			return false
		}
	}
	return true
}
