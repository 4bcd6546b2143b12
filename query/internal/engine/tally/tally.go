// Package tally is the contract between the counting engines and their users:
// what to count, and the counts by form that come back.
package tally

import (
	"context"
	"errors"
	"fmt"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
)

// A Job says what to count.
type Job struct {
	Host               *host.Graph
	Kind               graphlet.Kind // per graph, per vertex or per edge
	Scope              graphlet.Scope
	MinOrder, MaxOrder int
	Threads            int   // at least 1
	Memory             int64 // the bytes that the engine may hold; 0 for no limit
	Sampling           Sampling
	// Hosts is the number of hosts that get a job like this one, and so share what
	// is learnt or derived only once. 0 stands for 1.
	Hosts int

	// Vertices, if not nil, promises that only roots whose U or V is among
	// these ascending vertices will be asked for.
	Vertices []int32
	// Pairs, if not nil, are the only roots, and are all candidate pairs.
	Pairs []Root

	// Part, if not nil, says that several runs divide the job.
	Part *Part

	// Progress, if not nil, hears how far the work inside a Prepare function
	// has come, or that at the job's only root. It may be called from several goroutines.
	Progress func(done, total int64)
	// Notice, if not nil, hears what the user should know about the work.
	Notice func(string)
}

// A Root is where patterns are counted: the vertex U for vertex orbits, the
// link between U and V for edge orbits, and nowhere in particular for graphlets.
type Root struct {
	U, V int32
	// Colour, if not 0, makes the root a candidate pair. It is counted as if one edge
	// of this colour, or one arc from U to V, replaced whatever joins the two.
	Colour uint16
}

// Arcs returns the colours of a candidate pair's arcs from U to V and back.
func (r Root) Arcs(directed bool) (out, in uint16) {
	if directed {
		return r.Colour, 0
	}
	return r.Colour, r.Colour
}

// An Entry is the number of induced occurrences of one pattern at a root.
type Entry struct {
	Count   Count
	Pattern int32 // its canonical form's place in the worker's Table
	// Flipped says that an edge orbit's form starts with V, not U. It is false
	// if the form can start with either.
	Flipped bool
}

// ErrMemory reports that an engine cannot do a job, or count at a root, within
// the job's memory. Its caller turns to an engine that can.
var ErrMemory = errors.New("the count needs more memory than it may use")

// A Shortage is the bytes that a job lacks to be done at all.
type Shortage int64

// Lacking lets a caller say how much memory the whole process needs.
func (s Shortage) Lacking() int64 { return int64(s) }

func (s Shortage) Error() string {
	return fmt.Sprintf("counting needs at least %d MB more memory than it may use", s/1e6+1)
}

// An Oversize is a Shortage that says what does not fit, and what would need less.
type Oversize struct {
	What, Otherwise string
	Shortage
}

// Cause lets a caller word the error with the memory of the whole process.
func (o *Oversize) Cause() (what, otherwise string) { return o.What, o.Otherwise }

func (o *Oversize) Error() string {
	return fmt.Sprintf("%s needs about %d MB more memory than it may use; allow more with --memory, or %s", o.What, o.Shortage/1e6+1, o.Otherwise)
}

// Prepare does the part of a job that its roots share.
type Prepare func(ctx context.Context, job Job) (Counter, error)

// A Counter is a prepared job. It is safe for concurrent use.
type Counter interface {
	NewWorker() Worker
}

// A Worker counts at one root after another, in any order, for one goroutine.
type Worker interface {
	// Count returns the non-zero counts at the root, in no fixed order, each
	// (Pattern, Flipped) once. The caller may reorder them; they and their
	// patterns are valid until the next call. For graphlets, one call gives
	// the totals, using all of the job's threads.
	Count(ctx context.Context, root Root) ([]Entry, error)
	// Table returns the table that the latest entries refer to.
	Table() *Table
}

// A Streamer is a Worker that can hand on a root's entries in parts, so that they
// need not all be in memory.
type Streamer interface {
	Worker
	// Stream is Count, but may first hand some of the entries to part, any number
	// of times. All are then sorted by order, by form and unflipped first.
	Stream(ctx context.Context, root Root, part func([]Entry) error) ([]Entry, error)
}

// A Columnar is a Worker for orbits that has the same few patterns at every root, and
// can give their counts at several roots at once.
type Columnar interface {
	Worker
	// Columns counts at the first few of some roots of the host, and returns their number.
	// That is 0 if a count at the first may not fit. A pattern has two columns if it has
	// two orientations. They are valid until the next call.
	Columns(roots []Root) (int, []Column)
}

// A Column holds the counts of one pattern at some roots.
type Column struct {
	Pattern int32
	Counts  []uint64
}

// A Recycler is a Counter whose workers can take over the memory, and what has
// been learnt about patterns, from one that counted in another host of the type.
type Recycler interface {
	Counter
	// Recycle is NewWorker for a caller that is done with old, which may be any engine's.
	Recycle(old Worker) Worker
}

// NextWorker returns a worker of c for a caller that is done with old, which may be nil.
func NextWorker(c Counter, old Worker) Worker {
	if r, ok := c.(Recycler); ok {
		return r.Recycle(old)
	}
	return c.NewWorker()
}

// A Limiter is a Counter that is not served by as many workers as there are
// threads: each worker uses them all, or memory allows no more.
type Limiter interface {
	Counter
	MaxWorkers() int
}

// Stream is Streamer.Stream for any worker.
func Stream(ctx context.Context, w Worker, root Root, part func([]Entry) error) ([]Entry, error) {
	if s, ok := w.(Streamer); ok {
		return s.Stream(ctx, root, part)
	}
	return w.Count(ctx, root)
}
