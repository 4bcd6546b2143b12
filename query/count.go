// Package query counts graphlets and orbits in host graphs.
//
// [Count] gives the rows of one host. [Start] begins a [Run] over one host or
// many, which package write turns into tables and matrices. Hosts come from
// packages host and read. Counts are exact and of induced subgraphs, unless the
// options ask otherwise.
package query

import (
	"context"
	"errors"
	"iter"
	"math/big"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/parts"
	"orbitcat/query/internal/stream"
)

// A Row is a count that is not zero.
type Row struct {
	Graph int // the host's place among those of the run

	// Per vertex, Vertex is the root. Per edge, Vertex and Target are the form's
	// first and second vertices. Where they do not apply they are -1.
	Vertex, Target int32

	Order  int
	Number uint64        // 0 if the run numbers by form
	Form   graphlet.Form // shared among rows: the caller must not change it
	Count  Uint128

	Estimate Estimate // in place of Count, which is then 0, if estimates were asked for
}

// A Uint128 is the number Hi × 2^64 + Lo.
type Uint128 struct{ Lo, Hi uint64 }

// Uint64 returns the number, and whether it fits.
func (x Uint128) Uint64() (uint64, bool) { return x.Lo, x.Hi == 0 }

// Big returns the number as a big integer.
func (x Uint128) Big() *big.Int { return tally.Count(x).Big() }

// String returns the number in decimal.
func (x Uint128) String() string { return tally.Count(x).String() }

// Count yields the rows of one host, as [Run.Rows] does.
func Count(ctx context.Context, g *host.Graph, opts Options) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		run, err := Start(ctx, []*host.Graph{g}, opts)
		if err != nil {
			yield(Row{}, err)
			return
		}
		defer func() { _ = run.Close() }() // it has only been read from
		run.Rows(ctx)(yield)
	}
}

// A Run is a count in progress. It may be read more than once, which counts
// again, but by one goroutine at a time.
type Run struct {
	handle             //nolint:unused // package stream reaches it by its promoted method
	join   *parts.Join // nil unless it adds up parts
}

// handle keeps the embedded field of a Run unexported.
type handle = stream.Handle //nolint:unused // the linter misses that Run embeds it

// Start checks the options, finds the numbering and sets the engine to work
// under ctx. The hosts must have the same direction and labels, as those of one
// read.Result do. The caller must close the run.
func Start(ctx context.Context, graphs []*host.Graph, opts Options) (*Run, error) {
	plan, err := opts.plan(graphs)
	if err != nil {
		return nil, err
	}
	run := new(Run)
	if len(opts.Parts) > 0 {
		if err := opts.checkParts(); err != nil {
			return nil, err
		}
		if run.join, err = parts.Open(opts.Parts, &plan); err != nil {
			return nil, err
		}
		plan.Prepare = run.join.Prepare
	}
	source, err := stream.Open(ctx, plan)
	if err != nil {
		_ = run.join.Close() // it has only been read from
		return nil, err
	}
	stream.Hold(run, source)
	return run, nil
}

// plan checks the options, and says what they count in some hosts.
func (o Options) plan(given []*host.Graph) (stream.Request, error) {
	if len(o.Patterns) > 0 {
		return o.patternPlan(given)
	}
	graphs, err := Relabel(given, o.Catalogue, o.SkipUnlisted)
	if err != nil {
		return stream.Request{}, err
	}
	t, err := commonType(graphs, o.Order)
	if err != nil {
		return stream.Request{}, err
	}
	if o.Pairs, err = o.colouredPairs(given, graphs); err != nil {
		return stream.Request{}, err
	}
	plan := stream.Request{Graphs: graphs, Progress: o.Progress, Memory: max(0, o.Memory), DryRun: o.DryRun}
	plan.Derive = o.derivation(graphs)
	if plan.Forms, err = o.spec(t); err != nil {
		return stream.Request{}, err
	}
	if plan.Roots, err = o.roots(graphs, plan.Forms.Kind); err != nil {
		return stream.Request{}, err
	}
	if plan.Sampling, err = o.sampling(plan); err != nil {
		return stream.Request{}, err
	}
	return plan, nil
}

// Close stops the run, leaving nothing at work, and releases its catalogue.
func (r *Run) Close() error { return errors.Join(stream.Of(r).Close(), r.join.Close()) }

// Numbers returns the run's numbering, which is closed with the run.
func (r *Run) Numbers() *Numbers {
	source := stream.Of(r)
	return &Numbers{numbering: source.Numbering(), spec: source.Spec(), borrowed: true}
}

// Rows yields the counts that are not zero, sorted by host, by vertex or edge,
// by order, and by number or form. An error, if any, comes last. The rows are
// made as they are needed, so they need not fit in memory.
func (r *Run) Rows(ctx context.Context) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		ctx, cancel := context.WithCancel(ctx)
		// The threads lend their rows to the caller's goroutine.
		lent, returned := make(chan []Row), make(chan struct{})
		var err error
		go func() {
			defer close(lent)
			err = stream.Parts(ctx, stream.Of(r), r.newEncoder, func(rows []Row) error {
				lent <- rows
				<-returned
				return ctx.Err()
			})
		}()
		defer func() {
			cancel()
			close(returned)
			for open := true; open; { // until the threads have stopped
				_, open = <-lent
			}
		}()
		for rows := range lent {
			for _, row := range rows {
				if !yield(row, nil) {
					return
				}
			}
			returned <- struct{}{}
		}
		if err != nil {
			yield(Row{}, err)
		}
	}
}

func (r *Run) newEncoder() stream.Encoder[Row] {
	source := stream.Of(r)
	numbers, spec := source.Numbering(), source.Spec()
	var memo stream.Memo[Row] // what a pattern's rows have in common
	return func(rows []Row, b *stream.Batch) ([]Row, error) {
		common := memo.For(b)
		for _, item := range b.Items {
			row := common[item.Pattern]
			if row.Form == nil {
				row = Row{Vertex: -1, Target: -1, Form: slices.Clone(b.Form(item.Pattern))}
				if spec.Patterns != nil {
					row.Form = spec.Patterns[item.Column()].Form
				}
				row.Order = row.Form.Order(spec.Type.Directed)
				if !numbers.ByForm() {
					row.Number = item.Column() - numbers.Base(row.Order)
				}
				common[item.Pattern] = row
			}
			row.Graph = b.Graph // a worker, and so the memo, may serve several hosts
			switch {
			case spec.Kind == graphlet.VertexOrbit:
				row.Vertex = b.Root.U
			case item.Flipped():
				row.Vertex, row.Target = b.Root.V, b.Root.U
			case spec.Kind == graphlet.EdgeOrbit:
				row.Vertex, row.Target = b.Root.U, b.Root.V
			}
			if source.Estimated() {
				row.Estimate = Estimate(b.Estimate(item))
			} else {
				row.Count = Uint128(b.Entries[item.Entry].Count)
			}
			rows = append(rows, row)
		}
		return rows, nil
	}
}
