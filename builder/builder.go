// Package builder enumerates the graphlets and orbits of a type into a catalogue.
//
// The first n-1 vertices of a canonical form are a canonical form too, its parent.
// So the forms of order n are found, already sorted, by taking each parent in turn
// and keeping the last vertices that leave it canonical. Parents are independent
// of each other, which gives threads, shards and checkpoints, and keeps memory flat.
//
// A schema's catalogue is built in the same way from the edges that it allows, and
// one of what occurs by sorting.
package builder

import (
	"context"
	"fmt"
	"iter"
	"runtime"

	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/writer"
)

// Options adjusts a build. The zero value builds a whole catalogue without edge
// orbits, on all cores.
type Options struct {
	EdgeOrbits bool

	// With Shards above 0, only the part numbered Shard, from 0, of that many is
	// built. Merge joins the parts.
	Shard, Shards int

	// Threads never changes the result.
	Threads int

	// Progress, if set, is told how many units of work are done, one call at a time.
	Progress func(done, total uint64)

	// Notice, if set, is told of resuming, of waiting for another build, and of a
	// file system that has no locks.
	Notice func(string)
}

func (o Options) spec(t graphlet.Type) writer.Spec {
	return writer.Spec{Type: t, EdgeOrbits: o.EdgeOrbits, Shard: o.Shard, Shards: o.Shards}
}

func (o Options) threads() int {
	if o.Threads <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return o.Threads
}

func (o Options) noticef(format string, args ...any) {
	if o.Notice != nil {
		o.Notice(fmt.Sprintf(format, args...))
	}
}

// A Result describes a finished file.
type Result struct {
	Digest string // of a shard, it covers only that shard
	Bytes  int64
}

// Build writes the catalogue of a type, or one shard of it, to path.
//
// It works in a checkpoint, path + ".partial", which takes the final name only
// when it is whole and synced. After any failure, cancellation or kill, the same
// call goes on from there. Builds of one path take turns. A type that the format
// or the disk cannot hold gives ErrTooLarge before any work.
func Build(ctx context.Context, path string, t graphlet.Type, opts Options) (Result, error) {
	return build(ctx, osDisk(), path, t, opts)
}

func build(ctx context.Context, d disk, path string, t graphlet.Type, opts Options) (Result, error) {
	plan, err := feasiblePlan(t, opts)
	if err != nil {
		return Result{}, err
	}
	return recipe{
		plan:  plan,
		name:  t.String(),
		units: "segments",
		start: func(dst writer.Storage) (*writer.Writer, error) { return writer.New(dst, opts.spec(t)) },
		fill:  func(w *writer.Writer) error { return fillWhole(ctx, w, t, opts) },
	}.build(ctx, d, path, opts)
}

// A recipe is how one kind of catalogue is built from a checkpoint.
type recipe struct {
	plan        *Plan
	name, units string // for messages: what is built, and what its progress counts
	start       func(writer.Storage) (*writer.Writer, error)
	fill        func(*writer.Writer) error
}

func (r recipe) build(ctx context.Context, d disk, path string, opts Options) (Result, error) {
	out, err := openOutput(ctx, d, path, ".partial", opts)
	if err != nil {
		return Result{}, err
	}
	defer out.release()
	if err := out.checkRoom(r, opts.Shards); err != nil {
		return Result{}, err
	}
	w, err := r.start(out.file)
	if err != nil {
		return Result{}, out.explain(err)
	}
	if done, total := w.Progress(); done > 0 {
		opts.noticef("resuming from %s, which has %d of %d %s", out.temporary, done, total, r.units)
	}
	if err := r.fill(w); err != nil {
		return Result{}, out.explain(err)
	}
	result, err := out.commit(w)
	return result, out.explain(err)
}

// tables yields the kind and order of each table, in the file's order.
func tables(highest int, edgeOrbits bool) iter.Seq2[graphlet.Kind, int] {
	return func(yield func(graphlet.Kind, int) bool) {
		for kind := graphlet.Graphlet; kind <= graphlet.VertexOrbit || edgeOrbits && kind == graphlet.EdgeOrbit; kind++ {
			for order := max(1, int(kind)); order <= highest; order++ {
				if !yield(kind, order) {
					return
				}
			}
		}
	}
}

// maxInMemory bounds the estimated size of what Bytes builds.
const maxInMemory = 2 << 30

// Bytes is like Build, but returns the file instead of writing it. It refuses
// one that would take more than about 2 GB.
func Bytes(ctx context.Context, t graphlet.Type, opts Options) ([]byte, error) {
	plan, err := feasiblePlan(t, opts)
	if err != nil {
		return nil, err
	}
	if plan.Bytes/float64(max(opts.Shards, 1)) > maxInMemory {
		return nil, plan.tooLarge(t.String(), "it is too much to hold in memory; build it into a file")
	}
	var file memory
	w, err := writer.New(&file, opts.spec(t))
	if err != nil {
		return nil, err
	}
	if err := fillWhole(ctx, w, t, opts); err != nil {
		return nil, err
	}
	if _, _, err := w.Finish(); err != nil {
		return nil, err
	}
	return file, nil
}

func feasiblePlan(t graphlet.Type, opts Options) (*Plan, error) {
	plan, err := NewPlan(t, opts.EdgeOrbits)
	if err != nil {
		return nil, err
	}
	if plan.Refusal != nil {
		return nil, plan.Refusal
	}
	if opts.Shard != 0 || opts.Shards != 0 {
		err = opts.spec(t).Check()
	}
	return plan, err
}
